//! The schema of an organization file, in TOML or JSON.
//!
//! When a file is applied, an absent key leaves its value unchanged. A field of type `Option<Option<_>>` can
//! also be `null`, which clears the value.

mod export;

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use crate::model::legacy::DisabledFields;
use crate::model::reach::Reach;
use crate::model::role::AssignmentInput;
use crate::support::message::Message;
use crate::support::time;

/// Deserializes a key that is present as `Some`, even if it is `null`, so that it differs from an absent key.
pub fn nullable<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    input: D,
) -> Result<Option<Option<T>>, D::Error> {
    Option::deserialize(input).map(Some)
}

/// An organization's settings and records, not yet validated.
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

/// The `legacy` table: the organization's state in the legacy system.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LegacyFile {
    pub can_switch: Option<bool>,
    pub ends_at: Option<String>,
    pub switched: Option<bool>,
    pub disabled_fields: Option<DisabledFields>,
}

/// A custom role, or an override of a built-in role.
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

/// A role assignment: the role's API id, or a table that also has an end date.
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

/// A group. `parent` is the name of another group.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct GroupFile {
    pub name: String,
    #[serde(deserialize_with = "nullable")]
    pub parent: Option<Option<String>>,
    pub roles: Option<Vec<AssignmentFile>>,
}

/// A user. `role` is their base role, and `groups` holds group names.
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

/// A record of a declared resource type.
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

/// A resource role on one record, held by either a `user` or a `group`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ShareFile {
    pub user: Option<String>,
    pub group: Option<String>,
    pub role: String,
    pub until: Option<String>,
}
