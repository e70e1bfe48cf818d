//! Assembles the console, the API, the assets and the operator's probes into one router, inside their
//! middleware.

use std::num::NonZeroU32;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use app::{AppState, DemoAccount};
use axum::Router;
use axum::extract::State;
use axum::http::{Method, StatusCode, header};
use axum::middleware::{
    from_fn, from_fn_with_state, map_request_with_state, map_response, map_response_with_state,
};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get};
use ipnet::IpNet;
use store::Store;
use tokio::runtime::Handle;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::CompressionLayer;
use tower_sessions::SessionManagerLayer;
use tower_sessions::cookie::SameSite;

use crate::api;
use crate::http::body_limits::BodyLimiter;
use crate::http::metrics::Metrics;
use crate::http::{assets, client_ip, offload, request_log, security_headers};

/// The default of [`Settings::read_timeout`].
pub(crate) const READ_TIMEOUT_SECONDS: u64 = 10;

/// How [`build`] configures the router.
#[derive(Debug, Clone)]
pub struct Settings {
    /// Where users reach the server: a scheme and a host, with no slash at the end.
    pub public_url: Option<String>,
    /// The accounts that the sign-in page offers. Empty outside the demo.
    pub demo_accounts: &'static [DemoAccount],
    /// The rate limit on each caller's management requests.
    pub requests_per_minute: NonZeroU32,
    /// The peers whose `X-Forwarded-For` header is trusted.
    pub trusted_proxies: Vec<IpNet>,
    /// How long a small body may take to arrive.
    pub read_timeout: Duration,
    /// The runtime for everything but decisions. Without one, every request is handled where it arrives.
    pub management_runtime: Option<Handle>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            public_url: None,
            demo_accounts: &[],
            requests_per_minute: api::REQUESTS_PER_MINUTE,
            trusted_proxies: Vec::new(),
            read_timeout: Duration::from_secs(READ_TIMEOUT_SECONDS),
            management_runtime: None,
        }
    }
}

/// The router for everything that the server serves.
pub fn build(store: Store, settings: Settings) -> Router {
    let public_url: Option<Arc<str>> = settings.public_url.as_deref().map(Arc::from);
    let is_https = public_url.as_deref().is_some_and(|url| url.starts_with("https:"));
    let console = AppState {
        store: store.clone(),
        public_url: public_url.clone(),
        assets: assets::FOLDER,
        has_bundle: assets::HAS_BUNDLE,
        demo_accounts: settings.demo_accounts,
    };
    // SameSite is Lax, so that a user who follows a link from the vendor's application stays signed in.
    // The `__Host-` prefix binds the cookie to this host.
    let sessions = SessionManagerLayer::new(store.clone())
        .with_name(if is_https { "__Host-rolewright" } else { "rolewright" })
        .with_secure(is_https)
        .with_same_site(SameSite::Lax);
    let console = app::router(console)
        .layer(sessions)
        .layer(map_response(explain_unsaved_session))
        .layer(from_fn_with_state(public_url.clone(), security_headers::refuse_cross_site))
        .layer(map_response_with_state(is_https, security_headers::add_headers))
        .layer(CompressionLayer::new())
        .layer(map_request_with_state(Arc::from(settings.trusted_proxies), client_ip::resolve_client_ip))
        .layer(from_fn_with_state(settings.management_runtime.clone(), offload::offload));
    let metrics = Arc::new(Metrics::default());
    let api = api::router(
        store.clone(),
        public_url,
        settings.requests_per_minute,
        metrics.clone(),
        settings.management_runtime,
    );
    let limiter = Arc::new(BodyLimiter::new(settings.read_timeout));
    let open =
        open_routes().into_iter().fold(Router::new(), |router, (path, handler)| router.route(path, handler));
    (console.merge(api).merge(assets::router()).merge(open.with_state((store, metrics.clone()))))
        // These two share a layer, since every layer adds to the cost of a decision.
        .layer(from_fn(move |request, next| {
            let limiter = limiter.clone();
            security_headers::forbid_caching(request, move |request| limiter.run(request, next))
        }))
        .layer(CatchPanicLayer::new())
        .layer(from_fn_with_state(metrics, request_log::log_request))
}

/// Replaces the empty 500 that the session layer sends when it cannot write with a 503 that says why.
async fn explain_unsaved_session(response: Response) -> Response {
    if response.status() != StatusCode::INTERNAL_SERVER_ERROR
        || response.headers().contains_key(header::CONTENT_TYPE)
    {
        return response;
    }
    let why = "The server cannot write to its database just now. Its log says why. Try again in a moment.\n";
    (StatusCode::SERVICE_UNAVAILABLE, why).into_response()
}

type ProbeState = (Store, Arc<Metrics>);

/// The routes for operators and integrators. They need no key, and reveal nothing of any organization.
fn open_routes() -> [(&'static str, MethodRouter<ProbeState>); 5] {
    static DOCUMENT: LazyLock<String> = LazyLock::new(|| api::document().to_string());
    let description = async || ([(header::CONTENT_TYPE, "application/json")], DOCUMENT.as_str());
    [
        ("/healthz", get(async || "ok\n")),
        ("/readyz", get(ready)),
        ("/metrics", get(scrape)),
        ("/openapi.json", get(description)),
        (
            "/reference",
            get(api::reference_page).layer(map_response_with_state(false, security_headers::add_headers)),
        ),
    ]
}

/// The method and path of everything that [`build`] serves, except for the static assets.
pub fn routes() -> Vec<(Method, String)> {
    let fixed = app::routes().into_iter().chain(open_routes().map(|(path, _)| (Method::GET, path)));
    fixed.map(|(method, path)| (method, path.to_owned())).chain(api::routes()).collect()
}

async fn scrape(State((store, metrics)): State<ProbeState>) -> impl IntoResponse {
    let text = metrics
        .render(store.snapshots().organizations_in_memory())
        .map_err(|_| StatusCode::INTERNAL_SERVER_ERROR);
    text.map(|text| {
        ([(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")], text)
    })
}

async fn ready(State((store, _)): State<ProbeState>) -> (StatusCode, &'static str) {
    match store.snapshots().ensure_recent().await {
        Ok(()) => (StatusCode::OK, "ready\n"),
        Err(_) => (StatusCode::SERVICE_UNAVAILABLE, "the database does not answer\n"),
    }
}
