//! Checking and changing passwords, with a limit on guessing.

use std::collections::BTreeMap;
use std::net::IpAddr;

use domain::audit::{Described, Difference, Verb};
use domain::{Command, OrganizationId, Refusal, text};
use serde::{Deserialize, Serialize};
use sqlx::Row;
use sqlx::any::AnyRow;
use tower_sessions::Session;

use crate::audit::Event;
use crate::commit::Scope;
use crate::db::token;
use crate::db::{Write, searchable};
use crate::identity::links;
use crate::identity::sessions;
use crate::snapshots::rows::{Columns, malformed};
use crate::{Account, Author, Error, Result, StaffId, Store};

pub(crate) const WINDOW_SECONDS: i64 = 15 * 60;
const GUESSES_AT_ONE_EMAIL_FROM_ONE_ADDRESS: i64 = 10;
const GUESSES_AT_ONE_EMAIL: i64 = 50;
const GUESSES_FROM_ONE_ADDRESS: i64 = 200;

/// That someone knew an account's password. It is worth nothing once that password has changed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Proof {
    pub account: Account,
    /// A digest of the stored hash, which is salted afresh for each new password.
    password: String,
}

/// An account that has a password.
pub(crate) struct Login {
    pub(crate) account: Account,
    pub(crate) disabled: bool,
    hash: String,
}

/// Each counter that an attempt counts against, with its limit.
fn counters(target: &str, address: Option<IpAddr>) -> Vec<(String, i64)> {
    let mut counters = vec![
        (format!("pair {address:?} {target}"), GUESSES_AT_ONE_EMAIL_FROM_ONE_ADDRESS),
        (format!("target {target}"), GUESSES_AT_ONE_EMAIL),
    ];
    // From this machine means through a proxy, and so from everybody.
    let remote = address.filter(|address| !address.is_loopback());
    counters.extend(remote.map(|address| (format!("address {address}"), GUESSES_FROM_ONE_ADDRESS)));
    counters.into_iter().map(|(source, limit)| (token::hash(&source), limit)).collect()
}

impl Store {
    /// Counts before the password is checked, so that guesses made at once cannot outrun the limit.
    async fn count_guess(&self, counters: &[(String, i64)]) -> Result<()> {
        let now = self.now().as_second();
        for (source, limit) in counters {
            let count = sqlx::query_as(
                "INSERT INTO password_guesses (source_hash, guesses, since) VALUES ($1, 1, $2)
                 ON CONFLICT (source_hash) DO UPDATE SET
                     guesses = CASE WHEN password_guesses.since <= $3 THEN 1 ELSE password_guesses.guesses + 1 END,
                     since = CASE WHEN password_guesses.since <= $3 THEN $2 ELSE password_guesses.since END
                 RETURNING guesses, since",
            );
            let counted: Vec<(i64, i64)> =
                count.bind(source).bind(now).bind(now - WINDOW_SECONDS).fetch_all(self.pool()).await?;
            if let Some((_, since)) = counted.into_iter().find(|(guesses, _)| guesses > limit) {
                return Err(Error::Throttled { seconds: (since + WINDOW_SECONDS - now).unsigned_abs() });
            }
        }
        Ok(())
    }

    /// A right password takes back only its own attempt. Clearing the count would let someone with the same
    /// email in another organization guess without end.
    async fn forgive_guess(&self, counters: &[(String, i64)]) -> Result<()> {
        for (source, _) in counters {
            let forgive = sqlx::query(
                "UPDATE password_guesses SET guesses = guesses - 1 WHERE source_hash = $1 AND guesses > 0",
            );
            forgive.bind(source).execute(self.pool()).await?;
        }
        Ok(())
    }

