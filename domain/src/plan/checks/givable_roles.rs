//! Which roles a form may offer, so that nobody picks one that would then be refused.
//!
//! These run the escalation check on the role alone. The command can still be refused because of its
//! recipient, or because it gives the role for too long.

use jiff::{SignedDuration, Timestamp};

use super::escalation::Step;
use crate::authority::Authority;
use crate::decision::Target;
use crate::decision::delegation::Giving;
use crate::model::catalog::Operation;
use crate::model::role::Role;
use crate::support::paging::Search;

impl<'a> Authority<'a> {
    /// Whether the actor holds all of the role or may assign it. It does not check their right to assign
    /// roles at all.
    pub fn may_give_role(&self, role: &Role, giving: Giving) -> bool {
        let (step, until) = match giving {
            Giving::ToOthers | Giving::ToSelf => (Step::Assigning, self.earliest_end()),
            Giving::InRole => (Step::Writing, None),
        };
        self.escalation_in_role(self.organization, step, None, role, until, giving == Giving::ToSelf)
            .is_none()
    }

    /// The roles that match `search` and that the actor [may give](Self::may_give_role). Whoever assigns
    /// roles is shown these even without the right to read roles.
    pub fn givable_roles(&self, search: &Search, giving: Giving) -> impl Iterator<Item = &'a Role> {
        let assigns =
            self.may_somewhere(Operation::AssignRoles) || self.may_somewhere(Operation::AssignGroupRoles);
        let roles = (assigns || self.may(Operation::ReadRoles)).then(|| self.organization.roles());
        roles.into_iter().flatten().filter(move |role| {
            role.is_given_by_hand()
                && search.matches(&[&role.name, &role.api_id, &role.description])
                && self.may_give_role(role, giving)
        })
    }

    /// Whether the actor holds, on this record, everything that a share of the resource role would give
    /// someone else.
    pub fn may_share_as(&self, role: &Role, target: &Target<'_>) -> bool {
        self.escalation_in_share(role, target, self.earliest_end(), false).is_none()
    }

    /// The earliest end date that a role can be given with. Asking with this date keeps a role on offer for
    /// an actor who holds it only temporarily.
    fn earliest_end(&self) -> Option<Timestamp> {
        self.evaluator?.lens.at.checked_add(SignedDuration::from_nanos(1)).ok()
    }
}
