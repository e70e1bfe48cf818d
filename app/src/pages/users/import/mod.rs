//! Importing users from a CSV file: upload, preview, confirm.
//!
//! The preview's form carries the whole file, so nothing is stored before it is confirmed, and any server can
//! handle the next step. That is why these forms are answered with a page, where others are redirected.

mod form;
mod preview;
mod upload;

use axum::extract::Request;
use axum::response::{IntoResponse, Redirect};
use domain::Command;
use domain::files::users_csv::{Import, Table};
use domain::plan::Totals;
use domain::preview::{ImportPreview, Preview, is_stale};
use leptos::prelude::*;

use self::form::Upload;
pub use self::upload::page;
use crate::request::OrgContext;
use crate::request::flash::Flash;
use crate::response::{AppError, Review};
use crate::shell::Reply;
use crate::ui::view;

/// Handles the upload form and the preview's form. A refused file comes back on the upload page, with its errors.
pub async fn receive(ctx: OrgContext, request: Request) -> Result<Reply, AppError> {
    ctx.authority()?.require_import()?;
    match preview_or_commit(&ctx, request).await {
        Err(AppError::Refused(refusal)) => Ok(upload::page_with_errors(&ctx, Some(refusal))?.into()),
        result => result,
    }
}

async fn preview_or_commit(ctx: &OrgContext, request: Request) -> Result<Reply, AppError> {
    let mut upload = Upload::read(request).await?;
    let import = Import::new(Table::parse(&upload.text)?);
    upload.notes.extend(import.table.notes(&ctx.authority()?, ctx.store().now()));
    let (table, command) = (import.table.clone(), Command::from(import));
    if let Some(fingerprint) = upload.confirmed.clone() {
        match ctx.commit(command.clone().confirmed_by(fingerprint)).await {
            Ok(committed) => return redirect_after_import(ctx, Totals::of(&table, &committed.changes)).await,
            // The organization has changed since the preview, so a new preview is shown.
            Err(AppError::Refused(refusal)) if is_stale(&refusal) => {}
            Err(error) => return Err(error),
        }
    }
    let view =
        move |preview: Preview<'_>| (Review::of(&preview), ImportPreview::from_preview(preview, &table));
    let (review, rows) =
        ctx.store().previews().view(&ctx.organization, ctx.author(), command, view).await??;
    Ok(preview::page(ctx, upload, review, &rows)?.into())
}

async fn redirect_after_import(ctx: &OrgContext, totals: Totals) -> Result<Reply, AppError> {
    let notice = match totals.changes_nothing() {
        true => "The users match the file already.".into(),
        false => format!("The file is imported: {}.", totals.done()),
    };
    let sees_list = ctx.authority()?.may_somewhere(domain::model::catalog::Operation::ReadUsers);
    let path = if sees_list { ctx.paths().users() } else { ctx.paths().import_users() };
    Flash { path: path.clone(), notice: Some(notice), ..Flash::default() }.save(&ctx.session).await?;
    Ok(Redirect::to(&path).into_response().into())
}

/// A progress bar that `boot.js` shows while the form is being sent. The server reports no progress, so it
/// counts seconds.
fn progress_indicator(text: &'static str) -> AnyView {
    view! {
        <p class="waiting" data-waiting hidden>
            <progress aria-label="Working"></progress>
            <span role="status">{text}</span>
            <span class="muted" data-seconds></span>
        </p>
    }
}
