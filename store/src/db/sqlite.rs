//! Opening a SQLite file that only its owner can read, and keeping its schema current.

use std::fs::OpenOptions;
use std::path::Path;

use sqlx::any::AnyPoolOptions;
use sqlx::migrate::MigrateError;
use sqlx::{AnyConnection, Connection, Executor};

use super::{Database, MIGRATOR, Pool, sqlite_file};
use crate::{Error, Result};

/// The path and the parameters of `sqlite:FILE`.
pub(super) fn sqlite_location(url: &str) -> Option<(&str, &str)> {
    let path = url.strip_prefix("sqlite:")?;
    let path = path.strip_prefix("//").unwrap_or(path);
    let (path, parameters) = path.split_once('?').unwrap_or((path, "mode=rwc"));
    (!matches!(path, "" | ":memory:")).then_some((path, parameters))
}

/// Returns the pool, and the URL for connections outside it.
pub(super) async fn open(url: &str, options: AnyPoolOptions) -> Result<(Pool, String)> {
    let (path, parameters) = sqlite_location(url).ok_or(Error::UnknownEngine)?;
    let file = Path::new(path);
    sqlite_file::refuse_newer(file).await?;
    let is_new = !file.metadata().is_ok_and(|found| found.len() > 0);
    if parameters.split('&').any(|parameter| parameter == "mode=rwc") {
        create_private(file);
    }
    // Encode the whole path, so that the URL parser neither drops "./" nor mistakes a folder for a host.
    let path = percent_encoding::utf8_percent_encode(path, percent_encoding::NON_ALPHANUMERIC);
    let url = format!("sqlite:{path}?{parameters}");
    // Connect once directly. The pool would retry a damaged file until it timed out, and not say why.
    connect(&url).await?.close().await?;
    if let Ok(file) = file.canonicalize() {
        #[cfg(unix)]
        hide_from_others(&file);
        if is_new {
            tracing::warn!("made a new database at {}", file.display());
        }
    }
    let options = options.max_connections(4).test_before_acquire(false).after_connect(|connection, _| {
        Box::pin(async move {
            let settings =
                "PRAGMA busy_timeout = 60000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;";
            connection.execute(settings).await.map(drop)
        })
    });
    Ok((Pool { connections: options.connect_lazy(&url)?, is_behind_pooler: false }, url))
}

pub(super) async fn connect(url: &str) -> Result<AnyConnection> {
    let mut connection = AnyConnection::connect(url).await?;
    connection.execute("PRAGMA busy_timeout = 60000; SELECT COUNT(*) FROM sqlite_schema").await?;
    Ok(connection)
}

/// Creates the file with mode 600, because SQLite would make it readable by everyone. SQLite gives the `-wal`
/// and `-shm` files the same mode.
fn create_private(file: &Path) {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    // Ignore an error: either the file exists, or SQLite is about to report the same failure.
    options.write(true).create_new(true).open(file).ok();
}

/// Makes the database's files private if every user can open them, as earlier versions left them. A file that
/// is shared only with its group is assumed to be shared on purpose.
#[cfg(unix)]
fn hide_from_others(database: &Path) {
    use std::os::unix::fs::PermissionsExt;
    for suffix in ["", "-wal", "-shm"] {
        let file = sqlite_file::with_suffix(database, suffix);
        let Some(found) = file.metadata().ok().filter(|found| found.is_file()) else { continue };
        let mode = found.permissions().mode();
        if mode & 0o007 != 0
            && let Err(error) = std::fs::set_permissions(&file, PermissionsExt::from_mode(mode & 0o600))
        {
            tracing::warn!("every user can open {}, and chmod 600 failed: {error}", file.display());
        }
    }
}

/// Applies the migrations that are due. Returns the version that the schema had, or 0 if there was none.
pub(super) async fn migrate(database: &Database) -> Result<i64> {
    let mut connection = database.pool.connections.acquire().await?;
    let latest = sqlx::query_scalar("SELECT COALESCE(MAX(version), 0) FROM _sqlx_migrations");
    // A new file has no such table. Any other failure will recur below, and is reported there.
    let before = latest.fetch_one(&mut *connection).await.unwrap_or(0);
    let first_try = MIGRATOR.run_direct(None, &mut *connection, false).await;
    if matches!(first_try, Ok(()) | Err(MigrateError::VersionMissing(_))) {
        return Ok(first_try.map(|()| before)?);
    }
    // sqlx takes no lock on SQLite, so another process may have been migrating at the same moment.
    drop(connection);
    let mut write = database.write().await?;
    MIGRATOR.run_direct(None, &mut *write, false).await?;
    write.commit().await.map(|()| before)
}
