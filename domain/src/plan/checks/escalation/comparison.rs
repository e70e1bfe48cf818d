//! Compares one user's access before and after a step with the actor's access.
//!
//! Throughout, `had` is the user's reach for a right before the step, `given` is their reach after it, and
//! `held` is the actor's reach.

use std::cell::OnceCell;
use std::slice;

use super::excess::{Excess, Right};
use super::exemptions::Exemptions;
use crate::decision::{EvalContext, Evaluator, Source, Target};
use crate::model::catalog::{Permission, ResourceTypeId};
use crate::model::group::GroupId;
use crate::model::reach::Reach;
use crate::model::resource::Holder;
use crate::model::role::Assignment;
use crate::model::user::User;
use crate::support::message::AccessTerm;

/// One user before and after a step, and the actor, all evaluated at the same time.
pub(crate) struct Comparison<'a> {
    actor: Evaluator<'a>,
    /// `None` counts all of the user's access as a gain.
    pub(super) before: Option<Evaluator<'a>>,
    pub(super) after: Evaluator<'a>,
    pub(super) exemptions: Exemptions,
    /// Whether the records that the user owns or has a share of count, as well as their roles.
    with_records: bool,
    /// A made-up user with the same base role and every role that the actor may assign. Built when first
    /// needed.
    with_assignable_roles: OnceCell<User>,
}

impl<'a> Comparison<'a> {
    pub(crate) fn new(
        actor: Evaluator<'a>,
        before: Option<Evaluator<'a>>,
        after: Evaluator<'a>,
        exemptions: Exemptions,
    ) -> Self {
        Self { actor, before, after, exemptions, with_records: true, with_assignable_roles: OnceCell::new() }
    }

    /// Leaves out the records that the user owns or has a share of.
    pub(crate) fn roles_only(self) -> Self {
        Self { with_records: false, ..self }
    }

