//! The catalogs that a database uses: its copies of the shipped ones, and those loaded from files.

mod shipped;
pub mod upgrade;

use std::sync::Arc;

use domain::model::catalog::file::CatalogFile;
use domain::support::message::Noun;
use domain::{Catalog, Refusal};
use sqlx::Row;

pub use self::shipped::{DEFAULT_CATALOG, Divergence};
use crate::db::Columns;
use crate::snapshots::stored_catalog;
use crate::{Result, Store};

/// Reads, loads and upgrades catalogs.
#[derive(Debug, Clone, Copy)]
pub struct CatalogRegistry<'a> {
    store: &'a Store,
}

impl Store {
    /// The stored catalogs and their upgrades.
    pub fn catalog_registry(&self) -> CatalogRegistry<'_> {
        CatalogRegistry { store: self }
    }
}

/// Where a stored catalog came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CatalogOrigin {
    /// It was copied from a binary.
    Shipped,
    /// It was loaded from a file. `revision` goes up each time it is replaced.
    Loaded { revision: i64 },
}

/// A catalog in the list of stored catalogs.
#[derive(Debug, Clone)]
pub struct CatalogEntry {
    pub catalog: Arc<Catalog>,
    pub origin: CatalogOrigin,
    /// How many organizations use it.
    pub organizations: u64,
}

impl CatalogRegistry<'_> {
    /// The compiled catalog with this name.
    pub async fn get(self, name: &str) -> Result<Arc<Catalog>> {
        self.store.snapshots().current_catalog(&mut *self.store.db().read().await?, name).await
    }

    /// Every stored catalog: the default first, then the others by name.
    pub async fn list(self) -> Result<Vec<CatalogEntry>> {
        let mut connection = self.store.db().read().await?;
        let rows = sqlx::query(
            "SELECT name, revision, shipped_version,
                 (SELECT COUNT(*) FROM organizations WHERE catalog = catalogs.name) AS organizations
             FROM catalogs",
        );
        let mut entries = Vec::new();
        for row in rows.fetch_all(&mut *connection).await? {
            let (name, revision): (String, i64) = (row.try_get("name")?, row.try_get("revision")?);
            entries.push(CatalogEntry {
                organizations: row.unsigned("organizations")?,
                catalog: self.store.snapshots().catalog_at(&mut connection, &name, Some(revision)).await?,
                origin: match row.try_get::<Option<i64>, _>("shipped_version")? {
                    Some(_) => CatalogOrigin::Shipped,
                    None => CatalogOrigin::Loaded { revision },
                },
            });
        }
        entries.sort_by_key(|entry| (entry.catalog.name != DEFAULT_CATALOG, entry.catalog.name.clone()));
        Ok(entries)
    }

    /// A stored catalog as a file, which can be loaded again.
    pub async fn file(self, name: &str) -> Result<CatalogFile> {
        let stored = stored_catalog(&mut *self.store.db().read().await?, name).await?;
        stored.ok_or_else(|| Refusal::no_such(Noun::Catalog))?.file()
    }
}
