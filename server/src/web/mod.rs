//! Everything that is served, and the middleware around it.

pub mod assets;
mod forwarding;
pub mod metrics;
mod observe;
mod protection;

use std::num::NonZeroU32;
use std::sync::Arc;

use app::{Console, DemoAccount};
use axum::Router;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::{Method, StatusCode, header};
use axum::middleware::{from_fn_with_state, map_request_with_state, map_response_with_state};
use axum::response::IntoResponse;
use axum::routing::{MethodRouter, get};
use ipnet::IpNet;
use store::Store;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::CompressionLayer;
use tower_sessions::SessionManagerLayer;
use tower_sessions::cookie::SameSite;

use self::metrics::Metrics;
use crate::api;

/// Room for a role that names tens of thousands of permissions.
const FORM_BYTES: usize = 4 << 20;

#[derive(Debug, Clone)]
pub struct Settings {
    /// A scheme and host, with no slash at the end.
    pub public_url: Option<String>,
    pub demo_accounts: &'static [DemoAccount],
    /// How many management requests one caller may make.
    pub requests_per_minute: NonZeroU32,
    /// The peers whose `X-Forwarded-For` is believed.
    pub trusted_proxies: Vec<IpNet>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            public_url: None,
            demo_accounts: &[],
            requests_per_minute: api::REQUESTS_PER_MINUTE,
            trusted_proxies: Vec::new(),
        }
    }
}

pub fn router(store: Store, settings: Settings) -> Router {
    let public_url: Option<Arc<str>> = settings.public_url.as_deref().map(Arc::from);
    let is_https = public_url.as_deref().is_some_and(|url| url.starts_with("https:"));
    let console = Console {
        store: store.clone(),
        public_url: public_url.clone(),
        assets: assets::FOLDER,
        has_bundle: assets::HAS_BUNDLE,
        demo_accounts: settings.demo_accounts,
    };
    // Lax, so that a link from the vendor's application arrives signed in. The prefix binds it to this host.
    let sessions = SessionManagerLayer::new(store.clone())
        .with_name(if is_https { "__Host-rolewright" } else { "rolewright" })
        .with_secure(is_https)
        .with_same_site(SameSite::Lax);
    let console = app::router(console)
        .layer(sessions)
        .layer(DefaultBodyLimit::max(FORM_BYTES))
        .layer(from_fn_with_state(public_url.clone(), protection::refuse_cross_site))
        .layer(map_response_with_state(is_https, protection::add_headers))
        .layer(CompressionLayer::new());
    let metrics = Arc::new(Metrics::default());
    let api = api::router(store.clone(), public_url, settings.requests_per_minute, metrics.clone());
    let open =
        open_routes().into_iter().fold(Router::new(), |router, (path, handler)| router.route(path, handler));
    (console.merge(api).merge(assets::router()).merge(open.with_state((store, metrics.clone()))))
        .layer(map_request_with_state(Arc::from(settings.trusted_proxies), forwarding::see_through))
        .layer(CatchPanicLayer::new())
        .layer(from_fn_with_state(metrics, observe::observe))
}

type Shared = (Store, Arc<Metrics>);

/// For operators and integrators. None of these needs a key, or holds anything of a tenant's.
fn open_routes() -> [(&'static str, MethodRouter<Shared>); 5] {
    let description = async || ([(header::CONTENT_TYPE, "application/json")], api::document().to_string());
    [
        ("/healthz", get(async || "ok\n")),
        ("/readyz", get(ready)),
        ("/metrics", get(scrape)),
        ("/openapi.json", get(description)),
        (
            "/reference",
            get(api::reference::page).layer(map_response_with_state(false, protection::add_headers)),
        ),
    ]
}

/// The method and path of everything that [`router`] serves, but for the static assets.
pub fn routes() -> Vec<(Method, String)> {
    let fixed = app::routes().into_iter().chain(open_routes().map(|(path, _)| (Method::GET, path)));
    fixed.map(|(method, path)| (method, path.to_owned())).chain(api::routes()).collect()
}

async fn scrape(State((store, metrics)): State<Shared>) -> impl IntoResponse {
    let text = metrics.render(store.organizations_in_memory()).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR);
    text.map(|text| {
        ([(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")], text)
    })
}

async fn ready(State((store, _)): State<Shared>) -> (StatusCode, &'static str) {
    match store.ensure_recent().await {
        Ok(()) => (StatusCode::OK, "ready\n"),
        Err(_) => (StatusCode::SERVICE_UNAVAILABLE, "the database does not answer\n"),
    }
}
