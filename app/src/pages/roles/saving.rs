//! The server functions that turn the role editor's form into a command.

use domain::command::RoleEdit;
use domain::model::change::ChangeTarget;
use domain::model::role::Role;
use domain::support::message::Noun;
use domain::support::wording::pluralize;
use domain::{Command, Reach, Refusal};
use leptos::prelude::*;
use store::commit::Committed;

use super::delegation::sent_assigns;
use crate::forms::Fields;
use crate::islands::role_editor::parse_line;
use crate::pages::shared::next_page;
use crate::request::OrgContext;
use crate::response::{ActionResult, ActionSuccess, AppError};

/// Parses the values of the editor's fields into entries, each with its reach if it had one to choose.
pub fn sent_entries<'a>(
    values: impl Iterator<Item = &'a str>,
) -> impl Iterator<Item = (String, Option<Reach>)> {
    let lines = values.flat_map(str::lines).filter(|line| !line.is_empty());
    lines.map(parse_line).map(|(name, reach)| (name.to_owned(), reach))
}

/// Reads the form. An entry whose reach is unchanged keeps the form that it has in `start` (stated or
/// implied), so that saving an untouched role changes nothing.
fn edit_from(ctx: &OrgContext, fields: &Fields, start: Option<&Role>) -> Result<RoleEdit, Refusal> {
    let values = [fields.list("permissions"), fields.list("levels")].concat();
    let stated = |(name, sent): &(String, Option<Reach>)| {
        let written = start.and_then(|role| *role.entries.get(name)?);
        let reach = match sent {
            Some(sent) if written != Some(*sent) => Some(*sent).filter(|&sent| sent != Reach::Organization),
            _ => written,
        };
        Some((name.clone(), reach?))
    };
    let entries: Vec<(String, Option<Reach>)> = sent_entries(values.iter().map(String::as_str)).collect();
    let assigned = start.map(|role| ctx.organization.assigned_api_ids(role)).unwrap_or_default();
    Ok(RoleEdit {
        api_id: fields.text("api_id"),
        name: fields.text("name"),
        description: fields.text("description"),
        resource: fields.optional("resource").flatten(),
        reach: Some(entries.iter().filter_map(stated).collect()),
        permissions: Some(entries.into_iter().map(|(name, _)| name).collect()),
        assigns: sent_assigns(fields, &assigned)?,
    })
}

/// The notice and next page after a role was created or saved.
pub fn saved(ctx: &OrgContext, committed: &Committed, verb: &str) -> ActionResult {
    let ChangeTarget::Role(id) = &committed.subject else { return Err(AppError::Unavailable) };
    let role = committed.organization.role(id).ok_or_else(|| Refusal::no_such(Noun::Role))?;
    let permissions = pluralize(
        super::parts::usable_permissions(&committed.organization, role),
        "permission",
        "permissions",
    );
    Ok(ActionSuccess::notice(format!("{verb} {}, with {permissions}.", role.name)).then(next_page::role(
        ctx,
        committed,
        Some(&role.api_id),
    )))
}

#[server(prefix = "/actions", endpoint = "roles/create")]
pub async fn create_role(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    let edit = RoleEdit { api_id: fields.optional("api_id").flatten(), ..edit_from(&ctx, &fields, None)? };
    saved(&ctx, &ctx.commit(Command::CreateRole(edit)).await?, "Created")
}

#[server(prefix = "/actions", endpoint = "roles/save")]
pub async fn save_role(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    let api_id: String = fields.required("role")?;
    let edit = edit_from(&ctx, &fields, ctx.organization.role_by_api_id(&api_id))?;
    let command = Command::UpdateRole { api_id, seen: Some(fields.required("version")?), edit };
    saved(&ctx, &ctx.commit_reviewed(command, &fields).await?, "Saved")
}
