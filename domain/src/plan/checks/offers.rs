//! Which roles a form may offer, so that nobody picks one that would then be refused.
//!
//! These ask the checks that a command would, about the role alone. A command can still be refused for whom it
//! names, or for how long it gives.

use jiff::{SignedDuration, Timestamp};

use super::escalation::Step;
use crate::authority::Authority;
use crate::decision::Target;
use crate::decision::delegation::Giving;
use crate::model::catalog::Operation;
use crate::model::role::Role;
use crate::support::paging::Search;

impl<'a> Authority<'a> {
    /// Whether they hold the role or may assign it. No guard is asked.
    pub fn may_give_role(&self, role: &Role, giving: Giving) -> bool {
        let (step, until) = match giving {
            Giving::ToOthers | Giving::ToSelf => (Step::Assigning, self.the_next_moment()),
            Giving::InRole => (Step::Writing, None),
        };
        self.escalation_in_role(self.organization, step, None, role, until, giving == Giving::ToSelf)
            .is_none()
    }

    /// The matching roles that they [may give](Self::may_give_role). Whoever assigns roles is shown these even
    /// without the right to read roles.
    pub fn givable_roles(&self, search: &Search, giving: Giving) -> impl Iterator<Item = &'a Role> {
        let assigns = [Operation::AssignRoles, Operation::AssignGroupRoles]
            .into_iter()
            .any(|it| self.may_somewhere(it));
        let roles = (assigns || self.may(Operation::ReadRoles)).then(|| self.organization.roles());
        roles.into_iter().flatten().filter(move |role| {
            role.is_given_by_hand()
                && search.matches(&[&role.name, &role.api_id, &role.description])
                && self.may_give_role(role, giving)
        })
    }

    /// Whether they hold, on this record, all that the resource role would give someone else.
    pub fn may_share_as(&self, role: &Role, target: &Target<'_>) -> bool {
        self.escalation_in_share(role, target, self.the_next_moment(), false).is_none()
    }

    /// The shortest time for which anything can be given. Someone with a temporary role can still give that long.
    fn the_next_moment(&self) -> Option<Timestamp> {
        self.evaluator?.lens.at.checked_add(SignedDuration::from_nanos(1)).ok()
    }
}
