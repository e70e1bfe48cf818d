//! The audit log, newest first.

use axum::response::Response;
use domain::listing::Paged;
use domain::moment;
use leptos::prelude::*;
use store::audit::Entry;

use crate::answer::Failure;
use crate::ui::{Badge, ListState, Page, Tone};
use crate::visit::{Place, Viewer};

pub async fn of_organization(place: Place) -> Response {
    let list = ListState::new(&place);
    let entries = async {
        Ok::<_, Failure>(place.store().audit_log(&place.authority()?, list.page, ListState::PER_PAGE).await?)
    }
    .await;
    place.show(|| {
        Ok(page(list, entries?).lead("Every change, sign-in and refused attempt in this organization."))
    })
}

pub async fn of_staff(viewer: Viewer) -> Response {
    let list = ListState::new(&viewer);
    let entries = viewer.store().staff_audit_log(viewer.author(), list.page, ListState::PER_PAGE).await;
    viewer.show(|| {
        Ok(page(list, entries?)
            .lead("Staff accounts, keys and catalogs. What is done in an organization is in its own log."))
    })
}

fn page(list: ListState<'_>, entries: Paged<Entry>) -> Page {
    let head = view! { <th scope="col">"What"</th> <th scope="col">"Who and when"</th> };
    let row = |entry: Entry| {
        view! {
            <tr>
                <td class="long">{entry.refused.then(|| view! { <Badge text="Refused" tone=Tone::Danger /> " " })} {entry.summary} <p><code>{entry.action}</code></p></td>
                <td class="long">{entry.author_label} <p class="muted nowrap">{moment::minute(entry.at)}</p></td>
            </tr>
        }
    };
    Page::new(
        "Audit log",
        list.table(entries, head, row, ("Nothing has happened yet", "Changes appear here as they are made.")),
    )
}
