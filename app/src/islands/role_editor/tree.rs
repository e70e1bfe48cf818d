//! Sections, subsections and permissions, as native checkboxes in fieldsets.

use leptos::prelude::*;

use super::state::Editor;
use super::{Branch, PermissionRow};

#[component]
pub fn Section(editor: Editor, branch: Branch) -> AnyView {
    let Branch { label, rows, children } = branch;
    let (start, end) = (rows.start, rows.end);
    let class = if children.is_empty() { "branch subsection" } else { "branch section" };
    let body = if children.is_empty() {
        rows.map(|index| view! { <Permission editor index /> }).collect_view().into_any()
    } else {
        children.into_iter().map(|branch| view! { <Section editor branch /> }).collect_view().into_any()
    };

    let open = RwSignal::new(true);
    let checkbox = NodeRef::<leptos::html::Input>::new();
    // A search must not find rows that stay folded away.
    Effect::new(move || {
        if !editor.search.read().is_empty() {
            open.set(true);
        }
    });
    // Set on every change, since a click alters the box even when it alters no row.
    Effect::new(move || {
        let (ticked, total) = editor.tally(start..end);
        if let Some(checkbox) = checkbox.get() {
            checkbox.set_checked(ticked == total);
            checkbox.set_indeterminate(ticked > 0 && ticked < total);
        }
    });
    let (ticked, total) = untrack(|| editor.tally(start..end));
    let is_fixed = editor.changeable(start..end).is_empty();

    view! {
        <fieldset class=class aria-label=label.clone() hidden=move || !editor.shows_any(start..end)>
            <div class="branch-head">
                <label class="choice">
                    <input
                        type="checkbox"
                        autocomplete="off"
                        checked={ticked == total}
                        disabled=move || is_fixed || !editor.hydrated.get()
                        node_ref=checkbox
                        on:change=move |_| editor.toggle_branch(start..end)
                    />
                    <span>{label.clone()}</span>
                </label>
                <span class="count">{move || format!("{} of {total}", editor.tally(start..end).0)}</span>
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

#[component]
fn Permission(editor: Editor, index: usize) -> impl IntoView {
    let PermissionRow { name, label, description, ticked, saved, default, fixed, note, .. } =
        editor.rows.read_value()[index].clone();
    let is_ticked = Memo::new(move |_| editor.is_ticked(index));
    let difference = move || match default {
        Some(false) if is_ticked.get() => "Added to the default",
        Some(true) if !is_ticked.get() => "Removed from the default",
        _ => "",
    };
    let (id, about) = (format!("permission-{index}"), format!("permission-{index}-about"));
    view! {
        <div class="permission" class:unsaved=move || is_ticked.get() != saved hidden=move || !editor.shows_any(index..index + 1)>
            <input
                type="checkbox"
                id=id.clone()
                name="permissions[]"
                value=name.clone()
                autocomplete="off"
                aria-describedby=about.clone()
                checked=ticked
                prop:checked=move || is_ticked.get()
                disabled=editor.read_only || fixed.is_some()
                on:change=move |event| editor.set(&[index], event_target_checked(&event))
            />
            <div class="permission-text">
                <label for=id>{label}</label>
                <p id=about>
                    <span class="muted">{description}</span>
                    <span class="badge warning" hidden=move || difference().is_empty()>{difference}</span>
                    {fixed.map(|why| view! { <span class="badge">{why}</span> })}
                    {note.map(|note| view! { <span class="permission-note">{note}</span> })}
                </p>
            </div>
            <code class="permission-name">{name}</code>
        </div>
    }
}
