//! The people of an organization.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::group::GroupId;
use super::role::{Assignment, RoleId};

/// Random, and written as sixteen hexadecimal digits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct UserId(pub u64);

#[derive(Debug, thiserror::Error)]
#[error("a user id is sixteen hexadecimal digits")]
pub struct MalformedUserId;

impl fmt::Display for UserId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:016x}", self.0)
    }
}

impl FromStr for UserId {
    type Err = MalformedUserId;

    fn from_str(text: &str) -> Result<Self, MalformedUserId> {
        // One spelling only, or an external id could name a second user.
        if text.len() != 16 || !text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f')) {
            return Err(MalformedUserId);
        }
        u64::from_str_radix(text, 16).map(Self).map_err(|_| MalformedUserId)
    }
}

impl From<UserId> for String {
    fn from(id: UserId) -> Self {
        id.to_string()
    }
}

impl TryFrom<String> for UserId {
    type Error = MalformedUserId;

    fn try_from(text: String) -> Result<Self, MalformedUserId> {
        text.parse()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Active,
    Invited,
    Disabled,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Active => "active",
            Self::Invited => "invited",
            Self::Disabled => "disabled",
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct User {
    pub id: UserId,
    pub email: String,
    pub first_name: String,
    pub last_name: String,
    pub external_id: Option<String>,
    pub base_role: Option<String>,
    /// Takes the place of the base role's built-in role.
    pub custom_role: Option<RoleId>,
    pub roles: Vec<Assignment>,
    pub groups: Vec<GroupId>,
    /// The legacy pages that they may open; `None` is all of them.
    pub sidebar_pages: Option<Vec<String>>,
    pub invited: bool,
    pub disabled: bool,
    pub version: u64,
}

impl User {
    pub fn status(&self) -> Status {
        match self {
            Self { disabled: true, .. } => Status::Disabled,
            Self { invited: true, .. } => Status::Invited,
            _ => Status::Active,
        }
    }

    /// Their name, or their email if they have none.
    pub fn display_name(&self) -> String {
        match format!("{} {}", self.first_name, self.last_name).trim() {
            "" => self.email.clone(),
            name => name.to_owned(),
        }
    }

    /// How an application names them: by their external id, if they have one.
    pub fn public_id(&self) -> String {
        self.external_id.clone().unwrap_or_else(|| self.id.to_string())
    }

    pub fn has_page(&self, page: &str) -> bool {
        self.sidebar_pages.as_ref().is_none_or(|pages| pages.iter().any(|own| own == page))
    }

    /// The roles that their own record names.
    pub fn named_roles(&self) -> impl Iterator<Item = &RoleId> {
        self.custom_role.iter().chain(self.roles.iter().map(|assignment| &assignment.role))
    }
}
