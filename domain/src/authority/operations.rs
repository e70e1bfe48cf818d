//! Whether an actor may perform an operation on users, groups, roles or the organization itself.

use super::Authority;
use crate::decision::Target;
use crate::model::catalog::Operation;
use crate::model::group::Group;
use crate::model::user::User;
use crate::support::message::{AuthorityMessage, Message};
use crate::support::refusal::Refusal;

impl Authority<'_> {
    /// Whether the actor may perform `operation` across the whole organization.
    pub fn may(&self, operation: Operation) -> bool {
        self.guards_allowing(operation).any(|guard| self.passes(guard, None))
    }

    /// Whether the actor may perform `operation` on `target`.
    pub fn may_on(&self, operation: Operation, target: &Target<'_>) -> bool {
        self.guards_allowing(operation).any(|guard| self.passes(guard, Some(target)))
    }

    /// Whether the actor may perform `operation` on at least one record. The console uses this to decide
    /// which pages to offer.
    pub fn may_somewhere(&self, operation: Operation) -> bool {
        self.passes_any_somewhere(operation)
            // A user who may invite can see pending invitations, so they need the list of users.
            || (operation == Operation::ReadUsers && self.passes_any_somewhere(Operation::CreateUsers))
    }

    /// Whether the actor may delete `user`. The right to invite includes the right to withdraw a pending
    /// invitation.
    pub fn may_delete_user(&self, user: &User) -> bool {
        self.may_on_user(Operation::DeleteUsers, user) || self.may_handle_invitation_of(user)
    }

    /// Whether `user` has a pending invitation that the actor may see, resend and withdraw.
    pub fn may_handle_invitation_of(&self, user: &User) -> bool {
        user.invited && self.may_on_user(Operation::CreateUsers, user)
    }

    pub fn may_on_user(&self, operation: Operation, user: &User) -> bool {
        self.may_on(operation, &Target::user(self.organization, user))
    }

    pub fn may_on_group(&self, operation: Operation, group: &Group) -> bool {
        self.may_on(operation, &Target::group(self.organization, group))
    }

    /// Refuses unless the actor [may](Self::may) perform `operation` across the whole organization.
    pub fn require(&self, operation: Operation) -> Result<(), Refusal> {
        if self.may(operation) { Ok(()) } else { Err(self.lacking(operation, "")) }
    }

    /// Refuses unless the actor may perform `operation` on `target`. The refusal is attached to the input
    /// `field`.
    pub fn require_on(&self, operation: Operation, target: &Target<'_>, field: &str) -> Result<(), Refusal> {
        if self.may_on(operation, target) { Ok(()) } else { Err(self.lacking(operation, field)) }
    }

    /// Refuses unless the actor may perform `operation` on at least one record.
    pub fn require_somewhere(&self, operation: Operation) -> Result<(), Refusal> {
        if self.may_somewhere(operation) { Ok(()) } else { Err(self.lacking(operation, "")) }
    }

    /// Refuses everyone but the vendor. `action` completes the sentence "Only support staff can …".
    pub fn require_vendor_to(&self, field: &str, action: impl Into<Message>) -> Result<(), Refusal> {
        if self.is_vendor() {
            Ok(())
        } else {
            Err(Refusal::forbidden(field, AuthorityMessage::StaffOnly { action: action.into() }))
        }
    }

    /// Refuses unless the actor may transfer ownership of the organization: only its owner and the vendor
    /// may.
    pub fn require_transfer(&self) -> Result<(), Refusal> {
        match self.is_vendor() || self.organization.owner().is_some_and(|owner| self.is(owner)) {
            true => Ok(()),
            false => Err(Refusal::forbidden("", AuthorityMessage::OwnerOnly)),
        }
    }

    /// Refuses unless the actor may switch the organization from the legacy system to custom roles, or back.
    pub fn require_switch(&self) -> Result<(), Refusal> {
        self.require(Operation::ManageRoles)?;
        match self.organization.legacy() {
            Some(legacy) if !legacy.can_switch && !self.is_vendor() => {
                Err(Refusal::forbidden("", AuthorityMessage::SwitchNotAllowed))
            }
            _ => Ok(()),
        }
    }
}
