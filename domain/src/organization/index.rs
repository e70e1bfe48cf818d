//! Collections that share their structure between snapshots, so that a write costs what it touches.

use imbl::shared_ptr::DefaultSharedPtr;
use imbl::{GenericHashMap, OrdSet};

pub(super) type Map<K, V> = GenericHashMap<K, V, foldhash::fast::RandomState, DefaultSharedPtr>;

/// Any number of values for each key, in order. `V::default()` must sort before every value.
#[derive(Debug, Clone)]
pub(super) struct Links<K: Ord, V: Ord>(OrdSet<(K, V)>);

impl<K: Ord, V: Ord> Default for Links<K, V> {
    fn default() -> Self {
        Self(OrdSet::new())
    }
}

impl<K: Ord + Clone, V: Ord + Clone + Default> Links<K, V> {
    pub(super) fn set(&mut self, linked: bool, keys: impl IntoIterator<Item = K>, value: &V) {
        for key in keys {
            if linked {
                self.0.insert((key, value.clone()));
            } else {
                self.0.remove(&(key, value.clone()));
            }
        }
    }

    pub(super) fn get(&self, key: K) -> impl Iterator<Item = &V> {
        let from_first = self.0.range((key.clone(), V::default())..);
        from_first.take_while(move |(found, _)| *found == key).map(|(_, value)| value)
    }
}

/// Points `name` at `owner`, or stops doing so. While a server catches up, a name may have passed to
/// another record already, and must then stay with it.
pub(super) fn set_name<V: Clone + PartialEq>(
    names: &mut Map<String, V>,
    linked: bool,
    name: String,
    owner: &V,
) {
    if linked {
        names.insert(name, owner.clone());
    } else if names.get(&name) == Some(owner) {
        names.remove(&name);
    }
}
