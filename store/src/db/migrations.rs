//! The schema's migrations, embedded in the binary.
//!
//! They are listed here instead of with `sqlx::migrate!`, whose procedural macro would compile sqlx, tokio,
//! rustls and SQLite a second time.

use std::sync::LazyLock;

use sqlx::SqlStr;
use sqlx::migrate::{Migration, MigrationType, Migrator};

/// Each file of `migrations/`, with the version and description that its name gives it.
const FILES: &[(i64, &str, &str)] = &[
    (1, "initial", include_str!("../../../migrations/0001_initial.sql")),
    (2, "audit", include_str!("../../../migrations/0002_audit.sql")),
    (3, "batches", include_str!("../../../migrations/0003_batches.sql")),
    (4, "shipped catalogs", include_str!("../../../migrations/0004_shipped_catalogs.sql")),
    (5, "delegation", include_str!("../../../migrations/0005_delegation.sql")),
    (6, "made with key", include_str!("../../../migrations/0006_made_with_key.sql")),
];

pub(super) static MIGRATOR: LazyLock<Migrator> = LazyLock::new(|| {
    let migration = |&(version, description, sql): &(i64, &'static str, &'static str)| {
        Migration::new(version, description.into(), MigrationType::Simple, SqlStr::from_static(sql), false)
    };
    Migrator::with_migrations(FILES.iter().map(migration).collect())
});

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[tokio::test]
    async fn the_list_matches_the_folder() {
        let folder =
            Migrator::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("../migrations")).await.unwrap();
        let summary = |migrator: &Migrator| {
            let fields = |it: &Migration| {
                (it.version, it.description.clone(), it.migration_type, it.checksum.clone(), it.no_tx)
            };
            Vec::from_iter(migrator.iter().map(fields))
        };
        assert_eq!(summary(&MIGRATOR), summary(&folder), "list every file of migrations/ in FILES");
    }
}
