//! Resetting a built-in role and deleting a custom one, each after a confirmation that shows its effect.

use domain::command::Successor;
use domain::decision::delegation::Giving;
use domain::model::catalog::Operation;
use domain::model::role::Role;
use domain::support::message::{Listed, Message, Noun};
use domain::support::paging::Search;
use domain::support::wording::pluralize;
use domain::{Authority, Command, Refusal, RefusalKind};
use leptos::prelude::*;

use super::parts::holders_phrase;
use crate::forms::Fields;
use crate::pages::shared::next_page;
use crate::pages::shared::reasons::{role_names, why_not};
use crate::request::OrgContext;
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{Confirmation, Findings, Notice, Page, PageResult, Select, SelectOption, Tone, view};

/// The option value for "no other role". It cannot be an API id, since none starts with a hyphen.
const NO_SUCCESSOR: &str = "-";
/// Each try plans the whole deletion, and a refusal of one successor nearly always applies to all of them.
const MAX_SUCCESSORS_TRIED: usize = 5;

pub fn confirm_reset(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let role = authority.role(ctx.param("api_id"))?;
    let review = ctx.review(&Command::ResetRole { api_id: role.api_id.clone(), seen: None })?;
    let catalog = ctx.organization.catalog();
    let default = catalog.builtin_role(&role.id).unwrap_or(role);
    let only_in = |verb: &str, one: &Role, other: &Role| {
        let ids = one.grants.permissions().filter(|&id| !other.grants.contains(id));
        let items: Vec<_> =
            ids.map(|id| view! { <li class="badge">{catalog.permission(id).label.clone()}</li> }).collect();
        let heading = format!("{verb} {}", pluralize(items.len(), "permission", "permissions"));
        (!items.is_empty()).then(|| view! { <h2>{heading}</h2> <ul class="chips">{items}</ul> })
    };
    let body = view! {
        <p>{format!("This organization's changes to the role are discarded. It is held by {}.", holders_phrase(&ctx.organization, role))}</p>
        {only_in("The role gains", default, role)}
        {only_in("The role loses", role, default)}
        {(role.assigns != default.assigns).then(|| {
            let assigned: Vec<&Role> = ctx.organization.assigned_roles(default).collect();
            let assigned = if assigned.is_empty() { "no roles".into() } else { role_names(&assigned) };
            view! { <p>{format!("Afterwards it can assign {assigned}.")}</p> }
        })}
        <Findings review=review.clone() />
    };
    let form =
        ctx.form::<ResetRole>().with("role", &role.api_id).with("version", role.version).reviewed(&review);
    let back = (role.name.clone(), ctx.paths().role(&role.api_id));
    Ok(Confirmation {
        form,
        title: format!("Reset {} to its default?", role.name),
        button: "Reset role",
        back,
    }
    .page(body))
}

pub fn confirm_delete(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let role = authority.role(ctx.param("api_id"))?;
    authority.require(Operation::ManageRoles)?;
    let delete =
        |successor| ctx.dry_run(&Command::DeleteRole { api_id: role.api_id.clone(), seen: None, successor });
    let form = ctx.form::<DeleteRole>().with("role", &role.api_id).with("version", role.version);
    let (title, holders) = (format!("Delete {}?", role.name), authority.describe_holders(role));
    let back = (role.name.clone(), ctx.paths().role(&role.api_id));
    let held_by = match holders.is_empty() {
        true => "Nobody holds this role.".into(),
        false => format!("It is held by {}.", Listed::<Message>::new(holders.iter().cloned(), 10)),
    };
    let choice = if role.is_builtin() || holders.is_empty() {
        delete(None).map(|_| None)
    } else {
        successors(&authority, role, |successor| delete(Some(successor)).map(drop)).map(Some)
    };
    let options = match choice {
        Ok(options) => options,
        Err(refusal) if role.is_builtin() => return Err(refusal.into()),
        Err(refusal) => {
            let text = format!("{held_by} {}", why_not::<()>(Err(refusal)).unwrap_or_default());
            let notice = view! { <Notice title="You cannot delete this role" text tone=Tone::Warning /> };
            return Ok(Page::new(title, notice).parent(back.0, back.1));
        }
    };
    let mut assigners = ctx.organization.roles_assigning(&role.id);
    assigners.retain(|other| other.id != role.id);
    let body = view! {
        <p>{format!("{held_by} Deleting it cannot be undone.")}</p>
        {(!assigners.is_empty()).then(|| view! { <p>{format!("It is also taken out of the roles that {} can assign.", role_names(&assigners))}</p> })}
        {options.map(|options| view! { <Select form=&form name="reassign_to" label="What its holders get instead" options /> })}
    };
    Ok(Confirmation { form, title, button: "Delete role", back }.page(body))
}

