//! The headers of a CSV download.

use axum::http::{HeaderName, header};
use domain::Organization;

/// Headers that make a browser save the response as `{alias}-{subject}.csv`.
pub fn csv_headers(organization: &Organization, subject: &str) -> [(HeaderName, String); 2] {
    // An alias holds only letters, digits and plain punctuation, so it needs no escaping.
    let disposition = format!("attachment; filename=\"{}-{subject}.csv\"", organization.settings().alias);
    [(header::CONTENT_TYPE, "text/csv; charset=utf-8".into()), (header::CONTENT_DISPOSITION, disposition)]
}
