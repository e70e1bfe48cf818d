//! Appends an entry to the log, inside the transaction of the write that it records.

use domain::OrganizationId;
use domain::audit::{ChangeDescription, EntryContext};
use domain::model::change::Change;

use super::Audit;
use super::chain::EntryRow;
use super::index::IndexRows;
use crate::db::WriteTransaction;
use crate::{Author, Result};

/// An entry that has not been appended yet.
#[derive(Debug, Clone)]
pub(crate) struct Event {
    /// The organization whose log it goes in, or `None` for the staff log.
    pub(crate) organization: Option<OrganizationId>,
    /// The author's id, as [`Author`] displays it.
    pub(crate) author: String,
    pub(crate) author_label: String,
    pub(crate) action: &'static str,
    /// The key of the object that the entry is about, or empty.
    pub(crate) subject: String,
    pub(crate) summary: String,
    pub(crate) refused: bool,
    /// The records before and after. Records hold no secrets, so neither does the log.
    pub(crate) changes: Vec<Change>,
    pub(crate) annex: EntryContext,
}

impl Event {
    /// An entry for the log of the author's own organization, or for the staff log if the author acts for the
    /// vendor.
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
            annex: EntryContext::default(),
        }
    }

    /// Sets the object that the entry is about, and the name that it has at this moment.
    pub(crate) fn about(mut self, subject: String, name: &str) -> Self {
        self.annex.names.insert(subject.clone(), name.into());
        Self { subject, ..self }
    }

    /// Describes a change to something that is not an organization's record, such as a key, and makes that
    /// the entry's subject.
    pub(crate) fn with_note(mut self, note: ChangeDescription) -> Self {
        self.subject.clone_from(&note.object);
        self.annex.notes.push(note);
        self
    }
}

impl Audit<'_> {
    /// Appends the entry and commits. Every write ends here.
    pub(crate) async fn commit_with_audit(self, mut write: WriteTransaction<'_>, event: Event) -> Result<()> {
        self.append(&mut write, event).await?;
        write.commit().await
    }

    /// Appends an entry without committing, for a write that belongs in several logs. This locks the head of
    /// the log, so every other writer waits until `write` ends.
    pub(crate) async fn append(self, write: &mut WriteTransaction<'_>, event: Event) -> Result<()> {
        // Do as much as possible before locking the head, because every other writer waits for that lock.
        let index = IndexRows::new(event.organization, &event.subject, &event.changes, &event.annex)?;
        let (changes, annex) = (serde_json::to_string(&event.changes)?, serde_json::to_string(&event.annex)?);
        let advance =
            sqlx::query_as("UPDATE audit_head SET sequence = sequence + 1 RETURNING sequence, hash");
        let (sequence, previous): (i64, String) = advance.fetch_one(&mut **write).await?;
        let row = EntryRow {
            sequence,
            recorded_at: self.store.now().as_second(),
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
        row.append(write, &previous).await?;
        index.insert(write, sequence).await
    }
}
