//! Compares each user who could be affected, and groups those whose access changes in the same way.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use jiff::Timestamp;

use super::candidates::Candidates;
use super::classes::Classifier;
use super::records::{RecordChanges, RecordComparison};
use super::roles::{History, RoleComparison};
use super::{
    Cohort, Finding, Impact, Keepers, Kept, MOST_RECORDS_IN_A_LIST, MOST_RECORDS_IN_ALL, Pair, Shift,
    by_name, delegation, digest,
};
use crate::authority::Authority;
use crate::model::change::Change;
use crate::model::user::User;
use crate::organization::Organization;

/// Why a pass over the users ended early.
enum Stop<E> {
    Checkpoint(E),
    TooManyRecords,
}

pub(crate) fn compare<E>(
    states: [&Organization; 2],
    changes: &[Change],
    now: Timestamp,
    reader: Option<&Authority<'_>>,
    checkpoint: &impl Fn() -> Result<(), E>,
) -> Result<Impact, E> {
    let mut roles = RoleComparison::new(states, changes);
    let Candidates { users, records } = Candidates::find(states, changes, &mut roles, now, checkpoint)?;
    let mut classifier = Classifier::new(states, &users, records, reader, checkpoint)?;
    let mut on_records = RecordComparison::new(states[1].catalog());
    // The second pass, if there is one, lists only examples and so cannot list too many.
    let mut most_listed = MOST_RECORDS_IN_A_LIST;
    loop {
        let mut grouping = Grouping { most_listed, ..Grouping::default() };
        let pass = classifier.for_each_user(|id, partition| {
            checkpoint().map_err(Stop::Checkpoint)?;
            let Some(user) = states[1].user(id).or_else(|| states[0].user(id)) else { return Ok(()) };
            let pair = Pair::of(states, id, now);
            let history = roles.history(pair);
            grouping.add(user, &history, &on_records.compare(id, pair, &history, partition));
            if grouping.listed > MOST_RECORDS_IN_ALL && most_listed > Finding::MOST_NAMED {
                return Err(Stop::TooManyRecords);
            }
            Ok(())
        });
        match pass {
            Ok(()) => return Ok(grouping.into_impact()),
            Err(Stop::Checkpoint(error)) => return Err(error),
            Err(Stop::TooManyRecords) => most_listed = Finding::MOST_NAMED,
        }
    }
}

/// People, with the history of roles of the first of them.
pub(super) type People = (Rc<History>, Vec<Arc<User>>);

#[derive(Default)]
struct Grouping {
    most_listed: usize,
    /// How many records the cohorts' complete lists hold.
    listed: usize,
    /// By the digest of their shifts through roles, and by their shifts on records.
    cohorts: IndexMap<(u64, Vec<Shift>), People, RandomState>,
    /// Caches the cohort for each pair of digests, so that a list is built once for all who have it.
    cohort_of: HashMap<(u64, u64), usize>,
    keepers: BTreeMap<Kept, Vec<Arc<User>>>,
    /// By the digest of the changes in what they may assign.
    delegates: BTreeMap<u64, People>,
    digest: u64,
}

impl Grouping {
    fn add(&mut self, user: &Arc<User>, history: &Rc<History>, on_records: &RecordChanges<'_>) {
        let digests = (history.shifts_digest, on_records.digest());
        let access_changes = !history.shifts.is_empty() || !on_records.is_empty();
        let mut record_shifts: &[Shift] = &[];
        if access_changes {
            let cohort = self.cohort(digests, history, on_records);
            self.cohorts[cohort].1.push(user.clone());
            record_shifts = self.cohorts.get_index(cohort).map_or(&[], |((_, shifts), _)| shifts);
        }
        if !history.assignable.is_empty() {
            let alike = self.delegates.entry(history.assignable_digest);
            alike.or_insert_with(|| (history.clone(), Vec::new())).1.push(user.clone());
        }
        if access_changes || !history.assignable.is_empty() {
            // A sum does not depend on the order of the users. A new user's id is drawn afresh for each plan.
            self.digest = self.digest.wrapping_add(digest((&user.email, digests, history.assignable_digest)));
        }
        // What is kept only for a while is told as the loss that it will be.
        let is_in = |shifts: &[Shift], id| shifts.binary_search_by_key(&id, |shift| shift.permission).is_ok();
        let kept = history
            .kept()
            .iter()
            .filter(|(id, _)| !is_in(&history.shifts, *id) && !is_in(record_shifts, *id));
        let kept: Kept = kept.cloned().collect();
        if !kept.is_empty() {
            self.keepers.entry(kept).or_default().push(user.clone());
        }
    }

    fn cohort(
        &mut self,
        digests: (u64, u64),
        history: &Rc<History>,
        on_records: &RecordChanges<'_>,
    ) -> usize {
        *self.cohort_of.entry(digests).or_insert_with(|| {
            let shifts = on_records.shifts(self.most_listed);
            let complete = shifts.iter().filter(|shift| shift.records.is_some_and(|it| it.is_complete));
            self.listed += complete.map(|shift| shift.effect.records().len()).sum::<usize>();
            let entry = self.cohorts.entry((history.shifts_digest, shifts));
            let cohort = entry.index();
            entry.or_insert_with(|| (history.clone(), Vec::new()));
            cohort
        })
    }

    fn into_impact(self) -> Impact {
        let cohort = |((_, mut shifts), (history, users)): ((u64, Vec<Shift>), People)| {
            shifts.extend_from_slice(&history.shifts);
            shifts.sort();
            Cohort { users: by_name(users), shifts }
        };
        let mut cohorts: Vec<Cohort> = self.cohorts.into_iter().map(cohort).collect();
        cohorts.sort_by(|a, b| (Reverse(a.users.len()), &a.shifts).cmp(&(Reverse(b.users.len()), &b.shifts)));
        let keepers = self.keepers.into_iter().map(|(kept, users)| Keepers { users: by_name(users), kept });
        Impact {
            cohorts,
            keepers: keepers.collect(),
            delegations: delegation::group(&Vec::from_iter(self.delegates.into_values())),
            warnings: Vec::new(),
            digest: self.digest,
        }
    }
}
