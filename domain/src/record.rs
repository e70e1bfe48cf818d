//! A name for any stored record that a permission can be used on.

use std::fmt;

use crate::authority::Authority;
use crate::catalog::ResourceTypeId;
use crate::decision::Target;
use crate::group::GroupId;
use crate::organization::Organization;
use crate::resource::{Holder, ResourceKey};
use crate::user::UserId;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Record {
    User(UserId),
    Group(GroupId),
    Resource(ResourceKey),
}

impl fmt::Display for Record {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::User(id) => write!(out, "user:{id}"),
            Self::Group(id) => write!(out, "group:{id}"),
            Self::Resource(key) => key.fmt(out),
        }
    }
}

impl From<Holder> for Record {
    fn from(holder: Holder) -> Self {
        match holder {
            Holder::User(id) => Self::User(id),
            Holder::Group(id) => Self::Group(id),
        }
    }
}

impl Record {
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

impl Authority<'_> {
    /// What a person calls a record, if the actor may know that.
    pub fn name_of(&self, record: &Record) -> Option<String> {
        match record {
            Record::User(id) => self
                .organization
                .user(*id)
                .filter(|user| self.knows_user(user))
                .map(|user| user.display_name()),
            Record::Group(id) => self
                .organization
                .group(*id)
                .filter(|group| self.knows_group(group))
                .map(|group| group.name.clone()),
            Record::Resource(key) => {
                let resource = self.resource(self.resource_type(&key.kind).ok()?, &key.id).ok()?;
                Some(resource.display_name().to_owned())
            }
        }
    }
}
