//! Operations on a SQLite database as a file: checking it before it is opened for writing, and backing it up.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};

use super::MIGRATOR;
use super::sqlite::sqlite_location;
use crate::{Error, Result};

/// The migrations that have been applied to the file. `None` if it is missing, unreadable or not
/// Rolewright's.
async fn applied_migrations(path: &Path) -> Option<Vec<i64>> {
    let path = path.canonicalize().ok()?;
    // Even a reader creates a missing write-ahead log, unless it opens the file as immutable.
    let options =
        SqliteConnectOptions::new().filename(&path).read_only(true).immutable(!wal_path(&path).exists());
    let mut connection = options.connect().await.ok()?;
    let versions =
        sqlx::query_scalar("SELECT version FROM _sqlx_migrations").fetch_all(&mut connection).await;
    connection.close().await.ok()?;
    versions.ok()
}

fn wal_path(path: &Path) -> PathBuf {
    with_suffix(path, "-wal")
}

pub(super) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn refuse_unknown(versions: &[i64]) -> Result<()> {
    let are_known = versions.iter().all(|&version| MIGRATOR.version_exists(version));
    if are_known { Ok(()) } else { Err(Error::NewerSchema) }
}

/// Refuses a file that a newer version wrote, without changing it. Merely opening an ordinary connection
/// would change its journal mode, or merge its write-ahead log into it.
pub(super) async fn refuse_newer(path: &Path) -> Result<()> {
    refuse_unknown(&applied_migrations(path).await.unwrap_or_default())
}

/// Fails if `url` names a SQLite file that is not a Rolewright database. Commands that need existing data
/// call this, so that a mistyped path does not create a new database.
pub async fn require_installation(url: &str) -> Result<()> {
    if sqlite_location(url).is_some() { existing_path(url, "").await.map(drop) } else { Ok(()) }
}

/// The path of the existing SQLite database at `url`. For any other URL, the error is `if_not_sqlite`.
pub(super) async fn existing_path(url: &str, if_not_sqlite: &str) -> Result<PathBuf> {
    let (path, _) = sqlite_location(url).ok_or_else(|| Error::Unsuitable(if_not_sqlite.into()))?;
    let missing = || Error::Unsuitable(format!("no Rolewright database can be read at {path}"));
    refuse_unknown(&applied_migrations(Path::new(path)).await.ok_or_else(missing)?)?;
    Ok(path.into())
}

/// Writes a consistent copy of a SQLite database to `destination`, and returns its size in bytes.
///
/// Others may go on writing meanwhile, and the database is not migrated. Only its owner can read the copy,
/// which gets its name once it is complete.
pub async fn back_up(url: &str, destination: &Path) -> Result<u64> {
    let source =
        existing_path(url, "only a SQLite database is backed up this way; for Postgres, use pg_dump").await?;
    let failed = |error: std::io::Error| {
        Error::Unsuitable(match error.kind() {
            ErrorKind::AlreadyExists => format!("{} exists, and is never overwritten", destination.display()),
            _ => format!("could not write {}: {error}", destination.display()),
        })
    };
    if destination.symlink_metadata().is_ok() {
        return Err(failed(ErrorKind::AlreadyExists.into()));
    }
    if wal_path(destination).exists() {
        let log = wal_path(destination);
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
