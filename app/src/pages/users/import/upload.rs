//! The import's first page: the upload form, the errors of the last file, and a guide to the columns.

use domain::files::users_csv::{Column, Position};
use domain::model::catalog::Operation;
use domain::support::limits;
use domain::support::refusal::Problem;
use domain::support::wording::{join_list, pluralize};
use domain::{Organization, Refusal};
use leptos::prelude::*;

use crate::request::OrgContext;
use crate::ui::{CardHead, Page, PageResult, view};

const MAX_MISTAKES: usize = 1_000;

pub fn page(ctx: &OrgContext) -> PageResult {
    page_with_errors(ctx, None)
}

pub(super) fn page_with_errors(ctx: &OrgContext, refusal: Option<Refusal>) -> PageResult {
    let authority = ctx.authority()?;
    authority.require_import()?;
    let hint = format!(
        "At most {} MB and {} thousand rows. From Excel, Numbers or Google Sheets, save it as CSV first.",
        limits::IMPORT_BYTES >> 20,
        limits::IMPORT_ROWS / 1_000
    );
    let body = view! {
        {refusal.map(mistakes)}
        <form method="post" action=ctx.paths().import_users() enctype="multipart/form-data" class="card stack">
            <div class="field">
                <label for="file">"CSV file"</label>
                <input type="file" id="file" name="file" required aria-describedby="file-hint" />
                <p id="file-hint" class="hint">{hint}</p>
            </div>
            <div class="card-foot">
                {super::progress_indicator("Checking every row…")}
                <button class="button primary">"Preview the import"</button>
            </div>
        </form>
        {guide(&ctx.organization)}
    };
    let sees_list = authority.may_somewhere(Operation::ReadUsers);
    let export =
        view! { <a class="button" href=ctx.paths().users_csv() download>"Export the current users"</a> };
    let page = Page::new("Import users", body)
        .lead("Add and change many users at once. You see every change before anything is saved.")
        .actions(sees_list.then_some(export));
    Ok(if sees_list { page.parent("Users", ctx.paths().users()) } else { page })
}

fn mistakes(refusal: Refusal) -> AnyView {
    let (in_rows, of_file): (Vec<Problem>, Vec<Problem>) =
        refusal.problems.into_iter().partition(|problem| Position::of(problem).is_some());
    let row = |problem: &Problem| {
        let Position { row, column } = Position::of(problem)?;
        let column = (!column.is_empty()).then(|| view! { <code>{column.to_owned()}</code> });
        Some(
            view! { <tr><td>{row}</td><td>{column}</td><td class="sentence">{problem.message.clone()}</td></tr> },
        )
    };
    let advice = match in_rows.len() {
        0 => None,
        found if found > MAX_MISTAKES => Some(format!(
            "The file has {found} mistakes, of which the first {MAX_MISTAKES} are listed. Mend it and send it again."
        )),
        found => Some(format!(
            "The file has {}. Mend it and send it again.",
            pluralize(found, "mistake", "mistakes")
        )),
    };
    let table = advice.is_some().then(|| view! {
        <div class="card table import-rows import-mistakes" role="region" aria-label="Mistakes" tabindex="0">
            <table>
                <thead><tr><th scope="col">"Row"</th><th scope="col">"Column"</th><th scope="col">"Mistake"</th></tr></thead>
                <tbody>{in_rows.iter().take(MAX_MISTAKES).filter_map(row).collect_view()}</tbody>
            </table>
        </div>
    });
    let messages = of_file.into_iter().map(|problem| problem.message).chain(advice);
    view! {
        <div class="notice danger" role="alert" tabindex="-1" autofocus>
            <strong>"Nothing was imported."</strong>
            {messages.map(|message| view! { <p>{message}</p> }).collect_view()}
        </div>
        {table}
    }
}

/// The guide's text for a column. `None` if the column does not apply to this organization.
fn meaning(organization: &Organization, column: Column) -> Option<String> {
    let catalog = organization.catalog();
    let bases: Vec<&String> = catalog.base_roles.iter().map(|base| &base.label).collect();
    Some(match column {
        Column::Email => "Required. A known address changes that user, and a new one adds a user.".into(),
        Column::FirstName => "Their first name.".into(),
        Column::LastName => "Their last name.".into(),
        Column::ExternalId => "How your own systems name this person.".into(),
        Column::Role => format!(
            "The base role, one of {}. A new user with none gets {}.",
            join_list(&bases, 10),
            catalog.narrowest_base_role()?.label
        ),
        Column::CustomRole if bases.is_empty() => return None,
        Column::CustomRole => {
            "By name or API id. It takes the place of the base role's built-in role.".into()
        }
        Column::Roles => {
            "A list of roles, by name or API id. For an end date, add “until 2030-06-30” to one.".into()
        }
        Column::Groups => format!("A list of {}, by name.", catalog.labels.group_plural().to_lowercase()),
        Column::SidebarPages => organization.legacy().map(|_| "A list of Sidebar Pages, or “all”.".into())?,
        Column::Disabled => "“true” or “false”.".into(),
    })
}

fn guide(organization: &Organization) -> AnyView {
    let line = |column: Column| {
        let meaning = meaning(organization, column)?;
        Some(view! { <div><dt><code>{column.name()}</code></dt><dd>{meaning}</dd></div> })
    };
    let text = "One row for each user, under a header with any of these columns. An empty cell changes nothing, and \
                “-” means none. A list is separated by “|”, and replaces the old one. Nobody is deleted or sent an invitation.";
    view! {
        <section class="card stack">
            <CardHead title="What the file holds" text />
            <dl class="differences">{Column::ALL.into_iter().filter_map(line).collect_view()}</dl>
        </section>
    }
}
