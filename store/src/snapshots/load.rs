//! Loads an organization into memory, or brings its snapshot up to date from the database.

use std::sync::Arc;
use std::time::Duration;

use domain::support::message::Noun;
use domain::{Organization, OrganizationId, Refusal};
use sqlx::{AnyConnection, Row};

use super::Snapshots;
use super::rows::{self, SETTINGS_COLUMNS};
use crate::db::Columns;
use crate::{Error, Result};

/// Only a connection that has stopped responding takes this long, and other requests are waiting behind it.
const LOAD_TIMEOUT: Duration = Duration::from_secs(60);

impl Snapshots<'_> {
    /// How many organizations are held in memory.
    pub fn organizations_in_memory(self) -> usize {
        self.store.shared.organizations.len()
    }

    /// Returns a snapshot at the database's current revision. It takes one query if the cached snapshot is
    /// current.
    pub(crate) async fn load_current(self, id: OrganizationId) -> Result<Arc<Organization>> {
        let stored = sqlx::query_scalar("SELECT revision FROM organizations WHERE id = $1").bind(id.0);
        let revision: i64 = stored
            .fetch_optional(self.store.pool())
            .await?
            .ok_or_else(|| Refusal::no_such(Noun::Organization))?;
        let current = || {
            self.store
                .shared
                .organizations
                .get(id)
                .filter(|cached| cached.revision >= revision.unsigned_abs())
        };
        if let Some(organization) = current() {
            return Ok(organization);
        }
        let _loading = self.store.shared.organizations.locks(id).loading.lock_owned().await;
        if let Some(organization) = current() {
            return Ok(organization);
        }
        let load = async {
            let mut read = self.store.db().read().await?;
            let organization = self.refresh_snapshot(&mut read, id).await?;
            read.commit().await?;
            Ok(organization)
        };
        Box::pin(tokio::time::timeout(LOAD_TIMEOUT, load)).await.map_err(|_| Error::Unconfirmed)?
    }

    /// Reads the rows that are newer than the cached snapshot, and caches the result.
    ///
    /// The organization must not change while `connection` reads it: use a read transaction, or lock the
    /// organization.
    pub(crate) async fn refresh_snapshot(
        self,
        connection: &mut AnyConnection,
        id: OrganizationId,
    ) -> Result<Arc<Organization>> {
        let row = sqlx::query(sqlx::AssertSqlSafe(format!(
            "SELECT {SETTINGS_COLUMNS}, revision,
                 (SELECT revision FROM catalogs WHERE name = organizations.catalog) AS catalog_revision
             FROM organizations WHERE id = $1"
        )));
        let row = row
            .bind(id.0)
            .fetch_optional(&mut *connection)
            .await?
            .ok_or_else(|| Refusal::no_such(Noun::Organization))?;
        let revision = row.unsigned("revision")?;
        let cached = self.store.shared.organizations.get(id);
        if let Some(cached) = cached.as_ref().filter(|cached| cached.revision >= revision) {
            return Ok(cached.clone());
        }
        let settings = rows::settings(&row)?;
        let catalog =
            self.catalog_at(connection, &settings.catalog, row.try_get("catalog_revision")?).await?;
        let mut organization = match cached.filter(|cached| Arc::ptr_eq(cached.catalog(), &catalog)) {
            Some(cached) => Organization::clone(&cached),
            None => Organization::new(settings.clone(), catalog),
        };
        organization.put_settings(Arc::new(settings));
        rows::read_changes(connection, &mut organization).await?;
        organization.compact_role_sets();
        organization.revision = revision;
        let organization = Arc::new(organization);
        self.store.shared.organizations.insert(&organization);
        Ok(organization)
    }
}
