//! Finds privilege escalation: access that a step gives to someone and that the actor does not hold.
//!
//! It compares access before and after the step, so it does not matter how the step gave that access. To
//! leave no gaps, the comparison is made:
//!
//! - counting inactive access, such as that of a disabled user or of a feature outside the plan;
//! - in each mode that the organization can still be in, legacy or custom roles;
//! - now and at each time at which a temporary role ends, so that access held for a week cannot be given
//!   for longer.
//!
//! | Module | Holds |
//! | --- | --- |
//! | This one | The search for an escalation in a role, in a share, or for a list of users |
//! | [`comparison`], [`assigned_rights`] | One user's access before and after a step, against the actor's |
//! | [`exposure`], [`exposure_index`] | Access that others gain because a record moves into their reach |
//! | [`excess`] | What was found, and how a refusal describes it |
//! | [`exemptions`] | What may be given without being held |

mod assigned_rights;
pub(super) mod comparison;
pub(super) mod excess;
pub(super) mod exemptions;
pub(super) mod exposure;
pub(crate) mod exposure_index;

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use jiff::Timestamp;

use self::comparison::Comparison;
use self::excess::{Excess, Right};
use self::exemptions::Exemptions;
use super::Verdict;
use crate::authority::Authority;
use crate::decision::patterns::patterns_in;
use crate::decision::{EvalContext, Evaluator, Target};
use crate::model::catalog::Permission;
use crate::model::reach::Reach;
use crate::model::resource::Share;
use crate::model::role::Role;
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::message::{CheckMessage, Message};
use crate::support::refusal::Refusal;

/// Access that the actor lacks, and the first time at which they lack it.
#[derive(Debug)]
pub(super) struct Escalation {
    pub(super) excess: Excess,
    pub(super) at: Timestamp,
}

