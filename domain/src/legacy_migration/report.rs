//! What a switch does, in either direction, read from the plan that its commit would write.

use std::cmp::Reverse;
use std::sync::Arc;

use foldhash::HashSet;
use jiff::Timestamp;

use crate::authority::Authority;
use crate::impact::{Cohort, Delegation, Impact};
use crate::model::catalog::PermissionId;
use crate::model::role::Role;
use crate::model::user::{User, UserId};
use crate::organization::Organization;
use crate::plan::{Plan, Preparations};
use crate::support::text::fold;

#[derive(Debug, Clone)]
pub struct Report {
    /// The state that it describes. A switch that names this revision does exactly this, or nothing.
    pub revision: u64,
    /// Every one, in the catalog's order.
    pub builtins: Vec<BuiltinChange>,
    /// Those with the most holders first.
    pub made: Vec<HeldRole>,
    pub removed: Vec<HeldRole>,
    /// The people whose access changes, though nothing was prepared for them. The largest group first.
    pub changed: Vec<Cohort>,
    /// Everyone for whom a role or share takes effect, or stops to. The last group may have no shifts.
    pub prepared: Vec<Cohort>,
    /// Who can newly assign which roles, and who no longer can.
    pub delegations: Vec<Delegation>,
    /// How many people were compared: all of them.
    pub compared: usize,
}

#[derive(Debug, Clone)]
pub struct BuiltinChange {
    /// As it will be.
    pub role: Role,
    pub added: Vec<PermissionId>,
    pub removed: Vec<PermissionId>,
    /// Whether the organization's own edits to it count on one side of the switch and not on the other.
    pub edited: bool,
    /// How many people have it while roles decide.
    pub holders: usize,
}

#[derive(Debug, Clone)]
pub struct HeldRole {
    pub role: Role,
    /// By name.
    pub holders: Vec<Arc<User>>,
}

impl Report {
    pub fn of(before: &Organization, plan: &Plan, now: Timestamp) -> Self {
        Self::with_impact(before, plan, plan.impact(before, now), now)
    }

    /// Counts only the records that the reader may see, and stops at the first error of `checkpoint`.
    pub fn for_reader<E>(
        reader: &Authority<'_>,
        plan: &Plan,
        now: Timestamp,
        checkpoint: &impl Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        let impact = Impact::for_reader(reader, plan, now, checkpoint)?;
        Ok(Self::with_impact(reader.organization, plan, impact, now))
    }

    fn with_impact(before: &Organization, plan: &Plan, impact: Impact, now: Timestamp) -> Self {
        let after = &plan.after;
        let [on_legacy, on_roles] = if before.in_legacy_mode() { [before, after] } else { [after, before] };
        let preparations = Preparations::of(on_legacy, now);
        let prepared_for = on_legacy.users().filter(|user| preparations.concern(user));
        let (changed, prepared) =
            set_apart(impact.cohorts, prepared_for.map(|user| user.id).collect(), before);
        let builtin = |default: &Role| {
            let [old, new, dormant, deciding] =
                [before, after, on_legacy, on_roles].map(|state| state.role(&default.id));
            Some(BuiltinChange {
                role: new?.clone(),
                added: only_in(new?, old?),
                removed: only_in(old?, new?),
                edited: dormant?.grants != default.grants,
                holders: on_roles.holder_count(deciding?),
            })
        };
        Self {
            revision: before.revision,
            builtins: before.catalog().builtin_roles().filter_map(builtin).collect(),
            made: roles_only_in(after, before),
            removed: roles_only_in(before, after),
            changed,
            prepared,
            delegations: impact.delegations,
            compared: before.user_count(),
        }
    }

    /// Those who have something prepared come last.
    pub fn cohorts(&self) -> impl Iterator<Item = &Cohort> {
        self.changed.iter().chain(&self.prepared)
    }

    /// How many people's access changes, whether or not anything was prepared for them.
    pub fn people_affected(&self) -> usize {
        let shifted =
            self.cohorts().filter(|cohort| !cohort.shifts.is_empty()).flat_map(|cohort| &cohort.users);
        let delegates = self.delegations.iter().flat_map(|delegation| &delegation.users);
        shifted.chain(delegates).map(|user| user.id).collect::<HashSet<UserId>>().len()
    }

    pub fn people_changed(&self) -> usize {
        self.changed.iter().map(|cohort| cohort.users.len()).sum()
    }
}

/// The groups of those who are not in `apart`, and the groups of those who are.
fn set_apart(
    cohorts: Vec<Cohort>,
    mut apart: HashSet<UserId>,
    organization: &Organization,
) -> (Vec<Cohort>, Vec<Cohort>) {
    let mut lists = [Vec::new(), Vec::new()];
    for Cohort { users, shifts } in cohorts {
        let (others, theirs) = users.into_iter().partition::<Vec<_>, _>(|user| !apart.remove(&user.id));
        for (list, users) in lists.iter_mut().zip([others, theirs]).filter(|(_, users)| !users.is_empty()) {
            list.push(Cohort { users, shifts: shifts.clone() });
        }
    }
    lists.iter_mut().for_each(|list| list.sort_by_key(|cohort| Reverse(cohort.users.len())));
    let [changed, mut prepared] = lists;
    if !apart.is_empty() {
        let users = by_name(apart.into_iter().filter_map(|id| organization.user(id)));
        prepared.push(Cohort { users, shifts: Vec::new() });
    }
    (changed, prepared)
}

fn only_in(role: &Role, other: &Role) -> Vec<PermissionId> {
    role.grants.permissions().filter(|&id| !other.grants.contains(id)).collect()
}

fn roles_only_in(organization: &Organization, other: &Organization) -> Vec<HeldRole> {
    let held = |role: &Role| {
        let through_groups =
            organization.groups_with_role(&role.id).flat_map(|group| organization.members(group.id));
        HeldRole {
            role: role.clone(),
            holders: by_name(organization.users_naming_role(&role.id).chain(through_groups)),
        }
    };
    let mut roles: Vec<HeldRole> =
        organization.roles().into_iter().filter(|role| other.role(&role.id).is_none()).map(held).collect();
    roles.sort_by_key(|role| Reverse(role.holders.len()));
    roles
}

fn by_name<'a>(users: impl Iterator<Item = &'a Arc<User>>) -> Vec<Arc<User>> {
    let mut users: Vec<Arc<User>> = users.cloned().collect();
    users.sort_by_cached_key(|user| (fold(&user.display_name()), user.id));
    users.dedup_by_key(|user| user.id);
    users
}
