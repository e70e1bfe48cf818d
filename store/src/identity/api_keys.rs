//! API keys: shown once, kept as a hash. A key holds no permissions of its own, only whom it acts as.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use domain::audit::{Described, Difference, Verb};
use domain::refusal::Problems;
use domain::user::UserId;
use domain::{Authority, Command, OrganizationId, Refusal, Timestamp, moment, text};
use foldhash::HashMap;
use parking_lot::RwLock;
use sqlx::any::AnyRow;
use sqlx::{AssertSqlSafe, Row};

use crate::actor::key_chain::{self, KeyChain};
use crate::audit::Event;
use crate::commit::Scope;
use crate::db::token;
use crate::db::{Write, time};
use crate::snapshots::rows::{Columns, malformed};
use crate::{Account, Author, KeyId, Result, Store};

/// Lets a secret scanner recognise a key that has leaked.
const PREFIX: &str = "rwk_";
/// A key's use is written down at most this often, so that a decision is not a write.
const USE_SECONDS: i64 = 60;

/// What [`key`] reads.
pub(crate) const COLUMNS: &str =
    "id, name, kind, organization_id, account, created_at, expires_at, last_used_at, made_with";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum KeyKind {
    User(OrganizationId, UserId),
    Staff,
    /// May only ask for decisions: about one organization, or any.
    Decisions(Option<OrganizationId>),
}

impl KeyKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::User(..) => "user",
            Self::Staff => "staff",
            Self::Decisions(_) => "decisions",
        }
    }

    pub fn organization(self) -> Option<OrganizationId> {
        match self {
            Self::User(organization, _) => Some(organization),
            Self::Staff => None,
            Self::Decisions(organization) => organization,
        }
    }

    pub fn user(self) -> Option<UserId> {
        if let Self::User(_, user) = self { Some(user) } else { None }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Key {
    pub id: KeyId,
    pub name: String,
    pub kind: KeyKind,
    pub created_at: Timestamp,
    pub expires_at: Option<Timestamp>,
    pub last_used_at: Option<Timestamp>,
    /// The key with which this one was made, directly or in a session. Revoking that key revokes this one,
    /// unless that is a rotation or this is a decision key.
    pub made_with: Option<KeyId>,
}

impl Key {
    /// Whether it stays when `revoked`, from which it descends, is revoked with the key `revoker`.
    pub fn outlives(&self, revoked: &Self, revoker: Option<KeyId>) -> bool {
        let is_successor = (self.made_with, self.kind) == (Some(revoked.id), revoked.kind);
        matches!(self.kind, KeyKind::Decisions(_))
            || (is_successor && revoker.is_some_and(|id| id == self.id || id == revoked.id))
    }

    pub fn is_expired(&self, now: Timestamp) -> bool {
        self.expires_at.is_some_and(|expires_at| expires_at <= now)
    }

    /// What the audit log says of it.
    fn note(&self, verb: Verb) -> Described {
        let expires = self.expires_at.map_or("Never".into(), moment::minute);
        let stated = |(label, value): (&str, String)| match verb {
            Verb::Deleted => Difference::value(label, value, ""),
            _ => Difference::value(label, "", value),
        };
        let differences = [("Kind", text::humanize(self.kind.name())), ("Expires", expires)].map(stated);
        Described::new(format!("key:{}", self.id.0), "API key", &self.name, verb, differences.into())
    }
}

/// Whoever has shown a live key.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bearer {
    pub id: KeyId,
    pub kind: KeyKind,
}

impl Bearer {
    /// A decision key is the author of nothing.
    pub fn author(self) -> Result<Author, Refusal> {
        match self.kind {
            KeyKind::User(organization, user) => Ok(Author::UserKey(self.id, organization, user)),
            KeyKind::Staff => Ok(Author::StaffKey(self.id)),
            KeyKind::Decisions(_) => Err(Refusal::forbidden(
                "",
                "This key may only ask for decisions. Use a user's key or a staff key.",
            )),
        }
    }
}

struct Known {
    key: Key,
    /// The users who must be enabled for it to work: its own, and those of the keys that it was made with.
    holders: Vec<UserId>,
    use_noted_at: AtomicI64,
}

/// The keys that have been shown to this process.
#[derive(Default)]
pub(crate) struct KnownKeys(RwLock<Generation>);

#[derive(Default)]
struct Generation {
    /// So that a key read just before its revocation is not remembered after it.
    number: u64,
    by_digest: HashMap<[u8; 32], Arc<Known>>,
}

impl KnownKeys {
    pub(crate) fn forget(&self) {
        let mut generation = self.0.write();
        generation.number += 1;
        generation.by_digest.clear();
    }
}

