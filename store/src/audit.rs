//! The audit log: every write ends by appending one entry to a hash chain.

use domain::catalog::Operation;
use domain::listing::Paged;
use domain::{Authority, OrganizationId, Timestamp};
use sqlx::Row;
use sqlx::any::AnyRow;

use crate::database::{Database, Write, offset, time};
use crate::rows::Columns;
use crate::{Author, Result, Store, secret};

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
    /// A JSON list of records, before and after.
    pub(crate) changes: String,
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
            changes: "[]".into(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    pub sequence: i64,
    pub at: Timestamp,
    pub author: String,
    pub author_label: String,
    pub action: String,
    pub subject: String,
    pub summary: String,
    pub refused: bool,
}

fn entry(row: &AnyRow) -> Result<Entry> {
    Ok(Entry {
        sequence: row.try_get("sequence")?,
        at: time(row.try_get("recorded_at")?),
        author: row.try_get("author")?,
        author_label: row.try_get("author_label")?,
        action: row.try_get("action")?,
        subject: row.try_get("subject")?,
        summary: row.try_get("summary")?,
        refused: row.flag("refused")?,
    })
}

pub(crate) async fn last_sequence(database: &Database) -> Result<i64> {
    Ok(sqlx::query_scalar("SELECT sequence FROM audit_head").fetch_one(&database.pool).await?)
}

impl Store {
    /// Appends the entry and commits. Every write ends here.
    pub(crate) async fn finish(&self, mut write: Write<'_>, event: Event) -> Result<()> {
        let advance =
            sqlx::query_as("UPDATE audit_head SET sequence = sequence + 1 RETURNING sequence, hash");
        let (sequence, previous): (i64, String) = advance.fetch_one(&mut *write).await?;
        let at = self.now().as_second();
        let Event { organization, author, author_label, action, subject, summary, refused, changes } = event;
        let organization = organization.map(|id| id.0);
        let covered = (
            previous,
            sequence,
            at,
            organization,
            &author,
            &author_label,
            action,
            &subject,
            &summary,
            refused,
            secret::hash(&changes),
        );
        let hash = secret::hash(&serde_json::to_string(&covered)?);
        sqlx::query(
            "INSERT INTO audit (sequence, recorded_at, organization_id, author, author_label, action, subject, summary,
                 refused, changes, hash)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
        )
        .bind(sequence)
        .bind(at)
        .bind(organization)
        .bind(author)
        .bind(author_label)
        .bind(action)
        .bind(subject)
        .bind(summary)
        .bind(i64::from(refused))
        .bind(changes)
        .bind(&hash)
        .execute(&mut *write)
        .await?;
        sqlx::query("UPDATE audit_head SET hash = $1").bind(hash).execute(&mut *write).await?;
        write.commit().await
    }

    /// An organization's entries, newest first.
    pub async fn audit_log(
        &self,
        reader: &Authority<'_>,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Entry>> {
        reader.require(Operation::ReadAudit)?;
        self.entries(Some(reader.organization.id()), page, per_page).await
    }

    /// The entries that belong to no organization, newest first.
    pub async fn staff_audit_log(
        &self,
        reader: Author,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Entry>> {
        reader.require_vendor()?;
        self.entries(None, page, per_page).await
    }

    async fn entries(
        &self,
        organization: Option<OrganizationId>,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Entry>> {
        let organization = organization.map(|id| id.0);
        let total = sqlx::query(
            "SELECT COUNT(*) AS count FROM audit WHERE organization_id = $1 OR (organization_id IS NULL AND $1 IS NULL)",
        );
        let total = total.bind(organization).fetch_one(self.pool()).await?.unsigned("count")?;
        let rows = sqlx::query(
            "SELECT sequence, recorded_at, author, author_label, action, subject, summary, refused FROM audit
             WHERE organization_id = $1 OR (organization_id IS NULL AND $1 IS NULL)
             ORDER BY sequence DESC LIMIT $2 OFFSET $3",
        );
        let rows = rows
            .bind(organization)
            .bind(per_page as i64)
            .bind(offset(page, per_page))
            .fetch_all(self.pool())
            .await?;
        Ok(Paged::new(rows.iter().map(entry).collect::<Result<_>>()?, page, per_page, total as usize))
    }
}
