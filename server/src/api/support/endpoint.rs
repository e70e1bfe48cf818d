//! Declares an endpoint and turns it into an axum route.
//!
//! An endpoint's parameters and schemas are taken from the types in its handler's signature, so the OpenAPI
//! document cannot drift from the code. To add one, write the handler in `api/v2/`, list it in that file's
//! `endpoints()`, and give it a row in `tests/it/routes.txt`.

use std::sync::Arc;

use axum::Json;
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, Method, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodFilter, MethodRouter, on};
use futures_util::future::BoxFuture;
use serde::Serialize;
use serde::de::DeserializeOwned;
use utoipa::ToSchema;

use super::body::{self, Input, NoBody};
use super::caller::DecisionCaller;
use super::dry_run::reject_unsupported_dry_run;
use super::parameters::{Parameters, RawParameters};
use super::request::ApiRequest;
use super::schema::describe;
use super::spec::EndpointSpec;
use super::state::ApiState;
use crate::http::error::ApiResult;

/// One method on one path: its description and its handler.
pub struct Endpoint {
    pub spec: EndpointSpec,
    handler: Handler,
}

enum Handler {
    Management(Box<ManagementHandler>),
    /// A finished route, which does not depend on the spec.
    Route(Box<MethodRouter<Arc<ApiState>>>),
}

/// A management handler with its types erased. They all share one axum handler, because a separate one for each
/// would be compiled a hundred times over.
type ManagementHandler = dyn Fn(Unparsed) -> BoxFuture<'static, ApiResult<Reply>> + Send + Sync;

/// An authenticated request whose parameters and body have yet to be parsed.
struct Unparsed {
    request: ApiRequest,
    parameters: RawParameters,
    headers: HeaderMap,
    body: Body,
}

impl Unparsed {
    async fn parse<P: Parameters, I: Input>(self) -> ApiResult<(ApiRequest, P, I)> {
        let parameters = P::read(&self.parameters)?;
        let input = I::read(&self.headers, self.body, &self.request.key_checker()).await?;
        Ok((self.request, parameters, input))
    }
}

/// What a management handler has returned, before the list of ignored keys is added.
enum Reply {
    Json(serde_json::Result<Vec<u8>>),
    File(Response),
}

impl Reply {
    fn json<R: Serialize>(reply: R) -> Self {
        Self::Json(serde_json::to_vec(&reply))
    }
}

/// Answers a management request. The caller is authenticated before the body is read, so a request without a
/// valid key costs next to nothing.
async fn serve_management(
    api: Arc<ApiState>,
    spec: Arc<EndpointSpec>,
    handler: Arc<ManagementHandler>,
    request: Request,
) -> ApiResult<Response> {
    let (mut parts, body) = request.into_parts();
    if spec.method != Method::GET {
        reject_unsupported_dry_run(spec.previewable, &parts)?;
    }
    let (request, parameters) = ApiRequest::begin(api, spec, &mut parts).await?;
    let ignored = request.ignored.clone();
    Ok(match handler(Unparsed { request, parameters, headers: parts.headers, body }).await? {
        Reply::Json(Ok(json)) => ignored.add_to_json(json),
        Reply::Json(Err(error)) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
        Reply::File(response) => ignored.add_to_headers(response),
    })
}

impl Endpoint {
    /// A management endpoint that answers with JSON.
    pub fn new<P, I, R, F>(
        method: Method,
        path: &str,
        summary: &'static str,
        handler: fn(ApiRequest, P, I) -> F,
    ) -> Self
    where
        P: Parameters,
        I: Input,
        R: Serialize + ToSchema + 'static,
        F: Future<Output = ApiResult<R>> + Send + 'static,
    {
        Self::management(EndpointSpec::new(method, path, summary, describe::<R>), handler, Reply::json)
    }

