//! The migration assistant: previews the switch to custom roles, or the switch back, and then makes it.

use domain::legacy_migration::{Report, Step};
use domain::model::catalog::Operation;
use domain::model::legacy::RoleNames;
use domain::support::time;
use domain::support::wording::pluralize;
use domain::{Authority, Command, OrganizationId};
use leptos::prelude::*;

use super::{changes, roles};
use crate::request::{OrgContext, paths};
use crate::response::{ActionResult, ActionSuccess, AppError};
use crate::ui::{Badge, Form, FormStart, Icon, Notice, Page, PageResult, Tone, migration_badge, view};

/// The query parameter and form field that choose the switch that keeps everyone's access.
const KEEP_ACCESS: &str = "keep_access";

type ReportResult = Result<Report, AppError>;

/// The steps that the organization can take from where it is.
pub(super) fn available_steps(ctx: &OrgContext) -> &'static [Step] {
    match ctx.organization.legacy() {
        None => &[],
        Some(legacy) if legacy.switched => &[Step::SwitchBack],
        Some(_) => &[Step::Switch, Step::SwitchKeepingAccess],
    }
}

pub(super) async fn preview(ctx: &OrgContext, step: Step) -> ReportResult {
    Ok(ctx.store().previews().migration_report(ctx.author(), &ctx.organization, step).await?)
}

pub(super) fn assistant_url(ctx: &OrgContext, step: Step) -> String {
    match step {
        Step::SwitchKeepingAccess => paths::with_query(ctx.paths().migration(), &[(KEEP_ACCESS, "true")]),
        Step::Switch | Step::SwitchBack => ctx.paths().migration(),
    }
}

pub async fn page(ctx: OrgContext) -> PageResult {
    let mut previews = Vec::new();
    for &step in available_steps(&ctx) {
        previews.push((step, preview(&ctx, step).await));
    }
    assistant(&ctx, previews)
}

fn assistant(ctx: &OrgContext, previews: Vec<(Step, ReportResult)>) -> PageResult {
    let authority = ctx.authority()?;
    authority.require(Operation::ManageRoles)?;
    let (text, tone) = migration_badge(ctx.organization.migration_status());
    let badge = view! { <Badge text tone /> };
    let Some(legacy) = ctx.organization.legacy() else {
        let text = "This organization is on custom roles for good. It has no legacy settings to go back to.";
        return Ok(Page::new("Migration", view! { <Notice text /> }).badges(badge));
    };
    let step = Step::next(legacy, ctx.query(KEEP_ACCESS) == "true");
    let forbidden = authority.require_switch().err();
    let form = match step {
        Step::SwitchBack => ctx.form::<SwitchBack>(),
        _ => ctx.form::<Switch>().with(KEEP_ACCESS, step == Step::SwitchKeepingAccess),
    };
    let form = form.with("version", ctx.organization.revision).editable_if(forbidden.is_none());
    let switch_options = (step != Step::SwitchBack).then(|| switch_options(ctx, step, &previews));
    let previewed =
        previews.into_iter().find(|&(previewed, _)| previewed == step).ok_or(AppError::Unavailable)?;
    let review = match previewed.1 {
        Ok(report) => review(ctx, &authority, &form, step, &report),
        Err(AppError::Refused(refusal)) => {
            let text =
                refusal.problems.into_iter().map(|problem| problem.message).collect::<Vec<_>>().join(" ");
            view! { <Notice title="This is not possible" text tone=Tone::Danger /> }
        }
        Err(error) => return Err(error),
    };
    let day = time::day(legacy.ends_at);
    let lead = match legacy.switched {
        true => {
            format!(
                "Roles decide today. Below is what switching back would do. That is possible until {day}, when the legacy settings are deleted."
            )
        }
        false => format!(
            "Business Fields and Sidebar Pages decide today. On {day} the organization is switched to custom roles \
             by itself, keeping everyone's access, and there is no way back."
        ),
    };
    let body = view! {
        {forbidden.map(|refusal| view! { <Notice text=refusal.to_string() /> })}
        {switch_options}
        {review}
    };
    Ok(Page::new("Migration", body).badges(badge).lead(lead))
}

