//! Roles: the catalog's built-in ones, an organization's overrides of them, and its own.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;
use std::sync::Arc;

use indexmap::IndexMap;
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::catalog::Catalog;
use super::grants::{Entries, Grants, RoleOwner};
use super::reach::Reach;

/// What holders refer to. It outlives a change of name or API id, and is never reused.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(untagged)]
pub enum RoleId {
    Custom(u64),
    Builtin(Arc<str>),
}

impl fmt::Display for RoleId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Custom(number) => write!(out, "{number}"),
            Self::Builtin(api_id) => write!(out, "builtin:{api_id}"),
        }
    }
}

impl FromStr for RoleId {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.strip_prefix("builtin:") {
            Some(api_id) => Ok(Self::Builtin(api_id.into())),
            None => text.parse().map(Self::Custom),
        }
    }
}

/// How the system gives a built-in role by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Assigned {
    Owner,
    Everyone,
    Default,
}

/// A role as it is stored.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RoleRecord {
    pub id: RoleId,
    pub api_id: String,
    pub name: String,
    pub description: String,
    /// Set on a resource role: the type on which it can be shared.
    pub resource: Option<String>,
    pub entries: Entries,
    /// The roles that its holders may give to others without holding them, sorted by id.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assigns: Vec<RoleId>,
    /// Made by a switch that kept everyone's access, and not edited since.
    pub generated: bool,
    pub version: u64,
}

impl RoleRecord {
    /// Whether both give the same permissions and assign the same roles.
    pub fn gives_same_as(&self, other: &Self) -> bool {
        self.entries == other.entries && self.assigns == other.assigns
    }

    pub fn stated_reaches(&self) -> IndexMap<String, Reach> {
        self.entries.iter().filter_map(|(entry, reach)| Some((entry.clone(), (*reach)?))).collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Builtin { editable: bool },
    Overridden,
    Custom,
}

/// How people come by a role, in the order in which lists show them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum RoleKind {
    /// The owner's, and everyone's.
    System,
    Builtin,
    Custom,
    Resource,
}

/// A role, ready to decide with.
#[derive(Debug, Clone)]
pub struct Role {
    pub record: Arc<RoleRecord>,
    pub origin: Origin,
    pub assigned: Option<Assigned>,
    pub grants: Grants,
}

impl Role {
    pub(crate) fn new(
        catalog: &Catalog,
        record: Arc<RoleRecord>,
        origin: Origin,
        assigned: Option<Assigned>,
    ) -> Self {
        let author = if matches!(origin, Origin::Builtin { .. }) {
            RoleOwner::Vendor
        } else {
            RoleOwner::Organization
        };
        let unstated = if record.resource.is_some() { None } else { catalog.unstated_reach() };
        let grants = Grants::expand(catalog, &record.entries, author, unstated);
        Self { record, origin, assigned, grants }
    }

    pub fn is_builtin(&self) -> bool {
        self.origin != Origin::Custom
    }

    pub fn kind(&self) -> RoleKind {
        match self {
            _ if self.resource.is_some() => RoleKind::Resource,
            _ if !self.is_given_by_hand() => RoleKind::System,
            _ if self.is_builtin() => RoleKind::Builtin,
            _ => RoleKind::Custom,
        }
    }

    pub fn is_locked(&self) -> bool {
        self.origin == Origin::Builtin { editable: false }
    }

    /// Whether a person may give it to a user or a group.
    pub fn is_given_by_hand(&self) -> bool {
        self.resource.is_none() && !matches!(self.assigned, Some(Assigned::Owner | Assigned::Everyone))
    }

    /// Whether the holders of `deleted` could be given this role instead.
    pub fn can_succeed(&self, deleted: &Role) -> bool {
        self.id != deleted.id
            && self.resource == deleted.resource
            && (self.resource.is_some() || self.is_given_by_hand())
    }
}

/// Says why not, if a role of this kind cannot be given to a user or a group.
pub(crate) fn check_given_by_hand(
    name: &str,
    is_resource_role: bool,
    assigned: Option<Assigned>,
) -> Result<(), String> {
    match assigned {
        _ if is_resource_role => Err(format!("{name} is given only by sharing a resource.")),
        Some(Assigned::Owner) => Err(format!("{name} changes hands only by a transfer.")),
        Some(Assigned::Everyone) => Err(format!("Every user has {name} already.")),
        Some(Assigned::Default) | None => Ok(()),
    }
}

impl Deref for Role {
    type Target = RoleRecord;

    fn deref(&self) -> &RoleRecord {
        &self.record
    }
}

/// A role on a user or a group.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Assignment {
    pub role: RoleId,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub until: Option<Timestamp>,
}

impl Assignment {
    pub fn lasting(role: RoleId) -> Self {
        Self { role, until: None }
    }

    /// One for each role, in a fixed order. Of two for the same role, the longer counts.
    pub(crate) fn merged(assignments: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut merged: Vec<Self> = assignments.into_iter().collect();
        merged.sort_by_key(|one| (one.role.clone(), std::cmp::Reverse(one.until.unwrap_or(Timestamp::MAX))));
        merged.dedup_by(|later, first| later.role == first.role);
        merged
    }

    #[inline]
    pub fn holds_at(&self, moment: Timestamp) -> bool {
        self.until.is_none_or(|until| moment < until)
    }
}

/// A role to give, by API id.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AssignmentInput {
    pub api_id: String,
    pub until: Option<Timestamp>,
}

impl From<&str> for AssignmentInput {
    fn from(api_id: &str) -> Self {
        Self { api_id: api_id.to_owned(), until: None }
    }
}

pub(crate) const RESOURCE_ROLES_ASSIGN_NOTHING: &str =
    "A resource role applies to one record, so it cannot assign other roles.";
