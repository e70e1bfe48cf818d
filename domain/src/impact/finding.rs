//! Regroups an impact by what happens, so that each finding can be told in one sentence.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use jiff::Timestamp;

use super::{Effect, Impact, Period, Shift, by_name};
use crate::decision::record_ref::RecordRef;
use crate::model::catalog::PermissionId;
use crate::model::user::User;

/// Permissions with which the same thing happens to the same people.
#[derive(Debug, Clone)]
pub struct Finding {
    /// `None` where all who would lose them keep them.
    pub effect: Option<Effect>,
    /// Where dates differ, the earliest of each.
    pub period: Period,
    pub permissions: Vec<PermissionId>,
    /// By name.
    pub users: Vec<Arc<User>>,
    /// Those who would lose them but for another role, with that role's label.
    pub kept: Vec<(String, Vec<Arc<User>>)>,
    /// Set where the effect's records are only examples, each of which is true of at least one of the people.
    pub records: Option<RecordRange>,
    /// Set where the dates differ between people or between records: the latest of each.
    pub latest: Option<Period>,
}

impl Finding {
    /// A sentence names this many permissions or records, and counts the rest.
    pub const MOST_NAMED: usize = 4;
}

/// How many records a finding is about for each of its people, of those that the reader may see.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RecordRange {
    pub least: usize,
    pub most: usize,
    pub has_hidden: bool,
}

/// What findings may combine in order to be fewer. Lists that are only examples are always combined.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Combine {
    Nothing,
    Records,
    RecordsAndDates,
}

/// Places in the impact's cohorts or keepers. Equal places are equal people, and are cheap to compare.
type Places = Vec<usize>;
type KeptThrough<'a> = BTreeMap<&'a str, Places>;
/// The permissions of each finding, by all else that the finding says.
type Drafts<'a> = BTreeMap<(Option<Outcome>, Places, KeptThrough<'a>), Vec<PermissionId>>;

/// What a finding says happens.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Outcome {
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
        for ((outcome, places, kept), permissions) in drafts {
            let keepers = |(through, places): (&str, Places)| {
                (through.to_owned(), people(&places, |place| &self.keepers[place].users))
            };
            findings.push(Finding {
                period: outcome.as_ref().map(|outcome| outcome.period).unwrap_or_default(),
                records: outcome.as_ref().and_then(|outcome| outcome.records),
                latest: outcome.as_ref().and_then(|outcome| outcome.latest),
                effect: outcome.map(|outcome| outcome.effect),
                permissions,
                users: people(&places, |place| &self.cohorts[place].users),
                kept: kept.into_iter().map(keepers).collect(),
            });
        }
        findings.sort_by_key(|finding| finding.effect.is_none());
        findings
    }

    fn drafts(&self, combine: Combine) -> Drafts<'_> {
        let mut affected: BTreeMap<_, Vec<(usize, &Shift)>> = BTreeMap::new();
        for (place, cohort) in self.cohorts.iter().enumerate() {
            for shift in &cohort.shifts {
                affected
                    .entry((shift.permission, similarity(shift, combine)))
                    .or_default()
                    .push((place, shift));
            }
        }
        let mut kept: BTreeMap<PermissionId, KeptThrough<'_>> = BTreeMap::new();
        for (place, keepers) in self.keepers.iter().enumerate() {
            for (permission, through) in &keepers.kept {
                kept.entry(*permission).or_default().entry(through).or_default().push(place);
            }
        }
        let mut drafts = Drafts::new();
        for ((permission, _), shifts) in affected {
            let outcome = outcome(&shifts);
            let takes_away = matches!(outcome.effect, Effect::Loses | Effect::Changes { .. });
            let kept = takes_away.then(|| kept.remove(&permission)).flatten().unwrap_or_default();
            let mut places: Places = shifts.iter().map(|&(place, _)| place).collect();
            places.dedup();
            drafts.entry((Some(outcome), places, kept)).or_default().push(permission);
        }
        for (permission, kept) in kept {
            drafts.entry((None, Places::new(), kept)).or_default().push(permission);
        }
        drafts
    }
}

/// A loss ends only where the access would have ended anyway, which is not worth telling.
fn period_told(shift: &Shift) -> Period {
    let is_loss = matches!(shift.effect, Effect::Loses | Effect::LosesOn(_));
    Period { until: shift.period.until.filter(|_| !is_loss), ..shift.period }
}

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

/// Equal for the shifts of one permission that go in one finding.
fn similarity(shift: &Shift, combine: Combine) -> (Cow<'_, Effect>, Period) {
    let effect = match combine >= Combine::Records || is_abridged(shift) {
        true => Cow::Owned(with_records(&shift.effect, Vec::new())),
        false => Cow::Borrowed(&shift.effect),
    };
    let Period { from, until } = period_told(shift);
    let [from, until] = [from, until]
        .map(|date| date.map(|at| if combine == Combine::RecordsAndDates { Timestamp::MIN } else { at }));
    (effect, Period { from, until })
}

/// Sums up similar shifts. There is at least one, and they are in the order of their cohorts.
fn outcome(shifts: &[(usize, &Shift)]) -> Outcome {
    let first = shifts[0].1;
    let all = || shifts.iter().map(|&(_, shift)| shift);
    let extreme = |pick: fn(Option<Timestamp>, Option<Timestamp>) -> Option<Timestamp>| {
        all().map(period_told).fold(period_told(first), |one, other| Period {
            from: pick(one.from, other.from),
            until: pick(one.until, other.until),
        })
    };
    let (period, latest) = (extreme(Ord::min), extreme(Ord::max));
    let dates_differ = period != latest || all().any(|shift| shift.records.is_some_and(|it| it.dates_differ));
    let latest = dates_differ.then_some(latest);
    if all().all(|shift| shift.effect == first.effect && !is_abridged(shift)) {
        return Outcome { effect: first.effect.clone(), period, records: None, latest };
    }
    let counts = shifts.chunk_by(|one, other| one.0 == other.0).map(|of_cohort| {
        of_cohort.iter().filter_map(|(_, shift)| shift.records).map(|records| records.visible).sum::<usize>()
    });
    let records = RecordRange {
        least: counts.clone().min().unwrap_or(0),
        most: counts.max().unwrap_or(0),
        has_hidden: all().any(|shift| shift.records.is_some_and(|records| records.has_hidden)),
    };
    Outcome { effect: with_records(&first.effect, examples(all())), period, records: Some(records), latest }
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

fn people<'a>(places: &[usize], at: impl Fn(usize) -> &'a [Arc<User>]) -> Vec<Arc<User>> {
    match *places {
        [only] => at(only).to_vec(),
        _ => by_name(places.iter().flat_map(|&place| at(place)).cloned().collect()),
    }
}
