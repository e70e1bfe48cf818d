//! Starting a batch: selecting organizations in their list, and confirming the change to them.

use std::collections::{BTreeMap, BTreeSet};

use domain::legacy_migration::Action;
use domain::model::settings::Settings;
use domain::support::message::{ConsoleMessage, Noun, Quoted};
use domain::support::paging::Paged;
use domain::support::time;
use domain::support::wording::pluralize;
use domain::{OrganizationId, Refusal, Timestamp};
use leptos::prelude::*;
use store::organizations::directory::Selection;

use super::directory::{filter_of, name_cell, status_cell};
use crate::request::{CurrentUser, paths};
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{FormStart, ListState, Page, PageResult, TextField, view};

/// The actions on offer. A postponement's date is asked for last, so until then it is the latest possible,
/// which applies to every deadline.
const ACTIONS: [Action; 5] = [
    Action::Allow,
    Action::Forbid,
    Action::Switch,
    Action::SwitchKeepingAccess,
    Action::Postpone(Timestamp::MAX),
];

/// The query parameters that filter the list of organizations.
const LIST_FILTERS: [&str; 3] = ["q", "status", "due"];

pub fn label(action: Action) -> &'static str {
    match action {
        Action::Allow => "Allow switching",
        Action::Forbid => "Forbid switching",
        Action::Switch => "Switch",
        Action::SwitchKeepingAccess => "Switch keeping access",
        Action::Postpone(_) => "Postpone",
    }
}

fn question(action: Action, organizations: &str) -> String {
    match action {
        Action::Allow => format!("Allow {organizations} to switch?"),
        Action::Forbid => format!("Forbid {organizations} to switch?"),
        Action::Switch => format!("Switch {organizations}?"),
        Action::SwitchKeepingAccess => format!("Switch {organizations}, keeping everyone's access?"),
        Action::Postpone(_) => format!("Postpone the deadline of {organizations}?"),
    }
}

fn consequence(action: Action) -> &'static str {
    match action {
        Action::Allow => {
            "Their administrators can then switch to custom roles, and back. Nobody's access changes now."
        }
        Action::Forbid => {
            "Their administrators can then switch in neither direction. The deadline still holds, and nobody's access changes now."
        }
        Action::Switch => {
            "Roles decide at once. Business Fields are carried over and Sidebar Pages are not, so people gain the pages that are hidden from them today. Whatever an organization has prepared takes effect. Each can be switched back until its deadline."
        }
        Action::SwitchKeepingAccess => {
            "Roles decide at once. Each organization gets the roles that keep its people's access as it is, and whatever it has prepared takes effect. Each can be switched back until its deadline."
        }
        Action::Postpone(_) => {
            "Each deadline before the day that you choose moves to that day. One that is later stays as it is."
        }
    }
}

/// The form around the list of organizations, with the buttons for the actions. Each row has a
/// [`row_checkbox`].
pub fn selection_form(viewer: &CurrentUser, matching: usize, table: AnyView) -> AnyView {
    let carried = LIST_FILTERS
        .map(|name| view! { <input type="hidden" name=name value=viewer.query(name).to_owned() /> });
    let button = |action: Action| view! { <button class="button small" name="action" value=action.name()>{label(action)}</button> };
    let toolbar = (matching > 0).then(|| {
        view! {
            <div class="selection" role="group" aria-label="Change the selected organizations">
                <label class="choice"><input type="checkbox" name="all" value="true" /> {format!("Select all that match ({matching})")}</label>
                <div class="actions">{ACTIONS.map(button)}</div>
            </div>
        }
    });
    view! { <form method="get" action=paths::staff::new_batch() class="stack selector">{carried} {toolbar} {table}</form> }
}

pub fn row_checkbox(settings: &Settings) -> AnyView {
    let label = format!("Select {}", settings.name);
    view! { <td class="tick"><label><input type="checkbox" name="org" value=settings.id.to_string() aria-label=label /></label></td> }
}

fn ids<'a>(texts: impl Iterator<Item = &'a str>) -> Result<BTreeSet<OrganizationId>, Refusal> {
    let id = |text: &str| {
        text.parse().map_err(|_| {
            Refusal::invalid("", ConsoleMessage::InvalidOrganizationId { value: Quoted::new(text) })
        })
    };
    texts.map(id).collect()
}

