//! The two controls of the legacy system.

use std::sync::Arc;

use domain::catalog::{LegacyMapping, Operation};
use domain::command::UserEdit;
use domain::legacy::{DisabledFields, Legacy};
use domain::text::enumerate;
use domain::user::{User, UserId};
use domain::{Authority, Command, Organization, Refusal};
use leptos::prelude::*;

use super::users::person;
use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::ui::{CardHead, Checkboxes, FormStart, ListState, Notice, Opt, Page, Shown};
use crate::visit::Place;

/// The legacy settings, for those who may change them.
fn settings<'a>(authority: &Authority<'a>) -> Result<(&'a Legacy, &'a LegacyMapping), Refusal> {
    authority.require(Operation::ManageRoles)?;
    let organization = authority.organization;
    organization
        .legacy()
        .zip(organization.catalog().legacy.as_ref())
        .ok_or_else(|| Refusal::not_found("page"))
}

fn switched_notice(place: &Place, legacy: &Legacy) -> Option<AnyView> {
    let text = "The organization has switched, so these settings decide nothing. They are kept in case it switches back.";
    legacy.switched.then(|| {
        view! { <Notice text link=Some(("See the migration", place.url(&["migration"]))) /> }.into_any()
    })
}

/// The form field of the fields that the base role at this place in the mapping may edit.
fn enabled_field(index: usize) -> String {
    format!("enabled_{index}")
}

pub fn business_fields(place: &Place) -> Shown {
    let (legacy, mapping) = settings(&place.authority()?)?;
    let catalog = place.organization.catalog();
    let form = place
        .form::<SaveBusinessFields>()
        .seen(place.organization.settings().version)
        .editable_if(!legacy.switched);
    let roles: Vec<_> = mapping.field_roles.iter().filter_map(|name| catalog.base_role(name)).collect();
    let row = |field: &String| {
        let label = catalog.labels.field(field);
        let cell = |(index, base): (usize, &&domain::catalog::BaseRole)| {
            let stored = !legacy.disables(&base.name, field);
            let checked = form
                .typed_list(&enabled_field(index))
                .map_or(stored, |typed| typed.contains(&field.as_str()));
            let newer = (form.is_outdated() && checked != stored).then_some(if stored {
                "now on"
            } else {
                "now off"
            });
            view! {
                <td class="tick">
                    <label>
                        <input type="checkbox" name=format!("{}[]", enabled_field(index)) value=field.clone() checked=checked disabled=form.read_only />
                        <span class="visually-hidden">{format!("{} may edit {label}", base.label)}</span>
                    </label>
                    {newer.map(|newer| view! { <span class="badge warning">{newer}</span> })}
                </td>
            }
        };
        view! { <tr><th scope="row">{label.clone()}</th> {roles.iter().enumerate().map(cell).collect_view()}</tr> }
    };
    let category = |(name, fields): (&String, &Vec<String>)| {
        view! {
            <tbody>
                <tr class="band"><th scope="rowgroup" colspan=roles.len() + 1>{catalog.labels.field_category(name)}</th></tr>
                {fields.iter().map(row).collect_view()}
            </tbody>
        }
    };
    let body = view! {
        {switched_notice(place, legacy)}
        <form method="post" action=form.action() class="stack">
            <FormStart form=&form />
            <div class="card table compact">
                <table>
                    <thead>
                        <tr><th scope="col">"Field"</th> {roles.iter().map(|base| view! { <th scope="col" class="tick">{base.label.clone()}</th> }).collect_view()}</tr>
                    </thead>
                    {mapping.field_categories.iter().map(category).collect_view()}
                </table>
            </div>
            {(!form.read_only).then(|| view! { <div class="save-bar"><span class="save-bar-text"></span><button class="button primary">"Save Business Fields"</button></div> })}
        </form>
    };
    Ok(Page::new("Business Fields", body)
        .lead("The fields of a business that each kind of manager may edit."))
}

fn is_bound(organization: &Organization, user: &User) -> bool {
    organization.base_role_of(user).is_some_and(|base| base.is_customizable())
}

