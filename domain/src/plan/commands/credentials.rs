//! Who may have a link, a password or a key. The secrets themselves are the store's.

use std::sync::Arc;

use crate::decision::Target;
use crate::model::catalog::Operation;
use crate::model::change::ChangeTarget;
use crate::model::user::{User, UserId};
use crate::plan::checks::stronger_users::Intent;
use crate::plan::{Planned, Planner, done};
use crate::support::refusal::Refusal;

impl Planner<'_> {
    /// Whoever holds a link can become its user, so it is guarded like their password.
    fn user_to_link(&self, id: UserId) -> Result<Arc<User>, Refusal> {
        let user = self.visible_user(id)?;
        if !self.authority.may_handle_invitation_of(&user) {
            self.authority.require_on(Operation::UpdateUsers, &Target::user(&self.org, &user), "")?;
        }
        self.check_target_not_more_privileged("", Intent::SignInAs, &user, "get a link for")?;
        if user.disabled {
            return Err(Refusal::conflict("", "This user is disabled. Enable them first."));
        }
        Ok(user)
    }

    pub(crate) fn issue_link(&mut self, id: UserId) -> Planned {
        done(ChangeTarget::User(id), format!("Made a one-time link for {}", self.user_to_link(id)?.email))
    }

    pub(crate) fn redeem_link(&mut self, id: UserId) -> Planned {
        let user = self.user_to_link(id)?;
        self.write_user(User { invited: false, ..User::clone(&user) });
        let deed = if user.invited { "accepted their invitation" } else { "used a one-time link" };
        done(ChangeTarget::User(id), format!("{} {deed}", user.email))
    }

    /// Needs no guard: it gives no access, and anyone whose password has leaked must be able to replace it.
    pub(crate) fn change_password(&mut self) -> Planned {
        let user = self.authority.user().ok_or_else(|| Refusal::not_found("user"))?;
        done(ChangeTarget::User(user.id), format!("{} changed their password", user.email))
    }

    pub(crate) fn issue_key(&mut self, user: Option<UserId>, name: &str) -> Planned {
        self.authority.require(Operation::ManageKeys)?;
        let Some(id) = user else {
            self.authority.require_vendor("kind", "make a decision key")?;
            return done(ChangeTarget::Organization, format!("Made the decision key {name}"));
        };
        let user = self.visible_user(id)?;
        if !self.authority.is(&user) {
            self.authority.require_vendor("user", "make a key for someone else")?;
        }
        done(ChangeTarget::User(id), format!("Made the key {name} for {}", user.email))
    }

    pub(crate) fn revoke_key(&mut self, user: Option<UserId>, name: &str) -> Planned {
        if !self.authority.sees_key_of(user) {
            return Err(Refusal::not_found("key"));
        }
        if !self.authority.may_revoke_key_of(user) {
            return Err(self.authority.lacking(Operation::ManageKeys, ""));
        }
        if user.is_none() {
            self.authority.require_vendor("", "revoke a decision key")?;
        }
        done(user.map_or(ChangeTarget::Organization, ChangeTarget::User), format!("Revoked the key {name}"))
    }
}
