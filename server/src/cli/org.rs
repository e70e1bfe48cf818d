use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Subcommand, ValueEnum};
use domain::organization::file::OrganizationFile;
use domain::text::count;
use indexmap::{IndexMap, IndexSet};
use serde_json::{Map, Value};
use store::{Author, Store};

use super::Database;
use crate::files::Document;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Create or update an organization from a TOML or JSON file: all or nothing
    Apply {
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
                let file =
                    without_nulls(&super::organization(&database.open().await?, alias).await?.export())?;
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

/// An absent key means unchanged, where a null would mean cleared. A resource's own fields are left alone.
fn without_nulls(file: &OrganizationFile) -> Result<Value> {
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
    let before = if dry_run { records_of(&store, &file.alias).await? } else { Records::new() };
    let applied = match store.apply(Author::CommandLine, file, prune, dry_run).await {
        Err(store::Error::Refused(refusal)) => return Err(document.mistakes(refusal.problems)),
        applied => applied?,
    };
    let settings = applied.organization.settings();
    Ok(match applied.changes.len() {
        0 => format!("No changes: {} matches the file already.\n", settings.alias),
        _ if dry_run => {
            differences(&before, &records(&applied.organization.export())?)?
                + "Dry run: nothing was changed.\n"
        }
        changes => format!(
            "Applied {} to {} (org_id {}).\n",
            count(changes, "change", "changes"),
            settings.alias,
            settings.id
        ),
    })
}

/// Each record of an export, under a heading such as `user ana@example.com`.
type Records = IndexMap<String, Map<String, Value>>;

async fn records_of(store: &Store, alias: &str) -> Result<Records> {
    match store.organization_id(alias).await? {
        Some(id) => records(&store.organization(id).await?.export()),
        None => Ok(Records::new()),
    }
}

fn records(file: &OrganizationFile) -> Result<Records> {
    let mut settings: Map<String, Value> = serde_json::from_value(without_nulls(file)?)?;
    let mut records = Records::new();
    for (list, keys) in [
        ("roles", &["api_id"][..]),
        ("groups", &["name"]),
        ("users", &["email"]),
        ("resources", &["type", "id"]),
    ] {
        for mut record in serde_json::from_value::<Vec<Map<String, Value>>>(
            settings.shift_remove(list).unwrap_or_default(),
        )? {
            let name: Vec<String> = keys
                .iter()
                .filter_map(|&key| record.shift_remove(key)?.as_str().map(str::to_owned))
                .collect();
            records.insert(format!("{} {}", list.trim_end_matches('s'), name.join(":")), record);
        }
    }
    if let Some(Value::Object(legacy)) = settings.shift_remove("legacy") {
        settings.extend(legacy.into_iter().map(|(key, value)| (format!("legacy.{key}"), value)));
    }
    records.shift_insert(0, format!("organization {}", file.alias), settings);
    Ok(records)
}

fn differences(before: &Records, after: &Records) -> Result<String> {
    let (mut out, absent) = (String::new(), Map::new());
    for (heading, new) in after.iter().filter(|&(heading, new)| before.get(heading) != Some(new)) {
        writeln!(out, "{} {heading}", if before.contains_key(heading) { '~' } else { '+' })?;
        let old = before.get(heading).unwrap_or(&absent);
        for key in new.keys().chain(old.keys()).collect::<IndexSet<&String>>() {
            match (old.get(key), new.get(key)) {
                (old, new) if old == new => {}
                (None, Some(new)) if *new == false || new.as_array().is_some_and(Vec::is_empty) => {}
                (None, Some(new)) => writeln!(out, "    {key}: {new}")?,
                (Some(Value::Array(old)), Some(Value::Array(new))) => {
                    let only_in = |sign: char, one: &[Value], other: &[Value]| -> String {
                        one.iter()
                            .filter(|item| !other.contains(item))
                            .map(|item| format!(" {sign}{item}"))
                            .collect()
                    };
                    writeln!(out, "    {key}:{}{}", only_in('+', new, old), only_in('-', old, new))?;
                }
                (old, new) => writeln!(
                    out,
                    "    {key}: {} -> {}",
                    old.unwrap_or(&Value::Null),
                    new.unwrap_or(&Value::Null)
                )?,
            }
        }
    }
    before
        .keys()
        .filter(|heading| !after.contains_key(*heading))
        .try_for_each(|heading| writeln!(out, "- {heading}"))?;
    Ok(out)
}
