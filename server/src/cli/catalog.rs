use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Subcommand;
use domain::Catalog;
use domain::catalog::file::CatalogFile;
use domain::text::count;
use store::{Author, CatalogOrigin};

use super::Database;
use crate::files::Document;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Add a catalog from a TOML or JSON file, or replace the one of the same name
    Load { file: PathBuf },
    /// Report every mistake in a catalog file. This needs no database
    Check { file: PathBuf },
    /// List the shipped and the loaded catalogs
    List,
}

impl Command {
    pub async fn run(&self, database: &Database) -> Result<String> {
        match self {
            Self::Check { file } => Ok(format!("{} is valid.\n", summary(&read(file)?.1))),
            Self::Load { file } => {
                let (file, catalog) = read(file)?;
                let changed = database.open().await?.load_catalog(Author::CommandLine, &file).await?;
                Ok(format!(
                    "{} is {}.\n",
                    summary(&catalog),
                    if changed { "loaded" } else { "loaded already" }
                ))
            }
            Self::List => {
                let entries = database.open().await?.catalogs().await?.into_iter().map(|entry| {
                    let origin = if entry.origin == CatalogOrigin::Shipped { "shipped" } else { "loaded" };
                    [
                        entry.catalog.name.clone(),
                        origin.into(),
                        entry.catalog.permissions().len().to_string(),
                        entry.organizations.to_string(),
                    ]
                });
                Ok(super::table(["NAME", "ORIGIN", "PERMISSIONS", "ORGANIZATIONS"], entries))
            }
        }
    }
}

fn read(path: &Path) -> Result<(CatalogFile, Catalog)> {
    let document = Document::read(path)?;
    let (file, mut problems) = document.contents::<CatalogFile>();
    match file.map(|file| (Catalog::compile(&file), file)) {
        Some((Ok(catalog), file)) if problems.is_empty() => return Ok((file, catalog)),
        Some((Err(refusal), _)) => problems.extend(refusal.problems),
        _ => {}
    }
    Err(document.mistakes(problems))
}

fn summary(catalog: &Catalog) -> String {
    let (permissions, roles) = (
        count(catalog.permissions().len(), "permission", "permissions"),
        count(catalog.builtin_roles().count(), "role", "roles"),
    );
    format!("The catalog {} ({permissions}, {roles})", catalog.name)
}
