//! Nobody gives what they do not hold.
//!
//! The checks compare access before and after a step, so they hold whatever route the step took. Both
//! sides are judged as if live, in each mode that the organization can still be in, and at each moment at
//! which a temporary grant ends: what is held for a week cannot be given for good.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use jiff::Timestamp;

use super::Planner;
use super::comparison::{Comparison, Excess, Right};
use crate::authority::Authority;
use crate::catalog::{Permission, ResourceTypeId};
use crate::decision::{Evaluator, Lens, Target};
use crate::group::GroupId;
use crate::held_patterns::patterns_in;
use crate::moment;
use crate::organization::Organization;
use crate::reach::{Division, Ownership, Reach};
use crate::refusal::Refusal;
use crate::resource::{Holder, Share};
use crate::role::Role;
use crate::user::User;

impl<'a> Authority<'a> {
    /// The actor in every circumstance that matters, given these further moments. Empty for the vendor.
    pub(super) fn holdings(&self, mut moments: BTreeSet<Timestamp>, with_legacy: bool) -> Vec<Evaluator<'a>> {
        let Some(actor) = self.evaluator else { return Vec::new() };
        moments.extend(actor.expiries());
        moments.insert(actor.lens.at);
        let modes: &[bool] = if with_legacy || actor.lens.legacy { &[true, false] } else { &[false] };
        let lenses = moments
            .into_iter()
            .flat_map(|at| modes.iter().map(move |&legacy| Lens { at, legacy, as_if_live: true }));
        lenses.map(|lens| Evaluator { lens, ..actor }).collect()
    }

    /// Says why not, if `user` holds anything that the actor lacks. `action` completes "You cannot … Ana".
    pub fn check_not_outranked(&self, user: &User, action: &str) -> Result<(), String> {
        let catalog = self.organization.catalog();
        for held in if self.is(user) { Vec::new() } else { self.holdings(BTreeSet::new(), false) } {
            let after = Evaluator::through(self.organization, user, held.lens);
            let unassignable = || {
                let mut assigns = after.base_role?.assigns.iter().filter_map(|name| catalog.base_role(name));
                let base = assigns.find(|base| !self.may_give_base_role(base))?;
                Some(format!("the right to give the base role {}", base.label))
            };
            if let Some(excess) =
                (Comparison { held, before: None, after }).excess(catalog.permissions()).or_else(unassignable)
            {
                return Err(format!(
                    "You cannot {action} {}, who holds what you do not: {excess}.",
                    user.display_name()
                ));
            }
        }
        Ok(())
    }
}

impl<'a> Planner<'a> {
    pub(super) fn escalation(&self, field: &str, excess: &Excess, lens: Lens) -> Refusal {
        let message = if lens.at > self.now {
            format!(
                "This would give {excess} for longer than you hold it: until {}.",
                moment::minute(lens.at)
            )
        } else {
            format!("This would give {excess}, which you do not hold.")
        };
        Refusal::forbidden(field, message)
    }

    /// Refuses what `role` grants beyond `earlier`, unless the actor holds it for as long.
    pub(super) fn check_role_given(
        &self,
        field: &str,
        earlier: Option<&Role>,
        role: &Role,
        until: Option<Timestamp>,
    ) -> Result<(), Refusal> {
        // A resource role can be shared on any record; elsewhere an unstated reach is the holder's own.
        let unstated = if role.resource.is_some() { Reach::Organization } else { Reach::Own };
        let pattern_reach =
            |stated: Option<Reach>| stated.or(self.catalog.unstated_reach()).unwrap_or(unstated);
        for held in self.authority.holdings(BTreeSet::new(), false) {
            if until.is_some_and(|until| until <= held.lens.at) {
                continue;
            }
            for (id, reach) in role.grants.iter() {
                let (permission, reach) = (self.catalog.permission(id), reach.unwrap_or(unstated));
                let had = earlier.and_then(|earlier| earlier.grants.reach(id, unstated));
                match held.reach(permission) {
                    own if own.max(had) >= Some(reach) => {}
                    None => return Err(self.escalation(field, &permission.mention(), held.lens)),
                    Some(_) => {
                        let excess = format!("{} beyond your own reach", permission.mention());
                        return Err(self.escalation(field, &excess, held.lens));
                    }
                }
            }
            for (entry, stated) in patterns_in(&role.entries) {
                let had = earlier
                    .and_then(|earlier| earlier.entries.get(entry))
                    .map(|&stated| pattern_reach(stated));
                if had < Some(pattern_reach(stated)) && !held.holds_pattern(entry, pattern_reach(stated)) {
                    return Err(self.escalation(field, &Right::Pattern(entry).mention(), held.lens));
                }
            }
        }
        Ok(())
    }

