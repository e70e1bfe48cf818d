//! The error type of the API. Every error is sent as `{"errors": {KIND: …}}`.

use std::collections::BTreeMap;

use axum::Json;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use domain::{Refusal, RefusalKind};
use serde::Serialize;
use utoipa::ToSchema;

use crate::log_target;

pub type ApiResult<T> = Result<T, ApiError>;

/// An error response: a status, a JSON body and, where it helps, a `Retry-After` header.
#[derive(Debug)]
pub struct ApiError {
    pub status: StatusCode,
    errors: Errors,
    retry_after: Option<u64>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct ErrorReply {
    #[schema(value_type = ErrorsSchema)]
    errors: Errors,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "snake_case")]
enum Errors {
    Authentication(String),
    Authorization(String),
    Json(BTreeMap<String, String>),
    RateLimit(String),
    Server(String),
}

// Described as one object, because generated clients fail to tell the variants of a union apart.
/// Exactly one of these is present.
#[derive(ToSchema)]
#[schema(as = Errors)]
#[expect(dead_code, reason = "only its schema is used")]
struct ErrorsSchema {
    /// With 401.
    #[schema(nullable = false)]
    authentication: Option<String>,
    /// With 403.
    #[schema(nullable = false)]
    authorization: Option<String>,
    /// A message for each field that is wrong. `request` stands for the request as a whole.
    #[schema(nullable = false)]
    json: Option<BTreeMap<String, String>>,
    /// With 429.
    #[schema(nullable = false)]
    rate_limit: Option<String>,
    /// With 503.
    #[schema(nullable = false)]
    server: Option<String>,
}

impl ApiError {
    fn new(status: StatusCode, errors: Errors) -> Self {
        Self { status, errors, retry_after: None }
    }

    /// An error about the request as a whole, and not about one of its fields.
    pub fn request(status: StatusCode, message: &str) -> Self {
        Self::new(status, Errors::Json([("request".into(), message.into())].into()))
    }

    pub fn unauthenticated(message: &str) -> Self {
        Self::new(StatusCode::UNAUTHORIZED, Errors::Authentication(message.into()))
    }

    /// A 503, which asks the client to try again in a second.
    pub fn unavailable(message: &str) -> Self {
        let errors = Errors::Server(message.into());
        Self { retry_after: Some(1), ..Self::new(StatusCode::SERVICE_UNAVAILABLE, errors) }
    }

    /// A 429, which asks the client to wait this long.
    pub fn too_many(seconds: u64) -> Self {
        let errors = Errors::RateLimit(format!("Too many requests. Try again in {seconds} s."));
        Self { retry_after: Some(seconds), ..Self::new(StatusCode::TOO_MANY_REQUESTS, errors) }
    }

    /// The error as one line of text.
    pub fn message(&self) -> String {
        match &self.errors {
            Errors::Json(fields) => fields
                .iter()
                .map(|(field, message)| format!("{field}: {message}"))
                .collect::<Vec<_>>()
                .join(" "),
            Errors::Authentication(text)
            | Errors::Authorization(text)
            | Errors::RateLimit(text)
            | Errors::Server(text) => text.clone(),
        }
    }
}

impl From<Refusal> for ApiError {
    fn from(refusal: Refusal) -> Self {
        let status = StatusCode::from_u16(refusal.kind.http_status()).unwrap_or(StatusCode::BAD_REQUEST);
        if refusal.kind == RefusalKind::Forbidden {
            return Self::new(status, Errors::Authorization(refusal.to_string()));
        }
        let mut fields: BTreeMap<String, String> = BTreeMap::new();
        for problem in refusal.problems {
            let field = if problem.field.is_empty() { "request".into() } else { problem.field };
            fields
                .entry(field)
                .and_modify(|earlier| earlier.extend([" ", &problem.message]))
                .or_insert(problem.message);
        }
        Self::new(status, Errors::Json(fields))
    }
}

impl From<store::Error> for ApiError {
    fn from(error: store::Error) -> Self {
        match error {
            store::Error::Refused(refusal) => refusal.into(),
            store::Error::Throttled { seconds } => Self::too_many(seconds),
            _ => {
                tracing::error!(target: log_target::API_ERRORS, %error, "an API request failed");
                match error {
                    store::Error::DiskFull | store::Error::Locked => Self::unavailable(&error.to_string()),
                    _ => Self::unavailable(
                        "The server cannot use its database just now. Try again in a moment.",
                    ),
                }
            }
        }
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let mut response = (self.status, Json(ErrorReply { errors: self.errors })).into_response();
        let challenge = (self.status == StatusCode::UNAUTHORIZED)
            .then(|| (header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer")));
        response.headers_mut().extend(
            challenge
                .into_iter()
                .chain(self.retry_after.map(|seconds| (header::RETRY_AFTER, seconds.into()))),
        );
        response
    }
}
