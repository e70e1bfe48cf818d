//! The catalogs: those in the binary, and those that were loaded. A loaded one takes a shipped one's place.

use std::collections::BTreeMap;
use std::sync::Arc;

use domain::audit::catalog_change;
use domain::catalog::file::CatalogFile;
use domain::refusal::Problems;
use domain::text::quote;
use domain::{Catalog, Refusal};
use foldhash::HashMap;
use parking_lot::Mutex;
use sqlx::{AnyConnection, Row};

use crate::audit::Event;
use crate::database::searchable;
use crate::rows::Columns;
use crate::{Author, Error, Result, Store};

const SHIPPED: &[(&str, &str)] = &[
    ("local-presence", include_str!("../../catalogs/local-presence.toml")),
    ("app-platform", include_str!("../../catalogs/app-platform.toml")),
    ("building-automation", include_str!("../../catalogs/building-automation.toml")),
    ("crm", include_str!("../../catalogs/crm.toml")),
];

/// For an organization that is created without naming one, as clients of Partoo's API do.
pub const DEFAULT_CATALOG: &str = SHIPPED[0].0;

/// A catalog with the revision of its row; `None` for a shipped one.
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
        self.current_catalog(&mut *self.pool().acquire().await?, name).await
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
        let file = definition(connection, name).await?.ok_or_else(unknown)?;
        let catalog = Arc::new(
            Catalog::compile(&file)
                .map_err(|errors| Error::Unreadable(format!("the catalog {name}: {errors}")))?,
        );
        self.0.catalogs.0.lock().insert(name.to_owned(), (revision, catalog.clone()));
        Ok(catalog)
    }

    /// The default catalog, then the others by name.
    pub async fn catalogs(&self) -> Result<Vec<CatalogEntry>> {
        let mut connection = self.pool().acquire().await?;
        let mut revisions: BTreeMap<String, Option<i64>> =
            SHIPPED.iter().map(|&(name, _)| (name.to_owned(), None)).collect();
        for row in sqlx::query("SELECT name, revision FROM catalogs").fetch_all(&mut *connection).await? {
            revisions.insert(row.try_get("name")?, Some(row.try_get("revision")?));
        }
        let mut entries = Vec::new();
        for (name, revision) in revisions {
            let users =
                sqlx::query("SELECT COUNT(*) AS count FROM organizations WHERE catalog = $1").bind(&name);
            entries.push(CatalogEntry {
                organizations: users.fetch_one(&mut *connection).await?.unsigned("count")?,
                catalog: self.catalog_at(&mut connection, &name, revision).await?,
                origin: revision
                    .map_or(CatalogOrigin::Shipped, |revision| CatalogOrigin::Loaded { revision }),
            });
        }
        entries.sort_by_key(|entry| entry.catalog.name != DEFAULT_CATALOG);
        Ok(entries)
    }

    /// Adds or replaces a catalog. Returns whether it differed from the one in use.
    pub async fn load_catalog(&self, author: Author, file: &CatalogFile) -> Result<bool> {
        self.attempt(author, "catalog.load", None, self.replace_catalog(author, file)).await
    }

    async fn replace_catalog(&self, author: Author, file: &CatalogFile) -> Result<bool> {
        author.require_vendor()?;
        let catalog = Catalog::compile(file)?;
        let mut write = self.0.database.write().await?;
        // An organization founded meanwhile would miss the new revision, and keep the old catalog.
        write.draw("organization", 0).await?;
        let label = self.confirm_author(&mut write, author, None).await?;
        // Compared as text, because the order of a table's keys matters too.
        let text = serde_json::to_string(file)?;
        if definition(&mut write, &file.name)
            .await?
            .map(|old| serde_json::to_string(&old))
            .transpose()?
            .as_ref()
            == Some(&text)
        {
            return Ok(false);
        }
        let old = definition(&mut write, &file.name).await?.and_then(|old| Catalog::compile(&old).ok());
        sqlx::query(
            "INSERT INTO catalogs (name, definition, revision) VALUES ($1, $2, 1)
             ON CONFLICT (name) DO UPDATE SET definition = $2, revision = catalogs.revision + 1",
        )
        .bind(&file.name)
        .bind(text)
        .execute(&mut *write)
        .await?;
        // Every snapshot that was compiled against the old catalog is now out of date.
        sqlx::query("UPDATE organizations SET revision = revision + 1 WHERE catalog = $1")
            .bind(&file.name)
            .execute(&mut *write)
            .await?;
        check_nothing_is_orphaned(&mut write, &catalog).await?;
        let event = Event::new(author, label, "catalog.load", format!("Loaded the catalog {}", file.name));
        self.finish(write, event.noting(catalog_change(old.as_ref(), &catalog))).await?;
        self.follow().await?;
        Ok(true)
    }
}

/// Records of a type that is gone would vanish, and users of a base role that is gone would lose its bounds.
async fn check_nothing_is_orphaned(connection: &mut AnyConnection, catalog: &Catalog) -> Result<()> {
    let in_use = |sql: &'static str| sqlx::query_scalar(sql).bind(&catalog.name);
    let types: Vec<String> = in_use(
        "SELECT DISTINCT resource_type FROM resources JOIN organizations ON organizations.id = organization_id
         WHERE catalog = $1",
    )
    .fetch_all(&mut *connection)
    .await?;
    let base_roles: Vec<String> = in_use(
        "SELECT DISTINCT base_role FROM users JOIN organizations ON organizations.id = organization_id
         WHERE catalog = $1 AND base_role IS NOT NULL",
    )
    .fetch_all(connection)
    .await?;
    let mut problems = Problems::default();
    for kind in types.iter().filter(|kind| catalog.declared_type(kind).is_none()) {
        problems.taken(
            "resource_types",
            format!("Records of the type “{kind}” are stored. Delete them before it is dropped."),
        );
    }
    for base in base_roles.iter().filter(|base| catalog.base_role(base).is_none()) {
        problems.taken(
            "base_roles",
            format!("Users have the base role “{base}”. Give them another before it is dropped."),
        );
    }
    Ok(problems.finish()?)
}

async fn definition(connection: &mut AnyConnection, name: &str) -> Result<Option<CatalogFile>> {
    let loaded = sqlx::query("SELECT definition FROM catalogs WHERE name = $1").bind(searchable(name));
    if let Some(row) = loaded.fetch_optional(connection).await? {
        return row.json("definition");
    }
    let shipped = SHIPPED.iter().find(|&&(shipped, _)| shipped == name);
    shipped
        .map(|(_, text)| toml::from_str(text).map_err(|error| Error::Unreadable(error.to_string())))
        .transpose()
}
