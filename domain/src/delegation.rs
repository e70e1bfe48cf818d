//! Delegation: the roles that a role's holders may give to others without holding them.

use std::collections::BTreeSet;

use crate::decision::{Evaluator, Source};
use crate::organization::Organization;
use crate::role::{Role, RoleId, RoleRecord};

pub(crate) const RESOURCE_ROLES_ASSIGN_NOTHING: &str =
    "A resource role applies to one record, so it cannot assign other roles.";

impl Organization {
    /// The roles that `role` lists in `assigns`. One that a catalog upgrade has removed is left out.
    pub fn assigned_roles<'a>(&'a self, role: &'a RoleRecord) -> impl Iterator<Item = &'a Role> {
        role.assigns.iter().filter_map(|id| self.role(id)).filter(|role| role.is_given_by_hand())
    }

    /// The API ids of the roles that `role` assigns, sorted.
    pub fn assigned_api_ids(&self, role: &RoleRecord) -> Vec<String> {
        let mut api_ids: Vec<String> = self.assigned_roles(role).map(|role| role.api_id.clone()).collect();
        api_ids.sort();
        api_ids
    }

    /// The roles that list `role` in their `assigns`.
    pub fn roles_assigning(&self, role: &RoleId) -> Vec<&Role> {
        let mut roles = self.roles();
        roles.retain(|other| other.assigns.contains(role));
        roles
    }
}

impl<'a> Source<'a> {
    /// The role that the user holds through this source, unless it is a base role or a share.
    pub(crate) fn role(self) -> Option<&'a Role> {
        match self {
            Self::Legacy(role) | Self::Role(role) | Self::GroupRole(_, role) => Some(role),
            Self::BaseRole(_) | Self::Share(..) | Self::Unowned => None,
        }
    }
}

impl Evaluator<'_> {
    /// The roles that the user's own roles list in `assigns`.
    pub fn assignable_roles(&self) -> BTreeSet<RoleId> {
        let mut assignable = BTreeSet::new();
        if self.user.disabled && !self.lens.as_if_live {
            return assignable;
        }
        self.find_source(|source| {
            assignable.extend(self.organization.assigned_roles(source.role()?).map(|role| role.id.clone()));
            None::<()>
        });
        assignable
    }
}
