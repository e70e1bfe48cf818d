//! Who can newly assign which roles, and who no longer can.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::HashSet;

use super::cohorts::People;
use super::{Finding, Pair, Period, by_name};
use crate::decision::Evaluator;
use crate::model::role::RoleId;
use crate::model::user::User;
use crate::organization::Organization;
use crate::support::time;
use crate::support::wording::{join_list, pluralize};

/// Roles that the same people can newly assign, or can no longer assign.
#[derive(Debug, Clone)]
pub struct Delegation {
    pub gained: bool,
    pub period: Period,
    /// By name.
    pub roles: Vec<RoleName>,
    /// By name.
    pub users: Vec<Arc<User>>,
}

/// How a preview names a role. It leaves out the id, which a new role draws afresh for each plan.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RoleName {
    pub name: String,
    pub api_id: String,
}

/// Whether a user gains or loses the right to assign a role, and the role.
pub(super) type AssignableRole = (bool, RoleName);

impl Delegation {
    pub fn sentence(&self) -> String {
        let names: Vec<&String> = self.roles.iter().map(|role| &role.name).collect();
        let noun = if names.len() == 1 { "role" } else { "roles" };
        let can = match (self.gained, self.period.from) {
            (false, _) => "can no longer",
            // Roles only ever end with time, so a gain that starts later is something that no longer ends.
            (true, Some(_)) => "can still",
            (true, None) => "can now",
        };
        let from = self.period.from.map(|from| format!("From {}, ", time::day_or_minute(from)));
        let until = self.period.until.map(|until| format!(" (until {})", time::day_or_minute(until)));
        format!(
            "{}{} {can} assign the {noun} {}{}.",
            from.unwrap_or_default(),
            pluralize(self.users.len(), "person", "people"),
            join_list(&names, Finding::MOST_NAMED),
            until.unwrap_or_default()
        )
    }
}

/// The roles that list, in their `assigns`, a role that is created or deleted.
pub(super) fn roles_affected_by<'a>(
    states: [&'a Organization; 2],
    changed: &HashSet<&RoleId>,
) -> Vec<&'a RoleId> {
    let comes_or_goes = |id: &RoleId| states[0].role(id).is_some() != states[1].role(id).is_some();
    if !changed.iter().any(|id| comes_or_goes(id)) {
        return Vec::new();
    }
    let roles = states[0].roles().into_iter();
    roles.filter(|role| role.assigns.iter().any(comes_or_goes)).map(|role| &role.id).collect()
}

/// Compares what one user may assign, at one moment.
pub(super) fn compare(pair: Pair<'_>) -> BTreeSet<AssignableRole> {
    let [could, can] = [pair.before, pair.after]
        .map(|state| state.as_ref().map(Evaluator::assignable_roles).unwrap_or_default());
    let named = |id: &RoleId| {
        let role = pair.after.iter().chain(&pair.before).find_map(|state| state.organization.role(id))?;
        Some((can.contains(id), RoleName { name: role.name.clone(), api_id: role.api_id.clone() }))
    };
    could.symmetric_difference(&can).filter_map(named).collect()
}

/// Regroups sets of people with the same changes by what happens. Losses come first.
pub(super) fn group(people: &[People]) -> Vec<Delegation> {
    let mut affected: BTreeMap<(bool, Period, &RoleName), Vec<usize>> = BTreeMap::new();
    for (place, (history, _)) in people.iter().enumerate() {
        for ((gained, role), period) in &history.assignable {
            // A loss ends only where the right would have ended anyway, which is not worth telling.
            let period = Period { until: period.until.filter(|_| *gained), ..*period };
            affected.entry((*gained, period, role)).or_default().push(place);
        }
    }
    let mut alike: BTreeMap<(bool, Period, Vec<usize>), Vec<RoleName>> = BTreeMap::new();
    for ((gained, period, role), places) in affected {
        alike.entry((gained, period, places)).or_default().push(role.clone());
    }
    let delegation = |((gained, period, places), roles): ((bool, Period, Vec<usize>), Vec<RoleName>)| {
        let users = by_name(places.into_iter().flat_map(|place| &people[place].1).cloned().collect());
        Delegation { gained, period, roles, users }
    };
    alike.into_iter().map(delegation).collect()
}
