//! The HTTP API. Each endpoint is declared once, and both the router and the OpenAPI document come from that.

mod authzen;
mod body;
mod call;
mod density;
mod endpoint;
mod error;
mod key;
mod openapi;
mod parameters;
mod preview;
pub(crate) mod reference;
mod schema;
mod unused;
mod v2;

use std::num::NonZeroU32;
use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{Method, StatusCode};
use axum::middleware::from_fn_with_state;
use axum::routing::any;
use domain::Refusal;
use governor::{DefaultKeyedRateLimiter, Quota, RateLimiter};
use store::Store;
use tokio::runtime::Handle;

use self::endpoint::Endpoint;
pub(crate) use self::error::ApiError;
pub use self::openapi::document;
use crate::web::back_office::hand_over;
use crate::web::metrics::Metrics;

pub const BODY_BYTES: usize = 8 << 20;
/// Evaluations in one request, and resources in one bulk write.
pub const BATCH_SIZE: usize = 10_000;
pub const REQUESTS_PER_MINUTE: NonZeroU32 = NonZeroU32::MIN.saturating_add(11_999);

pub(crate) struct Api {
    store: Store,
    public_url: Option<Arc<str>>,
    metrics: Arc<Metrics>,
    /// Counts management requests by caller. Decisions are not limited.
    limiter: DefaultKeyedRateLimiter<String>,
    back_office: Option<Handle>,
}

fn endpoints() -> Vec<Endpoint> {
    authzen::endpoints().into_iter().chain(v2::endpoints()).collect()
}

/// The method and path of every endpoint.
pub fn routes() -> Vec<(Method, String)> {
    endpoints().into_iter().map(|endpoint| (endpoint.contract.method, endpoint.contract.path)).collect()
}

pub(crate) fn router(
    store: Store,
    public_url: Option<Arc<str>>,
    per_minute: NonZeroU32,
    metrics: Arc<Metrics>,
    back_office: Option<Handle>,
) -> Router {
    let limiter = RateLimiter::keyed(Quota::per_minute(per_minute));
    let api = Api { store, public_url, metrics, limiter, back_office: back_office.clone() };
    let unknown = any(async || ApiError::from(Refusal::not_found("route")));
    let add = |router: Router<Arc<Api>>, endpoint: Endpoint| {
        let (path, handler) = (endpoint.contract.path.clone(), endpoint.into_handler());
        match authzen::is_decision(&path) {
            true => router.route(&path, handler),
            false => {
                router.route(&path, handler.route_layer(from_fn_with_state(back_office.clone(), hand_over)))
            }
        }
    };
    (endpoints().into_iter())
        .fold(Router::new(), add)
        .method_not_allowed_fallback(wrong_method)
        .route("/v2/{*unknown}", unknown.clone())
        .route("/access/{*unknown}", unknown)
        .with_state(Arc::new(api))
}

async fn wrong_method(State(api): State<Arc<Api>>, request: Request) -> ApiError {
    let (parts, _) = request.into_parts();
    match v2::refuse_shadowed_write(&api, &parts).await {
        Err(conflict) => conflict,
        Ok(()) => ApiError::request(StatusCode::METHOD_NOT_ALLOWED, "This route does not take this method."),
    }
}
