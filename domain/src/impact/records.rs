//! What a plan does on single records: a share ends, an owner changes, or a group moves in the tree.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::HashMap;
use jiff::Timestamp;

use super::classes::{Class, ClassId, Partition, Tally};
use super::roles::History;
use super::timeline::periods;
use super::{Effect, Finding, Pair, Period, RecordCount, Shift, digest};
use crate::decision::record_ref::RecordRef;
use crate::model::catalog::{Catalog, Permission, PermissionId, ResourceTypeId};
use crate::model::user::UserId;

/// Past this many periods in which a user gains or loses one permission, they are shown as one.
const MOST_PERIODS: usize = 50;
/// The cache is emptied at this size. People whose roles all end on different dates only ever add to it.
const MOST_CACHED: usize = 10_000;

/// A permission, whether it is gained or lost, and when.
type Flip = ((PermissionId, bool), Period);

pub(super) struct RecordComparison<'a> {
    permissions_by_type: HashMap<ResourceTypeId, Vec<&'a Permission>>,
    /// What happens on a class of records to the people with one history of roles.
    cache: HashMap<(usize, ClassId), Rc<[Flip]>>,
}

impl<'a> RecordComparison<'a> {
    pub(super) fn new(catalog: &'a Catalog) -> Self {
        let mut permissions_by_type: HashMap<_, Vec<_>> = HashMap::default();
        for (kind, permission) in catalog.permissions().filter_map(|one| Some((one.resource?, one))) {
            permissions_by_type.entry(kind).or_default().push(permission);
        }
        Self { permissions_by_type, cache: HashMap::default() }
    }

    /// Every decision about a stored record that changes, apart from those that a change of reach explains.
    pub(super) fn compare<'p>(
        &mut self,
        user: UserId,
        pair: Pair<'_>,
        history: &History,
        partition: &'p Partition<'_>,
    ) -> RecordChanges<'p> {
        if self.cache.len() > MOST_CACHED {
            self.cache.clear();
        }
        let mut changes = Vec::new();
        let may_change =
            |class: &Class<'_>| history.is_touched() || class.is_shared() || !class.is_unchanged();
        for class in partition.classes().filter(may_change) {
            let flips = (self.cache.entry((history.id, class.id)))
                .or_insert_with(|| flips(user, pair, history, class, &self.permissions_by_type).into());
            changes.extend(flips.iter().map(|&flip| (flip, class)));
        }
        changes.sort_by_key(|&(flip, _)| flip);
        RecordChanges(changes)
    }
}

/// Asks the evaluator about one record of the class: now, and whenever a role or a share on it ends.
fn flips(
    user: UserId,
    pair: Pair<'_>,
    history: &History,
    class: Class<'_>,
    permissions_by_type: &HashMap<ResourceTypeId, Vec<&Permission>>,
) -> Vec<Flip> {
    class.with_sample(user, |targets| {
        // Nobody gains or loses access to a record that is itself created or deleted.
        let [Some(old), Some(new)] = targets else { return Vec::new() };
        let flips_at = |moment: Option<Timestamp>| -> BTreeSet<(PermissionId, bool)> {
            let (Pair { before, after }, through_roles) = (pair.at(moment), history.at(moment));
            let flip = |permission: &&Permission| {
                let had = before.is_some_and(|before| before.allows(permission, Some(&old)));
                let has = after.is_some_and(|after| after.allows(permission, Some(&new)));
                (had != has && !through_roles.explains(permission.id, has)).then_some((permission.id, has))
            };
            permissions_by_type.get(&new.kind).into_iter().flatten().filter_map(flip).collect()
        };
        let moments = pair.moments(pair.role_endings().chain(class.share_endings()));
        periods(moments.map(|moment| (moment, flips_at(moment))))
    })
}

/// What happens to one user on each class of records. Sorted by what happens.
pub(super) struct RecordChanges<'a>(Vec<(Flip, Class<'a>)>);

impl RecordChanges<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Equal for two users exactly when they gain and lose the same permissions on the same records.
    pub(super) fn digest(&self) -> u64 {
        let by_flip = self.0.chunk_by(|one, other| one.0 == other.0);
        let flips = by_flip.map(|same| digest((same[0].0, total(same.iter().map(|&(_, class)| class)))));
        flips.fold(0, u64::wrapping_add)
    }

    /// A list of more than `most_listed` records is cut down to a few examples.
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

fn total<'a>(classes: impl Iterator<Item = Class<'a>>) -> Tally {
    classes.map(Class::tally).fold(Tally::default(), Tally::plus)
}

/// One shift for changes to the same permission in the same direction. There is at least one, and they are sorted.
fn shift(changes: &[(Flip, Class<'_>)], most_listed: usize) -> Shift {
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
