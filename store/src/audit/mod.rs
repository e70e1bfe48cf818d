//! The audit log: every write ends by appending one entry to a hash chain.

pub(crate) mod role_history;

mod chain;
mod export;
mod filter;
mod index;
mod read;
mod refusals;

use domain::OrganizationId;
use domain::audit::{Annex, Described};
use domain::change::Change;

pub use self::chain::{Anchor, Flaw, Verdict};
pub use self::export::Format;
pub use self::filter::{Filter, KINDS, Log};
pub use self::read::{Entry, Feed};
pub(crate) use self::refusals::{REPEAT_SECONDS, is_worth_recording};
use crate::db::{Database, Write};
use crate::{Author, Result, Store};

/// An entry that is yet to be appended.
#[derive(Debug, Clone)]
pub(crate) struct Event {
    pub(crate) organization: Option<OrganizationId>,
    pub(crate) author: String,
    pub(crate) author_label: String,
    pub(crate) action: &'static str,
    pub(crate) subject: String,
    pub(crate) summary: String,
    pub(crate) refused: bool,
    /// Records hold no secrets, so neither does the log.
    pub(crate) changes: Vec<Change>,
    pub(crate) annex: Annex,
}

impl Event {
    pub(crate) fn new(author: Author, author_label: String, action: &'static str, summary: String) -> Self {
        Self {
            organization: author.user().map(|(organization, _)| organization),
            author: author.to_string(),
            author_label,
            action,
            subject: String::new(),
            summary,
            refused: false,
            changes: Vec::new(),
            annex: Annex::default(),
        }
    }

    pub(crate) fn about(mut self, subject: String, name: &str) -> Self {
        self.annex.names.insert(subject.clone(), name.into());
        Self { subject, ..self }
    }

    /// For a write whose one change is not to a record of an organization.
    pub(crate) fn noting(mut self, note: Described) -> Self {
        self.subject.clone_from(&note.object);
        self.annex.notes.push(note);
        self
    }
}

pub(crate) async fn last_sequence(database: &Database) -> Result<i64> {
    Ok(sqlx::query_scalar("SELECT sequence FROM audit_head").fetch_one(&database.pool).await?)
}

impl Store {
    /// Appends the entry and commits. Every write ends here.
    pub(crate) async fn finish(&self, mut write: Write<'_>, event: Event) -> Result<()> {
        self.append(&mut write, event).await?;
        write.commit().await
    }

    /// For a write that belongs in several logs. From here on, it holds up every other writer.
    pub(crate) async fn append(&self, write: &mut Write<'_>, event: Event) -> Result<()> {
        // Whatever can be is worked out first, because every other writer waits for the head.
        let derived = index::Derived::from(event.organization, &event.subject, &event.changes, &event.annex)?;
        let (changes, annex) = (serde_json::to_string(&event.changes)?, serde_json::to_string(&event.annex)?);
        let advance =
            sqlx::query_as("UPDATE audit_head SET sequence = sequence + 1 RETURNING sequence, hash");
        let (sequence, previous): (i64, String) = advance.fetch_one(&mut **write).await?;
        let stored = chain::Stored {
            sequence,
            recorded_at: self.now().as_second(),
            organization: event.organization.map(|id| id.0),
            author: event.author,
            author_label: event.author_label,
            action: event.action.into(),
            subject: event.subject,
            summary: event.summary,
            refused: event.refused,
            changes,
            annex,
        };
        stored.append(write, &previous).await?;
        derived.insert(write, sequence).await
    }
}
