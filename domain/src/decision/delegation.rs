//! Delegation: a role can list other roles in `assigns`, and its holders may then give those to other people
//! without holding them.
//!
//! This module answers who can assign what. `plan` enforces it.

use std::collections::{BTreeMap, BTreeSet};

use super::{Evaluator, Source};
use crate::model::role::{Assigned, Role, RoleId, RoleRecord};
use crate::organization::Organization;

/// Where the actor wants to put a role. Delegation applies only to `ToOthers`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Giving {
    /// To another user, or to a group that the actor is not in.
    ToOthers,
    /// To the actor, or to one of the actor's groups.
    ToSelf,
    /// Into the `assigns` list of another role.
    InRole,
}

impl Organization {
    /// Whether anyone holds the role, has it as a share, can obtain it through delegation, or would get it as
    /// the default for new users.
    pub fn role_is_in_use(&self, role: &Role) -> bool {
        let is_held = |role: &Role| {
            self.role_is_assigned(role)
                || self.resources_sharing_role(&role.id).next().is_some()
                || role.assigned == Some(Assigned::Default)
        };
        is_held(role) || self.roles_leading_to(&role.id).into_iter().any(is_held)
    }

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

    /// The transitive closure of `assigns`, starting from `roles`. Roles in `except` are skipped, and so is
    /// anything reachable only through them.
    pub fn assigned_at_any_depth<'a>(
        &'a self,
        roles: impl IntoIterator<Item = &'a RoleRecord>,
        except: &BTreeSet<RoleId>,
    ) -> Vec<&'a Role> {
        let mut pending: Vec<&Role> = roles.into_iter().flat_map(|role| self.assigned_roles(role)).collect();
        let (mut seen, mut found) = (BTreeSet::new(), Vec::new());
        while let Some(role) = pending.pop() {
            if !except.contains(&role.id) && seen.insert(&role.id) {
                found.push(role);
                pending.extend(self.assigned_roles(role));
            }
        }
        found
    }

    /// The roles that assign `role` directly or indirectly, and whose holders could therefore obtain it.
    pub(crate) fn roles_leading_to(&self, role: &RoleId) -> Vec<&Role> {
        let mut assigners: BTreeMap<&RoleId, Vec<&Role>> = BTreeMap::new();
        for assigner in self.roles() {
            assigner.assigns.iter().for_each(|id| assigners.entry(id).or_default().push(assigner));
        }
        let (mut pending, mut found) = (assigners.remove(role).unwrap_or_default(), BTreeMap::new());
        while let Some(assigner) = pending.pop() {
            pending.extend(assigners.remove(&assigner.id).unwrap_or_default());
            found.insert(&assigner.id, assigner);
        }
        found.into_values().collect()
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

impl<'a> Evaluator<'a> {
    /// The roles that the user may give by delegation: those that their own roles list in `assigns`.
    pub fn assignable_roles(&self) -> BTreeSet<RoleId> {
        let assigned =
            self.delegating_roles().into_iter().flat_map(|role| self.organization.assigned_roles(role));
        assigned.map(|role| role.id.clone()).collect()
    }

    /// The user's roles that have a non-empty `assigns`. A disabled user has none, unless dormant access is
    /// being counted.
    pub(crate) fn delegating_roles(&self) -> Vec<&'a Role> {
        let mut roles = Vec::new();
        if !self.user.disabled || self.lens.as_if_live {
            self.find_source(|source| {
                roles.extend(source.role().filter(|role| !role.assigns.is_empty()));
                None::<()>
            });
        }
        roles
    }
}
