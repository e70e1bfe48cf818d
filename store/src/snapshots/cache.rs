//! The cache of organization snapshots, with what is known about how current each one is.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use domain::{Organization, OrganizationId};
use foldhash::HashMap;
use parking_lot::RwLock;
use tokio::sync::Mutex;

/// A snapshot that nobody has used for this long is dropped.
const IDLE_SECONDS: i64 = 60 * 60;

/// The newest snapshot of each organization in use, by id and by alias.
#[derive(Default)]
pub(crate) struct SnapshotCache(RwLock<Slots>);

#[derive(Default)]
struct Slots {
    slots: HashMap<OrganizationId, Slot>,
    aliases: HashMap<String, OrganizationId>,
}

/// One organization's entry in the cache. It stays when its snapshot is evicted.
#[derive(Default)]
struct Slot {
    snapshot: Option<Arc<Organization>>,
    /// A revision that the database is known to have reached. An older snapshot is not used for decisions.
    required_revision: u64,
    /// Whether it was read since the last eviction pass. It is a flag and not a timestamp, so that decisions
    /// on many cores rarely write to it.
    was_used: AtomicBool,
    idle_since: i64,
    locks: Locks,
}

/// One organization's locks within this process.
#[derive(Default, Clone)]
pub(crate) struct Locks {
    /// Held while it is loaded, so that concurrent requests load it only once.
    pub(crate) loading: Arc<Mutex<()>>,
    /// Held during a write. Other writers wait here, instead of each holding a connection while it waits for
    /// the row lock.
    pub(crate) writing: Arc<Mutex<()>>,
}

impl Slot {
    fn mark_used(&self) -> Option<&Arc<Organization>> {
        if !self.was_used.load(Ordering::Relaxed) {
            self.was_used.store(true, Ordering::Relaxed);
        }
        self.snapshot.as_ref()
    }

    fn recent(&self) -> Option<Arc<Organization>> {
        self.mark_used().filter(|snapshot| snapshot.revision >= self.required_revision).cloned()
    }
}

impl SnapshotCache {
    /// The cached snapshot, however old it is.
    pub(crate) fn get(&self, id: OrganizationId) -> Option<Arc<Organization>> {
        self.0.read().slots.get(&id)?.mark_used().cloned()
    }

    /// The cached snapshot, unless it is known to be out of date.
    pub(crate) fn recent(&self, id: OrganizationId) -> Option<Arc<Organization>> {
        self.0.read().slots.get(&id)?.recent()
    }

    pub(crate) fn recent_by_alias(&self, alias: &str) -> Option<Arc<Organization>> {
        let cache = self.0.read();
        cache.slots.get(cache.aliases.get(alias)?)?.recent().filter(|found| found.settings().alias == alias)
    }

    /// Whether a snapshot is cached and is older than `revision`.
    pub(crate) fn is_behind(&self, id: OrganizationId, revision: u64) -> bool {
        let cache = self.0.read();
        cache
            .slots
            .get(&id)
            .and_then(|slot| slot.snapshot.as_ref())
            .is_some_and(|held| held.revision < revision)
    }

    /// Marks snapshots older than `revision` as out of date. This is noted even if none is cached, since a
    /// first load may be under way and may have read an earlier revision.
    pub(crate) fn require_revision(&self, id: OrganizationId, revision: u64) {
        let mut cache = self.0.write();
        let slot = cache.slots.entry(id).or_default();
        slot.required_revision = slot.required_revision.max(revision);
    }

    /// Caches a snapshot, unless one that is at least as new is cached already. Snapshots can arrive out of
    /// order.
    pub(crate) fn insert(&self, organization: &Arc<Organization>) {
        let mut cache = self.0.write();
        let slot = cache.slots.entry(organization.id()).or_default();
        if slot.snapshot.as_ref().is_some_and(|newer| newer.revision >= organization.revision) {
            return;
        }
        slot.required_revision = slot.required_revision.max(organization.revision);
        *slot.was_used.get_mut() = true;
        let _replaced = slot.snapshot.replace(organization.clone());
        cache.aliases.insert(organization.settings().alias.clone(), organization.id());
        // Unlock first: freeing the old snapshot can take a while, and readers should not wait for it.
        drop(cache);
    }

    pub(crate) fn locks(&self, id: OrganizationId) -> Locks {
        self.0.write().slots.entry(id).or_default().locks.clone()
    }

    /// Drops the snapshots that have not been used for [`IDLE_SECONDS`].
    pub(crate) fn evict_idle(&self, now: i64) {
        // Collected, so that they are freed after the lock is released.
        let mut evicted: Vec<Arc<Organization>> = Vec::new();
        for slot in self.0.write().slots.values_mut() {
            if std::mem::take(slot.was_used.get_mut()) {
                slot.idle_since = now;
            } else if now - slot.idle_since >= IDLE_SECONDS {
                evicted.extend(slot.snapshot.take());
            }
        }
    }

    pub(crate) fn clear(&self) {
        let _evicted = std::mem::take(&mut *self.0.write());
    }

    pub(crate) fn len(&self) -> usize {
        self.0.read().slots.values().filter(|slot| slot.snapshot.is_some()).count()
    }
}
