//! The two kinds of access that an actor may give without holding it: roles that they may assign by
//! delegation, and permissions that are outside the organization's plan.

use std::collections::BTreeSet;

use crate::decision::Evaluator;
use crate::model::catalog::Permission;
use crate::model::role::{Assigned, Role, RoleId};
use crate::organization::Organization;

/// What the actor need not hold in one comparison. The default exempts nothing, and is used for adding to a
/// role.
#[derive(Debug, Default)]
pub(crate) struct Exemptions {
    /// The roles that the actor may assign. The actor can always pass on the right to assign these.
    pub(super) assignable: BTreeSet<RoleId>,
    /// Whether the `assignable` roles themselves may be given without being held.
    delegation: bool,
    /// Whether permissions outside the plan may be given without being held.
    outside_plan: bool,
}

impl Exemptions {
    /// For giving roles to a user, or managing that user. Neither exemption applies if the user is the actor.
    pub(crate) fn for_recipient(actor: &Evaluator<'_>, is_actor: bool) -> Self {
        let assignable = actor.assignable_roles();
        Self { delegation: !is_actor && !assignable.is_empty(), outside_plan: !is_actor, assignable }
    }

    /// For a step that may pass on the actor's right to assign roles, and has no other exemption.
    pub(crate) fn right_to_assign_only(actor: &Evaluator<'_>) -> Self {
        Self::for_recipient(actor, true)
    }

    /// For a step to which delegation does not apply, such as a share or taking a permission out of a role.
    pub(super) fn outside_plan_if(outside_plan: bool) -> Self {
        Self { outside_plan, ..Self::default() }
    }

    pub(super) fn allows_delegation(&self) -> bool {
        self.delegation
    }

    /// Whether the role may be given by delegation. The roles that everyone has come with any new user, so
    /// whoever may assign any role may give those too.
    pub(super) fn covers_role(&self, role: &Role) -> bool {
        self.delegation && (self.assignable.contains(&role.id) || role.assigned == Some(Assigned::Everyone))
    }

    /// Whether the permission is exempt because it, or one that it depends on, is outside the plan.
    pub(super) fn covers_permission(&self, organization: &Organization, permission: &Permission) -> bool {
        self.outside_plan
            && (organization.catalog().dependency_chain(permission))
                .any(|link| !organization.plan_includes(link))
    }
}
