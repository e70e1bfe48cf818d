//! Two roles side by side.

use domain::Refusal;
use domain::reports::matrix::{Cell, Column, Matrix, MatrixFilter};
use domain::support::wording::pluralize;
use leptos::prelude::*;

use super::matrix::{filter, rows_choice, table};
use super::parts::tabs;
use crate::request::OrgContext;
use crate::ui::{Fact, ListState, Page, PageResult, SelectOption, view};

pub fn page(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let options: Vec<SelectOption> = authority
        .columns()?
        .into_iter()
        .map(|column| SelectOption::new(column.key(), column.label()))
        .collect();
    let choice = |name: &'static str, label: &'static str| {
        (
            name,
            label,
            [SelectOption::new("", format!("{label}…"))].into_iter().chain(options.clone()).collect(),
        )
    };
    let mut filters = vec![choice("a", "First role"), choice("b", "Second role")];
    filters.push(rows_choice("Given by either"));
    let keys = ["a", "b"].map(|name| ctx.query(name));
    let columns = keys.iter().filter(|key| !key.is_empty()).map(|key| authority.column(key));
    let columns: Vec<Column<'_>> = columns.collect::<Result<_, Refusal>>()?;
    let comparison = match columns[..] {
        [first, second] => {
            let whole = Matrix::new(&ctx.organization, columns.clone(), &MatrixFilter::default());
            let summary = view! { <p class="notice" role="status">{summary(&whole, first, second)}</p> };
            let mut shown = Matrix::new(&ctx.organization, columns, &filter(ctx));
            shown.rows.retain(|row| whole.cells(row.permission).any(|cell| cell != Cell::No));
            view! { {summary} {assigned_roles(ctx, [first, second])} {table(ctx, shown, true)} }
        }
        _ => {
            view! { <div class="card empty"><h2>"Choose two roles"</h2><p class="muted">"You will see where they agree and where they differ."</p></div> }
        }
    };
    let body = view! { {tabs(ctx, &ctx.paths().compare_roles())} {ListState::new(ctx).search_bar_with("permissions", filters, None, "Compare")} {comparison} };
    Ok(Page::new("Compare roles", body).lead("Two roles, side by side."))
}

/// The roles that each of the two can assign. `None` if neither assigns any.
fn assigned_roles(ctx: &OrgContext, columns: [Column<'_>; 2]) -> Option<AnyView> {
    let names = columns.map(|column| match column {
        Column::Role(role) => ctx.organization.assigned_roles(role).map(|role| role.name.as_str()).collect(),
        Column::Base(_) => Vec::new(),
    });
    let fact = |(column, names): (Column<'_>, &Vec<&str>)| {
        let value = if names.is_empty() { "No roles".into() } else { names.join(", ") };
        view! { <Fact label=format!("{} can assign", column.label()) value /> }
    };
    names.iter().any(|names| !names.is_empty()).then(|| {
        let roles = columns.into_iter().zip(&names).filter(|(column, _)| matches!(column, Column::Role(_)));
        view! { <section class="card"><dl class="facts">{roles.map(fact).collect_view()}</dl></section> }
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
    let shared = pluralize(shared, "permission is", "permissions are");
    format!(
        "{shared} alike in both{unlike}, {} only in {} and {} only in {}.",
        only[0],
        first.label(),
        only[1],
        second.label()
    )
}
