//! Collects the keys of a request that had no effect, and lists them in its reply. With `Prefer:
//! handling=strict` they are refused instead.

use axum::http::{HeaderMap, HeaderValue, header};
use axum::response::{IntoResponse, Response};
use domain::Refusal;
use domain::support::message::ApiMessage;
use domain::support::refusal::Problems;
use indexmap::IndexSet;
use parking_lot::Mutex;
use serde_json::Value;

use super::{MAX_PROBLEMS, shortened};
use crate::api::support::JSON;

/// The key of the list in a reply.
pub const IGNORED: &str = "ignored";
/// The header that holds the list when the reply is not a JSON object.
pub const IGNORED_HEADER: &str = "rolewright-ignored";
/// Proxies refuse long headers, so the header lists only the first names.
const MAX_HEADER_BYTES: usize = 2_000;

/// The keys and parameters of one request that had no effect.
#[derive(Debug)]
pub struct IgnoredKeys {
    is_strict: bool,
    names: Mutex<IndexSet<String>>,
}

/// Reads the `Prefer` header of RFC 7240.
fn prefers_strict(headers: &HeaderMap) -> bool {
    let values = headers.get_all("prefer").into_iter().filter_map(|value| value.to_str().ok());
    values.flat_map(|value| value.split([',', ';'])).filter_map(|preference| preference.split_once('=')).any(
        |(name, value)| {
            name.trim().eq_ignore_ascii_case("handling")
                && value.trim().trim_matches('"').eq_ignore_ascii_case("strict")
        },
    )
}

impl IgnoredKeys {
    pub fn for_request(headers: &HeaderMap) -> Self {
        Self { is_strict: prefers_strict(headers), names: Mutex::default() }
    }

    /// Records keys as ignored. It refuses a strict request instead, so call it before anything is written.
    pub fn add_all<S: Into<String>>(&self, names: impl IntoIterator<Item = S>) -> Result<(), Refusal> {
        if !self.is_strict {
            self.names.lock().extend(names.into_iter().map(Into::into));
            return Ok(());
        }
        let mut problems = Problems::default();
        for name in names.into_iter().take(MAX_PROBLEMS) {
            problems.add(name, ApiMessage::IgnoredButStrict);
        }
        problems.finish()
    }

    pub fn add_if(&self, name: &str, is_ignored: bool) -> Result<(), Refusal> {
        self.add_all(is_ignored.then_some(name))
    }

    /// Records a read-only key as ignored, unless it was sent with the value that a read returns.
    pub fn add_unless_same(
        &self,
        name: &str,
        sent: Option<&Value>,
        shown: impl Into<Value>,
    ) -> Result<(), Refusal> {
        self.add_if(name, sent.is_some_and(|sent| *sent != shown.into()))
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.names.lock().iter().cloned().collect()
    }

    /// Makes the response for a serialized reply. The list becomes the last key of an object, and a header
    /// for any other value.
    pub fn add_to_json(&self, mut json: Vec<u8>) -> Response {
        let respond = |json: Vec<u8>| ([(header::CONTENT_TYPE, JSON)], json).into_response();
        let names = self.names();
        if names.is_empty() || json.pop_if(|last| *last == b'}').is_none() {
            return self.add_to_headers(respond(json));
        }
        let comma = if json == b"{" { "" } else { "," };
        json.extend(format!(r#"{comma}"{IGNORED}":{}}}"#, Value::from(names)).bytes());
        respond(json)
    }

    /// Lists the ignored keys in a header, and confirms a preference for strict handling.
    pub fn add_to_headers(&self, mut response: Response) -> Response {
        if self.is_strict {
            response.headers_mut().insert("preference-applied", HeaderValue::from_static("handling=strict"));
        }
        let mut listed = String::new();
        for name in self.names() {
            if listed.len() > MAX_HEADER_BYTES {
                break;
            }
            listed.push_str(if listed.is_empty() { "" } else { ", " });
            listed.extend(form_urlencoded::byte_serialize(shortened(&name).as_bytes()));
        }
        if !listed.is_empty()
            && let Ok(listed) = HeaderValue::try_from(listed)
        {
            response.headers_mut().insert(IGNORED_HEADER, listed);
        }
        response
    }
}
