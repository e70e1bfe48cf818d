//! What a switch does to roles: the built-in ones, those that it makes, and those that it removes.

use domain::legacy_migration::{BuiltinChange, HeldRole, Report, Step};
use domain::model::role::Role;
use domain::support::wording::{join_list, pluralize};
use leptos::prelude::*;

use super::changes::ReportView;
use crate::response::AppError;
use crate::ui::{CardHead, Form, TextField, Tone, view};

/// Roles past this many are folded away, with a link in place of their details.
const MAX_IN_FULL: usize = 10;

fn name_field(api_id: &str) -> String {
    format!("role_names[{api_id}]")
}

/// Renames each problem's field from `role_names.x` to the form's `role_names[x]`, so that it shows beside
/// its input.
pub fn with_form_field_names(mut error: AppError) -> AppError {
    if let AppError::Refused(refusal) = &mut error {
        for problem in &mut refusal.problems {
            if let Some(api_id) = problem.field.strip_prefix("role_names.") {
                problem.field = name_field(api_id);
            }
        }
    }
    error
}

pub fn permission_list(report_view: &ReportView<'_>, role: &Role) -> String {
    let labels: Vec<&String> =
        role.grants.permissions().map(|id| &report_view.catalog.permission(id).label).collect();
    if labels.is_empty() { "None".into() } else { join_list(&labels, usize::MAX) }
}

fn list(
    title: &'static str,
    text: &'static str,
    roles: &[HeldRole],
    row: impl Fn(usize, &HeldRole) -> AnyView,
    unfolded: bool,
) -> AnyView {
    let mut rows: Vec<AnyView> = roles.iter().enumerate().map(|(index, role)| row(index, role)).collect();
    let rest = rows.split_off(MAX_IN_FULL.min(rows.len()));
    let rest = (!rest.is_empty()).then(|| {
        let summary = pluralize(rest.len(), "more role", "more roles");
        view! { <details class="more-roles" open=unfolded><summary>{summary}</summary> <ul class="pairs wide">{rest}</ul></details> }
    });
    view! {
        <section class="card stack" aria-label=title>
            <CardHead title text />
            <ul class="pairs wide">{rows}</ul>
            {rest}
        </section>
    }
}

fn details(report_view: &ReportView<'_>, index: usize, HeldRole { role, holders }: &HeldRole) -> AnyView {
    let url = report_view.ctx.paths().migration_role(report_view.step, &role.api_id);
    let permissions = pluralize(role.grants.permissions().len(), "permission", "permissions");
    if index >= MAX_IN_FULL {
        let text = format!("{} and {permissions}", pluralize(holders.len(), "person", "people"));
        return view! { <p><a href=url>{text}</a></p> };
    }
    view! {
        <div>
            {report_view.people_summary(holders, url)}
            <details class="folded"><summary>{permissions}</summary> <p>{permission_list(report_view, role)}</p></details>
        </div>
    }
}

pub fn made(report_view: &ReportView<'_>, form: &Form, report: &Report) -> Option<AnyView> {
    let row = |index: usize, held: &HeldRole| {
        let (name, label) = (name_field(&held.role.api_id), format!("Name of role {}", index + 1));
        view! { <li><TextField form name label value=&held.role.name required=true /> {details(report_view, index, held)}</li> }
    };
    let text = "Each gives its holders exactly what they have today. Name them as you like: switching back removes them.";
    (!report.made.is_empty())
        .then(|| list("Roles to be made", text, &report.made, row, form.draft().is_some()))
}

fn link(report_view: &ReportView<'_>, role: &Role) -> AnyView {
    view! { <a class="name" href=report_view.ctx.paths().role(&role.api_id)>{role.name.clone()}</a> }
}

pub fn removed(report_view: &ReportView<'_>, report: &Report) -> Option<AnyView> {
    let row = |index: usize, held: &HeldRole| {
        view! { <li><p>{link(report_view, &held.role)}</p> {details(report_view, index, held)}</li> }
    };
    let text = "The switch made them, and nobody has edited them since. Your other roles are kept for the next switch.";
    (!report.removed.is_empty()).then(|| list("Roles to be removed", text, &report.removed, row, false))
}

pub fn builtins(report_view: &ReportView<'_>, report: &Report) -> AnyView {
    let is_back = report_view.step == Step::SwitchBack;
    let row = |BuiltinChange { role, added, removed, edited, holders }: &BuiltinChange| {
        let is_rewritten = added.len() + removed.len() > 0;
        let note = match (edited, is_back) {
            (true, true) => Some("Your edits to it are kept, and have no effect until the next switch."),
            (true, false) if report_view.step == Step::Switch => {
                Some("Your edits to it take effect, apart from those to fields.")
            }
            (true, false) => Some(
                "Your edits to it count for those who get it later. Today's holders keep what they have.",
            ),
            (false, _) => (!is_rewritten).then_some("Stays as it is."),
        };
        let holders =
            pluralize(*holders, "holder", "holders") + if is_back { " today" } else { " after the switch" };
        let lines = is_rewritten.then(|| {
            view! { <dl class="shifts">{report_view.line("Drops", removed, Tone::Neutral)} {report_view.line("Adds", added, Tone::Neutral)}</dl> }
        });
        view! {
            <li>
                <div>{link(report_view, role)} <p class="muted">{holders}</p></div>
                <div>{lines} {note.map(|note| view! { <p class="muted">{note}</p> })}</div>
            </li>
        }
    };
    let text = match is_back {
        true => "What the switch did to them is undone, unless they were edited since.",
        false => "Business Fields are carried over: the permissions for fields are rewritten to match them.",
    };
    view! {
        <section class="card stack" aria-label="Built-in roles">
            <CardHead title="Built-in roles" text />
            <ul class="pairs">{report.builtins.iter().map(row).collect_view()}</ul>
        </section>
    }
}