pub fn sidebar_pages(place: &Place) -> Shown {
    let (authority, list) = (place.authority()?, ListState::new(place));
    let (legacy, mapping) = settings(&authority)?;
    let labels = &place.organization.catalog().labels;
    let mut users = authority.users(&list.search());
    users.retain(|user| is_bound(&place.organization, user));
    if list.sort == "pages" {
        users.sort_by_key(|user| user.sidebar_pages.as_ref().map_or(mapping.pages.len(), Vec::len));
    }
    let head = view! {
        {list.column("name", "User", true)}
        {list.column("pages", "Pages they may open", false)}
        <th scope="col"><span class="visually-hidden">"Change"</span></th>
    };
    let row = |user: &Arc<User>| {
        let pages = match user.sidebar_pages.as_deref() {
            None => "All pages".into(),
            Some([]) => "No page".into(),
            Some(pages) => enumerate(
                &pages.iter().map(|page| labels.page(page)).collect::<Vec<String>>(),
                mapping.pages.len(),
            ),
        };
        let href = format!("{}#sidebar-pages", place.url(&["users", &user.id.to_string()]));
        let change = view! { <a class="button small" href=href aria-label=format!("Change the pages of {}", user.display_name())>"Change"</a> };
        view! { <tr><td>{person(place, user)}</td> <td>{pages}</td> <td class="end">{(!legacy.switched).then_some(change)}</td></tr> }
    };
    let body = view! {
        {switched_notice(place, legacy)}
        {list.search_bar("users", Vec::new())}
        {list.table(list.paged(users), head, row, ("No managers yet", "Invite one, then choose their pages here."))}
    };
    Ok(Page::new("Sidebar Pages", body).lead("The pages of the product that each manager may open."))
}

/// For a user's page, while the legacy system binds them.
pub fn sidebar_pages_form(place: &Place, authority: &Authority<'_>, user: &User) -> Option<AnyView> {
    let catalog = place.organization.catalog();
    let mapping = catalog
        .legacy
        .as_ref()
        .filter(|_| place.organization.in_legacy_mode() && is_bound(&place.organization, user))?;
    let why_read_only = super::reasons::why_not(authority.require(Operation::ManageRoles));
    let form = place
        .form::<SaveSidebarPages>()
        .with("user", user.id)
        .seen(user.version)
        .editable_if(why_read_only.is_none());
    let options = mapping.pages.keys().map(|page| Opt::new(page, catalog.labels.page(page))).collect();
    let values = mapping.pages.keys().filter(|page| user.has_page(page)).cloned().collect();
    let form = view! {
        <form method="post" action=form.action() class="card stack" id="sidebar-pages">
            <CardHead title="Sidebar Pages" text="Until the organization switches, these and the Business Fields decide. A custom role has no effect yet." />
            <FormStart form=&form />
            <Checkboxes form=&form name="sidebar_pages" label="Pages they may open" options values hint=why_read_only.unwrap_or_default() />
            {form.footer("Save Sidebar Pages")}
        </form>
    };
    Some(form.into_any())
}

#[server(prefix = "/actions", endpoint = "legacy/business-fields")]
pub async fn save_business_fields(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let mut disabled = DisabledFields::new();
    if let Some(mapping) = &place.organization.catalog().legacy {
        for (index, base_role) in mapping.field_roles.iter().enumerate() {
            let enabled = fields.list(&enabled_field(index));
            disabled.insert(
                base_role.clone(),
                mapping.fields.keys().filter(|field| !enabled.contains(field)).cloned().collect(),
            );
        }
    }
    place.commit(Command::SetBusinessFields { seen: Some(fields.required("version")?), disabled }).await?;
    Ok(Done::notice("The Business Fields are saved."))
}

#[server(prefix = "/actions", endpoint = "legacy/sidebar-pages")]
pub async fn save_sidebar_pages(
    org: domain::OrganizationId,
    user: UserId,
    version: u64,
    #[server(default)] sidebar_pages: Vec<String>,
) -> Result<Done, Failure> {
    let edit = UserEdit { sidebar_pages: Some(Some(sidebar_pages)), ..UserEdit::default() };
    Place::current(org).await?.commit(Command::UpdateUser { id: user, seen: Some(version), edit }).await?;
    Ok(Done::notice("The Sidebar Pages are saved."))
}
