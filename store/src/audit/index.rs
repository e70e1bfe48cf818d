//! The tables that are index from audit entries: the objects that each concerns, for searching, and the
//! versions of roles.

use domain::OrganizationId;
use domain::audit::{EntryContext, net, role_states};
use domain::model::change::{Change, Transition};
use domain::support::text::fold;
use sqlx::AnyConnection;

use super::Audit;
use super::chain::{COLUMNS, EntryRow};
use crate::{Error, Result};

const ROWS_PER_INSERT: usize = 200;
const ENTRIES_PER_TRANSACTION: i64 = 200;

/// One entry's rows in `audit_objects` and `role_versions`.
pub(super) struct IndexRows {
    /// The organization's id, or 0 for the staff log.
    organization: i64,
    /// Each object's key and case-folded name.
    objects: Vec<(String, String)>,
    /// A role's id, and the role before and after as JSON.
    versions: Vec<(String, Option<String>, String)>,
}

impl IndexRows {
    pub(super) fn new(
        organization: Option<OrganizationId>,
        subject: &str,
        changes: &[Change],
        annex: &EntryContext,
    ) -> Result<Self> {
        let changes = net(changes);
        let mut objects = annex.objects(subject, &changes);
        let mut versions = Vec::new();
        for change in &changes {
            let Change::Role(change) = change else { continue };
            let Transition { before, after: Some(after) } = role_states(change, &annex.defaults) else {
                continue;
            };
            // Index the API id too, so that a search still finds the role after that id has changed.
            let key = domain::audit::key(&domain::model::change::ChangeTarget::Role(after.id.clone()));
            objects.insert(key, format!("{} {}", after.name, after.api_id));
            let before = before.as_ref().map(serde_json::to_string).transpose()?;
            versions.push((after.id.to_string(), before, serde_json::to_string(&after)?));
        }
        let objects = objects.into_iter().map(|(key, name)| (key, fold(&name))).collect();
        Ok(Self { organization: organization.map_or(0, |id| id.0), objects, versions })
    }

    pub(super) async fn insert(self, connection: &mut AnyConnection, sequence: i64) -> Result<()> {
        for objects in self.objects.chunks(ROWS_PER_INSERT) {
            let rows = (0..objects.len()).map(|row| format!("($1, $2, ${}, ${})", 2 * row + 3, 2 * row + 4));
            let rows = Vec::from_iter(rows).join(", ");
            let sql = format!(
                "INSERT INTO audit_objects (organization_id, sequence, object, name_key) VALUES {rows}"
            );
            let mut insert = sqlx::query(sqlx::AssertSqlSafe(sql)).bind(self.organization).bind(sequence);
            for (key, name) in objects {
                insert = insert.bind(key).bind(name);
            }
            insert.execute(&mut *connection).await?;
        }
        for (role, before, after) in self.versions {
            sqlx::query(
                "INSERT INTO role_versions (organization_id, role_id, sequence, role_before, role_after)
                 VALUES ($1, $2, $3, $4, $5)",
            )
            .bind(self.organization)
            .bind(role)
            .bind(sequence)
            .bind(before)
            .bind(after)
            .execute(&mut *connection)
            .await?;
        }
        Ok(())
    }
}

impl Audit<'_> {
    /// Indexes the entries that were written before the index existed. It is safe to interrupt, and to run on
    /// several servers at once.
    pub(crate) async fn index_old_entries(self) -> Result<()> {
        let mut left: i64 =
            sqlx::query_scalar("SELECT unindexed FROM audit_head").fetch_one(self.store.pool()).await?;
        while left > 0 {
            let mut write = self.store.db().write().await?;
            let claim =
                sqlx::query_scalar("UPDATE audit_head SET unindexed = unindexed - $1 RETURNING unindexed");
            left = claim.bind(ENTRIES_PER_TRANSACTION).fetch_one(&mut *write).await?;
            let claimed = sqlx::query(sqlx::AssertSqlSafe(format!(
                "SELECT {COLUMNS} FROM audit WHERE sequence > $1 AND sequence <= $2"
            )));
            let claimed =
                claimed.bind(left).bind(left + ENTRIES_PER_TRANSACTION).fetch_all(&mut *write).await?;
            // Skip an unreadable entry: a tampered database must still open, so that it can be verified.
            for entry in claimed.iter().filter_map(|row| EntryRow::read(row).ok()) {
                let changes: Vec<Change> = serde_json::from_str(&entry.changes).unwrap_or_default();
                let annex = self.current_defaults(&mut write, entry.organization, &changes).await?;
                let index =
                    IndexRows::new(entry.organization.map(OrganizationId), &entry.subject, &changes, &annex)?;
                index.insert(&mut write, entry.sequence).await?;
            }
            write.commit().await?;
        }
        Ok(())
    }

    /// The catalog's current defaults for the built-in roles in `changes`. They stand in for the defaults at
    /// the time, which old entries did not record.
    async fn current_defaults(
        self,
        connection: &mut AnyConnection,
        organization: Option<i64>,
        changes: &[Change],
    ) -> Result<EntryContext> {
        if !changes.iter().any(|change| matches!(change, Change::Role(_))) {
            return Ok(EntryContext::default());
        }
        let name = sqlx::query_scalar("SELECT catalog FROM organizations WHERE id = $1")
            .bind(organization.unwrap_or(0));
        let name: Option<String> = name.fetch_optional(&mut *connection).await?;
        match self.store.snapshots().current_catalog(connection, &name.unwrap_or_default()).await {
            Ok(catalog) => Ok(EntryContext::of_defaults(changes, &catalog)),
            Err(Error::Refused(_) | Error::Unreadable(_)) => Ok(EntryContext::default()),
            Err(error) => Err(error),
        }
    }
}
