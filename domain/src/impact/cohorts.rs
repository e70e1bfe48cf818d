//! Runs the engine over the users that a plan could affect, and groups those whose access changes in the same
//! way.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use jiff::Timestamp;

use super::candidates::{self, Candidates};
use super::engine::{Classifier, PermissionMatches, RoleComparer, States, UserStates, digest};
use super::record_shifts::{RecordChanges, RecordShiftCache};
use super::role_shifts::{RoleShiftCache, RoleShifts};
use super::{
    Cohort, Finding, Impact, Keepers, Kept, MOST_RECORDS_IN_A_LIST, MOST_RECORDS_IN_ALL, Shift, delegation,
    sorted_by_name,
};
use crate::authority::Authority;
use crate::model::change::Change;
use crate::model::user::User;

/// Why a pass over the users ended early.
enum Stop<E> {
    Checkpoint(E),
    TooManyRecords,
}

/// The impact of `changes`, which lead from the first state to the second. With no `reader`, no record is
/// hidden.
pub(super) fn compare<E>(
    states: States<'_>,
    changes: &[Change],
    now: Timestamp,
    reader: Option<&Authority<'_>>,
    checkpoint: &impl Fn() -> Result<(), E>,
) -> Result<Impact, E> {
    let permissions = PermissionMatches::between(states);
    let changed_roles = candidates::changed_roles(states, changes);
    let mut roles = match changes.iter().any(|change| matches!(change, Change::Organization(_))) {
        true => RoleComparer::for_all_roles(&permissions),
        false => RoleComparer::for_changed_roles(&permissions, changed_roles.clone()),
    };
    let Candidates { users, records } =
        Candidates::find(states, changes, changed_roles, &mut roles, now, checkpoint)?;
    let mut classifier = Classifier::new(states, &users, records, reader, checkpoint)?;
    let mut through_roles = RoleShiftCache::new(&permissions);
    let mut on_records = RecordShiftCache::new(&permissions);
    // If the first pass exceeds the limit on listed records, run a second that keeps only examples and so
    // cannot exceed it.
    let mut most_listed = MOST_RECORDS_IN_A_LIST;
    loop {
        let mut builder = ImpactBuilder { most_listed, ..ImpactBuilder::default() };
        let pass = classifier.for_each_user(|id, partition| {
            checkpoint().map_err(Stop::Checkpoint)?;
            let Some(record) = states[1].user(id).or_else(|| states[0].user(id)) else { return Ok(()) };
            let user = UserStates::of(states, id, now);
            let timeline = roles.timeline(user);
            let role_shifts = through_roles.shifts(user, &timeline);
            builder.add(record, &role_shifts, &on_records.changes(user, &timeline, partition));
            if builder.listed > MOST_RECORDS_IN_ALL && most_listed > Finding::MOST_NAMED {
                return Err(Stop::TooManyRecords);
            }
            Ok(())
        });
        match pass {
            Ok(()) => return Ok(builder.finish()),
            Err(Stop::Checkpoint(error)) => return Err(error),
            Err(Stop::TooManyRecords) => most_listed = Finding::MOST_NAMED,
        }
    }
}

/// The role-based access changes that a set of users share, and those users. The changes are taken from the
/// first user.
pub(super) type UserSet = (Rc<RoleShifts>, Vec<Arc<User>>);

/// Collects users into the groups of an [`Impact`].
#[derive(Default)]
struct ImpactBuilder {
    /// The most records to list in full. A longer list keeps only examples.
    most_listed: usize,
    /// How many records the cohorts' complete lists hold so far.
    listed: usize,
    /// The cohorts, keyed by a hash of their role-based changes and by their per-record changes.
    cohorts: IndexMap<(u64, Vec<Shift>), UserSet, RandomState>,
    /// Caches the index in `cohorts` for each pair of digests, so that each list of records is built once.
    cohort_of: HashMap<(u64, u64), usize>,
    /// Users who keep a permission through another source, keyed by what they keep.
    keepers: BTreeMap<Kept, Vec<Arc<User>>>,
    /// Users whose assignable roles change, keyed by a hash of that change.
    delegates: BTreeMap<u64, UserSet>,
    digest: u64,
}

impl ImpactBuilder {
    fn add(&mut self, user: &Arc<User>, roles: &Rc<RoleShifts>, on_records: &RecordChanges<'_>) {
        let digests = (roles.shifts_digest, on_records.digest());
        let access_changes = !roles.shifts.is_empty() || !on_records.is_empty();
        let mut record_shifts: &[Shift] = &[];
        if access_changes {
            let cohort = self.cohort(digests, roles, on_records);
            self.cohorts[cohort].1.push(user.clone());
            record_shifts = self.cohorts.get_index(cohort).map_or(&[], |((_, shifts), _)| shifts);
        }
        if !roles.assignable.is_empty() {
            let alike = self.delegates.entry(roles.assignable_digest);
            alike.or_insert_with(|| (roles.clone(), Vec::new())).1.push(user.clone());
        }
        if access_changes || !roles.assignable.is_empty() {
            // A sum does not depend on the order of the users. The email stands for the user, because a new
            // user gets a different random id in each plan.
            self.digest = self.digest.wrapping_add(digest((&user.email, digests, roles.assignable_digest)));
        }
        // A permission that is kept only until some date is reported as a loss from that date, and not as
        // kept.
        let is_in = |shifts: &[Shift], id| shifts.binary_search_by_key(&id, |shift| shift.permission).is_ok();
        let kept =
            roles.kept.iter().filter(|(id, _)| !is_in(&roles.shifts, *id) && !is_in(record_shifts, *id));
        let kept: Kept = kept.cloned().collect();
        if !kept.is_empty() {
            self.keepers.entry(kept).or_default().push(user.clone());
        }
    }

    /// The index of the cohort with these changes, which is created if it is new.
    fn cohort(
        &mut self,
        digests: (u64, u64),
        roles: &Rc<RoleShifts>,
        on_records: &RecordChanges<'_>,
    ) -> usize {
        *self.cohort_of.entry(digests).or_insert_with(|| {
            let shifts = on_records.shifts(self.most_listed);
            let complete = shifts.iter().filter(|shift| shift.records.is_some_and(|it| it.is_complete));
            self.listed += complete.map(|shift| shift.effect.records().len()).sum::<usize>();
            let entry = self.cohorts.entry((roles.shifts_digest, shifts));
            let cohort = entry.index();
            entry.or_insert_with(|| (roles.clone(), Vec::new()));
            cohort
        })
    }

    fn finish(self) -> Impact {
        let cohort = |((_, mut shifts), (roles, users)): ((u64, Vec<Shift>), UserSet)| {
            shifts.extend_from_slice(&roles.shifts);
            shifts.sort();
            Cohort { users: sorted_by_name(users), shifts }
        };
        let mut cohorts: Vec<Cohort> = self.cohorts.into_iter().map(cohort).collect();
        cohorts.sort_by(|a, b| (Reverse(a.users.len()), &a.shifts).cmp(&(Reverse(b.users.len()), &b.shifts)));
        let keepers =
            self.keepers.into_iter().map(|(kept, users)| Keepers { users: sorted_by_name(users), kept });
        Impact {
            cohorts,
            keepers: keepers.collect(),
            delegations: delegation::group(&Vec::from_iter(self.delegates.into_values())),
            warnings: Vec::new(),
            digest: self.digest,
        }
    }
}
