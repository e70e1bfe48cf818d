//! `org apply` and `org export`: an organization as a TOML or JSON file.

mod report;

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Subcommand, ValueEnum};
use domain::audit;
use domain::files::organization::OrganizationFile;
use domain::support::wording::pluralize;
use serde::Serialize;
use serde_json::Value;
use store::Author;

use super::database::{Database, find_organization};
use crate::files::Document;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Create or update an organization from a TOML or JSON file: all or nothing
    Apply {
        /// The file, or "-" for standard input
        file: PathBuf,
        /// Print the differences, and change nothing
        #[arg(long)]
        dry_run: bool,
        /// Also delete the users, groups, roles and resources that the file does not list
        #[arg(long)]
        prune: bool,
    },
    /// Print an organization as a file that `org apply` reads
    Export {
        alias: String,
        #[arg(long, default_value = "toml")]
        format: Format,
    },
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum Format {
    Toml,
    Json,
}

impl Command {
    pub async fn run(&self, database: &Database) -> Result<String> {
        match self {
            Self::Apply { file, dry_run, prune } => apply(database, file, *dry_run, *prune).await,
            Self::Export { alias, format } => {
                let file = without_nulls(&find_organization(&database.open().await?, alias).await?.export())?;
                Ok(match format {
                    Format::Toml => toml::to_string(&file).map_err(|error| {
                        anyhow::anyhow!("TOML cannot hold this ({error}): use --format json")
                    })?,
                    Format::Json => serde_json::to_string_pretty(&file)? + "\n",
                })
            }
        }
    }
}

/// Serializes `file` without its nulls, since `org apply` reads a null as "clear this" and an absent key as
/// "unchanged". A resource's `fields` are left as they are.
fn without_nulls(file: &impl Serialize) -> Result<Value> {
    fn strip(value: &mut Value) {
        if let Some(object) = value.as_object_mut() {
            object.retain(|_, value| !value.is_null());
            object.iter_mut().filter(|(key, _)| *key != "fields").for_each(|(_, value)| strip(value));
        }
        value.as_array_mut().into_iter().flatten().for_each(strip);
    }
    let mut value = serde_json::to_value(file)?;
    strip(&mut value);
    Ok(value)
}

async fn apply(database: &Database, path: &Path, dry_run: bool, prune: bool) -> Result<String> {
    let mut document = Document::read(path)?;
    let file = match document.take_contents::<OrganizationFile>() {
        (Some(file), problems) if problems.is_empty() => file,
        (_, problems) => return Err(document.mistakes(problems)),
    };
    let store = database.open().await?;
    let before = match store.directory().organization_id(&file.alias).await? {
        Some(id) if dry_run => Some(store.organization(id).await?),
        _ => None,
    };
    let applied = match store.directory().apply_file(Author::CommandLine, file, prune, dry_run).await {
        Err(store::Error::Refused(refusal)) => return Err(document.mistakes(refusal.problems)),
        applied => applied?,
    };
    if let Some(note) = report::past_dates(&applied.changes, store.now()) {
        eprintln!("note: {note}");
    }
    let settings = applied.organization.settings();
    Ok(if applied.changes.is_empty() {
        format!("No changes: {} matches the file already.\n", settings.alias)
    } else if dry_run {
        let (changes, after) = (&applied.changes, &applied.organization);
        let records = report::differences(changes, before.as_deref(), after)?;
        let access = before.map(|before| report::access(changes, &before, after, store.now())).transpose()?;
        format!("{records}{}Dry run: nothing was changed.\n", access.unwrap_or_default())
    } else {
        // A record counts once, however many steps wrote it.
        let changes = pluralize(audit::net(&applied.changes).len(), "change", "changes");
        format!("Applied {changes} to {} (org_id {}).\n", settings.alias, settings.id)
    })
}
