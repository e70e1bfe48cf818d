//! The searches that an application can run: who may act on a resource, which resources a user may act on,
//! and which actions a user may take. Also resolves the resource that a request names.
//!
//! Each search asks the evaluator, so it cannot disagree with a single decision.

use std::sync::Arc;

use jiff::Timestamp;

use super::{Evaluator, Target};
use crate::model::catalog::{Permission, ResourceType, ResourceTypeId};
use crate::model::group::GroupId;
use crate::model::resource::Unset;
use crate::model::user::{User, UserId};
use crate::organization::Organization;

/// The owners and groups that a request supplies for a resource. They are used where the stored record has
/// none set, or where there is no stored record.
#[derive(Debug, Clone, Default)]
pub struct ResourceProperties {
    owners: Vec<UserId>,
    groups: Vec<GroupId>,
}

impl ResourceProperties {
    /// Resolves the names of owners and groups. Unknown names are dropped, so they give nobody access.
    pub fn new(organization: &Organization, owners: &[String], groups: &[String]) -> Self {
        Self {
            owners: owners
                .iter()
                .filter_map(|name| organization.user_named(name))
                .map(|user| user.id)
                .collect(),
            groups: groups
                .iter()
                .filter_map(|name| organization.group_named(name))
                .map(|group| group.id)
                .collect(),
        }
    }
}

impl<'a> Target<'a> {
    /// Resolves the resource that a request names, combining the stored record with the request's properties.
    ///
    /// Stored values take precedence, field by field. Returns `None` if the type is unknown, or if the
    /// resource is neither stored nor described.
    #[inline]
    pub fn find(
        organization: &'a Organization,
        kind: &str,
        id: &str,
        properties: Option<&'a ResourceProperties>,
    ) -> Option<Self> {
        let kind = organization.catalog().resource_type_named(kind)?;
        let stored = Self::stored(organization, kind, id);
        let Some(ResourceProperties { owners, groups }) =
            properties.filter(|_| kind.id != ResourceTypeId::ORGANIZATION)
        else {
            return stored;
        };
        let (target, unset) = match stored {
            None => (Self::bare(organization, kind.id), Unset::BOTH),
            Some(stored) => {
                let resource = organization.resource(&kind.name, id);
                (stored, resource.map(|resource| resource.unset).unwrap_or_default())
            }
        };
        Some(Self {
            owners: if unset.owners { owners } else { target.owners },
            groups: if unset.groups { groups } else { target.groups },
            ..target
        })
    }
}

impl Organization {
    /// The users of this organization who may use the permission on the target, in no particular order.
    pub fn users_allowed<'a>(
        &'a self,
        permission: &'a Permission,
        target: Option<&'a Target<'a>>,
        now: Timestamp,
    ) -> impl Iterator<Item = &'a Arc<User>> {
        self.users().filter(move |user| Evaluator::new(self, user, now).allows(permission, target))
    }

    /// Every stored record of a type, with the id by which an application names it.
    pub fn targets<'a>(
        &'a self,
        kind: &'a ResourceType,
    ) -> Box<dyn Iterator<Item = (String, Target<'a>)> + 'a> {
        match kind.id {
            ResourceTypeId::USER => {
                Box::new(self.users().map(|user| (user.public_id(), Target::user(self, user))))
            }
            ResourceTypeId::GROUP => {
                Box::new(self.groups().map(|group| (group.name.clone(), Target::group(self, group))))
            }
            ResourceTypeId::ORGANIZATION => {
                Box::new([(self.settings().alias.clone(), Target::organization(self))].into_iter())
            }
            _ => Box::new(
                self.resources(&kind.name)
                    .map(|resource| (resource.key.id.to_string(), Target::resource(self, kind, resource))),
            ),
        }
    }
}

impl<'a> Evaluator<'a> {
    /// The ids of the stored records in `location` that the user may act on, in no particular order.
    pub fn resources_allowed(
        &self,
        permission: &Permission,
        location: &Organization,
        kind: &ResourceType,
    ) -> Vec<String> {
        location
            .targets(kind)
            .filter(|(_, target)| self.allows(permission, Some(target)))
            .map(|(id, _)| id)
            .collect()
    }

    /// The permissions of the target's type that the user may use on it.
    pub fn actions_allowed(&self, target: &Target<'_>) -> Vec<&'a Permission> {
        let permissions = self.organization.catalog().permissions_on(target.kind);
        permissions.filter(|permission| self.allows(permission, Some(target))).collect()
    }
}
