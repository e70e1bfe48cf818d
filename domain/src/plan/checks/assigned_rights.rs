//! A role counts as all that it assigns, since whoever can assign a role can obtain it.
//!
//! An assigned role can be given to anyone whom its assigner may manage. So its permissions count as reaching at
//! least as far as the assigner's guards do.

use std::collections::BTreeSet;

use super::comparison::{Comparison, Excess, Right};
use crate::decision::Evaluator;
use crate::decision::patterns::{covers, patterns_in};
use crate::model::catalog::{Operation, Permission};
use crate::model::reach::Reach;
use crate::model::role::Role;

/// The operations by which a role reaches a user, or its holder is placed in a group.
const WAYS_TO_GIVE: [Operation; 4] =
    [Operation::AssignRoles, Operation::AssignGroupRoles, Operation::CreateUsers, Operation::ManageMembers];

/// What one user could obtain by assigning roles.
struct Obtainable<'a> {
    roles: Vec<&'a Role>,
    /// How far the user, or a holder of one of these roles, may hand them out.
    spread: Reach,
    /// The reach of an entry that leaves it to the recipient's base role.
    unstated: Reach,
}

impl<'a> Obtainable<'a> {
    fn of(user: &Evaluator<'a>) -> Self {
        let (organization, catalog) = (user.organization, user.organization.catalog());
        let own = user.delegating_roles().into_iter().map(|role| &*role.record);
        let roles = organization.assigned_at_any_depth(own, &BTreeSet::new());
        let mut obtainable = Self { roles, spread: Reach::Own, unstated: Reach::Own };
        if obtainable.roles.is_empty() {
            return obtainable;
        }
        let customizable = catalog.base_roles.iter().filter(|base| base.is_customizable());
        let widest_default = customizable.map(|base| base.default_reach).fold(Reach::Own, Reach::max);
        obtainable.unstated = widest_default;
        let spread = WAYS_TO_GIVE.into_iter().filter_map(|operation| {
            let guard = catalog.guard(operation).map_or(Right::Pattern("*"), Right::Permission);
            guard.reach(user, false).max(obtainable.widest(guard, &obtainable.roles))
        });
        let spread = spread.fold(Reach::Own, Reach::max).min(Reach::Organization);
        Self { spread, ..obtainable }
    }

    /// The widest reach at which any of `roles` gives the right, wherever it is handed out.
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
        roles.iter().filter_map(in_role).max().map(|reach| reach.max(self.spread))
    }
}

impl Comparison<'_> {
    /// What the user could newly obtain by assigning roles, beyond what the actor holds or may assign.
    pub(crate) fn excess_of_assigned_roles<'p>(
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
            let judge = |right: Right<'_>| {
                let given = after.widest(right, &[role])?;
                let had = before.as_ref().and_then(|before| before.widest(right, &before.roles));
                self.excess_at(right, had, given)
            };
            let mut patterns = patterns_in(&role.entries).map(|(pattern, _)| Right::Pattern(pattern));
            let excess = (permissions.clone().find_map(|permission| judge(Right::Permission(permission))))
                .or_else(|| patterns.find_map(judge))?;
            Some(excess.through_assigning(role))
        })
    }
}

impl Excess {
    #[must_use]
    pub(crate) fn through_assigning(self, role: &Role) -> Self {
        self.reworded(|words| format!("{words} (by assigning the role {})", role.name))
    }
}
