//! What a writer asks for. In every edit, `None` leaves a value as it is.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use jiff::Timestamp;
use serde_json::Value;

use crate::group::GroupId;
use crate::history::{Extent, Version};
use crate::import::Import;
use crate::legacy::{DisabledFields, RoleNames};
use crate::organization::file::OrganizationFile;
use crate::reach::Reach;
use crate::resource::{Holder, ResourceKey};
use crate::user::UserId;

/// The version that the writer saw, if they say. A record that has changed since is not saved.
pub type Seen = Option<u64>;

#[derive(Debug, Clone)]
pub enum Command {
    CreateRole(RoleEdit),
    UpdateRole {
        api_id: String,
        seen: Seen,
        edit: RoleEdit,
    },
    ResetRole {
        api_id: String,
        seen: Seen,
    },
    /// With no `version`, the one that was asked for is unknown or not the actor's to read.
    RestoreRole {
        api_id: String,
        seen: Seen,
        version: Option<Box<Version>>,
        extent: Extent,
    },
    DeleteRole {
        api_id: String,
        seen: Seen,
        successor: Option<Successor>,
    },

    CreateUser {
        edit: UserEdit,
        invited: bool,
    },
    UpdateUser {
        id: UserId,
        seen: Seen,
        edit: UserEdit,
    },
    DeleteUser {
        id: UserId,
        seen: Seen,
    },
    /// All or nothing. Errors are placed at their [row and column](crate::import::Position).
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
        seen: Seen,
        edit: GroupEdit,
    },
    DeleteGroup {
        id: GroupId,
        seen: Seen,
    },

    /// With no id, it is given a random one.
    CreateResource {
        kind: String,
        id: Option<String>,
        edit: ResourceEdit,
    },
    UpdateResource {
        key: ResourceKey,
        seen: Seen,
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
        seen: Seen,
    },

    /// The first command of a new organization.
    Found {
        settings: SettingsEdit,
        first_admin: Option<UserEdit>,
    },
    UpdateSettings {
        seen: Seen,
        edit: SettingsEdit,
    },
    SetBusinessFields {
        seen: Seen,
        disabled: DisabledFields,
    },
    /// `seen` is the revision of the whole organization, since any change can alter what a switch does.
    Switch {
        seen: Seen,
        keep_access: bool,
    },
    /// A switch that keeps everyone's access, with other names for some of the roles that it makes.
    SwitchNamingRoles {
        seen: Seen,
        names: RoleNames,
    },
    SwitchBack {
        seen: Seen,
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

/// A change to a set. `Adjust` cannot undo what somebody else did meanwhile.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SetEdit<T> {
    Replace(Vec<T>),
    Adjust { add: Vec<T>, remove: Vec<T> },
}

impl<T: Ord + Clone> SetEdit<T> {
    /// The members that it would add to `current`, and those that it would remove.
    pub fn difference(&self, current: &[T]) -> (Vec<T>, Vec<T>) {
        let current: BTreeSet<&T> = current.iter().collect();
        let wanted: BTreeSet<&T> = match self {
            Self::Replace(members) => members.iter().collect(),
            Self::Adjust { add, remove } => {
                let removed: BTreeSet<&T> = remove.iter().collect();
                current.difference(&removed).copied().chain(add).collect()
            }
        };
        let only_in =
            |a: &BTreeSet<&T>, b: &BTreeSet<&T>| a.difference(b).map(|&member| member.clone()).collect();
        (only_in(&wanted, &current), only_in(&current, &wanted))
    }

    /// The resulting set, in order.
    pub fn applied_to(&self, current: &[T]) -> Vec<T> {
        let (mut members, removed) = self.difference(current);
        members.extend(current.iter().filter(|member| removed.binary_search(member).is_err()).cloned());
        members.sort();
        members
    }

    pub(crate) fn replaces(&self) -> bool {
        matches!(self, Self::Replace(_))
    }

    pub(crate) fn toggle(member: T, present: bool) -> Self {
        let (add, remove) = if present { (vec![member], Vec::new()) } else { (Vec::new(), vec![member]) };
        Self::Adjust { add, remove }
    }
}

#[derive(Debug, Clone, Default)]
pub struct RoleEdit {
    /// A new role with none gets one made from its name.
    pub api_id: Option<String>,
    pub name: Option<String>,
    pub description: Option<String>,
    pub resource: Option<String>,
    pub permissions: Option<Vec<String>>,
    pub reach: Option<IndexMap<String, Reach>>,
    /// The API ids of the roles that its holders may assign.
    pub assigns: Option<Vec<String>>,
}

/// What the holders of a deleted role get.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Successor {
    Role(String),
    /// Those whose custom role it was go back to their base role's built-in role.
    Nothing,
}

/// A role to give, by API id.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RoleOffer {
    pub api_id: String,
    pub until: Option<Timestamp>,
}

impl From<&str> for RoleOffer {
    fn from(api_id: &str) -> Self {
        Self { api_id: api_id.to_owned(), until: None }
    }
}

#[derive(Debug, Clone, Default)]
pub struct UserEdit {
    pub email: Option<String>,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    pub external_id: Option<Option<String>>,
    pub base_role: Option<String>,
    pub custom_role: Option<Option<String>>,
    pub roles: Option<Vec<RoleOffer>>,
    pub groups: Option<SetEdit<GroupId>>,
    /// The ids that they own, by resource type.
    pub owns: BTreeMap<String, SetEdit<String>>,
    pub sidebar_pages: Option<Option<Vec<String>>>,
    pub disabled: Option<bool>,
    /// The password itself is the store's; this has the actor's right to set it judged.
    pub sets_password: bool,
    /// For a new user who is given no role: they do not get the catalog's default role either.
    pub skips_default_role: bool,
}

#[derive(Debug, Clone, Default)]
pub struct GroupEdit {
    pub name: Option<String>,
    pub parent: Option<Option<GroupId>>,
    pub roles: Option<Vec<RoleOffer>>,
    pub members: Option<SetEdit<UserId>>,
    /// The ids that are in it, by resource type.
    pub holds: BTreeMap<String, SetEdit<String>>,
}

#[derive(Debug, Clone, Default)]
pub struct ResourceEdit {
    pub name: Option<String>,
    pub owners: Option<SetEdit<UserId>>,
    pub groups: Option<SetEdit<GroupId>>,
    pub tags: Option<Vec<String>>,
    pub shares: Option<Vec<(Holder, RoleOffer)>>,
    /// `Null` or empty text clears a field.
    pub fields: BTreeMap<String, Value>,
}

/// Shares to take away and to give. Giving one that exists sets its end date.
#[derive(Debug, Clone, Default)]
pub struct ShareEdit {
    /// Each holder, with a role's API id.
    pub remove: Vec<(Holder, String)>,
    pub add: Vec<(Holder, RoleOffer)>,
}

#[derive(Debug, Clone, Default)]
pub struct SettingsEdit {
    pub name: Option<String>,
    pub alias: Option<String>,
    pub features: Option<Option<Vec<String>>>,
    pub system: Option<bool>,
    /// Only a new organization can be put on the legacy system.
    pub legacy: bool,
    pub can_switch: Option<bool>,
    pub ends_at: Option<Timestamp>,
}
