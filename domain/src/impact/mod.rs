//! Who gains and who loses what by a plan. It asks the evaluator about both states, so it cannot disagree
//! with what is enforced afterwards.

mod concerned;
mod finding;
mod records;
mod roles;
mod timeline;

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use jiff::Timestamp;

use self::concerned::concerned;
pub use self::finding::Finding;
use self::records::RecordComparison;
use self::roles::RoleComparison;
use self::timeline::Timeline;
use crate::catalog::PermissionId;
use crate::change::Change;
use crate::decision::{Evaluator, Lens};
use crate::organization::Organization;
use crate::plan::Plan;
use crate::reach::Reach;
use crate::record::Record;
use crate::text::fold;
use crate::user::{User, UserId};

/// In the order in which they are told: what is taken away comes first.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effect {
    Loses,
    /// On these stored records, for another reason than a narrower reach: a share, an owner or the tree.
    LosesOn(Vec<Record>),
    Changes {
        from: Reach,
        to: Reach,
    },
    /// A capability has no reach.
    Gains(Option<Reach>),
    GainsOn(Vec<Record>),
}

/// When a difference holds. The default is from now on, for good.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Period {
    pub from: Option<Timestamp>,
    pub until: Option<Timestamp>,
}

impl Period {
    pub fn includes(self, moment: Timestamp) -> bool {
        self.from.is_none_or(|from| from <= moment) && self.until.is_none_or(|until| moment < until)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shift {
    pub permission: PermissionId,
    pub effect: Effect,
    pub period: Period,
}

/// People whose access changes in exactly the same way.
#[derive(Debug, Clone)]
pub struct Cohort {
    /// By name.
    pub users: Vec<Arc<User>>,
    pub shifts: Vec<Shift>,
}

/// Each permission, with the [label](crate::decision::Source::label) of what still gives it.
pub type Kept = Vec<(PermissionId, String)>;

/// People from whom one role takes permissions that another still gives.
#[derive(Debug, Clone)]
pub struct Keepers {
    pub users: Vec<Arc<User>>,
    pub kept: Kept,
}

#[derive(Debug, Clone, Default)]
pub struct Impact {
    /// The largest first. Nobody is in two.
    pub cohorts: Vec<Cohort>,
    pub keepers: Vec<Keepers>,
}

/// One user in both states. They are missing from one if the plan adds or deletes them.
#[derive(Debug, Clone, Copy)]
struct Pair<'a> {
    before: Option<Evaluator<'a>>,
    after: Option<Evaluator<'a>>,
}

impl<'a> Pair<'a> {
    fn at(self, at: Timestamp) -> Self {
        let [before, after] = [self.before, self.after]
            .map(|state| state.map(|state| Evaluator { lens: Lens { at, ..state.lens }, ..state }));
        Self { before, after }
    }

    /// Compares them now, and at each moment at which one of the user's roles or shares ends.
    fn compare(
        self,
        user: UserId,
        roles: &mut RoleComparison<'a>,
        records: Option<&RecordComparison<'_>>,
    ) -> (Vec<Shift>, Kept) {
        let touched = roles.touches(self);
        let endings: BTreeSet<Timestamp> =
            self.before.iter().chain(&self.after).flat_map(Evaluator::expiries).collect();
        let (mut timeline, mut kept) = (Timeline::default(), Kept::new());
        for moment in [None].into_iter().chain(endings.into_iter().map(Some)) {
            let pair = moment.map_or(self, |at| self.at(at));
            let mut differences = records.map(|it| it.compare(user, pair, touched)).unwrap_or_default();
            if touched {
                let through_roles = roles.compare(pair);
                differences.retain(|(permission, effect)| !through_roles.explains(*permission, effect));
                differences.extend(through_roles.effects.iter().cloned());
                if moment.is_none() {
                    kept.clone_from(&through_roles.kept);
                }
            }
            timeline.observe(moment, differences);
        }
        let shifts = timeline.shifts();
        // What is kept only for a while is told as the loss that it will be.
        kept.retain(|(permission, _)| {
            shifts.binary_search_by_key(permission, |shift| shift.permission).is_err()
        });
        (shifts, kept)
    }
}

impl Impact {
    pub fn of(before: &Organization, plan: &Plan, now: Timestamp) -> Self {
        Self::of_changes(before, &plan.after, &plan.changes, now)
    }

    pub(crate) fn of_changes(
        before: &Organization,
        after: &Organization,
        changes: &[Change],
        now: Timestamp,
    ) -> Self {
        Self::compare(before, after, changes, Some(RecordComparison::new(before, after, changes)), now)
    }

    /// Leaves out what happens on single records.
    pub(crate) fn through_roles(
        before: &Organization,
        after: &Organization,
        changes: &[Change],
        now: Timestamp,
    ) -> Self {
        Self::compare(before, after, changes, None, now)
    }

    fn compare(
        before: &Organization,
        after: &Organization,
        changes: &[Change],
        records: Option<RecordComparison<'_>>,
        now: Timestamp,
    ) -> Self {
        if changes.is_empty() {
            return Self::default();
        }
        let mut roles = RoleComparison::new(changes);
        let mut cohorts: BTreeMap<Vec<Shift>, Vec<Arc<User>>> = BTreeMap::new();
        let mut keepers: BTreeMap<Kept, Vec<Arc<User>>> = BTreeMap::new();
        for id in concerned(before, after, changes, records.as_ref()) {
            let Some(user) = after.user(id).or_else(|| before.user(id)) else { continue };
            let pair = Pair {
                before: before.user(user.id).map(|user| Evaluator::new(before, user, now)),
                after: after.user(user.id).map(|user| Evaluator::new(after, user, now)),
            };
            if !roles.touches(pair) && !records.as_ref().is_some_and(|it| it.may_concern(user.id, pair)) {
                continue;
            }
            let (shifts, kept) = pair.compare(user.id, &mut roles, records.as_ref());
            if !kept.is_empty() {
                keepers.entry(kept).or_default().push(user.clone());
            }
            if !shifts.is_empty() {
                cohorts.entry(shifts).or_default().push(user.clone());
            }
        }
        let mut cohorts: Vec<Cohort> =
            cohorts.into_iter().map(|(shifts, users)| Cohort { users: by_name(users), shifts }).collect();
        cohorts.sort_by_key(|cohort| std::cmp::Reverse(cohort.users.len()));
        let keepers = keepers.into_iter().map(|(kept, users)| Keepers { users: by_name(users), kept });
        Self { cohorts, keepers: keepers.collect() }
    }

    /// Whether everyone's access stays as it is.
    pub fn is_empty(&self) -> bool {
        self.cohorts.is_empty()
    }

    /// How many people's access changes.
    pub fn people(&self) -> usize {
        self.cohorts.iter().map(|cohort| cohort.users.len()).sum()
    }

    /// Equal for two plans that change the same people's access in the same way.
    pub fn fingerprint(&self) -> String {
        let mut hasher = DefaultHasher::new();
        for Cohort { users, shifts } in &self.cohorts {
            // A new user's id is drawn afresh for each plan.
            (shifts, users.iter().map(|user| &user.email).collect::<Vec<&String>>()).hash(&mut hasher);
        }
        format!("{:016x}", hasher.finish())
    }
}

fn by_name(mut users: Vec<Arc<User>>) -> Vec<Arc<User>> {
    users.sort_by_cached_key(|user| (fold(&user.display_name()), user.email.clone()));
    users
}
