//! Serves the styles and the browser bundle, which `build.rs` embeds in the binary.

use axum::Router;
use axum::http::{HeaderMap, HeaderValue, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

/// One embedded file, in each encoding that it is served in.
struct Asset {
    name: &'static str,
    media_type: &'static str,
    plain: &'static [u8],
    gzip: &'static [u8],
    brotli: &'static [u8],
}

// Defines `FOLDER`, `HAS_BUNDLE` and `ASSETS`.
include!(concat!(env!("OUT_DIR"), "/assets.rs"));

/// A route for each asset, under [`FOLDER`].
pub fn router() -> Router {
    ASSETS.iter().fold(Router::new(), |router, asset| {
        router.route(
            &format!("{FOLDER}/{}", asset.name),
            get(async |headers: HeaderMap| asset.response(&headers)),
        )
    })
}

/// Whether the request's `Accept-Encoding` allows this encoding.
fn accepts(headers: &HeaderMap, encoding: &str) -> bool {
    let offers = headers
        .get_all(header::ACCEPT_ENCODING)
        .iter()
        .filter_map(|value| value.to_str().ok())
        .flat_map(|value| value.split(','));
    offers.map(|offer| offer.split_once(';').unwrap_or((offer, ""))).any(|(name, weight)| {
        name.trim() == encoding
            && weight.trim().strip_prefix("q=").is_none_or(|weight| weight.parse() != Ok(0.0))
    })
}

impl Asset {
    fn response(&self, request: &HeaderMap) -> Response {
        let compressed = [("br", self.brotli), ("gzip", self.gzip)]
            .into_iter()
            .find(|(encoding, _)| accepts(request, encoding));
        let headers = [
            (header::CONTENT_TYPE, self.media_type),
            // Safe to cache forever: the folder is named after a hash of its files.
            (header::CACHE_CONTROL, "public, max-age=31536000, immutable"),
            (header::VARY, "accept-encoding"),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        ];
        let mut response = (headers, compressed.map_or(self.plain, |(_, bytes)| bytes)).into_response();
        response.headers_mut().extend(
            compressed.map(|(encoding, _)| (header::CONTENT_ENCODING, HeaderValue::from_static(encoding))),
        );
        response
    }
}
