//! The audit log's entries, newest first, each with a summary of its changes.

use domain::audit::{ChangeDescription, ObjectFilter, Verb};
use domain::support::time;
use domain::support::wording::pluralize;
use leptos::prelude::*;
use store::audit::{Entry, Filter};

use super::{LogScope, filters};
use crate::ui::{Badge, ListState, Page, PageResult, Tone, view};

const MAX_LINES: usize = 3;
const MAX_MEMBERS: usize = 3;

pub async fn page(scope: LogScope) -> PageResult {
    let (request, list) = (scope.request(), ListState::new(scope.request()));
    let lead = match scope {
        LogScope::Organization(_) => {
            "Every change, sign-in and refused attempt in this organization. Times are in UTC."
        }
        LogScope::Staff(_) => {
            "Staff accounts, keys and catalogs. What is done in an organization is in its own log."
        }
    };
    let log = scope.log()?;
    let filter = match Filter::parse(&log, |name| request.query(name)) {
        Ok(filter) => filter,
        // An invalid filter is explained in the filter form, not on an error page.
        Err(refusal) => return Ok(Page::new("Audit log", filters::form(&scope, Some(&refusal))).lead(lead)),
    };
    let read = |page| request.store().audit().entries(&log, &filter, page, ListState::PER_PAGE);
    let mut entries = read(list.page).await?;
    if list.page > entries.last_page {
        entries = read(entries.last_page).await?;
    }
    let wanted = filter.object;
    let about = match &wanted {
        Some(ObjectFilter::One { name: Some(name), .. }) => {
            Some(view! { <p>"Entries about " <strong>{name.clone()}</strong></p> })
        }
        _ => None,
    };
    let exports = (entries.total > 0).then(|| {
        view! { <a class="button" href=scope.export_url("csv")>"Export CSV"</a> <a class="button" href=scope.export_url("jsonl")>"Export JSON Lines"</a> }
    });
    let head = view! { <th scope="col">"What"</th> <th scope="col">"Who and when"</th> };
    let empty = ("Nothing has happened yet", "Changes appear here as they are made.");
    let table = list.table(entries, head, |entry| row(&scope, wanted.as_ref(), entry), empty);
    Ok(Page::new("Audit log", view! { {filters::form(&scope, None)} {about} {table} })
        .lead(lead)
        .actions(exports))
}

fn row(scope: &LogScope, wanted: Option<&ObjectFilter>, entry: Entry) -> AnyView {
    let url = scope.entry_url(entry.sequence);
    let lines = summary_lines(&entry, wanted).into_iter().map(|line| view! { <li>{line}</li> });
    view! {
        <tr class="audit-entry">
            <td class="long">
                {entry.refused.then(|| view! { <Badge text="Refused" tone=Tone::Danger /> " " })}
                <a class="name" href=url>{entry.summary}</a>
                <ul class="gist">{lines.collect_view()}</ul>
                <p><code>{entry.action}</code></p>
            </td>
            <td class="long">{entry.author_label} <p class="muted nowrap">{time::minute(entry.at)}</p></td>
        </tr>
    }
}

/// A few lines about an entry's changes. If some concern the filtered object, only those are described.
fn summary_lines(entry: &Entry, wanted: Option<&ObjectFilter>) -> Vec<String> {
    let Some(all) = &entry.changes else { return vec!["Open the entry to see its changes".into()] };
    let concerned =
        Vec::from_iter(all.iter().filter(|change| wanted.is_some_and(|wanted| change.concerns(wanted))));
    let shown: Vec<&ChangeDescription> = if concerned.is_empty() { all.iter().collect() } else { concerned };
    let (mut lines, rest): (Vec<String>, _) = match shown[..] {
        [only] if all.len() == 1 && only.object == entry.subject => (
            only.differences.iter().map(|difference| difference.in_brief(MAX_MEMBERS)).collect(),
            ("more difference", "more differences"),
        ),
        _ => (shown.iter().map(|change| change_summary(change)).collect(), ("more change", "more changes")),
    };
    let left_out = lines.len().saturating_sub(MAX_LINES) + (all.len() - shown.len());
    lines.truncate(MAX_LINES);
    lines.extend((left_out > 0).then(|| format!("and {}", pluralize(left_out, rest.0, rest.1))));
    lines
}

fn change_summary(change: &ChangeDescription) -> String {
    let what = format!("{} {} {}", change.noun, change.name, change.verb.name());
    match change.verb {
        Verb::Changed if !change.differences.is_empty() => {
            let differences =
                change.differences.iter().take(MAX_LINES).map(|difference| difference.in_brief(MAX_MEMBERS));
            format!("{what}. {}", Vec::from_iter(differences).join(". "))
        }
        _ => what,
    }
}
