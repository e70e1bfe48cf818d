//! Declares an endpoint. Its schemas and parameters are those of its handler's own types, so they cannot drift.

use std::sync::Arc;

use axum::Json;
use axum::extract::{Request, State};
use axum::http::Method;
use axum::middleware::from_fn;
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodFilter, MethodRouter, on};
use serde::Serialize;
use serde::de::DeserializeOwned;
use utoipa::ToSchema;

use super::body::{self, Input, NoBody};
use super::caller::DecisionCaller;
use super::dry_run;
use super::parameters::Parameters;
use super::request::ApiRequest;
use super::schema::describe;
use super::spec::EndpointSpec;
use super::state::ApiState;
use super::unknown_keys::IgnoredKeys;
use crate::http::error::ApiResult;

/// Makes the route once the contract is final.
type Bind = Box<dyn FnOnce(Arc<EndpointSpec>) -> MethodRouter<Arc<ApiState>>>;

pub struct Endpoint {
    pub spec: EndpointSpec,
    bind: Bind,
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
        Self::management(EndpointSpec::new::<R>(method, path, summary), handler, IgnoredKeys::add_to_json)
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
        let spec = EndpointSpec { file_types, ..EndpointSpec::new::<Item>(Method::GET, path, summary) };
        Self::management(spec, handler, IgnoredKeys::add_to_headers)
    }

    /// The caller is identified before the body is read, so a stranger costs nothing.
    fn management<P, I, R, F>(
        spec: EndpointSpec,
        handler: fn(ApiRequest, P, I) -> F,
        respond: fn(&IgnoredKeys, R) -> Response,
    ) -> Self
    where
        P: Parameters,
        I: Input,
        R: 'static,
        F: Future<Output = ApiResult<R>> + Send + 'static,
    {
        let bind = move |spec: Arc<EndpointSpec>| {
            on(spec.method_filter(), move |State(api): State<Arc<ApiState>>, request: Request| async move {
                let (mut parts, body) = request.into_parts();
                let (request, raw) = ApiRequest::begin(api, spec, &mut parts).await?;
                let parameters = P::read(&raw)?;
                let input = I::read(&parts.headers, body, &request.key_checker()).await?;
                let ignored = request.ignored.clone();
                handler(request, parameters, input).await.map(|reply| respond(&ignored, reply))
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
        Self { spec, bind: Box::new(bind) }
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
        let spec = EndpointSpec { is_write: false, ..EndpointSpec::new::<R>(Method::POST, path, summary) };
        Self { spec, bind: Box::new(move |_| on(MethodFilter::POST, serve)) }
    }

    /// An endpoint that needs no key. Its handler is given the server's origin.
    pub fn public<R>(path: &str, summary: &'static str, handler: fn(String) -> R) -> Self
    where
        R: Serialize + ToSchema + 'static,
    {
        let serve = move |State(api): State<Arc<ApiState>>, request: Request| async move {
            Json(handler(app::origin(api.public_url.as_deref(), request.headers())))
        };
        let spec = EndpointSpec { needs_key: false, ..EndpointSpec::new::<R>(Method::GET, path, summary) };
        Self { spec, bind: Box::new(move |_| on(MethodFilter::GET, serve)) }
    }

    /// Describes the body as `T`, for a handler whose input type is looser than what the route needs.
    #[must_use]
    pub fn body<T: ToSchema>(mut self) -> Self {
        self.spec.input = Some(describe::<T>);
        self
    }

    /// For a write that goes only through `Tenant::commit`, or heeds a dry run itself.
    #[must_use]
    pub fn previewable(mut self) -> Self {
        self.spec.previewable = true;
        self
    }

    /// For a route that is about no one organization, and so takes no `org_id` in its URL.
    #[must_use]
    pub fn global(mut self) -> Self {
        self.spec.in_organization = false;
        self
    }

    /// For a `POST` that only asks a question.
    #[must_use]
    pub fn read_only(mut self) -> Self {
        self.spec.is_write = false;
        self
    }

    /// For a list without pages. As on any list, a parameter named after one of its fields is refused.
    #[must_use]
    pub fn unpaged_list(mut self) -> Self {
        self.spec.is_unpaged_list = true;
        self
    }

    #[must_use]
    pub fn tagged(mut self, tag: &'static str) -> Self {
        self.spec.tag = tag;
        self
    }

    pub fn into_handler(self) -> MethodRouter<Arc<ApiState>> {
        let Self { spec, bind } = self;
        let (previewable, may_write) = (spec.previewable, spec.is_management() && spec.method != Method::GET);
        let handler = bind(Arc::new(spec));
        if !may_write {
            return handler;
        }
        handler.route_layer(from_fn(move |request, next| {
            dry_run::reject_unsupported_dry_run(previewable, request, next)
        }))
    }
}
