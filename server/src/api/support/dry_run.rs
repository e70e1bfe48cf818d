//! Recognizes a request for a dry run. A write that is meant as a dry run must never be carried out.

use axum::extract::Request;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use domain::Refusal;

use crate::http::error::ApiError;

pub const DRY_RUN: &str = "dry_run";
pub const FINGERPRINT: &str = "fingerprint";

pub fn means_dry_run(key: &str) -> bool {
    key.replace(['_', '-'], "").eq_ignore_ascii_case("dryrun")
}

/// Refuses a dry run that the route would not notice.
pub async fn reject_unsupported_dry_run(previewable: bool, request: Request, next: Next) -> Response {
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
