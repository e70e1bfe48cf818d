//! The list of what a request sent to no effect, and `Prefer: handling=strict`, which refuses all of it.

use axum::Json;
use axum::http::{HeaderMap, HeaderValue};
use axum::response::{IntoResponse, Response};
use domain::Refusal;
use domain::refusal::Problems;
use indexmap::IndexSet;
use parking_lot::Mutex;
use serde::Serialize;
use serde_json::Value;

use super::{MOST_PROBLEMS, shortened};

/// The key of the list in a reply.
pub const IGNORED: &str = "ignored";
/// Holds the list where the reply is not a JSON object.
pub const IGNORED_HEADER: &str = "rolewright-ignored";
/// Proxies refuse long headers, so the header lists only the first names.
const LONGEST_HEADER: usize = 2_000;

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

    /// Fails if the request is strict, so call it before anything is written.
    pub fn add_all<S: Into<String>>(&self, names: impl IntoIterator<Item = S>) -> Result<(), Refusal> {
        if !self.is_strict {
            self.names.lock().extend(names.into_iter().map(Into::into));
            return Ok(());
        }
        let mut problems = Problems::default();
        for name in names.into_iter().take(MOST_PROBLEMS) {
            problems.add(
                name,
                "This has no effect here, and “Prefer: handling=strict” refuses that. Leave it out.",
            );
        }
        problems.finish()
    }

    pub fn add_if(&self, name: &str, is_ignored: bool) -> Result<(), Refusal> {
        self.add_all(is_ignored.then_some(name))
    }

    /// For a key that cannot be written. It is ignored, unless it repeats the value that a read shows.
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

    pub fn add_to_json<R: Serialize>(&self, reply: R) -> Response {
        let names = self.names();
        match (!names.is_empty()).then(|| serde_json::to_value(&reply)) {
            Some(Ok(Value::Object(mut reply))) => {
                reply.insert(IGNORED.into(), names.into());
                Json(reply).into_response()
            }
            _ => self.add_to_headers(Json(reply).into_response()),
        }
    }

    pub fn add_to_headers(&self, mut response: Response) -> Response {
        if self.is_strict {
            response.headers_mut().insert("preference-applied", HeaderValue::from_static("handling=strict"));
        }
        let mut listed = String::new();
        for name in self.names() {
            if listed.len() > LONGEST_HEADER {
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
