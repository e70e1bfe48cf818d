//! Who gains access to a record when its owners, groups or shares change, or when its owner joins a group.

use std::collections::BTreeSet;
use std::sync::Arc;

use jiff::Timestamp;

use super::comparison::{Excess, Right};
use super::escalation::Escalation;
use super::exemptions::Exemptions;
use crate::decision::{EvalContext, Evaluator, Target};
use crate::model::catalog::{Permission, ResourceTypeId};
use crate::model::group::GroupId;
use crate::model::reach::{Division, Ownership, Reach};
use crate::model::resource::{Holder, Share};
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::refusal::Refusal;

impl Planner<'_> {
    /// Refuses a change by which any of `users` gains, on one record, what the actor may not do on it before.
    /// `on_what` names the record in a refusal. `users` is asked once for each circumstance in which the actor lacks something there.
    pub(crate) fn check_exposure<'u>(
        &self,
        field: &str,
        on_what: &str,
        [before, after]: [&Target<'_>; 2],
        users: impl Fn(&Evaluator<'_>) -> Vec<&'u Arc<User>>,
    ) -> Result<(), Refusal> {
        for held in self.authority.evaluators_over_time(BTreeSet::new(), false) {
            let lacking: Vec<&Permission> = self
                .catalog
                .permissions_on(after.kind)
                .filter(|permission| !held.allows(permission, Some(before)))
                .collect();
            for user in if lacking.is_empty() { Vec::new() } else { users(&held) } {
                let is_actor = self.authority.is(user);
                let exemptions = Exemptions::outside_plan_if(!is_actor);
                // What they have today may be about to end, and the change would then make it last.
                let mut moments = Evaluator::with_context(&self.org, user, held.lens).expiries();
                moments.insert(held.lens.at);
                let allows = |permission: &Permission, target: &Target<'_>, at: Timestamp| {
                    let user = target.organization.user(user.id).unwrap_or(user);
                    Evaluator::with_context(target.organization, user, EvalContext { at, ..held.lens })
                        .allows(permission, Some(target))
                };
                if let Some(gained) = lacking.iter().find(|permission| {
                    !exemptions.covers_permission(&self.org, permission)
                        && (moments.iter())
                            .any(|&at| allows(permission, after, at) && !allows(permission, before, at))
                }) {
                    let recipient = if is_actor { "you".into() } else { user.display_name() };
                    let words = format!("{recipient} {} {on_what}", gained.mention());
                    let excess = Excess::new(Right::Permission(gained), Reach::Organization, words);
                    return Err(self.refuse_escalation(field, Escalation { excess, at: held.lens.at }));
                }
            }
        }
        Ok(())
    }

    /// The actor's own record with the changes so far, as a list of one.
    pub(crate) fn only_the_actor(&self) -> Vec<&Arc<User>> {
        Vec::from_iter(self.authority.user().and_then(|actor| self.org.user(actor.id)))
    }

    /// The groups whose members' reach may cover `after` although it did not cover `before`.
    fn groups_gaining_reach(&self, before: &Target<'_>, after: &Target<'_>) -> BTreeSet<GroupId> {
        let earlier: BTreeSet<GroupId> = before.effective_groups().collect();
        let mut watching = BTreeSet::new();
        for home in after.effective_groups().filter(|home| !earlier.contains(home)) {
            match self.catalog.resource_type(after.kind).division {
                Division::Below => watching.extend(self.org.lineage(home)),
                Division::Above => watching.extend(self.org.levels_from(home).flatten()),
            }
        }
        watching
    }

    /// The users whose reach may cover `after` although it did not cover `before`.
    pub(crate) fn newly_in_reach(&self, before: &Target<'_>, after: &Target<'_>) -> Vec<&Arc<User>> {
        let watching = self.groups_gaining_reach(before, after);
        let new_owners = after.owners.iter().filter(|owner| !before.owners.contains(owner));
        let members = watching.into_iter().flat_map(|group| self.org.members(group));
        new_owners.filter_map(|&owner| self.org.user(owner)).chain(members).collect()
    }

    /// The users to whom these shares go.
    pub(crate) fn recipients<'s>(&self, shares: impl Iterator<Item = &'s Share>) -> Vec<&Arc<User>> {
        let mut users = Vec::new();
        for holder in shares.map(|share| share.holder).collect::<BTreeSet<_>>() {
            match holder {
                Holder::User(id) => users.extend(self.org.user(id)),
                Holder::Group(id) => users.extend(self.org.members(id)),
            }
        }
        users
    }

    /// Joining a group brings what a user owns, and their own record, into the reach of others. Someone who
    /// manages that user by delegation may move them all the same, unless they would gain by it themselves.
    pub(crate) fn check_exposure_of_member(
        &self,
        earlier: &Organization,
        user: &User,
    ) -> Result<(), Refusal> {
        let is_delegated = |held: &Evaluator<'_>| {
            !self.authority.is(user)
                && !held.assignable_roles().is_empty()
                && earlier.user(user.id).is_some_and(|was| self.manages(earlier, was))
        };
        let on_what = format!("on the records of {}", user.display_name());
        let following_owners = self.catalog.declared_types().filter(|kind| kind.ownership == Ownership::User);
        following_owners.map(|kind| kind.id).chain([ResourceTypeId::USER]).try_for_each(|kind| {
            let before = Target { kind, ..Target::user(earlier, user) };
            let after = Target { kind, ..Target::user(&self.org, user) };
            self.check_exposure("groups", &on_what, [&before, &after], |held| match &self.onlookers {
                _ if is_delegated(held) => self.only_the_actor(),
                None => self.newly_in_reach(&before, &after),
                Some(onlookers) => {
                    let others = onlookers.among(
                        &self.groups_gaining_reach(&before, &after),
                        &self.authority,
                        &before,
                    );
                    others.into_iter().chain([user.id]).filter_map(|id| self.org.user(id)).collect()
                }
            })
        })
    }
}
