//! The snapshots of the organizations in use, and what is known of how recent each is.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use domain::{Organization, OrganizationId};
use foldhash::HashMap;
use parking_lot::RwLock;
use tokio::sync::Mutex;

/// A snapshot that nobody has used for this long is dropped.
const IDLE_SECONDS: i64 = 60 * 60;

#[derive(Default)]
pub(crate) struct Organizations(RwLock<Held>);

#[derive(Default)]
struct Held {
    slots: HashMap<OrganizationId, Slot>,
    aliases: HashMap<String, OrganizationId>,
}

#[derive(Default)]
struct Slot {
    snapshot: Option<Arc<Organization>>,
    /// The database is known to have reached this revision. A snapshot behind it decides nothing.
    required: u64,
    /// Since the last sweep. A flag and not a time, so that decisions on many cores only read it.
    was_used: AtomicBool,
    idle_since: i64,
    turns: Turns,
}

/// Queues within this process, for one organization.
#[derive(Default, Clone)]
pub(crate) struct Turns {
    /// So that a crowd of requests loads it once.
    pub(crate) loading: Arc<Mutex<()>>,
    /// So that its writers wait here, instead of each holding a connection while it waits for the lock.
    pub(crate) writing: Arc<Mutex<()>>,
}

impl Slot {
    fn in_use(&self) -> Option<&Arc<Organization>> {
        if !self.was_used.load(Ordering::Relaxed) {
            self.was_used.store(true, Ordering::Relaxed);
        }
        self.snapshot.as_ref()
    }

    fn recent(&self) -> Option<Arc<Organization>> {
        self.in_use().filter(|snapshot| snapshot.revision >= self.required).cloned()
    }
}

impl Organizations {
    /// However old it is.
    pub(crate) fn get(&self, id: OrganizationId) -> Option<Arc<Organization>> {
        self.0.read().slots.get(&id)?.in_use().cloned()
    }

    /// Unless it is known to be behind.
    pub(crate) fn recent(&self, id: OrganizationId) -> Option<Arc<Organization>> {
        self.0.read().slots.get(&id)?.recent()
    }

    pub(crate) fn recent_by_alias(&self, alias: &str) -> Option<Arc<Organization>> {
        let held = self.0.read();
        held.slots.get(held.aliases.get(alias)?)?.recent().filter(|found| found.settings().alias == alias)
    }

    pub(crate) fn holds_older(&self, id: OrganizationId, revision: u64) -> bool {
        let held = self.0.read();
        held.slots
            .get(&id)
            .and_then(|slot| slot.snapshot.as_ref())
            .is_some_and(|held| held.revision < revision)
    }

    /// Also for one that is not held, since a first load that is under way may have read an earlier moment.
    pub(crate) fn require(&self, id: OrganizationId, revision: u64) {
        let mut held = self.0.write();
        let slot = held.slots.entry(id).or_default();
        slot.required = slot.required.max(revision);
    }

    /// Never goes back to an older revision, in whatever order snapshots arrive.
    pub(crate) fn keep(&self, organization: &Arc<Organization>) {
        let mut held = self.0.write();
        let slot = held.slots.entry(organization.id()).or_default();
        if slot.snapshot.as_ref().is_some_and(|newer| newer.revision >= organization.revision) {
            return;
        }
        slot.required = slot.required.max(organization.revision);
        *slot.was_used.get_mut() = true;
        let _replaced = slot.snapshot.replace(organization.clone());
        held.aliases.insert(organization.settings().alias.clone(), organization.id());
        // Freeing the old snapshot can take a while, and nobody need wait for that.
        drop(held);
    }

    pub(crate) fn turns(&self, id: OrganizationId) -> Turns {
        self.0.write().slots.entry(id).or_default().turns.clone()
    }

    pub(crate) fn forget_idle(&self, now: i64) {
        let mut forgotten: Vec<Arc<Organization>> = Vec::new();
        for slot in self.0.write().slots.values_mut() {
            if std::mem::take(slot.was_used.get_mut()) {
                slot.idle_since = now;
            } else if now - slot.idle_since >= IDLE_SECONDS {
                forgotten.extend(slot.snapshot.take());
            }
        }
    }

    pub(crate) fn forget_all(&self) {
        let _forgotten = std::mem::take(&mut *self.0.write());
    }

    pub(crate) fn len(&self) -> usize {
        self.0.read().slots.values().filter(|slot| slot.snapshot.is_some()).count()
    }
}
