//! Who gains and who loses what by a plan. It asks the evaluator about both states, so it cannot disagree
//! with what is enforced afterwards.

mod finding;
mod records;
mod roles;

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use jiff::Timestamp;

pub use self::finding::Finding;
use self::records::RecordComparison;
use self::roles::RoleComparison;
use crate::catalog::PermissionId;
use crate::change::Change;
use crate::decision::Evaluator;
use crate::holding::Holding;
use crate::organization::Organization;
use crate::plan::Plan;
use crate::record::Record;
use crate::text::fold;
use crate::user::User;

/// In the order in which they are told: what is taken away comes first.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effect {
    Loses(Holding),
    /// On these stored records, for another reason than a narrower reach: a share, an owner or the tree.
    LosesOn(Vec<Record>),
    /// Its reach or its end date.
    Changes {
        from: Holding,
        to: Holding,
    },
    Gains(Holding),
    GainsOn(Vec<Record>),
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shift {
    pub permission: PermissionId,
    pub effect: Effect,
}

/// People whose access changes in exactly the same way.
#[derive(Debug, Clone)]
pub struct Cohort {
    /// By name.
    pub users: Vec<Arc<User>>,
    pub shifts: Vec<Shift>,
}

/// People from whom one role takes permissions that another still gives.
#[derive(Debug, Clone)]
pub struct Keepers {
    pub users: Vec<Arc<User>>,
    /// Each permission, with the [label](crate::decision::Source::label) of what still gives it.
    pub kept: Vec<(PermissionId, String)>,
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
        if changes.is_empty() {
            return Self::default();
        }
        let mut roles = RoleComparison::new(changes);
        let records = RecordComparison::new(before, after, changes);
        let mut cohorts: BTreeMap<Vec<Shift>, Vec<Arc<User>>> = BTreeMap::new();
        let mut keepers: BTreeMap<Vec<(PermissionId, String)>, Vec<Arc<User>>> = BTreeMap::new();
        let deleted = before.users().filter(|user| after.user(user.id).is_none());
        for user in after.users().chain(deleted) {
            let pair = Pair {
                before: before.user(user.id).map(|user| Evaluator::new(before, user, now)),
                after: after.user(user.id).map(|user| Evaluator::new(after, user, now)),
            };
            let through_roles = roles.compare(pair);
            let mut shifts = records.compare(user.id, pair, through_roles.is_some());
            if let Some(difference) = through_roles {
                shifts.retain(|shift| !difference.explains(shift));
                shifts.extend(difference.shifts.iter().cloned());
                if !difference.kept.is_empty() {
                    keepers.entry(difference.kept.clone()).or_default().push(user.clone());
                }
            }
            if !shifts.is_empty() {
                shifts.sort();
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
