//! The hash chain: how an entry is linked to the one before it, and how that is checked.

use std::fmt;
use std::str::FromStr;

use futures_util::TryStreamExt;
use sqlx::any::AnyRow;
use sqlx::{AnyConnection, AssertSqlSafe, Row};

use super::Audit;
use crate::Result;
use crate::db::token;

/// The columns that [`EntryRow::read`] reads, and the entry's hash.
pub(super) const COLUMNS: &str = "sequence, recorded_at, organization_id, author, author_label, action, subject, \
     summary, refused, changes, annex, hash";

/// A row of the `audit` table, without its hash.
pub(super) struct EntryRow {
    pub(super) sequence: i64,
    pub(super) recorded_at: i64,
    pub(super) organization: Option<i64>,
    pub(super) author: String,
    pub(super) author_label: String,
    pub(super) action: String,
    pub(super) subject: String,
    pub(super) summary: String,
    pub(super) refused: bool,
    pub(super) changes: String,
    pub(super) annex: String,
}

impl EntryRow {
    pub(super) fn read(row: &AnyRow) -> Result<Self> {
        Ok(Self {
            sequence: row.try_get("sequence")?,
            recorded_at: row.try_get("recorded_at")?,
            organization: row.try_get("organization_id")?,
            author: row.try_get("author")?,
            author_label: row.try_get("author_label")?,
            action: row.try_get("action")?,
            subject: row.try_get("subject")?,
            summary: row.try_get("summary")?,
            refused: row.try_get::<i64, _>("refused")? != 0,
            changes: row.try_get("changes")?,
            annex: row.try_get("annex")?,
        })
    }

    /// The entry's hash, given that of the entry before it. Never change what it covers, or how: stored logs
    /// would no longer verify.
    fn hash(&self, previous: &str) -> Result<String> {
        let covered = (
            previous,
            self.sequence,
            self.recorded_at,
            self.organization,
            &self.author,
            &self.author_label,
            &self.action,
            &self.subject,
            &self.summary,
            self.refused,
            token::hash(&self.changes),
        );
        let hash = token::hash(&serde_json::to_string(&covered)?);
        Ok(if self.annex.is_empty() { hash } else { token::hash(&(hash + &token::hash(&self.annex))) })
    }

    /// Inserts the row, and makes its hash the head of the chain.
    pub(super) async fn append(self, connection: &mut AnyConnection, previous: &str) -> Result<()> {
        let hash = self.hash(previous)?;
        sqlx::query(
            "INSERT INTO audit (sequence, recorded_at, organization_id, author, author_label, action, subject, summary,
                 refused, changes, annex, hash)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)",
        )
        .bind(self.sequence)
        .bind(self.recorded_at)
        .bind(self.organization)
        .bind(self.author)
        .bind(self.author_label)
        .bind(self.action)
        .bind(self.subject)
        .bind(self.summary)
        .bind(i64::from(self.refused))
        .bind(self.changes)
        .bind(self.annex)
        .bind(&hash)
        .execute(&mut *connection)
        .await?;
        sqlx::query("UPDATE audit_head SET hash = $1").bind(hash).execute(connection).await?;
        Ok(())
    }
}

/// An entry's number and hash, written `NUMBER:HASH`. A copy kept outside the database can prove later that
/// the log is unchanged up to that entry.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Checkpoint {
    pub sequence: i64,
    pub hash: String,
}

impl fmt::Display for Checkpoint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.sequence, self.hash)
    }
}

impl FromStr for Checkpoint {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = || {
            let (sequence, hash) = text.trim().split_once(':')?;
            let is_hash = hash.len() == 64 && hash.bytes().all(|byte| byte.is_ascii_hexdigit());
            let sequence = sequence.parse().ok().filter(|&sequence| sequence > 0 && is_hash)?;
            Some(Self { sequence, hash: hash.to_ascii_lowercase() })
        };
        parse().ok_or("write it as NUMBER:HASH, with the 64 digits of the entry's hash")
    }
}

/// The first fault that verification found. The numbers are those of entries.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ChainError {
    /// The entry does not match its hash.
    Altered(i64),
    /// The entries from `first` to `last` are gone.
    Missing { first: i64, last: i64 },
    /// The entry has a number that the log never assigned.
    Added(i64),
    /// The chain is consistent, but the entry's hash differs from a checkpoint or from the head.
    Rewritten(i64),
}

impl fmt::Display for ChainError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Altered(entry) => write!(out, "Entry {entry} was altered: it does not match its hash."),
            Self::Missing { first, last } if first == last => write!(out, "Entry {first} is missing."),
            Self::Missing { first, last } => {
                write!(out, "Entry {first} is missing, and so is every entry up to {last}.")
            }
            Self::Added(entry) => {
                write!(out, "Entry {entry} was added from outside: the log never gave out its number.")
            }
            Self::Rewritten(entry) => {
                write!(
                    out,
                    "Entry {entry} has another hash than was noted for it: the log was rewritten there or earlier."
                )
            }
        }
    }
}

/// The result of verifying the log.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    /// No fault was found. It holds the last entry, whose number is 0 if the log is empty.
    Intact(Checkpoint),
    Broken(ChainError),
}

/// The entry's hash, if it matches the entry's content and the `previous` hash.
fn verified_hash(row: &AnyRow, previous: &str) -> Option<String> {
    let hash = EntryRow::read(row).ok()?.hash(previous).ok()?;
    let is_flag = matches!(row.try_get::<i64, _>("refused"), Ok(0 | 1));
    (is_flag && row.try_get::<String, _>("hash").ok()? == hash).then_some(hash)
}

impl Audit<'_> {
    /// Checks the whole chain, and each of `checkpoints`, in one read transaction. It stops at the first
    /// fault.
    pub async fn verify(self, checkpoints: &[Checkpoint]) -> Result<Verdict> {
        let mut snapshot = self.store.db().read().await?;
        let (sequence, hash) =
            sqlx::query_as("SELECT sequence, hash FROM audit_head").fetch_one(&mut *snapshot).await?;
        let head = Checkpoint { sequence, hash };
        // Someone who deleted the newest entries and reset the head may have left their rows in the index.
        let indexed = sqlx::query_scalar("SELECT COALESCE(MAX(sequence), 0) FROM audit_objects");
        let indexed: i64 = indexed.fetch_one(&mut *snapshot).await?;
        let known = || checkpoints.iter().chain([&head]);
        let end = known().map(|checkpoint| checkpoint.sequence).fold(indexed, i64::max);

        let mut last = Checkpoint::default();
        let all = AssertSqlSafe(format!("SELECT {COLUMNS} FROM audit ORDER BY sequence"));
        let mut rows = sqlx::query(all).fetch(&mut *snapshot);
        while let Some(row) = rows.try_next().await? {
            let (sequence, expected): (i64, i64) = (row.try_get("sequence")?, last.sequence + 1);
            let error = if sequence > expected && expected <= end {
                ChainError::Missing { first: expected, last: end.min(sequence - 1) }
            } else if !(1..=head.sequence).contains(&sequence) {
                ChainError::Added(sequence)
            } else if let Some(hash) = verified_hash(&row, &last.hash) {
                last = Checkpoint { sequence, hash };
                if known().all(|checkpoint| checkpoint.sequence != sequence || *checkpoint == last) {
                    continue;
                }
                ChainError::Rewritten(sequence)
            } else {
                ChainError::Altered(sequence)
            };
            return Ok(Verdict::Broken(error));
        }
        Ok(match last.sequence + 1 {
            first if first <= end => Verdict::Broken(ChainError::Missing { first, last: end }),
            _ => Verdict::Intact(last),
        })
    }
}
