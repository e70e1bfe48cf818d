//! What a plan does to the permissions that people hold through their roles, and to the roles that they may
//! assign. People with the same roles are compared once.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use jiff::Timestamp;

use super::delegation::{self, AssignableRole};
use super::timeline::periods;
use super::{Effect, Kept, Pair, Period, Shift, digest};
use crate::decision::{Evaluator, Source};
use crate::model::catalog::{Permission, PermissionId};
use crate::model::change::Change;
use crate::model::group::GroupId;
use crate::model::role::RoleId;
use crate::organization::Organization;

/// How a user's roles differ between the two states, at one moment.
#[derive(Debug, Default)]
pub(super) struct Difference {
    pub(super) id: usize,
    /// Whether the plan touches any of their roles. If it does not, the lists are empty.
    is_touched: bool,
    /// In the catalog's order, with one for each permission at most.
    effects: Vec<(PermissionId, Effect)>,
    kept: Kept,
    assignable: BTreeSet<AssignableRole>,
}

impl Difference {
    /// Whether gaining or losing a permission on some records only repeats that its reach has moved.
    pub(super) fn explains(&self, permission: PermissionId, gained: bool) -> bool {
        let found = self.effects.binary_search_by_key(&permission, |&(permission, _)| permission);
        found.is_ok_and(|index| match &self.effects[index].1 {
            Effect::Gains(_) => gained,
            Effect::Loses => !gained,
            Effect::Changes { from, to } => gained == (to > from),
            Effect::GainsOn(_) | Effect::LosesOn(_) => false,
        })
    }
}

/// How a user's roles differ between the two states, from now on.
#[derive(Debug)]
pub(super) struct History {
    pub(super) id: usize,
    /// Now, which is `None`, and at each moment at which one of their roles ends.
    pub(super) differences: Vec<(Option<Timestamp>, Rc<Difference>)>,
    /// Sorted.
    pub(super) shifts: Vec<Shift>,
    pub(super) shifts_digest: u64,
    pub(super) assignable: Vec<(AssignableRole, Period)>,
    pub(super) assignable_digest: u64,
}

impl History {
    fn new(id: usize, differences: Vec<(Option<Timestamp>, Rc<Difference>)>) -> Self {
        let effects = periods(differences.iter().map(|(at, it)| (*at, it.effects.iter().collect())));
        let shift = |((permission, effect), period): (&(PermissionId, Effect), Period)| Shift {
            permission: *permission,
            effect: effect.clone(),
            period,
            records: None,
        };
        let shifts: Vec<Shift> = effects.into_iter().map(shift).collect();
        let assignable = periods(differences.iter().map(|(at, it)| (*at, it.assignable.clone())));
        let (shifts_digest, assignable_digest) = (digest(&shifts), digest(&assignable));
        Self { id, differences, shifts, shifts_digest, assignable, assignable_digest }
    }

    pub(super) fn is_touched(&self) -> bool {
        self.differences.iter().any(|(_, difference)| difference.is_touched)
    }

    pub(super) fn at(&self, moment: Option<Timestamp>) -> &Difference {
        let begun = self.differences.partition_point(|(from, _)| *from <= moment);
        &self.differences[begun - 1].1
    }

    /// What one role stops giving today and another still gives.
    pub(super) fn kept(&self) -> &Kept {
        &self.at(None).kept
    }
}

/// All of a user that decides what their roles give at one moment. It holds no dates, so that people whose
/// roles end on different days still share one.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Profile<'a> {
    disabled: bool,
    base_role: &'a Option<String>,
    custom_role: &'a Option<RoleId>,
    /// Each with the group that it comes through, if any.
    roles: Vec<(Option<GroupId>, &'a RoleId)>,
    sidebar_pages: &'a Option<Vec<String>>,
}

