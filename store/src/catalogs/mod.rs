//! The catalogs that a database decides by: its copies of the shipped ones, and those that were loaded.

pub(crate) mod shipped;
pub mod upgrade;

use std::sync::Arc;

use domain::catalog::file::CatalogFile;
use domain::text::quote;
use domain::{Catalog, Refusal};
use foldhash::HashMap;
use parking_lot::Mutex;
use sqlx::{AnyConnection, Row};

use crate::db::searchable;
use crate::snapshots::rows::Columns;
use crate::{DEFAULT_CATALOG, Error, Result, Store};

/// A catalog with the revision of its row.
type Compiled = (Option<i64>, Arc<Catalog>);

#[derive(Default)]
pub(crate) struct Catalogs(Mutex<HashMap<String, Compiled>>);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CatalogOrigin {
    Shipped,
    Loaded { revision: i64 },
}

#[derive(Debug, Clone)]
pub struct CatalogEntry {
    pub catalog: Arc<Catalog>,
    pub origin: CatalogOrigin,
    pub organizations: u64,
}

impl Store {
    pub async fn catalog(&self, name: &str) -> Result<Arc<Catalog>> {
        self.current_catalog(&mut *self.0.database.snapshot().await?, name).await
    }

    pub(crate) async fn current_catalog(
        &self,
        connection: &mut AnyConnection,
        name: &str,
    ) -> Result<Arc<Catalog>> {
        let revision =
            sqlx::query_scalar("SELECT revision FROM catalogs WHERE name = $1").bind(searchable(name));
        let revision = revision.fetch_optional(&mut *connection).await?;
        self.catalog_at(connection, name, revision).await
    }

    pub(crate) async fn catalog_at(
        &self,
        connection: &mut AnyConnection,
        name: &str,
        revision: Option<i64>,
    ) -> Result<Arc<Catalog>> {
        if let Some((_, catalog)) =
            self.0.catalogs.0.lock().get(name).filter(|(compiled, _)| *compiled == revision)
        {
            return Ok(catalog.clone());
        }
        let unknown = || Refusal::invalid("catalog", format!("There is no catalog named {}.", quote(name)));
        let stored = definition(connection, name).await?.ok_or_else(unknown)?;
        let catalog = Arc::new(stored.compile()?);
        self.0.catalogs.0.lock().insert(name.to_owned(), (Some(stored.revision), catalog.clone()));
        Ok(catalog)
    }

    /// The default catalog, then the others by name.
    pub async fn catalogs(&self) -> Result<Vec<CatalogEntry>> {
        let mut connection = self.0.database.snapshot().await?;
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
                catalog: self.catalog_at(&mut connection, &name, Some(revision)).await?,
                origin: match row.try_get::<Option<i64>, _>("shipped_version")? {
                    Some(_) => CatalogOrigin::Shipped,
                    None => CatalogOrigin::Loaded { revision },
                },
            });
        }
        entries.sort_by_key(|entry| (entry.catalog.name != DEFAULT_CATALOG, entry.catalog.name.clone()));
        Ok(entries)
    }

    /// The catalog in use, as a file that loads it again.
    pub async fn catalog_file(&self, name: &str) -> Result<CatalogFile> {
        let stored = definition(&mut *self.0.database.snapshot().await?, name).await?;
        stored.ok_or_else(|| Refusal::not_found("catalog"))?.file()
    }
}

/// A catalog as its row holds it.
pub(crate) struct Definition {
    name: String,
    text: String,
    revision: i64,
    /// `None` if it was loaded from a file.
    pub(crate) shipped_version: Option<i64>,
}

impl Definition {
    fn unreadable(&self, why: impl std::fmt::Display) -> Error {
        Error::Unreadable(format!("the catalog {} may need a newer version of Rolewright: {why}", self.name))
    }

    fn file(&self) -> Result<CatalogFile> {
        serde_json::from_str(&self.text).map_err(|error| self.unreadable(error))
    }

    pub(crate) fn compile(&self) -> Result<Catalog> {
        Catalog::compile(&self.file()?).map_err(|errors| self.unreadable(errors))
    }

    /// Compared as text, because the order of a table's keys matters too.
    pub(crate) fn is(&self, file: &CatalogFile) -> Result<bool> {
        Ok(serde_json::to_string(&self.file()?)? == serde_json::to_string(file)?)
    }
}

pub(crate) async fn definition(connection: &mut AnyConnection, name: &str) -> Result<Option<Definition>> {
    let row =
        sqlx::query_as("SELECT name, definition, revision, shipped_version FROM catalogs WHERE name = $1");
    let row = row.bind(searchable(name)).fetch_optional(connection).await?;
    Ok(row.map(|(name, text, revision, shipped_version)| Definition {
        name,
        text,
        revision,
        shipped_version,
    }))
}
