//! Connections and transactions: the only place that knows which engine is in use.

use std::ops::{Deref, DerefMut};
use std::time::Duration;

use jiff::Timestamp;
use sqlx::any::AnyPoolOptions;
use sqlx::migrate::{MigrateError, Migrator};
use sqlx::{Any, AnyConnection, AnyPool, Connection, Executor, Transaction};
use tokio::sync::{Mutex, MutexGuard, OwnedMutexGuard};

use crate::{Error, Result, sqlite_file};

pub(crate) static MIGRATOR: Migrator = sqlx::migrate!("../migrations");

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Engine {
    Sqlite,
    Postgres,
}

pub(crate) struct Database {
    pub(crate) pool: AnyPool,
    engine: Engine,
    url: String,
    /// SQLite has one writer at a time. Queueing here is fair, and holds no connection.
    turn: Mutex<()>,
}

/// A transaction that may write. Dropping it rolls it back.
pub(crate) struct Write<'a> {
    transaction: Transaction<'static, Any>,
    _turn: Option<MutexGuard<'a, ()>>,
    organization_turn: Option<OwnedMutexGuard<()>>,
}

impl Database {
    pub(crate) async fn open(url: &str) -> Result<Self> {
        sqlx::any::install_default_drivers();
        let options = AnyPoolOptions::new().acquire_timeout(Duration::from_secs(5));
        let (engine, url) = match url.split_once(':') {
            Some(("sqlite", _)) => (Engine::Sqlite, sqlite_url(url).await?),
            Some(("postgres" | "postgresql", _)) => (Engine::Postgres, url.to_owned()),
            _ => return Err(Error::UnknownEngine),
        };
        let options =
            if engine == Engine::Sqlite { for_sqlite(options) } else { options.max_connections(10) };
        let database = Self { pool: options.connect_lazy(&url)?, engine, url, turn: Mutex::new(()) };
        // The pool would retry a damaged file or a closed port until it timed out, and then not say why.
        database.connect().await?.close().await?;
        database.migrate().await?;
        Ok(database)
    }

    /// A connection apart from the pool, for reading.
    pub(crate) async fn connect(&self) -> Result<AnyConnection> {
        let mut connection = AnyConnection::connect(&self.url).await?;
        if self.engine == Engine::Sqlite {
            connection.execute("PRAGMA busy_timeout = 60000; SELECT COUNT(*) FROM sqlite_schema").await?;
        }
        Ok(connection)
    }

    async fn migrate(&self) -> Result<()> {
        let failed = |error: MigrateError| match error {
            MigrateError::VersionMissing(_) => Error::NewerSchema,
            other => Error::Migration(other),
        };
        let mut connection = self.pool.acquire().await?;
        let first_try = MIGRATOR.run_direct(None, &mut *connection, false).await;
        if self.engine == Engine::Postgres
            || matches!(first_try, Ok(()) | Err(MigrateError::VersionMissing(_)))
        {
            return first_try.map_err(failed);
        }
        // sqlx takes no lock on SQLite, so another process may have been migrating at the same moment.
        drop(connection);
        let mut write = self.write().await?;
        MIGRATOR.run_direct(None, &mut *write, false).await.map_err(failed)?;
        write.commit().await
    }