/// The kind of step that is being checked. It decides which [`Exemptions`] apply.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    /// Giving a role, or placing people in groups.
    Assigning,
    /// Adding to a role.
    Writing,
    /// Taking something out of a role. It is checked as if it were being put back.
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
    /// Evaluators of the actor for now, for each time at which one of their roles or shares ends, and for
    /// each of `times`. Empty for the vendor.
    ///
    /// There is one for custom roles at each time. There is also one for legacy mode if the organization is
    /// in that mode, or if `with_legacy` is set.
    pub(super) fn evaluators_over_time(
        &self,
        mut times: BTreeSet<Timestamp>,
        with_legacy: bool,
    ) -> Vec<Evaluator<'a>> {
        let Some(actor) = self.evaluator else { return Vec::new() };
        times.extend(actor.expiries());
        times.insert(actor.lens.at);
        let modes: &[bool] = if with_legacy || actor.lens.legacy { &[true, false] } else { &[false] };
        let contexts = times
            .into_iter()
            .flat_map(|at| modes.iter().map(move |&legacy| EvalContext { at, legacy, as_if_live: true }));
        contexts.map(|lens| Evaluator { lens, ..actor }).collect()
    }

    /// The [evaluators over time](Self::evaluators_over_time) for the times before `until`.
    fn evaluators_until(&self, until: Option<Timestamp>) -> impl Iterator<Item = Evaluator<'a>> {
        let evaluators = self.evaluators_over_time(BTreeSet::new(), false).into_iter();
        evaluators.filter(move |actor| until.is_none_or(|until| actor.lens.at < until))
    }

    /// Finds something that `role` grants or assigns, that its `earlier` version did not, and that the actor
    /// does not hold until `until`. The roles that it assigns are looked up in `state`.
    pub(super) fn escalation_in_role(
        &self,
        state: &Organization,
        step: Step,
        earlier: Option<&Role>,
        role: &Role,
        until: Option<Timestamp>,
        goes_to_actor: bool,
    ) -> Option<Escalation> {
        let assigned_before =
            state.assigned_at_any_depth(earlier.map(|role| &*role.record), &BTreeSet::new());
        self.evaluators_until(until).find_map(|actor| {
            let exemptions = step.exemptions(&actor, goes_to_actor);
            if exemptions.covers_role(role) {
                return None;
            }
            let excess = self.excess_in_entries(&actor, &exemptions, earlier, role).or_else(|| {
                let mut accepted = exemptions.assignable.clone();
                accepted.extend(assigned_before.iter().copied().chain([role]).map(|role| role.id.clone()));
                state.assigned_at_any_depth([&*role.record], &accepted).into_iter().find_map(|assigned| {
                    Some(self.excess_in_entries(&actor, &exemptions, None, assigned)?.by_assigning(assigned))
                })
            })?;
            Some(Escalation { excess, at: actor.lens.at })
        })
    }

    /// Finds a permission or pattern that reaches further in `role` than in `earlier`, and further than the
    /// actor's.
    fn excess_in_entries(
        &self,
        actor: &Evaluator<'_>,
        exemptions: &Exemptions,
        earlier: Option<&Role>,
        role: &Role,
    ) -> Option<Excess> {
        let catalog = self.organization.catalog();
        // The reach of an entry that states none. A resource role can be shared on any record. In other roles
        // the reach depends on the holder, and is checked for each holder.
        let unstated = if role.resource.is_some() { Reach::Organization } else { Reach::Own };
        let pattern_reach = |stated: Option<Reach>| stated.or(catalog.unstated_reach()).unwrap_or(unstated);
        let in_permissions = role.grants.iter().find_map(|(id, reach)| {
            let (permission, reach) = (catalog.permission(id), reach.unwrap_or(unstated));
            let had = earlier.and_then(|earlier| earlier.grants.reach(id, unstated));
            let held = actor.reach(permission);
            (held.max(had) < Some(reach) && !exemptions.covers_permission(self.organization, permission))
                .then(|| Excess::beyond(Right::Permission(permission), reach, held))
        });
        in_permissions.or_else(|| {
            patterns_in(&role.entries).find_map(|(entry, stated)| {
                let had = earlier.and_then(|earlier| earlier.entries.get(entry)).copied().map(pattern_reach);
                let reach = pattern_reach(stated);
                (had < Some(reach) && !actor.holds_pattern(entry, reach))
                    .then(|| Excess::beyond(Right::Pattern(entry), reach, None))
            })
        })
    }

    /// Finds something that a resource role grants and that the actor may not do on `target` until `until`.
    pub(super) fn escalation_in_share(
        &self,
        role: &Role,
        target: &Target<'_>,
        until: Option<Timestamp>,
        goes_to_actor: bool,
    ) -> Option<Escalation> {
        let exemptions = Exemptions::outside_plan_if(!goes_to_actor);
        self.evaluators_until(until).find_map(|actor| {
            let permissions = self.organization.catalog().permissions_on(target.kind).filter(|permission| {
                role.grants.contains(permission.id)
                    && !exemptions.covers_permission(self.organization, permission)
            });
            let patterns = patterns_in(&role.entries).map(|(pattern, _)| Right::Pattern(pattern));
            let mut rights = permissions.map(Right::Permission).chain(patterns);
            let lacking = rights.find(|right| !right.is_held_on(&actor, target))?;
            Some(Escalation { excess: Excess::beyond(lacking, Reach::Organization, None), at: actor.lens.at })
        })
    }
}

impl<'a> Planner<'a> {
    pub(super) fn refuse_escalation(&self, field: &str, escalation: Escalation) -> Refusal {
        Refusal::forbidden(field, self.describe_escalation(escalation))
    }

    fn describe_escalation(&self, Escalation { excess, at }: Escalation) -> Message {
        let (referral, excess) = (self.authority.referral_for(&excess), excess.description);
        if at > self.now {
            CheckMessage::NotHeldLongEnough { excess, until: at, referral }.into()
        } else {
            CheckMessage::NotHeld { excess, referral }.into()
        }
    }

    /// Refuses to give a role until `until`, unless the actor holds it or may assign it for that long.
    pub(super) fn check_role_given(
        &self,
        field: &str,
        role: &Role,
        until: Option<Timestamp>,
        goes_to_actor: bool,
    ) -> Verdict {
        let Some(escalation) =
            self.authority.escalation_in_role(&self.draft, Step::Assigning, None, role, until, goes_to_actor)
        else {
            return Ok(());
        };
        let is_assignable =
            self.authority.evaluator.is_some_and(|actor| actor.assignable_roles().contains(&role.id));
        let (refusal, role) = (self.describe_escalation(escalation), role.name.clone());
        let message = match (goes_to_actor, is_assignable) {
            (true, true) => CheckMessage::AssignableToOthersOnly { refusal, role }.into(),
            (false, false) => CheckMessage::NotAssignable { refusal, role }.into(),
            _ => refusal,
        };
        Err(Refusal::forbidden(field, message))
    }

