//! The console's own operations, each of which a catalog guards with one of its permissions.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operation {
    ReadRoles,
    ManageRoles,
    AssignRoles,
    AssignGroupRoles,
    ReadUsers,
    CreateUsers,
    UpdateUsers,
    DeleteUsers,
    UpdateProfile,
    ReadGroups,
    CreateGroups,
    UpdateGroups,
    ManageMembers,
    ReadOrganization,
    UpdateOrganization,
    ReadAudit,
    ManageKeys,
    ReadKeys,
    ReadMembers,
}

impl Operation {
    /// Completes "You may not …".
    pub fn phrase(self) -> &'static str {
        match self {
            Self::ReadRoles => "see the roles",
            Self::ManageRoles => "manage roles",
            Self::AssignRoles => "change this user's roles",
            Self::AssignGroupRoles => "change this group's roles",
            Self::ReadUsers => "see users",
            Self::CreateUsers => "add users",
            Self::UpdateUsers => "change this user",
            Self::DeleteUsers => "delete this user",
            Self::UpdateProfile => "change your profile",
            Self::ReadGroups => "see groups",
            Self::CreateGroups => "create groups",
            Self::UpdateGroups => "change this group",
            Self::ManageMembers => "change who is in this group",
            Self::ReadOrganization => "see the organization",
            Self::UpdateOrganization => "change the organization",
            Self::ReadAudit => "see the audit log",
            Self::ManageKeys => "manage keys",
            Self::ReadKeys => "see other people's keys",
            Self::ReadMembers => "see who is in this group",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ResourceOperation {
    Read,
    Create,
    Update,
    Delete,
    /// Changing its owners or groups.
    Assign,
    Share,
}

impl ResourceOperation {
    /// Completes "You may not … business".
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Read => "see this",
            Self::Create => "create this",
            Self::Update => "change this",
            Self::Delete => "delete this",
            Self::Assign => "change the owners or groups of this",
            Self::Share => "share this",
        }
    }
}

/// The key under which an operation stands in a file.
pub(super) fn key(operation: impl Serialize) -> String {
    serde_json::to_value(operation).ok().and_then(|key| key.as_str().map(str::to_owned)).unwrap_or_default()
}
