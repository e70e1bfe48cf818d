//! Dry runs. A write that is asked to be one must never be carried out instead.

use axum::extract::Request;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use domain::impact::{Effect, Finding, Impact};
use domain::record::Record;
use domain::user::User;
use domain::{Authority, Reach, Refusal};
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
    reach_before: Option<&'static str>,
    /// For gains and changes. A capability has none.
    reach_after: Option<&'static str>,
    /// Set where this starts only once a temporary role or share has ended.
    from: Option<String>,
    until: Option<String>,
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

impl Preview {
    pub fn of(impact: &Impact, reader: &Authority<'_>) -> Self {
        let findings = impact.findings().iter().map(|finding| show(finding, reader)).collect();
        Self { people: impact.people(), fingerprint: impact.fingerprint(), findings }
    }

    /// For a command whose fingerprint covers more than its impact.
    #[must_use]
    pub fn with_fingerprint(self, fingerprint: String) -> Self {
        Self { fingerprint, ..self }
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
        Some(Effect::Loses) => ("loses", None, None, &[]),
        Some(Effect::LosesOn(records)) => ("loses_on", None, None, records),
        Some(Effect::Changes { from, to }) => ("changes", Some(*from), Some(*to), &[]),
        Some(Effect::Gains(gained)) => ("gains", None, *gained, &[]),
        Some(Effect::GainsOn(records)) => ("gains_on", None, None, records),
    };
    let catalog = reader.organization.catalog();
    let visible = records.iter().filter(|record| reader.name_of(record).is_some());
    PreviewFinding {
        sentence: finding.sentence(reader),
        effect,
        permissions: finding.permissions.iter().map(|&id| catalog.permission(id).name.clone()).collect(),
        people: people(&finding.users),
        reach_before: before.map(Reach::name),
        reach_after: after.map(Reach::name),
        from: finding.period.from.map(|from| from.to_string()),
        until: finding.period.until.map(|until| until.to_string()),
        records: visible.take(MOST_LISTED).map(Record::to_string).collect(),
        kept: finding
            .kept
            .iter()
            .map(|(through, users)| Kept { through: through.clone(), people: people(users) })
            .collect(),
    }
}
