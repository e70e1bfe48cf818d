//! Runs the server function that a form was posted to, and turns its result into a response.
//!
//! A browser is redirected (Post/Redirect/Get), with the outcome and what was typed stored in its session. So
//! a form behaves the same with the bundle and without it. Any other client gets JSON and the matching
//! status.

use std::collections::BTreeMap;

use axum::body::{Body, Bytes, to_bytes};
use axum::http::request::Parts;
use axum::http::{Request, StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use leptos::prelude::provide_context;

use super::{PAGE_FIELD, SEARCH_FIELD, draft};
use crate::request::flash::{Draft, Flash};
use crate::request::{RequestContext, paths};
use crate::response::{ActionResult, ActionSuccess, AppError};

/// Large enough for a role that names tens of thousands of permissions.
const MAX_FORM_BYTES: usize = 4 << 20;
/// The limit for someone who is not signed in, since larger bodies take memory that all requests share.
const MAX_ANONYMOUS_FORM_BYTES: usize = 16 << 10;
const MAX_FIELDS: usize = 100_000;

/// Reads the form within the limits for its sender. The inner error is the response to one that exceeds them.
async fn read_body(
    request: &RequestContext,
    parts: &Parts,
    body: Body,
) -> Result<Result<Bytes, Response>, AppError> {
    let length =
        parts.headers.get(header::CONTENT_LENGTH).and_then(|length| length.to_str().ok()?.parse().ok());
    let is_small = length.is_some_and(|length: usize| length <= MAX_ANONYMOUS_FORM_BYTES);
    // Only a form that may be large is worth looking the session up for.
    let may_be_large = !is_small
        && match request.current_user().await {
            Ok(_) => true,
            Err(AppError::SignedOut) => false,
            Err(error) => return Err(error),
        };
    let too_large = |why: &'static str| (StatusCode::PAYLOAD_TOO_LARGE, why).into_response();
    Ok(match to_bytes(body, if may_be_large { MAX_FORM_BYTES } else { MAX_ANONYMOUS_FORM_BYTES }).await {
        Ok(form) if form.iter().filter(|&&byte| byte == b'&').count() < MAX_FIELDS => Ok(form),
        Ok(_) => Err(too_large("This form has too many fields. Nothing was changed.\n")),
        Err(_) if may_be_large => Err(too_large("This form is larger than 4 MiB. Nothing was changed.\n")),
        Err(_) => Err(Redirect::to(&paths::sign_in()).into_response()),
    })
}

/// Handles a POST to any server function. It fails only where the error cannot be shown in the form itself.
pub async fn handle(request: RequestContext, posted: Request<Body>) -> Result<Response, AppError> {
    let (mut parts, body) = posted.into_parts();
    let body = match read_body(&request, &parts, body).await? {
        Ok(body) => body,
        Err(response) => return Ok(response),
    };
    // The header is removed because Leptos would otherwise redirect by itself, with the error in the URL.
    let accept = parts.headers.remove(header::ACCEPT);
    if accept.is_some_and(|accept| accept.to_str().is_ok_and(|accept| accept.contains("text/html"))) {
        return submit_from_browser(&request, parts, body).await;
    }
    Ok(match call_server_fn(&request, parts, body).await {
        Ok(json) => ([(header::CONTENT_TYPE, "application/json")], json).into_response(),
        Err(error) => (error.status_code(), axum::Json(error)).into_response(),
    })
}

/// Runs the server function, stores its outcome in the session, and redirects to the page that shows it.
async fn submit_from_browser(
    request: &RequestContext,
    parts: Parts,
    body: Bytes,
) -> Result<Response, AppError> {
    let mut fields: Vec<(String, String)> = form_urlencoded::parse(&body).into_owned().collect();
    resolve_enter_key(&mut fields);
    let field = |name: &str| fields.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str());
    let page = paths::local_or_root(field(PAGE_FIELD).unwrap_or_default());
    // A search in a picker runs nothing: the form only comes back as a draft.
    let result: Option<ActionResult> = match field(SEARCH_FIELD) {
        Some(_) => None,
        None => Some(
            call_server_fn(request, parts, body)
                .await
                .and_then(|json| serde_json::from_slice(&json).map_err(|_| AppError::Unavailable)),
        ),
    };
    let (location, flash) = match result {
        Some(Ok(ActionSuccess { location, notice, secret })) => {
            (location.unwrap_or(page), Flash { notice, secret, ..Flash::default() })
        }
        Some(Err(AppError::SignedOut)) => {
            return Ok(Redirect::to(&paths::sign_in_then(&page)).into_response());
        }
        Some(Err(error @ AppError::DiskFull(_))) => return Err(error),
        unsaved => {
            let (refusal, review) = match unsaved.and_then(Result::err) {
                Some(AppError::Unreviewed(review)) => (None, Some(*review)),
                error => (error.map(AppError::into_refusal), None),
            };
            let fields = draft_fields(request, fields).await;
            let draft =
                Draft { action: request.path.clone(), fields, refusal, review, claimed: false.into() };
            (page, Flash { draft: Some(draft), ..Flash::default() })
        }
    };
    if flash.notice.is_some() || flash.draft.is_some() {
        let path = location.split(['?', '#']).next().unwrap_or_default().to_owned();
        Flash { path, ..flash }.save(&request.session).await?;
    }
    Ok(Redirect::to(&location).into_response())
}

/// Decides whether the Enter key meant "search" or "save".
///
/// In a form with a picker, Enter sends an empty [`SEARCH_FIELD`], whichever field it was pressed in. It
/// becomes a search if a picker that is not hydrated has new search text. Otherwise the field is removed, and
/// the form is saved.
fn resolve_enter_key(fields: &mut Vec<(String, String)>) {
    let Some(enter) = fields.iter().position(|(key, value)| key == SEARCH_FIELD && value.is_empty()) else {
        return;
    };
    fields.remove(enter);
    let values: BTreeMap<&str, &str> = fields.iter().map(|(key, value)| (&**key, &**value)).collect();
    let picker = values.iter().find_map(|(key, searched)| {
        let picker = key.strip_suffix("_searched")?;
        (values.get(format!("{picker}_search").as_str())? != searched).then(|| picker.to_owned())
    });
    fields.extend(picker.map(|picker| (SEARCH_FIELD.to_owned(), picker)));
}

/// Runs the server function that the request's path names, and returns its result as JSON.
async fn call_server_fn(request: &RequestContext, parts: Parts, body: Bytes) -> Result<Bytes, AppError> {
    let request = request.clone();
    let posted = Request::from_parts(parts, Body::from(body));
    let response =
        leptos_axum::handle_server_fns_with_context(move || provide_context(request.clone()), posted)
            .await
            .into_response();
    let succeeded = response.status().is_success();
    let json = to_bytes(response.into_body(), usize::MAX).await.map_err(|_| AppError::Unavailable)?;
    if succeeded { Ok(json) } else { Err(serde_json::from_slice(&json).unwrap_or(AppError::Unavailable)) }
}

/// The fields to store in the session: only those declared safe, and for an anonymous sender only a few short
/// ones.
async fn draft_fields(request: &RequestContext, mut fields: Vec<(String, String)>) -> Vec<(String, String)> {
    fields.retain(|(name, _)| draft::is_kept(name));
    if !matches!(request.store().identity().signed_in(&request.session).await, Ok(Some(_))) {
        fields.retain(|(name, value)| name.len() + value.len() <= 1_000);
        fields.truncate(8);
    }
    fields
}
