//! What the escalation check compares, and what it reports.

use std::collections::BTreeSet;

use crate::authority::Authority;
use crate::decision::{Evaluator, Target};
use crate::model::catalog::{Catalog, Operation, Permission, ResourceTypeId};
use crate::model::grants::Pattern;
use crate::model::reach::Reach;
use crate::model::role::Role;
use crate::support::message::{AccessTerm, Message};

/// Something that a role can grant. A pattern is a right of its own, because it also covers the permissions
/// that later catalogs add.
#[derive(Clone, Copy)]
pub(crate) enum Right<'a> {
    Permission(&'a Permission),
    Pattern(&'a str),
}

impl Right<'_> {
    /// Its name in a message.
    pub(super) fn term(self) -> Message {
        match self {
            Self::Permission(permission) => permission.term(),
            Self::Pattern(pattern) => AccessTerm::Pattern { pattern: pattern.into() }.into(),
        }
    }

    pub(super) fn is_held_on(self, holder: &Evaluator<'_>, target: &Target<'_>) -> bool {
        match self {
            Self::Permission(permission) => holder.allows(permission, Some(target)),
            Self::Pattern(pattern) => holder.holds_pattern_on(pattern, target),
        }
    }

    /// The widest reach at which `holder` has it. `with_tags` also counts grants that are limited to a tag.
    pub(super) fn reach(self, holder: &Evaluator<'_>, with_tags: bool) -> Option<Reach> {
        match self {
            Self::Permission(permission) if with_tags => holder.reach_with_tags(permission),
            Self::Permission(permission) => holder.reach(permission),
            Self::Pattern(pattern) => holder.pattern_reach(pattern, with_tags),
        }
    }

    /// The resource types on which it gives anything at this reach.
    pub(super) fn resource_types(self, catalog: &Catalog, reach: Reach) -> BTreeSet<ResourceTypeId> {
        match self {
            Self::Permission(permission) => permission.resource.into_iter().collect(),
            Self::Pattern(pattern) => (Pattern::parse(pattern).into_iter())
                .flat_map(|pattern| catalog.covered_by(pattern))
                .filter(|permission| catalog.offers(permission, reach))
                .filter_map(|permission| permission.resource)
                .collect(),
        }
    }
}

/// A right that a user would have and that the actor does not.
#[derive(Debug, Clone)]
pub(crate) struct Excess {
    /// The phrase for it in a refusal.
    pub(crate) description: Message,
    /// The name of the permission, or the pattern.
    entry: String,
    /// The reach at which someone must hold it to be able to give it to any user.
    reach: Reach,
}

impl Excess {
    /// A right that is given at the reach `given`. The actor holds it at the narrower reach `held`, or not at
    /// all.
    pub(crate) fn beyond(right: Right<'_>, given: Reach, held: Option<Reach>) -> Self {
        let entry = match right {
            Right::Permission(permission) => &permission.name,
            Right::Pattern(pattern) => pattern,
        };
        let excess = Self {
            description: right.term(),
            entry: entry.to_owned(),
            reach: given.max(Reach::Organization),
        };
        if held.is_some() { excess.described(|right| AccessTerm::BeyondReach { right }) } else { excess }
    }

    /// A right that the actor lacks on one record. `describe` says which record.
    pub(super) fn on_record(right: Right<'_>, describe: impl FnOnce(Message) -> AccessTerm) -> Self {
        Self::beyond(right, Reach::Organization, None).described(describe)
    }

    /// Wraps the description in a longer phrase.
    #[must_use]
    pub(crate) fn described(self, describe: impl FnOnce(Message) -> AccessTerm) -> Self {
        Self { description: describe(self.description).into(), ..self }
    }

    /// Says that the right comes with a role that the user could assign.
    #[must_use]
    pub(super) fn by_assigning(self, role: &Role) -> Self {
        self.described(|right| AccessTerm::ByAssigning { right, role: role.name.clone() })
    }
}

impl Authority<'_> {
    /// The sentence that says whom to ask: someone who administers access and holds `excess`.
    pub(crate) fn referral_for(&self, excess: &Excess) -> Message {
        self.referral_message(|other| {
            other.widest_to_give(&excess.entry) >= Some(excess.reach)
                && (other.may(Operation::AssignRoles) || other.may(Operation::ManageRoles))
        })
    }
}
