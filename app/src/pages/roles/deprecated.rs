//! Replacing a role's deprecated permissions with their successors.

use domain::Command;
use domain::model::role::Role;
use leptos::prelude::*;

use crate::forms::Fields;
use crate::request::OrgContext;
use crate::response::ActionResult;
use crate::ui::{Confirmation, Findings, PageResult, view};

fn replacing(ctx: &OrgContext, role: &Role, seen: Option<u64>) -> Command {
    Command::UpdateRole {
        api_id: role.api_id.clone(),
        seen,
        edit: role.replacing_deprecated(ctx.organization.catalog()),
    }
}

pub fn confirm_replace(ctx: &OrgContext) -> PageResult {
    let (role, catalog) = (ctx.authority()?.role(ctx.param("api_id"))?, ctx.organization.catalog());
    let review = ctx.review(&replacing(ctx, role, None))?;
    let swaps = role.deprecated(catalog).into_iter().map(|old| {
        let new = catalog.replacements(old).last().unwrap_or(old);
        view! { <li><code>{old.name.clone()}</code> " becomes " <code>{new.name.clone()}</code></li> }
    });
    let swaps: Vec<_> = swaps.collect();
    let text = match swaps.is_empty() {
        true => "This role has no deprecated permission.",
        false => "A check of a deprecated name still passes for whoever holds its replacement.",
    };
    let form = ctx
        .form::<ReplaceDeprecated>()
        .with("role", &role.api_id)
        .with("version", role.version)
        .reviewed(&review);
    let title = format!("Replace the deprecated permissions of {}?", role.name);
    let back = (role.name.clone(), ctx.paths().role(&role.api_id));
    let body = view! { <p>{text}</p> <ul>{swaps}</ul> <Findings review /> };
    Ok(Confirmation { form, title, button: "Replace them", back }.plain_page(body))
}

#[server(prefix = "/actions", endpoint = "roles/replace-deprecated")]
pub async fn replace_deprecated(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    let role = ctx.authority()?.role(&fields.required::<String>("role")?)?;
    let command = replacing(&ctx, role, Some(fields.required("version")?));
    super::saving::saved(&ctx, &ctx.commit_reviewed(command, &fields).await?, "Saved")
}
