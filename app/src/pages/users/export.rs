//! The users as a file for a spreadsheet.

use axum::http::{HeaderName, header};
use axum::response::{IntoResponse, Response};
use domain::Organization;

use crate::visit::Place;

pub fn users_file_headers(organization: &Organization) -> [(HeaderName, String); 2] {
    // An alias holds only letters, digits and plain punctuation.
    let name = format!("attachment; filename=\"{}-users.csv\"", organization.settings().alias);
    [(header::CONTENT_TYPE, "text/csv; charset=utf-8".into()), (header::CONTENT_DISPOSITION, name)]
}

pub async fn download(place: Place) -> Response {
    match place.authority().and_then(|authority| domain::import::export(&authority)) {
        Ok(csv) => (users_file_headers(&place.organization), csv).into_response(),
        Err(refusal) => place.show(|| Err(refusal.into())),
    }
}
