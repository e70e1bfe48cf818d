//! Keeps memory within a second of the database, so that a decision needs no query.
//!
//! Every write appends to the audit log in commit order, so the log's tail says what to read again.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use domain::{Organization, OrganizationId};
use sqlx::Row;
use tokio::sync::Mutex;

use crate::{Error, Result, Store, audit};

/// How old a confirmation may be.
const STALENESS: Duration = Duration::from_secs(1);
/// How long a decision waits for a confirmation before it is answered with an error.
const PATIENCE: Duration = Duration::from_secs(2);

pub(crate) struct Follower {
    started: Instant,
    /// Milliseconds after `started` until which memory may be trusted.
    trusted_until: AtomicU64,
    /// The last audit entry that has been followed.
    sequence: Mutex<i64>,
}

impl Follower {
    pub(crate) fn starting_at(sequence: i64) -> Self {
        Self { started: Instant::now(), trusted_until: AtomicU64::new(0), sequence: Mutex::new(sequence) }
    }

    fn elapsed(&self) -> u64 {
        self.started.elapsed().as_millis() as u64
    }

    fn is_trusted(&self) -> bool {
        self.elapsed() < self.trusted_until.load(Ordering::Acquire)
    }
}

impl Store {
    /// Applies what other processes have written since the last call.
    pub async fn follow(&self) -> Result<()> {
        self.follow_from(&mut *self.0.follower.sequence.lock().await).await
    }

    async fn follow_from(&self, followed: &mut i64) -> Result<()> {
        let asked_at = self.0.follower.elapsed();
        let last = audit::last_sequence(&self.0.database).await?;
        if last != *followed {
            let tail = "SELECT DISTINCT organization_id, action FROM audit WHERE sequence > $1 AND sequence <= $2 AND refused = 0";
            let mut changed: Vec<OrganizationId> = Vec::new();
            for row in sqlx::query(tail).bind(*followed).bind(last).fetch_all(self.pool()).await? {
                changed.extend(row.try_get::<Option<i64>, _>("organization_id")?.map(OrganizationId));
                match row.try_get::<String, _>("action")?.as_str() {
                    "catalog.load" => changed.extend(self.0.organizations.ids()),
                    "key.revoke" | "staff.disable" => self.0.keys.forget(),
                    _ => {}
                }
            }
            changed.sort_unstable();
            changed.dedup();
            for id in changed {
                // A first load that is under way may have read a moment before this change.
                drop(self.0.organizations.turn_to_load(id).await);
                if self.0.organizations.get(id).is_some() {
                    self.confirmed(id).await?;
                }
            }
            *followed = last;
        }
        self.0.follower.trusted_until.store(asked_at + STALENESS.as_millis() as u64, Ordering::Release);
        Ok(())
    }

    /// Succeeds once memory is known to be at most a second old. Normally it is, and this costs nothing.
    pub async fn ensure_recent(&self) -> Result<()> {
        let follower = &self.0.follower;
        if follower.is_trusted() {
            return Ok(());
        }
        // In a task of its own, so that a long catch-up goes on when this caller gives up.
        let store = self.clone();
        let confirm = tokio::spawn(async move {
            let mut followed = store.0.follower.sequence.lock().await;
            if store.0.follower.is_trusted() { Ok(()) } else { store.follow_from(&mut followed).await }
        });
        tokio::time::timeout(PATIENCE, confirm)
            .await
            .ok()
            .and_then(Result::ok)
            .unwrap_or(Err(Error::Unconfirmed))
    }

    /// The organization as it was at most a second ago, and never behind a write through this store.
    pub async fn recent_organization(&self, id: OrganizationId) -> Result<Arc<Organization>> {
        self.ensure_recent().await?;
        match self.0.organizations.get(id) {
            Some(held) if !held.is_past_deadline(self.now()) => Ok(held),
            _ => Box::pin(self.organization(id)).await,
        }
    }

    pub async fn recent_organization_by_alias(&self, alias: &str) -> Result<Arc<Organization>> {
        self.ensure_recent().await?;
        match self.0.organizations.get_by_alias(alias) {
            Some(held) if !held.is_past_deadline(self.now()) => Ok(held),
            _ => Box::pin(self.organization_by_alias(alias)).await,
        }
    }
}
