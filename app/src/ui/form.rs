//! Forms that post to a server function. After a refusal, a form shows its errors and what was typed.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use domain::RefusalKind;
use leptos::prelude::*;
use leptos::server_fn::ServerFn;

use super::review::PendingReview;
use super::view;
use crate::forms::{PAGE_FIELD, REVIEWED_FIELD};
use crate::request::flash::{Draft, Flash};
use crate::request::{OrgContext, RequestContext};
use crate::response::Review;

/// The state of one form on a page: its action, its hidden fields, and its draft if it was just sent.
#[derive(Debug, Clone)]
pub struct Form {
    action: &'static str,
    hidden: Vec<(&'static str, String)>,
    flash: Arc<Flash>,
    /// The fields that have displayed an error, in page order. [`FormStart`] displays the remaining errors.
    fields_with_errors: Arc<Mutex<Vec<String>>>,
    /// Whether the form only displays its values.
    pub read_only: bool,
}

impl From<&Form> for Form {
    fn from(form: &Form) -> Self {
        form.clone()
    }
}

impl RequestContext {
    /// A form that posts to the server function `Action`.
    pub fn form<Action: ServerFn>(&self) -> Form {
        self.form_posting_to(Action::PATH)
    }

    fn form_posting_to(&self, action: &'static str) -> Form {
        let hidden = vec![(PAGE_FIELD, self.url_with(&[]))];
        Form {
            action,
            hidden,
            flash: self.flash.clone(),
            fields_with_errors: Arc::default(),
            read_only: false,
        }
    }
}

impl OrgContext {
    pub fn form<Action: ServerFn>(&self) -> Form {
        RequestContext::form::<Action>(self).with("org", self.organization.id())
    }
}

impl Form {
    pub fn action(&self) -> &'static str {
        self.action
    }

