//! What a page is, and how it becomes a response.

use leptos::prelude::*;

use crate::response::AppError;

pub type PageResult = Result<Page, AppError>;

pub struct Page {
    pub title: String,
    pub lead: String,
    /// The list that it belongs to: a label and an address.
    pub parent: Option<(String, String)>,
    pub badges: Option<AnyView>,
    pub actions: Option<AnyView>,
    pub body: AnyView,
    pub dialog: Option<Dialog>,
    /// Makes the browser reload the page after this many seconds.
    pub refresh_seconds: Option<u32>,
}

/// It has an address of its own, so it works without the bundle and stays open after its form is sent.
pub struct Dialog {
    pub title: String,
    pub close: String,
    pub body: AnyView,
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
            refresh_seconds: None,
            body: body.into_any(),
        }
    }

    #[must_use]
    pub fn lead(self, lead: impl Into<String>) -> Self {
        Self { lead: lead.into(), ..self }
    }

    #[must_use]
    pub fn parent(self, label: impl Into<String>, url: impl Into<String>) -> Self {
        Self { parent: Some((label.into(), url.into())), ..self }
    }

    #[must_use]
    pub fn badges(self, badges: impl IntoView) -> Self {
        Self { badges: Some(badges.into_any()), ..self }
    }

    #[must_use]
    pub fn actions(self, actions: impl IntoView) -> Self {
        Self { actions: Some(actions.into_any()), ..self }
    }

    /// Puts a dialog in front of the page. `close` is the page's own address.
    #[must_use]
    pub fn dialog(self, title: impl Into<String>, close: String, body: impl IntoView) -> Self {
        Self { dialog: Some(Dialog { title: title.into(), close, body: body.into_any() }), ..self }
    }
}