    /// Finds something that the user gains and the actor does not hold. It looks at `permissions`, then at
    /// patterns, then at the roles that the user could assign, and last at shares.
    pub(crate) fn excess<'p>(
        &self,
        permissions: impl Iterator<Item = &'p Permission> + Clone,
    ) -> Option<Excess> {
        let permissions = permissions.filter(|permission| !self.is_exempt(permission));
        let patterns =
            || self.after.patterns_counting(true).into_iter().map(|(pattern, _)| Right::Pattern(pattern));
        (permissions.clone().find_map(|permission| self.excess_of(Right::Permission(permission))))
            .or_else(|| patterns().find_map(|pattern| self.excess_of(pattern)))
            .or_else(|| self.excess_of_assigned_roles(permissions))
            .or_else(|| self.with_records.then(|| self.excess_of_shares())?)
    }

    fn is_exempt(&self, permission: &Permission) -> bool {
        self.exemptions.covers_permission(self.after.organization, permission)
    }

    /// Grants that are limited to a tag are compared separately, so that they cannot hide a gain on other
    /// resources.
    fn excess_of(&self, right: Right<'_>) -> Option<Excess> {
        let has_tagged_grants = self.after.base_role.is_some_and(|base| base.only_tagged.is_some());
        self.excess_counting(right, false)
            .or_else(|| has_tagged_grants.then(|| self.excess_counting(right, true))?)
    }

    fn excess_counting(&self, right: Right<'_>, with_tags: bool) -> Option<Excess> {
        let given = right.reach(&self.after, with_tags)?;
        let had = self.before.and_then(|before| {
            right.reach(&before, with_tags && before.user.base_role == self.after.user.base_role)
        });
        let excess = self.excess_at(right, had, given)?;
        (self.delegated_reach(right) < Some(given)).then_some(excess)
    }

    /// Reports a right that goes from the reach `had` to the reach `given`, unless the actor's reach covers
    /// the gain.
    pub(super) fn excess_at(&self, right: Right<'_>, had: Option<Reach>, given: Reach) -> Option<Excess> {
        let held = right.reach(&self.actor, false);
        let covers_all = |reach: Option<Reach>| reach >= Some(given.max(Reach::Organization));
        // A pattern that the user already had may cover more records, for example after a move. That is
        // checked through the permissions that it covers today.
        let is_kept_pattern = matches!(right, Right::Pattern(_)) && had >= Some(given);
        if covers_all(had) || covers_all(held) || is_kept_pattern {
            return None;
        }
        let is_held_enough = matches!(right, Right::Permission(_)) || held >= Some(given);
        let is_covered = given.is_relative()
            && is_held_enough
            && (right.resource_types(self.after.organization.catalog(), given).into_iter())
                .all(|kind| self.gain_is_within_actors_reach(right, kind, had, given, held));
        (!is_covered).then(|| Excess::beyond(right, given, held))
    }

    /// Whether the actor's reach covers every record of one type that the user's Own, Group or Division reach
    /// newly covers.
    fn gain_is_within_actors_reach(
        &self,
        right: Right<'_>,
        kind: ResourceTypeId,
        had: Option<Reach>,
        given: Reach,
        held: Option<Reach>,
    ) -> bool {
        let (organization, user) = (self.after.organization, self.after.user);
        let resource_type = organization.catalog().resource_type(kind);
        let had = had.filter(|&had| resource_type.ownership.offers(had));
        let old_groups =
            self.before.zip(had).map(|(before, had)| before.groups_in_reach(had, kind)).unwrap_or_default();
        let gained_groups = &self.after.groups_in_reach(given, kind) - &old_groups;
        let gains_owned_records = had.is_none() && !self.comes_with_base_role(right, kind);
        if gained_groups.is_empty() && !gains_owned_records {
            return true;
        }
        let Some(held) = held.filter(|&held| held >= given) else { return false };
        // Each group is tested on its own, since listing the actor's reach could give thousands.
        let actor_reaches = |group: &GroupId| {
            let in_group =
                Target { groups: slice::from_ref(group), ..Target::bare(self.actor.organization, kind) };
            self.actor.reaches(held, &in_group)
        };
        let actor_reaches_owned_records = || {
            let mut owned = organization.resources_held_by(Holder::User(user.id));
            (user.id == self.actor.user.id || user.groups.iter().any(actor_reaches))
                && (!self.with_records
                    || owned.all(|resource| {
                        *resource.key.kind != resource_type.name
                            || right.is_held_on(
                                &self.actor,
                                &Target::resource(organization, resource_type, resource),
                            )
                    }))
        };
        gained_groups.iter().all(actor_reaches) && (!gains_owned_records || actor_reaches_owned_records())
    }

    /// Whether the user's base role gives this right over their own user record. That affects nobody else,
    /// and whoever may give the base role may give it.
    fn comes_with_base_role(&self, right: Right<'_>, kind: ResourceTypeId) -> bool {
        kind == ResourceTypeId::USER
            && self.after.base_role.is_some_and(|base| match right {
                Right::Permission(permission) => base.grants.contains(permission.id),
                Right::Pattern(pattern) => base.entries.contains_key(pattern),
            })
    }

    /// The widest reach at which the actor could give the user this right by delegation.
    ///
    /// The user need not have it through a delegated role: someone with part of what the actor may assign is
    /// no more privileged than a holder of those roles.
    fn delegated_reach(&self, right: Right<'_>) -> Option<Reach> {
        if !self.exemptions.allows_delegation() {
            return None;
        }
        let with_assignable_roles = self.with_assignable_roles.get_or_init(|| User {
            base_role: self.after.user.base_role.clone(),
            roles: self.exemptions.assignable.iter().cloned().map(Assignment::lasting).collect(),
            ..User::default()
        });
        let context = EvalContext { legacy: false, ..self.after.lens };
        let with_assignable_roles =
            Evaluator::with_context(self.after.organization, with_assignable_roles, context);
        let is_delegated =
            |source: Source<'_>| source.role().is_some_and(|role| self.exemptions.covers_role(role));
        let reach_of = |holder: &Evaluator<'_>| match right {
            Right::Permission(permission) => holder.widest_through(permission, false, &is_delegated),
            Right::Pattern(pattern) => holder.pattern_reach_through(pattern, false, &is_delegated),
        };
        reach_of(&self.after).max(reach_of(&with_assignable_roles))
    }

    /// Finds something that the user gains on a resource that is shared with them, and that the actor may not
    /// do there.
    fn excess_of_shares(&self) -> Option<Excess> {
        let organization = self.after.organization;
        let mut shared = self.after.holders().flat_map(|holder| organization.resources_shared_with(holder));
        shared.find_map(|resource| {
            let kind = organization.catalog().declared_type(&resource.key.kind)?;
            let target = Target::resource(organization, kind, resource);
            let earlier = self.before.and_then(|before| {
                Some((before, Target::stored(before.organization, kind, &resource.key.id)?))
            });
            // A newly shared permission counts even while its dependency is missing. So does one that has
            // just become usable.
            let permissions = organization.catalog().permissions_on(kind.id).filter(|permission| {
                let was_shared =
                    earlier.is_some_and(|(before, old)| before.share_on(permission, &old).is_some());
                let is_newly_shared = self.after.share_on(permission, &target).is_some() && !was_shared;
                // A delegated role may happen to reach a shared record. That gain does not come from the
                // share.
                let is_delegated = || {
                    (self.delegated_reach(Right::Permission(permission)))
                        .is_some_and(|reach| self.after.reaches(reach, &target))
                };
                !self.is_exempt(permission)
                    && (is_newly_shared || (self.after.allows(permission, Some(&target)) && !is_delegated()))
            });
            let patterns = self.after.shared_patterns(&target).into_iter().map(Right::Pattern);
            let gained = permissions.map(Right::Permission).chain(patterns).find(|right| {
                !earlier.is_some_and(|(before, old)| right.is_held_on(&before, &old))
                    && !right.is_held_on(&self.actor, &target)
            })?;
            Some(Excess::on_record(gained, |right| AccessTerm::OnSharedRecord { right, kind: kind.term() }))
        })
    }

    /// Finds something that the user can do on a record that they own, and that the actor cannot.
    ///
    /// It also counts what any role that the actor can take away would add. Otherwise the actor could take
    /// that role away first, and then sign in as the user.
    pub(crate) fn excess_of_owned_records(&self) -> Option<Excess> {
        let (organization, catalog) = (self.after.organization, self.after.organization.catalog());
        let assignable = || self.exemptions.assignable.iter().filter_map(|id| organization.role(id));
        let user_could_have = |permission: &Permission| {
            self.after.reach(permission).is_some()
                || self.actor.reach(permission).is_some()
                || assignable().any(|role| role.grants.contains(permission.id))
        };
        organization.resources_held_by(Holder::User(self.after.user.id)).find_map(|resource| {
            let kind = catalog
                .declared_type(&resource.key.kind)
                .filter(|kind| kind.ownership.offers(Reach::Group))?;
            let target = Target::resource(organization, kind, resource);
            let lacking = catalog.permissions_on(kind.id).find(|permission| {
                !self.actor.allows(permission, Some(&target))
                    && !self.is_exempt(permission)
                    && user_could_have(permission)
            })?;
            let describe = |right| AccessTerm::OnOwnedRecord { right, kind: kind.term() };
            Some(Excess::on_record(Right::Permission(lacking), describe))
        })
    }
}
