//! Revokes sessions, one-time links and keys, inside the transaction of the change that ends them.
//!
//! Sessions and links are deleted rather than just refused, so that enabling a user again does not revive
//! them.

use domain::OrganizationId;
use domain::authority::keys::{Fate, Key, KeyId};
use domain::model::change::{Change, Transition};
use sqlx::AssertSqlSafe;

use crate::actor::key_chain::{KEY_COLUMNS, read_key};
use crate::db::WriteTransaction;
use crate::{Account, Result};

/// Revokes the credentials that `change` ends, if it disables or deletes a user or changes their email.
pub(super) async fn revoke_after_change(
    write: &mut WriteTransaction<'_>,
    organization: OrganizationId,
    change: &Change,
) -> Result<()> {
    let Change::User(Transition { before: Some(before), after }) = change else { return Ok(()) };
    let account = Account::User(organization, before.id);
    if after.as_ref().is_none_or(|after| after.disabled && !before.disabled) {
        revoke_sessions_and_links(write, account).await?;
        revoke_sessions_opened_with_keys_of(write, account).await?;
    }
    match after {
        None => revoke_keys_of(write, account).await,
        // An invitation that went to a mistyped address must stop working.
        Some(after) if after.email != before.email => revoke_links(write, account).await,
        Some(_) => Ok(()),
    }
}

/// Signs the account out everywhere, and cancels its unused links.
pub(crate) async fn revoke_sessions_and_links(
    write: &mut WriteTransaction<'_>,
    account: Account,
) -> Result<()> {
    sqlx::query("DELETE FROM sessions WHERE account = $1")
        .bind(account.to_string())
        .execute(&mut **write)
        .await?;
    revoke_links(write, account).await
}

async fn revoke_links(write: &mut WriteTransaction<'_>, account: Account) -> Result<()> {
    sqlx::query("DELETE FROM links WHERE account = $1")
        .bind(account.to_string())
        .execute(&mut **write)
        .await?;
    Ok(())
}

/// Ends the sessions that were opened with a user's keys, or with keys made from those, whoever is signed in.
async fn revoke_sessions_opened_with_keys_of(
    write: &mut WriteTransaction<'_>,
    account: Account,
) -> Result<()> {
    let delete = sqlx::query(
        "DELETE FROM sessions WHERE made_with IN (
             WITH RECURSIVE family (key_id) AS (
                 SELECT id FROM api_keys WHERE account = $1
                 UNION SELECT id FROM api_keys JOIN family ON made_with = key_id)
             SELECT key_id FROM family)",
    );
    delete.bind(account.to_string()).execute(&mut **write).await?;
    Ok(())
}

/// Revokes each of an account's keys, as [`revoke_key`] does.
pub(crate) async fn revoke_keys_of(write: &mut WriteTransaction<'_>, account: Account) -> Result<()> {
    let owned = sqlx::query_scalar("SELECT id FROM api_keys WHERE account = $1 ORDER BY id");
    for id in owned.bind(account.to_string()).fetch_all(&mut **write).await? {
        revoke_key(write, KeyId(id), None).await?;
    }
    Ok(())
}

/// Deletes a key, with the sessions and keys that end with it at any depth, and returns those other keys.
/// `revoker` is the key that the request was made with. [`Key::fate`] decides which keys end.
///
/// Each key is deleted before the keys that were made with it are read. Making a key locks its maker's row,
/// so the deletion waits for one that is being made, and the query after it sees that key.
pub(crate) async fn revoke_key(
    write: &mut WriteTransaction<'_>,
    id: KeyId,
    revoker: Option<KeyId>,
) -> Result<Vec<Key>> {
    let mut deleted = Vec::from_iter(delete_key(write, id).await?);
    let mut next = 0;
    while let Some(maker) = deleted.get(next).cloned() {
        for key in keys_made_with(write, maker.id).await? {
            match key.fate(&maker, id, revoker) {
                Fate::Revoked => deleted.extend(delete_key(write, key.id).await?),
                Fate::Kept { made_with } => {
                    let keep = sqlx::query("UPDATE api_keys SET made_with = $2 WHERE id = $1");
                    keep.bind(key.id.0).bind(made_with.map(|id| id.0)).execute(&mut **write).await?;
                }
            }
        }
        next += 1;
    }
    deleted.retain(|key| key.id != id);
    Ok(deleted)
}

/// Deletes one key and the sessions that were opened with it. Returns `None` if it was gone already.
async fn delete_key(write: &mut WriteTransaction<'_>, id: KeyId) -> Result<Option<Key>> {
    let delete = AssertSqlSafe(format!("DELETE FROM api_keys WHERE id = $1 RETURNING {KEY_COLUMNS}"));
    let rows = sqlx::query(delete).bind(id.0).fetch_all(&mut **write).await?;
    sqlx::query("DELETE FROM sessions WHERE made_with = $1").bind(id.0).execute(&mut **write).await?;
    rows.first().map(read_key).transpose()
}

async fn keys_made_with(write: &mut WriteTransaction<'_>, maker: KeyId) -> Result<Vec<Key>> {
    let select =
        AssertSqlSafe(format!("SELECT {KEY_COLUMNS} FROM api_keys WHERE made_with = $1 ORDER BY id"));
    sqlx::query(select).bind(maker.0).fetch_all(&mut **write).await?.iter().map(read_key).collect()
}
