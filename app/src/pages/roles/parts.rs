//! The tabs, badges, counts and notices that several pages about roles show.

use domain::model::catalog::Operation;
use domain::model::role::{Assigned, Origin, Role};
use domain::support::wording::pluralize;
use domain::{Authority, Organization};
use leptos::prelude::*;

use crate::request::OrgContext;
use crate::ui::{Badge, Notice, Tabs, Tone, view};

/// The tabs above the list, the matrix and the comparison. `current` is the path of the page that shows them.
pub(super) fn tabs(ctx: &OrgContext, current: &str) -> AnyView {
    let paths = ctx.paths();
    let tabs = [("List", paths.roles()), ("Matrix", paths.matrix()), ("Compare", paths.compare_roles())];
    let tabs = tabs.map(|(label, path)| (label.to_owned(), path.clone(), path == current)).to_vec();
    view! { <Tabs label="Views of the roles" tabs /> }
}

/// The number of a role's permissions that are in the organization's plan.
pub(super) fn usable_permissions(organization: &Organization, role: &Role) -> usize {
    role.grants
        .permissions()
        .filter(|&id| organization.plan_includes(organization.catalog().permission(id)))
        .count()
}

pub(super) fn badges(organization: &Organization, role: &Role) -> AnyView {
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
}

/// In legacy mode, a notice that roles have no effect until the switch.
pub fn legacy_mode_notice(ctx: &OrgContext, authority: &Authority<'_>) -> Option<AnyView> {
    let link = authority.may(Operation::ManageRoles).then(|| ("See the migration", ctx.paths().migration()));
    let text = "This organization is on the legacy system. Roles can be prepared and assigned now, and take effect when it switches.";
    ctx.organization.in_legacy_mode().then(|| view! { <Notice text tone=Tone::Warning link /> })
}

/// How many hold a role, such as "3 users and 1 group" or "2 shares".
pub(super) fn holders_phrase(organization: &Organization, role: &Role) -> String {
    if role.resource.is_some() {
        let shares = organization.resources_sharing_role(&role.id).flat_map(|resource| &resource.shares);
        return pluralize(shares.filter(|share| share.assignment.role == role.id).count(), "share", "shares");
    }
    let (users, labels) =
        (pluralize(organization.holder_count(role), "user", "users"), &organization.catalog().labels);
    match organization.groups_with_role(&role.id).count() {
        0 => users,
        groups => format!(
            "{users} and {}",
            pluralize(groups, labels.group_noun(), labels.group_plural()).to_lowercase()
        ),
    }
}
