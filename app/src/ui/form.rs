//! A plain form that posts to a server function, and shows its last refusal with what was typed.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use domain::RefusalKind;
use leptos::prelude::*;
use leptos::server_fn::ServerFn;

use super::review::PendingReview;
use crate::forms::{PAGE_FIELD, REVIEWED_FIELD};
use crate::request::flash::{Draft, Flash};
use crate::request::{OrgContext, RequestContext};
use crate::response::Review;

#[derive(Debug, Clone)]
pub struct Form {
    action: &'static str,
    hidden: Vec<(&'static str, String)>,
    flash: Arc<Flash>,
    /// The fields that show their own errors, in the order of the page.
    fields_with_errors: Arc<Mutex<Vec<String>>>,
    /// Shows values, and offers no way to change them.
    pub read_only: bool,
}

impl From<&Form> for Form {
    fn from(form: &Form) -> Self {
        form.clone()
    }
}

impl RequestContext {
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

    #[must_use]
    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.hidden.push((name, value.to_string()));
        self
    }

    /// Makes the save depend on the record being at `version`. A draft stays tied to the version that it was
    /// made from, until its author has been told of the newer one.
    #[must_use]
    pub fn expect_version(self, version: u64) -> Self {
        let drafted = self.draft_value("version").filter(|_| !self.is_outdated()).map(str::to_owned);
        self.with("version", drafted.unwrap_or_else(|| version.to_string()))
    }

    /// For a page that shows the review itself, so that its button needs no further confirming.
    #[must_use]
    pub fn reviewed(self, review: &Review) -> Self {
        self.with(REVIEWED_FIELD, &review.fingerprint)
    }

    fn hidden_value(&self, name: &str) -> Option<&str> {
        self.hidden.iter().find(|(own, _)| *own == name).map(|(_, value)| value.as_str())
    }

    /// The review that the form has come back with.
    fn pending_review(&self) -> Option<AnyView> {
        let review = self.draft()?.review.clone()?;
        if self.hidden_value(REVIEWED_FIELD).is_some() {
            let text =
                "Something else has changed meanwhile. This page now shows how things stand: read it again.";
            return Some(view! { <div class="notice warning" role="alert" tabindex="-1" autofocus><strong>"Nothing was changed."</strong> <p>{text}</p></div> }.into_any());
        }
        let (fingerprint, cancel) = (review.fingerprint.clone(), self.hidden_value(PAGE_FIELD)?.to_owned());
        Some(view! { <input type="hidden" name=REVIEWED_FIELD value=fingerprint /> <PendingReview review cancel /> }.into_any())
    }

    #[must_use]
    pub fn editable_if(self, editable: bool) -> Self {
        Self { read_only: !editable, ..self }
    }

    pub fn draft(&self) -> Option<&Draft> {
        self.flash.draft.as_ref().filter(|draft| draft.action == self.action)
    }

    pub fn is_outdated(&self) -> bool {
        self.draft()
            .and_then(|draft| draft.refusal.as_ref())
            .is_some_and(|refusal| refusal.kind == RefusalKind::Outdated)
    }

    pub fn draft_value(&self, name: &str) -> Option<&str> {
        crate::forms::draft::assert_declared(name);
        self.draft()?.fields.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// `None` if there is no draft.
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

    /// What is wrong with a field. Whoever asks undertakes to show it.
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

    pub fn field_id(&self, name: &str) -> String {
        format!("{}-{name}", self.action.trim_start_matches("/actions/").replace('/', "-"))
    }

    fn hidden_inputs(&self) -> AnyView {
        let input = |(name, value): &(&'static str, String)| view! { <input type="hidden" name=*name value=value.clone() /> };
        self.hidden.iter().map(input).collect_view().into_any()
    }

    /// A whole form that is one button. The page shows its refusal. `about` tells it from others like it.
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
        .into_any()
    }

    /// A whole form around a few controls, for one row of a list. The page shows its refusal.
    pub fn wrap(&self, class: &'static str, controls: impl IntoView) -> AnyView {
        view! { <form method="post" action=self.action class=class>{self.hidden_inputs()} {controls.into_any()}</form> }.into_any()
    }

    /// For the forms of a list's rows, which show no draft: the one that was sent, with its review.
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
        Some(view! { <form method="post" action=self.action>{inputs.collect_view()} <PendingReview review cancel /></form> }.into_any())
    }

    /// The foot of a card, with its submit button.
    pub fn footer(&self, label: &str) -> AnyView {
        let button = view! { <button class="button primary">{label.to_owned()}</button> };
        (!self.read_only).then(|| view! { <div class="card-foot">{button}</div> }).into_any()
    }
}

#[derive(Debug, Clone)]
pub struct FieldErrors {
    pub id: String,
    messages: Vec<String>,
    /// The first field in error takes the focus.
    pub is_first: bool,
}

impl FieldErrors {
    pub fn invalid(&self) -> Option<&'static str> {
        (!self.messages.is_empty()).then_some("true")
    }

    /// For a group of controls, none of which is more wrong than another: the message takes the focus.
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
        .into_any()
    }
}

/// Goes first in every form: its hidden fields, and whatever of its refusal no field explains.
#[component]
pub fn FormStart(
    #[prop(into)] form: Form,
    #[prop(default = "Nothing was saved.")] refused: &'static str,
    /// False for a form that only confirms what the page describes.
    #[prop(default = true)]
    keeps_draft: bool,
) -> impl IntoView {
    if let Some(draft) = form.draft() {
        draft.claimed.store(true, Ordering::Relaxed);
    }
    let (hidden, review) = (form.hidden_inputs(), form.pending_review());
    // A closure, so that it runs once the fields after it have said what they explain.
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
