//! A resource's placement: the owners, groups and tags that decide whose permissions reach it.

use domain::command::ResourceEdit;
use domain::decision::Target;
use domain::model::catalog::{ResourceOperation, ResourceType};
use domain::model::resource::Resource;
use domain::{Authority, Command, Reach, Refusal};
use leptos::prelude::*;

use super::posted::{no_access_note, posted_resource};
use crate::forms::Fields;
use crate::islands::picker::Kind;
use crate::pages::shared::next_page;
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{Checkboxes, Form, PickerField, SelectOption, view};

/// A hint for a viewer whose permission does not reach every resource, and who must keep this one within
/// their reach.
pub(super) fn reach_hint(
    authority: &Authority<'_>,
    operation: ResourceOperation,
    kind: &ResourceType,
) -> Option<AnyView> {
    let anywhere = Target::bare(authority.organization, kind.id);
    (!authority.may_on_resource(operation, &anywhere)).then(|| {
        let who = authority.referral(|other| other.may_on_resource(operation, &anywhere));
        let groups = authority.organization.catalog().labels.group_plural().to_lowercase();
        let owners = if kind.ownership.offers(Reach::Own) { "owners or " } else { "" };
        let text = format!("Choose {owners}{groups} that your own permission reaches. Need others? {who}");
        view! { <p class="hint">{text}</p> }
    })
}

pub(super) fn placement_fields(
    authority: &Authority<'_>,
    form: &Form,
    kind: &ResourceType,
    resource: &Resource,
) -> AnyView {
    let catalog = authority.organization.catalog();
    let owners = kind
        .ownership
        .offers(Reach::Own)
        .then(|| PickerField::new(Kind::Users, "owners", "Owners", &resource.owners));
    let groups = kind
        .ownership
        .offers(Reach::Group)
        .then(|| PickerField::new(Kind::Groups, "groups", catalog.labels.group_plural(), &resource.groups));
    let mut tags: Vec<&String> = catalog
        .base_roles
        .iter()
        .filter_map(|base| base.only_tagged.as_ref())
        .chain(&resource.tags)
        .collect();
    tags.sort();
    tags.dedup();
    let options: Vec<SelectOption> =
        tags.into_iter().map(|tag| SelectOption::new(tag, catalog.labels.tag(tag))).collect();
    view! {
        <div class="grid pickers">{owners.into_iter().chain(groups).map(|field| field.view(form, authority)).collect_view()}</div>
        {(authority.is_vendor() && !options.is_empty())
            .then(|| view! { <Checkboxes form name="tags" label="Tags" options values=resource.tags.clone() hint="Only support staff can change these." /> })}
    }
}

pub(super) fn placement_from(fields: &Fields) -> Result<ResourceEdit, Refusal> {
    Ok(ResourceEdit {
        owners: fields.picker_edit("owners")?,
        groups: fields.picker_edit("groups")?,
        tags: fields.checkbox_group("tags"),
        ..ResourceEdit::default()
    })
}

#[server(prefix = "/actions", endpoint = "resources/place")]
pub async fn place_resource(#[server(flatten)] fields: Fields) -> ActionResult {
    let (ctx, key, seen) = posted_resource(&fields).await?;
    let command = Command::UpdateResource { key: key.clone(), seen, edit: placement_from(&fields)? };
    let committed = ctx.commit_reviewed(command, &fields).await?;
    let groups = ctx.organization.catalog().labels.group_plural().to_lowercase();
    let notice = format!("The owners and {groups} are saved.{}", no_access_note(&ctx, &committed, &key));
    Ok(ActionSuccess::notice(notice).then(next_page::resource(&ctx, &committed, &key)))
}
