//! Stops an organization from losing its last administrator.

use jiff::Timestamp;

use super::Verdict;
use super::roles::depends_on_any;
use crate::authority::referral::holder_of;
use crate::authority::{Actor, Authority};
use crate::model::catalog::{Catalog, Operation};
use crate::model::change::Change;
use crate::model::role::{Role, RoleId};
use crate::model::user::{Status, User, UserId};
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::message::{CheckMessage, Message};
use crate::support::refusal::Refusal;

/// Somebody must always be able to do each of these. Roles that nobody can assign are of no more use than
/// roles that nobody can edit.
const ADMIN_OPERATIONS: [Operation; 2] = [Operation::ManageRoles, Operation::AssignRoles];

/// Refuses a plan after which nobody can manage roles, or nobody can assign them.
pub(in crate::plan) fn check_result(planner: &Planner<'_>) -> Verdict {
    let (actor, before) = (&planner.authority, planner.authority.organization);
    if !planner.draft.changes().iter().any(|change| may_remove_an_admin(before, change)) {
        return Ok(());
    }
    let Some(lost) = lost_operation(before, &planner.draft, actor.user().map(|user| user.id)) else {
        return Ok(());
    };
    let remedy = Message::from(if could_appoint(actor, lost) {
        CheckMessage::AppointAdministrator
    } else {
        CheckMessage::AskStaffToAppoint
    });
    let message = match lost {
        Operation::ManageRoles => CheckMessage::NobodyManagesRoles { remedy },
        _ => CheckMessage::NobodyAssignsRoles { remedy },
    };
    Err(Refusal::conflict("", message))
}

/// Whether `before` has an administrator and `after` has none.
pub(crate) fn locks_out(before: &Organization, after: &Organization) -> bool {
    lost_operation(before, after, None).is_some()
}

/// Whether a user may manage roles at the time `at`.
pub(super) fn manages_roles(organization: &Organization, user: UserId, at: Timestamp) -> bool {
    Authority::new(organization, Actor::User(user), at)
        .is_ok_and(|authority| authority.may(Operation::ManageRoles))
}

/// Whether a user may manage or assign roles with no end date. Only a change to such a user can cause a
/// lock-out.
pub(crate) fn is_permanent_admin(organization: &Organization, user: &User) -> bool {
    ADMIN_OPERATIONS.into_iter().any(|operation| may_permanently(organization, user, operation))
}

/// Whether a user is active and may still do this once all their temporary roles have expired.
fn may_permanently(organization: &Organization, user: &User, operation: Operation) -> bool {
    user.status() == Status::Active
        && Authority::new(organization, Actor::User(user.id), Timestamp::MAX)
            .is_ok_and(|authority| authority.may(operation))
}

/// A cheap test that lets most plans skip the search through all users.
fn may_remove_an_admin(before: &Organization, change: &Change) -> bool {
    let is_admin_role =
        |id: &RoleId| before.role(id).is_some_and(|role| can_make_an_admin(before.catalog(), role));
    match change {
        Change::User(user) => {
            let old = user.before.as_ref().and_then(|user| before.user(user.id));
            old.is_some_and(|user| is_permanent_admin(before, user))
        }
        Change::Organization(settings) => settings.before.is_some(),
        Change::Role(role) => role.before.iter().chain(&role.after).any(|role| is_admin_role(&role.id)),
        Change::Group(group) => {
            let mut old_roles = group.before.iter().flat_map(|group| &group.roles);
            old_roles.any(|assignment| is_admin_role(&assignment.role))
        }
        Change::Resource(_) => false,
    }
}

/// Whether a role grants anything on which one of the [`ADMIN_OPERATIONS`] depends.
fn can_make_an_admin(catalog: &Catalog, role: &Role) -> bool {
    ADMIN_OPERATIONS.into_iter().any(|operation| match catalog.guard(operation) {
        Some(guard) => depends_on_any(catalog, guard, &|permission| role.grants.contains(permission.id)),
        None => role.entries.contains_key("*"),
    })
}

/// The first of the [`ADMIN_OPERATIONS`] that somebody could do before and nobody can do after.
/// `likely_admin` is tried first, to save a search.
///
/// An organization in which nobody managed roles is run by the vendor, and cannot be locked out.
fn lost_operation(
    before: &Organization,
    after: &Organization,
    likely_admin: Option<UserId>,
) -> Option<Operation> {
    let someone_may = |state: &Organization, operation: Operation| {
        let likely_admin = likely_admin.and_then(|id| state.user(id));
        likely_admin.into_iter().chain(state.users()).any(|user| may_permanently(state, user, operation))
    };
    // Only System reach counts in a system organization, so staff set its reaches after making it one. Until
    // then nobody may be able to assign roles.
    let becomes_system = after.settings().system && !before.settings().system;
    let required = if becomes_system { &[Operation::ManageRoles][..] } else { &ADMIN_OPERATIONS };
    let is_lost = |&operation: &Operation| !someone_may(after, operation) && someone_may(before, operation);
    let lost = required.iter().copied().find(is_lost)?;
    someone_may(before, Operation::ManageRoles).then_some(lost)
}

/// Whether the actor could enable someone else to do `operation` throughout the organization.
fn could_appoint(actor: &Authority<'_>, operation: Operation) -> bool {
    let base_roles = &actor.organization.catalog().base_roles;
    let suffices = |holder: User| actor.as_typical(&holder, |holder| holder.may(operation));
    let some_role_suffices = |base_role: Option<&String>| {
        let mut roles = actor.organization.roles().into_iter().filter(|role| role.is_given_by_hand());
        roles.any(|role| suffices(User { base_role: base_role.cloned(), ..holder_of(role) }))
    };
    let with_base_role = base_roles.iter().filter(|base| actor.may_give_base_role(base)).any(|base| {
        suffices(User { base_role: Some(base.name.clone()), ..User::default() })
            || some_role_suffices(Some(&base.name))
    });
    let has_a_way = with_base_role || (base_roles.is_empty() && some_role_suffices(None));
    actor.is_vendor() || (has_a_way && actor.may_somewhere(Operation::AssignRoles))
}
