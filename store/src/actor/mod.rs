//! Who signs in, and in whose name a change is made.

pub(crate) mod key_chain;

use std::fmt;
use std::str::FromStr;

use domain::user::UserId;
use domain::{Actor, Organization, OrganizationId, Refusal};
use serde::{Deserialize, Serialize};
use sqlx::AnyConnection;

use crate::actor::key_chain::KeyChain;
use crate::{Error, Result, Store};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct StaffId(pub i64);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct KeyId(pub i64);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Account {
    User(OrganizationId, UserId),
    Staff(StaffId),
}

impl Account {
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

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Author {
    Account(Account),
    /// A user's key, or a session that was opened with a sign-in link from one. The session's user need
    /// not be the key's.
    UserKey(KeyId, OrganizationId, UserId),
    StaffKey(KeyId),
    CommandLine,
    Deadline,
}

impl Author {
    /// The user in whose name it acts, if it does not act for the vendor.
    pub fn user(self) -> Option<(OrganizationId, UserId)> {
        match self {
            Self::Account(Account::User(organization, user)) | Self::UserKey(_, organization, user) => {
                Some((organization, user))
            }
            Self::Account(Account::Staff(_)) | Self::StaffKey(_) | Self::CommandLine | Self::Deadline => None,
        }
    }

    pub fn key(self) -> Option<KeyId> {
        if let Self::UserKey(key, ..) | Self::StaffKey(key) = self { Some(key) } else { None }
    }

    /// To a user, no organization but their own exists.
    pub fn actor_in(self, organization: OrganizationId) -> Result<Actor, Refusal> {
        match self.user() {
            None => Ok(Actor::Vendor),
            Some((own, user)) if own == organization => Ok(Actor::User(user)),
            Some(_) => Err(Refusal::not_found("organization")),
        }
    }

    pub fn require_vendor(self) -> Result<(), Refusal> {
        self.user()
            .map_or(Ok(()), |_| Err(Refusal::forbidden("", "This is for support staff. Ask them to do it.")))
    }
}

/// How the audit log names it. A user is named the same with or without a key.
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

pub(crate) fn inactive() -> Refusal {
    Refusal::forbidden(
        "",
        "Your account or key is no longer active. An administrator can enable the account, or make a new key.",
    )
}

impl Store {
    /// The author's name for people. Refuses staff who were disabled, and keys that ended, since they set out.
    pub(crate) async fn confirm_author(
        &self,
        connection: &mut AnyConnection,
        author: Author,
        organization: Option<&Organization>,
    ) -> Result<String> {
        let email = |id: UserId| {
            organization.and_then(|organization| organization.user(id)).map(|user| user.email.clone())
        };
        let chain = match author.key() {
            Some(id) => KeyChain::of(&mut *connection, id).await?,
            None => None,
        };
        let key_name = chain
            .filter(|chain| chain.is_live(self.now(), organization))
            .map(|chain| chain.key().name.clone());
        let label = match author {
            Author::Account(Account::User(_, user)) => email(user),
            Author::Account(Account::Staff(StaffId(id))) => {
                let active =
                    sqlx::query_scalar("SELECT email FROM staff WHERE id = $1 AND disabled = 0").bind(id);
                active.fetch_optional(connection).await?.map(|email: String| format!("{email} (support)"))
            }
            Author::UserKey(_, _, user) => {
                email(user).zip(key_name).map(|(email, key)| format!("{email} (key {key})"))
            }
            Author::StaffKey(_) => key_name.map(|key| format!("Staff key {key}")),
            Author::CommandLine => Some("Command line".into()),
            Author::Deadline => Some("Migration deadline".into()),
        };
        Ok(label.ok_or_else(inactive)?)
    }
}
