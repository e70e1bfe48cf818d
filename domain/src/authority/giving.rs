//! Which base roles, permissions and patterns an actor could give to others. Forms use this to decide what to
//! offer; `plan` makes the full check against escalation.

use super::Authority;
use crate::decision::{EvalContext, Evaluator};
use crate::model::catalog::BaseRole;
use crate::model::reach::Reach;

impl Authority<'_> {
    /// Whether the actor's own base role lists `base` among those that it assigns.
    pub fn may_give_base_role(&self, base: &BaseRole) -> bool {
        self.evaluator
            .is_none_or(|evaluator| evaluator.base_role.is_some_and(|own| own.assigns.contains(&base.name)))
    }

    /// Whether the actor holds any pattern, and so could put one in a role.
    pub fn may_give_patterns(&self) -> bool {
        self.evaluator.is_none_or(|evaluator| !evaluator.patterns().is_empty())
    }

    /// The widest reach at which the actor could put a permission or pattern in a role, or `None` if they do
    /// not hold it. Their dormant access counts.
    pub fn widest_to_give(&self, entry: &str) -> Option<Reach> {
        let Some(evaluator) = self.evaluator else { return Some(Reach::System) };
        let held = Evaluator { lens: EvalContext { as_if_live: true, ..evaluator.lens }, ..evaluator };
        match self.organization.catalog().permission_named(entry) {
            Some(permission) => held.reach(permission),
            None => Reach::ALL.into_iter().rev().find(|&reach| held.holds_pattern(entry, reach)),
        }
    }
}
