//! Groups: the nodes of an organization's tree.

use std::fmt;
use std::num::ParseIntError;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::role::Assignment;

/// A group's id, unique across all organizations.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct GroupId(pub i64);

impl FromStr for GroupId {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        text.parse().map(Self)
    }
}

impl fmt::Display for GroupId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// A node of the organization's tree. Users and resources record which groups they are in.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Group {
    pub id: GroupId,
    pub name: String,
    /// `None` for a top-level group.
    pub parent: Option<GroupId>,
    /// Roles that the group's direct members hold. Members of subgroups do not inherit them.
    pub roles: Vec<Assignment>,
    /// The organization's revision that last wrote this record.
    pub version: u64,
}
