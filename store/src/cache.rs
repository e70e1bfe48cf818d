//! The organizations in use, held in memory and brought up to date from the database.

use std::sync::Arc;

use domain::catalog::ResourceType;
use domain::{Organization, OrganizationId, Refusal};
use foldhash::HashMap;
use parking_lot::RwLock;
use sqlx::{AnyConnection, Row};
use tokio::sync::{Mutex, MutexGuard};

use crate::rows::{self, Columns};
use crate::{Result, Store};

#[derive(Default)]
pub(crate) struct Organizations {
    held: RwLock<Held>,
    /// So that a crowd of requests for one organization loads it once.
    loading: [Mutex<()>; 16],
}

#[derive(Default)]
struct Held {
    by_id: HashMap<OrganizationId, Arc<Organization>>,
    by_alias: HashMap<String, Arc<Organization>>,
}

impl Organizations {
    pub(crate) fn get(&self, id: OrganizationId) -> Option<Arc<Organization>> {
        self.held.read().by_id.get(&id).cloned()
    }

    pub(crate) fn get_by_alias(&self, alias: &str) -> Option<Arc<Organization>> {
        self.held.read().by_alias.get(alias).cloned()
    }

    pub(crate) fn ids(&self) -> Vec<OrganizationId> {
        self.held.read().by_id.keys().copied().collect()
    }

    /// Never goes back to an older revision, in whatever order snapshots arrive.
    pub(crate) fn keep(&self, organization: &Arc<Organization>) {
        let id = organization.id();
        let mut held = self.held.write();
        if held.by_id.get(&id).is_some_and(|newer| newer.revision >= organization.revision) {
            return;
        }
        let replaced = held.by_id.insert(id, organization.clone());
        if let Some(alias) = replaced.as_ref().map(|old| &old.settings().alias)
            && held.by_alias.get(alias).is_some_and(|named| named.id() == id)
        {
            held.by_alias.remove(alias);
        }
        held.by_alias.insert(organization.settings().alias.clone(), organization.clone());
        // Freeing the old snapshot can take a while, and nobody need wait for that.
        drop(held);
    }

    pub(crate) async fn turn_to_load(&self, id: OrganizationId) -> MutexGuard<'_, ()> {
        self.loading[id.0.unsigned_abs() as usize % self.loading.len()].lock().await
    }

    pub(crate) fn len(&self) -> usize {
        self.held.read().by_id.len()
    }
}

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
        let _turn = self.0.organizations.turn_to_load(id).await;
        if let Some(organization) = current() {
            return Ok(organization);
        }
        let mut snapshot = self.0.database.snapshot().await?;
        let organization = self.caught_up(&mut snapshot, id).await?;
        snapshot.commit().await?;
        Ok(organization)
    }

    /// `connection` must see one moment throughout: in a snapshot, or with the organization locked.
    pub(crate) async fn caught_up(
        &self,
        connection: &mut AnyConnection,
        id: OrganizationId,
    ) -> Result<Arc<Organization>> {
        let row = sqlx::query(
            "SELECT organizations.*, catalogs.revision AS catalog_revision
             FROM organizations LEFT JOIN catalogs ON catalogs.name = organizations.catalog
             WHERE id = $1",
        );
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
        organization.revision = revision;
        let organization = Arc::new(organization);
        self.0.organizations.keep(&organization);
        Ok(organization)
    }
}
