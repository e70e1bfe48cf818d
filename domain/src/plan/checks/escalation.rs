//! Nobody gives what they do not hold, apart from the [exemptions](super::exemptions).
//!
//! The checks compare access before and after a step, so they hold whatever route the step took. Both
//! sides are judged as if live, in each mode that the organization can still be in, and at each moment at
//! which a temporary grant ends: what is held for a week cannot be given for good.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use jiff::Timestamp;

use super::comparison::{Comparison, Excess, Right};
use super::exemptions::Exemptions;
use crate::authority::Authority;
use crate::decision::patterns::patterns_in;
use crate::decision::{EvalContext, Evaluator, Target};
use crate::model::catalog::{Operation, Permission};
use crate::model::reach::Reach;
use crate::model::resource::Share;
use crate::model::role::Role;
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::refusal::Refusal;
use crate::support::time;

/// Something that the actor lacks, and the first moment at which they lack it.
#[derive(Debug)]
pub(crate) struct Escalation {
    pub(crate) excess: Excess,
    pub(crate) at: Timestamp,
}

/// The kind of step that is judged, which decides its exemptions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    /// Giving a role, or placing people in groups.
    Assigning,
    /// Adding to a role.
    Writing,
    /// Taking out of a role, which is judged as putting it back would be.
    Removing,
}

impl Step {
    fn exemptions(self, actor: &Evaluator<'_>, goes_to_actor: bool) -> Exemptions {
        match self {
            Self::Assigning => Exemptions::for_recipient(actor, goes_to_actor),
            Self::Writing => Exemptions::default(),
            Self::Removing => Exemptions::outside_plan_if(true),
        }
    }
}

