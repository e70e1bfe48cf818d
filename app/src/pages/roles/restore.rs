//! Restoring an earlier version of a role, after showing what that will change.

use domain::audit::role_differences_in;
use domain::model::catalog::Operation;
use domain::model::role_version::{RestoreScope, Version};
use domain::support::message::Noun;
use domain::{Command, Refusal};
use leptos::prelude::*;

use super::history::{named_version, origin};
use crate::forms::Fields;
use crate::pages::shared::next_page::author_after;
use crate::request::OrgContext;
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{ButtonLink, Confirmation, Findings, Notice, Page, PageResult, Tone, differences, view};

pub async fn confirm_restore(ctx: OrgContext) -> PageResult {
    confirmation(&ctx, named_version(&ctx).await?)
}

fn confirmation(ctx: &OrgContext, version: Version) -> PageResult {
    let authority = ctx.authority()?;
    let role = authority.role(ctx.param("api_id"))?;
    authority.require(Operation::ManageRoles)?;
    let only_permissions = ctx.query("only_permissions") == "true";
    let (title, back) = (
        format!("Restore version {} of {}?", version.number, role.name),
        ctx.paths().role_history(&role.api_id),
    );

    let earlier = &version.role;
    let called_alike = (&earlier.name, &earlier.api_id, &earlier.description)
        == (&role.name, &role.api_id, &role.description);
    let choice = (!called_alike && !role.is_builtin()).then(|| {
        let (text, label, value) = match only_permissions {
            true => ("The role keeps today's name, API id and description.", "Restore those too", ""),
            false => (
                "This also restores the name, API id and description.",
                "Restore only the permissions",
                "true",
            ),
        };
        view! { <p>{text} " " <a href=ctx.url_with(&[("only_permissions", value)])>{label}</a></p> }
    });
    let intro = view! { <p class="muted">{format!("Version {}: {}.", version.number, origin(&version))}</p> };
    let dead_end = |content: AnyView| {
        let body = view! { <div class="card stack confirmation">{content} <div class="card-foot"><ButtonLink label="Back to the history" href=back.clone() /></div></div> };
        Ok(Page::new(title.clone(), body).parent("History", back.clone()))
    };

    let command = Command::RestoreRole {
        api_id: role.api_id.clone(),
        seen: None,
        version: Some(Box::new(version.clone())),
        extent: RestoreScope::permissions_if(only_permissions),
    };
    let plan = match ctx.dry_run(&command) {
        Ok(plan) if plan.changes.is_empty() => {
            return dead_end(
                view! { {intro} <p>"Restoring this would change nothing in the role."</p> {choice} },
            );
        }
        Ok(plan) => plan,
        Err(refusal) => {
            let reasons =
                refusal.problems.into_iter().map(|problem| view! { <p>{problem.message}</p> }).collect_view();
            let why = view! { <div class="notice danger"><strong>"This version cannot be restored."</strong> {reasons}</div> };
            return dead_end(view! { {intro} {why} {choice} });
        }
    };
    let restored = plan.after.role(&role.id).ok_or_else(|| Refusal::no_such(Noun::Role))?;
    let renamed = (restored.api_id != role.api_id).then(|| {
        view! { <Notice tone=Tone::Warning text=format!("Integrations that name the role “{}” will stop working. Its holders keep it.", role.api_id) /> }
    });
    let review = ctx.review(&command)?;
    let body = view! {
        {intro}
        <h2>"What changes in the role"</h2>
        {differences(role_differences_in(&ctx.organization, Some(role), Some(restored)))}
        {renamed}
        {choice}
        <Findings review=review.clone() />
    };
    let form = (ctx.form::<RestoreRole>().with("role", &role.api_id).with("version", role.version))
        .with("number", version.number)
        .with("only_permissions", only_permissions)
        .reviewed(&review);
    Ok(Confirmation { form, title, button: "Restore version", back: ("History".into(), back) }
        .plain_page(body))
}

#[server(prefix = "/actions", endpoint = "roles/restore")]
pub async fn restore_role(#[server(flatten)] fields: Fields) -> ActionResult {
    let (ctx, role) =
        (OrgContext::authorize(fields.required("org")?).await?, fields.required::<String>("role")?);
    let (number, version) = (fields.required("number")?, fields.required("version")?);
    let extent = RestoreScope::permissions_if(fields.parse("only_permissions")? == Some(true));
    let command =
        ctx.store().audit().restore_command(&ctx.authority()?, &role, number, extent, Some(version)).await?;
    let committed = ctx.commit_reviewed(command, &fields).await?;
    let restored =
        ctx.organization.role_by_api_id(&role).and_then(|role| committed.organization.role(&role.id));
    let history = ctx.paths().role_history(&restored.ok_or_else(|| Refusal::no_such(Noun::Role))?.api_id);
    let still_reads = author_after(&ctx, &committed).is_some_and(|author| author.may(Operation::ReadRoles));
    let next = if still_reads { history } else { ctx.paths().home() };
    Ok(ActionSuccess::notice(format!("Restored version {number}.")).then(next))
}
