//! Dry runs. A write that is asked to be one must never be carried out instead.

use axum::extract::Request;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use domain::impact::{Effect, Finding, Impact};
use domain::record::Record;
use domain::user::User;
use domain::{Authority, Refusal};
use serde::Serialize;
use utoipa::ToSchema;

use super::error::ApiError;

pub const DRY_RUN: &str = "dry_run";
pub const FINGERPRINT: &str = "fingerprint";

/// A list holds at most this many users or records. Its count says how many there are.
const MOST_LISTED: usize = 1_000;

pub fn means_dry_run(key: &str) -> bool {
    key.replace(['_', '-'], "").eq_ignore_ascii_case("dryrun")
}

/// Refuses a dry run that the route would not notice.
pub async fn refuse_unheeded(previewable: bool, request: Request, next: Next) -> Response {
    let query = form_urlencoded::parse(request.uri().query().unwrap_or_default().as_bytes());
    let unheeded = query.into_owned().find_map(|(key, _)| match key.as_str() {
        DRY_RUN | FINGERPRINT if previewable => None,
        _ if previewable => means_dry_run(&key).then_some((key, "Write it as “dry_run=true”.")),
        _ => (key == FINGERPRINT || means_dry_run(&key)).then_some((key, "This route has no dry run.")),
    });
    match unheeded {
        Some((key, why)) => {
            ApiError::from(Refusal::invalid(key, format!("{why} Nothing was done."))).into_response()
        }
        None => next.run(request).await,
    }
}

/// Who would gain and who would lose what.
#[derive(Debug, Serialize, ToSchema)]
pub struct Preview {
    /// How many people's access would change.
    people: usize,
    /// Send the same request with `?fingerprint=`, and it is refused unless it still does exactly this.
    fingerprint: String,
    findings: Vec<PreviewFinding>,
}

#[derive(Debug, Serialize, ToSchema)]
struct PreviewFinding {
    sentence: String,
    /// loses, loses_on, changes, gains, gains_on; or kept, where all who would lose it have another role.
    effect: &'static str,
    permissions: Vec<String>,
    #[serde(flatten)]
    people: People,
    /// For changes.
    before: Option<Extent>,
    /// For gains and changes.
    after: Option<Extent>,
    /// For loses_on and gains_on: as `type:id`, of those that the caller may see.
    records: Vec<String>,
    /// Those who would lose it but for another role.
    kept: Vec<Kept>,
}

#[derive(Debug, Serialize, ToSchema)]
struct People {
    count: usize,
    /// By email, of those that the caller may see.
    users: Vec<String>,
}

#[derive(Debug, Serialize, ToSchema)]
struct Kept {
    through: String,
    #[serde(flatten)]
    people: People,
}

/// How far and for how long a permission is held.
#[derive(Debug, Serialize, ToSchema)]
pub struct Extent {
    /// Null for a capability.
    reach: Option<&'static str>,
    until: Option<String>,
}

impl From<domain::holding::Holding> for Extent {
    fn from(holding: domain::holding::Holding) -> Self {
        Self {
            reach: holding.reach.map(domain::Reach::name),
            until: holding.until.map(|until| until.to_string()),
        }
    }
}

impl Preview {
    pub fn of(impact: &Impact, reader: &Authority<'_>) -> Self {
        let findings = impact.findings().iter().map(|finding| show(finding, reader)).collect();
        Self { people: impact.people(), fingerprint: impact.fingerprint(), findings }
    }
}

fn show(finding: &Finding, reader: &Authority<'_>) -> PreviewFinding {
    let people = |users: &[std::sync::Arc<User>]| People {
        count: users.len(),
        users: (users.iter().filter(|user| reader.sees_user(user)).take(MOST_LISTED))
            .map(|user| user.email.clone())
            .collect(),
    };
    let (effect, before, after, records): (_, _, _, &[Record]) = match &finding.effect {
        None => ("kept", None, None, &[]),
        Some(Effect::Loses(_)) => ("loses", None, None, &[]),
        Some(Effect::LosesOn(records)) => ("loses_on", None, None, records),
        Some(Effect::Changes { from, to }) => ("changes", Some(*from), Some(*to), &[]),
        Some(Effect::Gains(gained)) => ("gains", None, Some(*gained), &[]),
        Some(Effect::GainsOn(records)) => ("gains_on", None, None, records),
    };
    let catalog = reader.organization.catalog();
    let visible = records.iter().filter(|record| reader.name_of(record).is_some());
    PreviewFinding {
        sentence: finding.sentence(reader),
        effect,
        permissions: finding.permissions.iter().map(|&id| catalog.permission(id).name.clone()).collect(),
        people: people(&finding.users),
        before: before.map(Extent::from),
        after: after.map(Extent::from),
        records: visible.take(MOST_LISTED).map(Record::to_string).collect(),
        kept: finding
            .kept
            .iter()
            .map(|(through, users)| Kept { through: through.clone(), people: people(users) })
            .collect(),
    }
}
