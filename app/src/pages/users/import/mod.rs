//! Importing users: upload, preview, confirm.
//!
//! The preview carries the file in its own form, so nothing is stored before it is confirmed and any server can
//! take the next step. That is why these pages answer their forms directly, where others redirect.

mod preview;
mod upload;

use axum::extract::Multipart;
use axum::extract::multipart::{Field, MultipartError};
use axum::response::{IntoResponse, Redirect, Response};
use domain::import::{Import, Table, Totals};
use domain::{Refusal, limits, spreadsheet};
use leptos::prelude::*;

pub use self::upload::page;
use crate::answer::Failure;
use crate::flash::Flash;
use crate::review::REVIEWED_FIELD;
use crate::visit::Place;

/// A file that is too large is still read to its end, or the browser would show a broken connection instead of why.
pub const REQUEST_BYTES: usize = 16 * limits::IMPORT_BYTES;
/// A byte of Windows-1252 is at most three of UTF-8.
const TEXT_BYTES: usize = 3 * limits::IMPORT_BYTES;

/// What either form sends.
#[derive(Debug, Default)]
struct Sent {
    file_name: String,
    text: String,
    /// What was assumed about the file, or left out of it.
    notes: Vec<String>,
    /// Of the preview's rows.
    page: usize,
    /// The fingerprint of the preview, if it is being confirmed.
    confirmed: Option<String>,
}

fn unreadable(error: MultipartError) -> Refusal {
    match error.status() {
        axum::http::StatusCode::PAYLOAD_TOO_LARGE => spreadsheet::too_large(),
        _ => Refusal::invalid("", "The upload did not arrive whole. Send the file again."),
    }
}

async fn contents(mut field: Field<'_>) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    while let Some(chunk) = field.chunk().await.map_err(unreadable)? {
        if bytes.len() <= TEXT_BYTES {
            bytes.extend_from_slice(&chunk);
        }
    }
    if bytes.len() > TEXT_BYTES { Err(spreadsheet::too_large()) } else { Ok(bytes) }
}

impl Sent {
    async fn read(mut form: Multipart) -> Result<Self, Refusal> {
        let mut sent = Self::default();
        while let Some(field) = form.next_field().await.map_err(unreadable)? {
            let (name, file_name) =
                (field.name().unwrap_or_default().to_owned(), field.file_name().map(str::to_owned));
            let bytes = contents(field).await?;
            let text = || String::from_utf8_lossy(&bytes).into_owned();
            match name.as_str() {
                "file" => {
                    sent.file_name = file_name.unwrap_or_default();
                    if sent.file_name.is_empty() && bytes.is_empty() {
                        return Err(Refusal::invalid("", "Choose a file."));
                    }
                    let decoded = spreadsheet::decode(&bytes)?;
                    sent.notes.extend(decoded.assumption.map(str::to_owned));
                    sent.text = decoded.text;
                }
                "text" => sent.text = text(),
                "file_name" => sent.file_name = text(),
                "page" => sent.page = text().parse().unwrap_or_default(),
                REVIEWED_FIELD => sent.confirmed = Some(text()),
                _ => {}
            }
        }
        Ok(sent)
    }
}

pub async fn receive(place: Place, form: Option<Multipart>) -> Response {
    if let Err(refusal) = place.authority().and_then(|authority| authority.require_import()) {
        return place.show(|| Err(refusal.into()));
    }
    match next_step(&place, form).await {
        Ok(response) => response,
        Err(Failure::Refused(refusal)) => place.show(|| upload::with_mistakes(&place, Some(refusal))),
        Err(failure) => place.show(|| Err(failure)),
    }
}

async fn next_step(place: &Place, form: Option<Multipart>) -> Result<Response, Failure> {
    let mut sent = Sent::read(form.ok_or_else(|| Refusal::invalid("", "Choose a file."))?).await?;
    let import = Import::new(Table::parse(&sent.text)?);
    sent.notes.extend(import.table.omission());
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
