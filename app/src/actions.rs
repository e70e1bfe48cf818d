//! Runs a server function, and turns its answer into what the caller needs.
//!
//! A browser that posts a form is redirected, with the outcome and what was typed left in its session. So a
//! form behaves the same with the bundle and without it. Any other caller gets JSON and a true status.

use std::collections::BTreeMap;
use std::str::FromStr;

use axum::body::{Body, Bytes, to_bytes};
use axum::http::request::Parts;
use axum::http::{Request, StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use domain::Refusal;
use domain::command::SetEdit;
use leptos::prelude::provide_context;
use serde::{Deserialize, Serialize};

use crate::answer::{Answer, Done, Failure};
use crate::flash::{Draft, Flash};
use crate::visit::Visit;

/// The hidden field that says which page a form is on.
pub const PAGE_FIELD: &str = "page";
/// Sent by a picker's own button, which asks for the form back instead of submitting it.
pub const SEARCH_FIELD: &str = "search_in";

/// Room for a role that names tens of thousands of permissions.
const FORM_BYTES: usize = 4 << 20;
/// A larger form takes memory that all requests share, which is not spent on just anyone.
const STRANGER_BYTES: usize = 16 << 10;
const MOST_FIELDS: usize = 100_000;

async fn read_form(visit: &Visit, parts: &Parts, body: Body) -> Result<Bytes, Response> {
    let length =
        parts.headers.get(header::CONTENT_LENGTH).and_then(|length| length.to_str().ok()?.parse().ok());
    let is_small = length.is_some_and(|length: usize| length <= STRANGER_BYTES);
    let is_trusted = !is_small
        && match visit.viewer().await {
            Ok(_) => true,
            Err(Failure::SignedOut) => false,
            Err(failure) => return Err(visit.fail(failure)),
        };
    let too_large = |why: &'static str| (StatusCode::PAYLOAD_TOO_LARGE, why).into_response();
    match to_bytes(body, if is_trusted { FORM_BYTES } else { STRANGER_BYTES }).await {
        Ok(form) if form.iter().filter(|&&byte| byte == b'&').count() < MOST_FIELDS => Ok(form),
        Ok(_) => Err(too_large("This form has too many fields. Nothing was changed.\n")),
        Err(_) if is_trusted => Err(too_large("This form is larger than 4 MiB. Nothing was changed.\n")),
        Err(_) => Err(Redirect::to(&sign_in_url("/")).into_response()),
    }
}

pub async fn run(visit: Visit, mut parts: Parts, body: Body) -> Response {
    let body = match read_form(&visit, &parts, body).await {
        Ok(body) => body,
        Err(response) => return response,
    };
    // Without this header Leptos would redirect by itself, with the error in the URL.
    let accept = parts.headers.remove(header::ACCEPT);
    if !accept.is_some_and(|accept| accept.to_str().is_ok_and(|accept| accept.contains("text/html"))) {
        return match call(&visit, parts, body).await {
            Ok(json) => ([(header::CONTENT_TYPE, "application/json")], json).into_response(),
            Err(failure) => (status_of(&failure), axum::Json(failure)).into_response(),
        };
    }

    let mut fields: Vec<(String, String)> = form_urlencoded::parse(&body).into_owned().collect();
    settle_enter(&mut fields);
    let field = |name: &str| fields.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str());
    let page = field(PAGE_FIELD).and_then(local_url).unwrap_or("/").to_owned();
    let answer: Option<Answer> = match field(SEARCH_FIELD) {
        Some(_) => None,
        None => Some(
            call(&visit, parts, body)
                .await
                .and_then(|json| serde_json::from_slice(&json).map_err(|_| Failure::Unavailable)),
        ),
    };
    let (location, flash) = match answer {
        Some(Ok(Done { location, notice, secret })) => {
            (location.unwrap_or(page), Flash { notice, secret, ..Flash::default() })
        }
        Some(Err(Failure::SignedOut)) => return Redirect::to(&sign_in_url(&page)).into_response(),
        Some(Err(failure @ Failure::DiskFull(_))) => return visit.fail(failure),
        refused => {
            let (refusal, review) = match refused.and_then(Result::err) {
                Some(Failure::Unreviewed(review)) => (None, Some(*review)),
                failure => (failure.map(Failure::into_refusal), None),
            };
            let fields = worth_keeping(&visit, fields).await;
            let draft = Draft { action: visit.path.clone(), fields, refusal, review, claimed: false.into() };
            (page, Flash { draft: Some(draft), ..Flash::default() })
        }
    };
    if flash.notice.is_some() || flash.draft.is_some() {
        let path = location.split(['?', '#']).next().unwrap_or_default().to_owned();
        if let Err(failure) = (Flash { path, ..flash }).leave(&visit.session).await {
            return visit.fail(failure);
        }
    }
    Redirect::to(&location).into_response()
}

