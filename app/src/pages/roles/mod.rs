//! Roles: the list, the editor, and resetting and deleting.

mod editor;
mod removal;

use domain::catalog::Operation;
use domain::role::{Assigned, Origin, Role};
use domain::text::{count, fold};
use domain::{Authority, Organization};
use leptos::prelude::*;

pub use self::editor::{edit, new};
pub use self::removal::{confirm_delete, confirm_reset};
use crate::ui::{Badge, ButtonLink, ListState, Notice, Page, Shown, Tone};
use crate::visit::Place;

pub fn list(place: &Place) -> Shown {
    let (authority, list) = (place.authority()?, ListState::new(place));
    let organization: &Organization = &place.organization;
    let mut roles = authority.roles(&list.search())?;
    match list.sort {
        "name" => roles.sort_by_cached_key(|role| fold(&role.name)),
        "permissions" => roles.sort_by_cached_key(|role| usable_permissions(organization, role)),
        "users" => roles.sort_by_key(|role| organization.holder_count(role)),
        _ => {}
    }
    let head = view! {
        {list.column("name", "Role", false)}
        <th scope="col" class="optional">"API id"</th>
        {list.column("permissions", "Permissions", false)}
        {list.column("users", "Users", false)}
    };
    let row = |role: &Role| {
        view! {
            <tr>
                <td>
                    <div class="title-line"><a class="name" href=place.url(&["roles", &role.api_id])>{role.name.clone()}</a> {badges(role)}</div>
                    <p class="muted clamp">{role.description.clone()}</p>
                </td>
                <td class="optional"><code>{role.api_id.clone()}</code></td>
                <td class="number">{usable_permissions(organization, role)}</td>
                <td class="number">{organization.holder_count(role)}</td>
            </tr>
        }
    };
    let body = view! {
        {dormant_notice(place, &authority)}
        {list.search_bar("roles", Vec::new())}
        {list.table(list.paged(roles), head, row, ("No roles yet", "Create one from the permission tree."))}
    };
    let create = authority
        .may(Operation::ManageRoles)
        .then(|| view! { <ButtonLink label="New role" href=place.url(&["new-role"]) tone=Tone::Accent /> });
    Ok(Page::new("Roles", body).lead("A role says what its holders can do.").actions(create))
}

fn usable_permissions(organization: &Organization, role: &Role) -> usize {
    role.grants
        .permissions()
        .filter(|&id| organization.plan_includes(organization.catalog().permission(id)))
        .count()
}

fn badges(role: &Role) -> AnyView {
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
        {role.resource.as_ref().map(|kind| view! { <Badge text=format!("Shared on one {kind}") /> })}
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
    let users = count(organization.holder_count(role), "user", "users");
    match organization.groups_with_role(&role.id).count() {
        0 => users,
        groups => format!("{users} and {}", count(groups, "group", "groups")),
    }
}
