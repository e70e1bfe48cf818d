//! API keys: shown once, kept as a hash. A key holds no permissions of its own, only whom it acts as.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use domain::audit::{Described, Difference, Verb};
use domain::refusal::Problems;
use domain::user::UserId;
use domain::{Authority, Command, OrganizationId, Refusal, Timestamp, moment, text};
use foldhash::HashMap;
use parking_lot::RwLock;
use sqlx::Row;
use sqlx::any::AnyRow;

use crate::audit::Event;
use crate::commit::Scope;
use crate::database::{Write, time};
use crate::rows::{Columns, malformed};
use crate::{Account, Author, KeyId, Result, Store, secret};

/// Lets a secret scanner recognise a key that has leaked.
const PREFIX: &str = "rwk_";
/// A key's use is written down at most this often, so that a decision is not a write.
const USE_SECONDS: i64 = 60;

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
}

impl Key {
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
            KeyKind::Decisions(_) => Err(Refusal::forbidden("", "This key may only ask for decisions.")),
        }
    }
}

struct Known {
    key: Key,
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

fn key(row: &AnyRow) -> Result<Key> {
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
    })
}

impl Store {
    /// Who holds this token, if it is a live key of an enabled user. Normally this makes no query.
    pub async fn bearer(&self, token: &str) -> Result<Option<Bearer>> {
        self.ensure_recent().await?;
        let digest = secret::digest(token);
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
        if let KeyKind::User(organization, user) = known.key.kind {
            let is_enabled = |organization: &domain::Organization| {
                organization.user(user).is_some_and(|user| !user.disabled)
            };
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
        let row = sqlx::query("SELECT * FROM api_keys WHERE token_hash = $1").bind(hex::encode(digest));
        let Some(row) = row.fetch_optional(self.pool()).await? else { return Ok(None) };
        let known = Arc::new(Known { key: key(&row)?, use_noted_at: AtomicI64::new(0) });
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
        if let Some(maker) = author.key()
            && let Some(limit) = self.key(maker).await?.expires_at
            && expires_at.is_none_or(|expires_at| expires_at > limit)
        {
            let message = format!(
                "A key cannot outlive the key that makes it, which ends on {}.",
                moment::minute(limit)
            );
            return Err(Refusal::forbidden("expires_at", message).into());
        }
        Ok(name)
    }

    pub(crate) async fn key(&self, id: KeyId) -> Result<Key> {
        let row = sqlx::query("SELECT * FROM api_keys WHERE id = $1")
            .bind(id.0)
            .fetch_optional(self.pool())
            .await?;
        key(&row.ok_or_else(|| Refusal::not_found("key"))?)
    }

    /// The keys of an organization that the reader may see, oldest first.
    pub async fn keys(&self, reader: &Authority<'_>) -> Result<Vec<Key>> {
        let rows = sqlx::query("SELECT * FROM api_keys WHERE organization_id = $1 ORDER BY id")
            .bind(reader.organization.id().0);
        let mut keys: Vec<Key> = rows.fetch_all(self.pool()).await?.iter().map(key).collect::<Result<_>>()?;
        keys.retain(|key| reader.sees_key_of(key.kind.user()));
        Ok(keys)
    }

    pub async fn all_keys(&self, reader: Author) -> Result<Vec<Key>> {
        reader.require_vendor()?;
        sqlx::query("SELECT * FROM api_keys ORDER BY id")
            .fetch_all(self.pool())
            .await?
            .iter()
            .map(key)
            .collect()
    }

    pub async fn revoke_key(&self, author: Author, id: KeyId) -> Result<Key> {
        let key = self.key(id).await?;
        if author.user().is_some_and(|(own, _)| key.kind.organization() != Some(own)) {
            return Err(Refusal::not_found("key").into());
        }
        let delete = sqlx::query("DELETE FROM api_keys WHERE id = $1").bind(id.0);
        match key.kind.organization() {
            Some(organization) => {
                let command = Command::RevokeKey { user: key.kind.user(), name: key.name.clone() };
                let mut pending = self.begin(Scope::Existing(organization), author, &command).await?;
                delete.execute(&mut *pending.write).await?;
                pending.event.annex.notes.push(key.note(Verb::Deleted));
                self.conclude(pending).await?;
            }
            None => {
                let (mut write, label) =
                    self.attempt(author, "key.revoke", None, self.begin_staff_write(author)).await?;
                delete.execute(&mut *write).await?;
                let event = Event::new(author, label, "key.revoke", format!("Revoked the key {}", key.name));
                self.finish(write, event.noting(key.note(Verb::Deleted))).await?;
            }
        }
        self.0.keys.forget();
        Ok(key)
    }
}

async fn insert(write: &mut Write<'_>, draft: Key, account: Option<Account>) -> Result<(Key, String)> {
    let key = Key { id: KeyId(write.draw("key", 1).await?), ..draft };
    let token = format!("{PREFIX}{}", secret::new_token()?);
    sqlx::query(
        "INSERT INTO api_keys (id, token_hash, name, kind, organization_id, account, created_at, expires_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8)",
    )
    .bind(key.id.0)
    .bind(secret::hash(&token))
    .bind(&key.name)
    .bind(key.kind.name())
    .bind(key.kind.organization().map(|id| id.0))
    .bind(account.map(String::from))
    .bind(key.created_at.as_second())
    .bind(key.expires_at.map(Timestamp::as_second))
    .execute(&mut **write)
    .await?;
    Ok((key, token))
}