impl<'a> Authority<'a> {
    /// The actor in every circumstance that matters, given these further moments. Empty for the vendor.
    pub(crate) fn evaluators_over_time(
        &self,
        mut moments: BTreeSet<Timestamp>,
        with_legacy: bool,
    ) -> Vec<Evaluator<'a>> {
        let Some(actor) = self.evaluator else { return Vec::new() };
        moments.extend(actor.expiries());
        moments.insert(actor.lens.at);
        let modes: &[bool] = if with_legacy || actor.lens.legacy { &[true, false] } else { &[false] };
        let lenses = moments
            .into_iter()
            .flat_map(|at| modes.iter().map(move |&legacy| EvalContext { at, legacy, as_if_live: true }));
        lenses.map(|lens| Evaluator { lens, ..actor }).collect()
    }

    /// What `role` grants or assigns beyond `earlier` that the actor does not hold until `until`. The roles that
    /// it assigns are looked up in `state`.
    pub(crate) fn escalation_in_role(
        &self,
        state: &Organization,
        step: Step,
        earlier: Option<&Role>,
        role: &Role,
        until: Option<Timestamp>,
        goes_to_actor: bool,
    ) -> Option<Escalation> {
        let assigned_before = state.assigned_at_any_depth(earlier.map(|it| &*it.record), &BTreeSet::new());
        let holdings = self.evaluators_over_time(BTreeSet::new(), false).into_iter();
        holdings.filter(|held| until.is_none_or(|until| held.lens.at < until)).find_map(|held| {
            let exemptions = step.exemptions(&held, goes_to_actor);
            if exemptions.covers_role(role) {
                return None;
            }
            let mut settled = exemptions.assignable.clone();
            settled.extend(assigned_before.iter().copied().chain([role]).map(|role| role.id.clone()));
            let through_assigning = |assigned: &Role| {
                Some(self.excess_in_entries(&held, &exemptions, None, assigned)?.through_assigning(assigned))
            };
            let excess = self.excess_in_entries(&held, &exemptions, earlier, role).or_else(|| {
                state.assigned_at_any_depth([&*role.record], &settled).into_iter().find_map(through_assigning)
            })?;
            Some(Escalation { excess, at: held.lens.at })
        })
    }

    fn excess_in_entries(
        &self,
        held: &Evaluator<'_>,
        exemptions: &Exemptions,
        earlier: Option<&Role>,
        role: &Role,
    ) -> Option<Excess> {
        // A resource role can be shared on any record; elsewhere an unstated reach is the holder's own.
        let unstated = if role.resource.is_some() { Reach::Organization } else { Reach::Own };
        let pattern_reach = |stated: Option<Reach>| {
            stated.or(self.organization.catalog().unstated_reach()).unwrap_or(unstated)
        };
        let in_permissions = role.grants.iter().find_map(|(id, reach)| {
            let (permission, reach) = (self.organization.catalog().permission(id), reach.unwrap_or(unstated));
            let had = earlier.and_then(|earlier| earlier.grants.reach(id, unstated));
            let own = held.reach(permission);
            (own.max(had) < Some(reach) && !exemptions.covers_permission(self.organization, permission))
                .then(|| Excess::beyond(Right::Permission(permission), reach, own))
        });
        in_permissions.or_else(|| {
            patterns_in(&role.entries).find_map(|(entry, stated)| {
                let had = earlier.and_then(|earlier| earlier.entries.get(entry)).copied().map(pattern_reach);
                let reach = pattern_reach(stated);
                (had < Some(reach) && !held.holds_pattern(entry, reach))
                    .then(|| Excess::beyond(Right::Pattern(entry), reach, None))
            })
        })
    }

    /// What a resource role grants that the actor may not do on this record until `until`.
    pub(crate) fn escalation_in_share(
        &self,
        role: &Role,
        target: &Target<'_>,
        until: Option<Timestamp>,
        goes_to_actor: bool,
    ) -> Option<Escalation> {
        let exemptions = Exemptions::outside_plan_if(!goes_to_actor);
        let holdings = self.evaluators_over_time(BTreeSet::new(), false).into_iter();
        holdings.filter(|held| until.is_none_or(|until| held.lens.at < until)).find_map(|held| {
            let permissions = (self.organization.catalog().permissions_on(target.kind)).filter(|it| {
                role.grants.contains(it.id) && !exemptions.covers_permission(self.organization, it)
            });
            let patterns = patterns_in(&role.entries).map(|(pattern, _)| Right::Pattern(pattern));
            let lacking = permissions
                .map(Right::Permission)
                .chain(patterns)
                .find(|right| !right.is_held_on(&held, target))?;
            Some(Escalation { excess: Excess::beyond(lacking, Reach::Organization, None), at: held.lens.at })
        })
    }

    /// Says who administers access and holds what the actor lacks.
    pub(crate) fn referral_for(&self, excess: &Excess) -> String {
        self.referral(|other| {
            excess.is_held_by(other)
                && (other.may(Operation::AssignRoles) || other.may(Operation::ManageRoles))
        })
    }
}

impl<'a> Planner<'a> {
    pub(crate) fn refuse_escalation(&self, field: &str, Escalation { excess, at }: Escalation) -> Refusal {
        let (words, referral) = (&excess.words, self.authority.referral_for(&excess));
        let message = if at > self.now {
            let end = time::minute(at);
            format!(
                "This would give {words} for longer than you hold it: until {end}. It can be given only until then. {referral}"
            )
        } else {
            format!("This would give {words}, which you do not hold. {referral}")
        };
        Refusal::forbidden(field, message)
    }

    /// Refuses to give a role by name, unless the actor holds it or may assign it, for as long.
    pub(crate) fn check_role_given(
        &self,
        field: &str,
        role: &Role,
        until: Option<Timestamp>,
        goes_to_actor: bool,
    ) -> Result<(), Refusal> {
        let Some(escalation) =
            self.authority.escalation_in_role(&self.org, Step::Assigning, None, role, until, goes_to_actor)
        else {
            return Ok(());
        };
        let is_delegated =
            self.authority.evaluator.is_some_and(|it| it.assignable_roles().contains(&role.id));
        let advice = match (goes_to_actor, is_delegated) {
            (true, true) => format!(" You may assign {} to other people only.", role.name),
            (false, false) => format!(" Or ask for a role that assigns {}.", role.name),
            _ => String::new(),
        };
        let mut refusal = self.refuse_escalation(field, escalation);
        refusal.problems.iter_mut().for_each(|problem| problem.message.push_str(&advice));
        Err(refusal)
    }

