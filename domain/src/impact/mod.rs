//! Who gains and who loses what by a plan. It asks the evaluator about both states, so it cannot disagree
//! with what is enforced afterwards.
//!
//! Its cost grows with users plus records, and not with their product. `candidates` finds the users and records
//! that could be affected, `roles` compares people with the same roles once, and `classes` divides the records
//! into sets that are counted instead of listed.

mod candidates;
pub(crate) mod classes;
pub(crate) mod cohorts;
mod delegation;
mod finding;
mod records;
mod roles;
mod sentence;
mod timeline;
mod warning;

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use foldhash::HashSet;
use jiff::Timestamp;

pub use self::delegation::{Delegation, RoleName};
pub use self::finding::{Finding, RecordRange};
pub(crate) use self::roles::Profile;
pub use self::warning::{Remedy, Warning};
use crate::authority::Authority;
use crate::decision::record_ref::RecordRef;
use crate::decision::{EvalContext, Evaluator};
use crate::model::catalog::PermissionId;
use crate::model::change::Change;
use crate::model::reach::Reach;
use crate::model::user::{User, UserId};
use crate::organization::Organization;
use crate::support::text::fold;
use crate::support::wording::pluralize;

/// A longer list of records is counted, with a few examples.
pub const MOST_RECORDS_IN_A_LIST: usize = 1_000;
/// If an impact's lists would hold more records than this in all, each is counted, with a few examples.
pub const MOST_RECORDS_IN_ALL: usize = 100_000;

/// In the order in which they are told: what is taken away comes first.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effect {
    Loses,
    /// On these stored records, for another reason than a narrower reach: a share, an owner or the tree.
    /// [`Shift::records`] says whether the list is complete.
    LosesOn(Vec<RecordRef>),
    Changes {
        from: Reach,
        to: Reach,
    },
    /// A capability has no reach.
    Gains(Option<Reach>),
    GainsOn(Vec<RecordRef>),
}

impl Effect {
    /// The records that it lists. An effect through roles lists none.
    pub fn records(&self) -> &[RecordRef] {
        match self {
            Self::LosesOn(records) | Self::GainsOn(records) => records,
            Self::Loses | Self::Changes { .. } | Self::Gains(_) => &[],
        }
    }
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
    /// Set for an effect on single records.
    pub records: Option<RecordCount>,
}

/// How many records a shift is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RecordCount {
    /// Counts only those that the reader may see. With no reader, that is all of them.
    pub visible: usize,
    pub has_hidden: bool,
    /// Whether the effect lists every record. If not, it lists a few of the visible ones.
    pub is_complete: bool,
    /// The records have too many different dates to list, and the shift's period spans them all.
    pub dates_differ: bool,
}

/// People whose access changes in the same way. Where a list of records is not complete, they have its count
/// and its examples in common, and may differ in the other records.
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
    /// Who can newly assign which roles, and who no longer can. Losses first.
    pub delegations: Vec<Delegation>,
    /// What the author could not undo. Only [`Self::for_author`] looks for these.
    pub warnings: Vec<Warning>,
    /// A hash of who gains and loses what, including the records that are only counted.
    pub digest: u64,
}

impl Impact {
    /// Compares two states of an organization, where `changes` lead from one to the other.
    pub fn of_changes(
        before: &Organization,
        after: &Organization,
        changes: &[Change],
        now: Timestamp,
    ) -> Self {
        let Ok(impact) = cohorts::compare([before, after], changes, now, None, &never_stop);
        impact
    }

    /// Whether everyone's access, and the roles that they may assign, stay as they are.
    pub fn is_empty(&self) -> bool {
        self.cohorts.is_empty() && self.delegations.is_empty()
    }

    /// Whether its author should see it before it is saved. Someone who asks for a deletion already knows that
    /// it is permanent.
    pub fn needs_review(&self) -> bool {
        !self.is_empty() || self.warnings.iter().any(|warning| warning.remedy != Remedy::Nobody)
    }

    /// How many people's access changes, including the roles that they may assign.
    pub fn people(&self) -> usize {
        let in_cohorts = self.cohorts.iter().flat_map(|cohort| &cohort.users);
        let delegates = self.delegations.iter().flat_map(|delegation| &delegation.users);
        in_cohorts.chain(delegates).map(|user| user.id).collect::<HashSet<UserId>>().len()
    }

    pub fn headline(&self) -> String {
        match self.people() {
            0 => "Nobody's access changes.".into(),
            people => format!("The access of {} changes.", pluralize(people, "person", "people")),
        }
    }

    /// Every finding and delegation, as a sentence.
    pub fn sentences(&self, reader: &Authority<'_>) -> Vec<String> {
        let findings = self.findings().into_iter().map(|finding| finding.sentence(reader));
        findings.chain(self.delegations.iter().map(Delegation::sentence)).collect()
    }

    /// Equal for two plans that change the same people's access in the same way, whoever reads them.
    pub fn fingerprint(&self) -> String {
        format!("{:016x}", self.digest)
    }
}

/// The checkpoint for work that nobody can cancel.
pub fn never_stop() -> Result<(), Infallible> {
    Ok(())
}

/// One user in both states. They are missing from one if the plan adds or deletes them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub(crate) before: Option<Evaluator<'a>>,
    pub(crate) after: Option<Evaluator<'a>>,
}

impl<'a> Pair<'a> {
    pub(crate) fn of(states: [&'a Organization; 2], user: UserId, now: Timestamp) -> Self {
        let [before, after] = states.map(|state| Some(Evaluator::new(state, state.user(user)?, now)));
        Self { before, after }
    }

    fn states(self) -> impl Iterator<Item = Evaluator<'a>> {
        self.before.into_iter().chain(self.after)
    }

    /// The same user at a later moment. `None` is now.
    pub(crate) fn at(self, moment: Option<Timestamp>) -> Self {
        let Some(at) = moment else { return self };
        let [before, after] = [self.before, self.after]
            .map(|state| state.map(|state| Evaluator { lens: EvalContext { at, ..state.lens }, ..state }));
        Self { before, after }
    }

    /// The end dates of the user's roles, in either state.
    pub(crate) fn role_endings(self) -> impl Iterator<Item = Timestamp> {
        self.states().flat_map(|state| state.assignments()).filter_map(|assignment| assignment.until)
    }

    /// Now, which is `None`, and then those of `endings` that are still to come, in order.
    pub(crate) fn moments<I: Iterator<Item = Timestamp>>(
        self,
        endings: I,
    ) -> impl Iterator<Item = Option<Timestamp>> + use<I> {
        let now = self.states().next().map(|state| state.lens.at);
        let later: BTreeSet<Timestamp> = endings.filter(|&ending| Some(ending) > now).collect();
        [None].into_iter().chain(later.into_iter().map(Some))
    }
}

/// A hash that is the same in every process of one build.
fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn by_name(mut users: Vec<Arc<User>>) -> Vec<Arc<User>> {
    users.sort_by_cached_key(|user| (fold(&user.display_name()), user.email.clone()));
    users
}
