//! Connections and transactions: the only place that knows which engine is in use.

pub mod blocking;
pub(crate) mod copy_to_postgres;
pub(crate) mod sqlite_file;
pub(crate) mod token;

mod pool;
mod postgres;
mod postgres_url;
mod sqlite;

use std::ops::{Deref, DerefMut};
use std::time::Duration;

use jiff::Timestamp;
use sqlx::any::AnyPoolOptions;
use sqlx::migrate::Migrator;
use sqlx::{Any, AnyConnection, Connection, Executor, Transaction};
use tokio::sync::{Mutex, MutexGuard, OwnedMutexGuard};

pub(crate) use self::pool::Pool;
pub(crate) use self::sqlite::sqlite_location;
use crate::{Error, Result};

/// A connection to Postgres that has fallen silent would never finish closing.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(5);
const ANNOUNCE_AFTER: Duration = Duration::from_secs(5);

pub(crate) static MIGRATOR: Migrator = sqlx::migrate!("../migrations");

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Engine {
    Sqlite,
    Postgres,
}

pub(crate) struct Database {
    pub(crate) pool: Pool,
    engine: Engine,
    url: String,
    /// The version that a SQLite file's schema had before it was opened, if it had one.
    pub(crate) sqlite_version_found: Option<i64>,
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
        let (engine, (pool, url)) = match url.split_once(':') {
            Some(("sqlite", _)) => (Engine::Sqlite, sqlite::open(url, options).await?),
            Some(("postgres" | "postgresql", _)) => (Engine::Postgres, postgres::open(url, options).await?),
            _ => return Err(Error::UnknownEngine),
        };
        let mut database = Self { pool, engine, url, sqlite_version_found: None, turn: Mutex::new(()) };
        match engine {
            Engine::Sqlite => {
                database.sqlite_version_found = Some(sqlite::migrate(&database).await?).filter(|&it| it > 0);
            }
            Engine::Postgres => postgres::migrate(&database).await?,
        }
        Ok(database)
    }

    pub(crate) async fn close(&self) {
        let close = self.pool.connections.close();
        match self.engine {
            Engine::Sqlite => close.await,
            Engine::Postgres => tokio::time::timeout(CLOSE_TIMEOUT, close).await.unwrap_or_default(),
        }
    }

    /// A connection apart from the pool, for reading. It may lead through a pooler, so its queries must have
    /// no parameters.
    pub(crate) async fn connect(&self) -> Result<AnyConnection> {
        match self.engine {
            Engine::Sqlite => sqlite::connect(&self.url).await,
            Engine::Postgres => Ok(AnyConnection::connect(&self.url).await?),
        }
    }

    /// Rewrites a SQLite file and empties its log, so that nothing deleted can be read from them.
    pub(crate) async fn erase_deleted_data(&self) -> Result<()> {
        if self.engine == Engine::Sqlite {
            self.pool.execute("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)").await?;
        }
        Ok(())
    }

    pub(crate) async fn write(&self) -> Result<Write<'_>> {
        let (turn, begin) = match self.engine {
            Engine::Sqlite => (Some(self.turn.lock().await), "BEGIN IMMEDIATE"),
            Engine::Postgres => (None, postgres::BEGIN_WRITE),
        };
        Ok(Write { transaction: self.pool.begin(begin).await?, _turn: turn, organization_turn: None })
    }

    /// A transaction in which every query sees the same moment.
    pub(crate) async fn snapshot(&self) -> Result<Transaction<'static, Any>> {
        let begin = match self.engine {
            Engine::Sqlite => "BEGIN",
            Engine::Postgres => postgres::BEGIN_SNAPSHOT,
        };
        Ok(self.pool.begin(begin).await?)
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

/// Runs `work`, and logs what it is waiting for if it takes long.
pub(crate) async fn announcing_delay<T>(what: &str, work: impl Future<Output = T>) -> T {
    let mut work = Box::pin(work);
    if let Ok(done) = tokio::time::timeout(ANNOUNCE_AFTER, &mut work).await {
        return done;
    }
    tracing::warn!("still waiting for {what}");
    work.await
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
