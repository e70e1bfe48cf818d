//! Stops a key with an expiry from creating a way to sign in that would outlast it.
//!
//! The same limits apply to a browser session that was opened with the key's sign-in link.

use jiff::Timestamp;

use crate::command::Command;
use crate::model::change::{Change, Transition};
use crate::model::user::UserId;
use crate::support::message::{CheckMessage, UserAction};
use crate::support::refusal::Refusal;

/// The expiring API key from which the actor's access comes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ExpiringKey {
    pub expires_at: Timestamp,
    /// The users whose credentials may not be changed: the actor, this key's user, and the users of all the
    /// keys that it was made with. Without the last of these, a key could sign in as a colleague and reset
    /// its own user's password from there.
    pub holders: Vec<UserId>,
}

impl ExpiringKey {
    /// Refuses a new key that would expire later than this one, or never.
    pub fn check_new_key(&self, expires_at: Option<Timestamp>) -> Result<(), Refusal> {
        if expires_at.is_some_and(|expires_at| expires_at <= self.expires_at) {
            return Ok(());
        }
        Err(Refusal::forbidden("expires_at", CheckMessage::KeyWouldOutlive { ends_at: self.expires_at }))
    }

    /// Refuses to set a holder's password, or to make or use a link that sets it.
    pub fn check_password(&self, field: &str, user: UserId) -> Result<(), Refusal> {
        self.check_not_holder(field, user, UserAction::SetOrResetPassword)
    }

    /// Refuses to set any staff password, since a staff account can do anything and never expires.
    pub fn check_staff_password(&self) -> Result<(), Refusal> {
        Err(Refusal::forbidden("", CheckMessage::KeySetsStaffPassword { ends_at: self.expires_at }))
    }

    /// Refuses a planned command that changes a holder's credentials. An email or an external id counts as a
    /// credential, because the vendor's application signs people in by them.
    pub fn check_plan(&self, command: &Command, changes: &[Change]) -> Result<(), Refusal> {
        self.check_command(command)?;
        for change in changes {
            let Change::User(Transition { before: Some(before), after: Some(after) }) = change else {
                continue;
            };
            if before.email != after.email {
                self.check_not_holder("email", before.id, UserAction::ChangeEmail)?;
            }
            if before.external_id != after.external_id {
                self.check_not_holder("external_id", before.id, UserAction::ChangeExternalId)?;
            }
        }
        Ok(())
    }

    /// Passwords are not part of any record, so setting one shows only in the command.
    fn check_command(&self, command: &Command) -> Result<(), Refusal> {
        match command {
            Command::UpdateUser { id, edit, .. } if edit.sets_password => {
                self.check_password("password", *id)
            }
            Command::ChangePassword => {
                self.holders.iter().try_for_each(|&user| self.check_password("", user))
            }
            _ => command.nested().try_for_each(|nested| self.check_command(nested)),
        }
    }

    fn check_not_holder(&self, field: &str, user: UserId, action: UserAction) -> Result<(), Refusal> {
        if !self.holders.contains(&user) {
            return Ok(());
        }
        Err(Refusal::forbidden(
            field,
            CheckMessage::KeyChangesCredential { ends_at: self.expires_at, action },
        ))
    }
}
