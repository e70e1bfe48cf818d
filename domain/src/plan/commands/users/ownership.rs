//! The commands that transfer an organization's ownership. The owner is the one user with the catalog's owner
//! role.

use crate::model::change::ChangeTarget;
use crate::model::role::{Assigned, Assignment, RoleId};
use crate::model::user::{Status, User, UserId};
use crate::plan::checks::waivers::Waiver;
use crate::plan::{Outcome, Planned, Planner, done};
use crate::support::message::{CommandMessage, SummaryMessage};
use crate::support::refusal::Refusal;

impl Planner<'_> {
    /// The catalog's owner role, if it has one.
    pub(crate) fn owner_role(&self) -> Option<&RoleId> {
        self.catalog.roles_assigned(Assigned::Owner).next().map(|role| &role.id)
    }

    pub(crate) fn is_owner(&self, user: UserId) -> bool {
        self.draft.owner().is_some_and(|owner| owner.id == user)
    }

    pub(crate) fn transfer_ownership(&mut self, to: UserId) -> Planned {
        let role =
            self.owner_role().cloned().ok_or_else(|| Refusal::invalid("", CommandMessage::NoOwnerRole))?;
        self.authority.require_transfer()?;
        let new_owner = self.visible_user(to)?;
        if new_owner.status() != Status::Active {
            return Err(Refusal::invalid("to", CommandMessage::NewOwnerNotActive));
        }
        if !self.is_owner(to) {
            self.with_waiver(Waiver::OwnershipTransfer, |planner| {
                if let Some(mut former) = planner.draft.owner().map(|owner| User::clone(owner)) {
                    former.roles.retain(|assignment| assignment.role != role);
                    planner.write_user(former)?;
                }
                planner.write_user(with_role(&new_owner, role))
            })?;
        }
        done(ChangeTarget::User(to), SummaryMessage::OwnershipTransferred { email: new_owner.email.clone() })
    }

    /// Gives the owner the role `api_id` and then transfers the ownership. The role comes first, because the
    /// owner must hold everything in it to give it to themselves.
    pub(crate) fn transfer_ownership_keeping(&mut self, to: UserId, api_id: &str) -> Planned {
        self.authority.require_transfer()?;
        let kept = self.role_given_by_hand(api_id).map_err(|why| Refusal::invalid("keep_role", why))?.clone();
        let Some(former) = self.draft.owner().filter(|owner| owner.id != to).cloned() else {
            return Err(Refusal::invalid("keep_role", CommandMessage::NoFormerOwner));
        };
        if !self.can_have_roles(&former) {
            return Err(Refusal::invalid("keep_role", CommandMessage::OwnerCannotKeepRole));
        }
        self.write_user(with_role(&former, kept.id.clone()))
            .map_err(|refusal| refusal.rename("roles", "keep_role"))?;
        let Outcome { subject, message: transfer, .. } = self.transfer_ownership(to)?;
        let (email, role) = (former.email.clone(), kept.name.clone());
        done(subject, SummaryMessage::FormerOwnerKeptRole { transfer, email, role })
    }
}

/// `user` with one more role, which has no end date.
fn with_role(user: &User, role: RoleId) -> User {
    let roles = Assignment::merged(user.roles.iter().cloned().chain([Assignment::lasting(role)]));
    User { roles, ..user.clone() }
}
