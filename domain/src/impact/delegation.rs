//! Who can newly assign which roles, and who no longer can.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::cohorts::UserSet;
use super::engine::{RoleDiff, UserStates};
use super::{Finding, Period, sorted_by_name};
use crate::model::role::RoleId;
use crate::model::user::User;
use crate::support::message::{ImpactMessage, Listed, Message};

/// Roles that the same users can newly assign, or can no longer assign.
#[derive(Debug, Clone)]
pub struct Delegation {
    pub gained: bool,
    pub period: Period,
    /// Sorted by name.
    pub roles: Vec<RoleName>,
    /// Sorted by name.
    pub users: Vec<Arc<User>>,
}

/// How a preview identifies a role. It leaves out the id, because a new role gets a different random one in
/// each plan.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RoleName {
    pub name: String,
    pub api_id: String,
}

/// Whether a user gains (`true`) or loses the right to assign a role, and the role.
pub(super) type AssignableRole = (bool, RoleName);

impl Delegation {
    /// For example, "3 people can now assign the role Agent."
    pub fn message(&self) -> Message {
        let Self { gained, period: Period { from, until }, .. } = *self;
        let roles = Listed::new(self.roles.iter().map(|role| &role.name), Finding::MOST_NAMED);
        ImpactMessage::Delegation { gained, people: self.users.len(), roles, from, until }.into()
    }

    /// [`Self::message`] in English.
    pub fn sentence(&self) -> String {
        self.message().to_string()
    }
}

/// The changes in what a user may assign, with each role under its latest name.
pub(super) fn named(user: UserStates<'_>, diff: &RoleDiff) -> BTreeSet<AssignableRole> {
    let name = |(gained, id): &(bool, RoleId)| {
        let role = user.after.iter().chain(&user.before).find_map(|state| state.organization.role(id))?;
        Some((*gained, RoleName { name: role.name.clone(), api_id: role.api_id.clone() }))
    };
    diff.assignable.iter().filter_map(name).collect()
}

/// Regroups sets of users with the same changes by what happens to them. Losses come first.
pub(super) fn group(sets: &[UserSet]) -> Vec<Delegation> {
    let mut affected: BTreeMap<(bool, Period, &RoleName), Vec<usize>> = BTreeMap::new();
    for (index, (shifts, _)) in sets.iter().enumerate() {
        for ((gained, role), period) in &shifts.assignable {
            // A loss ends only when the right would have ended anyway, so that date is left out.
            let period = Period { until: period.until.filter(|_| *gained), ..*period };
            affected.entry((*gained, period, role)).or_default().push(index);
        }
    }
    let mut alike: BTreeMap<(bool, Period, Vec<usize>), Vec<RoleName>> = BTreeMap::new();
    for ((gained, period, role), indexes) in affected {
        alike.entry((gained, period, indexes)).or_default().push(role.clone());
    }
    let delegation = |((gained, period, indexes), roles): ((bool, Period, Vec<usize>), Vec<RoleName>)| {
        let users = sorted_by_name(indexes.into_iter().flat_map(|index| &sets[index].1).cloned().collect());
        Delegation { gained, period, roles, users }
    };
    alike.into_iter().map(delegation).collect()
}
