//! Declares an endpoint. Its schemas are those of its handler's own types, so they cannot drift.

use std::marker::PhantomData;
use std::sync::Arc;

use axum::Json;
use axum::body::{Body, to_bytes};
use axum::extract::{Request, State};
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::middleware::from_fn;
use axum::response::IntoResponse;
use axum::routing::{MethodFilter, MethodRouter, on};
use domain::Refusal;
use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use utoipa::ToSchema;
use utoipa::openapi::{RefOr, Schema};

use super::call::{Caller, Dialect};
use super::error::{ApiError, ApiResult};
use super::{Api, BODY_BYTES, density, misspelling, preview};

pub type Schemas = Vec<(String, RefOr<Schema>)>;
/// Adds a type's schema and those that it refers to, and returns its name.
pub type Describe = fn(&mut Schemas) -> String;

pub fn describe<T: ToSchema>(schemas: &mut Schemas) -> String {
    T::schemas(schemas);
    schemas.push((T::name().into(), T::schema()));
    T::name().into()
}

pub struct Endpoint {
    pub method: Method,
    pub path: String,
    pub tag: &'static str,
    pub summary: &'static str,
    pub query: &'static [&'static str],
    /// Whether it takes `dry_run` and `fingerprint`.
    pub previewable: bool,
    pub needs_key: bool,
    pub input: Option<Describe>,
    pub input_type: &'static str,
    pub reply: Describe,
    /// The media types of an answer that is a file. Empty for JSON.
    pub file_types: &'static [&'static str],
    pub(super) handler: MethodRouter<Arc<Api>>,
}

impl Endpoint {
    /// The caller is identified before the body is read, so a stranger costs nothing.
    pub fn new<C, I, R, F>(method: Method, path: &str, summary: &'static str, handler: fn(C, I) -> F) -> Self
    where
        C: Caller,
        I: Input,
        R: Serialize + ToSchema,
        F: Future<Output = ApiResult<R>> + Send + 'static,
    {
        let serve = move |State(api): State<Arc<Api>>, request: Request| async move {
            let (mut parts, body) = request.into_parts();
            let answered = async {
                let caller = C::identify(api, &mut parts).await?;
                handler(caller, I::read(&parts.headers, body, C::DIALECT).await?).await
            };
            answered.await.map(Json).into_response()
        };
        let handler = on(MethodFilter::try_from(method.clone()).unwrap_or(MethodFilter::GET), serve);
        Self {
            method,
            path: path.into(),
            tag: "",
            summary,
            query: &[],
            previewable: false,
            needs_key: C::NEEDS_KEY,
            input: I::SCHEMA,
            input_type: I::MEDIA_TYPE,
            reply: describe::<R>,
            file_types: &[],
            handler,
        }
    }

    /// The query parameters that it reads, by their names in `openapi::PARAMETERS`.
    #[must_use]
    pub fn query(self, query: &'static [&'static str]) -> Self {
        Self { query, ..self }
    }

    /// For a write that goes only through `Tenant::commit`, or heeds a dry run itself.
    #[must_use]
    pub fn previewable(self) -> Self {
        Self { previewable: true, ..self }
    }

    pub fn into_handler(self) -> MethodRouter<Arc<Api>> {
        if self.method == Method::GET || !self.path.starts_with("/v2/") {
            return self.handler;
        }
        let previewable = self.previewable;
        self.handler
            .route_layer(from_fn(move |request, next| preview::refuse_unheeded(previewable, request, next)))
    }

    #[must_use]
    pub fn tagged(self, tag: &'static str) -> Self {
        Self { tag, ..self }
    }
}

pub trait Input: Sized + Send + 'static {
    const SCHEMA: Option<Describe>;
    const MEDIA_TYPE: &'static str = "application/json";

    fn read(
        headers: &HeaderMap,
        body: Body,
        dialect: Dialect,
    ) -> impl Future<Output = ApiResult<Self>> + Send;
}

/// For an endpoint that takes no body.
#[derive(Debug)]
pub struct NoBody;

impl Input for NoBody {
    const SCHEMA: Option<Describe> = None;

    async fn read(_: &HeaderMap, _: Body, _: Dialect) -> ApiResult<Self> {
        Ok(Self)
    }
}

impl<T: DeserializeOwned + ToSchema + Send + 'static> Input for T {
    const SCHEMA: Option<Describe> = Some(describe::<T>);

    async fn read(headers: &HeaderMap, body: Body, dialect: Dialect) -> ApiResult<Self> {
        let text = |name| headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default();
        if !text(header::CONTENT_TYPE)
            .split(';')
            .next()
            .unwrap_or_default()
            .trim()
            .eq_ignore_ascii_case("application/json")
        {
            return Err(ApiError::request(
                if dialect == Dialect::AuthZen {
                    StatusCode::BAD_REQUEST
                } else {
                    StatusCode::UNSUPPORTED_MEDIA_TYPE
                },
                "Send the body as JSON, with Content-Type: application/json.",
            ));
        }
        let too_large = || {
            ApiError::request(
                StatusCode::PAYLOAD_TOO_LARGE,
                &format!("The body may be at most {BODY_BYTES} bytes."),
            )
        };
        if text(header::CONTENT_LENGTH).parse().is_ok_and(|length: usize| length > BODY_BYTES) {
            return Err(too_large());
        }
        let body = to_bytes(body, BODY_BYTES).await.map_err(|_| too_large())?;
        let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body);
        density::check(body)?;
        if dialect == Dialect::Management {
            misspelling::check::<T>(body)?;
        }
        Ok(parse(body)?)
    }
}

/// Tracks the path only once there is an error to report, which keeps a good request quick.
fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, Refusal> {
    serde_json::from_slice(body).map(|Object(value)| value).map_err(|error| {
        let located =
            serde_path_to_error::deserialize::<_, Object<T>>(&mut serde_json::Deserializer::from_slice(body));
        let path = located
            .err()
            .filter(|_| error.is_data())
            .map(|located| located.path().to_string())
            .unwrap_or_default();
        let (path, message) = (path.trim_start_matches('.'), error.to_string());
        match message.strip_prefix("missing field `").and_then(|rest| rest.split_once('`')) {
            Some((field, _)) => {
                Refusal::invalid(format!("{path}.{field}").trim_start_matches('.'), "This is required.")
            }
            None if error.is_data() => Refusal::invalid(path, message.chars().take(300).collect::<String>()),
            None => Refusal::invalid("", format!("The body is not valid JSON: {message}.")),
        }
    })
}

/// A struct that must be written as a JSON object. Left to itself, serde would take an array too.
#[derive(Debug, Clone, Default)]
pub struct Object<T>(pub T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        struct OnlyMaps<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for OnlyMaps<T> {
            type Value = T;

            fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
                T::deserialize(MapAccessDeserializer::new(map))
            }
        }
        input.deserialize_map(OnlyMaps(PhantomData)).map(Self)
    }
}
