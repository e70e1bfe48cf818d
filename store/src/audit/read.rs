//! Reading entries: a page of them, one, or the feed.

use domain::audit::{Annex, Described, describe};
use domain::change::Change;
use domain::listing::Paged;
use domain::{Authority, Refusal, Timestamp};
use serde::Serialize;
use sqlx::Row;
use sqlx::any::AnyRow;

use super::chain::{COLUMNS, Stored};
use super::{Filter, Log, last_sequence};
use crate::db::{offset, time};
use crate::snapshots::rows::Columns;
use crate::{Author, Result, Store};

/// In a list, an entry whose records take more than this is shown without them.
const LISTED_BYTES: i64 = 64 << 10;
/// A page of the feed ends with the entry that takes its records past this.
const FEED_BYTES: u64 = 2 << 20;

/// Its JSON is a line of the export.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Entry {
    pub sequence: i64,
    pub at: Timestamp,
    #[serde(rename = "author_id")]
    pub author: String,
    #[serde(rename = "author")]
    pub author_label: String,
    pub action: String,
    pub subject: String,
    pub summary: String,
    pub refused: bool,
    pub hash: String,
    /// `None` where the entry is too large for a list, or no longer readable.
    pub changes: Option<Vec<Described>>,
    /// The same changes as they are stored.
    pub records: Option<Vec<Change>>,
}

#[derive(Debug, Clone)]
pub struct Feed {
    /// Oldest first.
    pub entries: Vec<Entry>,
    /// What to ask after next time.
    pub cursor: i64,
    pub has_more: bool,
}

fn entry(log: &Log, row: &AnyRow) -> Result<Entry> {
    let stored = Stored::read(row)?;
    let annex: Annex = serde_json::from_str(&stored.annex).unwrap_or_default();
    let records: Option<Vec<Change>> = serde_json::from_str(&stored.changes).ok();
    Ok(Entry {
        sequence: stored.sequence,
        at: time(stored.recorded_at),
        author: stored.author,
        author_label: stored.author_label,
        action: stored.action,
        subject: stored.subject,
        summary: stored.summary,
        refused: stored.refused,
        hash: row.try_get("hash")?,
        changes: records.as_ref().map(|records| describe(records, &annex, log.organization())),
        records,
    })
}

impl Store {
    /// An organization's entries, newest first.
    pub async fn audit_log(
        &self,
        reader: &Authority<'_>,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Entry>> {
        self.audit_entries(&Log::of(reader)?, &Filter::default(), page, per_page).await
    }

    /// The entries that belong to no organization, newest first.
    pub async fn staff_audit_log(
        &self,
        reader: Author,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Entry>> {
        self.audit_entries(&Log::of_staff(reader)?, &Filter::default(), page, per_page).await
    }

    /// Newest first.
    pub async fn audit_entries(
        &self,
        log: &Log,
        filter: &Filter,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Entry>> {
        let matching = filter.conditions(log);
        let counted = matching.select(self.pool(), "COUNT(*) AS count", "").await?;
        let total = counted.first().map(|row| row.unsigned("count")).transpose()?.unwrap_or(0);
        let if_small = |column: &str| {
            format!("CASE WHEN OCTET_LENGTH(changes) <= {LISTED_BYTES} THEN {column} ELSE '' END AS {column}")
        };
        let columns = format!(
            "sequence, recorded_at, organization_id, author, author_label, action, subject, summary, refused, hash, {}, {}",
            if_small("changes"),
            if_small("annex"),
        );
        let ending = format!("ORDER BY sequence DESC LIMIT {per_page} OFFSET {}", offset(page, per_page));
        let rows = matching.select(self.pool(), &columns, &ending).await?;
        let entries = rows.iter().map(|row| entry(log, row)).collect::<Result<_>>()?;
        Ok(Paged::new(entries, page, per_page, total as usize))
    }

    pub async fn audit_entry(&self, log: &Log, sequence: i64) -> Result<Entry> {
        let mut matching = Filter::default().conditions(log);
        matching.and("sequence = ?", [sequence.into()]);
        let rows = matching.select(self.pool(), COLUMNS, "").await?;
        entry(log, rows.first().ok_or_else(|| Refusal::not_found("entry"))?)
    }

    /// The entries after `cursor`, which is 0 at first. A writer holds the log's head from taking its number
    /// until it has committed, so no entry can appear behind one that has been read.
    pub async fn audit_feed(&self, log: &Log, filter: &Filter, cursor: i64, most: usize) -> Result<Feed> {
        let end = last_sequence(&self.0.database).await?;
        if !(0..=end).contains(&cursor) {
            let why = "This log has no such position. If its database was restored from a backup, start again from an earlier one.";
            return Err(Refusal::invalid("cursor", why).into());
        }
        self.entries_between(log, filter, cursor, end, most).await
    }

    pub(super) async fn entries_between(
        &self,
        log: &Log,
        filter: &Filter,
        cursor: i64,
        end: i64,
        most: usize,
    ) -> Result<Feed> {
        let up_to = |end: i64| {
            let mut matching = filter.conditions(log);
            matching.and("sequence > ? AND sequence <= ?", [cursor.into(), end.into()]);
            matching
        };
        let columns = "sequence, CAST(OCTET_LENGTH(changes) AS BIGINT) AS size";
        let ending = format!("ORDER BY sequence LIMIT {}", most.saturating_add(1));
        let sizes = up_to(end).select(self.pool(), columns, &ending).await?;
        let (mut last, mut taken, mut bytes) = (cursor, 0, 0);
        for row in &sizes {
            if taken == most || bytes > FEED_BYTES {
                break;
            }
            (last, taken, bytes) = (row.try_get("sequence")?, taken + 1, bytes + row.unsigned("size")?);
        }
        let rows = up_to(last).select(self.pool(), COLUMNS, "ORDER BY sequence").await?;
        let entries = rows.iter().map(|row| entry(log, row)).collect::<Result<_>>()?;
        Ok(Feed { entries, cursor: last, has_more: sizes.len() > taken })
    }
}
