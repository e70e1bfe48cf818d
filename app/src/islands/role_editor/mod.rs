//! The role editor's list of permissions: a tree, or a grid where the catalog asks for one.
//!
//! Entries that are folded or filtered out stay in the form, so hiding one never removes it from the role.

mod controls;
mod grid;
mod model;
mod state;
mod tree;

use leptos::ev::{self, KeyboardEvent};
use leptos::prelude::*;

use self::controls::PatternControl;
use self::model::LEVELS_FIELD;
pub use self::model::{ASSIGNS_FIELD, Branch, EditorModel, Entry, Saving, parse_line};
use self::state::{Editor, MAX_UNFOLDED};
use self::tree::Section;
pub use self::tree::UNFOLD;

/// The editor, with its toolbar and its save bar. The page supplies the `<form>` around it.
#[island]
pub fn RoleEditor(model: EditorModel) -> impl IntoView {
    let (sections, patterns, saving) =
        (model.sections.clone(), model.loose_patterns.clone(), model.saving.clone());
    let lazy = model.lazy;
    let editor = Editor::new(model);
    let section =
        |(position, branch): (usize, Branch)| view! { <Section editor branch position=Some(position) /> };
    let pattern = |&index: &usize| view! { <PatternControl editor index /> };
    let found = move || match editor.shown(editor.all_rows()) {
        0 => "No permission matches.".into(),
        found if lazy && found > MAX_UNFOLDED && editor.is_filtered() => {
            format!("{found} permissions match. Unfold a section, or narrow the search.")
        }
        _ => String::new(),
    };
    view! {
        <div class="editor">
            {saving.is_some().then(|| view! { <HiddenGrantsField editor /> })}
            <Toolbar editor />
            <p class="filter-status" class:visually-hidden=move || found().is_empty() aria-live="polite">{found}</p>
            {(!patterns.is_empty()).then(|| view! {
                <fieldset class="section loose-patterns" aria-label="Patterns">{patterns.iter().map(pattern).collect_view()}</fieldset>
            })}
            <div class="tree" class:lazy=lazy>{sections.into_iter().enumerate().map(section).collect_view()}</div>
            {saving.map(|saving| view! { <SaveBar editor saving /> })}
        </div>
    }
}

/// The hidden field with the grants that no control sends. It is updated only on submit, because in a large
/// role updating it on each change would take longer than a frame.
#[component]
fn HiddenGrantsField(editor: Editor) -> impl IntoView {
    let field = NodeRef::<leptos::html::Input>::new();
    let lines = move || untrack(|| editor.hidden_grant_lines());
    Effect::new(move || {
        window_event_listener(ev::submit, move |_| {
            field.get_untracked().iter().for_each(|field| field.set_value(&lines()))
        });
    });
    view! { <input type="hidden" name=LEVELS_FIELD value=lines() node_ref=field /> }
}

/// The search box, the filters, and the count of granted permissions.
#[component]
fn Toolbar(editor: Editor) -> impl IntoView {
    let waiting = move || !editor.hydrated.get();
    let toggle = move |label: &'static str, signal: RwSignal<bool>| {
        view! {
            <label class="choice">
                <input type="checkbox" autocomplete="off" disabled=waiting on:change=move |event| signal.set(event_target_checked(&event)) />
                <span>{label}</span>
            </label>
        }
    };
    let total =
        move || format!("{} of {} granted", editor.granted(editor.all_rows()), editor.all_rows().len());
    view! {
        <div class="editor-toolbar">
            <input
                type="search"
                class="needs-bundle"
                autocomplete="off"
                placeholder="Search permissions"
                aria-label="Search permissions"
                disabled=waiting
                on:input=move |event| editor.search.set(event_target_value(&event).to_lowercase())
                on:keydown=|event: KeyboardEvent| {
                    if event.key() == "Enter" {
                        event.prevent_default();
                    }
                }
            />
            <div class="editor-filters needs-bundle">
                {toggle("Only granted", editor.only_granted)} {toggle("Only changed", editor.only_changed)}
            </div>
            <p class="editor-total">{total}</p>
        </div>
    }
}

/// Counts the unsaved changes, and warns before the page is left with any.
#[component]
fn SaveBar(editor: Editor, saving: Saving) -> impl IntoView {
    let leaving_on_purpose = StoredValue::new(false);
    let form_part = NodeRef::<leptos::html::Button>::new();
    Effect::new(move || {
        editor.count_changed_details();
        // These listeners are never removed, because the island lives as long as the page.
        window_event_listener(ev::input, move |_| editor.count_changed_details());
        window_event_listener(ev::submit, move |event| {
            let own_form = form_part.get_untracked().and_then(|button| button.form());
            leaving_on_purpose.set_value(own_form == Some(event_target(&event)));
        });
        window_event_listener(ev::beforeunload, move |event| {
            if untrack(|| editor.unsaved()) > 0 && !leaving_on_purpose.get_value() {
                event.prevent_default();
            }
        });
    });
    let summary = move || match editor.unsaved() {
        _ if !editor.hydrated.get() => String::new(),
        0 => "No unsaved changes".into(),
        count => domain::support::wording::pluralize(count, "unsaved change", "unsaved changes"),
    };
    view! {
        <div class="save-bar" class:dirty=move || { editor.hydrated.get() && editor.unsaved() > 0 }>
            <div class="save-bar-text" aria-live="polite">
                <strong>{summary}</strong>
                <span class="announcement" hidden=move || editor.announcement.read().is_empty()>{editor.announcement}</span>
            </div>
            <a class="button" href=saving.discard_url on:click=move |_| leaving_on_purpose.set_value(true)>"Discard"</a>
            <button class="button primary" node_ref=form_part>{saving.label}</button>
        </div>
    }
}