impl<'a> Profile<'a> {
    pub(crate) fn of(Evaluator { organization, user, lens, .. }: Evaluator<'a>) -> Self {
        let groups = user.groups.iter().filter_map(|&id| organization.group(id));
        let of_groups = groups.flat_map(|group| group.roles.iter().map(|role| (Some(group.id), role)));
        let assignments = user.roles.iter().map(|role| (None, role)).chain(of_groups);
        Self {
            disabled: user.disabled,
            base_role: &user.base_role,
            custom_role: &user.custom_role,
            roles: assignments
                .filter(|(_, assignment)| assignment.holds_at(lens.at))
                .map(|(group, assignment)| (group, &assignment.role))
                .collect(),
            sidebar_pages: &user.sidebar_pages,
        }
    }
}

pub(super) struct RoleComparison<'a> {
    settings_changed: bool,
    changed_roles: HashSet<&'a RoleId>,
    differences: HashMap<[Option<Profile<'a>>; 2], Rc<Difference>>,
    histories: HashMap<Vec<(Option<Timestamp>, usize)>, Rc<History>>,
}

impl<'a> RoleComparison<'a> {
    pub(super) fn new(states: [&'a Organization; 2], changes: &'a [Change]) -> Self {
        let role = |change: &'a Change| match change {
            Change::Role(role) => Some(&role.before.as_ref().or(role.after.as_ref())?.id),
            _ => None,
        };
        let mut changed_roles: HashSet<&RoleId> = changes.iter().filter_map(role).collect();
        changed_roles.extend(delegation::roles_affected_by(states, &changed_roles));
        Self {
            settings_changed: changes.iter().any(|change| matches!(change, Change::Organization(_))),
            changed_roles,
            differences: HashMap::default(),
            histories: HashMap::default(),
        }
    }

    /// The roles that may give or assign something else than before.
    pub(super) fn changed_roles(&self) -> impl Iterator<Item = &'a RoleId> {
        self.changed_roles.iter().copied()
    }

    pub(super) fn history(&mut self, pair: Pair<'a>) -> Rc<History> {
        let moments = pair.moments(pair.role_endings());
        let differences: Vec<_> = moments.map(|moment| (moment, self.difference(pair.at(moment)))).collect();
        let key = differences.iter().map(|(moment, difference)| (*moment, difference.id)).collect();
        let id = self.histories.len();
        self.histories.entry(key).or_insert_with(|| Rc::new(History::new(id, differences))).clone()
    }

    fn difference(&mut self, pair: Pair<'a>) -> Rc<Difference> {
        let profiles = [pair.before, pair.after].map(|state| state.map(Profile::of));
        if let Some(known) = self.differences.get(&profiles) {
            return known.clone();
        }
        let has_changed = |source: Source<'_>| match source {
            Source::Role(role) | Source::GroupRole(_, role) => self.changed_roles.get(&role.id),
            _ => None,
        };
        let is_touched = self.settings_changed
            || profiles[0] != profiles[1]
            || pair.before.is_some_and(|before| before.find_source(has_changed).is_some());
        let found = if is_touched { compare(pair) } else { Difference::default() };
        let difference = Rc::new(Difference { id: self.differences.len(), is_touched, ..found });
        self.differences.insert(profiles, difference.clone());
        difference
    }
}

fn compare(pair: Pair<'_>) -> Difference {
    let mut difference = Difference { assignable: delegation::compare(pair), ..Difference::default() };
    let Some(either) = pair.before.or(pair.after) else { return difference };
    for permission in either.organization.catalog().permissions() {
        let effect = match [pair.before, pair.after].map(|state| state?.effective_reach(permission)) {
            [None, None] => continue,
            [None, Some(gained)] => Effect::Gains(permission.resource.map(|_| gained)),
            [Some(_), None] => Effect::Loses,
            [Some(from), Some(to)] if from != to => Effect::Changes { from, to },
            [Some(_), Some(_)] => {
                difference.kept.extend(kept_through(pair, permission).map(|label| (permission.id, label)));
                continue;
            }
        };
        difference.effects.push((permission.id, effect));
    }
    difference
}

/// What gives a permission afterwards, if something that gave it before no longer does.
fn kept_through(pair: Pair<'_>, permission: &Permission) -> Option<String> {
    let (before, after) = (pair.before?.grants(permission), pair.after?.grants(permission));
    let is_withdrawn = before.iter().any(|old| !after.iter().any(|new| new.covers(old)));
    after.first().filter(|_| is_withdrawn).map(|grant| grant.source.label())
}
