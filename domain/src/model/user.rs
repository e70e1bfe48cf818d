//! Users: the people of an organization.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::group::GroupId;
use super::role::{Assignment, RoleId};

/// A user's id: a random number, written as sixteen lowercase hexadecimal digits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct UserId(pub u64);

/// The error from parsing a [`UserId`].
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
        // Accept only the canonical spelling. Otherwise another spelling could be someone else's external id,
        // and one string would identify two users.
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

/// The state of a user's account, derived from [`User::disabled`] and [`User::invited`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Active,
    Invited,
    Disabled,
}

impl Status {
    /// The status as the API spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Active => "active",
            Self::Invited => "invited",
            Self::Disabled => "disabled",
        }
    }
}

/// A person in one organization. The same email in another organization is an unrelated user.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct User {
    pub id: UserId,
    pub email: String,
    pub first_name: String,
    pub last_name: String,
    /// The id by which the vendor's application knows the user.
    pub external_id: Option<String>,
    /// The name of their base role, in a catalog that has base roles.
    pub base_role: Option<String>,
    /// A role that replaces the built-in role of their base role.
    pub custom_role: Option<RoleId>,
    /// Further roles, each with an optional expiry.
    pub roles: Vec<Assignment>,
    /// The groups that they are a direct member of.
    pub groups: Vec<GroupId>,
    /// The pages that they may open in legacy mode. `None` means all pages.
    pub sidebar_pages: Option<Vec<String>>,
    /// Whether they have an invitation that they have not accepted yet.
    pub invited: bool,
    pub disabled: bool,
    /// The organization's revision that last wrote this record.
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

    /// The id to show to an application: the external id if there is one, and otherwise the user's id.
    pub fn public_id(&self) -> String {
        self.external_id.clone().unwrap_or_else(|| self.id.to_string())
    }

    /// Whether their legacy sidebar pages include `page`.
    pub fn has_page(&self, page: &str) -> bool {
        self.sidebar_pages.as_ref().is_none_or(|pages| pages.iter().any(|own| own == page))
    }

    /// The roles named on the user's own record: their custom role and their further roles, expired or not.
    pub fn named_roles(&self) -> impl Iterator<Item = &RoleId> {
        self.custom_role.iter().chain(self.roles.iter().map(|assignment| &assignment.role))
    }
}
