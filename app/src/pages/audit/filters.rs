//! The form that filters the audit log. Its state is in the URL.

use domain::Refusal;
use leptos::prelude::*;
use store::audit::KINDS;

use super::LogScope;
use crate::ui::{SelectOption, view};

/// The kinds of entry that occur in the staff's log.
const STAFF_KINDS: [&str; 6] = ["organization", "session", "link", "key", "staff", "catalog"];

pub fn form(scope: &LogScope, refusal: Option<&Refusal>) -> AnyView {
    let request = scope.request();
    let error = |name: &str| {
        refusal?.problems.iter().find(|problem| problem.field == name).map(|problem| problem.message.clone())
    };
    let field = |name: &'static str, label: &'static str, control: AnyView| {
        view! {
            <div class="field" class:double=matches!(name, "person" | "object")>
                <label for=format!("filter-{name}")>{label}</label>
                {control}
                <p id=format!("filter-{name}-error") class="field-error" hidden=error(name).is_none()>{error(name)}</p>
            </div>
        }
    };
    let input = |name: &'static str, kind: &'static str, placeholder: Option<&'static str>| {
        let value = request.query(name).to_owned();
        // A date input would drop the time of day if the URL has one.
        let kind = if kind == "date" && !matches!(value.len(), 0 | 10) { "text" } else { kind };
        view! {
            <input
                type=kind
                id=format!("filter-{name}")
                name=name
                value=value
                placeholder=placeholder
                aria-invalid=error(name).map(|_| "true")
                aria-describedby=format!("filter-{name}-error")
            />
        }
    };
    let select = |name: &'static str, options: Vec<(&str, &str)>| {
        let chosen = request.query(name);
        // The URL may name a single action, which is not among the options.
        let unlisted =
            options.iter().all(|(value, _)| *value != chosen).then(|| SelectOption::new(chosen, chosen));
        let options =
            options.into_iter().map(|(value, label)| SelectOption::new(value, label)).chain(unlisted);
        let option = |option: SelectOption| view! { <option selected={option.value == chosen} value=option.value.clone()>{option.label}</option> };
        view! {
            <select id=format!("filter-{name}") name=name aria-invalid=error(name).map(|_| "true") aria-describedby=format!("filter-{name}-error")>
                {options.map(option).collect_view()}
            </select>
        }
    };
    let (is_staff, objects) = match scope {
        LogScope::Organization(_) => (false, "Name of a role, user, group…"),
        LogScope::Staff(_) => (true, "Name of a key, colleague, catalog…"),
    };
    let occurs = |(kind, _): &(&str, &str)| {
        if is_staff { STAFF_KINDS.contains(kind) } else { !["staff", "catalog"].contains(kind) }
    };
    let kinds = [("", "Any kind")].into_iter().chain(KINDS.into_iter().filter(occurs)).collect();
    let is_filtered = scope.filters().iter().any(|(_, value)| !value.is_empty());
    view! {
        <form method="get" action=request.path.clone() class="card audit-filters" role="search">
            {field("person", "Person", input("person", "search", Some(if is_staff { "Email, or a key's name" } else { "Name, email or “staff”" })))}
            {field("object", "Object", input("object", "search", Some(objects)))}
            {field("kind", "Kind", select("kind", kinds))}
            {field("outcome", "Outcome", select("outcome", vec![("", "Any outcome"), ("done", "Done"), ("refused", "Refused")]))}
            {field("from", "From", input("from", "date", None))}
            {field("to", "To", input("to", "date", None))}
            <div class="actions">
                <button class="button">"Filter"</button>
                {is_filtered.then(|| view! { <a href=request.path.clone()>"Show all"</a> })}
            </div>
        </form>
    }
}
