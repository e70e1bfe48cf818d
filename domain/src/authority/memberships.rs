//! What the actor may do with a group's membership.
//!
//! A member gets the group's roles and everything that is shared with it, so only someone who could give
//! those may add one. These answers are for deciding what to offer: `plan` checks the command itself.

use super::Authority;
use crate::decision::Target;
use crate::decision::delegation::Giving;
use crate::model::catalog::Operation;
use crate::model::group::Group;
use crate::model::resource::{Holder, Resource};
use crate::model::role::{Assignment, Role};

/// A picker asks about many groups, so only this many of each one's shared resources are examined.
const MAX_SHARES_EXAMINED: usize = 20;

impl<'a> Authority<'a> {
    /// Whether the list of groups is of any use to the actor: they may see some groups, or create one.
    pub fn lists_groups(&self) -> bool {
        self.may_somewhere(Operation::ReadGroups) || self.may_somewhere(Operation::CreateGroups)
    }

    /// Whether the actor may manage the group's members, and could give what a member gets.
    pub fn may_add_members(&self, group: &Group) -> bool {
        self.may_on_group(Operation::ManageMembers, group)
            && self.ungivable_roles_of(group).is_empty()
            && self.may_give_shares_of(group)
    }

    /// The group's unexpired roles that the actor could not give, and so may not take away either.
    pub fn ungivable_roles_of(&self, group: &Group) -> Vec<&'a Role> {
        let unexpired = group.roles.iter().filter(|assignment| self.is_unexpired(assignment));
        let roles = unexpired.filter_map(|assignment| self.organization.role(&assignment.role));
        roles.filter(|role| !self.may_give_role(role, Giving::ToOthers)).collect()
    }

    /// Whether the actor could make the group's unexpired shares themselves. It examines only the first few.
    pub fn may_give_shares_of(&self, group: &Group) -> bool {
        let (organization, holder) = (self.organization, Holder::Group(group.id));
        let may_give = |resource: &Resource| {
            let Some(kind) = organization.catalog().declared_type(&resource.key.kind) else { return true };
            let shares = resource
                .shares
                .iter()
                .filter(|share| share.holder == holder && self.is_unexpired(&share.assignment));
            let mut roles = shares.filter_map(|share| organization.role(&share.assignment.role));
            roles.all(|role| self.may_share_as(role, &Target::resource(organization, kind, resource)))
        };
        organization
            .resources_shared_with(holder)
            .take(MAX_SHARES_EXAMINED)
            .all(|resource| may_give(resource))
    }

    fn is_unexpired(&self, assignment: &Assignment) -> bool {
        self.evaluator.is_none_or(|actor| assignment.holds_at(actor.lens.at))
    }
}
