//! Roles against permissions: all of them, or two side by side.

use axum::http::header;
use axum::response::{IntoResponse, Response};
use domain::listing::Search;
use domain::matrix::{Cell, Column, Matrix, MatrixFilter, MatrixRow};
use domain::text::count;
use domain::{Authority, Catalog, Reach, Refusal};
use leptos::prelude::*;

use super::tabs;
use crate::ui::{Fact, Filter, ListState, Notice, Opt, Page, Shown};
use crate::visit::Place;

const ROWS_PER_PAGE: usize = 150;
const MOST_COLUMNS: usize = 30;

fn filter(place: &Place) -> MatrixFilter<'_> {
    MatrixFilter {
        search: Search::new(place.query("q")),
        section: place.query("section"),
        only_differences: place.query("show") == "differences",
    }
}

fn filtered<'a>(place: &Place, authority: &Authority<'a>) -> Result<Matrix<'a>, Refusal> {
    let (mut columns, roles) = (authority.columns()?, Search::new(place.query("roles")));
    columns.retain(|column| roles.matches(&[&column.label(), &column.key()]));
    let mut matrix = Matrix::new(authority.organization, columns, &filter(place));
    // A resource role has nothing to say about the permissions of other types.
    let catalog = authority.organization.catalog();
    let types: Vec<&str> = matrix
        .rows
        .iter()
        .filter_map(|row| Some(&*catalog.resource_type(row.permission.resource?).name))
        .collect();
    matrix.columns.retain(|column| column.resource().is_none_or(|kind| types.contains(&kind)));
    Ok(matrix)
}

fn rows_choice(all: &str) -> Filter {
    ("show", "Rows", vec![Opt::new("", all), Opt::new("differences", "Only differences")])
}

fn selects(place: &Place) -> Vec<Filter> {
    let sections =
        place.organization.catalog().sections.iter().map(|section| Opt::new(&section.name, &section.label));
    vec![
        ("section", "Section", [Opt::new("", "All sections")].into_iter().chain(sections).collect()),
        rows_choice("All permissions"),
    ]
}

pub fn page(place: &Place) -> Shown {
    let authority = place.authority()?;
    let mut matrix = filtered(place, &authority)?;
    let text = format!(
        "The first {MOST_COLUMNS} of {} roles are shown. Search the roles to see others; the download has them all.",
        matrix.columns.len()
    );
    let cut = (matrix.columns.len() > MOST_COLUMNS).then(|| view! { <Notice text /> });
    matrix.columns.truncate(MOST_COLUMNS);
    let body = view! {
        {tabs(place, "matrix")}
        {ListState::new(place).search_bar_with("permissions", selects(place), Some(("roles", "roles")), "Search")}
        {cut}
        {table(place, matrix, false)}
    };
    let download = place.url_with(&[("page", "")]).replacen(&place.path, &place.url(&["matrix.csv"]), 1);
    let has_base_roles = !place.organization.catalog().base_roles.is_empty();
    let lead = match has_base_roles {
        true => "What each role gives by itself. A user has their base role and their other roles together.",
        false => "What each role gives by itself. A user's roles add up.",
    };
    Ok(Page::new("Matrix", body)
        .lead(lead)
        .actions(view! { <a class="button" href=download download>"Download CSV"</a> }))
}

pub async fn download(place: Place) -> Response {
    match place.authority().and_then(|authority| Ok(filtered(&place, &authority)?.csv())) {
        Ok(csv) => {
            // An alias holds only letters, digits and plain punctuation.
            let name = format!("attachment; filename=\"{}-roles.csv\"", place.organization.settings().alias);
            (
                [
                    (header::CONTENT_TYPE, "text/csv; charset=utf-8".to_owned()),
                    (header::CONTENT_DISPOSITION, name),
                ],
                csv,
            )
                .into_response()
        }
        Err(refusal) => place.show(|| Err(refusal.into())),
    }
}

pub fn compare(place: &Place) -> Shown {
    let authority = place.authority()?;
    let options: Vec<Opt> =
        authority.columns()?.into_iter().map(|column| Opt::new(column.key(), column.label())).collect();
    let choice = |name: &'static str, label: &'static str| {
        (name, label, [Opt::new("", format!("{label}…"))].into_iter().chain(options.clone()).collect())
    };
    let mut filters = vec![choice("a", "First role"), choice("b", "Second role")];
    filters.push(rows_choice("Given by either"));
    let keys = ["a", "b"].map(|name| place.query(name));
    let columns = keys.iter().filter(|key| !key.is_empty()).map(|key| authority.column(key));
    let columns: Vec<Column<'_>> = columns.collect::<Result<_, Refusal>>()?;
    let comparison = match columns[..] {
        [first, second] => {
            let whole = Matrix::new(&place.organization, columns.clone(), &MatrixFilter::default());
            let summary = view! { <p class="notice" role="status">{summary(&whole, first, second)}</p> };
            let mut shown = Matrix::new(&place.organization, columns, &filter(place));
            shown.rows.retain(|row| whole.cells(row.permission).any(|cell| cell != Cell::No));
            view! { {summary} {assigned_roles(place, [first, second])} {table(place, shown, true)} }.into_any()
        }
        _ => view! { <div class="card empty"><h2>"Choose two roles"</h2><p class="muted">"You will see where they agree and where they differ."</p></div> }.into_any(),
    };
    let body = view! { {tabs(place, "compare")} {ListState::new(place).search_bar_with("permissions", filters, None, "Compare")} {comparison} };
    Ok(Page::new("Compare roles", body).lead("Two roles, side by side."))
}

