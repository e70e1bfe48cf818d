//! Batches, which apply one change to many organizations: their list, and the progress and results of one.

use domain::Refusal;
use domain::support::message::Noun;
use domain::support::time;
use domain::support::wording::pluralize;
use leptos::prelude::*;
use store::jobs::batches::{Batch, BatchId, Item, Outcome};

use super::bulk;
use super::directory::name_cell;
use crate::request::{CurrentUser, paths};
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{Badge, ListState, Page, PageResult, Tone, view};

const REFRESH_SECONDS: u32 = 2;

fn outcome_badge(outcome: Outcome) -> (&'static str, Tone) {
    match outcome {
        Outcome::Pending => ("Waiting", Tone::Accent),
        Outcome::Done => ("Done", Tone::Good),
        Outcome::Skipped => ("Left alone", Tone::Neutral),
        Outcome::Failed => ("Failed", Tone::Danger),
        Outcome::Stopped => ("Stopped", Tone::Warning),
    }
}

fn title(batch: &Batch) -> String {
    let until =
        batch.action.ends_at().map(|ends_at| format!(" to {}", time::day(ends_at))).unwrap_or_default();
    format!(
        "{}{until}: {}",
        bulk::label(batch.action),
        pluralize(batch.total(), "organization", "organizations")
    )
}

/// Each outcome that occurs, as a badge with its number.
fn outcome_counts(batch: &Batch) -> impl Iterator<Item = (Outcome, AnyView)> {
    Outcome::ALL.into_iter().filter(|&outcome| batch.count(outcome) > 0).map(|outcome| {
        let (text, tone) = outcome_badge(outcome);
        (outcome, view! { <Badge text=format!("{text}: {}", batch.count(outcome)) tone /> })
    })
}

pub async fn list(viewer: CurrentUser) -> PageResult {
    let list = ListState::new(&viewer);
    let found = viewer.store().jobs().batches(viewer.author(), list.page, ListState::PER_PAGE).await?;
    let head = view! { <th scope="col">"Change"</th> <th scope="col">"Results"</th> <th scope="col" class="optional">"Started"</th> };
    let row = |batch: Batch| {
        view! {
            <tr>
                <td><a class="name" href=paths::staff::batch(batch.id)>{title(&batch)}</a></td>
                <td><div class="chips">{outcome_counts(&batch).map(|(_, badge)| badge).collect_view()}</div></td>
                <td class="optional">{time::minute(batch.started_at)} <p class="muted">{batch.author_label.clone()}</p></td>
            </tr>
        }
    };
    let empty =
        ("No bulk changes", "Select some organizations in their list, then choose what to do with them.");
    let lead = "Those of the last 30 days. Each organization's audit log keeps its own change for good.";
    Ok(Page::new("Bulk changes", list.table(found, head, row, empty)).lead(lead))
}

pub async fn page(viewer: CurrentUser) -> PageResult {
    let list = ListState::new(&viewer);
    let id = BatchId(viewer.param("id").parse().map_err(|_| Refusal::no_such(Noun::Batch))?);
    let batch = viewer.store().jobs().batch(viewer.author(), id).await?;
    let outcome = Outcome::named(viewer.query("outcome"));
    let items = viewer.store().jobs().batch_items(&batch, outcome, list.page, ListState::PER_PAGE).await?;
    let refreshes = viewer.query("refresh") != "off" && !batch.is_finished();
    let head = view! { <th scope="col">"Organization"</th> <th scope="col">"Result"</th> <th scope="col">"Details"</th> };
    let row = |Item { organization, name, alias, outcome, message }: Item| {
        let (text, tone) = outcome_badge(outcome);
        view! { <tr>{name_cell(organization, &name, &alias)} <td><Badge text tone /></td> <td>{message}</td></tr> }
    };
    let body = view! { {progress(&viewer, &batch, refreshes)} {list.table(items, head, row, ("", ""))} };
    let lead = format!("Started by {} on {}.", batch.author_label, time::minute(batch.started_at));
    let page = Page::new(title(&batch), body).parent("Bulk changes", paths::staff::batches()).lead(lead);
    Ok(Page { refresh_seconds: refreshes.then_some(REFRESH_SECONDS), ..page })
}

fn progress(viewer: &CurrentUser, batch: &Batch, refreshes: bool) -> AnyView {
    let (total, stopped) = (batch.total(), batch.count(Outcome::Stopped));
    let handled = total - batch.count(Outcome::Pending) - stopped;
    let state = match (batch.is_finished(), stopped, batch.count(Outcome::Failed)) {
        (false, ..) => format!("Working: {handled} of {total}"),
        (true, 0, 0) => "Finished".into(),
        (true, 0, failed) => format!("Finished, with {}", pluralize(failed, "failure", "failures")),
        (true, ..) => format!("Stopped after {handled} of {total}"),
    };
    let filter = |(outcome, badge): (Outcome, AnyView)| {
        let is_current = viewer.query("outcome") == outcome.name();
        let href =
            viewer.url_with(&[("outcome", if is_current { "" } else { outcome.name() }), ("page", "")]);
        view! { <a href=href aria-current=is_current.then_some("true")>{badge}</a> }
    };
    let controls = (!batch.is_finished()).then(|| {
        let (label, refresh) = if refreshes { ("Stop refreshing this page", "off") } else { ("Keep this page up to date", "") };
        view! {
            <div class="decision">
                <p class="muted">"It goes on if you leave. " <a href=viewer.url_with(&[("refresh", refresh)])>{label}</a></p>
                {viewer.form::<StopBatch>().with("batch", batch.id.0).button("Stop the rest", "button danger", "")}
            </div>
        }
    });
    view! {
        <section class="card stack">
            <h2>{state}</h2>
            <progress aria-label="Progress" max=total value=handled></progress>
            <nav class="chips outcomes" aria-label="Show only one result">{outcome_counts(batch).map(filter).collect_view()}</nav>
            {controls}
        </section>
    }
}

#[server(prefix = "/actions", endpoint = "staff/batches/stop")]
pub async fn stop_batch(batch: i64) -> ActionResult {
    let viewer = CurrentUser::authenticate().await?;
    let batch = viewer.store().jobs().stop_batch(viewer.author(), BatchId(batch)).await?;
    Ok(ActionSuccess::notice(match batch.count(Outcome::Stopped) {
        0 => "It had finished already.",
        _ => "Stopped. What was done stays done.",
    }))
}
