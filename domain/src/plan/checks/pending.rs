//! Methods that belong in `authority` and `decision`.

use crate::authority::Authority;
use crate::decision::{Evaluator, Source};
use crate::model::grants::Pattern;
use crate::model::reach::Reach;
use crate::support::message::Message;
use crate::support::refusal::Refusal;

impl Authority<'_> {
    pub(crate) fn require_staff(&self, field: &str, action: impl Into<Message>) -> Result<(), Refusal> {
        if self.is_vendor() { Ok(()) } else { self.require_vendor(field, &action.into().to_string()) }
    }
}

impl<'a> Evaluator<'a> {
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
}
