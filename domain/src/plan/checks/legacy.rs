//! The checks on a change of the legacy settings: the Business Fields, and the switch to custom roles and
//! back.

use std::collections::BTreeSet;

use jiff::Timestamp;

use super::Verdict;
use super::escalation::Escalation;
use super::escalation::comparison::Comparison;
use super::escalation::excess::{Excess, Right};
use super::escalation::exemptions::Exemptions;
use crate::decision::{EvalContext, Evaluator};
use crate::model::catalog::Operation;
use crate::model::change::Transition;
use crate::model::legacy::Legacy;
use crate::model::reach::Reach;
use crate::model::settings::Settings;
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::message::AccessTerm;

/// Requires the right to manage roles, and for a switch the right to switch.
pub(super) fn guard_edit(planner: &Planner<'_>, settings: &Transition<Settings>) -> Verdict {
    match old_and_new(planner, settings) {
        Some((old, new)) if old.switched != new.switched => planner.authority.require_switch(),
        Some((old, new)) if old != new => planner.authority.require(Operation::ManageRoles),
        _ => Ok(()),
    }
}

/// Refuses to enable a Business Field unless the actor may edit that field throughout the organization.
pub(super) fn check_enabled_fields(planner: &Planner<'_>, settings: &Transition<Settings>) -> Verdict {
    let (Some((old, new)), Some(actor), Some(mapping)) =
        (old_and_new(planner, settings), planner.authority.evaluator, &planner.catalog.legacy)
    else {
        return Ok(());
    };
    let actor = Evaluator { lens: EvalContext { as_if_live: true, ..actor.lens }, ..actor };
    let enabled = (old.disabled_fields.iter())
        .flat_map(|(base_role, fields)| fields.iter().filter(|field| !new.disables(base_role, field)));
    let mut given =
        enabled.filter_map(|field| mapping.fields.get(field)).map(|&id| planner.catalog.permission(id));
    match given.find(|permission| actor.reach(permission) < Some(Reach::Organization)) {
        None => Ok(()),
        Some(permission) => {
            let excess = Excess::beyond(Right::Permission(permission), Reach::Organization, None);
            Err(planner.refuse_escalation("disabled_fields", Escalation { excess, at: planner.now }))
        }
    }
}

/// Refuses an escalation by any change of the legacy settings.
pub(super) fn check_edit_gains(
    planner: &Planner<'_>,
    _settings: &Transition<Settings>,
    earlier: &Organization,
) -> Verdict {
    if earlier.legacy() == planner.draft.legacy() { Ok(()) } else { check_switch_gains(planner, earlier) }
}

/// Requires the right to switch.
pub(super) fn guard_switch(planner: &Planner<'_>, _earlier: &Organization) -> Verdict {
    planner.authority.require_switch()
}

/// Refuses an escalation by a switch, which in either direction gives each user what the other system has for
/// them.
pub(super) fn check_switch_gains(planner: &Planner<'_>, earlier: &Organization) -> Verdict {
    let Some(actor) = planner.authority.evaluator else { return Ok(()) };
    let later = &*planner.draft;
    let actor_times: BTreeSet<Timestamp> = actor.expiries().into_iter().chain([planner.now]).collect();
    for user in later.users() {
        let old = earlier.user(user.id);
        // The legacy system has no end dates, so it can make a temporary role's access permanent.
        let user_times =
            old.map(|old| Evaluator::new(earlier, old, planner.now).expiries()).unwrap_or_default();
        for &at in actor_times.union(&user_times) {
            let context =
                |state: &Organization| EvalContext { at, legacy: state.in_legacy_mode(), as_if_live: true };
            let actor = Evaluator { lens: context(earlier), ..actor };
            let before = old.map(|old| Evaluator::with_context(earlier, old, actor.lens));
            let after = Evaluator::with_context(later, user, context(later));
            let comparison = Comparison::new(actor, before, after, Exemptions::right_to_assign_only(&actor));
            if let Some(excess) = comparison.excess(planner.catalog.permissions()) {
                let excess =
                    excess.described(|right| AccessTerm::ForUser { user: user.display_name(), right });
                return Err(planner.refuse_escalation("", Escalation { excess, at }));
            }
        }
    }
    Ok(())
}

/// The legacy settings before and after a write that has not been made yet, if there are any at both ends.
fn old_and_new<'a>(
    planner: &'a Planner<'_>,
    settings: &'a Transition<Settings>,
) -> Option<(&'a Legacy, &'a Legacy)> {
    planner.draft.legacy().zip(settings.after.as_ref()?.legacy.as_ref())
}