/// Links to the two ways to switch, each with the numbers of people affected and roles created.
fn switch_options(ctx: &OrgContext, chosen: Step, previews: &[(Step, ReportResult)]) -> AnyView {
    let way = |(step, previewed): &(Step, ReportResult)| {
        let (title, text) = match step {
            Step::SwitchKeepingAccess => {
                ("Keep everyone's access", "Makes a role for each distinct set of permissions.")
            }
            _ => ("Plain switch", "Everyone gets their built-in role, with all its pages."),
        };
        let figures = match previewed {
            Ok(report) => format!(
                "{} affected · {}",
                pluralize(report.people_affected(), "person", "people"),
                pluralize(report.made.len(), "new role", "new roles")
            ),
            Err(_) => "Not possible".into(),
        };
        view! {
            <a class="way" href=assistant_url(ctx, *step) aria-current=(*step == chosen).then_some("true")>
                <strong>{title}</strong> " " <span class="muted">{text}</span> " " <span class="way-figures">{figures}</span>
            </a>
        }
    };
    view! { <nav class="ways" aria-label="How to switch">{previews.iter().map(way).collect_view()}</nav> }
}

/// The report of one step, in the form that takes it.
fn review(ctx: &OrgContext, authority: &Authority<'_>, form: &Form, step: Step, report: &Report) -> AnyView {
    let report_view = changes::ReportView::new(ctx, authority, step);
    let (button, afterwards) = match step {
        Step::SwitchBack => {
            ("Switch back to the legacy system", "You can switch again while support allows it.")
        }
        _ => ("Switch to custom roles", "It happens all at once. You can switch back until the deadline."),
    };
    let decision = (!form.read_only).then(|| {
        view! { <div class="card decision"><p class="muted">{afterwards}</p> <button class="button primary">{button}</button></div> }
    });
    view! {
        <form method="post" action=form.action() class="stack">
            <FormStart form refused="Nothing was switched." keeps_draft=false />
            // A disabled first button stops Enter in a role's name from submitting the switch.
            <button disabled hidden></button>
            {verdict(step, report)}
            {roles::made(&report_view, form, report)}
            {changes::changed(&report_view, report)}
            {changes::prepared(&report_view, report)}
            {changes::delegations(&report_view, report)}
            {roles::removed(&report_view, report)}
            {roles::builtins(&report_view, report)}
            {decision}
        </form>
    }
}

/// The report's headline: how many people's access would change.
fn verdict(step: Step, report: &Report) -> AnyView {
    let compared = format!(
        "Every permission of {} was compared, before and after.",
        pluralize(report.compared, "person", "people")
    );
    let affected = report.people_affected();
    let title = match (affected, report.people_changed()) {
        (0, _) => "Nobody's access would change".into(),
        (_, 0) if step != Step::SwitchBack => {
            format!("Only what you prepared would change, for {}", pluralize(affected, "person", "people"))
        }
        _ => format!("The access of {} would change", pluralize(affected, "person", "people")),
    };
    let is_harmless = affected == 0 || (step != Step::SwitchBack && report.changed.is_empty());
    let detail = match step {
        Step::Switch if !is_harmless => "Sidebar Pages are not carried over by a plain switch.",
        Step::Switch => "",
        Step::SwitchKeepingAccess => "If anything else differed, the switch would be refused.",
        Step::SwitchBack => "The legacy settings would decide again, exactly as they did.",
    };
    view! {
        <div class=if is_harmless { "notice good finding" } else { "notice warning finding" }>
            {if is_harmless { Icon::Check } else { Icon::People }.view()}
            <div><h2>{title}</h2> <p>{format!("{compared} {detail}")}</p></div>
        </div>
    }
}

#[server(prefix = "/actions", endpoint = "migration/switch")]
pub async fn switch(
    org: OrganizationId,
    version: u64,
    #[server(default)] keep_access: bool,
    #[server(default)] role_names: RoleNames,
) -> ActionResult {
    let (ctx, seen) = (OrgContext::authorize(org).await?, Some(version));
    let command = match keep_access {
        true => Command::SwitchNamingRoles { seen, names: role_names },
        false => Step::Switch.command(seen),
    };
    ctx.commit(command).await.map_err(roles::with_form_field_names)?;
    Ok(ActionSuccess::notice("Switched. Roles decide from now on.").then(ctx.paths().migration()))
}

#[server(prefix = "/actions", endpoint = "migration/switch-back")]
pub async fn switch_back(org: OrganizationId, version: u64) -> ActionResult {
    OrgContext::authorize(org).await?.commit(Step::SwitchBack.command(Some(version))).await?;
    Ok(ActionSuccess::notice("Switched back. Business Fields and Sidebar Pages decide again."))
}