    /// A management endpoint that answers with a file. `Item` describes one record of it.
    pub fn download<Item: ToSchema, P, F>(
        path: &str,
        summary: &'static str,
        file_types: &'static [&'static str],
        handler: fn(ApiRequest, P, NoBody) -> F,
    ) -> Self
    where
        P: Parameters,
        F: Future<Output = ApiResult<Response>> + Send + 'static,
    {
        let spec =
            EndpointSpec { file_types, ..EndpointSpec::new(Method::GET, path, summary, describe::<Item>) };
        Self::management(spec, handler, Reply::File)
    }

    /// Erases the handler's types. This is compiled once for each endpoint, so keep it small.
    fn management<P, I, R, F>(
        spec: EndpointSpec,
        handler: fn(ApiRequest, P, I) -> F,
        into_reply: fn(R) -> Reply,
    ) -> Self
    where
        P: Parameters,
        I: Input,
        R: 'static,
        F: Future<Output = ApiResult<R>> + Send + 'static,
    {
        let erased = move |unparsed: Unparsed| -> BoxFuture<'static, ApiResult<Reply>> {
            Box::pin(async move {
                let (request, parameters, input) = unparsed.parse().await?;
                handler(request, parameters, input).await.map(into_reply)
            })
        };
        let spec = EndpointSpec {
            handler_parameters: P::describe,
            in_organization: true,
            input: I::SCHEMA,
            input_type: I::MEDIA_TYPE,
            needs_input: I::IS_REQUIRED,
            ..spec
        };
        Self { spec, handler: Handler::Management(Box::new(erased)) }
    }

    /// An endpoint under `/access`, which a key of any kind may call.
    pub fn decision<I, R, F>(path: &str, summary: &'static str, handler: fn(DecisionCaller, I) -> F) -> Self
    where
        I: DeserializeOwned + Send + 'static,
        R: Serialize + ToSchema,
        F: Future<Output = ApiResult<R>> + Send + 'static,
    {
        let serve = move |State(api): State<Arc<ApiState>>, request: Request| async move {
            let (parts, body) = request.into_parts();
            let answered = async {
                let caller = DecisionCaller::identify(api, &parts.headers).await?;
                handler(caller, body::authzen(&parts.headers, body).await?).await
            };
            answered.await.map(Json).into_response()
        };
        let spec =
            EndpointSpec { is_write: false, ..EndpointSpec::new(Method::POST, path, summary, describe::<R>) };
        Self { spec, handler: Handler::Route(Box::new(on(MethodFilter::POST, serve))) }
    }

    /// An endpoint that needs no key. Its handler is given the server's origin.
    pub fn public<R>(path: &str, summary: &'static str, handler: fn(String) -> R) -> Self
    where
        R: Serialize + ToSchema + 'static,
    {
        let serve = move |State(api): State<Arc<ApiState>>, request: Request| async move {
            Json(handler(app::origin(api.public_url.as_deref(), request.headers())))
        };
        let spec =
            EndpointSpec { needs_key: false, ..EndpointSpec::new(Method::GET, path, summary, describe::<R>) };
        Self { spec, handler: Handler::Route(Box::new(on(MethodFilter::GET, serve))) }
    }

    /// Documents the body as `T`, where the handler's input type is looser than what the endpoint requires.
    #[must_use]
    pub fn body<T: ToSchema>(mut self) -> Self {
        self.spec.input = Some(describe::<T>);
        self
    }

    /// Accepts `dry_run` and `fingerprint`. The handler must write only through
    /// [`Tenant::commit`](super::Tenant::commit), or handle a dry run itself.
    #[must_use]
    pub fn previewable(mut self) -> Self {
        self.spec.previewable = true;
        self
    }

    /// Marks an endpoint that is not about one organization, and so takes no `org_id` in its URL.
    #[must_use]
    pub fn global(mut self) -> Self {
        self.spec.in_organization = false;
        self
    }

    /// Marks a `POST` that changes nothing.
    #[must_use]
    pub fn read_only(mut self) -> Self {
        self.spec.is_write = false;
        self
    }

    /// Marks a list that has no pages. As on any list, an unknown parameter that is named after one of its
    /// fields is then refused, and not ignored.
    #[must_use]
    pub fn unpaged_list(mut self) -> Self {
        self.spec.is_unpaged_list = true;
        self
    }

    /// Sets the heading under which the OpenAPI document lists it.
    #[must_use]
    pub fn tagged(mut self, tag: &'static str) -> Self {
        self.spec.tag = tag;
        self
    }

    pub fn into_route(self) -> MethodRouter<Arc<ApiState>> {
        let handler: Arc<ManagementHandler> = match self.handler {
            Handler::Route(route) => return *route,
            Handler::Management(handler) => handler.into(),
        };
        let spec = Arc::new(self.spec);
        on(spec.method_filter(), move |State(api), request: Request| {
            serve_management(api, spec, handler, request)
        })
    }
}
