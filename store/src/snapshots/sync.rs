//! Keeps memory within a second of the database, so that a decision needs no query.
//!
//! Every write appends to the audit log in commit order, so the log's tail says what to read again.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use domain::{Organization, OrganizationId};
use sqlx::{AnyConnection, AssertSqlSafe, Connection, Executor, Row};
use tokio::sync::Mutex;
use tokio::time::timeout;

use crate::{Error, Result, Store};

/// How old a confirmation may be.
const STALENESS: Duration = Duration::from_secs(1);
/// How long a confirmation may take. After that its connection is taken for dead.
const PATIENCE: Duration = Duration::from_secs(2);
/// How long decisions go on from a snapshot that is being caught up, before they wait for it.
const HEAD_START: Duration = Duration::from_millis(200);
/// How long a decision waits for its organization to be read.
const LOADING: Duration = Duration::from_secs(10);

pub(crate) struct Follower {
    started: Instant,
    /// Milliseconds after `started` until which memory may be trusted.
    trusted_until: AtomicU64,
    position: Mutex<Position>,
}

struct Position {
    /// The last audit entry that has been followed.
    sequence: i64,
    /// Apart from the pool, so that no crowd of other requests can keep decisions from being confirmed.
    connection: Option<AnyConnection>,
}

/// What has happened since a position.
#[derive(Default)]
struct News {
    sequence: i64,
    revisions: Vec<(OrganizationId, u64)>,
    keys_ended: bool,
}

impl Follower {
    pub(crate) fn starting_at(sequence: i64) -> Self {
        let position = Mutex::new(Position { sequence, connection: None });
        Self { started: Instant::now(), trusted_until: AtomicU64::new(0), position }
    }

    fn elapsed(&self) -> u64 {
        self.started.elapsed().as_millis() as u64
    }

    fn is_trusted(&self) -> bool {
        self.elapsed() < self.trusted_until.load(Ordering::Acquire)
    }

    pub(crate) async fn close(&self) {
        if let Some(connection) = self.position.lock().await.connection.take() {
            connection.close().await.ok();
        }
    }
}

/// No query here has parameters, so each is one exchange and needs no transaction behind a pooler.
async fn news_since(connection: &mut AnyConnection, followed: i64) -> Result<News> {
    let sequence: i64 = connection.fetch_one("SELECT sequence FROM audit_head").await?.try_get("sequence")?;
    let mut news = News { sequence, ..News::default() };
    if sequence <= followed {
        return Ok(news);
    }
    let tail = format!(
        "SELECT DISTINCT action, id, revision FROM audit LEFT JOIN organizations ON id = organization_id
         WHERE sequence > {followed} AND sequence <= {sequence} AND refused = 0"
    );
    let mut rows = connection.fetch_all(AssertSqlSafe(tail)).await?;
    let actions: Vec<String> = rows.iter().map(|row| row.try_get("action")).collect::<Result<_, _>>()?;
    news.keys_ended = actions.iter().any(|action| action == "key.revoke" || action == "staff.disable");
    if actions.iter().any(|action| action == "catalog.load") {
        rows = connection.fetch_all("SELECT id, revision FROM organizations").await?;
    }
    for row in rows {
        let found = Option::<i64>::zip(row.try_get("id")?, row.try_get::<Option<i64>, _>("revision")?);
        news.revisions.extend(found.map(|(id, revision)| (OrganizationId(id), revision.unsigned_abs())));
    }
    Ok(news)
}

/// In a task of its own, so that the work goes on when this caller gives up.
async fn within<T: Send + 'static>(
    limit: Duration,
    work: impl Future<Output = Result<T>> + Send + 'static,
) -> Result<T> {
    timeout(limit, tokio::spawn(work)).await.ok().and_then(Result::ok).unwrap_or(Err(Error::Unconfirmed))
}

impl Store {
    /// Takes note of what other processes have written since the last call.
    pub async fn follow(&self) -> Result<()> {
        self.follow_from(&mut *self.0.follower.position.lock().await).await
    }

    async fn follow_from(&self, position: &mut Position) -> Result<()> {
        let asked_at = self.0.follower.elapsed();
        let news = timeout(PATIENCE, self.ask(position)).await.map_err(|_| Error::Unconfirmed)??;
        let went_back = news.sequence < position.sequence;
        if went_back {
            tracing::warn!("the database has gone back in time, as after a restore; reading it afresh");
            self.0.organizations.forget_all();
        }
        if went_back || news.keys_ended {
            self.0.keys.forget();
        }
        self.catch_up_on(&news.revisions).await;
        position.sequence = news.sequence;
        self.0.follower.trusted_until.store(asked_at + STALENESS.as_millis() as u64, Ordering::Release);
        Ok(())
    }

    /// A connection that fails, or is given up on, is not put back.
    async fn ask(&self, position: &mut Position) -> Result<News> {
        let mut connection = match position.connection.take() {
            Some(connection) => connection,
            None => self.0.database.connect().await?,
        };
        let news = news_since(&mut connection, position.sequence).await?;
        position.connection = Some(connection);
        Ok(news)
    }

    /// A change that is long to read holds up the decisions of its own organization, and no others.
    async fn catch_up_on(&self, revisions: &[(OrganizationId, u64)]) {
        let organizations = &self.0.organizations;
        let behind = revisions.iter().filter(|&&(id, revision)| organizations.holds_older(id, revision));
        let (behind, store): (Vec<OrganizationId>, Self) =
            (behind.map(|&(id, _)| id).collect(), self.clone());
        if !behind.is_empty() {
            let catch_up = async move {
                for id in behind {
                    store.confirmed(id).await?;
                }
                Ok(())
            };
            // Whatever this leaves behind is read by the next request that needs it.
            within(HEAD_START, catch_up).await.ok();
        }
        revisions.iter().for_each(|&(id, revision)| organizations.require(id, revision));
    }

    /// Succeeds once memory is known to be at most a second old. Normally it is, and this costs nothing.
    pub async fn ensure_recent(&self) -> Result<()> {
        if self.0.follower.is_trusted() {
            return Ok(());
        }
        let confirm = async {
            let mut position = self.0.follower.position.lock().await;
            if self.0.follower.is_trusted() { Ok(()) } else { self.follow_from(&mut position).await }
        };
        Box::pin(timeout(PATIENCE, confirm)).await.map_err(|_| Error::Unconfirmed)?
    }

    /// The organization as it was at most a second ago, and never behind a write through this store.
    pub async fn recent_organization(&self, id: OrganizationId) -> Result<Arc<Organization>> {
        self.ensure_recent().await?;
        if let Some(held) = self.0.organizations.recent(id).filter(|held| self.is_settled(held)) {
            return Ok(held);
        }
        let store = self.clone();
        Box::pin(within(LOADING, async move { store.organization(id).await })).await
    }

    pub async fn recent_organization_by_alias(&self, alias: &str) -> Result<Arc<Organization>> {
        self.ensure_recent().await?;
        let alias = alias.trim().to_ascii_lowercase();
        if let Some(held) = self.0.organizations.recent_by_alias(&alias).filter(|held| self.is_settled(held))
        {
            return Ok(held);
        }
        let store = self.clone();
        Box::pin(within(LOADING, async move { store.organization_by_alias(&alias).await })).await
    }

    /// Whether no deadline is due. Most organizations have none, and need no look at the clock.
    fn is_settled(&self, organization: &Organization) -> bool {
        organization.legacy().is_none() || !organization.is_past_deadline(self.now())
    }
}
