//! A persistent map from each key to a sorted set of values.

use imbl::OrdSet;

/// A multimap, stored as one ordered set of pairs whose structure is shared between snapshots.
///
/// `V::default()` must sort before every other value, because lookups use it as the start of a range.
#[derive(Debug, Clone)]
pub(crate) struct MultiMap<K: Ord, V: Ord>(OrdSet<(K, V)>);

impl<K: Ord, V: Ord> Default for MultiMap<K, V> {
    fn default() -> Self {
        Self(OrdSet::new())
    }
}

impl<K: Ord + Clone, V: Ord + Clone + Default> MultiMap<K, V> {
    /// Adds `value` under each of `keys` if `present`, and otherwise removes it.
    pub(crate) fn set(&mut self, present: bool, keys: impl IntoIterator<Item = K>, value: &V) {
        for key in keys {
            if present {
                self.0.insert((key, value.clone()));
            } else {
                self.0.remove(&(key, value.clone()));
            }
        }
    }

    /// The values under `key`, in order.
    pub(crate) fn get(&self, key: K) -> impl Iterator<Item = &V> {
        let from_first = self.0.range((key.clone(), V::default())..);
        from_first.take_while(move |(found, _)| *found == key).map(|(_, value)| value)
    }

    /// The keys in order. A key is repeated once for each of its values.
    pub(crate) fn keys(&self) -> impl Iterator<Item = &K> {
        self.0.iter().map(|(key, _)| key)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
