//! One audit entry, with each change's before and after. An entry can hold thousands of changes, so they are
//! searched and paged.

use domain::Refusal;
use domain::audit::{ChangeDescription, ObjectFilter, Verb};
use domain::support::message::Noun;
use domain::support::time;
use domain::support::wording::{humanize, pluralize};
use leptos::prelude::*;
use store::audit::Entry;

use super::LogScope;
use crate::ui::{Badge, Fact, Identifier, ListState, Notice, Page, PageResult, Tone, differences, view};

/// An entry with more changes than this gets a search bar.
const SEARCH_BAR_ABOVE: usize = 5;

pub async fn page(scope: LogScope) -> PageResult {
    let request = scope.request();
    let log = scope.log()?;
    let sequence = request.param("sequence").parse().map_err(|_| Refusal::no_such(Noun::Entry))?;
    let object = Some(request.query("object").trim()).filter(|object| !object.is_empty());
    let wanted = object.map(|object| ObjectFilter::parse(object, log.organization()));
    let mut entry = request.store().audit().entry(&log, sequence).await?;
    let changes = match entry.changes.take() {
        Some(changes) if changes.is_empty() => ().into_any(),
        Some(changes) => changes_view(&scope, changes, wanted.as_ref()),
        None => {
            view! { <Notice tone=Tone::Danger text="The changes of this entry cannot be read. Have the log checked with “rolewright audit verify”." /> }
        }
    };
    let page =
        Page::new(format!("Entry {}", entry.sequence), view! { {entry_details(&scope, &entry)} {changes} });
    let refused = entry.refused.then(|| view! { <Badge text="Refused" tone=Tone::Danger /> });
    Ok(page.parent("Audit log", scope.list_url(&scope.filters())).badges(refused).lead(entry.summary))
}

fn entry_details(scope: &LogScope, entry: &Entry) -> AnyView {
    let same = |name: &str, value: &str| scope.list_url(&[(name, value)]);
    let who = view! { <a href=same("person", &entry.author)>{entry.author_label.clone()}</a> };
    let kind = view! { <a href=same("kind", &entry.action)><code>{entry.action.clone()}</code></a> };
    let anchor = view! { <Identifier text=format!("{}:{}", entry.sequence, entry.hash) what="the entry's number and hash" /> };
    view! {
        <dl class="card facts audit-facts">
            <Fact label="Who" value=who />
            <Fact label="When" value=time::second(entry.at) />
            <Fact label="Kind" value=kind />
            <Fact label="Number and hash" value=anchor />
        </dl>
    }
}

fn changes_view(
    scope: &LogScope,
    mut changes: Vec<ChangeDescription>,
    wanted: Option<&ObjectFilter>,
) -> AnyView {
    let (request, total) = (scope.request(), changes.len());
    let list = ListState::new(request);
    if let Some(wanted) = wanted.filter(|wanted| changes.iter().any(|change| change.concerns(wanted))) {
        changes.retain(|change| change.concerns(wanted));
    }
    let narrowed = (changes.len() < total).then(|| {
        let text = format!("Of this entry's {}, these concern the object that you filtered by.", pluralize(total, "change", "changes"));
        view! { <Notice text link=Some(("Show every change", request.url_with(&[("object", ""), ("page", "")]))) /> }
    });
    let search_bar = (changes.len() > SEARCH_BAR_ABOVE).then(|| list.search_bar("changes", Vec::new()));
    let search = list.search();
    changes.retain(|change| change.matches(&search));
    let head = view! { <th scope="col">"Object"</th> <th scope="col">"Before and after"</th> };
    let row = |change: ChangeDescription| {
        let tone = match change.verb {
            Verb::Created => Tone::Good,
            Verb::Changed => Tone::Neutral,
            Verb::Deleted => Tone::Danger,
        };
        view! {
            <tr class="audit-change">
                <td class="long">
                    <a class="name" href=scope.list_url(&[("object", change.object.as_str())])>{change.name}</a>
                    <p class="title-line"><span class="muted">{change.noun}</span> " " <Badge text=humanize(change.verb.name()) tone /></p>
                </td>
                <td class="long">{differences(change.differences)}</td>
            </tr>
        }
    };
    view! { {narrowed} {search_bar} {list.table(list.paged(changes), head, row, ("No changes", "This entry changed no record."))} }
}
