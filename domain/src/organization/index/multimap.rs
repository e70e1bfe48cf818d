//! An index from each key to many values, which shares its structure between snapshots.

use imbl::OrdSet;

/// Any number of values for each key, in order. `V::default()` must sort before every value.
#[derive(Debug, Clone)]
pub(crate) struct MultiMap<K: Ord, V: Ord>(OrdSet<(K, V)>);

impl<K: Ord, V: Ord> Default for MultiMap<K, V> {
    fn default() -> Self {
        Self(OrdSet::new())
    }
}

impl<K: Ord + Clone, V: Ord + Clone + Default> MultiMap<K, V> {
    pub(crate) fn set(&mut self, linked: bool, keys: impl IntoIterator<Item = K>, value: &V) {
        for key in keys {
            if linked {
                self.0.insert((key, value.clone()));
            } else {
                self.0.remove(&(key, value.clone()));
            }
        }
    }

    pub(crate) fn get(&self, key: K) -> impl Iterator<Item = &V> {
        let from_first = self.0.range((key.clone(), V::default())..);
        from_first.take_while(move |(found, _)| *found == key).map(|(_, value)| value)
    }

    /// In order, and once for each of a key's values.
    pub(crate) fn keys(&self) -> impl Iterator<Item = &K> {
        self.0.iter().map(|(key, _)| key)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
