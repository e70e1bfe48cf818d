//! A copy-on-write hash map, split into shards that snapshots share.
//!
//! A persistent trie would make each decision follow one pointer per level, and would waste most of a small
//! organization's memory. Here a lookup costs the same as in a plain hash table, and a write copies one shard
//! and the list of shards: about √n entries each.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use smol_str::SmolStr;

/// The average number of entries per shard below which a map is never split further.
const SHARD_ENTRIES: usize = 64;

type Shard<K, V> = HashTable<(K, V)>;

/// A hash map that is cheap to clone. A write copies only the shard that it touches.
#[derive(Debug, Clone)]
pub(crate) struct CowMap<K, V> {
    /// The number of shards is always a power of two.
    shards: Arc<[Arc<Shard<K, V>>]>,
    hasher: RandomState,
    len: usize,
}

impl<K, V> Default for CowMap<K, V> {
    fn default() -> Self {
        Self { shards: Arc::new([Arc::default()]), hasher: RandomState::default(), len: 0 }
    }
}

/// Picks a shard from the middle bits of the hash, because `HashTable` uses the high and low bits itself.
#[inline]
fn shard_of(hash: u64, shards: usize) -> usize {
    (hash >> 32) as usize & (shards - 1)
}

impl<K: Hash + Eq + Clone, V: Clone> CowMap<K, V> {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let hash = self.hasher.hash_one(key);
        let shard = &self.shards[shard_of(hash, self.shards.len())];
        shard.find(hash, |(stored, _)| stored.borrow() == key).map(|(_, value)| value)
    }

    /// All values, in no particular order.
    pub(crate) fn values(&self) -> impl Iterator<Item = &V> {
        self.shards.iter().flat_map(|shard| shard.iter()).map(|(_, value)| value)
    }

    pub(crate) fn insert(&mut self, key: K, value: V) {
        self.remove(&key);
        if self.len >= self.shards.len() * self.shards.len().max(SHARD_ENTRIES) {
            self.split();
        }
        let (hash, hasher) = (self.hasher.hash_one(&key), self.hasher.clone());
        self.shard_mut(hash).insert_unique(hash, (key, value), |(stored, _)| hasher.hash_one(stored));
        self.len += 1;
    }

    pub(crate) fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        // Look first, so that no shard is copied for a key that is absent.
        self.get(key)?;
        let hash = self.hasher.hash_one(key);
        let ((_, value), _) =
            self.shard_mut(hash).find_entry(hash, |(stored, _)| stored.borrow() == key).ok()?.remove();
        self.len -= 1;
        Some(value)
    }

    fn shard_mut(&mut self, hash: u64) -> &mut Shard<K, V> {
        let shards = Arc::make_mut(&mut self.shards);
        Arc::make_mut(&mut shards[shard_of(hash, shards.len())])
    }

    /// Doubles the number of shards.
    fn split(&mut self) {
        let count = self.shards.len() * 2;
        let mut shards: Vec<Shard<K, V>> = vec![HashTable::new(); count];
        let hash_of = |(key, _): &(K, V)| self.hasher.hash_one(key);
        for entry in self.shards.iter().flat_map(|shard| shard.iter()) {
            let hash = hash_of(entry);
            shards[shard_of(hash, count)].insert_unique(hash, entry.clone(), hash_of);
        }
        self.shards = shards.into_iter().map(Arc::new).collect();
    }
}

impl<V: Clone + PartialEq> CowMap<SmolStr, V> {
    /// Maps `name` to `record` if `present`, and otherwise removes that mapping.
    ///
    /// A name that maps to a different record is not removed. While a server catches up with the database,
    /// the name may already have passed to that record, and must stay with it.
    pub(crate) fn set(&mut self, present: bool, name: &str, record: &V) {
        if present {
            self.insert(name.into(), record.clone());
        } else if self.get(name) == Some(record) {
            self.remove(name);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::CowMap;

    #[test]
    fn behaves_like_a_plain_map_and_does_not_change_earlier_clones() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut map, mut plain, mut copies) = (CowMap::default(), BTreeMap::new(), Vec::new());
        for step in 0..5_000 {
            let key = rng.u32(..2_000);
            if rng.u8(..4) == 0 {
                assert_eq!(map.remove(&key), plain.remove(&key));
            } else {
                map.insert(key, step);
                plain.insert(key, step);
            }
            if step % 500 == 0 {
                copies.push((map.clone(), plain.clone()));
            }
        }
        assert!(map.shards.len() > 8);
        for (map, plain) in copies.into_iter().chain([(map, plain)]) {
            assert_eq!((map.len(), map.values().count()), (plain.len(), plain.len()));
            assert!((0..2_000).all(|key| map.get(&key) == plain.get(&key)));
        }
    }
}
