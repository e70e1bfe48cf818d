//! A change as it is shown: what it is about, and each thing that differs.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::ObjectFilter;
use crate::support::paging::Search;
use crate::support::wording::join_list;

/// Either one value, `before` and `after`, or a list, with what was `added` and `removed`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Difference {
    pub label: String,
    pub before: Option<String>,
    pub after: Option<String>,
    pub added: Vec<String>,
    pub removed: Vec<String>,
}

impl Difference {
    /// Empty text is no value.
    pub fn value(label: impl Into<String>, before: impl Into<String>, after: impl Into<String>) -> Self {
        let stated = |text: String| Some(text).filter(|text| !text.is_empty());
        Self {
            label: label.into(),
            before: stated(before.into()),
            after: stated(after.into()),
            ..Self::default()
        }
    }

    pub fn is_list(&self) -> bool {
        !self.added.is_empty() || !self.removed.is_empty()
    }

    /// One line, which names at most `most` members of a list.
    pub fn in_brief(&self, most: usize) -> String {
        let members = |verb: &str, members: &[String]| {
            (!members.is_empty()).then(|| format!("{verb} {}", join_list(members, most)))
        };
        let parts = match (&self.before, &self.after) {
            (Some(before), Some(after)) => vec![Some(format!("{before} → {after}"))],
            (Some(before), None) => vec![Some(format!("was {before}"))],
            (None, Some(after)) => vec![Some(after.clone())],
            (None, None) => vec![members("added", &self.added), members("removed", &self.removed)],
        };
        format!("{}: {}", self.label, Vec::from_iter(parts.into_iter().flatten()).join("; "))
    }

    fn texts(&self) -> impl Iterator<Item = &String> {
        [&self.label]
            .into_iter()
            .chain(&self.before)
            .chain(&self.after)
            .chain(&self.added)
            .chain(&self.removed)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verb {
    Created,
    Changed,
    Deleted,
}

impl Verb {
    pub(super) fn between<T>(before: Option<T>, after: Option<T>) -> Self {
        match (before, after) {
            (None, _) => Self::Created,
            (_, None) => Self::Deleted,
            _ => Self::Changed,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Created => "created",
            Self::Changed => "changed",
            Self::Deleted => "deleted",
        }
    }
}

/// What happened to one thing.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChangeDescription {
    /// Its [key](super::key).
    pub object: String,
    /// "User", "Business".
    pub noun: String,
    pub name: String,
    pub verb: Verb,
    pub differences: Vec<Difference>,
    /// The keys of the other things that the differences name.
    #[serde(skip)]
    pub mentions: Vec<String>,
}

impl ChangeDescription {
    pub fn new(object: String, noun: &str, name: &str, verb: Verb, mut differences: Vec<Difference>) -> Self {
        differences.retain(|difference| difference.is_list() || difference.before != difference.after);
        Self { object, noun: noun.into(), name: name.into(), verb, differences, mentions: Vec::new() }
    }

    pub fn concerns(&self, wanted: &ObjectFilter) -> bool {
        match wanted {
            ObjectFilter::One { key, .. } => self.object == *key || self.mentions.contains(key),
            ObjectFilter::Named(words) => self.matches(&Search::new(words)),
        }
    }

    pub fn matches(&self, search: &Search) -> bool {
        let texts =
            [&self.noun, &self.name].into_iter().chain(self.differences.iter().flat_map(Difference::texts));
        search.matches(&Vec::from_iter(texts.map(String::as_str)))
    }
}

/// Gathers the differences between two states of a record, of which either may be missing.
pub(super) struct Comparison<'a, T> {
    states: [Option<&'a T>; 2],
    pub(super) found: Vec<Difference>,
}

impl<'a, T> Comparison<'a, T> {
    pub(super) fn new(before: Option<&'a T>, after: Option<&'a T>) -> Self {
        Self { states: [before, after], found: Vec::new() }
    }

    pub(super) fn states(&self) -> impl Iterator<Item = &'a T> + use<'a, T> {
        self.states.into_iter().flatten()
    }

    pub(super) fn value(&mut self, label: &str, word: impl Fn(&'a T) -> String) {
        let [before, after] = self.states.map(|state| state.map(&word).unwrap_or_default());
        if before != after {
            self.found.push(Difference::value(label, before, after));
        }
    }

    pub(super) fn list<V: Ord>(
        &mut self,
        label: &str,
        list: impl Fn(&'a T) -> Vec<V>,
        word: impl Fn(&V) -> String,
    ) {
        let [before, after] = self.states.map(|state| state.map(&list).unwrap_or_default());
        let only_in = |one: &[V], other: &[V]| {
            let other: BTreeSet<&V> = other.iter().collect();
            one.iter().filter(|member| !other.contains(member)).map(&word).collect()
        };
        let (added, removed) = (only_in(&after, &before), only_in(&before, &after));
        let difference = Difference { label: label.into(), added, removed, ..Difference::default() };
        self.found.extend(difference.is_list().then_some(difference));
    }
}
