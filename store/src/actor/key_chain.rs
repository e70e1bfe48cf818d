//! The chain of keys behind a request. A key or a session remembers the key that it was made with, and ends
//! when that key does.

use domain::expiring_key::ExpiringKey;
use domain::plan::Plan;
use domain::user::UserId;
use domain::{Command, Organization, Timestamp};
use sqlx::{Any, AnyConnection, AssertSqlSafe, Executor};

use crate::db::Write;
use crate::identity::api_keys::{self as keys, COLUMNS, Key};
use crate::{Account, Author, KeyId, Result, Store};

/// A key, then the key that it was made with, and so on. Never empty.
pub(crate) struct KeyChain(Vec<Key>);

impl KeyChain {
    /// `None` if any key of the chain has been revoked.
    pub(crate) async fn of(database: impl Executor<'_, Database = Any>, id: KeyId) -> Result<Option<Self>> {
        // Ids are drawn in order, so a key's is higher than its maker's.
        let query = format!(
            "WITH RECURSIVE chain (key_id, maker_id) AS (
                 SELECT id, made_with FROM api_keys WHERE id = $1
                 UNION SELECT id, made_with FROM api_keys JOIN chain ON id = maker_id)
             SELECT {COLUMNS} FROM api_keys JOIN chain ON id = key_id ORDER BY id DESC"
        );
        let rows = sqlx::query(AssertSqlSafe(query)).bind(id.0).fetch_all(database).await?;
        let keys: Vec<Key> = rows.iter().map(keys::key).collect::<Result<_>>()?;
        Ok(keys.last().is_some_and(|first| first.made_with.is_none()).then_some(Self(keys)))
    }

    pub(crate) fn key(&self) -> &Key {
        &self.0[0]
    }

    /// The users that the keys act as.
    pub(crate) fn holders(&self) -> Vec<UserId> {
        let mut holders = Vec::from_iter(self.0.iter().filter_map(|key| key.kind.user()));
        holders.dedup();
        holders
    }

    /// A key never expires later than its maker, so only its own expiry needs a look.
    pub(crate) fn is_live(&self, now: Timestamp, organization: Option<&Organization>) -> bool {
        !self.key().is_expired(now) && organization.is_none_or(|it| are_enabled(it, &self.holders()))
    }
}

pub(crate) fn are_enabled(organization: &Organization, users: &[UserId]) -> bool {
    users.iter().all(|&id| organization.user(id).is_some_and(|user| !user.disabled))
}

/// The limits of the author's key, if there is one and it has an expiry.
pub(crate) async fn expiring_key(
    database: impl Executor<'_, Database = Any>,
    author: Author,
) -> Result<Option<ExpiringKey>> {
    let Some(id) = author.key() else { return Ok(None) };
    let chain = KeyChain::of(database, id).await?.ok_or_else(crate::actor::inactive)?;
    let holders = chain.holders().into_iter().chain(author.user().map(|(_, user)| user)).collect();
    Ok(chain.key().expires_at.map(|expires_at| ExpiringKey { expires_at, holders }))
}

/// Deletes a key, with the keys and sessions that were made with it at any depth. Returns the deleted keys.
/// Decision keys are kept: they can change nothing, and the application must not stop with the key that set it up.
///
/// It goes one key at a time: a key that is being made holds its maker's row, so the next query sees it.
pub(crate) async fn delete_with_dependents(write: &mut Write<'_>, id: KeyId) -> Result<Vec<Key>> {
    let mut deleted = delete_where(write, "id", id).await?;
    let mut next = 0;
    while let Some(maker) = deleted.get(next).map(|key| key.id) {
        sqlx::query("DELETE FROM sessions WHERE made_with = $1").bind(maker.0).execute(&mut **write).await?;
        let keep =
            sqlx::query("UPDATE api_keys SET made_with = NULL WHERE made_with = $1 AND kind = 'decisions'");
        keep.bind(maker.0).execute(&mut **write).await?;
        deleted.extend(delete_where(write, "made_with", maker).await?);
        next += 1;
    }
    Ok(deleted)
}

async fn delete_where(connection: &mut AnyConnection, column: &'static str, id: KeyId) -> Result<Vec<Key>> {
    let delete = AssertSqlSafe(format!("DELETE FROM api_keys WHERE {column} = $1 RETURNING {COLUMNS}"));
    sqlx::query(delete).bind(id.0).fetch_all(connection).await?.iter().map(keys::key).collect()
}

/// The keys of the account `$1`, and those made with them at any depth.
const KEYS_FROM_ACCOUNT: &str = "WITH RECURSIVE family (key_id) AS (
         SELECT id FROM api_keys WHERE account = $1
         UNION SELECT id FROM api_keys JOIN family ON made_with = key_id)
     SELECT key_id FROM family";

/// Ends the sessions that were opened with a user's keys, whoever they are signed in as.
pub(crate) async fn end_sessions_from_keys_of(write: &mut Write<'_>, account: Account) -> Result<()> {
    let delete = format!("DELETE FROM sessions WHERE made_with IN ({KEYS_FROM_ACCOUNT})");
    sqlx::query(AssertSqlSafe(delete)).bind(account.to_string()).execute(&mut **write).await?;
    Ok(())
}

/// Deletes an account's keys, and the keys that were made with them.
///
/// Decision keys are kept. They belong to an application, which must not stop because a staff member left.
pub(crate) async fn delete_keys_of(write: &mut Write<'_>, account: Account) -> Result<()> {
    let statements = [
        format!(
            "UPDATE api_keys SET made_with = NULL WHERE kind = 'decisions' AND id IN ({KEYS_FROM_ACCOUNT})"
        ),
        format!("DELETE FROM api_keys WHERE id IN ({KEYS_FROM_ACCOUNT})"),
    ];
    for statement in statements {
        sqlx::query(AssertSqlSafe(statement)).bind(account.to_string()).execute(&mut **write).await?;
    }
    Ok(())
}

impl Store {
    /// The limits of the author's key, if it has an expiry. A dry run checks its plan against them, so that
    /// it agrees with the write.
    pub async fn expiring_key(&self, author: Author) -> Result<Option<ExpiringKey>> {
        expiring_key(self.pool(), author).await
    }
}

pub(crate) async fn check_plan(
    database: impl Executor<'_, Database = Any>,
    author: Author,
    command: &Command,
    plan: &Plan,
) -> Result<()> {
    // These limits concern a key's own user, and a staff key has none.
    if author.user().is_some()
        && let Some(key) = expiring_key(database, author).await?
    {
        key.check_plan(command, &plan.changes)?;
    }
    Ok(())
}
