//! The fields that a command changes. In every edit, `None` leaves a value as it is.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use jiff::Timestamp;
use serde_json::Value;

use crate::model::group::GroupId;
use crate::model::reach::Reach;
use crate::model::resource::Holder;
use crate::model::role::AssignmentInput;
use crate::model::user::UserId;

/// A change to a set, such as a group's members.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SetEdit<T> {
    /// The set becomes exactly this.
    Replace(Vec<T>),
    /// Adds and removes single members, so it cannot undo another writer's change to the same set.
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

    /// The resulting set, sorted.
    pub fn applied_to(&self, current: &[T]) -> Vec<T> {
        let (mut members, removed) = self.difference(current);
        members.extend(current.iter().filter(|member| removed.binary_search(member).is_err()).cloned());
        members.sort();
        members
    }

    pub(crate) fn replaces(&self) -> bool {
        matches!(self, Self::Replace(_))
    }

    /// The edit that adds or removes one member.
    pub(crate) fn toggle(member: T, present: bool) -> Self {
        let (add, remove) = if present { (vec![member], Vec::new()) } else { (Vec::new(), vec![member]) };
        Self::Adjust { add, remove }
    }
}

/// The fields of a role to set.
#[derive(Debug, Clone, Default)]
pub struct RoleEdit {
    /// If a new role has none, one is made from its name.
    pub api_id: Option<String>,
    pub name: Option<String>,
    pub description: Option<String>,
    /// The resource type, for a role that is given by sharing. It can be set only on a new role.
    pub resource: Option<String>,
    /// Permission names and patterns.
    pub permissions: Option<Vec<String>>,
    /// The reach of each entry of `permissions` that has an explicit one.
    pub reach: Option<IndexMap<String, Reach>>,
    /// The API ids of the roles that its holders may assign.
    pub assigns: Option<Vec<String>>,
}

/// What the holders of a deleted role get.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Successor {
    /// The role with this API id.
    Role(String),
    /// No other role. Users who had it as their custom role go back to their base role's built-in role.
    Nothing,
}

/// The fields of a user to set. Where a field is doubly optional, `Some(None)` clears it.
#[derive(Debug, Clone, Default)]
pub struct UserEdit {
    pub email: Option<String>,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    pub external_id: Option<Option<String>>,
    pub base_role: Option<String>,
    pub custom_role: Option<Option<String>>,
    pub roles: Option<Vec<AssignmentInput>>,
    pub groups: Option<SetEdit<GroupId>>,
    /// The ids of the resources that they own, by resource type.
    pub owns: BTreeMap<String, SetEdit<String>>,
    pub sidebar_pages: Option<Option<Vec<String>>>,
    pub disabled: Option<bool>,
    /// Whether the request also sets a password. Planning authorizes that, and the store saves the password.
    pub sets_password: bool,
    /// If true, a new user with no roles does not get the catalog's default role.
    pub skips_default_role: bool,
}

/// The fields of a group to set.
#[derive(Debug, Clone, Default)]
pub struct GroupEdit {
    pub name: Option<String>,
    pub parent: Option<Option<GroupId>>,
    pub roles: Option<Vec<AssignmentInput>>,
    pub members: Option<SetEdit<UserId>>,
    /// The ids of the resources that are in it, by resource type.
    pub holds: BTreeMap<String, SetEdit<String>>,
}

/// The fields of a resource to set.
#[derive(Debug, Clone, Default)]
pub struct ResourceEdit {
    pub name: Option<String>,
    pub owners: Option<SetEdit<UserId>>,
    pub groups: Option<SetEdit<GroupId>>,
    pub tags: Option<Vec<String>>,
    pub shares: Option<Vec<(Holder, AssignmentInput)>>,
    /// `Null` or empty text clears a field.
    pub fields: BTreeMap<String, Value>,
}

/// Shares to remove and to add. Adding one that exists sets its end date.
#[derive(Debug, Clone, Default)]
pub struct ShareEdit {
    /// Each holder, with a role's API id.
    pub remove: Vec<(Holder, String)>,
    pub add: Vec<(Holder, AssignmentInput)>,
}

/// The organization's settings to set.
#[derive(Debug, Clone, Default)]
pub struct SettingsEdit {
    pub name: Option<String>,
    pub alias: Option<String>,
    /// The plan. `Some(None)` is the full plan.
    pub features: Option<Option<Vec<String>>>,
    pub system: Option<bool>,
    /// Puts the organization on the legacy system. Only a new one can be.
    pub legacy: bool,
    pub can_switch: Option<bool>,
    /// The deadline at which the legacy system ends.
    pub ends_at: Option<Timestamp>,
}