    /// Refuses a resource role that grants anything the actor may not do on this resource.
    pub(super) fn check_share_given(
        &self,
        role: &Role,
        target: &Target<'_>,
        until: Option<Timestamp>,
    ) -> Result<(), Refusal> {
        for held in self.authority.holdings(BTreeSet::new(), false) {
            let permissions =
                self.catalog.permissions_on(target.kind).filter(|one| role.grants.contains(one.id));
            let patterns = patterns_in(&role.entries).map(|(pattern, _)| Right::Pattern(pattern));
            let mut rights = permissions.map(Right::Permission).chain(patterns);
            if let Some(right) = rights.find(|right| !right.is_held_on(&held, target))
                && until.is_none_or(|until| held.lens.at < until)
            {
                return Err(self.escalation("shares", &right.mention(), held.lens));
            }
        }
        Ok(())
    }

    /// Refuses whatever `user` has gained since `earlier` that the actor does not hold.
    pub(super) fn check_gains(
        &self,
        field: &str,
        earlier: &Organization,
        user: &User,
        permissions: &[&Permission],
    ) -> Result<(), Refusal> {
        // A newcomer starts with what the system gives everyone.
        let newcomer = User { id: user.id, ..User::default() };
        let was = earlier.user(user.id).map_or(&newcomer, Arc::as_ref);
        let pages_changed = earlier.user(user.id).is_some() && was.sidebar_pages != user.sidebar_pages;
        for held in self.authority.holdings(Evaluator::new(earlier, was, self.now).expiries(), pages_changed)
        {
            let before = Some(Evaluator::through(earlier, was, held.lens));
            let comparison =
                Comparison { held, before, after: Evaluator::through(&self.org, user, held.lens) };
            if let Some(excess) = comparison.excess(permissions.iter().copied()) {
                return Err(self.escalation(field, &excess, held.lens));
            }
        }
        Ok(())
    }

