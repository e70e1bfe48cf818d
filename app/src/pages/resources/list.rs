//! The list of the resources of one type.

use std::collections::BTreeSet;
use std::sync::Arc;

use domain::decision::Target;
use domain::decision::record_ref::RecordRef;
use domain::model::catalog::{ResourceOperation, ResourceType};
use domain::model::group::{Group, GroupId};
use domain::model::resource::Resource;
use domain::support::wording::join_list;
use domain::{Authority, Reach};
use leptos::prelude::*;

use crate::pages::shared::reasons::why_not;
use crate::request::OrgContext;
use crate::ui::{ButtonLink, ListState, Page, PageResult, Tone, view};

pub fn page(ctx: &OrgContext) -> PageResult {
    let (authority, list) = (ctx.authority()?, ListState::new(ctx));
    let kind = authority.resource_type(ctx.param("type"))?;
    if !authority.lists(kind) {
        authority.require_on_some_resource(ResourceOperation::Read, kind)?;
    }
    let catalog = ctx.organization.catalog();
    let (has_owners, has_groups) = (kind.ownership.offers(Reach::Own), kind.ownership.offers(Reach::Group));
    let is_shareable = catalog.is_shareable(kind);
    let resources = match list.sort {
        "id" => authority.resources_by_id(kind, &list.search()),
        _ => authority.resources(kind, &list.search()),
    };
    let head = view! {
        {list.column("name", "Name", true)}
        {has_groups.then(|| view! { <th scope="col">{catalog.labels.group_plural().to_owned()}</th> })}
        {has_owners.then(|| view! { <th scope="col" class="optional">"Owners"</th> })}
        {is_shareable.then(|| view! { <th scope="col">"Shared with"</th> })}
        {list.column("id", "Id", false)}
    };
    let row = |resource: &Arc<Resource>| {
        let owners: Vec<String> =
            resource.owners.iter().filter_map(|&id| authority.name_of(&RecordRef::User(id))).collect();
        let holders: BTreeSet<String> =
            resource.shares.iter().filter_map(|share| authority.name_of(&share.holder.into())).collect();
        view! {
            <tr>
                <td><a class="name" href=ctx.paths().resource(&resource.key)>{resource.display_name().to_owned()}</a></td>
                {has_groups.then(|| view! { <td class="muted">{group_names(&authority, kind, resource)}</td> })}
                {has_owners.then(|| view! { <td class="optional muted">{join_list(&owners, 2)}</td> })}
                {is_shareable.then(|| view! { <td class="muted">{join_list(&Vec::from_iter(holders), 2)}</td> })}
                <td><code>{resource.key.id.to_string()}</code></td>
            </tr>
        }
    };
    let creates = authority.may_on_some_resource(ResourceOperation::Create, kind);
    let plural = kind.plural.to_lowercase();
    let (empty, advice) = match why_not(authority.require_on_some_resource(ResourceOperation::Read, kind)) {
        Some(why) if kind.creator_role.is_none() => {
            (format!("You can create {plural}, but not see them"), why)
        }
        _ if creates => (format!("No {plural} yet"), "Add the first one.".into()),
        _ if authority.reads_elsewhere(kind) => (
            format!("No {plural} yet"),
            "Those of other organizations have a page of their own in the sidebar.".into(),
        ),
        _ => (format!("No {plural} yet"), "An administrator can give you access to some.".into()),
    };
    let body = view! {
        {list.search_bar(&kind.plural, Vec::new())}
        {list.table(list.paged(resources), head, row, (&empty, &advice))}
    };
    let create = creates.then(|| view! { <ButtonLink label=format!("New {}", kind.noun()) href=ctx.paths().new_resource(&kind.name) tone=Tone::Accent /> });
    Ok(Page::new(kind.plural.clone(), body).lead("Those that you have access to.").actions(create))
}

/// The names of the groups that a resource is in. A group that it is in through an owner reveals that owner's
/// membership, so it is named only if the viewer may see that.
fn group_names(authority: &Authority<'_>, kind: &ResourceType, resource: &Resource) -> String {
    let organization = authority.organization;
    let is_shown = |group: &Group| {
        let mut owners = resource.owners.iter().filter_map(|&id| organization.user(id));
        (resource.groups.contains(&group.id) && authority.knows_group(group))
            || owners.any(|owner| owner.groups.contains(&group.id) && authority.sees_membership(owner, group))
    };
    let groups: BTreeSet<GroupId> =
        Target::resource(organization, kind, resource).effective_groups().collect();
    let shown = groups.into_iter().filter_map(|id| organization.group(id)).filter(|group| is_shown(group));
    join_list(&shown.map(|group| &group.name).collect::<Vec<_>>(), 2)
}
