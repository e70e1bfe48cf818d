//! Regroups an impact by what happens instead of by user, so that each finding fits in one sentence.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use jiff::Timestamp;

use super::{Effect, Impact, Period, Shift, sorted_by_name};
use crate::decision::record_ref::RecordRef;
use crate::model::catalog::PermissionId;
use crate::model::user::User;

/// One effect, with all the permissions for which it applies to the same users.
#[derive(Debug, Clone)]
pub struct Finding {
    /// `None` if everyone who would lose the permissions keeps them through another role.
    pub effect: Option<Effect>,
    /// If the dates differ, the earliest start and the earliest end.
    pub period: Period,
    pub permissions: Vec<PermissionId>,
    /// Sorted by name.
    pub users: Vec<Arc<User>>,
    /// The users who keep the permissions through another role, after that role's label.
    pub kept: Vec<(String, Vec<Arc<User>>)>,
    /// Set if the effect's records are only examples, each of which applies to at least one of the users.
    pub records: Option<RecordRange>,
    /// Set if the dates differ between users or between records: the latest start and the latest end.
    pub latest: Option<Period>,
}

impl Finding {
    /// A sentence names this many permissions or records, and counts the rest.
    pub const MOST_NAMED: usize = 4;
}

/// The fewest and the most records that a finding is about for any of its users. Only those that the reader
/// may see are counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RecordRange {
    pub least: usize,
    pub most: usize,
    pub has_hidden: bool,
}

/// The differences that may be ignored to merge findings. Lists that are only examples are always merged.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Combine {
    Nothing,
    Records,
    RecordsAndDates,
}

/// Indexes into the impact's cohorts or keepers. They stand for sets of users, and are cheaper to compare.
type Indexes = Vec<usize>;
/// The keepers of a permission, by the label of the role that still gives it.
type KeptThrough<'a> = BTreeMap<&'a str, Indexes>;
/// The permissions of each finding, keyed by everything else that the finding says.
type Drafts<'a> = BTreeMap<(Option<MergedShift>, Indexes, KeptThrough<'a>), Vec<PermissionId>>;

/// What a finding says happens.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct MergedShift {
    effect: Effect,
    period: Period,
    records: Option<RecordRange>,
    latest: Option<Period>,
}

impl Impact {
    /// [`Self::findings`] combines what is similar once there would be more than this many.
    pub const MOST_FINDINGS: usize = 200;

    /// Losses first, then changes, then gains.
    pub fn findings(&self) -> Vec<Finding> {
        self.findings_within(Self::MOST_FINDINGS)
    }

    /// As [`Self::findings`]. If there are more than `wanted`, those that differ only in their records are
    /// combined, and then those that differ only in their dates. There may still be more than `wanted`.
    pub fn findings_within(&self, wanted: usize) -> Vec<Finding> {
        let few_enough = [Combine::Nothing, Combine::Records]
            .into_iter()
            .find_map(|combine| Some(self.drafts(combine)).filter(|drafts| drafts.len() <= wanted));
        let drafts = few_enough.unwrap_or_else(|| self.drafts(Combine::RecordsAndDates));
        let mut findings = Vec::new();
        for ((merged, indexes, kept), permissions) in drafts {
            let keepers = |(through, indexes): (&str, Indexes)| {
                (through.to_owned(), people(&indexes, |index| &self.keepers[index].users))
            };
            findings.push(Finding {
                period: merged.as_ref().map(|merged| merged.period).unwrap_or_default(),
                records: merged.as_ref().and_then(|merged| merged.records),
                latest: merged.as_ref().and_then(|merged| merged.latest),
                effect: merged.map(|merged| merged.effect),
                permissions,
                users: people(&indexes, |index| &self.cohorts[index].users),
                kept: kept.into_iter().map(keepers).collect(),
            });
        }
        findings.sort_by_key(|finding| finding.effect.is_none());
        findings
    }

    fn drafts(&self, combine: Combine) -> Drafts<'_> {
        let mut affected: BTreeMap<_, Vec<(usize, &Shift)>> = BTreeMap::new();
        for (index, cohort) in self.cohorts.iter().enumerate() {
            for shift in &cohort.shifts {
                affected
                    .entry((shift.permission, merge_key(shift, combine)))
                    .or_default()
                    .push((index, shift));
            }
        }
        let mut kept: BTreeMap<PermissionId, KeptThrough<'_>> = BTreeMap::new();
        for (index, keepers) in self.keepers.iter().enumerate() {
            for (permission, through) in &keepers.kept {
                kept.entry(*permission).or_default().entry(through).or_default().push(index);
            }
        }
        let mut drafts = Drafts::new();
        for ((permission, _), shifts) in affected {
            let merged = merge(&shifts);
            let takes_away = matches!(merged.effect, Effect::Loses | Effect::Changes { .. });
            let kept = takes_away.then(|| kept.remove(&permission)).flatten().unwrap_or_default();
            let mut indexes: Indexes = shifts.iter().map(|&(index, _)| index).collect();
            indexes.dedup();
            drafts.entry((Some(merged), indexes, kept)).or_default().push(permission);
        }
        for (permission, kept) in kept {
            drafts.entry((None, Indexes::new(), kept)).or_default().push(permission);
        }
        drafts
    }
}

