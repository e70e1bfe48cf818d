//! Turns the engine's comparison of a user's roles into [`Shift`]s, each with the period for which it lasts.

use std::cmp::Ordering;
use std::rc::Rc;

use foldhash::HashMap;

use super::delegation::{self, AssignableRole};
use super::engine::{PermissionMatches, ReachChange, RoleDiff, RoleTimeline, UserStates, digest};
use super::timeline::periods;
use super::{Effect, Kept, Period, Shift};
use crate::model::catalog::Permission;

/// What a plan changes for a user through their roles, from now on.
#[derive(Debug)]
pub(super) struct RoleShifts {
    /// Sorted.
    pub(super) shifts: Vec<Shift>,
    pub(super) shifts_digest: u64,
    pub(super) assignable: Vec<(AssignableRole, Period)>,
    pub(super) assignable_digest: u64,
    /// What one role stops giving today and another still gives.
    pub(super) kept: Rc<Kept>,
}

/// Makes [`RoleShifts`], once for all users who share a timeline.
pub(super) struct RoleShiftCache<'a> {
    permissions: &'a PermissionMatches<'a>,
    by_timeline: HashMap<usize, Rc<RoleShifts>>,
    kept_by_diff: HashMap<usize, Rc<Kept>>,
}

impl<'a> RoleShiftCache<'a> {
    pub(super) fn new(permissions: &'a PermissionMatches<'a>) -> Self {
        Self { permissions, by_timeline: HashMap::default(), kept_by_diff: HashMap::default() }
    }

    pub(super) fn shifts(&mut self, user: UserStates<'_>, timeline: &RoleTimeline) -> Rc<RoleShifts> {
        let Self { permissions, by_timeline, kept_by_diff } = self;
        let summarize = || {
            let effect = |change: &ReachChange| {
                let permission = permissions[change.permission].latest;
                Some((permission.id, effect(change, permission)?))
            };
            let diffs = || timeline.diffs.iter();
            let effects =
                periods(diffs().map(|(at, diff)| (*at, diff.changes.iter().filter_map(effect).collect())));
            let shift = |((permission, effect), period)| Shift { permission, effect, period, records: None };
            let shifts: Vec<Shift> = effects.into_iter().map(shift).collect();
            let assignable = periods(diffs().map(|(at, diff)| (*at, delegation::named(user, diff))));
            let today = timeline.at(None);
            let kept = kept_by_diff.entry(today.id).or_insert_with(|| kept(user, today, permissions).into());
            let (shifts_digest, assignable_digest) = (digest(&shifts), digest(&assignable));
            Rc::new(RoleShifts { shifts, shifts_digest, assignable, assignable_digest, kept: kept.clone() })
        };
        by_timeline.entry(timeline.id).or_insert_with(summarize).clone()
    }
}

/// `None` if the widest reach is the same. What else differs is reported on the records that it affects.
fn effect(change: &ReachChange, permission: &Permission) -> Option<Effect> {
    match [change.before, change.after].map(|held| Some(held?.widest)) {
        [None, Some(gained)] => Some(Effect::Gains(permission.resource.map(|_| gained))),
        [Some(_), None] => Some(Effect::Loses),
        [Some(from), Some(to)] if from != to => Some(Effect::Changes { from, to }),
        _ => None,
    }
}

/// Whether gaining or losing the permission on some records only follows from the change in its reach.
pub(super) fn explains(change: &ReachChange, gained: bool) -> bool {
    let [before, after] = [change.before, change.after].map(|held| Some(held?.widest));
    after.cmp(&before) == if gained { Ordering::Greater } else { Ordering::Less }
}

/// The permissions that lose one of their grants and keep their reach, each with a source that still gives
/// it.
fn kept(user: UserStates<'_>, diff: &RoleDiff, permissions: &PermissionMatches<'_>) -> Kept {
    let kept_through = |permission: &Permission| {
        let (before, after) = (user.before?.grants(permission), user.after?.grants(permission));
        let is_withdrawn = before.iter().any(|old| !after.iter().any(|new| new.covers(old)));
        after.first().filter(|_| is_withdrawn).map(|grant| (permission.id, grant.source.label()))
    };
    diff.retained.iter().filter_map(|&id| kept_through(permissions[id].latest)).collect()
}
