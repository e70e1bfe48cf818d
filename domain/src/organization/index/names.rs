//! An index from names to records, which also finds the names that only look the same.

use std::borrow::Cow;

use smol_str::SmolStr;

use super::cow_map::CowMap;
use super::multimap::MultiMap;

/// Earlier versions let two records have names that look the same, so each is kept under its own spelling.
#[derive(Debug, Clone)]
pub(crate) struct NameIndex<V> {
    by_spelling: CowMap<SmolStr, V>,
    /// The spellings that differ from their key, by key. Ordinary names take no room here.
    unusual: MultiMap<String, String>,
    /// Equal for spellings that look the same.
    key: fn(&str) -> Cow<'_, str>,
}

impl<V: Clone + PartialEq> NameIndex<V> {
    pub(crate) fn new(key: fn(&str) -> Cow<'_, str>) -> Self {
        Self { by_spelling: CowMap::default(), unusual: MultiMap::default(), key }
    }

    pub(crate) fn set(&mut self, linked: bool, spelling: &str, owner: &V) {
        self.by_spelling.set(linked, spelling, owner);
        let key = (self.key)(spelling);
        if key != spelling {
            let is_in_use = self.by_spelling.get(spelling).is_some();
            self.unusual.set(is_in_use, [key.into_owned()], &spelling.to_owned());
        }
    }

    #[inline]
    pub(crate) fn exact(&self, spelling: &str) -> Option<&V> {
        self.by_spelling.get(spelling)
    }

    /// Every record whose name looks like this one, an exact match included.
    pub(crate) fn like<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a V> + use<'a, V> {
        let key = (self.key)(name);
        let unusual = (!self.unusual.is_empty()).then(|| self.unusual.get(key.to_string()));
        let others = unusual.into_iter().flatten().filter_map(|spelling| self.exact(spelling));
        self.exact(&key).into_iter().chain(others)
    }

    /// The record whose name looks like this one. If there are several, none is chosen.
    #[cold]
    pub(crate) fn only_like(&self, name: &str) -> Option<&V> {
        let mut found = self.like(name);
        found.next().filter(|_| found.next().is_none())
    }

    /// Each set of records whose names look the same.
    pub(crate) fn look_alikes(&self) -> impl Iterator<Item = Vec<&V>> {
        let mut keys: Vec<&String> = self.unusual.keys().collect();
        keys.dedup();
        keys.into_iter().map(|key| Vec::from_iter(self.like(key))).filter(|alike| alike.len() > 1)
    }
}
