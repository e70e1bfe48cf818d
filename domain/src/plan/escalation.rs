//! Nobody gives what they do not hold.
//!
//! The checks compare access before and after a step, so they hold whatever route the step took. Both
//! sides are judged as if live, in each mode that the organization can still be in, and at each moment at
//! which a temporary grant ends: what is held for a week cannot be given for good.

use std::collections::BTreeSet;
use std::sync::Arc;

use jiff::Timestamp;

use super::Planner;
use crate::authority::Authority;
use crate::catalog::{Permission, ResourceTypeId};
use crate::decision::{Evaluator, Lens, Target};
use crate::grants::Pattern;
use crate::group::GroupId;
use crate::moment;
use crate::organization::Organization;
use crate::reach::{Division, Ownership, Reach};
use crate::refusal::Refusal;
use crate::resource::Holder;
use crate::role::Role;
use crate::user::User;

/// What a recipient would have beyond the giver, as a message names it.
type Excess = String;

/// One user before and after a step, against the actor.
pub(super) struct Comparison<'a> {
    pub(super) held: Evaluator<'a>,
    /// `None` for someone who is taken to have held nothing.
    pub(super) before: Option<Evaluator<'a>>,
    pub(super) after: Evaluator<'a>,
}

impl Comparison<'_> {
    pub(super) fn excess<'p>(&self, mut permissions: impl Iterator<Item = &'p Permission>) -> Option<Excess> {
        let earlier = self.before.map(|before| before.patterns()).unwrap_or_default();
        let unheld_pattern = || {
            let mut gained = self.after.patterns().into_iter().filter(|pattern| !earlier.contains(pattern));
            gained.find(|&(pattern, reach)| !self.held.holds_pattern(pattern, reach))
        };
        (permissions.find_map(|permission| self.excess_of(permission)))
            .or_else(|| unheld_pattern().map(|(pattern, _)| format!("the pattern “{pattern}”")))
            .or_else(|| self.excess_of_shares())
    }

    fn excess_of(&self, permission: &Permission) -> Option<Excess> {
        let given = self.after.reach_with_tags(permission)?;
        let had = self.before.and_then(|before| {
            let same_tag = before.user.base_role == self.after.user.base_role;
            if same_tag { before.reach_with_tags(permission) } else { before.reach(permission) }
        });
        let held = self.held.reach(permission);
        let covers_all = |reach: Option<Reach>| reach >= Some(given.max(Reach::Organization));
        if covers_all(had) || covers_all(held) {
            return None;
        }
        let within_reach = permission.resource.is_some_and(|kind| {
            given.is_relative() && self.passes_within_reach(permission, kind, had, given, held)
        });
        match held {
            _ if within_reach => None,
            None => Some(permission.mention()),
            Some(_) => Some(format!("{} beyond your own reach", permission.mention())),
        }
    }

    /// Whether all that a relative reach newly covers lies within the giver's own reach.
    fn passes_within_reach(
        &self,
        permission: &Permission,
        kind: ResourceTypeId,
        had: Option<Reach>,
        given: Reach,
        held: Option<Reach>,
    ) -> bool {
        let (organization, recipient) = (self.after.organization, self.after.user);
        let earlier =
            self.before.zip(had).map(|(before, had)| before.groups_in_reach(had, kind)).unwrap_or_default();
        let groups = &self.after.groups_in_reach(given, kind) - &earlier;
        // A base role's rights over one's own record come with `assigns`, and concern nobody else.
        let own_record = kind == ResourceTypeId::USER
            && self.after.base_role.is_some_and(|base| base.grants.contains(permission.id));
        let gains_what_they_own = had.is_none() && !own_record;
        if groups.is_empty() && !gains_what_they_own {
            return true;
        }
        let Some(held) = held.filter(|&held| held >= given) else { return false };
        let scope = self.held.groups_in_reach(held, kind);
        let kind = organization.catalog().resource_type(kind);
        let covers_what_they_own = || {
            let mut owned = organization.resources_held_by(Holder::User(recipient.id));
            (recipient.id == self.held.user.id || recipient.groups.iter().any(|group| scope.contains(group)))
                && owned.all(|resource| {
                    *resource.key.kind != kind.name
                        || self.held.allows(permission, Some(&Target::resource(organization, kind, resource)))
                })
        };
        groups.is_subset(&scope) && (!gains_what_they_own || covers_what_they_own())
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
            let permission = organization.catalog().permissions_on(kind.id).find(|permission| {
                self.after.share_on(permission, &target).is_some()
                    && !earlier.is_some_and(|(before, target)| before.allows(permission, Some(&target)))
                    && !self.held.allows(permission, Some(&target))
            })?;
            Some(format!("{} on a shared {}", permission.mention(), kind.noun()))
        })
    }
}

impl<'a> Authority<'a> {
    /// The actor in every circumstance that matters, given these further moments. Empty for the vendor.
    fn holdings(&self, mut moments: BTreeSet<Timestamp>, with_legacy: bool) -> Vec<Evaluator<'a>> {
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
            for (entry, &stated) in role.entries.iter().filter(|(entry, _)| Pattern::parse(entry).is_some()) {
                let had = earlier
                    .and_then(|earlier| earlier.entries.get(entry))
                    .map(|&stated| pattern_reach(stated));
                if had < Some(pattern_reach(stated)) && !held.holds_pattern(entry, pattern_reach(stated)) {
                    return Err(self.escalation(field, &format!("the pattern “{entry}”"), held.lens));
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
            let mut permissions = self
                .catalog
                .permissions_on(target.kind)
                .filter(|permission| role.grants.contains(permission.id));
            if let Some(permission) = permissions.find(|permission| !held.allows(permission, Some(target)))
                && until.is_none_or(|until| held.lens.at < until)
            {
                return Err(self.escalation("shares", &permission.mention(), held.lens));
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
        let widest = customizable.map(|base| base.default_reach).fold(Reach::Organization, Reach::max);
        let in_doubt: Vec<&Permission> = permissions
            .filter(|permission| holdings.iter().any(|held| held.reach(permission) < Some(widest)))
            .collect();
        if in_doubt.is_empty() {
            return Ok(());
        }
        users.into_iter().try_for_each(|user| self.check_gains(field, earlier, user, &in_doubt))
    }

    pub(super) fn check_not_outranked(&self, field: &str, user: &User, action: &str) -> Result<(), Refusal> {
        let in_working_state = Authority { organization: &self.org, ..self.authority };
        in_working_state.check_not_outranked(user, action).map_err(|why| Refusal::forbidden(field, why))
    }

    /// Refuses a change of a record's owners or groups by which any of `users` gains, on that record, what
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

    /// The users whose reach may cover `after` although it did not cover `before`.
    pub(super) fn newly_in_reach(&self, before: &Target<'_>, after: &Target<'_>) -> Vec<&Arc<User>> {
        let earlier: BTreeSet<GroupId> = before.homes().collect();
        let mut watching = BTreeSet::new();
        for home in after.homes().filter(|home| !earlier.contains(home)) {
            match self.catalog.resource_type(after.kind).division {
                Division::Below => watching.extend(self.org.lineage(home)),
                Division::Above => watching.extend(self.org.levels_from(home).flatten()),
            }
        }
        let new_owners = after.owners.iter().filter(|owner| !before.owners.contains(owner));
        let members = watching.into_iter().flat_map(|group| self.org.members(group));
        new_owners.filter_map(|&owner| self.org.user(owner)).chain(members).collect()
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
            self.check_exposure("groups", [&before, &before, &after], || self.newly_in_reach(&before, &after))
        })
    }
}
