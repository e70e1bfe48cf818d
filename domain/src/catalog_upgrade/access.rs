//! Who gains and who loses access by an upgrade.
//!
//! Every user is compared by the same [engine](crate::impact::engine) as in a preview. This module sums up
//! the results by name and without dates.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use jiff::Timestamp;

use super::guards::{self, GuardChange, GuardComparer};
use super::{Effect, Finding};
use crate::impact::engine::{
    BorrowedRecord, Class, Classifier, PermissionMatches, ReachChange, RecordComparer, RoleComparer,
    RoleDiff, RoleTimeline, States, UserStates,
};
use crate::impact::never_stop;
use crate::model::role::RoleId;
use crate::model::user::UserId;
use crate::organization::Organization;

/// What happens to a user. Each effect has the name of the permission, operation or role that it is about.
pub(super) type Effects<'a> = BTreeSet<(Effect, &'a str)>;

/// What users must have in common to be reported together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CohortKey<'a> {
    /// The ids of their [`RoleDiff`]s, now and later.
    role_diffs: BTreeSet<usize>,
    /// The effects on shared records and on operations.
    other_effects: Effects<'a>,
}

/// What the upgrade does to the users of one organization. Sorted by effect, with losses first.
pub(super) fn findings(before: &Organization, after: &Organization, now: Timestamp) -> Vec<Finding> {
    let states = [before, after];
    let permissions = PermissionMatches::between(states);
    let changed_guards = guards::changed(before.catalog(), after.catalog());
    let mut operations = GuardComparer::new(&changed_guards);
    let mut roles = RoleComparer::for_all_roles(&permissions);
    let mut records = RecordComparer::new(&permissions);
    let mut role_effects: HashMap<usize, Effects<'_>> = HashMap::default();
    let mut cohorts: BTreeMap<CohortKey<'_>, Vec<&String>> = BTreeMap::new();

    let users: Vec<UserId> = before.users().map(|user| user.id).collect();
    // An upgrade moves no record, so on those that are not shared the changes of reach explain everything.
    let resources = before.catalog().declared_types().flat_map(|kind| before.resources(&kind.name));
    let shared = resources.filter(|resource| !resource.shares.is_empty());
    let shared = shared.map(|resource| BorrowedRecord::Resource(&resource.key));
    let Ok(mut classifier) = Classifier::new(states, &users, shared, None, &never_stop);
    let Ok(()) = classifier.for_each_user(|id, partition| {
        let user = UserStates::of(states, id, now);
        let Some((old, _)) = user.before.zip(user.after) else { return never_stop() };
        let timeline = roles.timeline(user);
        for (_, diff) in &timeline.diffs {
            role_effects.entry(diff.id).or_insert_with(|| through_roles(diff, states, &permissions));
        }
        let role_diffs: BTreeSet<usize> = timeline.diffs.iter().map(|(_, diff)| diff.id).collect();
        let shared: Vec<Class<'_>> = partition.classes().filter(|class| class.is_shared()).collect();
        let mut other_effects = through_shares(user, &timeline, &shared, &mut records, &permissions);
        // Gaining or losing a permission altogether already covers the shared records.
        other_effects.retain(|&(effect, name)| {
            let implied_by = if effect.takes_away() { Effect::Loses } else { Effect::Gains };
            !role_diffs.iter().any(|id| role_effects[id].contains(&(implied_by, name)))
        });
        other_effects.extend(operations.compare(user, &timeline, &shared));
        cohorts.entry(CohortKey { role_diffs, other_effects }).or_default().push(&old.user.email);
        never_stop()
    });

    let cohorts = cohorts.into_iter().map(|(key, emails)| {
        let through_roles = key.role_diffs.iter().flat_map(|id| &role_effects[id]).copied();
        (through_roles.chain(key.other_effects).collect(), emails)
    });
    group(cohorts, &changed_guards)
}

/// The effects of one difference in what a user's roles give.
fn through_roles<'a>(
    diff: &RoleDiff,
    states: States<'a>,
    permissions: &PermissionMatches<'a>,
) -> Effects<'a> {
    let [before, after] = states;
    let of_permission =
        |change: &ReachChange| (reach_effect(change), permissions[change.permission].latest.name.as_str());
    let of_role = |(gained, id): &(bool, RoleId)| match gained {
        true => Some((Effect::GainsAssigning, after.role(id)?.name.as_str())),
        false => Some((Effect::LosesAssigning, before.role(id)?.name.as_str())),
    };
    diff.changes.iter().map(of_permission).chain(diff.assignable.iter().filter_map(of_role)).collect()
}

/// A change that takes anything away counts as a loss, even if it also gives something.
fn reach_effect(change: &ReachChange) -> Effect {
    match (change.before, change.after) {
        (_, None) => Effect::Loses,
        (None, _) => Effect::Gains,
        (Some(old), Some(new)) if new.widest < old.widest || new.untagged < old.untagged => Effect::Narrows,
        _ if change.is_redefined => Effect::Shifts,
        _ => Effect::Widens,
    }
}

/// The decisions that change on the records that are shared with a user, now or after a role or a share ends.
fn through_shares<'a>(
    user: UserStates<'_>,
    timeline: &RoleTimeline,
    shared: &[Class<'_>],
    records: &mut RecordComparer<'_>,
    permissions: &PermissionMatches<'a>,
) -> Effects<'a> {
    let mut effects = Effects::new();
    for &class in shared {
        for moment in user.moments(class.share_endings()) {
            for &(id, gained) in records.compare(user.at(moment), timeline.at(moment), class) {
                let effect = if gained { Effect::GainsShared } else { Effect::LosesShared };
                effects.insert((effect, permissions[id].latest.name.as_str()));
            }
        }
    }
    effects
}

/// Makes one finding of all the names that have the same effect on the same users. Each cohort is given as
/// its effects and its users' emails.
fn group<'a>(
    cohorts: impl Iterator<Item = (Effects<'a>, Vec<&'a String>)>,
    guards: &[GuardChange<'_>],
) -> Vec<Finding> {
    let mut emails_of: Vec<Vec<&String>> = Vec::new();
    let mut affected: BTreeMap<(Effect, &str), Vec<usize>> = BTreeMap::new();
    for (cohort, (effects, emails)) in cohorts.enumerate() {
        effects.into_iter().for_each(|effect| affected.entry(effect).or_default().push(cohort));
        emails_of.push(emails);
    }
    let mut alike: BTreeMap<(Effect, Vec<usize>), Vec<String>> = BTreeMap::new();
    for ((effect, name), cohorts) in affected {
        alike.entry((effect, cohorts)).or_default().push(name.to_owned());
    }
    let mut findings = Vec::new();
    for ((effect, cohorts), names) in alike {
        let emails: BTreeSet<&String> =
            cohorts.iter().flat_map(|&cohort| &emails_of[cohort]).copied().collect();
        let is_about_operations = matches!(effect, Effect::LosesOperation | Effect::GainsOperation);
        let named = guards.iter().filter(|guard| is_about_operations && names.contains(&guard.phrase));
        let operations = named.map(|guard| guard.operation.clone()).collect();
        findings.push(Finding { effect, names, emails: emails.into_iter().cloned().collect(), operations });
    }
    findings.sort_by(|one, other| (one.effect, &one.names).cmp(&(other.effect, &other.names)));
    findings
}
