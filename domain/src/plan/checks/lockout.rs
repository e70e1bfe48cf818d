//! An organization never loses its last administrator.

use jiff::Timestamp;

use super::role_access::depends_on_any;
use crate::authority::referral::holder_of;
use crate::authority::{Actor, Authority};
use crate::model::catalog::{Catalog, Operation};
use crate::model::change::Change;
use crate::model::role::{Role, RoleId};
use crate::model::user::{Status, User, UserId};
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::refusal::Refusal;

/// Somebody must keep each of these. Roles that nobody can assign are of no more use than those nobody can edit.
const VITAL: [Operation; 2] = [Operation::ManageRoles, Operation::AssignRoles];

pub(crate) fn manages_roles(organization: &Organization, user: UserId, at: Timestamp) -> bool {
    Authority::new(organization, Actor::User(user), at)
        .is_ok_and(|authority| authority.may(Operation::ManageRoles))
}

/// Judged at the end of time, when every temporary role has expired.
fn may_for_good(organization: &Organization, user: &User, operation: Operation) -> bool {
    user.status() == Status::Active
        && Authority::new(organization, Actor::User(user.id), Timestamp::MAX)
            .is_ok_and(|it| it.may(operation))
}

/// Whether the organization could be locked out by a change to this user.
pub(crate) fn is_lasting_admin(organization: &Organization, user: &User) -> bool {
    VITAL.into_iter().any(|operation| may_for_good(organization, user, operation))
}

/// The vital right that somebody had before, and nobody has after. `likely` is looked at first, to save a search.
/// An organization in which nobody managed roles is run by the vendor, and cannot be locked out.
fn lost_right(before: &Organization, after: &Organization, likely: Option<UserId>) -> Option<Operation> {
    let someone_may = |state: &Organization, operation: Operation| {
        let likely = likely.and_then(|id| state.user(id));
        likely.into_iter().chain(state.users()).any(|user| may_for_good(state, user, operation))
    };
    // Staff set a system organization's reaches afresh, since only System counts there.
    let vital = if after.settings().system && !before.settings().system { &VITAL[..1] } else { &VITAL };
    let &lost = vital.iter().find(|&&it| !someone_may(after, it) && someone_may(before, it))?;
    someone_may(before, Operation::ManageRoles).then_some(lost)
}

pub(crate) fn locks_out(before: &Organization, after: &Organization) -> bool {
    lost_right(before, after, None).is_some()
}

/// Whether anyone could have a vital right thanks to this role. If not, nobody need be looked at.
fn bears_on_vital_rights(catalog: &Catalog, role: &Role) -> bool {
    VITAL.into_iter().any(|operation| match catalog.guard(operation) {
        Some(guard) => depends_on_any(catalog, guard, &|permission| role.grants.contains(permission.id)),
        None => role.entries.contains_key("*"),
    })
}

impl Planner<'_> {
    pub(crate) fn check_no_lockout(&self) -> Result<(), Refusal> {
        let before = self.authority.organization;
        let mattered =
            |id: &RoleId| before.role(id).is_some_and(|role| bears_on_vital_rights(self.catalog, role));
        let may_remove_an_admin = |change: &Change| match change {
            Change::User(user) => {
                let was = user.before.as_ref().and_then(|user| before.user(user.id));
                was.is_some_and(|user| is_lasting_admin(before, user))
            }
            Change::Organization(settings) => settings.before.is_some(),
            Change::Role(role) => role.before.iter().chain(&role.after).any(|role| mattered(&role.id)),
            Change::Group(group) => group
                .before
                .iter()
                .flat_map(|group| &group.roles)
                .any(|assignment| mattered(&assignment.role)),
            Change::Resource(_) => false,
        };
        if !self.changes.iter().any(may_remove_an_admin) {
            return Ok(());
        }
        let Some(lost) = lost_right(before, &self.org, self.authority.user().map(|actor| actor.id)) else {
            return Ok(());
        };
        let verb = if lost == Operation::ManageRoles { "manage" } else { "assign" };
        let remedy = if self.could_give(lost) {
            "First give that right to another active user, with no end date."
        } else {
            "Only support staff can give that right. Ask them to give it to another active user first."
        };
        Err(Refusal::conflict("", format!("This would leave nobody who can {verb} roles. {remedy}")))
    }

    /// Whether the actor has a way to make someone else able to do this throughout the organization.
    fn could_give(&self, operation: Operation) -> bool {
        let actor = &self.authority;
        let suffices = |holder: User| actor.as_typical(&holder, |it| it.may(operation));
        let by_role = |base_role: Option<&String>| {
            let mut roles = actor.organization.roles().into_iter().filter(|role| role.is_given_by_hand());
            roles.any(|role| suffices(User { base_role: base_role.cloned(), ..holder_of(role) }))
        };
        let by_base_role =
            (self.catalog.base_roles.iter()).filter(|base| actor.may_give_base_role(base)).any(|base| {
                suffices(User { base_role: Some(base.name.clone()), ..User::default() })
                    || by_role(Some(&base.name))
            });
        let has_a_way = by_base_role || (self.catalog.base_roles.is_empty() && by_role(None));
        actor.is_vendor() || (has_a_way && actor.may_somewhere(Operation::AssignRoles))
    }
}
