//! The exceptions to "nobody gives what they do not hold": delegation, and what is outside the plan.

use std::collections::BTreeSet;

use super::comparison::Right;
use crate::catalog::Permission;
use crate::decision::{Evaluator, Source};
use crate::held_patterns::{covers, patterns_in};
use crate::organization::Organization;
use crate::reach::Reach;
use crate::role::{Assigned, Role, RoleId};

/// What the actor need not hold in one comparison. The default exempts nothing, as when a role is written.
#[derive(Debug, Default)]
pub(super) struct Exemptions {
    /// The roles that the actor may assign. They can always pass on the right to assign these.
    pub(super) assignable: BTreeSet<RoleId>,
    /// Whether those roles may themselves be given without being held.
    delegation: bool,
    outside_plan: bool,
}

impl Exemptions {
    /// For giving roles to someone, or managing them. Nobody gains by an exemption themselves.
    pub(super) fn for_recipient(actor: &Evaluator<'_>, is_actor: bool) -> Self {
        let assignable = actor.assignable_roles();
        Self { delegation: !is_actor && !assignable.is_empty(), outside_plan: !is_actor, assignable }
    }

    /// For a step that may pass on the actor's right to assign roles, and nothing else.
    pub(super) fn passing_on(actor: &Evaluator<'_>) -> Self {
        Self::for_recipient(actor, true)
    }

    /// For a step that delegation has no part in, such as a share or taking a permission out of a role.
    pub(super) fn outside_plan_if(outside_plan: bool) -> Self {
        Self { outside_plan, ..Self::default() }
    }

    /// Everyone's roles come with any user, so whoever may give any role may also give those.
    pub(super) fn covers_role(&self, role: &Role) -> bool {
        self.delegation && (self.assignable.contains(&role.id) || role.assigned == Some(Assigned::Everyone))
    }

    /// Whether the plan withholds this permission, or one that it depends on, and so it does not count.
    pub(super) fn covers_permission(&self, organization: &Organization, permission: &Permission) -> bool {
        self.outside_plan
            && organization
                .catalog()
                .dependency_chain(permission)
                .any(|link| !organization.plan_includes(link))
    }

    /// The widest reach at which `holder` has a right through the roles that the actor may give by delegation.
    pub(super) fn delegated_reach(&self, holder: &Evaluator<'_>, right: Right<'_>) -> Option<Reach> {
        if !self.delegation {
            return None;
        }
        let is_delegated = |source: Source<'_>| source.role().is_some_and(|role| self.covers_role(role));
        match right {
            Right::Permission(permission) => holder.widest_through(permission, false, &is_delegated),
            Right::Pattern(pattern) => {
                let mut widest = None;
                holder.find_source(|source| {
                    let held = patterns_in(&source.role().filter(|_| is_delegated(source))?.entries);
                    for (_, reach) in held.filter(|(held, _)| covers(held, pattern)) {
                        widest = widest.max(reach.or(Some(holder.default_reach())));
                    }
                    None::<()>
                });
                widest
            }
        }
    }
}
