//! Finds the key that a request was sent with.

use std::sync::Arc;

use axum::http::{HeaderMap, header};
use store::Store;
use store::keys::Bearer;

use super::Api;
use super::error::{ApiError, ApiResult};

pub async fn bearer(store: &Store, headers: &HeaderMap) -> ApiResult<Bearer> {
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

/// Whoever asks for decisions, with a key of any kind.
pub struct Asker {
    pub api: Arc<Api>,
    pub bearer: Bearer,
}

impl Asker {
    pub async fn identify(api: Arc<Api>, headers: &HeaderMap) -> ApiResult<Self> {
        Ok(Self { bearer: bearer(&api.store, headers).await?, api })
    }
}
