//! Deleting a resource, after a confirmation.

use domain::Command;
use leptos::prelude::*;

use super::posted::{name_of, posted_resource};
use crate::forms::Fields;
use crate::pages::shared::next_page;
use crate::request::OrgContext;
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{Confirmation, PageResult, view};

pub fn confirm_delete(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let kind = authority.resource_type(ctx.param("type"))?;
    let resource = authority.resource(kind, ctx.param("id"))?;
    ctx.dry_run(&Command::DeleteResource { key: resource.key.clone(), seen: None })?;
    let form = ctx
        .form::<DeleteResource>()
        .with("type", &kind.name)
        .with("id", &resource.key.id)
        .with("version", resource.version);
    let text = format!(
        "This {} is removed with its fields, and nobody has access to it any more. This cannot be undone.",
        kind.noun()
    );
    let back = (resource.display_name().to_owned(), ctx.paths().resource(&resource.key));
    Ok(Confirmation { form, title: format!("Delete {}?", resource.display_name()), button: "Delete", back }
        .page(view! { <p>{text}</p> }))
}

#[server(prefix = "/actions", endpoint = "resources/delete")]
pub async fn delete_resource(#[server(flatten)] fields: Fields) -> ActionResult {
    let (ctx, key, seen) = posted_resource(&fields).await?;
    let notice = format!("Deleted {}.", name_of(&ctx.organization, &key));
    let committed = ctx.commit(Command::DeleteResource { key: key.clone(), seen }).await?;
    Ok(ActionSuccess::notice(notice).then(next_page::resource(&ctx, &committed, &key)))
}
