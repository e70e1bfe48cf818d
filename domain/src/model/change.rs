//! The result of planning a command: each affected record, before and after.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::group::{Group, GroupId};
use super::resource::{Resource, ResourceKey};
use super::role::{RoleId, RoleRecord};
use super::settings::Settings;
use super::user::{User, UserId};

/// One record before and after a write. `before` is `None` for a creation, and `after` for a deletion.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Transition<T> {
    pub before: Option<Arc<T>>,
    pub after: Option<Arc<T>>,
}

/// A write to one record of an organization. Changes are stored in the audit log.
///
/// A `match` that every kind of record must consider has no wildcard arm, so that a new kind fails to compile
/// until it is handled there.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "record", rename_all = "snake_case")]
pub enum Change {
    Organization(Transition<Settings>),
    /// For a built-in role, the record is the organization's override.
    Role(Transition<RoleRecord>),
    Group(Transition<Group>),
    User(Transition<User>),
    Resource(Transition<Resource>),
}

/// The record that a command is mainly about, under which the audit log lists it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ChangeTarget {
    Organization,
    Role(RoleId),
    User(UserId),
    Group(GroupId),
    Resource(ResourceKey),
}