/// The confirmation page: what the chosen action would do to each selected organization.
pub async fn confirm(viewer: CurrentUser) -> PageResult {
    let list = ListState::new(&viewer);
    let filters = LIST_FILTERS.map(|name| (name, viewer.query(name)));
    let back = paths::with_query(paths::staff::organizations(), &filters);
    let action = ACTIONS.into_iter().find(|action| action.name() == viewer.query("action"));
    let action = action.ok_or_else(|| Refusal::no_such(Noun::Action))?;
    let ticked = ids(viewer.query.iter().filter(|(key, _)| key == "org").map(|(_, id)| id.as_str()))?;
    let selection = match viewer.query("all") {
        "true" => Selection::Matching(filter_of(&viewer)),
        _ if ticked.is_empty() => {
            let advice = view! { <p>"Go back and tick some organizations, or select all that match."</p> };
            return Ok(Page::new("Nothing is selected", advice).parent("Organizations", back));
        }
        _ => Selection::These(ticked),
    };
    let mut selected = viewer.store().directory().selected(viewer.author(), &selection).await?;
    selected.sort_by_key(|settings| action.command(settings).is_err());
    let shown = list.paged(selected.clone());
    let counted = if action == Action::Switch { &shown.items[..] } else { &[] };
    let affected = viewer.store().previews().affected_by_switch(viewer.author(), counted).await?;
    let (title, form) = confirmation_form(&viewer, action, &selected, &back);
    let body = view! { {form} {outcome_table(&list, action, shown, &affected)} };
    Ok(Page::new(title, body).parent("Organizations", back))
}

/// The page's title, and the form that starts the batch.
fn confirmation_form(
    viewer: &CurrentUser,
    action: Action,
    selected: &[Settings],
    back: &str,
) -> (String, AnyView) {
    // The form carries ids and not the filter, so that the batch changes exactly the organizations that were
    // shown.
    let concerned = selected.iter().filter(|settings| action.command(settings).is_ok());
    let concerned: Vec<String> = concerned.map(|settings| settings.id.to_string()).collect();
    if concerned.is_empty() {
        return (
            "Nothing to do".into(),
            view! { <p>"This would change none of the selected organizations."</p> },
        );
    }
    let form = viewer.form::<StartBatch>().with("change", action.name()).with("orgs", concerned.join(","));
    let left = Some(selected.len() - concerned.len()).filter(|&left| left > 0).map(|left| {
        format!(
            "{} left alone, for the reason given below.",
            pluralize(left, "other that you selected is", "others that you selected are")
        )
    });
    let form = view! {
        <form method="post" action=form.action() class="card stack">
            <FormStart form=&form refused="Nothing was changed." keeps_draft=false />
            <p>{consequence(action)}</p>
            <p class="muted">"Each is changed on its own and recorded in its audit log. One that fails does not stop the others. " {left}</p>
            {action.ends_at().map(|_| view! { <div class="grid"><TextField form=&form name="ends_at" label="New deadline" kind="date" required=true hint="The start of that day, UTC." /></div> })}
            <div class="card-foot">
                <a class="button" href=back.to_owned()>"Cancel"</a>
                <button class="button primary">{label(action)}</button>
            </div>
        </form>
    };
    (question(action, &pluralize(concerned.len(), "organization", "organizations")), form)
}

/// A table of what would happen to each selected organization.
fn outcome_table(
    list: &ListState<'_>,
    action: Action,
    shown: Paged<Settings>,
    affected: &BTreeMap<OrganizationId, usize>,
) -> AnyView {
    let row = |settings: Settings| {
        let deadline = settings.legacy.as_ref().map(|legacy| time::day(legacy.ends_at)).unwrap_or_default();
        let text = match (action.command(&settings), action, affected.get(&settings.id).copied()) {
            (Err(reason), ..) => format!("Left alone. {reason}"),
            (_, _, Some(0)) => "Will switch. Nobody's access changes.".into(),
            (_, _, Some(people)) => {
                format!("Will switch. The access of {} changes.", pluralize(people, "person", "people"))
            }
            (_, Action::Allow, _) => "Will be allowed to switch.".into(),
            (_, Action::Forbid, _) => "Will no longer be allowed to switch.".into(),
            (_, Action::Switch | Action::SwitchKeepingAccess, _) => "Will switch.".into(),
            (_, Action::Postpone(_), _) => format!("Will move from {deadline}, if the new day is later."),
        };
        view! { <tr>{name_cell(settings.id, &settings.name, &settings.alias)} {status_cell(&settings)} <td>{text}</td></tr> }
    };
    let head = view! { <th scope="col">"Organization"</th> <th scope="col">"Migration"</th> <th scope="col">"What happens"</th> };
    list.table(shown, head, row, ("", ""))
}

// The field is named `change` because one named "action" would hide the form's `action` property from
// scripts.
#[server(prefix = "/actions", endpoint = "staff/batches/start")]
pub async fn start_batch(change: String, orgs: String, ends_at: Option<String>) -> ActionResult {
    let viewer = CurrentUser::authenticate().await?;
    viewer.author().require_vendor()?;
    let ends_at = ends_at.filter(|date| !date.trim().is_empty());
    let action = Action::parse(&change, ends_at.as_deref(), viewer.store().now())?;
    let selection = Selection::These(ids(orgs.split_terminator(','))?);
    let batch = viewer.store().jobs().start_batch(viewer.author(), action, &selection).await?;
    Ok(ActionSuccess::default().then(paths::staff::batch(batch.id)))
}