    /// The accounts with this email that have a password: staff first, then by organization. Where two users of
    /// one organization have emails that look alike, it is the one that is closest to what was typed.
    pub(crate) async fn logins(&self, email: &str) -> Result<Vec<Login>> {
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
            for row in staff.bind(&spelling).fetch_all(self.pool()).await? {
                add(Account::Staff(StaffId(row.try_get("id")?)), &row)?;
            }
            let users = sqlx::query(
                "SELECT organization_id, id, disabled, password_hash FROM users
                 WHERE email_key = $1 AND password_hash IS NOT NULL",
            );
            for row in users.bind(&spelling).fetch_all(self.pool()).await? {
                let user = row.parsed("id")?.ok_or_else(|| malformed("id"))?;
                add(Account::User(OrganizationId(row.try_get("organization_id")?), user), &row)?;
            }
        }
        Ok(logins.into_values().collect())
    }

    /// The enabled accounts with this email and password. An unknown email looks like a wrong password.
    pub async fn accounts_matching(
        &self,
        email: &str,
        password: &str,
        address: Option<IpAddr>,
    ) -> Result<Vec<Proof>> {
        let _turn = self.0.passwords.admit().await?;
        // All spellings of an address share their counters.
        let counters = counters(&searchable(&text::email_key(email.trim())), address);
        self.count_guess(&counters).await?;

        let mut candidates = self.logins(email).await?;
        candidates.retain(|login| !login.disabled);
        if candidates.is_empty() {
            self.0.passwords.verify(password, None).await?;
        }
        let mut matching = Vec::new();
        for Login { account, hash, .. } in candidates {
            let proof = Proof { account, password: token::hash(&hash) };
            if self.0.passwords.verify(password, Some(hash)).await? {
                matching.push(proof);
            }
        }
        if matching.is_empty() {
            self.record_failed_sign_in(email.to_owned());
        } else {
            self.forgive_guess(&counters).await?;
        }
        Ok(matching)
    }

    /// A change of password ends the sessions that exist, so this looks again once its own is stored.
    pub async fn sign_in_with(&self, session: &Session, proof: &Proof) -> Result<()> {
        if self.still_holds(proof).await? {
            self.sign_in(session, proof.account).await?;
            session.save().await?;
            if self.still_holds(proof).await? {
                return Ok(());
            }
        }
        session.flush().await?;
        Err(Refusal::invalid("password", "This account has just been changed. Sign in again.").into())
    }

    /// An update and not a query, so that it waits for a change that is being committed.
    async fn still_holds(&self, proof: &Proof) -> Result<bool> {
        let stored = match proof.account {
            Account::User(_, user) => sqlx::query_scalar(
                "UPDATE users SET disabled = 0 WHERE id = $1 AND disabled = 0 RETURNING password_hash",
            )
            .bind(user.to_string()),
            Account::Staff(StaffId(id)) => sqlx::query_scalar(
                "UPDATE staff SET disabled = 0 WHERE id = $1 AND disabled = 0 RETURNING password_hash",
            )
            .bind(id),
        };
        let stored: Vec<Option<String>> = stored.fetch_all(self.pool()).await?;
        Ok(stored.iter().flatten().any(|hash| token::hash(hash) == proof.password))
    }

    /// Commits a command that creates or updates a user and says that it sets their password.
    pub async fn commit_with_password(
        &self,
        organization: OrganizationId,
        author: Author,
        command: &Command,
        password: &str,
    ) -> Result<crate::Committed> {
        let hash = self.0.passwords.hash_new("password", password).await?;
        let mut pending = self.begin(Scope::Existing(organization), author, command).await?;
        let domain::plan::Subject::User(user) = pending.plan.outcome.subject else {
            return Err(Refusal::not_found("user").into());
        };
        set_password(&mut pending.write, Account::User(organization, user), &hash).await?;
        let Event { subject, annex, .. } = &mut pending.event;
        let name = annex.names.get(subject).cloned().unwrap_or_default();
        let password = vec![Difference::value("Password", "", "A new one was set")];
        annex.notes.push(Described::new(subject.clone(), "User", &name, Verb::Changed, password));
        self.conclude(pending).await
    }

    /// Ends every session of the account. The caller signs its own in again.
    pub async fn change_password(&self, account: Account, current: &str, new: &str) -> Result<()> {
        self.change_password_as(Author::Account(account), account, current, new).await
    }

    /// As [`Self::change_password`], with the author of the account's session, which may have a key's limits.
    pub async fn change_password_as(
        &self,
        author: Author,
        account: Account,
        current: &str,
        new: &str,
    ) -> Result<()> {
        let counters = counters(&account.to_string(), None);
        self.count_guess(&counters).await?;
        let stored = match account {
            Account::User(_, user) => {
                sqlx::query_scalar("SELECT password_hash FROM users WHERE id = $1").bind(user.to_string())
            }
            Account::Staff(StaffId(id)) => {
                sqlx::query_scalar("SELECT password_hash FROM staff WHERE id = $1").bind(id)
            }
        };
        let stored: Option<Option<String>> = stored.fetch_optional(self.pool()).await?;
        if !self.0.passwords.verify(current, stored.flatten()).await? {
            let refusal = Refusal::invalid("current_password", "This is not your current password.");
            let action = if account.organization().is_some() {
                "user.change_password"
            } else {
                "staff.change_password"
            };
            return Err(self.refuse(author, action, Some(account), refusal).await);
        }
        self.forgive_guess(&counters).await?;
        let hash = self.0.passwords.hash_new("password", new).await?;
        match account {
            Account::User(organization, _) => {
                let mut pending =
                    self.begin(Scope::Existing(organization), author, &Command::ChangePassword).await?;
                set_password(&mut pending.write, account, &hash).await?;
                self.conclude(pending).await.map(drop)
            }
            Account::Staff(_) => {
                let (mut write, label) = self.begin_staff_write(author).await?;
                set_password(&mut write, account, &hash).await?;
                let event =
                    Event::new(author, label, "staff.change_password", "Changed their password".into());
                self.finish(write, Event { subject: account.to_string(), ..event }).await
            }
        }
    }
}

/// Whoever got in with the old password, or holds a link, is shut out.
pub(crate) async fn set_password(write: &mut Write<'_>, account: Account, hash: &str) -> Result<()> {
    let update = match account {
        Account::User(_, user) => {
            sqlx::query("UPDATE users SET password_hash = $2 WHERE id = $1").bind(user.to_string())
        }
        Account::Staff(StaffId(id)) => {
            sqlx::query("UPDATE staff SET password_hash = $2 WHERE id = $1").bind(id)
        }
    };
    update.bind(hash).execute(&mut **write).await?;
    shut_out(write, account).await
}

pub(crate) async fn shut_out(write: &mut Write<'_>, account: Account) -> Result<()> {
    for statement in [sessions::END_ALL, links::CANCEL_ALL] {
        sqlx::query(statement).bind(account.to_string()).execute(&mut **write).await?;
    }
    Ok(())
}
