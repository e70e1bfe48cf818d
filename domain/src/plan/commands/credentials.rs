//! The commands for one-time links, passwords and API keys.
//!
//! They decide who may have one. The store makes and keeps the secrets, so most of these write nothing.

use std::sync::Arc;

use crate::model::catalog::Operation;
use crate::model::change::ChangeTarget;
use crate::model::user::{User, UserId};
use crate::plan::{Planned, Planner, done};
use crate::support::message::{CommandMessage, Noun, StaffAction, SummaryMessage};
use crate::support::refusal::Refusal;

impl Planner<'_> {
    /// The user, if the actor may have a link into their account.
    fn user_to_link(&self, id: UserId) -> Result<Arc<User>, Refusal> {
        let user = self.visible_user(id)?;
        self.guard_link(&user)?;
        if user.disabled {
            return Err(Refusal::conflict("", CommandMessage::LinkForDisabledUser));
        }
        Ok(user)
    }

    pub(super) fn issue_link(&mut self, id: UserId) -> Planned {
        let email = self.user_to_link(id)?.email.clone();
        done(ChangeTarget::User(id), SummaryMessage::LinkIssued { email })
    }

    pub(super) fn redeem_link(&mut self, id: UserId) -> Planned {
        let user = self.user_to_link(id)?;
        self.write_user(User { invited: false, ..User::clone(&user) })?;
        let email = user.email.clone();
        let summary = match user.invited {
            true => SummaryMessage::InvitationAccepted { email },
            false => SummaryMessage::LinkRedeemed { email },
        };
        done(ChangeTarget::User(id), summary)
    }

    /// Needs no permission: it gives no access, and anyone whose password has leaked must be able to replace
    /// it.
    pub(super) fn change_password(&mut self) -> Planned {
        let user = self.authority.user().ok_or_else(|| Refusal::no_such(Noun::User))?;
        done(ChangeTarget::User(user.id), SummaryMessage::PasswordChanged { email: user.email.clone() })
    }

    pub(super) fn issue_key(&mut self, user: Option<UserId>, name: &str) -> Planned {
        self.authority.require(Operation::ManageKeys)?;
        let name = name.to_owned();
        let Some(id) = user else {
            self.authority.require_vendor_to("kind", StaffAction::MakeDecisionKey)?;
            return done(ChangeTarget::Organization, SummaryMessage::DecisionKeyCreated { name });
        };
        let user = self.visible_user(id)?;
        if !self.authority.is(&user) {
            self.authority.require_vendor_to("user", StaffAction::MakeKeyForOther)?;
        }
        done(ChangeTarget::User(id), SummaryMessage::KeyCreated { name, email: user.email.clone() })
    }

    pub(super) fn revoke_key(&mut self, user: Option<UserId>, name: &str) -> Planned {
        if !self.authority.sees_key_of(user) {
            return Err(Refusal::no_such(Noun::Key));
        }
        if !self.authority.may_revoke_key_of(user) {
            return Err(self.authority.lacking(Operation::ManageKeys, ""));
        }
        if user.is_none() {
            self.authority.require_vendor_to("", StaffAction::RevokeDecisionKey)?;
        }
        let subject = user.map_or(ChangeTarget::Organization, ChangeTarget::User);
        done(subject, SummaryMessage::KeyRevoked { name: name.into() })
    }
}
