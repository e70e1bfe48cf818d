//! Reads an organization into memory, and brings it up to date from the database.

use std::sync::Arc;
use std::time::Duration;

use domain::catalog::ResourceType;
use domain::{Organization, OrganizationId, Refusal};
use sqlx::{AnyConnection, Row};

use crate::snapshots::rows::{self, Columns, SETTINGS_COLUMNS};
use crate::{Error, Result, Store};

/// Only a connection that has fallen silent takes this long, and others wait behind it.
const LONGEST_LOAD: Duration = Duration::from_secs(60);

impl Store {
    /// The organization as it is now. One that is past its deadline is migrated first, so that the deadline
    /// holds also when no server was running at the time.
    pub async fn organization(&self, id: OrganizationId) -> Result<Arc<Organization>> {
        let organization = self.confirmed(id).await?;
        self.past_its_deadline(organization).await
    }

    pub async fn organization_by_alias(&self, alias: &str) -> Result<Arc<Organization>> {
        self.organization(
            self.organization_id(alias).await?.ok_or_else(|| Refusal::not_found("organization"))?,
        )
        .await
    }

    /// Where a question from `home` looks for a record, if `alias` names another organization. An unknown
    /// one is answered like an unknown record.
    pub async fn other_organization(
        &self,
        home: &Organization,
        alias: Option<&str>,
        kind: &ResourceType,
    ) -> Result<Option<Arc<Organization>>> {
        let Some(alias) = alias.filter(|alias| !alias.eq_ignore_ascii_case(&home.settings().alias)) else {
            return Ok(None);
        };
        let id = self.organization_id(alias).await?.ok_or_else(|| Refusal::not_found(&kind.noun()))?;
        self.organization(id).await.map(Some)
    }

    /// How many organizations are held in memory.
    pub fn organizations_in_memory(&self) -> usize {
        self.0.organizations.len()
    }

    pub(crate) async fn confirmed(&self, id: OrganizationId) -> Result<Arc<Organization>> {
        let stored = sqlx::query_scalar("SELECT revision FROM organizations WHERE id = $1").bind(id.0);
        let revision: i64 =
            stored.fetch_optional(self.pool()).await?.ok_or_else(|| Refusal::not_found("organization"))?;
        let current = || self.0.organizations.get(id).filter(|held| held.revision >= revision.unsigned_abs());
        if let Some(organization) = current() {
            return Ok(organization);
        }
        let _turn = self.0.organizations.turns(id).loading.lock_owned().await;
        if let Some(organization) = current() {
            return Ok(organization);
        }
        let load = async {
            let mut snapshot = self.0.database.snapshot().await?;
            let organization = self.caught_up(&mut snapshot, id).await?;
            snapshot.commit().await?;
            Ok(organization)
        };
        Box::pin(tokio::time::timeout(LONGEST_LOAD, load)).await.map_err(|_| Error::Unconfirmed)?
    }

    /// `connection` must see one moment throughout: in a snapshot, or with the organization locked.
    pub(crate) async fn caught_up(
        &self,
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
            .ok_or_else(|| Refusal::not_found("organization"))?;
        let revision = row.unsigned("revision")?;
        let held = self.0.organizations.get(id);
        if let Some(held) = held.as_ref().filter(|held| held.revision >= revision) {
            return Ok(held.clone());
        }
        let settings = rows::settings(&row)?;
        let catalog =
            self.catalog_at(connection, &settings.catalog, row.try_get("catalog_revision")?).await?;
        let mut organization = match held.filter(|held| Arc::ptr_eq(held.catalog(), &catalog)) {
            Some(held) => Organization::clone(&held),
            None => Organization::new(settings.clone(), catalog),
        };
        organization.put_settings(Arc::new(settings));
        rows::catch_up(connection, &mut organization).await?;
        organization.shed_unused_profiles();
        organization.revision = revision;
        let organization = Arc::new(organization);
        self.0.organizations.keep(&organization);
        Ok(organization)
    }
}
