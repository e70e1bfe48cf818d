//! The record that a decision is about.

use std::slice;

use crate::model::catalog::{ResourceType, ResourceTypeId};
use crate::model::group::{Group, GroupId};
use crate::model::reach::{Division, Ownership, Reach};
use crate::model::resource::{Resource, Share};
use crate::model::user::{User, UserId};
use crate::organization::Organization;
use crate::organization::index::entries::ResourceEntry;

/// What a decision needs to know of a resource, whether it is stored or only described.
#[derive(Debug, Clone, Copy)]
pub struct Target<'a> {
    pub kind: ResourceTypeId,
    pub organization: &'a Organization,
    pub owners: &'a [UserId],
    pub groups: &'a [GroupId],
    pub tags: &'a [String],
    pub shares: &'a [Share],
}

impl<'a> Target<'a> {
    /// A resource that nobody owns and that is in no group.
    pub fn bare(organization: &'a Organization, kind: ResourceTypeId) -> Self {
        Self { kind, organization, owners: &[], groups: &[], tags: &[], shares: &[] }
    }

    pub fn organization(organization: &'a Organization) -> Self {
        Self::bare(organization, ResourceTypeId::ORGANIZATION)
    }

    pub fn user(organization: &'a Organization, user: &'a User) -> Self {
        Self { owners: slice::from_ref(&user.id), ..Self::bare(organization, ResourceTypeId::USER) }
    }

    pub fn group(organization: &'a Organization, group: &'a Group) -> Self {
        Self { groups: slice::from_ref(&group.id), ..Self::bare(organization, ResourceTypeId::GROUP) }
    }

    pub fn resource(organization: &'a Organization, kind: &ResourceType, resource: &'a Resource) -> Self {
        let Resource { owners, groups, tags, shares, .. } = resource;
        Self { kind: kind.id, organization, owners, groups, tags, shares }
    }

    /// The stored record of this type and id.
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

    /// The groups that it counts as being in.
    #[inline]
    pub fn effective_groups(&self) -> impl Iterator<Item = GroupId> + use<'a> {
        let organization = self.organization;
        let follows_owners = organization.catalog().resource_type(self.kind).ownership == Ownership::User;
        let owners = if follows_owners { self.owners } else { &[] };
        let of_owners = owners.iter().flat_map(|&owner| organization.groups_of(owner));
        self.groups.iter().chain(of_owners).copied()
    }

    /// Whether a reach covers it, for a user of its own organization who is in these groups.
    #[inline]
    pub(crate) fn is_within(&self, reach: Reach, user: UserId, mine: &[GroupId]) -> bool {
        let tree = self.organization;
        match reach {
            Reach::System | Reach::Organization => true,
            _ if self.owners.contains(&user) => true,
            Reach::Own => false,
            Reach::Group => self.effective_groups().any(|home| mine.contains(&home)),
            Reach::Division => match tree.catalog().resource_type(self.kind).division {
                Division::Below => {
                    self.effective_groups().any(|home| mine.iter().any(|&own| tree.is_within(home, own)))
                }
                Division::Above => {
                    self.effective_groups().any(|home| mine.iter().any(|&own| tree.is_within(own, home)))
                }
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
