//! Which patterns (such as `sites:*`) a user holds.
//!
//! A pattern also covers permissions that a later catalog adds. Holding everything that it matches today is
//! therefore not the same as holding the pattern, and the escalation check tests patterns separately.

use super::{Evaluator, Source, Target};
use crate::model::grants::{Entries, Pattern};
use crate::model::reach::Reach;

/// The entries that are patterns, each with its stated reach.
pub(crate) fn patterns_in(entries: &Entries) -> impl Iterator<Item = (&str, Option<Reach>)> {
    let patterns = entries.iter().filter(|(entry, _)| Pattern::parse(entry).is_some());
    patterns.map(|(entry, &reach)| (entry.as_str(), reach))
}

/// Whether `held` is a pattern that is at least as wide as `pattern`.
pub(crate) fn covers(held: &str, pattern: &str) -> bool {
    Pattern::parse(held).is_some_and(|held| held.covers(pattern))
}

impl<'a> Evaluator<'a> {
    /// The patterns that the user holds, each with its reach. Ignores grants that are limited to a tag.
    pub fn patterns(&self) -> Vec<(&'a str, Reach)> {
        self.patterns_counting(false)
    }

    /// Like [`Self::patterns`], but counts grants that are limited to a tag if `with_tags` is set.
    pub(crate) fn patterns_counting(&self, with_tags: bool) -> Vec<(&'a str, Reach)> {
        let mut patterns = Vec::new();
        self.find_source(|source| {
            let held =
                patterns_in(source.contents().filter(|_| with_tags || source.only_tagged().is_none())?.0);
            patterns.extend(held.map(|(entry, reach)| (entry, reach.unwrap_or(self.default_reach()))));
            None::<()>
        });
        patterns
    }

    /// The widest reach at which the user holds this pattern, or a wider one.
    pub(crate) fn pattern_reach(&self, pattern: &str, with_tags: bool) -> Option<Reach> {
        self.pattern_reach_through(pattern, with_tags, &|_| true)
    }

    /// Like [`Self::pattern_reach`], using only the sources that `counts` accepts.
    pub(crate) fn pattern_reach_through(
        &self,
        pattern: &str,
        with_tags: bool,
        counts: &impl Fn(Source<'a>) -> bool,
    ) -> Option<Reach> {
        let (covering, mut widest) = (Vec::from_iter(Pattern::all_covering(pattern)), None);
        self.find_source(|source| {
            let counts = counts(source) && (with_tags || source.only_tagged().is_none());
            let entries = source.contents().filter(|_| counts)?.0;
            let held = covering.iter().filter_map(|pattern| entries.get(pattern));
            widest = widest.max(held.map(|reach| reach.unwrap_or(self.default_reach())).max());
            None::<()>
        });
        widest
    }

    /// Whether the user holds this pattern, or a wider one, at `reach` or beyond.
    pub fn holds_pattern(&self, pattern: &str, reach: Reach) -> bool {
        self.pattern_reach(pattern, false) >= Some(reach)
    }

    /// The patterns that the user holds on `target` through shares.
    pub(crate) fn shared_patterns(&self, target: &Target<'_>) -> Vec<&'a str> {
        let shares = target.shares.iter().filter(|share| self.roles_apply() && self.is(share.holder));
        let roles = shares.filter_map(|share| self.assigned(&share.assignment));
        roles.flat_map(|role| patterns_in(&role.entries)).map(|(pattern, _)| pattern).collect()
    }

    /// Whether the user holds this pattern, or a wider one, on one resource of their organization.
    pub(crate) fn holds_pattern_on(&self, pattern: &str, target: &Target<'_>) -> bool {
        let ownership = self.organization.catalog().resource_type(target.kind).ownership;
        let reach = self.pattern_reach(pattern, false).filter(|&reach| ownership.offers(reach));
        self.is_open(target.kind)
            || reach.is_some_and(|reach| self.reaches(reach, target))
            || self.shared_patterns(target).into_iter().any(|held| covers(held, pattern))
    }
}
