//! [`Target`]: the resource that a decision is about, and whether a reach covers it.

use std::slice;

use crate::model::catalog::{ResourceType, ResourceTypeId};
use crate::model::group::{Group, GroupId};
use crate::model::reach::{Division, Ownership, Reach};
use crate::model::resource::{Resource, Share};
use crate::model::user::{User, UserId};
use crate::organization::Organization;
use crate::organization::index::entries::ResourceEntry;

/// The resource that a decision is about, reduced to what the evaluator needs. It may be a stored record, or
/// one that a request only describes.
#[derive(Debug, Clone, Copy)]
pub struct Target<'a> {
    pub kind: ResourceTypeId,
    /// The organization that the resource belongs to. With system reach, this need not be the user's.
    pub organization: &'a Organization,
    pub owners: &'a [UserId],
    pub groups: &'a [GroupId],
    pub tags: &'a [String],
    pub shares: &'a [Share],
}

impl<'a> Target<'a> {
    /// A resource with no owners, groups, tags or shares. Only a reach of `organization` or wider covers it.
    pub fn bare(organization: &'a Organization, kind: ResourceTypeId) -> Self {
        Self { kind, organization, owners: &[], groups: &[], tags: &[], shares: &[] }
    }

    /// The organization itself, as a resource.
    pub fn organization(organization: &'a Organization) -> Self {
        Self::bare(organization, ResourceTypeId::ORGANIZATION)
    }

    /// A user, as a resource. Each user owns their own record.
    pub fn user(organization: &'a Organization, user: &'a User) -> Self {
        Self { owners: slice::from_ref(&user.id), ..Self::bare(organization, ResourceTypeId::USER) }
    }

    /// A group, as a resource. Each group counts as being in itself.
    pub fn group(organization: &'a Organization, group: &'a Group) -> Self {
        Self { groups: slice::from_ref(&group.id), ..Self::bare(organization, ResourceTypeId::GROUP) }
    }

    pub fn resource(organization: &'a Organization, kind: &ResourceType, resource: &'a Resource) -> Self {
        let Resource { owners, groups, tags, shares, .. } = resource;
        Self { kind: kind.id, organization, owners, groups, tags, shares }
    }

    /// Looks up a stored record by type and id. A user may also be named by external id or email, a group by
    /// name, and the organization by its alias.
    #[inline]
    pub fn stored(organization: &'a Organization, kind: &ResourceType, id: &str) -> Option<Self> {
        match kind.id {
            ResourceTypeId::USER => organization.user_named(id).map(|user| Self::user(organization, user)),
            ResourceTypeId::GROUP => {
                organization.group_named(id).map(|group| Self::group(organization, group))
            }
            ResourceTypeId::ORGANIZATION => organization
                .settings()
                .alias
                .eq_ignore_ascii_case(id)
                .then(|| Self::organization(organization)),
            _ => organization.resource_entry(&kind.name, id).map(|entry| entry.target(organization, kind.id)),
        }
    }

    /// The groups that the resource counts as being in: its own, plus its owners' groups if its type has
    /// [`Ownership::User`].
    #[inline]
    pub fn effective_groups(&self) -> impl Iterator<Item = GroupId> + use<'a> {
        let organization = self.organization;
        let follows_owners = organization.catalog().resource_type(self.kind).ownership == Ownership::User;
        let owners = if follows_owners { self.owners } else { &[] };
        let of_owners = owners.iter().flat_map(|&owner| organization.groups_of(owner));
        self.groups.iter().chain(of_owners).copied()
    }

    /// Whether `reach` covers the resource for a user who is in `user_groups`. The caller must check that the
    /// user and the resource are in the same organization.
    #[inline]
    pub(crate) fn is_within(&self, reach: Reach, user: UserId, user_groups: &[GroupId]) -> bool {
        let organization = self.organization;
        match reach {
            Reach::System | Reach::Organization => true,
            _ if self.owners.contains(&user) => true,
            Reach::Own => false,
            Reach::Group => self.effective_groups().any(|group| user_groups.contains(&group)),
            Reach::Division => match organization.catalog().resource_type(self.kind).division {
                Division::Below => self
                    .effective_groups()
                    .any(|group| user_groups.iter().any(|&own| organization.is_within(group, own))),
                Division::Above => self
                    .effective_groups()
                    .any(|group| user_groups.iter().any(|&own| organization.is_within(own, group))),
            },
        }
    }
}

impl ResourceEntry {
    #[inline]
    pub(crate) fn target<'a>(&'a self, organization: &'a Organization, kind: ResourceTypeId) -> Target<'a> {
        Target {
            kind,
            organization,
            owners: self.owners(),
            groups: self.groups(),
            tags: self.tags(),
            shares: self.shares(),
        }
    }
}
