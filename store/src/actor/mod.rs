//! Who signs in ([`Account`]), and in whose name a change is made ([`Author`]).

mod confirm;
pub(crate) mod key_chain;

use std::fmt;
use std::str::FromStr;

use domain::authority::keys::KeyId;
use domain::authority::staff;
use domain::model::user::UserId;
use domain::{Actor, OrganizationId, Refusal};
use serde::{Deserialize, Serialize};

pub(crate) use self::confirm::confirm_author;
use crate::{Error, Result};

/// The id of a staff member's account.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct StaffId(pub i64);

/// Someone who can sign in. It is stored as `user:ORGANIZATION:USER` or `staff:ID`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Account {
    User(OrganizationId, UserId),
    Staff(StaffId),
}

impl Account {
    /// A user's organization. Staff belong to none.
    pub fn organization(self) -> Option<OrganizationId> {
        match self {
            Self::User(organization, _) => Some(organization),
            Self::Staff(_) => None,
        }
    }
}

impl fmt::Display for Account {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::User(organization, user) => write!(out, "user:{organization}:{user}"),
            Self::Staff(StaffId(id)) => write!(out, "staff:{id}"),
        }
    }
}

impl FromStr for Account {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parse = || match text.split(':').collect::<Vec<_>>()[..] {
            ["user", organization, user] => {
                Some(Self::User(OrganizationId(organization.parse().ok()?), user.parse().ok()?))
            }
            ["staff", id] => Some(Self::Staff(StaffId(id.parse().ok()?))),
            _ => None,
        };
        parse().ok_or_else(|| Error::Unreadable("an account's name is malformed".into()))
    }
}

impl From<Account> for String {
    fn from(account: Account) -> Self {
        account.to_string()
    }
}

impl TryFrom<String> for Account {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

/// Who makes a request, and is named in the audit log for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Author {
    /// A user or staff member who is signed in.
    Account(Account),
    /// A user's key, or a session that was opened with a sign-in link made by one. The session may belong to
    /// another user than the key does.
    UserKey(KeyId, OrganizationId, UserId),
    /// A key that acts for the vendor.
    StaffKey(KeyId),
    /// Whoever runs the binary with access to the database.
    CommandLine,
    /// The system itself, ending a legacy system whose deadline has passed.
    Deadline,
}

impl Author {
    /// The user that it acts as, and their organization. `None` if it acts for the vendor.
    pub fn user(self) -> Option<(OrganizationId, UserId)> {
        match self {
            Self::Account(Account::User(organization, user)) | Self::UserKey(_, organization, user) => {
                Some((organization, user))
            }
            Self::Account(Account::Staff(_)) | Self::StaffKey(_) | Self::CommandLine | Self::Deadline => None,
        }
    }

    /// The key that it acts through, if any.
    pub fn key(self) -> Option<KeyId> {
        if let Self::UserKey(key, ..) | Self::StaffKey(key) = self { Some(key) } else { None }
    }

    /// The author as `domain` judges it. Everything that is not a user acts for the vendor.
    pub(crate) fn actor(self) -> Actor {
        self.user().map_or(Actor::Vendor, |(_, user)| Actor::User(user))
    }

    /// The actor for a request to `organization`. To a user, any organization but their own is not found.
    pub fn actor_in(self, organization: OrganizationId) -> Result<Actor, Refusal> {
        staff::actor_in(self.user(), organization)
    }

    /// Refuses a user or a user's key.
    pub fn require_vendor(self) -> Result<(), Refusal> {
        staff::require_vendor(self.actor())
    }
}

/// The author's id in the audit log. A user has the same id with or without a key.
impl fmt::Display for Author {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Account(account) => account.fmt(out),
            Self::UserKey(_, organization, user) => Account::User(organization, user).fmt(out),
            Self::StaffKey(KeyId(id)) => write!(out, "key:{id}"),
            Self::CommandLine => out.write_str("command_line"),
            Self::Deadline => out.write_str("deadline"),
        }
    }
}
