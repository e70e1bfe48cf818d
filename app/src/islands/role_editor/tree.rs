//! Sections, subsections and permissions, as native checkboxes in fieldsets.

use leptos::prelude::*;

use super::controls::{EntryBadges, EntryCheckbox, LevelPicker, PatternControl, control_id, description_id};
use super::grid::Grid;
use super::model::Branch;
use super::state::{Editor, MAX_UNFOLDED};

/// The prefix of the value that a section's Unfold button sends. The button serves pages without the bundle.
pub const UNFOLD: &str = "unfold-";

/// A section or subsection that folds. `position` is a section's index, and `None` for a subsection.
#[component]
pub fn Section(editor: Editor, branch: Branch, position: Option<usize>) -> AnyView {
    let (label, pattern, start, end) =
        (branch.label.clone(), branch.pattern, branch.rows.start, branch.rows.end);
    let (lazy, total) = (editor.model.read_value().lazy, end - start);
    let class = if position.is_some() { "branch section" } else { "branch subsection" };
    let (starts_open, open) = (branch.open, RwSignal::new(branch.open));
    // Unfolds the branches that a search matches, unless it matches too many rows to render.
    Effect::new(move |earlier: Option<()>| {
        let (is_filtered, found) = (editor.is_filtered(), editor.shown(editor.all_rows()));
        if lazy && earlier.is_some() {
            open.set(is_filtered && found <= MAX_UNFOLDED && editor.shown(start..end) > 0);
        } else if !lazy && !editor.search.read().is_empty() {
            open.set(true);
        }
    });
    let is_shown = Memo::new(move |_| editor.shown(start..end) > 0);
    let is_drawn = Memo::new(move |_| !lazy || (open.get() && is_shown.get()));
    let branch = StoredValue::new(branch);
    let body = move || is_drawn.get().then(|| untrack(|| body(editor, branch.get_value())));

    let granted = Memo::new(move |_| editor.granted(start..end));
    let checkbox = NodeRef::<leptos::html::Input>::new();
    let show_state = move || {
        if let Some(checkbox) = checkbox.get() {
            checkbox.set_checked(granted.get() == total);
            checkbox.set_indeterminate((1..total).contains(&granted.get()));
        }
    };
    Effect::new(show_state);
    let toggle = move |_| {
        editor.toggle_branch(start..end);
        // A click toggles the checkbox even when no row changes, so its state is set again.
        untrack(show_state);
    };
    let is_fixed = (start..end).all(|index| editor.is_fixed(index));
    let unfold = position.filter(|_| !starts_open).map(|position| {
        view! {
            <button class="button small" name="search_in" value=format!("{UNFOLD}{position}") formnovalidate hidden=move || editor.hydrated.get()>
                "Unfold"<span class="visually-hidden">{format!(" {label}")}</span>
            </button>
        }
    });

    view! {
        <fieldset class=class aria-label=label.clone() hidden=move || !is_shown.get()>
            <div class="branch-head">
                <label class="choice">
                    <input
                        type="checkbox"
                        autocomplete="off"
                        checked={granted.get_untracked() == total}
                        disabled=move || is_fixed || !editor.hydrated.get()
                        node_ref=checkbox
                        on:change=toggle
                    />
                    <span>{label.clone()}</span>
                </label>
                <span class="count">{move || format!("{} of {total}", granted.get())}</span>
                {pattern.map(|index| view! { <PatternControl editor index /> })}
                {unfold}
                <button
                    type="button"
                    class="fold needs-bundle"
                    aria-label=format!("Fold or unfold {label}")
                    aria-expanded=move || if open.get() { "true" } else { "false" }
                    disabled=move || !editor.hydrated.get()
                    on:click=move |_| open.update(|open| *open = !*open)
                ></button>
            </div>
            <div class="branch-body" hidden=move || !open.get()>{body}</div>
        </fieldset>
    }
    .into_any()
}

fn body(editor: Editor, branch: Branch) -> AnyView {
    if !branch.columns.is_empty() {
        return view! { <Grid editor section=branch /> }.into_any();
    }
    if branch.children.is_empty() {
        return branch.rows.map(|index| view! { <Permission editor index /> }).collect_view().into_any();
    }
    // Without the bundle nothing could unfold a subsection, so the server draws them all.
    let open = !editor.model.read_value().lazy
        || !editor.hydrated.get()
        || branch.children.len() == 1
        || editor.shown(branch.rows) <= MAX_UNFOLDED;
    let subsection =
        |branch: Branch| view! { <Section editor branch=Branch { open, ..branch } position=None /> };
    branch.children.into_iter().map(subsection).collect_view().into_any()
}

#[component]
fn Permission(editor: Editor, index: usize) -> impl IntoView {
    let entry = editor.entry(index, Clone::clone);
    let label = entry.label().to_owned();
    let replace = entry.replaced_by.filter(|&new| !editor.is_fixed(index) && !editor.is_fixed(new)).map(|new| {
        let is_offered = move || editor.hydrated.get() && editor.level(index).is_some();
        view! {
            <button type="button" class="button small" hidden=move || !is_offered() on:click=move |_| editor.replace(index, new)>
                {editor.entry(new, |new| format!("Use “{}” instead", new.label()))}
            </button>
        }
    });
    view! {
        <div class="permission" class:unsaved=move || editor.is_unsaved(index) hidden=move || editor.shown(index..index + 1) == 0>
            <EntryCheckbox editor index />
            <div class="permission-text">
                <label for=control_id(index)>{label.clone()}</label>
                <p id=description_id(index)>
                    <span class="muted">{entry.description}</span>
                    <EntryBadges editor index />
                </p>
                {replace}
            </div>
            {(!entry.label.is_empty()).then(|| view! { <code class="permission-name">{entry.name}</code> })}
            {entry.has_picker.then(|| view! { <LevelPicker editor index label=format!("Reach of {label}") /> })}
        </div>
    }
}
