//! Browser sessions, kept in the database.
//!
//! The stock store upserts, so a request that is under way could bring a revoked session back, and it has
//! no column by which to end an account's sessions. Hence this one.

mod encryption;

use std::collections::HashMap;

use async_trait::async_trait;
use domain::{Actor, Authority, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_sessions::session::{Id, Record};
use tower_sessions::{Session, SessionStore, session_store};

use crate::audit::Event;
use crate::db::token;
use crate::identity::links::Link;
use crate::{Account, Author, KeyId, Result, Store};

pub const IDLE_SECONDS: i64 = 2 * 60 * 60;
pub const LIFETIME_SECONDS: i64 = 12 * 60 * 60;
/// A session that is not signed in only carries a refused form or a choice of accounts to the next page.
const ANONYMOUS_SECONDS: i64 = 10 * 60;
/// Activity is written down at most this often, so that reading a page is not a write.
const TOUCH_SECONDS: i64 = 60;

/// The one entry of a session that is stored in clear. It holds no secret.
const SIGNED_IN: &str = "signed_in";
/// The entry in which all the others are stored.
const ENCRYPTED: &str = "encrypted";
/// The first version of the schema whose sessions are encrypted.
const ENCRYPTED_SINCE_SCHEMA: i64 = 6;
pub(crate) const END_ALL: &str = "DELETE FROM sessions WHERE account = $1";

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct SignedIn {
    account: Account,
    since: Timestamp,
    last_seen: Timestamp,
    /// The key whose sign-in link opened the session. The session has that key's limits, and ends with it.
    made_with: Option<KeyId>,
}

impl SignedIn {
    fn author(self) -> Author {
        match (self.account, self.made_with) {
            (Account::User(organization, user), Some(key)) => Author::UserKey(key, organization, user),
            (account, _) => Author::Account(account),
        }
    }
}

type Data = HashMap<String, Value>;

impl Store {
    /// Starts afresh under a new id, so that an id known beforehand is worth nothing.
    pub async fn sign_in(&self, session: &Session, account: Account) -> Result<()> {
        self.start_session(session, account, None).await
    }

    /// Uses up a sign-in link, and signs its account in.
    pub async fn sign_in_with_link(&self, session: &Session, link: &Link) -> Result<()> {
        let account = self.redeem(link, None).await?;
        self.start_session(session, account, link.session_key()).await
    }

    async fn start_session(
        &self,
        session: &Session,
        account: Account,
        made_with: Option<KeyId>,
    ) -> Result<()> {
        self.attempt(
            Author::Account(account),
            "session.sign_in",
            Some(account),
            self.record_sign_in(account),
        )
        .await?;
        session.clear().await;
        session.cycle_id().await?;
        Ok(session
            .insert(SIGNED_IN, SignedIn { account, since: self.now(), last_seen: self.now(), made_with })
            .await?)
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
        Ok(self.signed_in_author(session).await?.map(|(account, _)| account))
    }

    /// As [`Self::signed_in`], with the author of the session's writes, which names the key that opened it.
    pub async fn signed_in_author(&self, session: &Session) -> Result<Option<(Account, Author)>> {
        let Some(signed_in) = session.get::<SignedIn>(SIGNED_IN).await? else { return Ok(None) };
        if self.now().as_second() - signed_in.last_seen.as_second() >= TOUCH_SECONDS {
            session.insert(SIGNED_IN, SignedIn { last_seen: self.now(), ..signed_in }).await?;
        }
        Ok(Some((signed_in.account, signed_in.author())))
    }

    /// Earlier versions kept new keys and links in sessions in clear. This removes them, and leaves their
    /// owners signed in.
    pub(crate) async fn erase_unencrypted_sessions(&self) -> Result<()> {
        let found = sqlx::query_as(r#"SELECT id_hash, data FROM sessions WHERE data LIKE '%"flash"%'"#);
        let found: Vec<(String, String)> = found.fetch_all(self.pool()).await?;
        for (id_hash, stored) in &found {
            let mut data: Data = serde_json::from_str(stored).unwrap_or_default();
            data.retain(|name, _| name == SIGNED_IN || name == ENCRYPTED);
            let erase = sqlx::query("UPDATE sessions SET data = $2 WHERE id_hash = $1 AND data = $3");
            erase.bind(id_hash).bind(serde_json::to_string(&data)?).bind(stored).execute(self.pool()).await?;
        }
        // Those that were shown and removed long ago can still be in the file's free space.
        let is_old = self.0.database.sqlite_version_found.is_some_and(|it| it < ENCRYPTED_SINCE_SCHEMA);
        if (is_old || !found.is_empty())
            && let Err(error) = self.0.database.erase_deleted_data().await
        {
            tracing::warn!(
                "could not erase old session data from the database file; run VACUUM on it: {error}"
            );
        }
        Ok(())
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
            .bind(encode(record).map_err(backend)?)
            .bind(expires_at)
            .bind(signed_in.and_then(|signed_in| signed_in.made_with).map(|key| key.0));
        put.execute(self.pool()).await.map(drop).map_err(backend)
    }
}

/// A session's data as it is stored.
fn encode(record: &Record) -> Result<String> {
    let (mut stored, private): (Data, Data) =
        record.data.clone().into_iter().partition(|(name, _)| name == SIGNED_IN);
    if !private.is_empty() {
        let encrypted = encryption::encrypt(&record.id, serde_json::to_vec(&private)?)?;
        stored.insert(ENCRYPTED.into(), encrypted.into());
    }
    Ok(serde_json::to_string(&stored)?)
}

/// What cannot be decrypted is left out: at worst, a notice or a draft is lost.
fn decode(id: &Id, stored: &str) -> Result<Data> {
    let mut data: Data = serde_json::from_str(stored)?;
    if let Some(private) = data.remove(ENCRYPTED).and_then(|text| encryption::decrypt(id, text.as_str()?)) {
        data.extend(serde_json::from_slice::<Data>(&private)?);
    }
    Ok(data)
}

fn id_hash(id: &Id) -> String {
    token::hash(&id.to_string())
}

fn backend(error: impl std::fmt::Display) -> session_store::Error {
    session_store::Error::Backend(error.to_string())
}

#[async_trait]
impl SessionStore for Store {
    async fn create(&self, record: &mut Record) -> session_store::Result<()> {
        self.put_session(
            "INSERT INTO sessions (id_hash, account, data, expires_at, made_with) VALUES ($1, $2, $3, $4, $5)",
            record,
        )
        .await
    }

    async fn save(&self, record: &Record) -> session_store::Result<()> {
        self.put_session(
            "UPDATE sessions SET account = $2, data = $3, expires_at = $4, made_with = $5 WHERE id_hash = $1",
            record,
        )
        .await
    }

    async fn load(&self, id: &Id) -> session_store::Result<Option<Record>> {
        let live =
            sqlx::query_as(
            "SELECT data, expires_at FROM sessions
             WHERE id_hash = $1 AND expires_at > $2 AND (made_with IS NULL OR EXISTS (
                 SELECT 1 FROM api_keys
                 WHERE id = sessions.made_with AND (api_keys.expires_at IS NULL OR api_keys.expires_at > $2)))",
        );
        let found: Option<(String, i64)> = live
            .bind(id_hash(id))
            .bind(self.now().as_second())
            .fetch_optional(self.pool())
            .await
            .map_err(backend)?;
        let Some((data, expires_at)) = found else { return Ok(None) };
        Ok(Some(Record {
            id: *id,
            data: decode(id, &data).map_err(backend)?,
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