pub(crate) fn key(row: &AnyRow) -> Result<Key> {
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

impl Store {
    /// Who holds this token, if it is a live key of an enabled user. Normally this makes no query.
    pub async fn bearer(&self, token: &str) -> Result<Option<Bearer>> {
        self.ensure_recent().await?;
        let digest = token::digest(token);
        let (generation, known) = {
            let generation = self.0.keys.0.read();
            (generation.number, generation.by_digest.get(&digest).cloned())
        };
        let known = match known {
            Some(known) => Some(known),
            None => Box::pin(self.learn_key(digest, generation)).await?,
        };
        let now = self.now();
        let Some(known) = known.filter(|known| !known.key.is_expired(now)) else { return Ok(None) };
        if let KeyKind::User(organization, _) = known.key.kind {
            let is_enabled =
                |organization: &domain::Organization| key_chain::are_enabled(organization, &known.holders);
            // The user may be newer than this server's memory.
            if !is_enabled(&*self.recent_organization(organization).await?)
                && !is_enabled(&*Box::pin(self.organization(organization)).await?)
            {
                return Ok(None);
            }
        }
        self.note_use(&known, now.as_second());
        Ok(Some(Bearer { id: known.key.id, kind: known.key.kind }))
    }

    async fn learn_key(&self, digest: [u8; 32], generation: u64) -> Result<Option<Arc<Known>>> {
        let id =
            sqlx::query_scalar("SELECT id FROM api_keys WHERE token_hash = $1").bind(hex::encode(digest));
        let Some(id) = id.fetch_optional(self.pool()).await? else { return Ok(None) };
        let Some(chain) = KeyChain::of(self.pool(), KeyId(id)).await? else { return Ok(None) };
        let known =
            Known { key: chain.key().clone(), holders: chain.holders(), use_noted_at: AtomicI64::new(0) };
        let known = Arc::new(known);
        let mut current = self.0.keys.0.write();
        if current.number == generation {
            current.by_digest.insert(digest, known.clone());
        }
        Ok(Some(known))
    }

    fn note_use(&self, known: &Known, now: i64) {
        let noted = known.use_noted_at.load(Ordering::Relaxed);
        if now - noted < USE_SECONDS || known.use_noted_at.swap(now, Ordering::Relaxed) != noted {
            return;
        }
        let (store, KeyId(id)) = (self.clone(), known.key.id);
        tokio::spawn(async move {
            let note = sqlx::query("UPDATE api_keys SET last_used_at = $2 WHERE id = $1").bind(id).bind(now);
            if let Err(error) = note.execute(store.pool()).await {
                tracing::warn!(key = id, %error, "could not note a key's use");
            }
        });
    }

    /// Returns the key and its token, which cannot be had again.
    pub async fn create_key(
        &self,
        author: Author,
        kind: KeyKind,
        name: &str,
        expires_at: Option<Timestamp>,
    ) -> Result<(Key, String)> {
        let name =
            self.attempt(author, "key.create", None, self.check_new_key(author, name, expires_at)).await?;
        let draft = Key {
            id: KeyId(0),
            name: name.clone(),
            kind,
            created_at: self.now(),
            expires_at,
            last_used_at: None,
            // A key that staff make for a user is that user's, and does not depend on the staff key.
            made_with: author.key().filter(|_| author.user().is_some() || kind.user().is_none()),
        };
        match kind.organization() {
            Some(organization) => {
                let command = Command::IssueKey { user: kind.user(), name };
                let mut pending = self.begin(Scope::Existing(organization), author, &command).await?;
                let account = kind.user().map(|user| Account::User(organization, user));
                let created = insert(&mut pending.write, draft, account).await?;
                pending.event.annex.notes.push(created.0.note(Verb::Created));
                self.conclude(pending).await.map(|_| created)
            }
            None => {
                let (mut write, label) =
                    self.attempt(author, "key.create", None, self.begin_staff_write(author)).await?;
                // A staff key ends with the staff member behind it, however many keys lie between.
                let behind = match author {
                    Author::Account(account) => Some(account),
                    Author::StaffKey(KeyId(id)) => sqlx::query("SELECT account FROM api_keys WHERE id = $1")
                        .bind(id)
                        .fetch_one(&mut *write)
                        .await?
                        .parsed("account")?,
                    _ => None,
                };
                let created = insert(&mut write, draft, behind.filter(|_| kind == KeyKind::Staff)).await?;
                let summary = format!("Made the {} key {name}", kind.name());
                let event =
                    Event::new(author, label, "key.create", summary).noting(created.0.note(Verb::Created));
                self.finish(write, event).await.map(|()| created)
            }
        }
    }

    async fn check_new_key(
        &self,
        author: Author,
        name: &str,
        expires_at: Option<Timestamp>,
    ) -> Result<String> {
        let mut problems = Problems::default();
        let name = problems.check("name", text::name(name)).unwrap_or_default();
        if expires_at.is_some_and(|expires_at| expires_at <= self.now()) {
            problems.add("expires_at", "Choose a date in the future.");
        }
        problems.finish()?;
        if let Some(maker) = key_chain::expiring_key(self.pool(), author).await? {
            maker.check_new_key(expires_at)?;
        }
        Ok(name)
    }

    pub(crate) async fn key(&self, id: KeyId) -> Result<Key> {
        let row = sqlx::query(AssertSqlSafe(format!("SELECT {COLUMNS} FROM api_keys WHERE id = $1")))
            .bind(id.0)
            .fetch_optional(self.pool())
            .await?;
        key(&row.ok_or_else(|| Refusal::not_found("key"))?)
    }

    /// The keys of an organization that the reader may see, oldest first.
    pub async fn keys(&self, reader: &Authority<'_>) -> Result<Vec<Key>> {
        let rows = sqlx::query(AssertSqlSafe(format!(
            "SELECT {COLUMNS} FROM api_keys WHERE organization_id = $1 ORDER BY id"
        )))
        .bind(reader.organization.id().0);
        let mut keys: Vec<Key> = rows.fetch_all(self.pool()).await?.iter().map(key).collect::<Result<_>>()?;
        keys.retain(|key| reader.sees_key_of(key.kind.user()));
        Ok(keys)
    }

    pub async fn all_keys(&self, reader: Author) -> Result<Vec<Key>> {
        reader.require_vendor()?;
        sqlx::query(AssertSqlSafe(format!("SELECT {COLUMNS} FROM api_keys ORDER BY id")))
            .fetch_all(self.pool())
            .await?
            .iter()
            .map(key)
            .collect()
    }

    /// Also revokes the keys that were made with it, and ends its sessions.
    pub async fn revoke_key(&self, author: Author, id: KeyId) -> Result<Key> {
        Ok(self.revoke_key_and_dependents(author, id).await?.0)
    }

    /// As [`Self::revoke_key`]. Returns the key, and the other keys that ended with it.
    pub async fn revoke_key_and_dependents(&self, author: Author, id: KeyId) -> Result<(Key, Vec<Key>)> {
        let key = self.key(id).await?;
        if author.user().is_some_and(|(own, _)| key.kind.organization() != Some(own)) {
            return Err(Refusal::not_found("key").into());
        }
        let dependents = match key.kind.organization() {
            Some(organization) => {
                let command = Command::RevokeKey { user: key.kind.user(), name: key.name.clone() };
                let mut pending = self.begin(Scope::Existing(organization), author, &command).await?;
                let dependents = delete(&mut pending.write, &mut pending.event, author, &key).await?;
                self.conclude(pending).await.map(|_| dependents)?
            }
            None => {
                let (mut write, label) =
                    self.attempt(author, "key.revoke", None, self.begin_staff_write(author)).await?;
                let mut event =
                    Event::new(author, label, "key.revoke", format!("Revoked the key {}", key.name));
                let dependents = delete(&mut write, &mut event, author, &key).await?;
                let subject = key.note(Verb::Deleted).object;
                self.finish(write, Event { subject, ..event }).await.map(|()| dependents)?
            }
        };
        self.0.keys.forget();
        Ok((key, dependents))
    }
}

/// Deletes a key and those made with it, and notes each in the event. Returns the latter.
async fn delete(write: &mut Write<'_>, event: &mut Event, author: Author, key: &Key) -> Result<Vec<Key>> {
    // A program rotates its key by making a new one, and revoking the old one with either. The new key then takes
    // the old one's place in the chain.
    if let Some(KeyId(revoker)) = author.key() {
        let succeed = sqlx::query(
            "UPDATE api_keys SET made_with = (SELECT made_with FROM api_keys WHERE id = $2)
             WHERE made_with = $2 AND $1 IN (id, made_with) AND kind = $3
                 AND (kind = 'staff' OR account = (SELECT account FROM api_keys WHERE id = $2))",
        );
        succeed.bind(revoker).bind(key.id.0).bind(key.kind.name()).execute(&mut **write).await?;
    }
    let mut deleted = key_chain::delete_with_dependents(write, key.id).await?;
    deleted.retain(|other| other.id != key.id);
    event.annex.notes.extend([key].into_iter().chain(&deleted).map(|key| key.note(Verb::Deleted)));
    if !deleted.is_empty() {
        event.summary += &format!(", and {} made with it", text::count(deleted.len(), "key", "keys"));
    }
    Ok(deleted)
}

async fn insert(write: &mut Write<'_>, draft: Key, account: Option<Account>) -> Result<(Key, String)> {
    if let Some(KeyId(maker)) = draft.made_with {
        // Locks the maker, so that a revocation at the same moment either sees the new key or prevents it.
        let lock = sqlx::query("UPDATE api_keys SET name = name WHERE id = $1").bind(maker);
        if lock.execute(&mut **write).await?.rows_affected() == 0 {
            return Err(crate::actor::inactive().into());
        }
    }
    let key = Key { id: KeyId(write.draw("key", 1).await?), ..draft };
    let token = format!("{PREFIX}{}", token::new_token()?);
    sqlx::query(
        "INSERT INTO api_keys
             (id, token_hash, name, kind, organization_id, account, created_at, expires_at, made_with)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
    )
    .bind(key.id.0)
    .bind(token::hash(&token))
    .bind(&key.name)
    .bind(key.kind.name())
    .bind(key.kind.organization().map(|id| id.0))
    .bind(account.map(String::from))
    .bind(key.created_at.as_second())
    .bind(key.expires_at.map(Timestamp::as_second))
    .bind(key.made_with.map(|id| id.0))
    .execute(&mut **write)
    .await?;
    Ok((key, token))
}
