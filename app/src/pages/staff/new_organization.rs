//! Creating an organization, with its first administrator.

use domain::command::{SettingsEdit, UserEdit};
use leptos::prelude::*;

use crate::forms::Fields;
use crate::request::{CurrentUser, paths};
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{CardHead, Checkbox, FormStart, Page, PageResult, Select, SelectOption, TextField, view};

pub async fn page(viewer: CurrentUser) -> PageResult {
    let catalogs = viewer.store().catalog_registry().list().await?;
    let form = viewer.form::<CreateOrganization>();
    let options =
        catalogs.iter().map(|entry| SelectOption::new(&entry.catalog.name, &entry.catalog.label)).collect();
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
    Ok(Page::new("New organization", body)
        .parent("Organizations", paths::staff::organizations())
        .lead("It starts with every feature. You can set its plan next."))
}

#[server(prefix = "/actions", endpoint = "staff/organizations/create")]
pub async fn create_organization(#[server(flatten)] fields: Fields) -> ActionResult {
    let viewer = CurrentUser::authenticate().await?;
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
        .directory()
        .create_organization(viewer.author(), &fields.required::<String>("catalog")?, settings, Some(admin))
        .await?;
    let settings = committed.organization.settings();
    let done = ActionSuccess::notice(format!("Created {}.", settings.name))
        .then(paths::staff::organization(settings.id));
    Ok(ActionSuccess { secret: link.map(|link| viewer.one_time_link(email.trim(), &link)), ..done })
}
