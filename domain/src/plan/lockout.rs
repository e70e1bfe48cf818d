//! An organization never loses its last administrator.

use jiff::Timestamp;

use super::Planner;
use super::roles::rests_on;
use crate::authority::{Actor, Authority};
use crate::catalog::{Catalog, Operation};
use crate::change::Change;
use crate::organization::Organization;
use crate::refusal::Refusal;
use crate::role::{Role, RoleId};
use crate::user::{Status, User, UserId};

pub(super) fn manages_roles(organization: &Organization, user: UserId, at: Timestamp) -> bool {
    Authority::new(organization, Actor::User(user), at)
        .is_ok_and(|authority| authority.may(Operation::ManageRoles))
}

/// Judged at the end of time, when every temporary role has expired.
pub(crate) fn is_lasting_admin(organization: &Organization, user: &User) -> bool {
    user.status() == Status::Active && manages_roles(organization, user.id, Timestamp::MAX)
}

/// Whether anyone could be an administrator thanks to this role. If not, nobody need be looked at.
fn bears_on_managing(catalog: &Catalog, role: &Role) -> bool {
    match catalog.guard(Operation::ManageRoles) {
        Some(guard) => rests_on(catalog, guard, &|permission| role.grants.contains(permission.id)),
        None => role.entries.contains_key("*"),
    }
}

impl Planner<'_> {
    pub(super) fn check_no_lockout(&self) -> Result<(), Refusal> {
        let (before, after) = (self.authority.organization, &self.org);
        let mattered =
            |id: &RoleId| before.role(id).is_some_and(|role| bears_on_managing(self.catalog, role));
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
        let has_admin = |organization: &Organization| {
            let actor = self.authority.user().and_then(|actor| organization.user(actor.id));
            actor.into_iter().chain(organization.users()).any(|user| is_lasting_admin(organization, user))
        };
        if self.changes.iter().any(may_remove_an_admin) && !has_admin(after) && has_admin(before) {
            let message = "This would leave nobody who can manage roles. First give that right to another active user, with no end date.";
            return Err(Refusal::conflict("", message));
        }
        Ok(())
    }
}
