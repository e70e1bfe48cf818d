//! Lists, counts and selects organizations, mainly for staff who are following the migration.

use std::collections::BTreeSet;

use domain::legacy_migration::Due;
use domain::model::legacy::MigrationStatus;
use domain::model::settings::Settings;
use domain::support::message::StoreMessage;
use domain::support::paging::Paged;
use domain::support::text::{clean, fold};
use domain::{OrganizationId, Refusal};
use sqlx::any::AnyArguments;
use sqlx::query::Query;
use sqlx::{Any, Row};

use super::Directory;
use crate::db::{Columns, containing, offset};
use crate::snapshots::rows::{self, SETTINGS_COLUMNS};
use crate::{Author, Result, log_target};

/// The SQL for a [`Filter`]. [`Directory::matching`] binds its parameters.
const MATCHING: &str = "FROM organizations
     WHERE (name_key LIKE $1 ESCAPE '!' OR alias LIKE $1 ESCAPE '!')
         AND ($2 = '' OR migration_status = $2) AND ($3 = 0 OR id = $3)
         AND ($4 = '' OR (ends_at > $5 AND ends_at <= $6))";

/// What the list of organizations is sorted by.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Name,
    Deadline,
    Status,
}

/// Which organizations to list, and in which order.
#[derive(Debug, Clone, Default)]
pub struct Filter<'a> {
    /// Part of a name or alias.
    pub search: &'a str,
    pub status: Option<MigrationStatus>,
    pub due: Option<Due>,
    pub order: Order,
    pub descending: bool,
}

/// The organizations that a batch is to act on.
#[derive(Debug, Clone)]
pub enum Selection<'a> {
    These(BTreeSet<OrganizationId>),
    Matching(Filter<'a>),
}

/// How many organizations there are of each status and deadline.
#[derive(Debug, Clone, Default)]
pub struct MigrationCounts(Vec<(MigrationStatus, Option<Due>, usize)>);

impl MigrationCounts {
    /// How many have this status and are due in this period. With no `due`, any deadline counts.
    pub fn count(&self, status: MigrationStatus, due: Option<Due>) -> usize {
        self.0.iter().find(|counted| (counted.0, counted.1) == (status, due)).map_or(0, |counted| counted.2)
    }
}

/// An organization in the list, with its number of users.
#[derive(Debug, Clone)]
pub struct Listed {
    pub settings: Settings,
    pub users: u64,
}

impl Directory<'_> {
    /// A page of the organizations that match `filter`. The vendor sees all of them, and a user only their
    /// own.
    pub async fn list(
        self,
        reader: Author,
        filter: &Filter<'_>,
        page: usize,
        per_page: usize,
    ) -> Result<Paged<Listed>> {
        self.end_due_migrations().await?;
        let direction = if filter.descending { "DESC" } else { "ASC" };
        let order = match filter.order {
            Order::Name => "name_key",
            Order::Deadline => "ends_at IS NULL, ends_at",
            Order::Status => "migration_status",
        };
        let matching = |sql: String| self.matching(sql, reader, filter);
        let total = matching(format!("SELECT COUNT(*) AS count {MATCHING}"))
            .fetch_one(self.store.pool())
            .await?
            .unsigned("count")?;
        let users = "(SELECT COUNT(*) FROM users WHERE organization_id = organizations.id) AS user_count";
        let listing = matching(format!(
            "SELECT {SETTINGS_COLUMNS}, {users} {MATCHING}
             ORDER BY {order} {direction}, name_key, id LIMIT $7 OFFSET $8"
        ));
        let found =
            listing.bind(per_page as i64).bind(offset(page, per_page)).fetch_all(self.store.pool()).await?;
        let listed = found
            .iter()
            .map(|row| Ok(Listed { settings: rows::settings(row)?, users: row.unsigned("user_count")? }));
        Ok(Paged::new(listed.collect::<Result<_>>()?, page, per_page, total as usize))
    }

    /// Binds the parameters of [`MATCHING`] in `sql`, which must be built from constants alone.
    fn matching(self, sql: String, reader: Author, filter: &Filter<'_>) -> Query<'static, Any, AnyArguments> {
        let (after, until) = filter.due.map_or((0, 0), |due| due.seconds(self.store.now()));
        sqlx::query(sqlx::AssertSqlSafe(sql))
            .bind(containing(&fold(clean(filter.search).trim())))
            .bind(filter.status.map_or("", MigrationStatus::name))
            .bind(reader.user().map_or(0, |(own, _)| own.0))
            .bind(filter.due.map_or("", Due::name))
            .bind(after)
            .bind(until)
    }

    /// Counts the organizations by migration status and deadline.
    pub async fn migration_counts(self, reader: Author) -> Result<MigrationCounts> {
        reader.require_vendor()?;
        self.end_due_migrations().await?;
        let mut counts = MigrationCounts::default();
        for due in Due::ALL.map(Some).into_iter().chain([None]) {
            let sql =
                format!("SELECT migration_status, COUNT(*) AS count {MATCHING} GROUP BY migration_status");
            let counting = self.matching(sql, reader, &Filter { due, ..Filter::default() });
            for row in counting.fetch_all(self.store.pool()).await? {
                let (status, count): (String, _) = (row.try_get("migration_status")?, row.unsigned("count")?);
                counts.0.extend(MigrationStatus::named(&status).map(|status| (status, due, count as usize)));
            }
        }
        Ok(counts)
    }

    /// The selected organizations, by name. Refuses an unknown id, and an empty selection.
    pub async fn selected(self, reader: Author, selection: &Selection<'_>) -> Result<Vec<Settings>> {
        reader.require_vendor()?;
        self.end_due_migrations().await?;
        let (filter, ids) = match selection {
            Selection::These(ids) => (&Filter::default(), Some(ids)),
            Selection::Matching(filter) => (filter, None),
        };
        let listing = self.matching(
            format!("SELECT {SETTINGS_COLUMNS} {MATCHING} ORDER BY name_key, id"),
            reader,
            filter,
        );
        let (mut selected, mut unknown) = (Vec::new(), ids.cloned().unwrap_or_default());
        for row in listing.fetch_all(self.store.pool()).await? {
            if ids.is_none() || unknown.remove(&OrganizationId(row.try_get("id")?)) {
                selected.push(rows::settings(&row)?);
            }
        }
        match unknown.first() {
            Some(id) => {
                Err(Refusal::invalid("org_ids", StoreMessage::UnknownOrganizationId { id: id.0 }).into())
            }
            None if selected.is_empty() => {
                Err(Refusal::invalid("", StoreMessage::NoOrganizationSelected).into())
            }
            None => Ok(selected),
        }
    }

    /// Ends the legacy system of every organization that is past its deadline.
    pub async fn end_due_migrations(self) -> Result<()> {
        let due = sqlx::query_scalar("SELECT id FROM organizations WHERE ends_at <= $1")
            .bind(self.store.now().as_second());
        for id in due.fetch_all(self.store.pool()).await? {
            // Loading an overdue organization migrates it. One that fails must not hold up the others.
            if let Err(error) = self.store.organization(OrganizationId(id)).await {
                tracing::error!(target: log_target::DEADLINES, organization = id, %error, "could not end the legacy system");
            }
        }
        Ok(())
    }
}
