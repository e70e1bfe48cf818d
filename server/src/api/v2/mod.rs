//! Management, modelled on Partoo's v2 API. Handlers only translate: the rules are in `domain`.

mod access;
mod audit;
mod businesses;
mod groups;
mod history;
mod keys;
mod legacy;
mod migration;
mod organizations;
mod ownership;
mod resources;
mod role_reports;
mod roles;
mod shadowed;
mod spreadsheet;
mod staff;
mod switch_preview;
mod unset;
mod upgrades;
mod user_input;
mod users;

use domain::command::RoleOffer;
use domain::listing::Paged;
use domain::organization::file::AssignmentFile;
use domain::plan::Subject;
use domain::{Organization, Refusal, Timestamp, moment};
use serde::{Deserialize, Serialize};
use store::Committed;
use utoipa::ToSchema;

pub use self::shadowed::refuse_shadowed_write;
use super::call::Written;
use super::endpoint::Endpoint;
use super::preview::Preview;

pub fn endpoints() -> Vec<Endpoint> {
    let groups = [
        ("Roles", roles::endpoints()),
        ("Roles", role_reports::endpoints()),
        ("Why", access::endpoints()),
        ("Role history", history::endpoints()),
        ("Users", users::endpoints()),
        ("Users", spreadsheet::endpoints()),
        ("Groups", groups::endpoints()),
        ("Businesses", businesses::endpoints()),
        ("Resources", resources::endpoints()),
        ("Organizations", organizations::endpoints()),
        ("Organizations", ownership::endpoints()),
        ("Legacy system", legacy::endpoints()),
        ("Legacy system", switch_preview::endpoints()),
        ("Migration overview", migration::endpoints()),
        ("Keys", keys::endpoints()),
        ("Audit log", audit::endpoints()),
        ("Staff", staff::endpoints()),
        ("Catalog upgrades", upgrades::endpoints()),
    ];
    groups
        .into_iter()
        .flat_map(|(tag, endpoints)| endpoints.into_iter().map(move |endpoint| endpoint.tagged(tag)))
        .collect()
}

#[derive(Debug, Clone, Copy, Default, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Status {
    #[default]
    Success,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(untagged)]
enum Id {
    Number(i64),
    Text(String),
}

/// The answer to a write, with whatever names the record that it was about.
#[derive(Debug, Default, Serialize, ToSchema)]
struct Success {
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    api_id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    org_id: Option<i64>,
    /// A one-time link, which is not shown again.
    #[serde(skip_serializing_if = "Option::is_none")]
    url: Option<String>,
    /// A new key, which is not shown again.
    #[serde(skip_serializing_if = "Option::is_none")]
    key: Option<String>,
    /// When the link or key stops working.
    #[serde(skip_serializing_if = "Option::is_none")]
    expires_at: Option<String>,
    /// The whole answer to a dry run, which has changed nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    dry_run: Option<Preview>,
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
            Subject::Organization => Self { org_id: Some(organization.id().0), ..Self::default() },
            Subject::Role(id) => {
                Self { api_id: organization.role(&id).map(|role| role.api_id.clone()), ..Self::default() }
            }
            Subject::User(id) => with_id(Id::Text(id.to_string())),
            Subject::Group(id) => with_id(Id::Number(id.0)),
            Subject::Resource(key) => with_id(Id::Text(key.id.to_string())),
        }
    }
}

impl Success {
    fn with_link(self, origin: &str, link: &store::links::Issued) -> Self {
        Self {
            url: Some(format!("{origin}{}", link.path())),
            expires_at: Some(link.expires_at.to_string()),
            ..self
        }
    }
}

#[derive(Debug, Serialize, ToSchema)]
struct Paging {
    page: usize,
    max_page: usize,
    /// How many there are on all pages together.
    count: usize,
}

fn listed<T, U>(paged: Paged<T>, show: impl FnMut(T) -> U) -> (Paging, Vec<U>) {
    (
        Paging { page: paged.page, max_page: paged.last_page, count: paged.total },
        paged.items.into_iter().map(show).collect(),
    )
}

/// Declares `{page, max_page, count, KEY: […]}`.
macro_rules! list {
    ($name:ident { $key:ident: $item:ident }) => {
        #[derive(Debug, serde::Serialize, utoipa::ToSchema)]
        struct $name {
            #[serde(flatten)]
            paging: super::Paging,
            $key: Vec<$item>,
        }

        impl From<(super::Paging, Vec<$item>)> for $name {
            fn from((paging, $key): (super::Paging, Vec<$item>)) -> Self {
                Self { paging, $key }
            }
        }
    };
}
use list;

/// A role's API id, or a role with the date or RFC 3339 time at which it ends.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
#[serde(untagged, expecting = "expected a role's API id, or an object with “role” and “until”")]
enum Assignment {
    ApiId(String),
    Temporary { role: String, until: String },
}

fn assignments(organization: &Organization, held: &[domain::role::Assignment]) -> Vec<Assignment> {
    let show = |assignment| match assignment {
        AssignmentFile::Lasting(api_id) => Assignment::ApiId(api_id),
        AssignmentFile::Temporary { role, until } => Assignment::Temporary { role, until },
    };
    organization.export_assignments(held).into_iter().map(show).collect()
}

fn offers(roles: Option<Vec<Assignment>>) -> Result<Option<Vec<RoleOffer>>, Refusal> {
    let offer = |assignment| match assignment {
        Assignment::ApiId(api_id) => Ok(RoleOffer { api_id, until: None }),
        Assignment::Temporary { role, until } => {
            Ok(RoleOffer { api_id: role, until: moment_in("roles", Some(&until))? })
        }
    };
    roles.map(|roles| roles.into_iter().map(offer).collect()).transpose()
}

fn moment_in(field: &str, text: Option<&str>) -> Result<Option<Timestamp>, Refusal> {
    text.map(moment::parse).transpose().map_err(|why| Refusal::invalid(field, why))
}

/// Gives a refusal's fields the names that they have in this API.
fn renamed<T>(result: store::Result<T>, names: &[(&str, &str)]) -> store::Result<T> {
    result.map_err(|error| match error {
        store::Error::Refused(refusal) => {
            names.iter().fold(refusal, |refusal, (from, to)| refusal.rename(from, to)).into()
        }
        other => other,
    })
}
