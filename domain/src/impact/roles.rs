//! What a plan does to the permissions that people hold through their roles.

use foldhash::{HashMap, HashSet};
use jiff::Timestamp;

use super::{Effect, Kept, Pair};
use crate::catalog::{Permission, PermissionId};
use crate::change::Change;
use crate::decision::{Evaluator, Source};
use crate::group::GroupId;
use crate::role::{Assignment, RoleId};

#[derive(Debug, Default)]
pub(super) struct Difference {
    /// In the catalog's order, with one for each permission at most.
    pub(super) effects: Vec<(PermissionId, Effect)>,
    pub(super) kept: Kept,
}

impl Difference {
    /// Whether an effect on some records only repeats that the reach has moved.
    pub(super) fn explains(&self, permission: PermissionId, on_records: &Effect) -> bool {
        let found = self.effects.binary_search_by_key(&permission, |&(permission, _)| permission);
        found.is_ok_and(|index| match (&self.effects[index].1, on_records) {
            (Effect::Gains(_), Effect::GainsOn(_)) | (Effect::Loses, Effect::LosesOn(_)) => true,
            (Effect::Changes { from, to }, Effect::GainsOn(_)) => to > from,
            (Effect::Changes { from, to }, Effect::LosesOn(_)) => to < from,
            _ => false,
        })
    }
}

/// All of a user that decides what their roles give. People who share one are compared once.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Profile<'a> {
    at: Timestamp,
    disabled: bool,
    base_role: &'a Option<String>,
    custom_role: &'a Option<RoleId>,
    roles: &'a [Assignment],
    group_roles: Vec<(GroupId, &'a [Assignment])>,
    sidebar_pages: &'a Option<Vec<String>>,
}

impl<'a> Profile<'a> {
    fn of(Evaluator { organization, user, lens, .. }: Evaluator<'a>) -> Self {
        let groups = user.groups.iter().filter_map(|&id| organization.group(id));
        Self {
            at: lens.at,
            disabled: user.disabled,
            base_role: &user.base_role,
            custom_role: &user.custom_role,
            roles: &user.roles,
            group_roles: groups
                .filter(|group| !group.roles.is_empty())
                .map(|group| (group.id, &group.roles[..]))
                .collect(),
            sidebar_pages: &user.sidebar_pages,
        }
    }
}

pub(super) struct RoleComparison<'a> {
    settings_changed: bool,
    changed_roles: HashSet<&'a RoleId>,
    known: HashMap<[Option<Profile<'a>>; 2], Difference>,
}

impl<'a> RoleComparison<'a> {
    pub(super) fn new(changes: &'a [Change]) -> Self {
        let role = |change: &'a Change| match change {
            Change::Role(role) => Some(&role.before.as_ref().or(role.after.as_ref())?.id),
            _ => None,
        };
        Self {
            settings_changed: changes.iter().any(|change| matches!(change, Change::Organization(_))),
            changed_roles: changes.iter().filter_map(role).collect(),
            known: HashMap::default(),
        }
    }

    /// Whether the plan touches any of the user's roles.
    pub(super) fn touches(&self, pair: Pair<'_>) -> bool {
        let has_changed = |source: Source<'_>| match source {
            Source::Role(role) | Source::GroupRole(_, role) => self.changed_roles.get(&role.id),
            _ => None,
        };
        self.settings_changed
            || pair.before.map(Profile::of) != pair.after.map(Profile::of)
            || pair.before.is_some_and(|before| before.find_source(has_changed).is_some())
    }

    pub(super) fn compare(&mut self, pair: Pair<'a>) -> &Difference {
        let profiles = [pair.before, pair.after].map(|state| state.map(Profile::of));
        self.known.entry(profiles).or_insert_with(|| difference(pair))
    }
}

fn difference(pair: Pair<'_>) -> Difference {
    let mut difference = Difference::default();
    let Some(either) = pair.before.or(pair.after) else { return difference };
    for permission in either.organization.catalog().permissions() {
        let effect = match [pair.before, pair.after].map(|state| state?.reach_anyhow(permission)) {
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