    pub(crate) async fn write(&self) -> Result<Write<'_>> {
        let (turn, begin) = match self.engine {
            Engine::Sqlite => (Some(self.turn.lock().await), "BEGIN IMMEDIATE"),
            // The locks of a server that was cut off would otherwise stop every writer for hours.
            Engine::Postgres => (
                None,
                "BEGIN; SET LOCAL idle_in_transaction_session_timeout = '2min'; SET LOCAL lock_timeout = '20s'",
            ),
        };
        Ok(Write { transaction: self.pool.begin_with(begin).await?, _turn: turn, organization_turn: None })
    }

    /// A transaction in which every query sees the same moment.
    pub(crate) async fn snapshot(&self) -> Result<Transaction<'static, Any>> {
        Ok(match self.engine {
            Engine::Sqlite => self.pool.begin().await?,
            Engine::Postgres => {
                self.pool.begin_with("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY").await?
            }
        })
    }

    /// Makes other writers of this organization wait. On SQLite they are all waiting already.
    pub(crate) async fn write_organization(&self, id: i64, turn: OwnedMutexGuard<()>) -> Result<Write<'_>> {
        let mut write = self.write().await?;
        write.organization_turn = Some(turn);
        if self.engine == Engine::Postgres {
            sqlx::query("SELECT id FROM organizations WHERE id = $1 FOR NO KEY UPDATE")
                .bind(id)
                .execute(&mut *write)
                .await?;
        }
        Ok(write)
    }

    /// Makes the writers of all organizations that use a catalog wait.
    pub(crate) async fn lock_users_of_catalog(&self, write: &mut Write<'_>, catalog: &str) -> Result<()> {
        if self.engine == Engine::Postgres {
            sqlx::query("SELECT id FROM organizations WHERE catalog = $1 ORDER BY id FOR NO KEY UPDATE")
                .bind(catalog)
                .execute(&mut **write)
                .await?;
        }
        Ok(())
    }
}

/// The path and the parameters of `sqlite:FILE`.
pub(crate) fn sqlite_location(url: &str) -> Option<(&str, &str)> {
    let path = url.strip_prefix("sqlite:")?;
    let path = path.strip_prefix("//").unwrap_or(path);
    let (path, parameters) = path.split_once('?').unwrap_or((path, "mode=rwc"));
    (!matches!(path, "" | ":memory:")).then_some((path, parameters))
}

async fn sqlite_url(url: &str) -> Result<String> {
    let (path, parameters) = sqlite_location(url).ok_or(Error::UnknownEngine)?;
    sqlite_file::refuse_newer(path.as_ref()).await?;
    // As one opaque segment, so that the URL parser neither drops "./" nor takes a folder for a host.
    let path = percent_encoding::utf8_percent_encode(path, percent_encoding::NON_ALPHANUMERIC);
    Ok(format!("sqlite:{path}?{parameters}"))
}

fn for_sqlite(options: AnyPoolOptions) -> AnyPoolOptions {
    options.max_connections(4).test_before_acquire(false).after_connect(|connection, _| {
        Box::pin(async move {
            let settings =
                "PRAGMA busy_timeout = 60000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;";
            connection.execute(settings).await.map(drop)
        })
    })
}

impl Write<'_> {
    pub(crate) async fn commit(self) -> Result<()> {
        Ok(self.transaction.commit().await?)
    }

    /// Takes `count` ids and returns the first. The counter stays locked until the transaction ends.
    pub(crate) async fn draw(&mut self, counter: &str, count: i64) -> Result<i64> {
        let advance = "UPDATE counters SET next_value = next_value + $2 WHERE name = $1 RETURNING next_value";
        let next: i64 = sqlx::query_scalar(advance).bind(counter).bind(count).fetch_one(&mut **self).await?;
        Ok(next - count)
    }
}

impl Deref for Write<'_> {
    type Target = AnyConnection;

    fn deref(&self) -> &AnyConnection {
        &self.transaction
    }
}

impl DerefMut for Write<'_> {
    fn deref_mut(&mut self) -> &mut AnyConnection {
        &mut self.transaction
    }
}

pub(crate) fn time(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or(Timestamp::MAX)
}

/// Text from outside, for a query. Postgres refuses a NUL, which nothing stored contains.
pub(crate) fn searchable(text: &str) -> String {
    text.replace('\0', "\u{fffd}")
}

/// A `LIKE … ESCAPE '!'` pattern for text that contains `part`.
pub(crate) fn containing(part: &str) -> String {
    format!("%{}%", searchable(part).replace('!', "!!").replace('%', "!%").replace('_', "!_"))
}

pub(crate) fn offset(page: usize, per_page: usize) -> i64 {
    page.saturating_sub(1).saturating_mul(per_page).try_into().unwrap_or(i64::MAX)
}
