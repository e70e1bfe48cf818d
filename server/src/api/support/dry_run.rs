//! Recognizes a request for a dry run. A write that is meant as a dry run must never be carried out.

use axum::http::request::Parts;
use domain::Refusal;
use domain::support::message::ApiMessage;

use super::parameters::query_pairs;

const DRY_RUN: &str = "dry_run";
pub const FINGERPRINT: &str = "fingerprint";

/// Whether `key` is `dry_run`, in any case and with any separator.
pub fn means_dry_run(key: &str) -> bool {
    key.replace(['_', '-'], "").eq_ignore_ascii_case("dryrun")
}

/// Refuses a query that asks for a dry run in a way that the endpoint would overlook: the parameter is misspelt,
/// or the endpoint has no dry run.
pub fn reject_unsupported_dry_run(previewable: bool, parts: &Parts) -> Result<(), Refusal> {
    for (key, _) in query_pairs(parts) {
        let why = match key.as_str() {
            DRY_RUN | FINGERPRINT if previewable => continue,
            _ if previewable && means_dry_run(&key) => ApiMessage::DryRunMisspelt,
            _ if key == FINGERPRINT || means_dry_run(&key) => ApiMessage::DryRunUnsupported,
            _ => continue,
        };
        return Err(Refusal::invalid(key, why));
    }
    Ok(())
}