    /// Refuses a share that grants anything the actor may not do on this resource.
    pub(crate) fn check_share_given(&self, share: &Share, target: &Target<'_>) -> Result<(), Refusal> {
        let Some(role) = self.org.role(&share.assignment.role) else { return Ok(()) };
        let actor = self.authority.user().and_then(|actor| self.org.user(actor.id));
        let goes_to_actor = actor.is_some_and(|actor| share.holder.includes(actor.id, &actor.groups));
        let escalation =
            self.authority.escalation_in_share(role, target, share.assignment.until, goes_to_actor);
        escalation.map_or(Ok(()), |escalation| Err(self.refuse_escalation("shares", escalation)))
    }

    /// What `user` gains between two states of the organization that the actor does not hold.
    pub(crate) fn escalation_for_user(
        &self,
        step: Step,
        [earlier, later]: [&Organization; 2],
        user: &User,
        permissions: &[&Permission],
    ) -> Option<Escalation> {
        // A newcomer starts with what the system gives everyone.
        let newcomer = User { id: user.id, ..User::default() };
        let was = earlier.user(user.id).map_or(&newcomer, Arc::as_ref);
        let pages_changed = earlier.user(user.id).is_some() && was.sidebar_pages != user.sidebar_pages;
        // When a delegated role ends, it no longer excuses what the user has from elsewhere.
        let mut moments = Evaluator::new(earlier, was, self.now).expiries();
        moments.extend(Evaluator::new(later, user, self.now).assignments().filter_map(|it| it.until));
        moments.retain(|&at| at > self.now);
        self.authority.evaluators_over_time(moments, pages_changed).into_iter().find_map(|held| {
            let comparison = Comparison {
                held,
                before: Some(Evaluator::with_context(earlier, was, held.lens)),
                after: Evaluator::with_context(later, user, held.lens),
                exemptions: &step.exemptions(&held, self.authority.is(user)),
                with_records: true,
            };
            Some(Escalation { excess: comparison.excess(permissions.iter().copied())?, at: held.lens.at })
        })
    }

    /// As [`Self::escalation_for_user`], for many users at once. What the actor holds throughout the organization
    /// needs no look at each of them, so for an administrator this costs nothing.
    pub(crate) fn escalation_for_users<'u>(
        &self,
        step: Step,
        states: [&Organization; 2],
        mut users: impl Iterator<Item = &'u Arc<User>>,
        permissions: impl Iterator<Item = &'a Permission>,
    ) -> Option<Escalation> {
        let holdings = self.authority.evaluators_over_time(BTreeSet::new(), false);
        let customizable = self.catalog.base_roles.iter().filter(|base| base.is_customizable());
        let widest =
            customizable.clone().map(|base| base.default_reach).fold(Reach::Organization, Reach::max);
        // A permission that leans on another may lie dormant with System reach, in any of a user's roles.
        let states_system = LazyCell::new(|| {
            let roles = states[1].roles().into_iter().map(|role| &role.entries);
            let mut reaches = roles
                .chain(customizable.clone().map(|base| &base.entries))
                .flat_map(|entries| entries.values());
            reaches.any(|&reach| reach == Some(Reach::System))
        });
        let may_wake_everywhere = |permission: &Permission| permission.depends_on.is_some() && *states_system;
        let unchecked_permissions: Vec<&Permission> = permissions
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
        if unchecked_permissions.is_empty() && !holdings.iter().any(has_narrow_pattern) {
            return None;
        }
        users.find_map(|user| self.escalation_for_user(step, states, user, &unchecked_permissions))
    }

    /// Refuses whatever these users have gained since `earlier`, by being given roles or moved, that the actor
    /// neither holds nor may assign.
    pub(crate) fn check_gains_of<'u>(
        &self,
        field: &str,
        earlier: &Organization,
        users: impl Iterator<Item = &'u Arc<User>>,
        permissions: impl Iterator<Item = &'a Permission>,
    ) -> Result<(), Refusal> {
        let escalation = self.escalation_for_users(Step::Assigning, [earlier, &self.org], users, permissions);
        escalation.map_or(Ok(()), |escalation| Err(self.refuse_escalation(field, escalation)))
    }
}
