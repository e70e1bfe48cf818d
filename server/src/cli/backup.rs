//! `backup` and `copy-to-postgres`. Neither creates the database that it is to copy.

use std::path::Path;

use anyhow::{Context, Result};

use super::database::Database;
use super::table::table;

pub async fn back_up(database: &Database, file: &Path) -> Result<String> {
    let bytes = store::db::back_up(&database.url, file).await.context("no backup was made")?;
    Ok(format!("Backed up to {} ({} kB).\n", file.display(), bytes.div_ceil(1000)))
}

pub async fn to_postgres(database: &Database, url: &str) -> Result<String> {
    let counts = store::db::copy_to_postgres(&database.url, url).await.context("nothing was copied")?;
    let rows = counts.into_iter().map(|(table, count)| [table, count.to_string()]);
    let counts = table(["TABLE", "ROWS"], rows);
    Ok(format!("{counts}Copied. Start the server with the Postgres URL as DATABASE_URL.\n"))
}
