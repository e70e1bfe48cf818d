//! Browser sessions, kept in the database.
//!
//! The stock store upserts, so a request that is under way could bring a revoked session back, and it has
//! no column by which to end an account's sessions. Hence this one.

use async_trait::async_trait;
use domain::{Actor, Authority, Timestamp};
use serde::{Deserialize, Serialize};
use tower_sessions::session::{Id, Record};
use tower_sessions::{Session, SessionStore, session_store};

use crate::audit::Event;
use crate::{Account, Author, Result, Store, secret};

pub const IDLE_SECONDS: i64 = 2 * 60 * 60;
pub const LIFETIME_SECONDS: i64 = 12 * 60 * 60;
/// A session that is not signed in only carries a refused form or a choice of accounts to the next page.
const ANONYMOUS_SECONDS: i64 = 10 * 60;
/// Activity is written down at most this often, so that reading a page is not a write.
const TOUCH_SECONDS: i64 = 60;

const SIGNED_IN: &str = "signed_in";
pub(crate) const END_ALL: &str = "DELETE FROM sessions WHERE account = $1";

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct SignedIn {
    account: Account,
    since: Timestamp,
    last_seen: Timestamp,
}

impl Store {
    /// Starts afresh under a new id, so that an id known beforehand is worth nothing.
    pub async fn sign_in(&self, session: &Session, account: Account) -> Result<()> {
        self.attempt(
            Author::Account(account),
            "session.sign_in",
            Some(account),
            self.record_sign_in(account),
        )
        .await?;
        session.clear().await;
        session.cycle_id().await?;
        Ok(session.insert(SIGNED_IN, SignedIn { account, since: self.now(), last_seen: self.now() }).await?)
    }

    async fn record_sign_in(&self, account: Account) -> Result<()> {
        let organization = match account.organization() {
            Some(id) => Some(self.organization(id).await?),
            None => None,
        };
        // A session begun while disabled would come alive when the user is enabled again.
        if let (Account::User(_, user), Some(organization)) = (account, &organization) {
            Authority::new(organization, Actor::User(user), self.now())?;
        }
        let author = Author::Account(account);
        let (subject, name) = self.account_named(account).await?.unwrap_or_default();
        let mut write = self.0.database.write().await?;
        let label = self.confirm_author(&mut write, author, organization.as_deref()).await?;
        self.finish(
            write,
            Event::new(author, label, "session.sign_in", "Signed in".into()).about(subject, &name),
        )
        .await
    }

    /// The account of a session that has not expired. Whether that is still enabled is the caller's to check.
    pub async fn signed_in(&self, session: &Session) -> Result<Option<Account>> {
        let Some(signed_in) = session.get::<SignedIn>(SIGNED_IN).await? else { return Ok(None) };
        if self.now().as_second() - signed_in.last_seen.as_second() >= TOUCH_SECONDS {
            session.insert(SIGNED_IN, SignedIn { last_seen: self.now(), ..signed_in }).await?;
        }
        Ok(Some(signed_in.account))
    }

    async fn put_session(&self, statement: &'static str, record: &Record) -> session_store::Result<()> {
        let signed_in = record.data.get(SIGNED_IN).and_then(|value| SignedIn::deserialize(value).ok());
        let now = self.now().as_second();
        let expires_at = signed_in.map_or(now + ANONYMOUS_SECONDS, |signed_in| {
            (now + IDLE_SECONDS).min(signed_in.since.as_second() + LIFETIME_SECONDS)
        });
        let put = sqlx::query(statement)
            .bind(id_hash(&record.id))
            .bind(signed_in.map(|signed_in| signed_in.account.to_string()))
            .bind(serde_json::to_string(&record.data).map_err(backend)?)
            .bind(expires_at);
        put.execute(self.pool()).await.map(drop).map_err(backend)
    }
}

fn id_hash(id: &Id) -> String {
    secret::hash(&id.to_string())
}

fn backend(error: impl std::fmt::Display) -> session_store::Error {
    session_store::Error::Backend(error.to_string())
}

#[async_trait]
impl SessionStore for Store {
    async fn create(&self, record: &mut Record) -> session_store::Result<()> {
        self.put_session(
            "INSERT INTO sessions (id_hash, account, data, expires_at) VALUES ($1, $2, $3, $4)",
            record,
        )
        .await
    }

    async fn save(&self, record: &Record) -> session_store::Result<()> {
        self.put_session(
            "UPDATE sessions SET account = $2, data = $3, expires_at = $4 WHERE id_hash = $1",
            record,
        )
        .await
    }

    async fn load(&self, id: &Id) -> session_store::Result<Option<Record>> {
        let live =
            sqlx::query_as("SELECT data, expires_at FROM sessions WHERE id_hash = $1 AND expires_at > $2");
        let found: Option<(String, i64)> = live
            .bind(id_hash(id))
            .bind(self.now().as_second())
            .fetch_optional(self.pool())
            .await
            .map_err(backend)?;
        let Some((data, expires_at)) = found else { return Ok(None) };
        Ok(Some(Record {
            id: *id,
            data: serde_json::from_str(&data).map_err(backend)?,
            expiry_date: time::OffsetDateTime::from_unix_timestamp(expires_at).map_err(backend)?,
        }))
    }

    async fn delete(&self, id: &Id) -> session_store::Result<()> {
        sqlx::query("DELETE FROM sessions WHERE id_hash = $1")
            .bind(id_hash(id))
            .execute(self.pool())
            .await
            .map(drop)
            .map_err(backend)
    }
}
