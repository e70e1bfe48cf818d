//! Names every public path, field and method of release 0.1.0, so that this file fails to compile if one goes.
#![allow(deprecated)]

use std::num::NonZeroU32;
use std::process::ExitCode;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::http::{Method, Request};
use clap::Parser;
use rolewright::cli::Cli;
use rolewright::web::metrics::Metrics;
use rolewright::{api, demo, web};
use store::Store;
use tower::ServiceExt;

#[test]
fn the_released_items_keep_their_paths_and_types() {
    let _: fn() -> &'static serde_json::Value = api::document;
    let _: [Vec<(Method, String)>; 2] = [api::routes(), web::routes()];
    let _: (usize, usize, NonZeroU32) = (api::BODY_BYTES, api::BATCH_SIZE, api::REQUESTS_PER_MINUTE);
    let _: (&str, &[app::DemoAccount]) = (demo::PASSWORD, demo::ACCOUNTS);
    let _ = async |store: &Store| -> anyhow::Result<()> { demo::fill(store).await };
    let _ = async || -> ExitCode { Cli::parse().run().await };
    let _: (fn() -> Router, &str, bool) = (web::assets::router, web::assets::FOLDER, web::assets::HAS_BUNDLE);
    let _: fn() -> Metrics = Metrics::default;
    let _: fn(&Metrics, bool) = Metrics::count_decision;
    let _: fn(&Metrics, &str, &str, u16, Duration) = Metrics::count_request;
    let _: fn(&Metrics, usize) -> Result<String, std::fmt::Error> = Metrics::render;
}

#[tokio::test]
async fn the_released_settings_still_configure_the_router() {
    let defaults = web::Settings::default();
    assert_eq!(defaults.patience, Duration::from_secs(10));
    let settings = web::Settings {
        public_url: Some("https://roles.example.com".into()),
        demo_accounts: demo::ACCOUNTS,
        requests_per_minute: defaults.requests_per_minute,
        trusted_proxies: Vec::new(),
        patience: defaults.patience,
        back_office: Some(tokio::runtime::Handle::current()),
    };
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(&format!("sqlite:{}", folder.path().join("test.db").display())).await.unwrap();

    let request = Request::get("/reference").body(Body::empty()).unwrap();
    let router = web::router(store, settings);
    assert_eq!(router.clone().oneshot(request).await.unwrap().status(), 200);
    let request = Request::get("/sign-in").body(Body::empty()).unwrap();
    assert!(router.oneshot(request).await.unwrap().headers().contains_key("strict-transport-security"));
}
