//! The matrix of roles against permissions, as a page and as CSV.

use axum::response::{IntoResponse, Response};
use domain::reports::matrix::{Cell, Column, Matrix, MatrixFilter, MatrixRow};
use domain::support::paging::Search;
use domain::{Authority, Catalog, Reach, Refusal};
use leptos::prelude::*;

use super::parts::tabs;
use crate::pages::shared::download::csv_headers;
use crate::request::OrgContext;
use crate::response::AppError;
use crate::ui::{Filter, ListState, Notice, Page, PageResult, SelectOption, view};

const ROWS_PER_PAGE: usize = 150;
const MAX_COLUMNS: usize = 30;

pub(super) fn filter(ctx: &OrgContext) -> MatrixFilter<'_> {
    MatrixFilter {
        search: Search::new(ctx.query("q")),
        section: ctx.query("section"),
        only_differences: ctx.query("show") == "differences",
    }
}

fn filtered<'a>(ctx: &OrgContext, authority: &Authority<'a>) -> Result<Matrix<'a>, Refusal> {
    let (mut columns, roles) = (authority.columns()?, Search::new(ctx.query("roles")));
    columns.retain(|column| roles.matches(&[&column.label(), &column.key()]));
    let mut matrix = Matrix::new(authority.organization, columns, &filter(ctx));
    // A resource role's column is dropped if no row is about its type.
    let catalog = authority.organization.catalog();
    let types: Vec<&str> = matrix
        .rows
        .iter()
        .filter_map(|row| Some(&*catalog.resource_type(row.permission.resource?).name))
        .collect();
    matrix.columns.retain(|column| column.resource().is_none_or(|kind| types.contains(&kind)));
    Ok(matrix)
}

pub(super) fn rows_choice(all: &str) -> Filter {
    ("show", "Rows", vec![SelectOption::new("", all), SelectOption::new("differences", "Only differences")])
}

fn selects(ctx: &OrgContext) -> Vec<Filter> {
    let sections = ctx
        .organization
        .catalog()
        .sections
        .iter()
        .map(|section| SelectOption::new(&section.name, &section.label));
    vec![
        ("section", "Section", [SelectOption::new("", "All sections")].into_iter().chain(sections).collect()),
        rows_choice("All permissions"),
    ]
}

pub fn page(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let mut matrix = filtered(ctx, &authority)?;
    let text = format!(
        "The first {MAX_COLUMNS} of {} roles are shown. Search the roles to see others; the download has them all.",
        matrix.columns.len()
    );
    let cut = (matrix.columns.len() > MAX_COLUMNS).then(|| view! { <Notice text /> });
    matrix.columns.truncate(MAX_COLUMNS);
    let body = view! {
        {tabs(ctx, &ctx.paths().matrix())}
        {ListState::new(ctx).search_bar_with("permissions", selects(ctx), Some(("roles", "roles")), "Search")}
        {cut}
        {table(ctx, matrix, false)}
    };
    let download = ctx.carry_query_to(ctx.paths().matrix_csv(), &[("page", "")]);
    let has_base_roles = !ctx.organization.catalog().base_roles.is_empty();
    let lead = match has_base_roles {
        true => "What each role gives by itself. A user has their base role and their other roles together.",
        false => "What each role gives by itself. A user's roles add up.",
    };
    Ok(Page::new("Matrix", body)
        .lead(lead)
        .actions(view! { <a class="button" href=download download>"Download CSV"</a> }))
}

/// The filtered matrix as CSV, with all of its roles and rows.
pub async fn download(ctx: OrgContext) -> Result<Response, AppError> {
    let csv = filtered(&ctx, &ctx.authority()?)?.csv();
    Ok((csv_headers(&ctx.organization, "roles"), csv).into_response())
}

