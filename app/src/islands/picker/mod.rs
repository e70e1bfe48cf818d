//! The picker: a search box and checkboxes, for choosing a few records out of many.

#[cfg(feature = "ssr")]
pub(crate) mod search;

use domain::model::settings::OrganizationId;
use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use leptos::server_fn::codec::Json;
use leptos::task::spawn_local;
use serde::{Deserialize, Serialize};
use web_sys::HtmlInputElement;

use super::{hydrated, select_all};
use crate::response::AppError;

/// What a picker chooses from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Users,
    Groups,
    /// The roles that the viewer may give to someone else.
    Roles,
    Permissions,
    Resources(String),
    /// The users who are enabled and have accepted their invitation.
    ActiveUsers,
    /// The groups whose members the viewer may change.
    GroupsToJoin,
    /// The roles that the viewer may give to themselves, or to a group that they are in.
    OwnRoles,
    /// The roles that the viewer may list in a role's `assigns`.
    AssignedRoles,
    /// The records of a type whose owners and groups the viewer may change.
    ResourcesToAssign(String),
}

/// One record that a picker offers.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choice {
    pub id: String,
    pub label: String,
    /// Secondary text, such as a user's email.
    pub detail: String,
}

/// The first results of a search.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Found {
    pub choices: Vec<Choice>,
    pub has_more: bool,
}

/// The initial state of a [`Picker`], which the server sends with the page.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct PickerModel {
    pub organization: OrganizationId,
    pub kind: Kind,
    /// The name of the form's field.
    pub name: String,
    /// Completes "Search …".
    pub plural: String,
    /// Makes it a single choice, with radio buttons. This is the option that means "none".
    pub none: Option<Choice>,
    /// The id of a record to leave out, such as the group that is being moved.
    pub except: Option<String>,
    pub chosen: Vec<Choice>,
    /// The ids among `chosen` that cannot be unticked.
    pub locked: Vec<String>,
    /// The text in the search box.
    pub search: String,
    /// Whether the search box takes the focus, as it does after a search without the bundle.
    pub focused: bool,
    pub found: Found,
}

/// Searches for a hydrated picker.
#[server(prefix = "/actions", endpoint = "search", input = Json)]
pub async fn search_choices(org: OrganizationId, kind: Kind, text: String) -> Result<Found, AppError> {
    let ctx = crate::request::OrgContext::authorize(org).await?;
    Ok(Found::search(&ctx.authority()?, &kind, &text))
}

/// The rows to show, each with its initial state. Once a row is shown, its checkbox holds the state.
fn rows(model: &PickerModel, chosen: Vec<Choice>, found: &Found) -> Vec<(Choice, bool)> {
    let offered = found
        .choices
        .iter()
        .filter(|choice| !chosen.contains(choice) && model.except.as_ref() != Some(&choice.id));
    let offered: Vec<(Choice, bool)> = offered.map(|choice| (choice.clone(), false)).collect();
    let none = model.none.clone().map(|none| (none, chosen.is_empty()));
    none.into_iter().chain(chosen.into_iter().map(|choice| (choice, true))).chain(offered).collect()
}

/// The message under the list.
fn status(found: &Found, plural: &str, text: &str) -> String {
    match found {
        Found { has_more: true, .. } => format!("Search to find more {plural}."),
        _ if !found.choices.is_empty() => String::new(),
        _ if text.is_empty() => format!("There are no {plural} to choose from."),
        _ => format!("No {plural} match."),
    }
}

/// Lists the chosen records, followed by the results of the search.
#[island]
pub fn Picker(model: PickerModel) -> impl IntoView {
    let hydrated = hydrated();
    let shown = RwSignal::new(rows(&model, model.chosen.clone(), &model.found));
    let message = RwSignal::new(status(&model.found, &model.plural, &model.search));
    let PickerModel { name, plural, search: typed, focused, .. } = model.clone();
    let (input_type, input_name) =
        if model.none.is_some() { ("radio", name.clone()) } else { ("checkbox", format!("{name}[]")) };
    let ticked_selector = StoredValue::new(format!("input[name=\"{input_name}\"]:checked"));
    let model = StoredValue::new(model);
    let latest = StoredValue::new(0_u32);

    let search = move |text: String| {
        latest.update_value(|latest| *latest += 1);
        let (this, PickerModel { organization, kind, plural, .. }) = (latest.get_value(), model.get_value());
        spawn_local(async move {
            let answer = search_choices(organization, kind, text.clone()).await;
            // Responses can arrive out of order, so only the latest search counts.
            if this != latest.get_value() {
                return;
            }
            let Ok(found) = answer else { return message.set("The search failed. Try again.".into()) };
            let ticked: Vec<String> =
                select_all(&ticked_selector.read_value()).iter().map(HtmlInputElement::value).collect();
            let chosen = shown.get_untracked().into_iter().map(|(choice, _)| choice);
            let chosen =
                chosen.filter(|choice| !choice.id.is_empty() && ticked.contains(&choice.id)).collect();
            shown.set(rows(&model.read_value(), chosen, &found));
            message.set(status(&found, &plural, &text));
        });
    };
    let search_box = NodeRef::<leptos::html::Input>::new();
    // Something may have been typed while the bundle was loading.
    Effect::new(move || {
        if let Some(text) =
            search_box.get().map(|input| input.value()).filter(|text| *text != model.read_value().search)
        {
            search(text);
        }
    });

    view! {
        <div class="picker">
            // Tells the server whether Enter was meant as a search.
            <input type="hidden" name=format!("{name}_searched") value=typed.clone() disabled=move || hydrated.get() />
            <div class="picker-search">
                <input
                    type="search"
                    name=format!("{name}_search")
                    value=typed
                    autocomplete="off"
                    autofocus=focused
                    placeholder=format!("Search {plural}")
                    aria-label=format!("Search {plural}")
                    node_ref=search_box
                    on:input=move |event| search(event_target_value(&event))
                    on:keydown=|event: KeyboardEvent| {
                        if event.key() == "Enter" {
                            event.prevent_default();
                        }
                    }
                />
                <button class="button" name="search_in" value=name formnovalidate hidden=move || hydrated.get()>
                    "Search"<span class="visually-hidden">{format!(" {plural}")}</span>
                </button>
            </div>
            <div class="picker-list">
                <For each=move || shown.get() key=|(choice, _)| choice.id.clone() let:row>
                    <label class="choice">
                        <input type=input_type name=input_name.clone() value=row.0.id.clone() checked=row.1 disabled=model.read_value().locked.contains(&row.0.id) />
                        <span class="choice-label">{row.0.label}</span>
                        <span class="muted">{row.0.detail}</span>
                    </label>
                </For>
            </div>
            <p class="picker-status" aria-live="polite">{message}</p>
        </div>
    }
}
