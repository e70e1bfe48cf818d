//! Every organization, and adding one.

use axum::response::Response;
use domain::command::{SettingsEdit, UserEdit};
use domain::legacy::{Legacy, MigrationStatus};
use domain::migration::Due;
use domain::organization::Settings;
use domain::text::count;
use domain::{OrganizationId, Timestamp, moment};
use leptos::prelude::*;
use store::directory::{Filter, Listed, Order};

use super::{bulk, chart};
use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::ui::{
    Badge, ButtonLink, CardHead, Checkbox, FormStart, ListState, Opt, Page, Select, TextField, Tone,
    migration_badge,
};
use crate::visit::Viewer;

pub(super) fn filter_of(viewer: &Viewer) -> Filter<'_> {
    let list = ListState::new(viewer);
    Filter {
        search: viewer.query("q"),
        status: MigrationStatus::named(viewer.query("status")),
        due: Due::named(viewer.query("due")),
        order: match list.sort {
            "deadline" => Order::Deadline,
            "status" => Order::Status,
            _ => Order::Name,
        },
        descending: list.descending,
    }
}

pub async fn list(viewer: Viewer) -> Response {
    let (list, store) = (ListState::new(&viewer), viewer.store());
    let gathered = async {
        let found =
            store.organizations(viewer.author(), &filter_of(&viewer), list.page, ListState::PER_PAGE).await?;
        let shown: Vec<Settings> = found.items.iter().map(|listed| listed.settings.clone()).collect();
        let affected = store.affected_by_switch(viewer.author(), &shown).await?;
        Ok::<_, Failure>((found, affected, store.census(viewer.author()).await?))
    }
    .await;
    viewer.show(|| {
        let (found, affected, census) = gathered?;
        let head = view! {
            <th scope="col"><span class="visually-hidden">"Select"</span></th>
            {list.column("name", "Organization", true)}
            {list.column("status", "Migration", false)}
            {list.column("deadline", "Deadline", false)}
            <th scope="col" class="optional">"Users"</th>
            <th scope="col">"A plain switch affects"</th>
        };
        let row = |Listed { settings, users }: Listed| {
            view! {
                <tr>
                    {bulk::tick(&settings)}
                    {name_cell(settings.id, &settings.name, &settings.alias)}
                    {status_cell(&settings)}
                    <td>{settings.legacy.as_ref().map(|legacy| deadline(legacy, store.now()))}</td>
                    <td class="number optional">{users}</td>
                    <td class="number">{affected.get(&settings.id).map(|&people| count(people, "person", "people"))}</td>
                </tr>
            }
        };
        let statuses = MigrationStatus::ALL.map(|status| Opt::new(status.name(), migration_badge(status).0));
        let dues = Due::ALL.map(|due| Opt::new(due.name(), chart::due_label(due)));
        let filters = vec![
            ("status", "Migration status", [Opt::new("", "Any status")].into_iter().chain(statuses).collect()),
            ("due", "Deadline", [Opt::new("", "Any deadline")].into_iter().chain(dues).collect()),
        ];
        let matching = found.total;
        let table = list.table(found, head, row, ("No organizations yet", "Create the first one, with its administrator."));
        let body = view! {
            {chart::view(&viewer, &census)}
            {list.search_bar("organizations", filters)}
            {bulk::selector(&viewer, matching, table)}
        };
        let create = view! { <ButtonLink label="New organization" href="/staff/new-organization" tone=Tone::Accent /> };
        Ok(Page::new("Organizations", body).lead("Your customers, and how far each is with the migration.").actions(create))
    })
}

pub(super) fn name_cell(id: OrganizationId, name: &str, alias: &str) -> AnyView {
    view! { <td><a class="name" href=format!("/staff/organizations/{id}")>{name.to_owned()}</a> <p><code>{alias.to_owned()}</code></p></td> }.into_any()
}

pub(super) fn status_cell(settings: &Settings) -> AnyView {
    let (text, tone) = migration_badge(MigrationStatus::of(settings.legacy.as_ref()));
    view! { <td><Badge text tone /></td> }.into_any()
}

fn deadline(legacy: &Legacy, now: Timestamp) -> AnyView {
    let class = if legacy.due(now).is_near() { "soon" } else { "muted" };
    let left = format!("in {}", count(legacy.days_left(now), "day", "days"));
    view! { {moment::day(legacy.ends_at)} <p class=class>{left}</p> }.into_any()
}

pub async fn new(viewer: Viewer) -> Response {
    let catalogs = viewer.store().catalogs().await;
    viewer.show(|| {
        let form = viewer.form::<CreateOrganization>();
        let options = catalogs?.iter().map(|entry| Opt::new(&entry.catalog.name, &entry.catalog.label)).collect();
        let body = view! {
            <form method="post" action=form.action() class="card stack">
                <FormStart form=&form />
                <div class="grid">
                    <TextField form=&form name="name" label="Name" required=true />
                    <TextField form=&form name="alias" label="Alias" hint="Its name in addresses and the API. Leave it empty to have one made." />
                    <Select form=&form name="catalog" label="Catalog" options hint="The product that it uses. This cannot change later." />
                </div>
                <Checkbox form=&form name="legacy" label="Start on the legacy system" detail="With a deadline six months from now." />
                <hr />
                <CardHead title="First administrator" text="You get a one-time link to send them." />
                <div class="grid">
                    <TextField form=&form name="first_name" label="First name" />
                    <TextField form=&form name="last_name" label="Last name" />
                    <TextField form=&form name="email" label="Email" required=true />
                </div>
                {form.footer("Create organization")}
            </form>
        };
        Ok(Page::new("New organization", body).under("Organizations", "/staff").lead("It starts with every feature. You can set its plan next."))
    })
}

#[server(prefix = "/actions", endpoint = "staff/organizations/create")]
pub async fn create_organization(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let viewer = Viewer::current().await?;
    let settings = SettingsEdit {
        name: fields.text("name"),
        alias: fields.optional("alias").flatten(),
        legacy: fields.has("legacy"),
        ..SettingsEdit::default()
    };
    let email = fields.text("email").unwrap_or_default();
    let admin = UserEdit {
        email: Some(email.clone()),
        first_name: fields.text("first_name"),
        last_name: fields.text("last_name"),
        ..UserEdit::default()
    };
    let (committed, link) = viewer
        .store()
        .found(viewer.author(), &fields.required::<String>("catalog")?, settings, Some(admin))
        .await?;
    let settings = committed.organization.settings();
    let done = Done::notice(format!("Created {}.", settings.name))
        .then(format!("/staff/organizations/{}", settings.id));
    Ok(Done { secret: link.map(|link| viewer.link_for(email.trim(), &link)), ..done })
}
