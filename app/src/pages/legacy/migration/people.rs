//! Paged lists of the people in a migration's report: all of them, one cohort, or the holders of one role.

use std::slice;
use std::sync::Arc;

use domain::Refusal;
use domain::impact::Cohort;
use domain::legacy_migration::{HeldRole, Report, Step};
use domain::model::user::User;
use domain::support::message::Noun;
use leptos::prelude::*;

use super::assistant::{assistant_url, available_steps, preview};
use super::changes::ReportView;
use super::roles;
use crate::pages::shared::person::person;
use crate::request::OrgContext;
use crate::ui::{CardHead, ListState, Page, PageResult, view};

pub async fn page(ctx: OrgContext) -> PageResult {
    with_report(ctx, affected).await
}

pub async fn of_role(ctx: OrgContext) -> PageResult {
    with_report(ctx, holders).await
}

/// Computes the report of the step that the path names, and builds `page` from it.
async fn with_report(ctx: OrgContext, page: fn(&ReportView<'_>, &Report) -> PageResult) -> PageResult {
    let authority = ctx.authority()?;
    let step = available_steps(&ctx).iter().find(|step| step.name() == ctx.param("step"));
    let step = *step.ok_or_else(|| Refusal::no_such(Noun::Preview))?;
    let report = preview(&ctx, step).await?;
    Ok(page(&ReportView::new(&ctx, &authority, step), &report)?
        .parent("Migration", assistant_url(&ctx, step)))
}

/// A predicate for the users who match the search, and whom the viewer may see.
fn user_filter<'a>(
    report_view: &'a ReportView<'_>,
    list: &ListState<'_>,
) -> impl Fn(&User) -> bool + use<'a> {
    let (search, authority) = (list.search(), *report_view.authority);
    move |user| search.matches(&[&user.first_name, &user.last_name, &user.email]) && authority.sees_user(user)
}

fn affected(report_view: &ReportView<'_>, report: &Report) -> PageResult {
    let (ctx, list) = (report_view.ctx, ListState::new(report_view.ctx));
    let (like, matches) = (ctx.query("like"), user_filter(report_view, &list));
    let is_alike = |cohort: &&Cohort| {
        like.is_empty() || cohort.users.iter().any(|user| like.parse().is_ok_and(|id| user.id == id))
    };
    let rows = report
        .cohorts()
        .filter(is_alike)
        .flat_map(|cohort| cohort.users.iter().map(move |user| (cohort, user)));
    let rows = list.paged(rows.filter(|(_, user)| matches(user)).collect());
    let row = |(cohort, user): (&Cohort, &Arc<User>)| {
        let only = slice::from_ref(user);
        view! { <tr><td>{person(ctx, user)}</td> <td>{report_view.shifts(cohort, only, &report_view.prepared_roles(only))}</td></tr> }
    };
    let head = view! { <th scope="col">"User"</th> <th scope="col">"Change"</th> };
    let body = view! {
        {list.search_bar("people", Vec::new())}
        {list.table(rows, head, row, ("Nobody's access would change", "Go back to the migration to make the switch."))}
    };
    let lead = match report_view.step {
        Step::Switch => "By a plain switch to custom roles.",
        Step::SwitchKeepingAccess => {
            "By a switch that keeps everyone's access, because a role or share was prepared for them."
        }
        Step::SwitchBack => "By switching back to the legacy system.",
    };
    Ok(Page::new(if like.is_empty() { "People affected" } else { "People affected alike" }, body).lead(lead))
}

fn holders(report_view: &ReportView<'_>, report: &Report) -> PageResult {
    let (ctx, list) = (report_view.ctx, ListState::new(report_view.ctx));
    let found =
        report.made.iter().chain(&report.removed).find(|held| held.role.api_id == ctx.param("api_id"));
    let HeldRole { role, holders } = found.ok_or_else(|| Refusal::no_such(Noun::Role))?;
    let matches = user_filter(report_view, &list);
    let rows = list.paged(holders.iter().filter(|user| matches(user)).collect());
    let row = |user: &Arc<User>| view! { <tr><td>{person(ctx, user)}</td></tr> };
    let body = view! {
        <section class="card"><CardHead title="Permissions" text=roles::permission_list(report_view, role) /></section>
        {list.search_bar("holders", Vec::new())}
        {list.table(rows, view! { <th scope="col">"Holder"</th> }, row, ("No holders", "Nobody has this role."))}
    };
    let lead = match report_view.step {
        Step::SwitchBack => "Switching back would remove this role.",
        _ => "The switch would make this role, and give it to these people.",
    };
    Ok(Page::new(role.name.clone(), body).lead(lead))
}