/// The period to show. A loss ends only when the access would have ended anyway, so that date is left out.
fn shown_period(shift: &Shift) -> Period {
    let is_loss = matches!(shift.effect, Effect::Loses | Effect::LosesOn(_));
    Period { until: shift.period.until.filter(|_| !is_loss), ..shift.period }
}

/// Whether the shift lists only examples of its records.
fn is_abridged(shift: &Shift) -> bool {
    shift.records.is_some_and(|records| !records.is_complete)
}

fn with_records(effect: &Effect, records: Vec<RecordRef>) -> Effect {
    match effect {
        Effect::LosesOn(_) => Effect::LosesOn(records),
        Effect::GainsOn(_) => Effect::GainsOn(records),
        through_roles => through_roles.clone(),
    }
}

/// A key that is equal for the shifts of one permission that belong in one finding.
fn merge_key(shift: &Shift, combine: Combine) -> (Cow<'_, Effect>, Period) {
    let effect = match combine >= Combine::Records || is_abridged(shift) {
        true => Cow::Owned(with_records(&shift.effect, Vec::new())),
        false => Cow::Borrowed(&shift.effect),
    };
    let Period { from, until } = shown_period(shift);
    let [from, until] = [from, until]
        .map(|date| date.map(|at| if combine == Combine::RecordsAndDates { Timestamp::MIN } else { at }));
    (effect, Period { from, until })
}

/// Merges shifts that belong in one finding. There must be at least one, and they must be in cohort order.
fn merge(shifts: &[(usize, &Shift)]) -> MergedShift {
    let first = shifts[0].1;
    let all = || shifts.iter().map(|&(_, shift)| shift);
    let extreme = |pick: fn(Option<Timestamp>, Option<Timestamp>) -> Option<Timestamp>| {
        all().map(shown_period).fold(shown_period(first), |one, other| Period {
            from: pick(one.from, other.from),
            until: pick(one.until, other.until),
        })
    };
    let (period, latest) = (extreme(Ord::min), extreme(Ord::max));
    let dates_differ = period != latest || all().any(|shift| shift.records.is_some_and(|it| it.dates_differ));
    let latest = dates_differ.then_some(latest);
    if all().all(|shift| shift.effect == first.effect && !is_abridged(shift)) {
        return MergedShift { effect: first.effect.clone(), period, records: None, latest };
    }
    let counts = shifts.chunk_by(|one, other| one.0 == other.0).map(|of_cohort| {
        of_cohort.iter().filter_map(|(_, shift)| shift.records).map(|records| records.visible).sum::<usize>()
    });
    let records = RecordRange {
        least: counts.clone().min().unwrap_or(0),
        most: counts.max().unwrap_or(0),
        has_hidden: all().any(|shift| shift.records.is_some_and(|records| records.has_hidden)),
    };
    MergedShift {
        effect: with_records(&first.effect, examples(all())),
        period,
        records: Some(records),
        latest,
    }
}

/// A few of the shifts' records, from lists in which the reader may see them all.
fn examples<'a>(shifts: impl Iterator<Item = &'a Shift>) -> Vec<RecordRef> {
    let visible = shifts.filter(|shift| is_abridged(shift) || shift.records.is_none_or(|it| !it.has_hidden));
    let mut examples = BTreeSet::new();
    for record in visible.flat_map(|shift| shift.effect.records()) {
        if examples.insert(record) && examples.len() == Finding::MOST_NAMED {
            break;
        }
    }
    examples.into_iter().cloned().collect()
}

/// The users of the cohorts or keepers with these indexes, sorted by name.
fn people<'a>(indexes: &[usize], at: impl Fn(usize) -> &'a [Arc<User>]) -> Vec<Arc<User>> {
    match *indexes {
        [only] => at(only).to_vec(),
        _ => sorted_by_name(indexes.iter().flat_map(|&index| at(index)).cloned().collect()),
    }
}
