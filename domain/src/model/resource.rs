//! The records that permissions apply to.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::group::GroupId;
use super::role::Assignment;
use super::user::UserId;

/// The field that is a resource's own name, where a catalog guards its fields one by one.
pub const NAME_FIELD: &str = "name";

#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ResourceKey {
    #[serde(rename = "type")]
    pub kind: Arc<str>,
    pub id: Arc<str>,
}

impl ResourceKey {
    pub fn new(kind: &str, id: &str) -> Self {
        Self { kind: kind.into(), id: id.into() }
    }
}

impl fmt::Display for ResourceKey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.kind, self.id)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Holder {
    User(UserId),
    Group(GroupId),
}

impl Holder {
    /// Whether it is this user, or one of these groups of theirs.
    #[inline]
    pub fn includes(self, user: UserId, groups: &[GroupId]) -> bool {
        match self {
            Self::User(id) => id == user,
            Self::Group(id) => groups.contains(&id),
        }
    }
}

/// A resource role, given on one resource.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Share {
    pub holder: Holder,
    pub assignment: Assignment,
}

impl Share {
    /// One for each holder and role, in a fixed order. Of two alike, the longer counts.
    pub(crate) fn merged(shares: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut by_holder: BTreeMap<Holder, Vec<Assignment>> = BTreeMap::new();
        for share in shares {
            by_holder.entry(share.holder).or_default().push(share.assignment);
        }
        let merged = by_holder.into_iter().flat_map(|(holder, assignments)| {
            Assignment::merged(assignments).into_iter().map(move |assignment| Self { holder, assignment })
        });
        merged.collect()
    }
}

/// Which of a resource's lists have never been set. A decision takes those as its request describes them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unset {
    pub owners: bool,
    pub groups: bool,
}

impl Unset {
    pub const BOTH: Self = Self { owners: true, groups: true };

    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Resource {
    pub key: ResourceKey,
    pub name: String,
    pub owners: Vec<UserId>,
    pub groups: Vec<GroupId>,
    #[serde(default, skip_serializing_if = "Unset::is_none")]
    pub unset: Unset,
    pub tags: Vec<String>,
    pub shares: Vec<Share>,
    pub fields: BTreeMap<String, Value>,
    pub version: u64,
}

impl Resource {
    /// Its name, or its id if it has none.
    pub fn display_name(&self) -> &str {
        if self.name.is_empty() { &self.key.id } else { &self.name }
    }

    /// A field as a person reads it.
    pub fn field_text(&self, field: &str) -> String {
        match self.fields.get(field) {
            _ if field == NAME_FIELD => self.name.clone(),
            Some(Value::String(text)) => text.clone(),
            Some(other) => other.to_string(),
            None => String::new(),
        }
    }
}
