//! What a page is, and how it becomes a response.

use std::sync::Arc;

use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Redirect, Response};
use domain::RefusalKind;
use hydration_context::SsrSharedContext;
use leptos::prelude::*;

use super::ButtonLink;
use super::layout::{Frame, document};
use crate::actions::{sign_in_url, status_of};
use crate::answer::Failure;
use crate::visit::{Place, Viewer, Visit};

pub type Shown = Result<Page, Failure>;

pub struct Page {
    pub(super) title: String,
    pub(super) lead: String,
    /// The list that it belongs to: a label and an address.
    pub(super) parent: Option<(String, String)>,
    pub(super) badges: Option<AnyView>,
    pub(super) actions: Option<AnyView>,
    pub(super) body: AnyView,
    pub(super) dialog: Option<Dialog>,
}

/// It has an address of its own, so it works without the bundle and stays open after its form is sent.
pub(super) struct Dialog {
    pub(super) title: String,
    pub(super) close: String,
    pub(super) body: AnyView,
}

impl Page {
    pub fn new(title: impl Into<String>, body: impl IntoView) -> Self {
        Self {
            title: title.into(),
            lead: String::new(),
            parent: None,
            badges: None,
            actions: None,
            dialog: None,
            body: body.into_view().into_any(),
        }
    }

    #[must_use]
    pub fn lead(self, lead: impl Into<String>) -> Self {
        Self { lead: lead.into(), ..self }
    }

    #[must_use]
    pub fn under(self, label: impl Into<String>, url: impl Into<String>) -> Self {
        Self { parent: Some((label.into(), url.into())), ..self }
    }

    #[must_use]
    pub fn badges(self, badges: impl IntoView) -> Self {
        Self { badges: Some(badges.into_view().into_any()), ..self }
    }

    #[must_use]
    pub fn actions(self, actions: impl IntoView) -> Self {
        Self { actions: Some(actions.into_view().into_any()), ..self }
    }

    /// Puts a dialog in front of the page. `close` is the page's own address.
    #[must_use]
    pub fn dialog(self, title: impl Into<String>, close: String, body: impl IntoView) -> Self {
        Self {
            dialog: Some(Dialog { title: title.into(), close, body: body.into_view().into_any() }),
            ..self
        }
    }

    fn of_failure(failure: Failure) -> Self {
        let title = match &failure {
            Failure::Refused(refusal) if refusal.kind == RefusalKind::NotFound => "Not found",
            Failure::Refused(_) => "Not available to you",
            _ => "Something went wrong",
        };
        let messages =
            failure.into_refusal().problems.into_iter().map(|problem| view! { <p>{problem.message}</p> });
        Self::new(
            title,
            view! { <div class="stack start">{messages.collect_view()} <ButtonLink label="Go to the start page" href="/" /></div> },
        )
    }
}

/// The whole page is built before any of it is sent, so its status and headers are always true.
fn respond(visit: &Visit, frame: Frame<'_>, build: impl FnOnce() -> Shown) -> Response {
    let owner = Owner::new_root(Some(Arc::new(SsrSharedContext::new_islands())));
    let response = owner.with(|| {
        let (status, page) = match build() {
            Ok(page) => (StatusCode::OK, page),
            Err(Failure::SignedOut) => {
                return Redirect::to(&sign_in_url(&visit.url_with(&[]))).into_response();
            }
            Err(failure) => (status_of(&failure), Page::of_failure(failure)),
        };
        (status, Html(document(visit, frame, page).to_html())).into_response()
    });
    owner.unset_with_forced_cleanup();
    response
}

impl Visit {
    pub fn show(&self, build: impl FnOnce() -> Shown) -> Response {
        respond(self, Frame::Bare, build)
    }

    pub fn fail(&self, failure: Failure) -> Response {
        self.show(|| Err(failure))
    }
}

impl Viewer {
    pub fn show(&self, build: impl FnOnce() -> Shown) -> Response {
        match self.at_home() {
            Some(place) => place.show(build),
            None => respond(self, Frame::Staff(self), build),
        }
    }
}

impl Place {
    pub fn show(&self, build: impl FnOnce() -> Shown) -> Response {
        respond(self, Frame::Organization(self), build)
    }
}
