//! A role assignment as the API reads and writes it, for users and for groups.

use domain::files::organization::AssignmentFile;
use domain::model::role::AssignmentInput;
use domain::{Organization, Refusal};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::fields::parse_time;

/// A role's API id, or a role with the date or RFC 3339 time at which it ends.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
#[serde(untagged, expecting = "expected a role's API id, or an object with “role” and “until”")]
pub enum Assignment {
    ApiId(String),
    Temporary { role: String, until: String },
}

pub fn show_assignments(
    organization: &Organization,
    held: &[domain::model::role::Assignment],
) -> Vec<Assignment> {
    let show = |assignment| match assignment {
        AssignmentFile::Lasting(api_id) => Assignment::ApiId(api_id),
        AssignmentFile::Temporary { role, until } => Assignment::Temporary { role, until },
    };
    organization.export_assignments(held).into_iter().map(show).collect()
}

pub fn parse_assignments(roles: Option<Vec<Assignment>>) -> Result<Option<Vec<AssignmentInput>>, Refusal> {
    let offer = |assignment| match assignment {
        Assignment::ApiId(api_id) => Ok(AssignmentInput { api_id, until: None }),
        Assignment::Temporary { role, until } => {
            Ok(AssignmentInput { api_id: role, until: parse_time("roles", Some(&until))? })
        }
    };
    roles.map(|roles| roles.into_iter().map(offer).collect()).transpose()
}
