//! Everything that is served, and the middleware around it.

pub mod assets;
mod protection;

use std::sync::Arc;

use app::{Console, DemoAccount};
use axum::Router;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::StatusCode;
use axum::middleware::{from_fn_with_state, map_response_with_state};
use axum::routing::get;
use store::Store;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::CompressionLayer;
use tower_sessions::SessionManagerLayer;
use tower_sessions::cookie::SameSite;

/// Room for a role that names tens of thousands of permissions.
const FORM_BYTES: usize = 4 << 20;

#[derive(Debug, Clone, Default)]
pub struct Settings {
    /// A scheme and host, with no slash at the end.
    pub public_url: Option<String>,
    pub demo_accounts: &'static [DemoAccount],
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
        .layer(from_fn_with_state(public_url, protection::refuse_cross_site))
        .layer(map_response_with_state(is_https, protection::add_headers))
        .layer(CompressionLayer::new());
    let health =
        Router::new().route("/healthz", get(async || "ok\n")).route("/readyz", get(ready)).with_state(store);
    console.merge(assets::router()).merge(health).layer(CatchPanicLayer::new())
}

async fn ready(State(store): State<Store>) -> (StatusCode, &'static str) {
    match store.ensure_recent().await {
        Ok(()) => (StatusCode::OK, "ready\n"),
        Err(_) => (StatusCode::SERVICE_UNAVAILABLE, "the database does not answer\n"),
    }
}
