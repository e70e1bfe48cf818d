//! Setting and changing passwords.

use domain::audit::{ChangeDescription, Difference, Verb};
use domain::model::audit_action::AuditAction;
use domain::model::change::ChangeTarget;
use domain::support::message::{EventMessage, Noun, StoreMessage};
use domain::{Command, OrganizationId, Refusal};

use super::{HashedPassword, Identity, throttle};
use crate::audit::Event;
use crate::commit::revoke::revoke_sessions_and_links;
use crate::commit::{Committed, Scope};
use crate::db::WriteTransaction;
use crate::{Account, Author, Result, StaffId};

impl Identity<'_> {
    /// Hashes a new password, and refuses one that is too weak. See [`Self::redeem_link_with_hash`].
    pub async fn hash_password(self, password: &str) -> Result<HashedPassword> {
        self.store.shared.passwords.hash_new(password).await
    }

    /// Commits a command that creates or updates a user, and sets that user's password with it. The command
    /// must have `sets_password`, so that `domain` checks that the author may do this.
    pub async fn commit_with_password(
        self,
        organization: OrganizationId,
        author: Author,
        command: &Command,
        password: &str,
    ) -> Result<Committed> {
        let hash = self.hash_password(password).await?;
        let mut pending =
            self.store.writer().begin_command(Scope::Existing(organization), author, command).await?;
        let ChangeTarget::User(user) = pending.plan.outcome.subject else {
            return Err(Refusal::no_such(Noun::User).into());
        };
        set_password(&mut pending.write, Account::User(organization, user), &hash).await?;
        let Event { subject, annex, .. } = &mut pending.event;
        let name = annex.names.get(subject).cloned().unwrap_or_default();
        let password = vec![Difference::value("Password", "", "A new one was set")];
        annex.notes.push(ChangeDescription::new(subject.clone(), "User", &name, Verb::Changed, password));
        self.store.writer().commit_command(pending).await
    }

    /// Changes the account's own password, and ends all its sessions. The caller must sign the current one in
    /// again.
    ///
    /// `author` is that session's author, so the limits of a key that opened it apply.
    pub async fn change_password(
        self,
        author: Author,
        account: Account,
        current: &str,
        new: &str,
    ) -> Result<()> {
        let counters = throttle::counters(&account.to_string(), None);
        self.count_attempt(&counters).await?;
        let stored = match account {
            Account::User(_, user) => {
                sqlx::query_scalar("SELECT password_hash FROM users WHERE id = $1").bind(user.to_string())
            }
            Account::Staff(StaffId(id)) => {
                sqlx::query_scalar("SELECT password_hash FROM staff WHERE id = $1").bind(id)
            }
        };
        let stored: Option<Option<String>> = stored.fetch_optional(self.store.pool()).await?;
        if !self.store.shared.passwords.verify(current, stored.flatten()).await? {
            let refusal = Refusal::invalid("current_password", StoreMessage::WrongCurrentPassword);
            let action = if account.organization().is_some() {
                AuditAction::UserChangePassword
            } else {
                AuditAction::StaffChangePassword
            };
            return Err(self.store.audit().record_refusal(author, action, Some(account), refusal).await);
        }
        self.refund_attempt(&counters).await?;
        let (hash, writer) = (self.hash_password(new).await?, self.store.writer());
        match account {
            Account::User(organization, _) => {
                let mut pending = writer
                    .begin_command(Scope::Existing(organization), author, &Command::ChangePassword)
                    .await?;
                set_password(&mut pending.write, account, &hash).await?;
                writer.commit_command(pending).await.map(drop)
            }
            Account::Staff(_) => {
                let (mut write, label) = writer.begin_vendor_write(author).await?;
                set_password(&mut write, account, &hash).await?;
                let summary = EventMessage::StaffPasswordChanged;
                let event = Event::new(author, label, AuditAction::StaffChangePassword, summary);
                let event = Event { subject: account.to_string(), ..event };
                self.store.audit().commit_with_audit(write, event).await
            }
        }
    }
}

/// Stores a password hash. It also revokes the account's sessions and links, to lock out anyone who got in
/// with the old password or holds a link.
pub(super) async fn set_password(
    write: &mut WriteTransaction<'_>,
    account: Account,
    hash: &HashedPassword,
) -> Result<()> {
    let update = match account {
        Account::User(_, user) => {
            sqlx::query("UPDATE users SET password_hash = $2 WHERE id = $1").bind(user.to_string())
        }
        Account::Staff(StaffId(id)) => {
            sqlx::query("UPDATE staff SET password_hash = $2 WHERE id = $1").bind(id)
        }
    };
    update.bind(hash.as_str()).execute(&mut **write).await?;
    revoke_sessions_and_links(write, account).await
}
