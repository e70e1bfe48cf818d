//! The console's defences in the browser: a check against cross-site request forgery, a content security
//! policy and other response headers.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; \
                      connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// Middleware that refuses a write which another site has made the browser send.
pub async fn refuse_cross_site(
    State(public_url): State<Option<Arc<str>>>,
    request: Request,
    next: Next,
) -> Response {
    if request.method().is_safe() || is_same_origin(request.headers(), public_url.as_deref()) {
        return next.run(request).await;
    }
    let why = "This request came from another site, and was refused. Behind a proxy, set --public-url.\n";
    (StatusCode::FORBIDDEN, why).into_response()
}

/// Checks `Sec-Fetch-Site`, or else `Origin`. Every browser sends one of them with a POST, so a request with
/// neither does not come from a browser and cannot be riding on a user's cookie.
fn is_same_origin(headers: &HeaderMap, public_url: Option<&str>) -> bool {
    let site_agrees = headers.get("sec-fetch-site").map(|site| site == "same-origin" || site == "none");
    site_agrees.unwrap_or_else(|| {
        headers.get(header::ORIGIN).is_none_or(|origin| *origin == *app::origin(public_url, headers))
    })
}

/// Marks every reply of the management API as not to be cached, since some hold a key or a link. The
/// console's pages get the same from [`add_headers`].
pub async fn forbid_caching<F: Future<Output = Response>>(
    request: Request,
    answer: impl FnOnce(Request) -> F,
) -> Response {
    let is_management = request.uri().path().starts_with("/v2/");
    let mut response = answer(request).await;
    if is_management {
        response.headers_mut().insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    }
    response
}

/// Middleware that adds the security headers to a page.
pub async fn add_headers(State(is_https): State<bool>, mut response: Response) -> Response {
    let always = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        // The URL of a one-time link holds its token, which must not leak to other sites.
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    let over_https = is_https.then_some((header::STRICT_TRANSPORT_SECURITY, "max-age=31536000"));
    for (name, value) in always.into_iter().chain(over_https) {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
