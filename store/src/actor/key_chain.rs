//! Reads a key from the database, together with the keys that it was made with.

use domain::OrganizationId;
use domain::authority::keys::{self, Key, KeyChain, KeyId, KeyKind};
use domain::plan::ExpiringKey;
use sqlx::any::AnyRow;
use sqlx::{Any, AssertSqlSafe, Executor, Row};

use super::{Account, Author};
use crate::Result;
use crate::db::{Columns, malformed, time};

/// The columns of `api_keys` that [`read_key`] reads.
pub(crate) const KEY_COLUMNS: &str =
    "id, name, kind, organization_id, account, created_at, expires_at, last_used_at, made_with";

pub(crate) fn read_key(row: &AnyRow) -> Result<Key> {
    let moment = |column: &str| row.try_get::<Option<i64>, _>(column).map(|seconds| seconds.map(time));
    let kind = match (row.try_get::<String, _>("kind")?.as_str(), row.parsed("account")?) {
        ("user", Some(Account::User(organization, user))) => KeyKind::User(organization, user),
        ("staff", _) => KeyKind::Staff,
        ("decisions", _) => {
            KeyKind::Decisions(row.try_get::<Option<i64>, _>("organization_id")?.map(OrganizationId))
        }
        _ => return Err(malformed("kind")),
    };
    Ok(Key {
        id: KeyId(row.try_get("id")?),
        name: row.try_get("name")?,
        kind,
        created_at: time(row.try_get("created_at")?),
        expires_at: moment("expires_at")?,
        last_used_at: moment("last_used_at")?,
        made_with: row.try_get::<Option<i64>, _>("made_with")?.map(KeyId),
    })
}

/// Loads the chain of the key `id`. `None` if any key in it has been revoked.
pub(crate) async fn load(database: impl Executor<'_, Database = Any>, id: KeyId) -> Result<Option<KeyChain>> {
    // Ids only increase, so each key sorts before the key that made it.
    let query = format!(
        "WITH RECURSIVE chain (key_id, maker_id) AS (
             SELECT id, made_with FROM api_keys WHERE id = $1
             UNION SELECT id, made_with FROM api_keys JOIN chain ON id = maker_id)
         SELECT {KEY_COLUMNS} FROM api_keys JOIN chain ON id = key_id ORDER BY id DESC"
    );
    let rows = sqlx::query(AssertSqlSafe(query)).bind(id.0).fetch_all(database).await?;
    Ok(KeyChain::new(rows.iter().map(read_key).collect::<Result<_>>()?))
}

/// The limits that apply to the author, if it acts through a key that has an expiry.
pub(crate) async fn expiring_key(
    database: impl Executor<'_, Database = Any>,
    author: Author,
) -> Result<Option<ExpiringKey>> {
    let Some(id) = author.key() else { return Ok(None) };
    let chain = load(database, id).await?.ok_or_else(keys::inactive)?;
    let holders = chain.holders().into_iter().chain(author.user().map(|(_, user)| user)).collect();
    Ok(chain.key().expires_at.map(|expires_at| ExpiringKey { expires_at, holders }))
}
