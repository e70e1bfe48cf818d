//! Finds escalation by exposure: access that users gain because a record comes into their reach.
//!
//! That happens when the record's owners, groups or shares change, and when its owner joins a group.

use std::collections::BTreeSet;
use std::sync::Arc;

use jiff::Timestamp;

use super::Escalation;
use super::excess::{Excess, Right};
use super::exemptions::Exemptions;
use crate::decision::{EvalContext, Evaluator, Target};
use crate::model::catalog::{Catalog, Permission, ResourceType, ResourceTypeId};
use crate::model::group::GroupId;
use crate::model::reach::{Division, Ownership};
use crate::model::resource::{Holder, Share};
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::message::{AccessTerm, Message};
use crate::support::refusal::Refusal;

/// The records that a step exposes, for naming them in a refusal.
#[derive(Clone, Copy)]
pub(crate) enum Exposed<'a> {
    /// The resource that is being written, which is of this type.
    Resource(&'a ResourceType),
    /// A user's own record and the resources that they own.
    RecordsOf(&'a User),
}

impl Exposed<'_> {
    fn describe(self, right: Message) -> AccessTerm {
        match self {
            Self::Resource(kind) => AccessTerm::OnThisRecord { right, kind: kind.term() },
            Self::RecordsOf(user) => AccessTerm::OnRecordsOf { right, user: user.display_name() },
        }
    }
}

/// The types whose records count as being in their owner's groups. Users are one of them.
pub(super) fn types_following_owner(catalog: &Catalog) -> impl Iterator<Item = ResourceTypeId> {
    let declared = catalog.declared_types().filter(|kind| kind.ownership == Ownership::User);
    declared.map(|kind| kind.id).chain([ResourceTypeId::USER])
}

impl Planner<'_> {
    /// Refuses a change of one record by which a user gains something on it that the actor could not do on it
    /// before.
    ///
    /// `users` lists those who might gain. It is called only for the times at which the actor lacks
    /// something.
    pub(crate) fn check_exposure<'u>(
        &self,
        field: &str,
        exposed: Exposed<'_>,
        [before, after]: [&Target<'_>; 2],
        users: impl Fn(&Evaluator<'_>) -> Vec<&'u Arc<User>>,
    ) -> Result<(), Refusal> {
        for actor in self.authority.evaluators_over_time(BTreeSet::new(), false) {
            let on_type = self.catalog.permissions_on(after.kind);
            let lacking: Vec<&Permission> =
                on_type.filter(|permission| !actor.allows(permission, Some(before))).collect();
            if lacking.is_empty() {
                continue;
            }
            for user in users(&actor) {
                let Some(gained) = self.first_gained(&lacking, user, actor.lens, [before, after]) else {
                    continue;
                };
                let excess = Excess::on_record(Right::Permission(gained), |right| exposed.describe(right));
                let excess = excess.described(|right| match self.authority.is(user) {
                    true => AccessTerm::ForActor { right },
                    false => AccessTerm::ForUser { user: user.display_name(), right },
                });
                return Err(self.refuse_escalation(field, Escalation { excess, at: actor.lens.at }));
            }
        }
        Ok(())
    }

    /// The first of `permissions` that `user` gains on a record, in `context` or later, and that is not
    /// exempt.
    fn first_gained<'p>(
        &self,
        permissions: &[&'p Permission],
        user: &User,
        context: EvalContext,
        [before, after]: [&Target<'_>; 2],
    ) -> Option<&'p Permission> {
        let exemptions = Exemptions::outside_plan_if(!self.authority.is(user));
        // The user's present access may be about to end, in which case the change would extend it.
        let mut times = Evaluator::with_context(&self.draft, user, context).expiries();
        times.insert(context.at);
        let allows = |permission: &Permission, target: &Target<'_>, at: Timestamp| {
            let user = target.organization.user(user.id).map_or(user, Arc::as_ref);
            Evaluator::with_context(target.organization, user, EvalContext { at, ..context })
                .allows(permission, Some(target))
        };
        permissions.iter().copied().find(|permission| {
            !exemptions.covers_permission(&self.draft, permission)
                && times.iter().any(|&at| allows(permission, after, at) && !allows(permission, before, at))
        })
    }

    /// Checks a user who has joined a group, which brings their record and what they own into the reach of
    /// others.
    ///
    /// An actor who manages the user by delegation may move them anyway, unless the actor would gain by it.
    pub(crate) fn check_exposure_of_member(
        &self,
        earlier: &Organization,
        user: &User,
    ) -> Result<(), Refusal> {
        let is_delegated = |actor: &Evaluator<'_>| {
            !self.authority.is(user)
                && !actor.assignable_roles().is_empty()
                && earlier.user(user.id).is_some_and(|old| self.may_manage(earlier, old))
        };
        types_following_owner(self.catalog).try_for_each(|kind| {
            let before = Target { kind, ..Target::user(earlier, user) };
            let after = Target { kind, ..Target::user(&self.draft, user) };
            let might_gain = |actor: &Evaluator<'_>| match &self.exposure_index {
                _ if is_delegated(actor) => Vec::from_iter(self.actor_in_draft()),
                None => self.users_gaining_reach(&before, &after),
                Some(index) => {
                    let groups = self.groups_gaining_reach(&before, &after);
                    let others = index.members_who_might_gain(&groups, &self.authority, &before);
                    others.into_iter().chain([user.id]).filter_map(|id| self.draft.user(id)).collect()
                }
            };
            self.check_exposure("groups", Exposed::RecordsOf(user), [&before, &after], might_gain)
        })
    }

    /// The groups whose members' reach may cover `after` although it did not cover `before`.
    fn groups_gaining_reach(&self, before: &Target<'_>, after: &Target<'_>) -> BTreeSet<GroupId> {
        let old_groups: BTreeSet<GroupId> = before.effective_groups().collect();
        let mut gaining = BTreeSet::new();
        for group in after.effective_groups().filter(|group| !old_groups.contains(group)) {
            match self.catalog.resource_type(after.kind).division {
                Division::Below => gaining.extend(self.draft.lineage(group)),
                Division::Above => gaining.extend(self.draft.levels_from(group).flatten()),
            }
        }
        gaining
    }

    /// The users whose reach may cover `after` although it did not cover `before`.
    pub(crate) fn users_gaining_reach(&self, before: &Target<'_>, after: &Target<'_>) -> Vec<&Arc<User>> {
        let groups = self.groups_gaining_reach(before, after);
        let new_owners = after.owners.iter().filter(|owner| !before.owners.contains(owner));
        let members = groups.into_iter().flat_map(|group| self.draft.members(group));
        new_owners.filter_map(|&owner| self.draft.user(owner)).chain(members).collect()
    }

    /// The users who have these shares, themselves or through a group.
    pub(crate) fn share_recipients<'s>(&self, shares: impl Iterator<Item = &'s Share>) -> Vec<&Arc<User>> {
        let mut users = Vec::new();
        for holder in shares.map(|share| share.holder).collect::<BTreeSet<_>>() {
            match holder {
                Holder::User(id) => users.extend(self.draft.user(id)),
                Holder::Group(id) => users.extend(self.draft.members(id)),
            }
        }
        users
    }
}