/// Enter sends an empty [`SEARCH_FIELD`], whichever field it was pressed in. It means a search if a picker
/// that has no bundle to search for it holds new text, and otherwise a save.
fn settle_enter(fields: &mut Vec<(String, String)>) {
    let Some(enter) = fields.iter().position(|(key, value)| key == SEARCH_FIELD && value.is_empty()) else {
        return;
    };
    fields.remove(enter);
    let values: BTreeMap<&str, &str> = fields.iter().map(|(key, value)| (&**key, &**value)).collect();
    let picker = values.iter().find_map(|(key, searched)| {
        let picker = key.strip_suffix("_searched")?;
        (values.get(format!("{picker}_search").as_str())? != searched).then(|| picker.to_owned())
    });
    fields.extend(picker.map(|picker| (SEARCH_FIELD.to_owned(), picker)));
}

async fn call(visit: &Visit, parts: Parts, body: Bytes) -> Result<Bytes, Failure> {
    let visit = visit.clone();
    let request = Request::from_parts(parts, Body::from(body));
    let response =
        leptos_axum::handle_server_fns_with_context(move || provide_context(visit.clone()), request)
            .await
            .into_response();
    let succeeded = response.status().is_success();
    let json = to_bytes(response.into_body(), usize::MAX).await.map_err(|_| Failure::Unavailable)?;
    if succeeded { Ok(json) } else { Err(serde_json::from_slice(&json).unwrap_or(Failure::Unavailable)) }
}

/// Only fields that are declared safe are stored, and a stranger cannot store much.
async fn worth_keeping(visit: &Visit, mut fields: Vec<(String, String)>) -> Vec<(String, String)> {
    fields.retain(|(name, _)| crate::draft::is_kept(name));
    if !matches!(visit.store().signed_in(&visit.session).await, Ok(Some(_))) {
        fields.retain(|(name, value)| name.len() + value.len() <= 1_000);
        fields.truncate(8);
    }
    fields
}

pub fn status_of(failure: &Failure) -> StatusCode {
    StatusCode::from_u16(failure.http_status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}

/// An address that is safe to redirect to: on this site, and fit for a header.
pub fn local_url(url: &str) -> Option<&str> {
    let plain = url.len() <= 4_000 && url.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    (plain && url.starts_with('/') && !url.starts_with("//")).then_some(url)
}

pub fn sign_in_url(next: &str) -> String {
    match next {
        "/" => "/sign-in".into(),
        next => format!(
            "/sign-in?{}",
            form_urlencoded::Serializer::new(String::new()).append_pair("next", next).finish()
        ),
    }
}

/// The fields of a form whose shape depends on the catalog or on what its sender may change.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Fields {
    #[serde(flatten)]
    values: BTreeMap<String, Value>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(untagged)]
enum Value {
    One(String),
    Many(Vec<String>),
}

impl Fields {
    /// `None` if the form had no such field.
    pub fn text(&self, name: &str) -> Option<String> {
        match self.values.get(name)? {
            Value::One(text) => Some(text.clone()),
            Value::Many(texts) => texts.last().cloned(),
        }
    }

    /// A field that may be left empty to mean none.
    pub fn optional(&self, name: &str) -> Option<Option<String>> {
        self.text(name).map(|text| Some(text).filter(|text| !text.trim().is_empty()))
    }

    pub fn has(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    pub fn list(&self, name: &str) -> Vec<String> {
        match self.values.get(name) {
            Some(Value::Many(texts)) => texts.clone(),
            _ => Vec::from_iter(self.text(name)),
        }
    }

    /// A group of checkboxes. With none ticked a browser sends nothing, so the group says that it was there.
    pub fn ticked(&self, name: &str) -> Option<Vec<String>> {
        (self.has(name) || self.has(&format!("{name}_shown"))).then(|| self.list(name))
    }

    pub fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>, Refusal> {
        self.optional(name).flatten().map(|text| parse(name, &text)).transpose()
    }

    pub fn required<T: FromStr>(&self, name: &str) -> Result<T, Refusal> {
        self.number(name)?.ok_or_else(|| Refusal::invalid("", format!("The form lacks its field “{name}”.")))
    }

    /// All that is ticked in a picker. `None` if nothing is.
    pub fn all<T: FromStr>(&self, name: &str) -> Result<Option<Vec<T>>, Refusal> {
        self.has(name).then(|| self.list(name).iter().map(|text| parse(name, text)).collect()).transpose()
    }

    /// What was ticked and unticked in a picker, so that other people's changes to the same list stand.
    pub fn picked<T: FromStr + Ord + Clone>(&self, name: &str) -> Result<Option<SetEdit<T>>, Refusal> {
        let now: Vec<T> = self.all(name)?.unwrap_or_default();
        let before: Vec<T> = self.all(&format!("{name}_before"))?.unwrap_or_default();
        let (add, remove) = SetEdit::Replace(now).difference(&before);
        Ok((add.len() + remove.len() > 0).then_some(SetEdit::Adjust { add, remove }))
    }
}

fn parse<T: FromStr>(field: &str, text: &str) -> Result<T, Refusal> {
    text.parse()
        .map_err(|_| Refusal::invalid(field, format!("{} is not a valid choice.", domain::text::quote(text))))
}
