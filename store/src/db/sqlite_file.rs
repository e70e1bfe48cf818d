//! A SQLite database as a file: looked at before anything writes to it, and backed up.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};

use crate::db::{MIGRATOR, sqlite_location};
use crate::{Error, Result};

/// The migrations that the file has had. `None` if it is missing, unreadable or not Rolewright's.
async fn migrations(path: &Path) -> Option<Vec<i64>> {
    let path = path.canonicalize().ok()?;
    // With no log beside it, even a reader would create one, unless told that the file stands still.
    let options =
        SqliteConnectOptions::new().filename(&path).read_only(true).immutable(!log_of(&path).exists());
    let mut connection = options.connect().await.ok()?;
    let versions =
        sqlx::query_scalar("SELECT version FROM _sqlx_migrations").fetch_all(&mut connection).await;
    connection.close().await.ok()?;
    versions.ok()
}

fn log_of(path: &Path) -> PathBuf {
    with_suffix(path, "-wal")
}

pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn refuse_unknown(versions: &[i64]) -> Result<()> {
    let are_known = versions.iter().all(|&version| MIGRATOR.version_exists(version));
    if are_known { Ok(()) } else { Err(Error::NewerSchema) }
}

/// An ordinary connection would already change the file's journal mode, or fold its log into it.
pub(crate) async fn refuse_newer(path: &Path) -> Result<()> {
    refuse_unknown(&migrations(path).await.unwrap_or_default())
}

/// For a command that only makes sense on an installation, so that a mistyped path creates none.
pub async fn require_installation(url: &str) -> Result<()> {
    if sqlite_location(url).is_some() { existing(url, "").await.map(drop) } else { Ok(()) }
}

/// The file of an installation that exists. `otherwise` is the advice for another engine.
pub(crate) async fn existing(url: &str, otherwise: &str) -> Result<PathBuf> {
    let (path, _) = sqlite_location(url).ok_or_else(|| Error::Unsuitable(otherwise.into()))?;
    let missing = || Error::Unsuitable(format!("no Rolewright database can be read at {path}"));
    refuse_unknown(&migrations(Path::new(path)).await.ok_or_else(missing)?)?;
    Ok(path.into())
}

/// Copies a database as it is at one moment, while others write to it, and without migrating it. The copy is
/// for its owner only, and gets its name once it is whole. Returns its size in bytes.
pub async fn back_up(url: &str, destination: &Path) -> Result<u64> {
    let source =
        existing(url, "only a SQLite database is backed up this way; for Postgres, use pg_dump").await?;
    let failed = |error: std::io::Error| {
        Error::Unsuitable(match error.kind() {
            ErrorKind::AlreadyExists => format!("{} exists, and is never overwritten", destination.display()),
            _ => format!("could not write {}: {error}", destination.display()),
        })
    };
    if destination.symlink_metadata().is_ok() {
        return Err(failed(ErrorKind::AlreadyExists.into()));
    }
    if log_of(destination).exists() {
        let log = log_of(destination);
        return Err(Error::Unsuitable(format!("{} would be read as part of the backup", log.display())));
    }
    let absolute = std::path::absolute(destination).map_err(failed)?;
    let folder = absolute.parent().unwrap_or(&absolute);
    let partial = tempfile::Builder::new().prefix(".rolewright-").suffix(".partial").tempfile_in(folder);
    let partial = partial.map_err(failed)?;
    let name = partial.path().to_str().ok_or_else(|| failed(ErrorKind::InvalidFilename.into()))?;

    let options = SqliteConnectOptions::new().busy_timeout(Duration::from_secs(60));
    let mut live = options.clone().filename(source).connect().await?;
    let copied = sqlx::query("VACUUM INTO $1").bind(name).execute(&mut live).await;
    live.close().await?;
    copied.map_err(|error| failed(std::io::Error::other(error)))?;
    let mut copy = options.filename(name).read_only(true).connect().await?;
    let verdict: String = sqlx::query_scalar("PRAGMA integrity_check").fetch_one(&mut copy).await?;
    copy.close().await?;
    if verdict != "ok" {
        return Err(Error::Unreadable(format!("the copy is damaged: {verdict}")));
    }

    partial.as_file().sync_all().map_err(failed)?;
    let file = partial.persist_noclobber(&absolute).map_err(|refused| failed(refused.error))?;
    // Not every system can sync a folder.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(file.metadata().map_err(failed)?.len())
}
