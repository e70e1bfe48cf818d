//! Finds escalation through the roles that a user may assign. Whoever can assign a role can obtain it, so the
//! right to assign a role counts as everything that the role grants.
//!
//! Such a role can be given to anyone whom its assigner may manage. So each of its permissions counts as
//! reaching at least as far as the assigner's right to assign does.

use std::collections::BTreeSet;

use super::comparison::Comparison;
use super::excess::{Excess, Right};
use crate::decision::Evaluator;
use crate::decision::patterns::{covers, patterns_in};
use crate::model::catalog::{Operation, Permission};
use crate::model::reach::Reach;
use crate::model::role::Role;

/// The operations that give a role to a user, or that put the holder of a role in a group.
const ASSIGNING_OPERATIONS: [Operation; 4] =
    [Operation::AssignRoles, Operation::AssignGroupRoles, Operation::CreateUsers, Operation::ManageMembers];

/// The roles that one user could obtain by assigning roles, directly or in several steps.
struct Obtainable<'a> {
    roles: Vec<&'a Role>,
    /// The widest reach at which the user, or a holder of one of these roles, may assign roles.
    assigning_reach: Reach,
    /// The reach of an entry that states none: the widest default of any base role that its holder could
    /// have.
    unstated: Reach,
}

impl<'a> Obtainable<'a> {
    fn of(user: &Evaluator<'a>) -> Self {
        let (organization, catalog) = (user.organization, user.organization.catalog());
        let own = user.delegating_roles().into_iter().map(|role| &*role.record);
        let roles = organization.assigned_at_any_depth(own, &BTreeSet::new());
        let mut obtainable = Self { roles, assigning_reach: Reach::Own, unstated: Reach::Own };
        if obtainable.roles.is_empty() {
            return obtainable;
        }
        let customizable = catalog.base_roles.iter().filter(|base| base.is_customizable());
        let widest_default = customizable.map(|base| base.default_reach).fold(Reach::Own, Reach::max);
        obtainable.unstated = widest_default;
        let assigning_reach = ASSIGNING_OPERATIONS.into_iter().filter_map(|operation| {
            let guard = catalog.guard(operation).map_or(Right::Pattern("*"), Right::Permission);
            guard.reach(user, false).max(obtainable.widest(guard, &obtainable.roles))
        });
        let assigning_reach = assigning_reach.fold(Reach::Own, Reach::max).min(Reach::Organization);
        Self { assigning_reach, ..obtainable }
    }

    /// The widest reach at which any of `roles` gives the right, whoever it is assigned to.
    fn widest(&self, right: Right<'_>, roles: &[&Role]) -> Option<Reach> {
        let in_role = |role: &&Role| match right {
            Right::Permission(permission) if permission.resource.is_none() => {
                role.grants.contains(permission.id).then_some(Reach::System)
            }
            Right::Permission(permission) => role.grants.reach(permission.id, self.unstated),
            Right::Pattern(pattern) => (patterns_in(&role.entries))
                .filter(|(held, _)| covers(held, pattern))
                .map(|(_, reach)| reach.unwrap_or(self.unstated.max(Reach::Organization)))
                .max(),
        };
        roles.iter().filter_map(in_role).max().map(|reach| reach.max(self.assigning_reach))
    }
}

impl Comparison<'_> {
    /// Finds something that the user could newly obtain by assigning roles, and that the actor neither holds
    /// nor may assign.
    pub(super) fn excess_of_assigned_roles<'p>(
        &self,
        permissions: impl Iterator<Item = &'p Permission> + Clone,
    ) -> Option<Excess> {
        let mut own = self.after.delegating_roles();
        own.retain(|role| !self.exemptions.covers_role(role));
        if own.is_empty() {
            return None;
        }
        let own = own.into_iter().map(|role| &*role.record);
        let unchecked = self.after.organization.assigned_at_any_depth(own, &self.exemptions.assignable);
        let (before, after) = (self.before.as_ref().map(Obtainable::of), Obtainable::of(&self.after));
        unchecked.into_iter().find_map(|role| {
            let excess_of = |right: Right<'_>| {
                let given = after.widest(right, &[role])?;
                let had = before.as_ref().and_then(|before| before.widest(right, &before.roles));
                self.excess_at(right, had, given)
            };
            let mut patterns = patterns_in(&role.entries).map(|(pattern, _)| Right::Pattern(pattern));
            let excess =
                (permissions.clone().find_map(|permission| excess_of(Right::Permission(permission))))
                    .or_else(|| patterns.find_map(excess_of))?;
            Some(excess.by_assigning(role))
        })
    }
}