/// One cell. If the catalog has no reach narrower than the organization, that reach is drawn as a tick.
fn cell_view(catalog: &Catalog, cell: Cell) -> AnyView {
    let has_narrower = || catalog.declared_types().any(|kind| kind.ownership.offers(Reach::Division));
    let (class, text_class) = match cell {
        Cell::No => ("no", "visually-hidden"),
        Cell::Yes | Cell::Shared => ("yes", "visually-hidden"),
        Cell::Reach(Reach::Organization) if !has_narrower() => ("yes", "visually-hidden"),
        Cell::Reach(_) => ("", "badge good"),
        Cell::Open | Cell::OutsidePlan | Cell::BelowSystem => ("", "badge"),
    };
    view! { <td class=class><span class=text_class>{cell.text(catalog).to_owned()}</span></td> }
}

/// A heading over each run of resource roles, if there are any.
fn column_groups(matrix: &Matrix<'_>) -> Option<AnyView> {
    let catalog = matrix.organization.catalog();
    let heading = |run: &[Column<'_>]| {
        let kind = run.first().and_then(|column| catalog.declared_type(column.resource()?));
        let text =
            kind.map_or("In the whole organization".into(), |kind| format!("On a shared {}", kind.noun()));
        view! { <th scope="colgroup" colspan=run.len()>{text}</th> }
    };
    let runs = matrix.columns.chunk_by(|one, next| one.resource() == next.resource());
    (matrix.columns.iter().any(|column| column.resource().is_some())).then(|| {
        view! { <tr class="column-groups"><td></td> {runs.map(heading).collect_view()}</tr> }
    })
}

pub(super) fn table(ctx: &OrgContext, matrix: Matrix<'_>, marks_differences: bool) -> AnyView {
    let list = ListState::new(ctx).with_pages_of(ROWS_PER_PAGE);
    if matrix.rows.is_empty() || matrix.columns.is_empty() {
        return list.nothing(("No permissions", "This catalog has none."));
    }
    let paged = list.paged(matrix.rows.clone());
    let inspects = ctx.authority().is_ok_and(|authority| authority.may_inspect());
    let head = |column: &Column<'_>| match column {
        Column::Role(role) => {
            view! { <th scope="col"><a href=ctx.paths().role(&role.api_id)>{column.label()}</a></th> }
        }
        Column::Base(_) => view! { <th scope="col">{column.label()}</th> },
    };
    let row = |&MatrixRow { permission, .. }: &MatrixRow<'_>| {
        let differs = marks_differences && matrix.differs(permission);
        let label = permission.label.clone();

        view! {
            <tr class:differs=differs>
                <th scope="row">
                    {if inspects { view! { <a class="name" href=ctx.paths().permission(&permission.name)>{label}</a> } } else { label.into_any() }}
                    {permission.replaced_by.map(|_| view! { " " <span class="badge warning">"Deprecated"</span> })}

                    {differs.then(|| view! { " " <span class="badge accent">"Differs"</span> })}
                    {(permission.label != permission.name).then(|| view! { <code class="optional">{permission.name.clone()}</code> })}
                </th>
                {matrix.cells(permission).map(|cell| cell_view(ctx.organization.catalog(), cell)).collect_view()}
            </tr>
        }
    };
    let section = |rows: &[MatrixRow<'_>]| {
        let label = rows.first().map(|row| row.section.label.clone());
        view! {
            <tbody>
                <tr class="band"><th scope="rowgroup" colspan=matrix.columns.len() + 1><span>{label}</span></th></tr>
                {rows.iter().map(row).collect_view()}
            </tbody>
        }
    };
    view! {
        <div class="card table matrix" class:pair=marks_differences role="region" aria-label="Roles against permissions" tabindex="0">
            <table>
                <thead>
                    {column_groups(&matrix)}
                    <tr><th scope="col">"Permission"</th> {matrix.columns.iter().map(head).collect_view()}</tr>
                </thead>
                {paged.items.chunk_by(|one, next| one.section.name == next.section.name).map(section).collect_view()}
            </table>
        </div>
        {list.pager(&paged)}
    }
}
