//! Importing users: upload, preview, confirm.
//!
//! The preview carries the file in its own form, so nothing is stored before it is confirmed and any server can
//! take the next step. That is why these pages answer their forms directly, where others redirect.

mod form;
mod preview;
mod upload;

use axum::extract::Request;
use axum::response::{IntoResponse, Redirect, Response};
use domain::import::{Import, Table, Totals};
use leptos::prelude::*;

use self::form::Sent;
pub use self::upload::page;
use crate::answer::Failure;
use crate::flash::Flash;
use crate::visit::Place;

pub async fn receive(place: Place, request: Request) -> Response {
    if let Err(refusal) = place.authority().and_then(|authority| authority.require_import()) {
        return place.show(|| Err(refusal.into()));
    }
    match next_step(&place, request).await {
        Ok(response) => response,
        Err(Failure::Refused(refusal)) => place.show(|| upload::with_mistakes(&place, Some(refusal))),
        Err(failure) => place.show(|| Err(failure)),
    }
}

async fn next_step(place: &Place, request: Request) -> Result<Response, Failure> {
    let mut sent = Sent::read(request).await?;
    let import = Import::new(Table::parse(&sent.text)?);
    sent.notes.extend(import.table.notes(&place.authority()?, place.store().now()));
    if sent.confirmed.is_some() {
        match place.commit(Import { fingerprint: sent.confirmed.clone(), ..import.clone() }.into()).await {
            Ok(committed) => return conclude(place, Totals::of(&import.table, &committed.changes)).await,
            // The preview is shown again, as things stand now.
            Err(Failure::Refused(refusal)) if refusal.problems.iter().all(|it| it.field == "fingerprint") => {
            }
            Err(failure) => return Err(failure),
        }
    }
    let preview = place.store().preview_import(place.organization.clone(), place.author(), import).await?;
    Ok(place.show(|| preview::page(place, sent, &preview)))
}

async fn conclude(place: &Place, totals: Totals) -> Result<Response, Failure> {
    let notice = match totals.changes_nothing() {
        true => "The users match the file already.".into(),
        false => format!("The file is imported: {}.", totals.done()),
    };
    let sees_list = place.authority()?.may_somewhere(domain::catalog::Operation::ReadUsers);
    let path = place.url(&[if sees_list { "users" } else { "import-users" }]);
    Flash { path: path.clone(), notice: Some(notice), ..Flash::default() }.leave(&place.session).await?;
    Ok(Redirect::to(&path).into_response())
}

/// Shown by `boot.js` while its form is under way. The server reports no steps, so it counts only the time.
fn waiting(text: &'static str) -> AnyView {
    view! {
        <p class="waiting" data-waiting hidden>
            <progress aria-label="Working"></progress>
            <span role="status">{text}</span>
            <span class="muted" data-seconds></span>
        </p>
    }
    .into_any()
}
