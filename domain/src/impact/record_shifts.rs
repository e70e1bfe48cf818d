//! Turns the engine's comparison of records into [`Shift`]s on single records, such as those that follow when
//! a share ends, an owner changes, or a group moves in the tree.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::engine::{
    Class, ClassId, Moment, Partition, PermissionMatches, RecordComparer, RoleTimeline, SetSummary,
    UserStates, digest,
};
use super::role_shifts::explains;
use super::timeline::periods;
use super::{Effect, Finding, Period, RecordCount, Shift};
use crate::decision::record_ref::RecordRef;
use crate::model::catalog::PermissionId;

/// If a user gains or loses one permission in more periods than this, they are shown as one period.
const MOST_PERIODS: usize = 50;
/// The caches are emptied at this size. Without a limit, users whose roles all end on different dates would
/// each add entries that nobody reads again.
const MOST_CACHED: usize = 10_000;

/// A decision that changes for a period: the permission, and whether it is gained.
type TimedChange = ((PermissionId, bool), Period);

/// Makes the [`RecordChanges`] of one user after another, and caches them by timeline and class of records.
pub(super) struct RecordShiftCache<'a> {
    permissions: &'a PermissionMatches<'a>,
    comparer: RecordComparer<'a>,
    cache: HashMap<(usize, ClassId), Vec<TimedChange>>,
}

impl<'a> RecordShiftCache<'a> {
    pub(super) fn new(permissions: &'a PermissionMatches<'a>) -> Self {
        Self { permissions, comparer: RecordComparer::new(permissions), cache: HashMap::default() }
    }

    /// Every decision about a stored record that changes, apart from those that a change of reach explains.
    pub(super) fn changes<'p>(
        &mut self,
        user: UserStates<'_>,
        timeline: &RoleTimeline,
        partition: &'p Partition<'_>,
    ) -> RecordChanges<'p> {
        let Self { permissions, comparer, cache } = self;
        if cache.len() > MOST_CACHED {
            cache.clear();
            comparer.clear_cache();
        }
        let mut changes = Vec::new();
        let may_change =
            |class: &Class<'_>| timeline.is_touched() || class.is_shared() || !class.is_unchanged();
        for class in partition.classes().filter(may_change) {
            let changes_at = |moment: Moment| {
                let roles = timeline.at(moment);
                let unexplained = (comparer.compare(user.at(moment), roles, class).iter())
                    .filter(|&&(id, gained)| {
                        !roles.change_of(id).is_some_and(|change| explains(change, gained))
                    })
                    .map(|&(id, gained)| (permissions[id].latest.id, gained));
                (moment, BTreeSet::from_iter(unexplained))
            };
            let timed = (cache.entry((timeline.id, class.id)))
                .or_insert_with(|| periods(user.moments(class.share_endings()).into_iter().map(changes_at)));
            changes.extend(timed.iter().map(|&change| (change, class)));
        }
        changes.sort_by_key(|&(change, _)| change);
        RecordChanges(changes)
    }
}

/// The decisions that change for one user, each with the class of records that it changes on. Sorted by the
/// change.
pub(super) struct RecordChanges<'a>(Vec<(TimedChange, Class<'a>)>);

impl RecordChanges<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Equal for two users exactly when they gain and lose the same permissions on the same records.
    pub(super) fn digest(&self) -> u64 {
        let by_change = self.0.chunk_by(|one, other| one.0 == other.0);
        let digests = by_change.map(|same| digest((same[0].0, total(same.iter().map(|&(_, class)| class)))));
        digests.fold(0, u64::wrapping_add)
    }

    /// The changes as shifts. A list of more than `most_listed` records is cut down to a few examples.
    pub(super) fn shifts(&self, most_listed: usize) -> Vec<Shift> {
        let mut shifts = Vec::new();
        for of_permission in self.0.chunk_by(|(one, _), (other, _)| one.0 == other.0) {
            let by_period = of_permission.chunk_by(|(one, _), (other, _)| one.1 == other.1);
            if by_period.clone().count() > MOST_PERIODS {
                shifts.push(shift(of_permission, 0));
            } else {
                shifts.extend(by_period.map(|same| shift(same, most_listed)));
            }
        }
        shifts
    }
}

fn total<'a>(classes: impl Iterator<Item = Class<'a>>) -> SetSummary {
    classes.map(Class::summary).fold(SetSummary::default(), SetSummary::plus)
}

/// Merges changes of one permission in one direction into a shift. `changes` must be sorted and not empty.
fn shift(changes: &[(TimedChange, Class<'_>)], most_listed: usize) -> Shift {
    let (((permission, gained), first), _) = changes[0];
    let all_periods = || changes.iter().map(|((_, period), _)| *period);
    let last_end = all_periods().map(|period| period.until).reduce(|one, other| Some(one?.max(other?)));
    let mut classes: Vec<Class<'_>> = changes.iter().map(|&(_, class)| class).collect();
    classes.sort_by_key(|class| class.id);
    classes.dedup_by_key(|class| class.id);
    let visible = || classes.iter().copied().filter(|class| !class.is_hidden());
    let is_complete = total(classes.iter().copied()).count <= most_listed;
    let mut listed: Vec<RecordRef> = match is_complete {
        true => classes.iter().flat_map(|class| class.records()).collect(),
        false => visible().flat_map(Class::records).take(Finding::MOST_NAMED).collect(),
    };
    listed.sort_unstable();
    Shift {
        permission,
        effect: if gained { Effect::GainsOn(listed) } else { Effect::LosesOn(listed) },
        period: Period { from: first.from, until: last_end.flatten() },
        records: Some(RecordCount {
            visible: total(visible()).count,
            has_hidden: classes.iter().any(|class| class.is_hidden()),
            is_complete,
            dates_differ: all_periods().any(|period| period != first),
        }),
    }
}
