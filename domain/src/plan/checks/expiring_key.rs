//! What a key with an expiry may not do, because the result would let its holder in after the key has ended.
//!
//! The same limits apply to a browser session that was opened with the key's sign-in link.

use jiff::Timestamp;

use crate::command::Command;
use crate::model::change::{Change, Transition};
use crate::model::user::UserId;
use crate::support::refusal::Refusal;
use crate::support::time;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ExpiringKey {
    pub expires_at: Timestamp,
    /// The user who is acting, and the users of this key and of every key that it was made with. Without the
    /// last, a key could sign in as a colleague and reset its own user's password from there.
    pub holders: Vec<UserId>,
}

impl ExpiringKey {
    pub fn check_new_key(&self, expires_at: Option<Timestamp>) -> Result<(), Refusal> {
        if expires_at.is_some_and(|expires_at| expires_at <= self.expires_at) {
            return Ok(());
        }
        let message = format!(
            "A key cannot outlive the key that makes it, or that opened this session, which ends on {}. \
             Choose an expiry no later than that, or sign in with a password.",
            time::minute(self.expires_at)
        );
        Err(Refusal::forbidden("expires_at", message))
    }

    /// For setting a user's password, and for making or using a link that sets it.
    pub fn check_password(&self, field: &str, user: UserId) -> Result<(), Refusal> {
        self.check_not_holder(field, user, "set or reset the password")
    }

    /// A staff account can do anything and never expires, so this is refused whoever the account is for.
    pub fn check_staff_password(&self) -> Result<(), Refusal> {
        let message = format!(
            "This key ends on {}, so it cannot invite staff or reset a staff password. A staff member can do \
             that in the console, or with a key that has no expiry.",
            time::minute(self.expires_at)
        );
        Err(Refusal::forbidden("", message))
    }

    /// Checks a planned command. An email or an external id counts as a credential, because the vendor's
    /// application signs people in by them.
    pub fn check_plan(&self, command: &Command, changes: &[Change]) -> Result<(), Refusal> {
        self.check_command(command)?;
        for change in changes {
            let Change::User(Transition { before: Some(before), after: Some(after) }) = change else {
                continue;
            };
            if before.email != after.email {
                self.check_not_holder("email", before.id, "change the email")?;
            }
            if before.external_id != after.external_id {
                self.check_not_holder("external_id", before.id, "change the external id")?;
            }
        }
        Ok(())
    }

    fn check_command(&self, command: &Command) -> Result<(), Refusal> {
        match command {
            Command::UpdateUser { id, edit, .. } if edit.sets_password => {
                self.check_password("password", *id)
            }
            Command::ChangePassword => self.holders.iter().try_for_each(|&own| self.check_password("", own)),
            Command::Previewed { command, .. } => self.check_command(command),
            Command::Together { commands, .. } => commands.iter().try_for_each(|one| self.check_command(one)),
            _ => Ok(()),
        }
    }

    fn check_not_holder(&self, field: &str, user: UserId, action: &str) -> Result<(), Refusal> {
        if !self.holders.contains(&user) {
            return Ok(());
        }
        let message = format!(
            "This access comes from a key that ends on {}, so it cannot {action} of a user it acts as. Sign in \
             with a password to do that, or ask another administrator or support staff.",
            time::minute(self.expires_at)
        );
        Err(Refusal::forbidden(field, message))
    }
}
