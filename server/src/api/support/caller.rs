//! Finds the key that a request was sent with.

use std::sync::Arc;

use axum::http::request::Parts;
use axum::http::{HeaderMap, header};
use governor::clock::Clock;
use store::keys::Bearer;
use store::{Author, Store};

use super::state::ApiState;
use crate::http::error::{ApiError, ApiResult};

async fn authenticate(store: &Store, headers: &HeaderMap) -> ApiResult<Bearer> {
    let text = |name: &str| headers.get(name).and_then(|value| value.to_str().ok());
    let authorization = text(header::AUTHORIZATION.as_str()).and_then(|value| value.split_once(' '));
    let token = authorization
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
        .map(|(_, token)| token)
        .or_else(|| text("x-apikey"));
    let token = token
        .ok_or_else(|| ApiError::unauthenticated("Send a key in Authorization: Bearer, or in x-APIKey."))?;
    let bearer = store.bearer(token.trim()).await?;
    bearer.ok_or_else(|| {
        ApiError::unauthenticated("This key is unknown, expired or revoked, or its user is disabled.")
    })
}

/// Identifies the author of a management request, and counts it against their rate limit.
pub async fn authorize_management(api: &ApiState, parts: &Parts) -> ApiResult<Author> {
    let bearer = authenticate(&api.store, &parts.headers).await?;
    let author = if parts.method.is_safe() { bearer.author()? } else { api.store.admit_key(bearer).await? };
    match api.limiter.check_key(&author.to_string()) {
        Ok(()) => Ok(author),
        Err(limit) => Err(ApiError::too_many(limit.wait_time_from(api.limiter.clock().now()).as_secs() + 1)),
    }
}

/// Whoever asks for decisions, with a key of any kind.
pub struct DecisionCaller {
    pub api: Arc<ApiState>,
    pub bearer: Bearer,
}

impl DecisionCaller {
    pub async fn identify(api: Arc<ApiState>, headers: &HeaderMap) -> ApiResult<Self> {
        Ok(Self { bearer: authenticate(&api.store, headers).await?, api })
    }
}
