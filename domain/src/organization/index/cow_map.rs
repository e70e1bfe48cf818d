//! A hash map that snapshots share shard by shard.
//!
//! A persistent trie makes each decision chase a pointer for each of its levels, and wastes most of a small
//! organization's memory. Here a look-up costs what a plain table's does, and a write copies one shard and
//! the list of shards: about √n entries each.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use smol_str::SmolStr;

/// A map is not split further until its shards hold this many entries on average.
const SHARD_ENTRIES: usize = 64;

type Shard<K, V> = HashTable<(K, V)>;

#[derive(Debug, Clone)]
pub(crate) struct CowMap<K, V> {
    /// Their number is a power of two.
    shards: Arc<[Arc<Shard<K, V>>]>,
    hasher: RandomState,
    len: usize,
}

impl<K, V> Default for CowMap<K, V> {
    fn default() -> Self {
        Self { shards: Arc::new([Arc::default()]), hasher: RandomState::default(), len: 0 }
    }
}

/// Goes by the middle of the hash, since a table uses both of its ends.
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
        shard.find(hash, |(own, _)| own.borrow() == key).map(|(_, value)| value)
    }

    /// In no particular order.
    pub(crate) fn values(&self) -> impl Iterator<Item = &V> {
        self.shards.iter().flat_map(|shard| shard.iter()).map(|(_, value)| value)
    }

    pub(crate) fn insert(&mut self, key: K, value: V) {
        self.remove(&key);
        if self.len >= self.shards.len() * self.shards.len().max(SHARD_ENTRIES) {
            self.split();
        }
        let (hash, hasher) = (self.hasher.hash_one(&key), self.hasher.clone());
        self.shard_mut(hash).insert_unique(hash, (key, value), |(own, _)| hasher.hash_one(own));
        self.len += 1;
    }

    pub(crate) fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        // So that nothing is copied for a key that is absent.
        self.get(key)?;
        let hash = self.hasher.hash_one(key);
        let ((_, value), _) =
            self.shard_mut(hash).find_entry(hash, |(own, _)| own.borrow() == key).ok()?.remove();
        self.len -= 1;
        Some(value)
    }

    fn shard_mut(&mut self, hash: u64) -> &mut Shard<K, V> {
        let shards = Arc::make_mut(&mut self.shards);
        Arc::make_mut(&mut shards[shard_of(hash, shards.len())])
    }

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
    /// Points `name` at `owner`, or stops doing so. While a server catches up, a name may have passed to
    /// another record already, and must then stay with it.
    pub(crate) fn set(&mut self, linked: bool, name: &str, owner: &V) {
        if linked {
            self.insert(name.into(), owner.clone());
        } else if self.get(name) == Some(owner) {
            self.remove(name);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::CowMap;

    #[test]
    fn it_agrees_with_a_plain_map_and_leaves_its_copies_alone() {
        let mut dice = fastrand::Rng::with_seed(1);
        let (mut map, mut plain, mut copies) = (CowMap::default(), BTreeMap::new(), Vec::new());
        for step in 0..5_000 {
            let key = dice.u32(..2_000);
            if dice.u8(..4) == 0 {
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