    /// Refuses a share that grants anything that the actor may not do on `target`.
    pub(super) fn check_share_given(&self, share: &Share, target: &Target<'_>) -> Verdict {
        let Some(role) = self.draft.role(&share.assignment.role) else { return Ok(()) };
        let goes_to_actor =
            self.actor_in_draft().is_some_and(|actor| share.holder.includes(actor.id, &actor.groups));
        let escalation =
            self.authority.escalation_in_share(role, target, share.assignment.until, goes_to_actor);
        escalation.map_or(Ok(()), |escalation| Err(self.refuse_escalation("shares", escalation)))
    }

    /// Refuses any gain of these users since `earlier` that the actor neither holds nor may assign.
    pub(super) fn check_gains_of<'u>(
        &self,
        field: &str,
        earlier: &Organization,
        users: impl Iterator<Item = &'u Arc<User>>,
        permissions: impl Iterator<Item = &'a Permission>,
    ) -> Verdict {
        let escalation =
            self.escalation_for_users(Step::Assigning, [earlier, &self.draft], users, permissions);
        escalation.map_or(Ok(()), |escalation| Err(self.refuse_escalation(field, escalation)))
    }

    /// Finds something that `user` gains between two states of the organization and that the actor does not
    /// hold.
    pub(super) fn escalation_for_user(
        &self,
        step: Step,
        [earlier, later]: [&Organization; 2],
        user: &User,
        permissions: &[&Permission],
    ) -> Option<Escalation> {
        // A new user is compared with a blank one, so the roles that everyone has are not a gain.
        let blank = User { id: user.id, ..User::default() };
        let old = earlier.user(user.id).map_or(&blank, Arc::as_ref);
        let pages_changed = earlier.user(user.id).is_some() && old.sidebar_pages != user.sidebar_pages;
        // The user's own end dates matter too. Access that they had only temporarily may become permanent,
        // and a delegated role exempts what it grants only until it ends.
        let mut times = Evaluator::new(earlier, old, self.now).expiries();
        times.extend(
            Evaluator::new(later, user, self.now).assignments().filter_map(|assignment| assignment.until),
        );
        times.retain(|&at| at > self.now);
        self.authority.evaluators_over_time(times, pages_changed).into_iter().find_map(|actor| {
            let before = Evaluator::with_context(earlier, old, actor.lens);
            let after = Evaluator::with_context(later, user, actor.lens);
            let exemptions = step.exemptions(&actor, self.authority.is(user));
            let excess = Comparison::new(actor, Some(before), after, exemptions)
                .excess(permissions.iter().copied())?;
            Some(Escalation { excess, at: actor.lens.at })
        })
    }

    /// Like [`Self::escalation_for_user`], for many users.
    ///
    /// Permissions that the actor holds throughout the organization are dropped first. For an administrator
    /// none are left, and no user is looked at.
    pub(super) fn escalation_for_users<'u>(
        &self,
        step: Step,
        states @ [_, later]: [&Organization; 2],
        mut users: impl Iterator<Item = &'u Arc<User>>,
        permissions: impl Iterator<Item = &'a Permission>,
    ) -> Option<Escalation> {
        let evaluators = self.authority.evaluators_over_time(BTreeSet::new(), false);
        let customizable = self.catalog.base_roles.iter().filter(|base| base.is_customizable());
        let widest =
            customizable.clone().map(|base| base.default_reach).fold(Reach::Organization, Reach::max);
        // A user may have a permission with System reach that is inactive because its dependency is missing.
        // A step that adds the dependency then gives System reach, whichever role states it.
        let some_role_states_system = LazyCell::new(|| {
            let roles = later.roles().into_iter().map(|role| &role.entries);
            let entries = roles.chain(customizable.clone().map(|base| &base.entries));
            entries.flat_map(|entries| entries.values()).any(|&reach| reach == Some(Reach::System))
        });
        let may_gain_system =
            |permission: &Permission| permission.depends_on.is_some() && *some_role_states_system;
        let unchecked_permissions: Vec<&Permission> = permissions
            .filter(|permission| {
                let held = evaluators.iter().map(|actor| actor.reach(permission)).min();
                held.is_some_and(|held| {
                    held < Some(widest) || (held < Some(Reach::System) && may_gain_system(permission))
                })
            })
            .collect();
        let has_narrow_pattern = |actor: &Evaluator<'_>| {
            actor.patterns().into_iter().any(|(pattern, _)| !actor.holds_pattern(pattern, widest))
        };
        if unchecked_permissions.is_empty() && !evaluators.iter().any(has_narrow_pattern) {
            return None;
        }
        users.find_map(|user| self.escalation_for_user(step, states, user, &unchecked_permissions))
    }
}
