//! Roles: the list, the editor, and resetting and deleting.

mod delegation;
mod editor;
pub mod history;
pub mod matrix;
mod outline;
mod removal;
mod saving;
mod tidying;

use domain::catalog::Operation;
use domain::role::{Assigned, Origin, Role, RoleKind};
use domain::text::{count, fold};
use domain::{Authority, Organization};
use leptos::prelude::*;

pub use self::editor::{edit, new};
pub use self::removal::{confirm_delete, confirm_reset};
pub use self::tidying::{confirm_replace, hint_list};
use crate::ui::{Badge, ButtonLink, ListState, Notice, Page, Shown, Tabs, Tone};
use crate::visit::Place;

pub fn list(place: &Place) -> Shown {
    let (authority, list) = (place.authority()?, ListState::new(place));
    let organization: &Organization = &place.organization;
    let mut roles = authority.roles(&list.search())?;
    match list.sort {
        "name" => roles.sort_by_cached_key(|role| fold(&role.name)),
        "permissions" => roles.sort_by_cached_key(|role| usable_permissions(organization, role)),
        "users" => roles.sort_by_key(|role| organization.holder_count(role)),
        _ => roles.sort_by_key(|role| role.kind()),
    }
    let head = view! {
        {list.column("name", "Role", false)}
        <th scope="col" class="optional">"API id"</th>
        {list.column("permissions", "Permissions", false)}
        {list.column("users", "Held by", false)}
    };
    let mut last_kind: Option<RoleKind> = None;
    let row = |role: &Role| {
        let starts_kind = list.sort.is_empty() && last_kind.replace(role.kind()) != Some(role.kind());
        let heading = organization.catalog().labels.role_kind(role.kind()).to_owned();
        view! {
            {starts_kind.then(|| view! { <tr class="band"><th scope="colgroup" colspan="4">{heading}</th></tr> })}
            <tr>
                <td>
                    <div class="title-line"><a class="name" href=place.url(&["roles", &role.api_id])>{role.name.clone()}</a> {badges(organization, role)}</div>
                    <p class="muted clamp">{role.description.clone()}</p>
                </td>
                <td class="optional"><code>{role.api_id.clone()}</code></td>
                <td class="number">{usable_permissions(organization, role)}</td>
                <td class="number">{holders_phrase(organization, role)}</td>
            </tr>
        }
    };
    let body = view! {
        {tabs(place, "roles")}
        {dormant_notice(place, &authority)}
        {tidying::hints(place, &authority)}
        {list.search_bar("roles", Vec::new())}
        {list.table(list.paged(roles), head, row, ("No roles yet", "Create one from the permission tree."))}
    };
    let create = authority
        .may(Operation::ManageRoles)
        .then(|| view! { <ButtonLink label="New role" href=place.url(&["new-role"]) tone=Tone::Accent /> });
    Ok(Page::new("Roles", body).lead("A role says what its holders can do.").actions(create))
}

/// `current` is the last segment of the page's address.
fn tabs(place: &Place, current: &str) -> AnyView {
    let tab = |(label, page): (&str, &str)| (label.to_owned(), place.url(&[page]), page == current);
    let tabs = [("List", "roles"), ("Matrix", "matrix"), ("Compare", "compare")].map(tab).to_vec();
    view! { <Tabs label="Views of the roles" tabs /> }.into_any()
}

fn usable_permissions(organization: &Organization, role: &Role) -> usize {
    role.grants
        .permissions()
        .filter(|&id| organization.plan_includes(organization.catalog().permission(id)))
        .count()
}

fn badges(organization: &Organization, role: &Role) -> AnyView {
    let kind = role.resource.as_deref().and_then(|kind| organization.catalog().declared_type(kind));
    let assigned = role.assigned.map(|assigned| match assigned {
        Assigned::Owner => "One owner",
        Assigned::Everyone => "Held by everyone",
        Assigned::Default => "Default for new users",
    });
    view! {
        {role.is_builtin().then(|| view! { <Badge text="Built-in" /> })}
        {(role.origin == Origin::Overridden).then(|| view! { <Badge text="Overridden" tone=Tone::Warning /> })}
        {role.is_locked().then(|| view! { <Badge text="Locked" /> })}
        {role.generated.then(|| view! { <Badge text="Made by the switch" tone=Tone::Accent /> })}
        {assigned.map(|text| view! { <Badge text /> })}
        {kind.map(|kind| view! { <Badge text=format!("Shared on one {}", kind.noun()) /> })}
    }
    .into_any()
}

/// In legacy mode, says that roles are only being prepared.
pub fn dormant_notice(place: &Place, authority: &Authority<'_>) -> Option<AnyView> {
    let link =
        authority.may(Operation::ManageRoles).then(|| ("See the migration", place.url(&["migration"])));
    let text = "This organization is on the legacy system. Roles can be prepared and assigned now, and take effect when it switches.";
    place.organization.in_legacy_mode().then(|| view! { <Notice text tone=Tone::Warning link /> }.into_any())
}

fn holders_phrase(organization: &Organization, role: &Role) -> String {
    if role.resource.is_some() {
        let shares = organization.resources_sharing_role(&role.id).flat_map(|resource| &resource.shares);
        return count(shares.filter(|share| share.assignment.role == role.id).count(), "share", "shares");
    }
    let (users, labels) =
        (count(organization.holder_count(role), "user", "users"), &organization.catalog().labels);
    match organization.groups_with_role(&role.id).count() {
        0 => users,
        groups => format!(
            "{users} and {}",
            count(groups, labels.group_noun(), labels.group_plural()).to_lowercase()
        ),
    }
}