    /// Adds a hidden field.
    #[must_use]
    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.hidden.push((name, value.to_string()));
        self
    }

    /// Makes the save fail unless the record is still at `version`. A draft keeps the version that it started
    /// from, until its author has been told about the newer one.
    #[must_use]
    pub fn expect_version(self, version: u64) -> Self {
        let drafted = self.draft_value("version").filter(|_| !self.is_outdated()).map(str::to_owned);
        self.with("version", drafted.unwrap_or_else(|| version.to_string()))
    }

    /// Marks the review as already shown on this page, so that the button commits without another
    /// confirmation.
    #[must_use]
    pub fn reviewed(self, review: &Review) -> Self {
        self.with(REVIEWED_FIELD, &review.fingerprint)
    }

    fn hidden_value(&self, name: &str) -> Option<&str> {
        self.hidden.iter().find(|(own, _)| *own == name).map(|(_, value)| value.as_str())
    }

    /// The review that the form came back with, or a warning if the one on the page had gone stale.
    fn pending_review(&self) -> Option<AnyView> {
        let review = self.draft()?.review.clone()?;
        if self.hidden_value(REVIEWED_FIELD).is_some() {
            let text =
                "Something else has changed meanwhile. This page now shows how things stand: read it again.";
            return Some(
                view! { <div class="notice warning" role="alert" tabindex="-1" autofocus><strong>"Nothing was changed."</strong> <p>{text}</p></div> },
            );
        }
        let (fingerprint, cancel) = (review.fingerprint.clone(), self.hidden_value(PAGE_FIELD)?.to_owned());
        Some(
            view! { <input type="hidden" name=REVIEWED_FIELD value=fingerprint /> <PendingReview review cancel /> },
        )
    }

    #[must_use]
    pub fn editable_if(self, editable: bool) -> Self {
        Self { read_only: !editable, ..self }
    }

    /// The draft of this form, if it was just sent and not saved.
    pub fn draft(&self) -> Option<&Draft> {
        self.flash.draft.as_ref().filter(|draft| draft.action == self.action)
    }

    /// Whether the draft was refused because someone else changed the record first.
    pub fn is_outdated(&self) -> bool {
        self.draft()
            .and_then(|draft| draft.refusal.as_ref())
            .is_some_and(|refusal| refusal.kind == RefusalKind::Outdated)
    }

    /// What was typed in a field, if there is a draft.
    pub fn draft_value(&self, name: &str) -> Option<&str> {
        crate::forms::draft::assert_declared(name);
        self.draft()?.fields.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// The values that were ticked in a list field. `None` if there is no draft.
    pub fn draft_values(&self, name: &str) -> Option<Vec<&str>> {
        crate::forms::draft::assert_declared(name);
        let name = format!("{name}[]");
        Some(
            self.draft()?
                .fields
                .iter()
                .filter(|(key, _)| *key == name)
                .map(|(_, value)| value.as_str())
                .collect(),
        )
    }

    /// The errors of one field. The caller must display them, because [`FormStart`] then leaves them out.
    pub fn errors(&self, name: &str) -> FieldErrors {
        let problems = self
            .draft()
            .and_then(|draft| draft.refusal.as_ref())
            .into_iter()
            .flat_map(|refusal| &refusal.problems);
        let messages: Vec<String> =
            problems.filter(|problem| problem.field == name).map(|problem| problem.message.clone()).collect();
        let mut fields_with_errors =
            self.fields_with_errors.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let is_first = fields_with_errors.is_empty() && !messages.is_empty();
        fields_with_errors.extend((!messages.is_empty()).then(|| name.to_owned()));
        FieldErrors { id: format!("{}-error", self.field_id(name)), messages, is_first }
    }

    /// An HTML id for a field, which differs between the forms of a page.
    pub fn field_id(&self, name: &str) -> String {
        format!("{}-{name}", self.action.trim_start_matches("/actions/").replace('/', "-"))
    }

    fn hidden_inputs(&self) -> AnyView {
        let input = |(name, value): &(&'static str, String)| view! { <input type="hidden" name=*name value=value.clone() /> };
        self.hidden.iter().map(input).collect_view().into_any()
    }

    /// Renders the form as a single button. The shell shows any refusal. `about` is added for screen readers,
    /// to tell similar buttons apart.
    pub fn button(&self, label: &str, class: &'static str, about: &str) -> AnyView {
        view! {
            <form method="post" action=self.action class="inline-form">
                {self.hidden_inputs()}
                <button class=class>
                    {label.to_owned()}
                    {(!about.is_empty()).then(|| view! { <span class="visually-hidden">{format!(" {about}")}</span> })}
                </button>
            </form>
        }
    }

    /// Renders the form around a few controls, for one row of a list. The shell shows any refusal.
    pub fn wrap(&self, class: &'static str, controls: AnyView) -> AnyView {
        view! { <form method="post" action=self.action class=class>{self.hidden_inputs()} {controls}</form> }
    }

    /// If one of a list's row forms came back with a review, renders that review in a form that resends the
    /// same fields. The row forms show no draft themselves.
    pub fn awaiting_review(&self) -> Option<AnyView> {
        let draft = self.draft()?;
        let (review, cancel) = (draft.review.clone()?, self.hidden_value(PAGE_FIELD)?.to_owned());
        let sent = draft.fields.iter().filter(|(name, _)| name != REVIEWED_FIELD).cloned();
        let own = [
            (PAGE_FIELD.to_owned(), cancel.clone()),
            (REVIEWED_FIELD.to_owned(), review.fingerprint.clone()),
        ];
        let inputs =
            sent.chain(own).map(|(name, value)| view! { <input type="hidden" name=name value=value /> });
        Some(
            view! { <form method="post" action=self.action>{inputs.collect_view()} <PendingReview review cancel /></form> },
        )
    }

    /// The foot of a card with the submit button, unless the form is read-only.
    pub fn footer(&self, label: &str) -> AnyView {
        let button = view! { <button class="button primary">{label.to_owned()}</button> };
        (!self.read_only).then(|| view! { <div class="card-foot">{button}</div> }).into_any()
    }
}

/// The error messages of one field.
#[derive(Debug, Clone)]
pub struct FieldErrors {
    pub id: String,
    messages: Vec<String>,
    /// Whether this is the form's first field with an error, which takes the focus.
    pub is_first: bool,
}

impl FieldErrors {
    /// The value of `aria-invalid`.
    pub fn invalid(&self) -> Option<&'static str> {
        (!self.messages.is_empty()).then_some("true")
    }

    /// For a group of controls, where no single one is at fault: the message itself takes the focus.
    pub fn focused_view(self) -> AnyView {
        let takes_focus = self.is_first;
        self.render(takes_focus)
    }

    pub fn view(self) -> AnyView {
        self.render(false)
    }

    fn render(self, takes_focus: bool) -> AnyView {
        const MAX_SHOWN: usize = 8;
        let more = self.messages.len().saturating_sub(MAX_SHOWN);
        let mut messages: Vec<String> = self.messages.into_iter().take(MAX_SHOWN).collect();
        messages.extend((more > 0).then(|| format!("And {more} more.")));
        let is_empty = messages.is_empty();
        view! {
            <div id=self.id class="field-error" hidden=is_empty tabindex=takes_focus.then_some("-1") autofocus=takes_focus>
                {messages.into_iter().map(|message| view! { <p>{message}</p> }).collect_view()}
            </div>
        }
    }
}

/// The first child of every form: its hidden fields, any pending review, and the errors that no field
/// displays.
#[component]
pub fn FormStart(
    #[prop(into)] form: Form,
    #[prop(default = "Nothing was saved.")] refused: &'static str,
    /// False for a form that only confirms what the page describes.
    #[prop(default = true)]
    keeps_draft: bool,
) -> AnyView {
    if let Some(draft) = form.draft() {
        draft.claimed.store(true, Ordering::Relaxed);
    }
    let (hidden, review) = (form.hidden_inputs(), form.pending_review());
    // A closure, so that it is rendered after the fields below have claimed their errors.
    let alert = move || {
        let refusal = form.draft()?.refusal.clone()?;
        let fields_with_errors = form.fields_with_errors.lock().ok()?.clone();
        let unexplained =
            refusal.problems.into_iter().filter(|problem| !fields_with_errors.contains(&problem.field));
        let mut messages: Vec<String> = unexplained.map(|problem| problem.message).collect();
        if form.is_outdated() {
            messages.push(match keeps_draft {
                true => "Your draft is still here, with its differences from the newer version marked. Saving again replaces that version.".into(),
                false => "This page now shows how things stand. Read it again before you go on.".into(),
            });
        }
        messages.extend((!fields_with_errors.is_empty()).then(|| "Mend what is marked below.".into()));
        Some(view! {
            <div class="notice danger" role="alert" tabindex="-1" autofocus=fields_with_errors.is_empty()>
                <strong>{refused}</strong>
                {messages.into_iter().map(|message| view! { <p>{message}</p> }).collect_view()}
            </div>
        })
    };
    view! {
        {hidden}
        {review}
        {alert}
    }
}