    /// As [`Self::check_gains`], for many users at once. What the actor holds throughout the organization
    /// needs no look at each of them, so for an administrator this costs nothing.
    pub(super) fn check_gains_of<'u>(
        &self,
        field: &str,
        earlier: &Organization,
        users: impl Iterator<Item = &'u Arc<User>>,
        permissions: impl Iterator<Item = &'a Permission>,
    ) -> Result<(), Refusal> {
        let holdings = self.authority.holdings(BTreeSet::new(), false);
        let customizable = self.catalog.base_roles.iter().filter(|base| base.is_customizable());
        let widest =
            customizable.clone().map(|base| base.default_reach).fold(Reach::Organization, Reach::max);
        // A permission that leans on another may lie dormant with System reach, in any of a user's roles.
        let states_system = LazyCell::new(|| {
            let roles = self.org.roles().into_iter().map(|role| &role.entries);
            let mut reaches = roles
                .chain(customizable.clone().map(|base| &base.entries))
                .flat_map(|entries| entries.values());
            reaches.any(|&reach| reach == Some(Reach::System))
        });
        let may_wake_everywhere = |permission: &Permission| permission.depends_on.is_some() && *states_system;
        let in_doubt: Vec<&Permission> = permissions
            .filter(|permission| {
                let held = holdings.iter().map(|held| held.reach(permission)).min();
                held.is_some_and(|held| {
                    held < Some(widest) || (held < Some(Reach::System) && may_wake_everywhere(permission))
                })
            })
            .collect();
        let has_narrow_pattern = |held: &Evaluator<'_>| {
            held.patterns().into_iter().any(|(pattern, _)| !held.holds_pattern(pattern, widest))
        };
        if in_doubt.is_empty() && !holdings.iter().any(has_narrow_pattern) {
            return Ok(());
        }
        users.into_iter().try_for_each(|user| self.check_gains(field, earlier, user, &in_doubt))
    }

    pub(super) fn check_not_outranked(&self, field: &str, user: &User, action: &str) -> Result<(), Refusal> {
        let in_working_state = Authority { organization: &self.org, ..self.authority };
        in_working_state.check_not_outranked(user, action).map_err(|why| Refusal::forbidden(field, why))
    }

    /// Refuses a change of a record's owners, groups or shares by which any of `users` gains, on that record, what
    /// the actor may not do on `held_on`.
    pub(super) fn check_exposure<'u>(
        &self,
        field: &str,
        [held_on, before, after]: [&Target<'_>; 3],
        users: impl Fn() -> Vec<&'u Arc<User>>,
    ) -> Result<(), Refusal> {
        for held in self.authority.holdings(BTreeSet::new(), false) {
            let lacking: Vec<&Permission> = self
                .catalog
                .permissions_on(after.kind)
                .filter(|permission| !held.allows(permission, Some(held_on)))
                .collect();
            for user in if lacking.is_empty() { Vec::new() } else { users() } {
                // What they have today may be about to end, and the change would then make it last.
                let mut moments = Evaluator::through(&self.org, user, held.lens).expiries();
                moments.insert(held.lens.at);
                let allows = |permission: &Permission, target: &Target<'_>, at: Timestamp| {
                    let user = target.organization.user(user.id).unwrap_or(user);
                    Evaluator::through(target.organization, user, Lens { at, ..held.lens })
                        .allows(permission, Some(target))
                };
                if let Some(gained) = lacking.iter().find(|permission| {
                    moments.iter().any(|&at| allows(permission, after, at) && !allows(permission, before, at))
                }) {
                    return Err(self.escalation(
                        field,
                        &format!("{} {}", user.display_name(), gained.mention()),
                        held.lens,
                    ));
                }
            }
        }
        Ok(())
    }

    /// The groups whose members' reach may cover `after` although it did not cover `before`.
    fn newly_watching(&self, before: &Target<'_>, after: &Target<'_>) -> BTreeSet<GroupId> {
        let earlier: BTreeSet<GroupId> = before.homes().collect();
        let mut watching = BTreeSet::new();
        for home in after.homes().filter(|home| !earlier.contains(home)) {
            match self.catalog.resource_type(after.kind).division {
                Division::Below => watching.extend(self.org.lineage(home)),
                Division::Above => watching.extend(self.org.levels_from(home).flatten()),
            }
        }
        watching
    }

    /// The users whose reach may cover `after` although it did not cover `before`.
    pub(super) fn newly_in_reach(&self, before: &Target<'_>, after: &Target<'_>) -> Vec<&Arc<User>> {
        let watching = self.newly_watching(before, after);
        let new_owners = after.owners.iter().filter(|owner| !before.owners.contains(owner));
        let members = watching.into_iter().flat_map(|group| self.org.members(group));
        new_owners.filter_map(|&owner| self.org.user(owner)).chain(members).collect()
    }

    /// The users to whom these shares go.
    pub(super) fn recipients<'s>(&self, shares: impl Iterator<Item = &'s Share>) -> Vec<&Arc<User>> {
        let mut users = Vec::new();
        for holder in shares.map(|share| share.holder).collect::<BTreeSet<_>>() {
            match holder {
                Holder::User(id) => users.extend(self.org.user(id)),
                Holder::Group(id) => users.extend(self.org.members(id)),
            }
        }
        users
    }

    /// Joining a group brings what a user owns, and their own record, into the reach of others.
    pub(super) fn check_exposure_of_member(
        &self,
        earlier: &Organization,
        user: &User,
    ) -> Result<(), Refusal> {
        let following_owners = self.catalog.declared_types().filter(|kind| kind.ownership == Ownership::User);
        following_owners.map(|kind| kind.id).chain([ResourceTypeId::USER]).try_for_each(|kind| {
            let before = Target { kind, ..Target::user(earlier, user) };
            let after = Target { kind, ..Target::user(&self.org, user) };
            self.check_exposure("groups", [&before, &before, &after], || match &self.onlookers {
                None => self.newly_in_reach(&before, &after),
                Some(onlookers) => {
                    let others =
                        onlookers.among(&self.newly_watching(&before, &after), &self.authority, &before);
                    others.into_iter().chain([user.id]).filter_map(|id| self.org.user(id)).collect()
                }
            })
        })
    }
}
