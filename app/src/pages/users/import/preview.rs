//! The preview of an import: what the file would change, and the button that confirms it.

use domain::plan::RowChange;
use domain::preview::ImportPreview;
use domain::support::paging::Paged;
use domain::support::wording::{pluralize, quote};
use leptos::prelude::*;

use super::Upload;
use crate::forms::REVIEWED_FIELD;
use crate::request::OrgContext;
use crate::response::Review;
use crate::ui::{Badge, ButtonLink, Findings, Notice, Page, PageResult, Tone, differences, view};

const ROWS_PER_PAGE: usize = 200;

pub(super) fn page(ctx: &OrgContext, upload: Upload, review: Review, preview: &ImportPreview) -> PageResult {
    let (again, totals) = (ctx.paths().import_users(), preview.totals);
    let lead = format!("{}: {}.", quote(&upload.file_name), totals.to_do());
    let framed = |body: AnyView| {
        Page::new("Preview of the import", body).lead(lead).parent("Import users", again.clone())
    };
    let notes =
        upload.notes.into_iter().map(|text| view! { <Notice text tone=Tone::Warning /> }).collect_view();
    if totals.changes_nothing() {
        let why = match totals.unchanged {
            0 => "The file has a header and no users.",
            _ => "Everyone in the file is already as it says.",
        };
        let body = view! {
            {notes}
            <div class="card empty">
                <h2>"Nothing to import"</h2>
                <p class="muted">{why}</p>
                <p><ButtonLink label="Choose another file" href=again.clone() /></p>
            </div>
        };
        return Ok(framed(body));
    }

    let outdated = upload.confirmed.is_some().then(|| view! {
        <div class="notice warning" role="alert" tabindex="-1" autofocus>
            <strong>"Nothing was imported."</strong>
            <p>"Something else has changed meanwhile. This page now shows how things stand: read it again."</p>
        </div>
    });
    let body = view! {
        {outdated}
        {notes}
        <form method="post" action=again.clone() enctype="multipart/form-data" class="stack">
            <input type="hidden" name="file_name" value=upload.file_name />
            <input type="hidden" name="text" value=upload.text />
            <section class="card stack" aria-label="Review">
                <Findings review />
                {preview.caveat.map(|caveat| view! { <p class="muted">{caveat}</p> })}
            </section>
            {rows(ctx, &preview.rows, upload.page)}
            <div class="save-bar dirty">
                <div class="save-bar-text">
                    <strong>"Not saved yet"</strong>
                    {super::progress_indicator("Working on the whole file…")}
                </div>
                <a class="button" href=again.clone()>"Cancel"</a>
                <button class="button primary" name=REVIEWED_FIELD value=preview.fingerprint.clone()>
                    {format!("Import {}", pluralize(preview.rows.len(), "user", "users"))}
                </button>
            </div>
        </form>
    };
    Ok(framed(body))
}

fn rows(ctx: &OrgContext, all: &[RowChange], page: usize) -> AnyView {
    let page = page.clamp(1, all.len().div_ceil(ROWS_PER_PAGE).max(1));
    let paged = Paged::of(all.iter().collect(), page, ROWS_PER_PAGE);
    let row = |change: &&RowChange| {
        let (text, tone) =
            if change.before.is_some() { ("Changed", Tone::Warning) } else { ("New", Tone::Good) };
        view! {
            <tr>
                <td class="muted">{change.row}</td>
                <td class="who"><p>{change.after.email.clone()}</p> <Badge text tone /></td>
                <td class="sentence">{differences(change.differences(&ctx.organization))}</td>
            </tr>
        }
    };
    let step = |label: &'static str, to: usize| {
        let exists = (1..=paged.last_page).contains(&to);
        exists
            .then(|| view! { <button class="button small" name="page" value=to.to_string()>{label}</button> })
    };
    let first = (page - 1) * ROWS_PER_PAGE;
    let range = format!("Changes {}–{} of {}", first + 1, first + paged.items.len(), paged.total);
    view! {
        <div class="card table import-rows" role="region" aria-label="Rows that change" tabindex="0">
            <table>
                <thead><tr><th scope="col">"Row"</th><th scope="col">"User"</th><th scope="col">"What changes"</th></tr></thead>
                <tbody>{paged.items.iter().map(row).collect_view()}</tbody>
            </table>
        </div>
        {(paged.last_page > 1).then(|| view! {
            <nav class="pager" aria-label="Pages of the preview">
                <span class="muted">{range}</span>
                {step("Previous", page - 1)}
                {step("Next", page + 1)}
            </nav>
        })}
    }
}
