//! The exceptions to "nobody gives what they do not hold": delegation, and what is outside the plan.

use std::collections::BTreeSet;

use super::comparison::Right;
use crate::decision::patterns::{covers, patterns_in};
use crate::decision::{EvalContext, Evaluator, Source};
use crate::model::catalog::Permission;
use crate::model::reach::Reach;
use crate::model::role::{Assigned, Assignment, Role, RoleId};
use crate::model::user::User;
use crate::organization::Organization;

/// What the actor need not hold in one comparison. The default exempts nothing, as when a role is written.
#[derive(Debug, Default)]
pub(crate) struct Exemptions {
    /// The roles that the actor may assign. They can always pass on the right to assign these.
    pub(crate) assignable: BTreeSet<RoleId>,
    /// Whether those roles may themselves be given without being held.
    delegation: bool,
    outside_plan: bool,
}

impl Exemptions {
    /// For giving roles to someone, or managing them. Nobody gains by an exemption themselves.
    pub(crate) fn for_recipient(actor: &Evaluator<'_>, is_actor: bool) -> Self {
        let assignable = actor.assignable_roles();
        Self { delegation: !is_actor && !assignable.is_empty(), outside_plan: !is_actor, assignable }
    }

    /// For a step that may pass on the actor's right to assign roles, and nothing else.
    pub(crate) fn passing_on(actor: &Evaluator<'_>) -> Self {
        Self::for_recipient(actor, true)
    }

    /// For a step that delegation has no part in, such as a share or taking a permission out of a role.
    pub(crate) fn outside_plan_if(outside_plan: bool) -> Self {
        Self { outside_plan, ..Self::default() }
    }

    /// Everyone's roles come with any user, so whoever may give any role may also give those.
    pub(crate) fn covers_role(&self, role: &Role) -> bool {
        self.delegation && (self.assignable.contains(&role.id) || role.assigned == Some(Assigned::Everyone))
    }

    /// Whether the plan withholds this permission, or one that it depends on, and so it does not count.
    pub(crate) fn covers_permission(&self, organization: &Organization, permission: &Permission) -> bool {
        self.outside_plan
            && organization
                .catalog()
                .dependency_chain(permission)
                .any(|link| !organization.plan_includes(link))
    }

    /// The widest reach at which the actor could give `holder` a right by delegation. It need not come through
    /// one of those roles: someone with a part of what the actor may assign is no stronger than its holders.
    pub(crate) fn delegated_reach(&self, holder: &Evaluator<'_>, right: Right<'_>) -> Option<Reach> {
        if !self.delegation {
            return None;
        }
        let given_all = User {
            base_role: holder.user.base_role.clone(),
            roles: self.assignable.iter().cloned().map(Assignment::lasting).collect(),
            ..User::default()
        };
        let given_all = Evaluator::with_context(
            holder.organization,
            &given_all,
            EvalContext { legacy: false, ..holder.lens },
        );
        self.reach_through_covered_roles(holder, right)
            .max(self.reach_through_covered_roles(&given_all, right))
    }

    fn reach_through_covered_roles(&self, holder: &Evaluator<'_>, right: Right<'_>) -> Option<Reach> {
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
