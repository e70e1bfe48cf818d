//! What a writer asks for.

mod edits;
mod role_copy;

use std::collections::BTreeMap;

pub use self::edits::{
    GroupEdit, ResourceEdit, RoleEdit, SetEdit, SettingsEdit, ShareEdit, Successor, UserEdit,
};
#[doc(hidden)]
pub use crate::compat::command::*;
use crate::files::organization::OrganizationFile;
use crate::files::users_csv::Import;
use crate::model::group::GroupId;
use crate::model::legacy::{DisabledFields, RoleNames};
use crate::model::resource::ResourceKey;
use crate::model::role_version::{RestoreScope, Version};
use crate::model::user::UserId;

/// The version that the writer saw, if they say. A record that has changed since is not saved.
pub type ExpectedVersion = Option<u64>;

#[derive(Debug, Clone)]
pub enum Command {
    CreateRole(RoleEdit),
    UpdateRole {
        api_id: String,
        seen: ExpectedVersion,
        edit: RoleEdit,
    },
    ResetRole {
        api_id: String,
        seen: ExpectedVersion,
    },
    /// With no `version`, the one that was asked for is unknown or not the actor's to read.
    RestoreRole {
        api_id: String,
        seen: ExpectedVersion,
        version: Option<Box<Version>>,
        extent: RestoreScope,
    },
    DeleteRole {
        api_id: String,
        seen: ExpectedVersion,
        successor: Option<Successor>,
    },

    CreateUser {
        edit: UserEdit,
        invited: bool,
    },
    UpdateUser {
        id: UserId,
        seen: ExpectedVersion,
        edit: UserEdit,
    },
    DeleteUser {
        id: UserId,
        seen: ExpectedVersion,
    },
    /// All or nothing. Errors are placed at their [row and column](crate::files::users_csv::Position).
    ImportUsers(Import),
    TransferOwnership {
        to: UserId,
    },
    /// A transfer after which the former owner holds the role with this API id.
    TransferOwnershipKeeping {
        to: UserId,
        role: String,
    },
    /// Asks whether the actor may have a one-time link into this user's account.
    IssueLink {
        user: UserId,
    },
    /// Its actor is whoever issued the link, who is checked again.
    RedeemLink {
        user: UserId,
    },
    ChangePassword,
    /// Asks whether the actor may make a key that acts as `user`, or with none, one that asks for decisions.
    IssueKey {
        user: Option<UserId>,
        name: String,
    },
    RevokeKey {
        user: Option<UserId>,
        name: String,
    },

    CreateGroup(GroupEdit),
    UpdateGroup {
        id: GroupId,
        seen: ExpectedVersion,
        edit: GroupEdit,
    },
    DeleteGroup {
        id: GroupId,
        seen: ExpectedVersion,
    },

    /// With no id, it is given a random one.
    CreateResource {
        kind: String,
        id: Option<String>,
        edit: ResourceEdit,
    },
    UpdateResource {
        key: ResourceKey,
        seen: ExpectedVersion,
        edit: ResourceEdit,
    },
    /// Creates it, or updates it if it exists.
    PutResource {
        key: ResourceKey,
        edit: ResourceEdit,
    },
    Share {
        key: ResourceKey,
        edit: ShareEdit,
    },
    DeleteResource {
        key: ResourceKey,
        seen: ExpectedVersion,
    },

    /// The first command of a new organization.
    Found {
        settings: SettingsEdit,
        first_admin: Option<UserEdit>,
    },
    UpdateSettings {
        seen: ExpectedVersion,
        edit: SettingsEdit,
    },
    SetBusinessFields {
        seen: ExpectedVersion,
        disabled: DisabledFields,
    },
    /// `seen` is the revision of the whole organization, since any change can alter what a switch does.
    Switch {
        seen: ExpectedVersion,
        keep_access: bool,
    },
    /// A switch that keeps everyone's access, with other names for some of the roles that it makes.
    SwitchNamingRoles {
        seen: ExpectedVersion,
        names: RoleNames,
    },
    SwitchBack {
        seen: ExpectedVersion,
    },
    /// Switches an organization that is past its deadline, and deletes its legacy data.
    EndLegacy,
    /// Fits the records to a catalog that has just changed. `renamed` leads from old names to new ones.
    FollowCatalog {
        renamed: BTreeMap<String, String>,
    },

    Apply {
        file: Box<OrganizationFile>,
        prune: bool,
    },
    /// Refused unless its [impact](crate::impact::Impact::fingerprint) is still the one that was shown.
    Previewed {
        fingerprint: String,
        command: Box<Command>,
    },
    /// All or nothing. Errors are placed under `name[index]`.
    Batch {
        name: &'static str,
        commands: Vec<Command>,
    },
    /// All or nothing, under one entry of the audit log.
    Together {
        action: &'static str,
        summary: &'static str,
        commands: Vec<Command>,
    },
}

impl Command {
    /// Its name in the audit log.
    pub fn action(&self) -> &'static str {
        match self {
            Self::CreateRole(_) => "role.create",
            Self::UpdateRole { .. } => "role.update",
            Self::ResetRole { .. } => "role.reset",
            Self::RestoreRole { .. } => "role.restore",
            Self::DeleteRole { .. } => "role.delete",
            Self::CreateUser { invited: true, .. } => "user.invite",
            Self::CreateUser { .. } => "user.create",
            Self::UpdateUser { .. } => "user.update",
            Self::DeleteUser { .. } => "user.delete",
            Self::ImportUsers(_) => "user.import",
            Self::TransferOwnership { .. } | Self::TransferOwnershipKeeping { .. } => "organization.transfer",
            Self::IssueLink { .. } => "link.issue",
            Self::RedeemLink { .. } => "link.redeem",
            Self::ChangePassword => "user.change_password",
            Self::IssueKey { .. } => "key.create",
            Self::RevokeKey { .. } => "key.revoke",
            Self::CreateGroup(_) => "group.create",
            Self::UpdateGroup { .. } => "group.update",
            Self::DeleteGroup { .. } => "group.delete",
            Self::CreateResource { .. } => "resource.create",
            Self::UpdateResource { .. } => "resource.update",
            Self::PutResource { .. } => "resource.put",
            Self::Share { .. } => "resource.share",
            Self::DeleteResource { .. } => "resource.delete",
            Self::Found { .. } => "organization.create",
            Self::UpdateSettings { .. } => "organization.update",
            Self::SetBusinessFields { .. } => "legacy.set_business_fields",
            Self::Switch { .. } | Self::SwitchNamingRoles { .. } => "legacy.switch",
            Self::SwitchBack { .. } => "legacy.switch_back",
            Self::EndLegacy => "legacy.end",
            Self::FollowCatalog { .. } => "organization.upgrade",
            Self::Previewed { command, .. } => command.action(),
            Self::Together { action, .. } => action,
            Self::Apply { .. } => "organization.apply",
            Self::Batch { commands, .. } => commands.first().map_or("batch", Self::action),
        }
    }

    /// Whether it needs fresh group ids, which all organizations draw from one counter.
    pub fn may_create_groups(&self) -> bool {
        match self {
            Self::CreateGroup(_) => true,
            Self::Previewed { command, .. } => command.may_create_groups(),
            Self::Apply { file, .. } => !file.groups.is_empty(),
            Self::Batch { commands, .. } | Self::Together { commands, .. } => {
                commands.iter().any(Self::may_create_groups)
            }
            _ => false,
        }
    }
}

impl From<Import> for Command {
    fn from(import: Import) -> Self {
        Self::ImportUsers(import)
    }
}
