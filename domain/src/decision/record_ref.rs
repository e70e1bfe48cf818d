//! [`RecordRef`]: a reference to any stored record that a permission can be used on.

use std::fmt;

use super::Target;
use crate::model::catalog::ResourceTypeId;
use crate::model::group::GroupId;
use crate::model::resource::{Holder, ResourceKey};
use crate::model::user::UserId;
use crate::organization::Organization;

/// Identifies a user, group or resource. It stays valid across snapshots, unlike a [`Target`].
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RecordRef {
    User(UserId),
    Group(GroupId),
    Resource(ResourceKey),
}

impl fmt::Display for RecordRef {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::User(id) => write!(out, "user:{id}"),
            Self::Group(id) => write!(out, "group:{id}"),
            Self::Resource(key) => key.fmt(out),
        }
    }
}

impl From<Holder> for RecordRef {
    fn from(holder: Holder) -> Self {
        match holder {
            Holder::User(id) => Self::User(id),
            Holder::Group(id) => Self::Group(id),
        }
    }
}

impl RecordRef {
    /// The record as the target of a decision, or `None` if it does not exist in `organization`.
    pub fn target<'a>(&self, organization: &'a Organization) -> Option<Target<'a>> {
        match self {
            Self::User(id) => Some(Target::user(organization, organization.user(*id)?)),
            Self::Group(id) => Some(Target::group(organization, organization.group(*id)?)),
            Self::Resource(key) => {
                Target::stored(organization, organization.catalog().declared_type(&key.kind)?, &key.id)
            }
        }
    }

    /// Every record of a type, in no particular order.
    pub fn all(organization: &Organization, kind: ResourceTypeId) -> Vec<Self> {
        match kind {
            ResourceTypeId::USER => organization.users().map(|user| Self::User(user.id)).collect(),
            ResourceTypeId::GROUP => organization.groups().map(|group| Self::Group(group.id)).collect(),
            _ => (organization.resources(&organization.catalog().resource_type(kind).name))
                .map(|resource| Self::Resource(resource.key.clone()))
                .collect(),
        }
    }
}