/// The roles that each of the two can assign. `None` if neither assigns any.
fn assigned_roles(place: &Place, columns: [Column<'_>; 2]) -> Option<AnyView> {
    let names = columns.map(|column| match column {
        Column::Role(role) => {
            place.organization.assigned_roles(role).map(|role| role.name.as_str()).collect()
        }
        Column::Base(_) => Vec::new(),
    });
    let fact = |(column, names): (Column<'_>, &Vec<&str>)| {
        let value = if names.is_empty() { "No roles".into() } else { names.join(", ") };
        view! { <Fact label=format!("{} can assign", column.label()) value /> }
    };
    names.iter().any(|names| !names.is_empty()).then(|| {
        let roles = columns.into_iter().zip(&names).filter(|(column, _)| matches!(column, Column::Role(_)));
        view! { <section class="card"><dl class="facts">{roles.map(fact).collect_view()}</dl></section> }
            .into_any()
    })
}

fn summary(matrix: &Matrix<'_>, first: Column<'_>, second: Column<'_>) -> String {
    let (mut shared, mut unlike, mut only) = (0, 0, [0, 0]);
    for row in &matrix.rows {
        let cells = [first, second].map(|column| column.cell(matrix.organization, row.permission));
        match cells.map(Cell::is_given) {
            [true, true] if cells[0] == cells[1] => shared += 1,
            [true, true] => unlike += 1,
            [true, false] => only[0] += 1,
            [false, true] => only[1] += 1,
            [false, false] => {}
        }
    }
    let unlike = if unlike > 0 { format!(", {unlike} with a different reach") } else { String::new() };
    let shared = count(shared, "permission is", "permissions are");
    format!(
        "{shared} alike in both{unlike}, {} only in {} and {} only in {}.",
        only[0],
        first.label(),
        only[1],
        second.label()
    )
}

/// Where every reach is the whole organization, a tick says it better than the same words in each cell.
fn cell_view(catalog: &Catalog, cell: Cell) -> AnyView {
    let has_narrower = || catalog.declared_types().any(|kind| kind.ownership.offers(Reach::Division));
    let (class, text_class) = match cell {
        Cell::No => ("no", "visually-hidden"),
        Cell::Yes | Cell::Shared => ("yes", "visually-hidden"),
        Cell::Reach(Reach::Organization) if !has_narrower() => ("yes", "visually-hidden"),
        Cell::Reach(_) => ("", "badge good"),
        Cell::Open | Cell::OutsidePlan | Cell::BelowSystem => ("", "badge"),
    };
    view! { <td class=class><span class=text_class>{cell.text(catalog).to_owned()}</span></td> }.into_any()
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
        view! { <tr class="column-groups"><td></td> {runs.map(heading).collect_view()}</tr> }.into_any()
    })
}

fn table(place: &Place, matrix: Matrix<'_>, marks_differences: bool) -> AnyView {
    let list = ListState::new(place).with_pages_of(ROWS_PER_PAGE);
    if matrix.rows.is_empty() || matrix.columns.is_empty() {
        return list.nothing(("No permissions", "This catalog has none."));
    }
    let paged = list.paged(matrix.rows.clone());
    let inspects = place.authority().is_ok_and(|authority| authority.may_inspect());
    let head = |column: &Column<'_>| match column {
        Column::Role(role) => {
            view! { <th scope="col"><a href=place.url(&["roles", &role.api_id])>{column.label()}</a></th> }
                .into_any()
        }
        Column::Base(_) => view! { <th scope="col">{column.label()}</th> }.into_any(),
    };
    let row = |&MatrixRow { permission, .. }: &MatrixRow<'_>| {
        let differs = marks_differences && matrix.differs(permission);
        let label = permission.label.clone();

        view! {
            <tr class:differs=differs>
                <th scope="row">
                    {if inspects { view! { <a class="name" href=place.url(&["permissions", &permission.name])>{label}</a> }.into_any() } else { label.into_any() }}
                    {permission.replaced_by.map(|_| view! { " " <span class="badge warning">"Deprecated"</span> })}

                    {differs.then(|| view! { " " <span class="badge accent">"Differs"</span> })}
                    {(permission.label != permission.name).then(|| view! { <code class="optional">{permission.name.clone()}</code> })}
                </th>
                {matrix.cells(permission).map(|cell| cell_view(place.organization.catalog(), cell)).collect_view()}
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
    .into_any()
}
