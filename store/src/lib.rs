//! Storage on SQLite or Postgres, and the one path by which a change is committed.
//!
//! Each organization in use is held in memory as a snapshot. [`Store::organization`] confirms it against
//! the database first; [`Store::commit`] is the only way to change it.

mod actor;
pub mod audit;
mod catalogs;
mod commit;
mod db;
mod error;
mod identity;
mod jobs;
mod organizations;
mod snapshots;

use std::sync::Arc;

use jiff::Timestamp;

pub use self::actor::{Account, Author, KeyId, StaffId};
pub use self::catalogs::shipped::{DEFAULT_CATALOG, Divergence};
pub use self::catalogs::upgrade;
pub use self::catalogs::{CatalogEntry, CatalogOrigin};
pub use self::commit::Committed;
pub use self::db::blocking as previews;
pub use self::db::copy_to_postgres::copy_to_postgres;
pub use self::db::sqlite_file::{back_up, require_installation};
pub use self::error::{Error, Result};
pub use self::identity::sign_in::Proof;
pub use self::identity::{api_keys as keys, links, sessions, staff};
pub use self::jobs::batches;
pub use self::organizations::directory;

/// Where the time comes from, so that tests can pass deadlines without sleeping.
pub type Clock = Arc<dyn Fn() -> Timestamp + Send + Sync>;

/// A handle that is cheap to clone.
#[derive(Clone)]
pub struct Store(Arc<Shared>);

struct Shared {
    database: db::Database,
    clock: Clock,
    organizations: snapshots::cache::Organizations,
    catalogs: catalogs::Catalogs,
    keys: keys::KnownKeys,
    follower: snapshots::sync::Follower,
    passwords: identity::password_hasher::Hasher,
    previews: previews::Queues,
}

impl Store {
    /// Opens `sqlite:FILE` or `postgres://…`, creating and migrating the schema as needed.
    pub async fn open(url: &str) -> Result<Self> {
        Self::open_with_clock(
            url,
            Arc::new(|| Timestamp::try_from(std::time::SystemTime::now()).unwrap_or(Timestamp::MAX)),
        )
        .await
    }

    pub async fn open_with_clock(url: &str, clock: Clock) -> Result<Self> {
        let what = "the database to open: it may be slow to answer, or another process may be migrating it";
        db::announcing_delay(what, Self::start(url, clock)).await
    }

    async fn start(url: &str, clock: Clock) -> Result<Self> {
        let database = db::Database::open(url).await?;
        let follower = snapshots::sync::Follower::starting_at(audit::last_sequence(&database).await?);
        let store = Self(Arc::new(Shared {
            database,
            clock,
            follower,
            organizations: snapshots::cache::Organizations::default(),
            catalogs: catalogs::Catalogs::default(),
            keys: keys::KnownKeys::default(),
            passwords: identity::password_hasher::Hasher::default(),
            previews: previews::Queues::default(),
        }));
        store.copy_missing_catalogs().await?;
        store.index_old_entries().await?;
        store.erase_unencrypted_sessions().await?;
        Ok(store)
    }

    /// To the second, as times are stored.
    pub fn now(&self) -> Timestamp {
        db::time((self.0.clock)().as_second())
    }

    /// Waits for the connections to close, which lets SQLite fold its log into the file.
    pub async fn close(&self) {
        self.0.follower.close().await;
        self.0.database.close().await;
    }

    fn pool(&self) -> &db::Pool {
        &self.0.database.pool
    }
}

impl std::fmt::Debug for Store {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Store").finish_non_exhaustive()
    }
}