/// The options for what the role's holders get instead, or the reason why the viewer cannot delete it at all.
fn successors(
    authority: &Authority<'_>,
    role: &Role,
    try_with: impl Fn(Successor) -> Result<(), Refusal>,
) -> Result<Vec<SelectOption>, Refusal> {
    let mut candidates = authority.roles(&Search::default())?;
    candidates.retain(|candidate| {
        candidate.can_succeed(role)
            && (candidate.resource.is_some() || authority.may_give_role(candidate, Giving::ToOthers))
    });
    // Having no successor can be refused where having one is not, as when it would lock everyone out.
    let without_successor = try_with(Successor::Nothing);
    let works = |candidate: &&Role| try_with(Successor::Role(candidate.api_id.clone())).is_ok();
    if let Err(refusal) = &without_successor
        && refusal.kind == RefusalKind::Forbidden
        && !candidates.iter().take(MAX_SUCCESSORS_TRIED).any(works)
    {
        return Err(refusal.clone());
    }
    let nothing = match authority.organization.catalog().base_roles.is_empty() {
        true => "No other role",
        false => "The built-in role of their base role",
    };
    let nothing = without_successor.is_ok().then(|| SelectOption::new(NO_SUCCESSOR, nothing));
    let candidates =
        candidates.into_iter().map(|candidate| SelectOption::new(&candidate.api_id, &candidate.name));
    Ok([SelectOption::new("", "Choose…")].into_iter().chain(nothing).chain(candidates).collect())
}

#[server(prefix = "/actions", endpoint = "roles/reset")]
pub async fn reset_role(#[server(flatten)] fields: Fields) -> ActionResult {
    let (ctx, role) =
        (OrgContext::authorize(fields.required("org")?).await?, fields.required::<String>("role")?);
    let command = Command::ResetRole { api_id: role.clone(), seen: Some(fields.required("version")?) };
    let committed = ctx.commit_reviewed(command, &fields).await?;
    Ok(ActionSuccess::notice("The role is back at its default.").then(next_page::role(
        &ctx,
        &committed,
        Some(&role),
    )))
}

#[server(prefix = "/actions", endpoint = "roles/delete")]
pub async fn delete_role(#[server(flatten)] fields: Fields) -> ActionResult {
    let (ctx, role) =
        (OrgContext::authorize(fields.required("org")?).await?, fields.required::<String>("role")?);
    let successor = match fields.text("reassign_to").unwrap_or_default().as_str() {
        "" => None,
        NO_SUCCESSOR => Some(Successor::Nothing),
        candidate => Some(Successor::Role(candidate.to_owned())),
    };
    let name = ctx.organization.role_by_api_id(&role).map(|role| role.name.clone());
    let command = Command::DeleteRole { api_id: role, seen: Some(fields.required("version")?), successor };
    let committed = ctx.commit_reviewed(command, &fields).await?;
    Ok(ActionSuccess::notice(format!("Deleted {}.", name.ok_or_else(|| Refusal::no_such(Noun::Role))?))
        .then(next_page::role(&ctx, &committed, None)))
}
