//! An organization as a file, in TOML or JSON. An absent key leaves its value as it is.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use crate::model::group::{Group, GroupId};
use crate::model::legacy::DisabledFields;
use crate::model::reach::Reach;
use crate::model::resource::{Holder, Resource, Share};
use crate::model::role::{Assignment, AssignmentInput, Origin, Role};
use crate::model::user::{User, UserId};
use crate::organization::Organization;
use crate::support::message::Message;
use crate::support::text::fold;
use crate::support::time;

/// Tells a key that is `null` from one that is absent.
pub fn nullable<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    input: D,
) -> Result<Option<Option<T>>, D::Error> {
    Option::deserialize(input).map(Some)
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OrganizationFile {
    pub alias: String,
    pub name: Option<String>,
    pub catalog: Option<String>,
    #[serde(deserialize_with = "nullable")]
    pub features: Option<Option<Vec<String>>>,
    pub system: Option<bool>,
    pub legacy: Option<LegacyFile>,
    pub roles: Vec<RoleFile>,
    pub groups: Vec<GroupFile>,
    pub users: Vec<UserFile>,
    pub resources: Vec<ResourceFile>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LegacyFile {
    pub can_switch: Option<bool>,
    pub ends_at: Option<String>,
    pub switched: Option<bool>,
    pub disabled_fields: Option<DisabledFields>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RoleFile {
    pub api_id: String,
    pub name: Option<String>,
    pub description: Option<String>,
    pub resource: Option<String>,
    pub permissions: Option<Vec<String>>,
    pub reach: Option<IndexMap<String, Reach>>,
    pub assigns: Option<Vec<String>>,
}

/// A role's API id, or a table that also says when it ends.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "expected a role's API id, or a table with “role” and “until”"
)]
pub enum AssignmentFile {
    Lasting(String),
    Temporary { role: String, until: String },
}

impl AssignmentFile {
    /// Parses the end date, if there is one.
    pub fn to_input(&self) -> Result<AssignmentInput, Message> {
        match self {
            Self::Lasting(api_id) => Ok(api_id.as_str().into()),
            Self::Temporary { role, until } => {
                Ok(AssignmentInput { api_id: role.clone(), until: Some(time::parse(until)?) })
            }
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct GroupFile {
    pub name: String,
    #[serde(deserialize_with = "nullable")]
    pub parent: Option<Option<String>>,
    pub roles: Option<Vec<AssignmentFile>>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct UserFile {
    pub email: String,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    #[serde(deserialize_with = "nullable")]
    pub external_id: Option<Option<String>>,
    pub role: Option<String>,
    #[serde(deserialize_with = "nullable")]
    pub custom_role: Option<Option<String>>,
    pub roles: Option<Vec<AssignmentFile>>,
    pub groups: Option<Vec<String>>,
    #[serde(deserialize_with = "nullable")]
    pub sidebar_pages: Option<Option<Vec<String>>>,
    pub disabled: Option<bool>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ResourceFile {
    #[serde(rename = "type")]
    pub kind: String,
    pub id: String,
    pub name: Option<String>,
    pub owners: Option<Vec<String>>,
    pub groups: Option<Vec<String>>,
    pub tags: Option<Vec<String>>,
    pub shares: Option<Vec<ShareFile>>,
    pub fields: Option<BTreeMap<String, Value>>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ShareFile {
    pub user: Option<String>,
    pub group: Option<String>,
    pub role: String,
    pub until: Option<String>,
}

fn unless_empty(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}

impl Organization {
    /// The file that describes this organization, in a fixed order. Applying it changes nothing.
    pub fn export(&self) -> OrganizationFile {
        // Applying `switched` rewrites built-in roles, so even those at their default must be stated.
        let switched = self.legacy().is_some_and(|legacy| legacy.switched);
        let is_stated = |role: &&Role| match role.origin {
            Origin::Builtin { editable } => editable && switched,
            Origin::Overridden | Origin::Custom => true,
        };
        let mut groups: Vec<&Group> = self.groups().map(AsRef::as_ref).collect();
        groups.sort_by_cached_key(|group| (self.lineage(group.id).count(), fold(&group.name)));
        let mut users: Vec<&User> = self.users().map(AsRef::as_ref).collect();
        users.sort_by_cached_key(|user| fold(&user.email));
        let mut resources: Vec<&Resource> = self
            .catalog()
            .declared_types()
            .flat_map(|kind| self.resources(&kind.name))
            .map(AsRef::as_ref)
            .collect();
        resources.sort_by_key(|&resource| &resource.key);
        OrganizationFile {
            roles: self.roles().into_iter().filter(is_stated).map(|role| self.export_role(role)).collect(),
            groups: groups.into_iter().map(|group| self.export_group(group)).collect(),
            users: users.into_iter().map(|user| self.export_user(user)).collect(),
            resources: resources.into_iter().map(|resource| self.export_resource(resource)).collect(),
            ..self.export_settings()
        }
    }

    /// A file with none of the records.
    pub fn export_settings(&self) -> OrganizationFile {
        let settings = self.settings();
        OrganizationFile {
            alias: settings.alias.clone(),
            name: Some(settings.name.clone()),
            catalog: Some(settings.catalog.clone()),
            features: settings.features.as_ref().map(|_| Some(self.features().cloned().collect())),
            system: settings.system.then_some(true),
            legacy: self.legacy().map(|legacy| LegacyFile {
                can_switch: Some(legacy.can_switch),
                ends_at: Some(legacy.ends_at.to_string()),
                switched: Some(legacy.switched),
                disabled_fields: Some(legacy.disabled_fields.clone()),
            }),
            ..OrganizationFile::default()
        }
    }

    pub fn export_role(&self, role: &Role) -> RoleFile {
        // An override that assigns nothing must say so, or it would take over the default's list.
        let default = self.catalog().builtin_role(&role.id);
        let states_assigns = !role.assigns.is_empty() || default.is_some_and(|role| !role.assigns.is_empty());
        let own = |text: &str| unless_empty(text).filter(|_| !role.is_builtin());
        RoleFile {
            api_id: role.api_id.clone(),
            name: own(&role.name),
            description: own(&role.description),
            resource: role.resource.clone(),
            permissions: Some(role.entries.keys().cloned().collect()),
            reach: Some(role.stated_reaches()).filter(|reach| !reach.is_empty()),
            assigns: states_assigns.then(|| self.assigned_api_ids(role)),
        }
    }

    pub fn export_assignments(&self, assignments: &[Assignment]) -> Vec<AssignmentFile> {
        let export = |assignment: &Assignment| {
            let role = self.role(&assignment.role)?.api_id.clone();
            Some((role, assignment.until))
        };
        let mut exported: Vec<_> = assignments.iter().filter_map(export).collect();
        exported.sort();
        (exported.into_iter())
            .map(|(role, until)| match until {
                Some(until) => AssignmentFile::Temporary { role, until: until.to_string() },
                None => AssignmentFile::Lasting(role),
            })
            .collect()
    }

    fn group_name(&self, id: GroupId) -> Option<String> {
        self.group(id).map(|group| group.name.clone())
    }

    fn user_email(&self, id: UserId) -> Option<String> {
        self.user(id).map(|user| user.email.clone())
    }

    pub fn export_group(&self, group: &Group) -> GroupFile {
        GroupFile {
            name: group.name.clone(),
            parent: group.parent.map(|parent| self.group_name(parent)),
            roles: Some(self.export_assignments(&group.roles)),
        }
    }

    pub fn export_user(&self, user: &User) -> UserFile {
        UserFile {
            email: user.email.clone(),
            first_name: unless_empty(&user.first_name),
            last_name: unless_empty(&user.last_name),
            external_id: user.external_id.clone().map(Some),
            role: user.base_role.clone(),
            custom_role: user.custom_role.as_ref().map(|id| self.role(id).map(|role| role.api_id.clone())),
            roles: Some(self.export_assignments(&user.roles)),
            groups: Some(sorted(user.groups.iter().filter_map(|&id| self.group_name(id)))),
            sidebar_pages: user.sidebar_pages.clone().map(Some),
            disabled: Some(user.disabled),
        }
    }

    pub fn export_share(&self, share: &Share) -> Option<ShareFile> {
        let (user, group) = match share.holder {
            Holder::User(id) => (self.user_email(id), None),
            Holder::Group(id) => (None, self.group_name(id)),
        };
        let role = self.role(&share.assignment.role)?.api_id.clone();
        Some(ShareFile { user, group, role, until: share.assignment.until.map(|until| until.to_string()) })
    }

    pub fn export_resource(&self, resource: &Resource) -> ResourceFile {
        let mut shares: Vec<ShareFile> =
            resource.shares.iter().filter_map(|share| self.export_share(share)).collect();
        shares.sort_by_cached_key(|share| (share.user.clone(), share.group.clone(), share.role.clone()));
        ResourceFile {
            kind: resource.key.kind.to_string(),
            id: resource.key.id.to_string(),
            name: unless_empty(&resource.name),
            owners: (!resource.unset.owners)
                .then(|| sorted(resource.owners.iter().filter_map(|&id| self.user_email(id)))),
            groups: (!resource.unset.groups)
                .then(|| sorted(resource.groups.iter().filter_map(|&id| self.group_name(id)))),
            tags: Some(resource.tags.clone()),
            shares: Some(shares),
            fields: Some(resource.fields.clone()).filter(|fields| !fields.is_empty()),
        }
    }
}

fn sorted(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    names.sort();
    names
}
