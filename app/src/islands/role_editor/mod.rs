//! The permission tree of the role editor.
//!
//! Every row stays in the form whatever is folded or filtered, so what is saved is what is ticked.

mod state;
mod tree;

use std::ops::Range;

use leptos::ev::{self, KeyboardEvent};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use self::state::Editor;
use self::tree::Section;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct EditorModel {
    pub sections: Vec<Branch>,
    pub rows: Vec<PermissionRow>,
    /// `None` makes it a view.
    pub saving: Option<Saving>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Saving {
    pub label: String,
    pub discard_url: String,
}

/// A section, or with no children a subsection.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Branch {
    pub label: String,
    pub rows: Range<usize>,
    pub children: Vec<Branch>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct PermissionRow {
    pub name: String,
    pub label: String,
    pub description: String,
    pub depends_on: Option<usize>,
    /// Differs from `saved` after a refused save.
    pub ticked: bool,
    pub saved: bool,
    /// For a built-in role, whether its default has it.
    pub default: Option<bool>,
    /// Why it cannot be changed.
    pub fixed: Option<String>,
    pub note: Option<String>,
}

#[island]
pub fn RoleEditor(model: EditorModel) -> impl IntoView {
    let EditorModel { sections, rows, saving } = model;
    let editor = Editor::new(rows, saving.is_none());
    let sections = sections.into_iter().map(|branch| view! { <Section editor branch /> }).collect_view();
    view! {
        <div class="editor">
            <Toolbar editor />
            <div class="tree">{sections}</div>
            <p class="empty-filter" hidden=move || editor.shows_any(0..usize::MAX)>"No permission matches."</p>
            {saving.map(|saving| view! { <SaveBar editor saving /> })}
        </div>
    }
}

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
    let total = move || {
        let (ticked, total) = editor.tally(0..usize::MAX);
        format!("{ticked} of {total} granted")
    };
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

#[component]
fn SaveBar(editor: Editor, saving: Saving) -> impl IntoView {
    let leaving_on_purpose = StoredValue::new(false);
    let form_part = NodeRef::<leptos::html::Button>::new();
    Effect::new(move || {
        editor.count_changed_details();
        // The page is never unmounted, so neither are these.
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
        count => domain::text::count(count, "unsaved change", "unsaved changes"),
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
