//! An index from names to records that can also find look-alikes: names that differ only in ways that a
//! reader cannot see.

use std::borrow::Cow;

use smol_str::SmolStr;

use super::cow_map::CowMap;
use super::multimap::MultiMap;

/// Finds records by exact spelling or by look-alike.
///
/// Records are stored by spelling, not by normalized key, because earlier releases allowed two records to
/// have look-alike names.
#[derive(Debug, Clone)]
pub(crate) struct NameIndex<V> {
    by_spelling: CowMap<SmolStr, V>,
    /// For each normalized key, the stored spellings that differ from it. An ordinary name is its own key,
    /// and takes no space here.
    variants: MultiMap<String, String>,
    /// Normalizes a spelling. Look-alikes have the same key.
    key: fn(&str) -> Cow<'_, str>,
}

impl<V: Clone + PartialEq> NameIndex<V> {
    pub(crate) fn new(key: fn(&str) -> Cow<'_, str>) -> Self {
        Self { by_spelling: CowMap::default(), variants: MultiMap::default(), key }
    }

    /// Adds `record` under `spelling` if `present`, and otherwise removes it.
    pub(crate) fn set(&mut self, present: bool, spelling: &str, record: &V) {
        self.by_spelling.set(present, spelling, record);
        let key = (self.key)(spelling);
        if key != spelling {
            let is_in_use = self.by_spelling.get(spelling).is_some();
            self.variants.set(is_in_use, [key.into_owned()], &spelling.to_owned());
        }
    }

    #[inline]
    pub(crate) fn exact(&self, spelling: &str) -> Option<&V> {
        self.by_spelling.get(spelling)
    }

    /// Every record whose name looks like `name`, including an exact match.
    pub(crate) fn like<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a V> + use<'a, V> {
        let key = (self.key)(name);
        let variants = (!self.variants.is_empty()).then(|| self.variants.get(key.to_string()));
        let others = variants.into_iter().flatten().filter_map(|spelling| self.exact(spelling));
        self.exact(&key).into_iter().chain(others)
    }

    /// The record whose name looks like `name`, or `None` if there is not exactly one.
    #[cold]
    pub(crate) fn only_like(&self, name: &str) -> Option<&V> {
        let mut found = self.like(name);
        found.next().filter(|_| found.next().is_none())
    }

    /// Each set of two or more records whose names look the same.
    pub(crate) fn look_alikes(&self) -> impl Iterator<Item = Vec<&V>> {
        let mut keys: Vec<&String> = self.variants.keys().collect();
        keys.dedup();
        keys.into_iter().map(|key| Vec::from_iter(self.like(key))).filter(|alike| alike.len() > 1)
    }
}
