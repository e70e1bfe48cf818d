//! Keeps sessions in the database, as a store for `tower-sessions`.
//!
//! The stock SQL store does not fit. It upserts, so a request in flight could bring a revoked session back,
//! and it has no column by which to find an account's sessions.

use std::collections::HashMap;

use async_trait::async_trait;
use serde::Deserialize;
use serde_json::Value;
use tower_sessions::session::{Id, Record};
use tower_sessions::{SessionStore, session_store};

use super::{IDLE_SECONDS, LIFETIME_SECONDS, SIGNED_IN, SignedIn, encryption};
use crate::db::token;
use crate::identity::Identity;
use crate::{Result, Store};

/// The lifetime of a session that is not signed in. It only carries a refused form, or a choice of accounts,
/// to the next page.
const ANONYMOUS_SECONDS: i64 = 10 * 60;
/// The entry that holds all entries but [`SIGNED_IN`], encrypted.
const ENCRYPTED: &str = "encrypted";
/// The first version of the schema whose sessions are encrypted.
const ENCRYPTED_SINCE_SCHEMA: i64 = 6;

/// A session's entries by name.
type Data = HashMap<String, Value>;

impl Identity<'_> {
    /// Removes the keys and links that earlier versions stored in sessions unencrypted. Their owners stay
    /// signed in.
    pub(crate) async fn erase_unencrypted_sessions(self) -> Result<()> {
        let found = sqlx::query_as(r#"SELECT id_hash, data FROM sessions WHERE data LIKE '%"flash"%'"#);
        let found: Vec<(String, String)> = found.fetch_all(self.store.pool()).await?;
        for (id_hash, stored) in &found {
            let mut data: Data = serde_json::from_str(stored).unwrap_or_default();
            data.retain(|name, _| name == SIGNED_IN || name == ENCRYPTED);
            let erase = sqlx::query("UPDATE sessions SET data = $2 WHERE id_hash = $1 AND data = $3");
            erase
                .bind(id_hash)
                .bind(serde_json::to_string(&data)?)
                .bind(stored)
                .execute(self.store.pool())
                .await?;
        }
        // Secrets that were removed from sessions long ago can still be in the file's free space.
        let is_old = self.store.db().sqlite_version_found.is_some_and(|it| it < ENCRYPTED_SINCE_SCHEMA);
        if (is_old || !found.is_empty())
            && let Err(error) = self.store.db().erase_deleted_data().await
        {
            tracing::warn!(
                "could not erase old session data from the database file; run VACUUM on it: {error}"
            );
        }
        Ok(())
    }

    /// Runs `statement`, an `INSERT` or an `UPDATE`, with the session's columns as its parameters.
    async fn put_session(self, statement: &'static str, record: &Record) -> session_store::Result<()> {
        let signed_in = record.data.get(SIGNED_IN).and_then(|value| SignedIn::deserialize(value).ok());
        let now = self.store.now().as_second();
        let expires_at = signed_in.map_or(now + ANONYMOUS_SECONDS, |signed_in| {
            (now + IDLE_SECONDS).min(signed_in.since.as_second() + LIFETIME_SECONDS)
        });
        let put = sqlx::query(statement)
            .bind(id_hash(&record.id))
            .bind(signed_in.map(|signed_in| signed_in.account.to_string()))
            .bind(encode(record).map_err(backend)?)
            .bind(expires_at)
            .bind(signed_in.and_then(|signed_in| signed_in.made_with).map(|key| key.0));
        put.execute(self.store.pool()).await.map(drop).map_err(backend)
    }
}

/// Serializes a session's data for its row, encrypting all but [`SIGNED_IN`].
fn encode(record: &Record) -> Result<String> {
    let (mut stored, private): (Data, Data) =
        record.data.clone().into_iter().partition(|(name, _)| name == SIGNED_IN);
    if !private.is_empty() {
        let encrypted = encryption::encrypt(&record.id, serde_json::to_vec(&private)?)?;
        stored.insert(ENCRYPTED.into(), encrypted.into());
    }
    Ok(serde_json::to_string(&stored)?)
}

/// The reverse of [`encode`]. Entries that cannot be decrypted are left out: at worst, a notice or a draft is
/// lost.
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
        self.identity().put_session(
            "INSERT INTO sessions (id_hash, account, data, expires_at, made_with) VALUES ($1, $2, $3, $4, $5)",
            record,
        )
        .await
    }

    async fn save(&self, record: &Record) -> session_store::Result<()> {
        self.identity().put_session(
            "UPDATE sessions SET account = $2, data = $3, expires_at = $4, made_with = $5 WHERE id_hash = $1",
            record,
        )
        .await
    }

    async fn load(&self, id: &Id) -> session_store::Result<Option<Record>> {
        // A session that was opened with a key lasts only as long as that key.
        let live = sqlx::query_as(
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
