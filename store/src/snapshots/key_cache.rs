//! The API keys that this process has authenticated, so that a decision needs no query.

use std::sync::Arc;
use std::sync::atomic::AtomicI64;

use domain::authority::keys::{Key, KeyChain};
use domain::model::user::UserId;
use foldhash::HashMap;
use parking_lot::RwLock;

/// A key, with what is needed to check that it still works.
pub(crate) struct CachedKey {
    pub(crate) key: Key,
    /// The users who must be enabled for it to work: its own, and those of the keys that it was made with.
    pub(crate) holders: Vec<UserId>,
    /// When this process last stored the key's `last_used_at`, in seconds.
    pub(crate) use_recorded_at: AtomicI64,
}

/// Keys by the digest of their token. It is cleared whenever a key is revoked.
#[derive(Default)]
pub(crate) struct KeyCache(RwLock<Entries>);

#[derive(Default)]
struct Entries {
    /// How many times the cache has been cleared.
    generation: u64,
    by_digest: HashMap<[u8; 32], Arc<CachedKey>>,
}

impl KeyCache {
    /// Returns the key if it is cached, and the generation to pass to [`Self::insert`] if it is not.
    pub(crate) fn get(&self, digest: &[u8; 32]) -> (Option<Arc<CachedKey>>, u64) {
        let entries = self.0.read();
        (entries.by_digest.get(digest).cloned(), entries.generation)
    }

    /// Caches a key, unless the cache has been cleared since `generation`. A key that was read just before
    /// its revocation would otherwise stay cached after it.
    pub(crate) fn insert(&self, digest: [u8; 32], chain: &KeyChain, generation: u64) -> Arc<CachedKey> {
        let (key, holders) = (chain.key().clone(), chain.holders());
        let cached = Arc::new(CachedKey { key, holders, use_recorded_at: AtomicI64::new(0) });
        let mut entries = self.0.write();
        if entries.generation == generation {
            entries.by_digest.insert(digest, cached.clone());
        }
        cached
    }

    pub(crate) fn clear(&self) {
        let mut entries = self.0.write();
        entries.generation += 1;
        entries.by_digest.clear();
    }
}
