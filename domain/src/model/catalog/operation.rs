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
    DeleteGroups,
    /// Taking a role away from a user, or ending it sooner.
    RemoveRoles,
    /// A second permission that lets someone see users, such as a deprecated name for `ReadUsers`.
    ListUsers,
    /// A second permission that lets someone see groups, without their members.
    ListGroups,
}

impl Operation {
    /// The optional operations, each with the one whose guard applies if the catalog names none for it.
    pub(super) const FALLBACKS: [(Self, Self); 6] = [
        (Self::ReadKeys, Self::ManageKeys),
        (Self::ReadMembers, Self::ReadGroups),
        (Self::DeleteGroups, Self::UpdateGroups),
        (Self::RemoveRoles, Self::AssignRoles),
        (Self::ListUsers, Self::ReadUsers),
        (Self::ListGroups, Self::ReadGroups),
    ];

    /// The operations that also allow this one: whoever may change something can find and read it.
    pub(crate) fn implied_by(self) -> &'static [Self] {
        match self {
            Self::ReadRoles => &[Self::ManageRoles],
            Self::ReadUsers => {
                &[Self::ListUsers, Self::UpdateUsers, Self::DeleteUsers, Self::AssignRoles, Self::RemoveRoles]
            }
            Self::ReadGroups => &[
                Self::ListGroups,
                Self::ReadMembers,
                Self::UpdateGroups,
                Self::DeleteGroups,
                Self::ManageMembers,
                Self::AssignGroupRoles,
            ],
            Self::ReadMembers => &[Self::ManageMembers],
            Self::ReadOrganization => &[Self::UpdateOrganization],
            Self::ReadKeys => &[Self::ManageKeys],
            _ => &[],
        }
    }

    /// The key under which it stands in a catalog's `guards`.
    pub(crate) fn key(self) -> String {
        key(self)
    }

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
            Self::DeleteGroups => "delete this group",
            Self::RemoveRoles => "take roles away from this user",
            Self::ListUsers => "list users",
            Self::ListGroups => "list groups",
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
    /// The operations that also allow this one: whoever may change a record can find and read it.
    pub(crate) fn implied_by(self) -> &'static [Self] {
        match self {
            Self::Read => &[Self::Update, Self::Delete, Self::Assign, Self::Share],
            _ => &[],
        }
    }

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
