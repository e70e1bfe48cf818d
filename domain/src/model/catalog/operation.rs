//! The management operations of the console and the API. A catalog guards each with one of its permissions.

use serde::{Deserialize, Serialize};

use crate::support::message::{Message, Noun, OperationTerm};

/// An operation on an organization's roles, users, groups, settings, keys or audit log.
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
    /// Removing a role from a user, or bringing its end date forward.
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

    /// The operations that imply this one: whoever may change something may also find and read it.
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

    /// Its key in a catalog's `guards` table.
    pub(crate) fn key(self) -> String {
        key(self)
    }

    /// The phrase that completes "You may not …".
    pub fn term(self) -> Message {
        Message::from(match self {
            Self::ReadRoles => OperationTerm::ReadRoles,
            Self::ManageRoles => OperationTerm::ManageRoles,
            Self::AssignRoles => OperationTerm::AssignRoles,
            Self::AssignGroupRoles => OperationTerm::AssignGroupRoles,
            Self::ReadUsers => OperationTerm::ReadUsers,
            Self::CreateUsers => OperationTerm::CreateUsers,
            Self::UpdateUsers => OperationTerm::UpdateUsers,
            Self::DeleteUsers => OperationTerm::DeleteUsers,
            Self::UpdateProfile => OperationTerm::UpdateProfile,
            Self::ReadGroups => OperationTerm::ReadGroups,
            Self::CreateGroups => OperationTerm::CreateGroups,
            Self::UpdateGroups => OperationTerm::UpdateGroups,
            Self::ManageMembers => OperationTerm::ManageMembers,
            Self::ReadOrganization => OperationTerm::ReadOrganization,
            Self::UpdateOrganization => OperationTerm::UpdateOrganization,
            Self::ReadAudit => OperationTerm::ReadAudit,
            Self::ManageKeys => OperationTerm::ManageKeys,
            Self::ReadKeys => OperationTerm::ReadKeys,
            Self::ReadMembers => OperationTerm::ReadMembers,
            Self::DeleteGroups => OperationTerm::DeleteGroups,
            Self::RemoveRoles => OperationTerm::RemoveRoles,
            Self::ListUsers => OperationTerm::ListUsers,
            Self::ListGroups => OperationTerm::ListGroups,
        })
    }
}

/// An operation on a record of a declared resource type.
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
    /// The operations that imply this one: whoever may change a record may also find and read it.
    pub(crate) fn implied_by(self) -> &'static [Self] {
        match self {
            Self::Read => &[Self::Update, Self::Delete, Self::Assign, Self::Share],
            _ => &[],
        }
    }

    /// The phrase that completes "You may not …", such as "share this lead".
    pub fn term(self, noun: Noun) -> Message {
        Message::from(match self {
            Self::Read => OperationTerm::ReadResource { noun },
            Self::Create => OperationTerm::CreateResource { noun },
            Self::Update => OperationTerm::UpdateResource { noun },
            Self::Delete => OperationTerm::DeleteResource { noun },
            Self::Assign => OperationTerm::AssignResource { noun },
            Self::Share => OperationTerm::ShareResource { noun },
        })
    }
}

/// An operation's key in a catalog file, which is its serialized name.
pub(super) fn key(operation: impl Serialize) -> String {
    serde_json::to_value(operation).ok().and_then(|key| key.as_str().map(str::to_owned)).unwrap_or_default()
}
