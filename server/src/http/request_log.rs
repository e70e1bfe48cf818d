//! Gives each request an id, logs it, and counts it in the metrics.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderName, HeaderValue, Method};
use axum::middleware::Next;
use axum::response::Response;
use tracing::{Instrument, Level, Span};

use super::metrics::Metrics;
use crate::log_target::REQUESTS;

const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

fn new_id() -> HeaderValue {
    static NEXT: LazyLock<AtomicU64> = LazyLock::new(|| AtomicU64::new(getrandom::u64().unwrap_or_default()));
    HeaderValue::try_from(format!("{:016x}", NEXT.fetch_add(1, Ordering::Relaxed)))
        .unwrap_or(HeaderValue::from_static("unknown"))
}

/// The outermost middleware. Decisions, assets and probes that succeed are logged only at the debug level.
pub async fn log_request(State(metrics): State<Arc<Metrics>>, request: Request, next: Next) -> Response {
    let started = Instant::now();
    let id = request.headers().get(REQUEST_ID).cloned().unwrap_or_else(new_id);
    // Log the route's template. The path itself may hold a link's token, and has unbounded values.
    let matched = request.extensions().get::<MatchedPath>().cloned();
    let route = matched.as_ref().map_or("unknown", MatchedPath::as_str);
    let method = match *request.method() {
        Method::GET => "GET",
        Method::POST => "POST",
        Method::DELETE => "DELETE",
        _ => "other",
    };
    let request_id = id.to_str().map_or("not text", |id| &id[..id.len().min(128)]);
    let new_span = || tracing::info_span!(target: REQUESTS, "request", request_id, method, route);
    let is_routine = ["/access/", "/pkg/", "/healthz", "/readyz", "/metrics"]
        .iter()
        .any(|prefix| route.starts_with(prefix));
    // Formatting a span costs more than a decision, so one is made only if it will be logged.
    let span = (!is_routine || tracing::enabled!(target: REQUESTS, Level::DEBUG)).then(new_span);
    let mut response = next.run(request).instrument(span.clone().unwrap_or_else(Span::none)).await;

    let (status, took) = (response.status().as_u16(), started.elapsed());
    metrics.count_request(method, route, status, took);
    let milliseconds = took.as_micros() as f64 / 1000.0;
    let span = || span.unwrap_or_else(new_span);
    if is_routine && status < 400 {
        tracing::debug!(target: REQUESTS, parent: &span(), status, milliseconds, "answered");
    } else {
        tracing::info!(target: REQUESTS, parent: &span(), status, milliseconds, "answered");
    }
    response.headers_mut().insert(REQUEST_ID, id);
    response
}
