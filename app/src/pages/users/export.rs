//! Downloading the users as a CSV file.

use axum::http::HeaderName;
use axum::response::{IntoResponse, Response};
use domain::Organization;

use crate::pages::shared::download::csv_headers;
use crate::request::OrgContext;
use crate::response::AppError;

/// The response headers of the users' CSV file, which the API serves too.
pub fn users_file_headers(organization: &Organization) -> [(HeaderName, String); 2] {
    csv_headers(organization, "users")
}

pub async fn download(ctx: OrgContext) -> Result<Response, AppError> {
    let csv = domain::files::users_csv::export(&ctx.authority()?)?;
    Ok((users_file_headers(&ctx.organization), csv).into_response())
}
