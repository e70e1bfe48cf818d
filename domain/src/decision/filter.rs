//! List filtering: describes the records that a user may act on as a condition, which an application can add
//! to its own database query.

use std::collections::BTreeSet;

use super::{Evaluator, Target};
use crate::model::catalog::{Permission, ResourceType};
use crate::model::group::GroupId;
use crate::model::reach::{Ownership, Reach};
use crate::model::user::UserId;
use crate::organization::Organization;

/// The records of one type on which a user may use a permission.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Filter {
    Everything,
    Nothing,
    Matching(Criteria),
}

/// A condition on records. One matches if it has any of these owners, is in any of these groups, or has any
/// of these ids.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Criteria {
    pub owners: BTreeSet<UserId>,
    pub groups: BTreeSet<GroupId>,
    pub ids: BTreeSet<String>,
}

impl Filter {
    /// The records that match either filter.
    pub(crate) fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Everything, _) | (_, Self::Everything) => Self::Everything,
            (Self::Nothing, only) | (only, Self::Nothing) => only,
            (Self::Matching(mut one), Self::Matching(mut other)) => {
                one.owners.append(&mut other.owners);
                one.groups.append(&mut other.groups);
                one.ids.append(&mut other.ids);
                Self::Matching(one)
            }
        }
    }
}

impl Criteria {
    pub fn matches(&self, id: &str, target: &Target<'_>) -> bool {
        target.owners.iter().any(|owner| self.owners.contains(owner))
            || target.groups.iter().any(|group| self.groups.contains(group))
            || self.ids.contains(id)
    }
}

impl Evaluator<'_> {
    /// Describes the records of type `kind` in the organization `location` on which the user may use
    /// `permission`.
    pub fn filter(&self, permission: &Permission, location: &Organization, kind: &ResourceType) -> Filter {
        // Owners, groups, tags and shares can only add access. If a resource with none is allowed, all are.
        if self.allows(permission, Some(&Target::bare(location, kind.id))) {
            return Filter::Everything;
        }
        if permission.resource != Some(kind.id) {
            return Filter::Nothing;
        }
        let is_same_organization = location.id() == self.organization.id();
        let mut criteria = self
            .reach(permission)
            .filter(|_| is_same_organization)
            .map(|reach| self.criteria_for_reach(reach, kind))
            .unwrap_or_default();

        // Criteria cannot express tags or shares. Both exist only on stored records, so list those by id.
        let by_id: Box<dyn Iterator<Item = (String, Target<'_>)>> =
            if self.base_role.is_some_and(|base| base.only_tagged.is_some()) {
                location.targets(kind)
            } else {
                let shared = self.holders().flat_map(|holder| location.resources_shared_with(holder));
                let of_type = shared.filter(|resource| *resource.key.kind == kind.name);
                Box::new(of_type.map(|resource| {
                    (resource.key.id.to_string(), Target::resource(location, kind, resource))
                }))
            };
        let additional = by_id
            .filter(|(id, target)| !criteria.matches(id, target) && self.allows(permission, Some(target)));
        criteria.ids = additional.map(|(id, _)| id).collect();
        if criteria == Criteria::default() { Filter::Nothing } else { Filter::Matching(criteria) }
    }

    /// The owners and groups that a relative reach covers for this user.
    fn criteria_for_reach(&self, reach: Reach, kind: &ResourceType) -> Criteria {
        let groups = self.groups_in_reach(reach, kind.id);
        let owner_groups = groups.iter().filter(|_| kind.ownership == Ownership::User);
        let colleagues = owner_groups.flat_map(|&group| self.organization.member_ids(group));
        Criteria { owners: colleagues.chain([self.user.id]).collect(), groups, ids: BTreeSet::new() }
    }
}
