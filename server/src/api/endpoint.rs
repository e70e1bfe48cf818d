//! Declares an endpoint. Its schemas and parameters are those of its handler's own types, so they cannot drift.

use std::sync::{Arc, OnceLock};

use axum::Json;
use axum::extract::{Request, State};
use axum::http::Method;
use axum::middleware::from_fn;
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodFilter, MethodRouter, on};
use serde::Serialize;
use serde::de::DeserializeOwned;
use utoipa::ToSchema;
use utoipa::openapi::path::Parameter;

use super::body::{self, Input, NoBody};
use super::call::Call;
use super::error::ApiResult;
use super::key::Asker;
use super::parameters::{OrganizationPath, OrganizationQuery, Parameters, Path, PreviewQuery, Query};
use super::schema::{Describe, describe};
use super::unused::{Expected, Ignored};
use super::{Api, preview};

/// What an endpoint takes and gives. The OpenAPI document and the check for unknown keys are both made from it.
pub struct Contract {
    pub method: Method,
    pub path: String,
    pub tag: &'static str,
    pub summary: &'static str,
    handler_parameters: fn() -> Vec<Parameter>,
    /// Whether it takes `org_id`.
    pub in_organization: bool,
    /// Whether it takes `dry_run` and `fingerprint`.
    pub previewable: bool,
    pub is_write: bool,
    /// Set on a list whose reply does not show that it is one, as pages and files do.
    pub is_unpaged_list: bool,
    pub needs_key: bool,
    pub input: Option<Describe>,
    pub input_type: &'static str,
    pub needs_input: bool,
    pub reply: Describe,
    /// The media types of an answer that is a file. Empty for JSON.
    pub file_types: &'static [&'static str],
    expected: OnceLock<Expected>,
}

impl Contract {
    fn new<R: ToSchema>(method: Method, path: &str, summary: &'static str) -> Self {
        Self {
            is_write: !method.is_safe(),
            method,
            path: path.into(),
            tag: "",
            summary,
            handler_parameters: Vec::new,
            in_organization: false,
            previewable: false,
            is_unpaged_list: false,
            needs_key: true,
            input: None,
            input_type: body::JSON,
            needs_input: true,
            reply: describe::<R>,
            file_types: &[],
            expected: OnceLock::new(),
        }
    }

    pub fn is_management(&self) -> bool {
        self.path.starts_with("/v2/")
    }

    pub fn parameters(&self) -> Vec<Parameter> {
        let organization = match self.in_organization {
            true if self.path.contains("{org_id}") => Path::<OrganizationPath>::describe(),
            true => Query::<OrganizationQuery>::describe(),
            false => Vec::new(),
        };
        let preview = if self.previewable { Query::<PreviewQuery>::describe() } else { Vec::new() };
        [organization, (self.handler_parameters)(), preview].concat()
    }

    /// Built on first use, so that a server that only decides never holds it.
    pub fn expected(&self) -> &Expected {
        self.expected.get_or_init(|| Expected::of(self))
    }

    fn method_filter(&self) -> MethodFilter {
        MethodFilter::try_from(self.method.clone()).unwrap_or(MethodFilter::GET)
    }
}

/// Makes the route once the contract is final.
type Bind = Box<dyn FnOnce(Arc<Contract>) -> MethodRouter<Arc<Api>>>;

pub struct Endpoint {
    pub contract: Contract,
    bind: Bind,
}

impl Endpoint {
    /// A management endpoint that answers with JSON.
    pub fn new<P, I, R, F>(
        method: Method,
        path: &str,
        summary: &'static str,
        handler: fn(Call, P, I) -> F,
    ) -> Self
    where
        P: Parameters,
        I: Input,
        R: Serialize + ToSchema + 'static,
        F: Future<Output = ApiResult<R>> + Send + 'static,
    {
        Self::management(Contract::new::<R>(method, path, summary), handler, Ignored::add_to_json)
    }

