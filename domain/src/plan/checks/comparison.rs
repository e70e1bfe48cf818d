//! What one user gains in a step beyond what the actor holds.

use std::collections::BTreeSet;
use std::slice;

use super::exemptions::Exemptions;
use crate::authority::Authority;
use crate::decision::{Evaluator, Target};
use crate::model::catalog::{Catalog, Permission, ResourceTypeId};
use crate::model::grants::Pattern;
use crate::model::group::GroupId;
use crate::model::reach::Reach;
use crate::model::resource::Holder;

/// What a recipient would have beyond the giver.
#[derive(Debug, Clone)]
pub(crate) struct Excess {
    /// How a message names it.
    pub(crate) words: String,
    /// The name of the permission, or the pattern.
    entry: String,
    /// The reach at which someone must hold it to give it to anyone.
    reach: Reach,
}

impl Excess {
    pub(crate) fn new(right: Right<'_>, reach: Reach, words: String) -> Self {
        let entry = match right {
            Right::Permission(permission) => &permission.name,
            Right::Pattern(pattern) => pattern,
        };
        Self { words, entry: entry.to_owned(), reach: reach.max(Reach::Organization) }
    }

    /// A right that the giver holds at the reach `held`, which is not enough.
    pub(crate) fn beyond(right: Right<'_>, given: Reach, held: Option<Reach>) -> Self {
        let too_far = if held.is_some() { " beyond your own reach" } else { "" };
        Self::new(right, given, format!("{}{too_far}", right.mention()))
    }

    #[must_use]
    pub(crate) fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        Self { words: reword(&self.words), ..self }
    }

    pub(crate) fn is_held_by(&self, other: &Authority<'_>) -> bool {
        other.widest_to_give(&self.entry) >= Some(self.reach)
    }
}

/// Something that can be given.
#[derive(Clone, Copy)]
pub(crate) enum Right<'a> {
    Permission(&'a Permission),
    Pattern(&'a str),
}

impl Right<'_> {
    pub(crate) fn mention(self) -> String {
        match self {
            Self::Permission(permission) => permission.mention(),
            Self::Pattern(pattern) => format!("the pattern “{pattern}”"),
        }
    }

    pub(crate) fn is_held_on(self, holder: &Evaluator<'_>, target: &Target<'_>) -> bool {
        match self {
            Self::Permission(permission) => holder.allows(permission, Some(target)),
            Self::Pattern(pattern) => holder.holds_pattern_on(pattern, target),
        }
    }

    pub(crate) fn reach(self, holder: &Evaluator<'_>, with_tags: bool) -> Option<Reach> {
        match self {
            Self::Permission(permission) if with_tags => holder.reach_with_tags(permission),
            Self::Permission(permission) => holder.reach(permission),
            Self::Pattern(pattern) => holder.pattern_reach(pattern, with_tags),
        }
    }

    /// The types on which it gives anything at this reach.
    fn types(self, catalog: &Catalog, reach: Reach) -> BTreeSet<ResourceTypeId> {
        match self {
            Self::Permission(permission) => permission.resource.into_iter().collect(),
            Self::Pattern(pattern) => (Pattern::parse(pattern).into_iter())
                .flat_map(|pattern| catalog.covered_by(pattern))
                .filter(|one| catalog.offers(one, reach))
                .filter_map(|one| one.resource)
                .collect(),
        }
    }
}

/// One user before and after a step, against the actor.
pub(crate) struct Comparison<'a> {
    pub(crate) held: Evaluator<'a>,
    /// `None` for someone who is taken to have held nothing.
    pub(crate) before: Option<Evaluator<'a>>,
    pub(crate) after: Evaluator<'a>,
    pub(crate) exemptions: &'a Exemptions,
    /// Whether the records that the user owns or has been shared count, or only their roles.
    pub(crate) with_records: bool,
}

