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
    pub roles: Option<Vec<AssignmentInput>>,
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
    pub shares: Option<Vec<(Holder, AssignmentInput)>>,
    /// `Null` or empty text clears a field.
    pub fields: BTreeMap<String, Value>,
}

/// Shares to take away and to give. Giving one that exists sets its end date.
#[derive(Debug, Clone, Default)]
pub struct ShareEdit {
    /// Each holder, with a role's API id.
    pub remove: Vec<(Holder, String)>,
    pub add: Vec<(Holder, AssignmentInput)>,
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
