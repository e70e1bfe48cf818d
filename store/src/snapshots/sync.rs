//! Keeps memory at most a second behind the database, so that a decision needs no query.
//!
//! Every write appends to the audit log in commit order, so polling the end of the log shows what to reload.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use domain::OrganizationId;
use domain::model::audit_action::AuditAction;
use sqlx::{AnyConnection, AssertSqlSafe, Connection, Executor, Row};
use tokio::sync::Mutex;
use tokio::time::timeout;

use super::Snapshots;
use crate::{Error, Result, Store, log_target};

/// How long after a successful poll memory is trusted.
const MAX_STALENESS: Duration = Duration::from_secs(1);
/// How long a poll may take before its connection is assumed to be dead.
const POLL_TIMEOUT: Duration = Duration::from_secs(2);
/// How long decisions keep using a snapshot that is being reloaded, before they wait for the new one.
const RELOAD_GRACE: Duration = Duration::from_millis(200);

/// Tracks how far the audit log has been polled, and until when memory can be trusted.
pub(crate) struct ChangePoller {
    started: Instant,
    /// Milliseconds after `started` until which memory may be trusted.
    trusted_until: AtomicU64,
    position: Mutex<Position>,
}

struct Position {
    /// The number of the last audit entry that has been seen.
    sequence: i64,
    /// A connection outside the pool, so that polls, and with them decisions, never wait for other requests.
    connection: Option<AnyConnection>,
}

/// What has been committed since the previous poll.
#[derive(Default)]
struct RemoteChanges {
    sequence: i64,
    /// The current revision of each organization that changed.
    revisions: Vec<(OrganizationId, u64)>,
    keys_revoked: bool,
}

impl ChangePoller {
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

/// Reads what the audit entries numbered above `after` have changed.
///
/// No query here has parameters, so each takes one round trip and needs no transaction behind a pooler.
async fn changes_since(connection: &mut AnyConnection, after: i64) -> Result<RemoteChanges> {
    let sequence: i64 = connection.fetch_one("SELECT sequence FROM audit_head").await?.try_get("sequence")?;
    let mut changes = RemoteChanges { sequence, ..RemoteChanges::default() };
    if sequence <= after {
        return Ok(changes);
    }
    let tail = format!(
        "SELECT DISTINCT action, id, revision FROM audit LEFT JOIN organizations ON id = organization_id
         WHERE sequence > {after} AND sequence <= {sequence} AND refused = 0"
    );
    let mut rows = connection.fetch_all(AssertSqlSafe(tail)).await?;
    let actions: Vec<String> = rows.iter().map(|row| row.try_get("action")).collect::<Result<_, _>>()?;
    let happened = |wanted: AuditAction| actions.iter().any(|action| action == wanted.as_str());
    changes.keys_revoked = happened(AuditAction::KeyRevoke) || happened(AuditAction::StaffDisable);
    // A new catalog raises the revision of every organization that uses it, but most of those get no entry.
    if happened(AuditAction::CatalogLoad) {
        rows = connection.fetch_all("SELECT id, revision FROM organizations").await?;
    }
    for row in rows {
        let found = Option::<i64>::zip(row.try_get("id")?, row.try_get::<Option<i64>, _>("revision")?);
        changes.revisions.extend(found.map(|(id, revision)| (OrganizationId(id), revision.unsigned_abs())));
    }
    Ok(changes)
}

/// Waits at most `limit` for `work`. It runs in a task of its own, so it goes on after a timeout.
pub(crate) async fn spawn_with_timeout<T: Send + 'static>(
    limit: Duration,
    work: impl Future<Output = Result<T>> + Send + 'static,
) -> Result<T> {
    timeout(limit, tokio::spawn(work)).await.ok().and_then(Result::ok).unwrap_or(Err(Error::Unconfirmed))
}

impl Snapshots<'_> {
    /// Updates memory with what other processes have written since the last poll.
    pub async fn poll_changes(self) -> Result<()> {
        self.poll_from(&mut *self.store.shared.poller.position.lock().await).await
    }

    async fn poll_from(self, position: &mut Position) -> Result<()> {
        let poller = &self.store.shared.poller;
        let polled_at = poller.elapsed();
        let changes =
            timeout(POLL_TIMEOUT, self.fetch_changes(position)).await.map_err(|_| Error::Unconfirmed)??;
        let went_back = changes.sequence < position.sequence;
        if went_back {
            tracing::warn!(target: log_target::POLLING, "the database has gone back in time, as after a restore; reading it afresh");
            self.store.shared.organizations.clear();
        }
        if went_back || changes.keys_revoked {
            self.store.shared.keys.clear();
        }
        self.reload(&changes.revisions).await;
        position.sequence = changes.sequence;
        poller.trusted_until.store(polled_at + MAX_STALENESS.as_millis() as u64, Ordering::Release);
        Ok(())
    }

    /// Runs one poll. A connection that fails or times out is dropped, and the next poll opens a new one.
    async fn fetch_changes(self, position: &mut Position) -> Result<RemoteChanges> {
        let mut connection = match position.connection.take() {
            Some(connection) => connection,
            None => self.store.db().connect().await?,
        };
        let changes = changes_since(&mut connection, position.sequence).await?;
        position.connection = Some(connection);
        Ok(changes)
    }

    /// Reloads the cached snapshots that are older than `revisions`. A slow reload delays the decisions of
    /// its own organization, and no others.
    async fn reload(self, revisions: &[(OrganizationId, u64)]) {
        let organizations = &self.store.shared.organizations;
        let behind = revisions.iter().filter(|&&(id, revision)| organizations.is_behind(id, revision));
        let (behind, store): (Vec<OrganizationId>, Store) =
            (behind.map(|&(id, _)| id).collect(), self.store.clone());
        if !behind.is_empty() {
            let catch_up = async move {
                for id in behind {
                    store.snapshots().load_current(id).await?;
                }
                Ok(())
            };
            // A snapshot that this fails to reload is loaded by the next request that needs it.
            spawn_with_timeout(RELOAD_GRACE, catch_up).await.ok();
        }
        revisions.iter().for_each(|&(id, revision)| organizations.require_revision(id, revision));
    }

    /// Polls if memory may be more than a second old. A running server polls often enough that this returns
    /// at once.
    pub async fn ensure_recent(self) -> Result<()> {
        let poller = &self.store.shared.poller;
        if poller.is_trusted() {
            return Ok(());
        }
        let confirm = async {
            let mut position = poller.position.lock().await;
            if poller.is_trusted() { Ok(()) } else { self.poll_from(&mut position).await }
        };
        Box::pin(timeout(POLL_TIMEOUT, confirm)).await.map_err(|_| Error::Unconfirmed)?
    }
}