impl Comparison<'_> {
    pub(crate) fn excess<'p>(
        &self,
        permissions: impl Iterator<Item = &'p Permission> + Clone,
    ) -> Option<Excess> {
        let mut counted = permissions.filter(|permission| self.counts(permission));
        let patterns =
            || self.after.patterns_counting(true).into_iter().map(|(pattern, _)| Right::Pattern(pattern));
        let again = counted.clone();
        (counted.find_map(|permission| self.excess_of(Right::Permission(permission))))
            .or_else(|| patterns().find_map(|pattern| self.excess_of(pattern)))
            .or_else(|| self.excess_of_assigned_roles(again))
            .or_else(|| self.with_records.then(|| self.excess_of_shares())?)
    }

    pub(crate) fn counts(&self, permission: &Permission) -> bool {
        !self.exemptions.covers_permission(self.after.organization, permission)
    }

    /// Tagged resources are judged apart, so that what someone had on those hides no gain on the rest.
    fn excess_of(&self, right: Right<'_>) -> Option<Excess> {
        let is_tagged = self.after.base_role.is_some_and(|base| base.only_tagged.is_some());
        self.excess_counting(right, false).or_else(|| is_tagged.then(|| self.excess_counting(right, true))?)
    }

    fn excess_counting(&self, right: Right<'_>, with_tags: bool) -> Option<Excess> {
        let given = right.reach(&self.after, with_tags)?;
        let had = self.before.and_then(|before| {
            right.reach(&before, with_tags && before.user.base_role == self.after.user.base_role)
        });
        let excess = self.excess_at(right, had, given)?;
        (self.exemptions.delegated_reach(&self.after, right) < Some(given)).then_some(excess)
    }

    /// Judges a right that goes from the reach `had` to the reach `given`.
    pub(crate) fn excess_at(&self, right: Right<'_>, had: Option<Reach>, given: Reach) -> Option<Excess> {
        let held = right.reach(&self.held, false);
        let covers_all = |reach: Option<Reach>| reach >= Some(given.max(Reach::Organization));
        // A pattern that merely comes to reach further is judged by what it covers today.
        let is_kept_pattern = matches!(right, Right::Pattern(_)) && had >= Some(given);
        if covers_all(had) || covers_all(held) || is_kept_pattern {
            return None;
        }
        let is_held_enough = matches!(right, Right::Permission(_)) || held >= Some(given);
        let within_reach = given.is_relative()
            && is_held_enough
            && (right.types(self.after.organization.catalog(), given).into_iter())
                .all(|kind| self.passes_within_reach(right, kind, had, given, held));
        (!within_reach).then(|| Excess::beyond(right, given, held))
    }

    /// Whether all that a relative reach newly covers lies within the giver's own reach.
    fn passes_within_reach(
        &self,
        right: Right<'_>,
        kind: ResourceTypeId,
        had: Option<Reach>,
        given: Reach,
        held: Option<Reach>,
    ) -> bool {
        let (organization, recipient) = (self.after.organization, self.after.user);
        let had = had.filter(|&had| organization.catalog().resource_type(kind).ownership.offers(had));
        let earlier =
            self.before.zip(had).map(|(before, had)| before.groups_in_reach(had, kind)).unwrap_or_default();
        let groups = &self.after.groups_in_reach(given, kind) - &earlier;
        let gains_what_they_own = had.is_none() && !self.is_over_own_record(right, kind);
        if groups.is_empty() && !gains_what_they_own {
            return true;
        }
        let Some(held) = held.filter(|&held| held >= given) else { return false };
        // Asked group by group, since the giver's reach may hold thousands.
        let in_scope = |group: &GroupId| {
            let place =
                Target { groups: slice::from_ref(group), ..Target::bare(self.held.organization, kind) };
            self.held.reaches(held, &place)
        };
        let kind = organization.catalog().resource_type(kind);
        let covers_what_they_own = || {
            let mut owned = organization.resources_held_by(Holder::User(recipient.id));
            (recipient.id == self.held.user.id || recipient.groups.iter().any(in_scope))
                && (!self.with_records
                    || owned.all(|resource| {
                        *resource.key.kind != kind.name
                            || right.is_held_on(&self.held, &Target::resource(organization, kind, resource))
                    }))
        };
        groups.iter().all(in_scope) && (!gains_what_they_own || covers_what_they_own())
    }

    /// A base role's rights over one's own record come with `assigns`, and concern nobody else.
    fn is_over_own_record(&self, right: Right<'_>, kind: ResourceTypeId) -> bool {
        kind == ResourceTypeId::USER
            && self.after.base_role.is_some_and(|base| match right {
                Right::Permission(permission) => base.grants.contains(permission.id),
                Right::Pattern(pattern) => base.entries.contains_key(pattern),
            })
    }

    fn excess_of_shares(&self) -> Option<Excess> {
        let organization = self.after.organization;
        let mut shared = self.after.holders().flat_map(|holder| organization.resources_shared_with(holder));
        shared.find_map(|resource| {
            let kind = organization.catalog().declared_type(&resource.key.kind)?;
            let target = Target::resource(organization, kind, resource);
            let earlier = self.before.and_then(|before| {
                Some((before, Target::stored(before.organization, kind, &resource.key.id)?))
            });
            // A new share counts even while it is dormant, and so does whatever has been woken.
            let permissions = organization.catalog().permissions_on(kind.id).filter(|permission| {
                let was_shared =
                    earlier.is_some_and(|(before, old)| before.share_on(permission, &old).is_some());
                let is_new_share = self.after.share_on(permission, &target).is_some() && !was_shared;
                // A delegated role may reach a record that happens to be shared, which is no gain by the share.
                let by_delegation = || {
                    (self.exemptions.delegated_reach(&self.after, Right::Permission(permission)))
                        .is_some_and(|reach| self.after.reaches(reach, &target))
                };
                self.counts(permission)
                    && (is_new_share || (self.after.allows(permission, Some(&target)) && !by_delegation()))
            });
            let patterns = self.after.shared_patterns(&target).into_iter().map(Right::Pattern);
            let gained = permissions.map(Right::Permission).chain(patterns).find(|right| {
                !earlier.is_some_and(|(before, old)| right.is_held_on(&before, &old))
                    && !right.is_held_on(&self.held, &target)
            })?;
            Some(Excess::new(
                gained,
                Reach::Organization,
                format!("{} on a shared {}", gained.mention(), kind.noun()),
            ))
        })
    }
}
