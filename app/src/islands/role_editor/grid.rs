//! A section drawn as a grid: a row for each entity, a column for each action, and a reach in each cell.

use domain::Reach;
use domain::model::role_selection::Level;
use leptos::prelude::*;

use super::controls::{EntryBadges, LevelPicker, description_id};
use super::model::Branch;
use super::state::Editor;

/// The value of the "Set all" option that clears a whole row.
const NOTHING: &str = "none";

#[component]
pub fn Grid(editor: Editor, section: Branch) -> impl IntoView {
    let Branch { label, columns, children, .. } = section;
    let rows = children.into_iter().map(|entity| view! { <GridRow editor entity columns=columns.clone() /> });
    let rows = rows.collect_view();
    view! {
        <div class="level-grid" role="region" aria-label=format!("{label}, by action") tabindex="0">
            <table>
                <thead>
                    <tr>
                        <td></td>
                        {columns.into_iter().map(|column| view! { <th scope="col">{column}</th> }).collect_view()}
                        {(!editor.read_only).then(|| view! { <th scope="col" class="needs-bundle">"Whole row"</th> })}
                    </tr>
                </thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    }
}

#[component]
fn GridRow(editor: Editor, entity: Branch, columns: Vec<String>) -> impl IntoView {
    let (label, start, end) = (entity.label, entity.rows.start, entity.rows.end);
    let cell = |(column, action): (usize, &String)| {
        let Some(index) = (start..end).find(|&index| editor.entry(index, |entry| entry.column) == column)
        else {
            return view! { <td></td> }.into_any();
        };
        let about = editor.entry(index, |entry| format!("{} ({})", entry.description, entry.name));
        view! {
            <td class:unsaved=move || editor.is_unsaved(index) title=about.clone()>
                <LevelPicker editor index label=format!("{label}: {action}") />
                <p id=description_id(index) class="cell-marks">
                    <span class="visually-hidden">{about.clone()}</span>
                    <EntryBadges editor index />
                </p>
            </td>
        }
        .into_any()
    };
    view! {
        <tr hidden=move || editor.shown(start..end) == 0>
            <th scope="row">{label.clone()}</th>
            {columns.iter().enumerate().map(cell).collect_view()}
            {(!editor.read_only).then(|| view! { <td class="needs-bundle"><SetRowSelect editor label=label.clone() start end /></td> })}
        </tr>
    }
}

/// The "Set all" menu at the end of a row.
#[component]
fn SetRowSelect(editor: Editor, label: String, start: usize, end: usize) -> impl IntoView {
    let changeable = move || (start..end).filter(move |&index| !editor.is_fixed(index));
    let is_offered = |&reach: &Reach| {
        changeable().any(|index| {
            let (narrowest, widest) = editor
                .entry(index, |entry| entry.reaches)
                .unwrap_or((Reach::Organization, Reach::Organization));
            (narrowest..=widest).contains(&reach)
        })
    };
    let option =
        |reach: Reach| view! { <option value=reach.name()>{editor.level_label(Some(reach))}</option> };
    let select = NodeRef::<leptos::html::Select>::new();
    let set_all = move |event| {
        let value = event_target_value(&event);
        if !value.is_empty() {
            let level: Level = Reach::named(&value);
            editor.set(&changeable().map(|index| (index, level)).collect::<Vec<(usize, Level)>>());
        }
    };
    view! {
        <select
            class="level"
            autocomplete="off"
            aria-label=format!("{label}: set the whole row")
            disabled=move || !editor.hydrated.get() || changeable().next().is_none()
            node_ref=select
            on:change=set_all
            // Reset on blur and not on change, or the arrow keys could never get past the first option.
            on:blur=move |_| select.get().iter().for_each(|select| select.set_value(""))
        >
            <option value="">"Set all…"</option>
            <option value=NOTHING>{editor.level_label(None)}</option>
            {Reach::ALL.iter().copied().filter(is_offered).map(option).collect_view()}
        </select>
    }
}
