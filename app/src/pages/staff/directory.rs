//! Every organization, and adding one.

use axum::response::Response;
use domain::command::{SettingsEdit, UserEdit};
use domain::legacy::MigrationStatus;
use domain::text::count;
use domain::{Timestamp, moment};
use leptos::prelude::*;
use store::directory::{Filter, Listed, Order};

use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::ui::{
    Badge, ButtonLink, CardHead, Checkbox, FormStart, ListState, Opt, Page, Select, TextField, Tone,
    migration_badge,
};
use crate::visit::Viewer;

pub async fn list(viewer: Viewer) -> Response {
    let list = ListState::new(&viewer);
    let order = match list.sort {
        "deadline" => Order::Deadline,
        "status" => Order::Status,
        _ => Order::Name,
    };
    let filter = Filter {
        search: viewer.query("q"),
        status: MigrationStatus::named(viewer.query("status")),
        order,
        descending: list.descending,
    };
    let found = viewer.store().organizations(viewer.author(), &filter, list.page, ListState::PER_PAGE).await;
    viewer.show(|| {
        let head = view! {
            {list.column("name", "Organization", true)}
            {list.column("status", "Migration", false)}
            {list.column("deadline", "Deadline", false)}
            <th scope="col" class="optional">"Users"</th>
        };
        let row = |Listed { settings, users }: Listed| {
            let (text, tone) = migration_badge(MigrationStatus::of(settings.legacy.as_ref()));
            view! {
                <tr>
                    <td><a class="name" href=format!("/staff/organizations/{}", settings.id)>{settings.name}</a> <p><code>{settings.alias}</code></p></td>
                    <td><Badge text tone /></td>
                    <td>{settings.legacy.map(|legacy| deadline(legacy.ends_at, viewer.store().now()))}</td>
                    <td class="number optional">{users}</td>
                </tr>
            }
        };
        let statuses = MigrationStatus::ALL.map(|status| Opt::new(status.name(), migration_badge(status).0));
        let filters = vec![("status", "Migration status", [Opt::new("", "Any status")].into_iter().chain(statuses).collect())];
        let body = view! {
            {list.search_bar("organizations", filters)}
            {list.table(found?, head, row, ("No organizations yet", "Create the first one, with its administrator."))}
        };
        let create = view! { <ButtonLink label="New organization" href="/staff/new-organization" tone=Tone::Accent /> };
        Ok(Page::new("Organizations", body).lead("Your customers, and how far each is with the migration.").actions(create))
    })
}

fn deadline(ends_at: Timestamp, now: Timestamp) -> AnyView {
    const SOON: usize = 30;
    let days = (ends_at.as_second() - now.as_second()).unsigned_abs().div_ceil(24 * 60 * 60) as usize;
    let class = if days <= SOON { "soon" } else { "muted" };
    view! { {moment::day(ends_at)} <p class=class>{format!("in {}", count(days, "day", "days"))}</p> }
        .into_any()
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
