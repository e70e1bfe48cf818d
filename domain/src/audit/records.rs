//! Analyzes a list of changes: their net effect, and the other records that they refer to.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexMap;
use indexmap::map::Entry;

use super::object::{key, user_name};
use crate::Timestamp;
use crate::model::change::{Change, ChangeTarget, Transition};
use crate::model::group::Group;
use crate::model::resource::{Holder, Resource};
use crate::model::role::{Assignment, RoleId, RoleRecord};
use crate::model::user::User;

fn latest<T>(transition: &Transition<T>) -> Option<&T> {
    transition.after.as_deref().or(transition.before.as_deref())
}

/// The record that changed, and its name. `None` if it existed neither before nor after.
pub(super) fn identify(change: &Change) -> Option<(ChangeTarget, String)> {
    match change {
        Change::Organization(it) => {
            latest(it).map(|settings| (ChangeTarget::Organization, settings.name.clone()))
        }
        Change::Role(it) => latest(it).map(|role| (ChangeTarget::Role(role.id.clone()), role.name.clone())),
        Change::Group(it) => latest(it).map(|group| (ChangeTarget::Group(group.id), group.name.clone())),
        Change::User(it) => latest(it).map(|user| (ChangeTarget::User(user.id), user_name(user))),
        Change::Resource(it) => latest(it).map(|resource| {
            (ChangeTarget::Resource(resource.key.clone()), resource.display_name().to_owned())
        }),
    }
}

/// Merges the changes into one for each record, however many steps of a command wrote it.
pub fn net(changes: &[Change]) -> Vec<Change> {
    let mut merged: IndexMap<String, Change> = IndexMap::with_capacity(changes.len());
    for change in changes {
        let Some((target, _)) = identify(change) else { continue };
        match merged.entry(key(&target)) {
            Entry::Vacant(first) => drop(first.insert(change.clone())),
            Entry::Occupied(earlier) => match (earlier.into_mut(), change) {
                (Change::Organization(all), Change::Organization(step)) => all.after.clone_from(&step.after),
                (Change::Role(all), Change::Role(step)) => all.after.clone_from(&step.after),
                (Change::Group(all), Change::Group(step)) => all.after.clone_from(&step.after),
                (Change::User(all), Change::User(step)) => all.after.clone_from(&step.after),
                (Change::Resource(all), Change::Resource(step)) => all.after.clone_from(&step.after),
                // Changes with the same key are of the same kind, so this is never reached.
                (
                    Change::Organization(_)
                    | Change::Role(_)
                    | Change::Group(_)
                    | Change::User(_)
                    | Change::Resource(_),
                    _,
                ) => {}
            },
        }
    }
    merged.into_values().collect()
}

/// A role's state before and after a change. For a built-in role, a missing override means its default.
pub fn role_states(change: &Transition<RoleRecord>, defaults: &[Arc<RoleRecord>]) -> Transition<RoleRecord> {
    let default = latest(change).and_then(|role| defaults.iter().find(|default| default.id == role.id));
    let or_default = |state: &Option<Arc<RoleRecord>>| state.as_ref().or(default).cloned();
    Transition { before: or_default(&change.before), after: or_default(&change.after) }
}

/// A role, and when its assignment ends.
pub(super) type TimedRole = (RoleId, Option<Timestamp>);

pub(super) fn timed_roles(assignments: &[Assignment]) -> Vec<TimedRole> {
    assignments.iter().map(|assignment| (assignment.role.clone(), assignment.until)).collect()
}

pub(super) fn shares(resource: &Resource) -> Vec<(Holder, TimedRole)> {
    let shares = resource.shares.iter();
    shares.map(|share| (share.holder, (share.assignment.role.clone(), share.assignment.until))).collect()
}

pub(super) fn holder(holder: Holder) -> ChangeTarget {
    match holder {
        Holder::User(id) => ChangeTarget::User(id),
        Holder::Group(id) => ChangeTarget::Group(id),
    }
}

/// The members that a change added to, or removed from, one of a record's lists.
fn added_or_removed<T, V: Ord + Clone>(
    change: &Transition<T>,
    list: impl Fn(&T) -> Vec<V>,
) -> std::vec::IntoIter<V> {
    let members =
        |state: &Option<Arc<T>>| BTreeSet::from_iter(state.as_deref().map(&list).unwrap_or_default());
    let (before, after) = (members(&change.before), members(&change.after));
    Vec::from_iter(before.symmetric_difference(&after).cloned()).into_iter()
}

/// The other records that a change added or removed a reference to.
pub(super) fn references(change: &Change) -> Vec<ChangeTarget> {
    let role = |(role, _): TimedRole| ChangeTarget::Role(role);
    match change {
        Change::Organization(_) => Vec::new(),
        Change::Role(it) => {
            added_or_removed(it, |role: &RoleRecord| role.assigns.clone()).map(ChangeTarget::Role).collect()
        }
        Change::Group(it) => (added_or_removed(it, |group: &Group| timed_roles(&group.roles)).map(role))
            .chain(added_or_removed(it, |group| Vec::from_iter(group.parent)).map(ChangeTarget::Group))
            .collect(),
        Change::User(it) => (added_or_removed(it, |user: &User| timed_roles(&user.roles)).map(role))
            .chain(
                added_or_removed(it, |user| Vec::from_iter(user.custom_role.clone())).map(ChangeTarget::Role),
            )
            .chain(added_or_removed(it, |user| user.groups.clone()).map(ChangeTarget::Group))
            .collect(),
        Change::Resource(it) => (added_or_removed(it, shares)
            .flat_map(|(to, held)| [holder(to), role(held)]))
        .chain(added_or_removed(it, |resource| resource.owners.clone()).map(ChangeTarget::User))
        .chain(added_or_removed(it, |resource| resource.groups.clone()).map(ChangeTarget::Group))
        .collect(),
    }
}
