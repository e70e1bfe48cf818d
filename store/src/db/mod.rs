//! Connections and transactions. This is the only module that knows whether the engine is SQLite or Postgres.
//!
//! It also holds the operations on a whole database ([`back_up`], [`copy_to_postgres`]), random tokens, and
//! the helpers for [`blocking`] work.

pub mod blocking;
mod columns;
mod copy_to_postgres;
mod pool;
mod postgres;
mod postgres_url;
mod sqlite;
mod sqlite_file;
pub(crate) mod token;

use std::ops::{Deref, DerefMut};
use std::time::Duration;

use jiff::Timestamp;
use sqlx::any::AnyPoolOptions;
use sqlx::migrate::Migrator;
use sqlx::{Any, AnyConnection, Connection, Executor, Transaction};
use tokio::sync::{Mutex, MutexGuard, OwnedMutexGuard};

pub(crate) use self::columns::{Columns, malformed};
pub use self::copy_to_postgres::copy_to_postgres;
pub(crate) use self::pool::Pool;
pub use self::sqlite_file::{back_up, require_installation};
use crate::{Error, Result};

/// How long to wait for Postgres connections to close. One that has stopped responding would never finish.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(5);
const WARN_AFTER: Duration = Duration::from_secs(5);

static MIGRATOR: Migrator = sqlx::migrate!("../migrations");

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Engine {
    Sqlite,
    Postgres,
}

/// An open database whose schema is current.
pub(crate) struct Database {
    pub(crate) pool: Pool,
    engine: Engine,
    url: String,
    /// The version that a SQLite file's schema had before it was opened, if it had one.
    pub(crate) sqlite_version_found: Option<i64>,
    /// Serializes this process's writes to SQLite, which allows one writer at a time. Waiting here is fair,
    /// and does not hold a connection.
    sqlite_writer: Mutex<()>,
}

/// A transaction that may write. Dropping it rolls it back.
pub(crate) struct WriteTransaction<'a> {
    transaction: Transaction<'static, Any>,
    _sqlite_lock: Option<MutexGuard<'a, ()>>,
    organization_lock: Option<OwnedMutexGuard<()>>,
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
        let mut database =
            Self { pool, engine, url, sqlite_version_found: None, sqlite_writer: Mutex::new(()) };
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

    /// Opens a connection outside the pool, for reading. It may go through a pooler such as PgBouncer, so its
    /// queries must have no parameters.
    pub(crate) async fn connect(&self) -> Result<AnyConnection> {
        match self.engine {
            Engine::Sqlite => sqlite::connect(&self.url).await,
            Engine::Postgres => Ok(AnyConnection::connect(&self.url).await?),
        }
    }

    /// The number of the newest audit entry, or 0 if there is none.
    pub(crate) async fn last_audit_sequence(&self) -> Result<i64> {
        Ok(sqlx::query_scalar("SELECT sequence FROM audit_head").fetch_one(&self.pool).await?)
    }

    /// Rewrites a SQLite file and truncates its write-ahead log, so that nothing deleted can be read from
    /// either.
    pub(crate) async fn erase_deleted_data(&self) -> Result<()> {
        if self.engine == Engine::Sqlite {
            self.pool.execute("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)").await?;
        }
        Ok(())
    }

    /// Begins a transaction that may write.
    pub(crate) async fn write(&self) -> Result<WriteTransaction<'_>> {
        let (lock, begin) = match self.engine {
            Engine::Sqlite => (Some(self.sqlite_writer.lock().await), "BEGIN IMMEDIATE"),
            Engine::Postgres => (None, postgres::BEGIN_WRITE),
        };
        Ok(WriteTransaction {
            transaction: self.pool.begin(begin).await?,
            _sqlite_lock: lock,
            organization_lock: None,
        })
    }

    /// Begins a read-only transaction in which every query sees the same committed state.
    pub(crate) async fn read(&self) -> Result<Transaction<'static, Any>> {
        let begin = match self.engine {
            Engine::Sqlite => "BEGIN",
            Engine::Postgres => postgres::BEGIN_SNAPSHOT,
        };
        Ok(self.pool.begin(begin).await?)
    }

    /// Begins a write that locks one organization's row, and holds `lock` until it ends. SQLite needs no row
    /// lock, since a write there locks the whole database.
    pub(crate) async fn write_organization(
        &self,
        id: i64,
        lock: OwnedMutexGuard<()>,
    ) -> Result<WriteTransaction<'_>> {
        let mut write = self.write().await?;
        write.organization_lock = Some(lock);
        if self.engine == Engine::Postgres {
            sqlx::query("SELECT id FROM organizations WHERE id = $1 FOR NO KEY UPDATE")
                .bind(id)
                .execute(&mut *write)
                .await?;
        }
        Ok(write)
    }

    /// Locks every organization that uses `catalog` until `write` ends.
    pub(crate) async fn lock_organizations_using(
        &self,
        write: &mut WriteTransaction<'_>,
        catalog: &str,
    ) -> Result<()> {
        if self.engine == Engine::Postgres {
            sqlx::query("SELECT id FROM organizations WHERE catalog = $1 ORDER BY id FOR NO KEY UPDATE")
                .bind(catalog)
                .execute(&mut **write)
                .await?;
        }
        Ok(())
    }
}

impl WriteTransaction<'_> {
    pub(crate) async fn commit(self) -> Result<()> {
        Ok(self.transaction.commit().await?)
    }

    /// Reserves `count` ids from `counter`, and returns the first. The counter stays locked until the
    /// transaction ends, so a count of 0 serves as a lock.
    pub(crate) async fn next_ids(&mut self, counter: &str, count: i64) -> Result<i64> {
        let advance = "UPDATE counters SET next_value = next_value + $2 WHERE name = $1 RETURNING next_value";
        let next: i64 = sqlx::query_scalar(advance).bind(counter).bind(count).fetch_one(&mut **self).await?;
        Ok(next - count)
    }
}

impl Deref for WriteTransaction<'_> {
    type Target = AnyConnection;

    fn deref(&self) -> &AnyConnection {
        &self.transaction
    }
}

impl DerefMut for WriteTransaction<'_> {
    fn deref_mut(&mut self) -> &mut AnyConnection {
        &mut self.transaction
    }
}

/// Runs `work`, and logs what it is waiting for if it takes long.
pub(crate) async fn warn_if_slow<T>(what: &str, work: impl Future<Output = T>) -> T {
    let mut work = Box::pin(work);
    if let Ok(done) = tokio::time::timeout(WARN_AFTER, &mut work).await {
        return done;
    }
    tracing::warn!("still waiting for {what}");
    work.await
}

/// Converts a stored time, in seconds since the Unix epoch.
pub(crate) fn time(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or(Timestamp::MAX)
}

/// Makes untrusted text safe to bind in a lookup. Postgres rejects a NUL, and no stored text contains one.
pub(crate) fn searchable(text: &str) -> String {
    text.replace('\0', "\u{fffd}")
}

/// A `LIKE … ESCAPE '!'` pattern for text that contains `part`.
pub(crate) fn containing(part: &str) -> String {
    format!("%{}%", searchable(part).replace('!', "!!").replace('%', "!%").replace('_', "!_"))
}

/// The SQL `OFFSET` of a page. Pages are numbered from 1.
pub(crate) fn offset(page: usize, per_page: usize) -> i64 {
    page.saturating_sub(1).saturating_mul(per_page).try_into().unwrap_or(i64::MAX)
}
