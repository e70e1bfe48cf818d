//! An organization never loses its last administrator.

use jiff::Timestamp;

use super::Planner;
use crate::authority::{Actor, Authority};
use crate::catalog::Operation;
use crate::change::Change;
use crate::organization::Organization;
use crate::refusal::Refusal;
use crate::user::{Status, User, UserId};

pub(super) fn manages_roles(organization: &Organization, user: UserId, at: Timestamp) -> bool {
    Authority::new(organization, Actor::User(user), at)
        .is_ok_and(|authority| authority.may(Operation::ManageRoles))
}

/// Judged at the end of time, when every temporary role has expired.
pub(crate) fn is_lasting_admin(organization: &Organization, user: &User) -> bool {
    user.status() == Status::Active && manages_roles(organization, user.id, Timestamp::MAX)
}

impl Planner<'_> {
    pub(super) fn check_no_lockout(&self) -> Result<(), Refusal> {
        let (before, after) = (self.authority.organization, &self.org);
        let may_remove_an_admin = |change: &Change| match change {
            Change::User(user) => {
                let was = user.before.as_ref().and_then(|user| before.user(user.id));
                was.is_some_and(|user| is_lasting_admin(before, user))
            }
            Change::Organization(settings) => settings.before.is_some(),
            Change::Role(role) => {
                role.before.is_some()
                    || role.after.as_ref().is_some_and(|role| before.role(&role.id).is_some())
            }
            Change::Group(group) => group.before.as_ref().is_some_and(|group| !group.roles.is_empty()),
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
