//! Signing in with a password.
//!
//! It takes two steps, because one email can belong to accounts in several organizations:
//! [`Identity::verify_password`] finds the accounts that match, and [`Identity::sign_in_with_password`] opens
//! a session for the one that was chosen.

use std::collections::BTreeMap;
use std::net::IpAddr;

use domain::model::audit_action::AuditAction;
use domain::support::message::StoreMessage;
use domain::support::text;
use domain::{OrganizationId, Refusal};
use serde::{Deserialize, Serialize};
use sqlx::Row;
use sqlx::any::AnyRow;
use tower_sessions::Session;

use super::{Identity, throttle};
use crate::db::{Columns, malformed, searchable, token};
use crate::{Account, Result, StaffId, log_target};

/// Proof that someone knew an account's password. It stops being valid when that password changes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct VerifiedPassword {
    pub account: Account,
    /// A digest of the stored password hash. Every new password gets a new salt, so this changes with it.
    password: String,
}

/// An account that has a password.
struct Login {
    account: Account,
    disabled: bool,
    hash: String,
}

impl Identity<'_> {
    /// The accounts with this email that have a password: staff first, then by organization. If two users of
    /// one organization have emails that look alike, the one closest to what was typed is returned.
    async fn logins(self, email: &str) -> Result<Vec<Login>> {
        let mut logins = BTreeMap::new();
        let mut add = |account: Account, row: &AnyRow| -> Result<()> {
            let login =
                Login { account, disabled: row.flag("disabled")?, hash: row.try_get("password_hash")? };
            logins.entry(account.organization()).or_insert(login);
            Ok(())
        };
        for spelling in text::email_spellings(email) {
            let spelling = searchable(&spelling);
            let staff = sqlx::query(
                "SELECT id, disabled, password_hash FROM staff WHERE email_key = $1 AND password_hash IS NOT NULL",
            );
            for row in staff.bind(&spelling).fetch_all(self.store.pool()).await? {
                add(Account::Staff(StaffId(row.try_get("id")?)), &row)?;
            }
            let users = sqlx::query(
                "SELECT organization_id, id, disabled, password_hash FROM users
                 WHERE email_key = $1 AND password_hash IS NOT NULL",
            );
            for row in users.bind(&spelling).fetch_all(self.store.pool()).await? {
                let user = row.parsed("id")?.ok_or_else(|| malformed("id"))?;
                add(Account::User(OrganizationId(row.try_get("organization_id")?), user), &row)?;
            }
        }
        Ok(logins.into_values().collect())
    }

    /// Returns a proof for each enabled account that has this email and password. An unknown email looks the
    /// same as a wrong password. Attempts are throttled by email and by `address`.
    pub async fn verify_password(
        self,
        email: &str,
        password: &str,
        address: Option<IpAddr>,
    ) -> Result<Vec<VerifiedPassword>> {
        let _permit = self.store.shared.passwords.sign_in_permit().await?;
        // All spellings of an address share their counters.
        let counters = throttle::counters(&searchable(&text::email_key(email.trim())), address);
        self.count_attempt(&counters).await?;

        let mut candidates = self.logins(email).await?;
        candidates.retain(|login| !login.disabled);
        if candidates.is_empty() {
            self.store.shared.passwords.verify(password, None).await?;
        }
        let mut matching = Vec::new();
        for Login { account, hash, .. } in candidates {
            let verified = VerifiedPassword { account, password: token::hash(&hash) };
            if self.store.shared.passwords.verify(password, Some(hash)).await? {
                matching.push(verified);
            }
        }
        if matching.is_empty() {
            self.record_failed_sign_in(email.to_owned());
        } else {
            self.refund_attempt(&counters).await?;
        }
        Ok(matching)
    }

    /// Signs `session` in as the verified account.
    ///
    /// The proof is checked both before and after the session is stored. A change of password ends only the
    /// sessions that exist, so it would miss one that is stored just after it.
    pub async fn sign_in_with_password(self, session: &Session, verified: &VerifiedPassword) -> Result<()> {
        if self.is_still_valid(verified).await? {
            self.sign_in(session, verified.account).await?;
            session.save().await?;
            if self.is_still_valid(verified).await? {
                return Ok(());
            }
        }
        session.flush().await?;
        Err(Refusal::invalid("password", StoreMessage::AccountChanged).into())
    }

    /// Whether the account is still enabled and has the same password. It uses an `UPDATE` that changes
    /// nothing instead of a `SELECT`, in order to wait for a change that is being committed.
    async fn is_still_valid(self, verified: &VerifiedPassword) -> Result<bool> {
        let stored = match verified.account {
            Account::User(_, user) => sqlx::query_scalar(
                "UPDATE users SET disabled = 0 WHERE id = $1 AND disabled = 0 RETURNING password_hash",
            )
            .bind(user.to_string()),
            Account::Staff(StaffId(id)) => sqlx::query_scalar(
                "UPDATE staff SET disabled = 0 WHERE id = $1 AND disabled = 0 RETURNING password_hash",
            )
            .bind(id),
        };
        let stored: Vec<Option<String>> = stored.fetch_all(self.store.pool()).await?;
        Ok(stored.iter().flatten().any(|hash| token::hash(hash) == verified.password))
    }

    /// Records a failed sign-in for each account with this email.
    ///
    /// It runs in the background, so that the response time does not reveal whether the email is known. An
    /// unknown email is never recorded: it is untrusted text, and may be a password typed in the wrong field.
    /// Nor is the IP address, which any organization could learn by adding a user with the same email.
    fn record_failed_sign_in(self, email: String) {
        let store = self.store.clone();
        tokio::spawn(async move {
            if let Err(error) = store.identity().record_for_accounts(&email).await {
                tracing::error!(target: log_target::FAILED_SIGN_INS, %error, "could not record a failed sign-in");
            }
        });
    }

    async fn record_for_accounts(self, email: &str) -> Result<()> {
        for Login { account, disabled, .. } in self.logins(email).await? {
            let why = if disabled { StoreMessage::AccountDisabled } else { StoreMessage::WrongPassword };
            self.store
                .audit()
                .record_anonymous(AuditAction::SessionSignIn, account, &Refusal::forbidden("", why))
                .await?;
        }
        Ok(())
    }
}
