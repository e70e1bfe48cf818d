//! The reply to a write.

use domain::model::change::ChangeTarget;
use serde::Serialize;
use store::commit::Committed;
use utoipa::ToSchema;

use crate::api::support::{Preview, Written};

#[derive(Debug, Clone, Copy, Default, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    #[default]
    Success,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(untagged)]
pub enum Id {
    Number(i64),
    Text(String),
}

/// The answer to a write, with whatever names the record that it was about.
#[derive(Debug, Default, Serialize, ToSchema)]
pub struct Success {
    pub status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub api_id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub org_id: Option<i64>,
    /// A one-time link, which is not shown again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
    /// A new key, which is not shown again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub key: Option<String>,
    /// When the link or key stops working.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expires_at: Option<String>,
    /// The whole answer to a dry run, which has changed nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dry_run: Option<Preview>,
}

impl From<Written> for Success {
    fn from(written: Written) -> Self {
        match written {
            Written::Committed(committed) => committed.into(),
            Written::Previewed(preview) => Self { dry_run: Some(preview), ..Self::default() },
        }
    }
}

impl From<Committed> for Success {
    fn from(Committed { organization, subject, .. }: Committed) -> Self {
        let with_id = |id: Id| Self { id: Some(id), ..Self::default() };
        match subject {
            ChangeTarget::Organization => Self { org_id: Some(organization.id().0), ..Self::default() },
            ChangeTarget::Role(id) => {
                Self { api_id: organization.role(&id).map(|role| role.api_id.clone()), ..Self::default() }
            }
            ChangeTarget::User(id) => with_id(Id::Text(id.to_string())),
            ChangeTarget::Group(id) => with_id(Id::Number(id.0)),
            ChangeTarget::Resource(key) => with_id(Id::Text(key.id.to_string())),
        }
    }
}

impl Success {
    /// Adds a one-time link to the reply.
    pub fn with_link(self, origin: &str, link: &store::identity::links::Issued) -> Self {
        Self {
            url: Some(format!("{origin}{}", link.path())),
            expires_at: Some(link.expires_at.to_string()),
            ..self
        }
    }
}
