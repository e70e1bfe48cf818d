//! Deleting a group, after showing who would lose access.

use domain::model::resource::Holder;
use domain::support::wording::pluralize;
use domain::{Command, Organization};
use leptos::prelude::*;

use super::{group_from_path, noun};
use crate::forms::Fields;
use crate::pages::shared::next_page;
use crate::request::OrgContext;
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{Confirmation, Findings, PageResult, view};

pub fn confirm_delete(ctx: &OrgContext) -> PageResult {
    let authority = ctx.authority()?;
    let group = group_from_path(ctx, &authority)?;
    let review = ctx.review(&Command::DeleteGroup { id: group.id, seen: None })?;
    let organization: &Organization = &ctx.organization;
    let members = match authority.sees_members_of(group) {
        true => format!("has {}", pluralize(organization.members(group.id).count(), "member", "members")),
        false => "may have members".into(),
    };
    let held =
        pluralize(organization.resources_held_by(Holder::Group(group.id)).count(), "record", "records");
    let labels = &organization.catalog().labels;
    let children = organization.children(Some(group.id)).count();
    let body = view! {
        <p>{format!("It {members} and holds {held}. These all stay, but any access that came through it ends. This cannot be undone.")}</p>
        {(children > 0).then(|| view! { <p>{format!("What is directly below it ({}) moves up one level.", pluralize(children, labels.group_noun(), labels.group_plural()).to_lowercase())}</p> })}
        <Findings review=review.clone() />
    };
    let form =
        ctx.form::<DeleteGroup>().with("group", group.id).with("version", group.version).reviewed(&review);
    let back = (group.name.clone(), ctx.paths().group(group.id));
    Ok(Confirmation { form, title: format!("Delete {}?", group.name), button: "Delete", back }.page(body))
}

#[server(prefix = "/actions", endpoint = "groups/delete")]
pub async fn delete_group(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    let command =
        Command::DeleteGroup { id: fields.required("group")?, seen: Some(fields.required("version")?) };
    let committed = ctx.commit_reviewed(command, &fields).await?;
    Ok(ActionSuccess::notice(format!("The {} is deleted.", noun(&ctx)))
        .then(next_page::group(&ctx, &committed, None)))
}