    /// A management endpoint that answers with a file. `Item` describes one record of it.
    pub fn download<Item: ToSchema, P, F>(
        path: &str,
        summary: &'static str,
        file_types: &'static [&'static str],
        handler: fn(Call, P, NoBody) -> F,
    ) -> Self
    where
        P: Parameters,
        F: Future<Output = ApiResult<Response>> + Send + 'static,
    {
        let contract = Contract { file_types, ..Contract::new::<Item>(Method::GET, path, summary) };
        Self::management(contract, handler, Ignored::add_to_headers)
    }

    /// The caller is identified before the body is read, so a stranger costs nothing.
    fn management<P, I, R, F>(
        contract: Contract,
        handler: fn(Call, P, I) -> F,
        respond: fn(&Ignored, R) -> Response,
    ) -> Self
    where
        P: Parameters,
        I: Input,
        R: 'static,
        F: Future<Output = ApiResult<R>> + Send + 'static,
    {
        let bind = move |contract: Arc<Contract>| {
            on(contract.method_filter(), move |State(api): State<Arc<Api>>, request: Request| async move {
                let (mut parts, body) = request.into_parts();
                let (call, raw) = Call::begin(api, contract, &mut parts).await?;
                let parameters = P::read(&raw)?;
                let input = I::read(&parts.headers, body, &call.inspection()).await?;
                let ignored = call.ignored.clone();
                handler(call, parameters, input).await.map(|reply| respond(&ignored, reply))
            })
        };
        let contract = Contract {
            handler_parameters: P::describe,
            in_organization: true,
            input: I::SCHEMA,
            input_type: I::MEDIA_TYPE,
            needs_input: I::IS_REQUIRED,
            ..contract
        };
        Self { contract, bind: Box::new(bind) }
    }

    /// An endpoint under `/access`, which a key of any kind may call.
    pub fn decision<I, R, F>(path: &str, summary: &'static str, handler: fn(Asker, I) -> F) -> Self
    where
        I: DeserializeOwned + Send + 'static,
        R: Serialize + ToSchema,
        F: Future<Output = ApiResult<R>> + Send + 'static,
    {
        let serve = move |State(api): State<Arc<Api>>, request: Request| async move {
            let (parts, body) = request.into_parts();
            let answered = async {
                let asker = Asker::identify(api, &parts.headers).await?;
                handler(asker, body::authzen(&parts.headers, body).await?).await
            };
            answered.await.map(Json).into_response()
        };
        let contract = Contract { is_write: false, ..Contract::new::<R>(Method::POST, path, summary) };
        Self { contract, bind: Box::new(move |_| on(MethodFilter::POST, serve)) }
    }

    /// An endpoint that needs no key. Its handler is given the server's origin.
    pub fn public<R>(path: &str, summary: &'static str, handler: fn(String) -> R) -> Self
    where
        R: Serialize + ToSchema + 'static,
    {
        let serve = move |State(api): State<Arc<Api>>, request: Request| async move {
            Json(handler(app::origin(api.public_url.as_deref(), request.headers())))
        };
        let contract = Contract { needs_key: false, ..Contract::new::<R>(Method::GET, path, summary) };
        Self { contract, bind: Box::new(move |_| on(MethodFilter::GET, serve)) }
    }

    /// Describes the body as `T`, for a handler whose input type is looser than what the route needs.
    #[must_use]
    pub fn body<T: ToSchema>(mut self) -> Self {
        self.contract.input = Some(describe::<T>);
        self
    }

    /// For a write that goes only through `Tenant::commit`, or heeds a dry run itself.
    #[must_use]
    pub fn previewable(mut self) -> Self {
        self.contract.previewable = true;
        self
    }

    /// For a route that is about no one organization, and so takes no `org_id` in its URL.
    #[must_use]
    pub fn global(mut self) -> Self {
        self.contract.in_organization = false;
        self
    }

    /// For a `POST` that only asks a question.
    #[must_use]
    pub fn read_only(mut self) -> Self {
        self.contract.is_write = false;
        self
    }

    /// For a list without pages. As on any list, a parameter named after one of its fields is refused.
    #[must_use]
    pub fn unpaged_list(mut self) -> Self {
        self.contract.is_unpaged_list = true;
        self
    }

    #[must_use]
    pub fn tagged(mut self, tag: &'static str) -> Self {
        self.contract.tag = tag;
        self
    }

    pub fn into_handler(self) -> MethodRouter<Arc<Api>> {
        let Self { contract, bind } = self;
        let (previewable, may_write) =
            (contract.previewable, contract.is_management() && contract.method != Method::GET);
        let handler = bind(Arc::new(contract));
        if !may_write {
            return handler;
        }
        handler
            .route_layer(from_fn(move |request, next| preview::refuse_unheeded(previewable, request, next)))
    }
}
