//! Groups: their place in the tree, their members, and what is in them.

use std::sync::Arc;

use domain::catalog::Operation;
use domain::command::GroupEdit;
use domain::group::{Group, GroupId};
use domain::plan::Subject;
use domain::resource::Holder;
use domain::text::{count, fold};
use domain::{Authority, Command, Organization, OrganizationId, Refusal};
use leptos::prelude::*;

use super::users::{held_resources, picked_resources, picked_roles, roles_picker};
use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::islands::picker::Kind;
use crate::ui::{
    ButtonLink, Confirmation, Form, FormStart, ListState, Page, PickerField, Shown, TextField, Tone,
};
use crate::visit::Place;

/// The names from the top of the tree down to the group, of those that the viewer may see.
fn trail<'a>(authority: &Authority<'a>, group: GroupId) -> Vec<&'a str> {
    let visible = authority.organization.lineage(group).filter_map(|id| authority.group(id).ok());
    let mut names: Vec<&str> = visible.map(|group| group.name.as_str()).collect();
    names.reverse();
    names
}

pub fn list(place: &Place) -> Shown {
    let (authority, list) = (place.authority()?, ListState::new(place));
    authority.require_somewhere(Operation::ReadGroups)?;
    let organization: &Organization = &place.organization;
    let mut groups = authority.groups(&list.search());
    match list.sort {
        "name" => {}
        "members" => groups.sort_by_cached_key(|group| organization.members(group.id).count()),
        _ => groups.sort_by_cached_key(|group| {
            trail(&authority, group.id).into_iter().map(fold).collect::<Vec<String>>()
        }),
    }
    let held = match organization.catalog().declared_types().collect::<Vec<_>>()[..] {
        [only] => only.plural.clone(),
        _ => "Resources".into(),
    };
    let head = view! {
        {list.column("name", "Group", false)}
        {list.column("tree", "Part of", true)}
        {list.column("members", "Members", false)}
        <th scope="col">{held}</th>
    };
    let row = |group: &Arc<Group>| {
        let mut above = trail(&authority, group.id);
        above.pop();
        view! {
            <tr>
                <td><a class="name" href=place.url(&["groups", &group.id.to_string()])>{group.name.clone()}</a></td>
                <td class="muted">{above.join(" › ")}</td>
                <td class="number">{organization.members(group.id).count()}</td>
                <td class="number">{organization.resources_held_by(Holder::Group(group.id)).count()}</td>
            </tr>
        }
    };
    let creates = authority.may_somewhere(Operation::CreateGroups);
    let advice = if creates { "Create one for each region or team." } else { "You are not in any group." };
    let body = view! {
        {list.search_bar("groups", Vec::new())}
        {list.table(list.paged(groups), head, row, ("No groups yet", advice))}
    };
    let create = creates
        .then(|| view! { <ButtonLink label="New group" href=place.url(&["new-group"]) tone=Tone::Accent /> });
    Ok(Page::new("Groups", body)
        .lead("Regions and teams. A group decides how far its members' permissions reach.")
        .actions(create))
}

pub fn new(place: &Place) -> Shown {
    let authority = place.authority()?;
    authority.require_somewhere(Operation::CreateGroups)?;
    let body = group_form(&authority, &place.form::<CreateGroup>(), &Group::default(), true, "Create group");
    Ok(Page::new("New group", body).under("Groups", place.url(&["groups"])))
}

fn named_group<'a>(place: &Place, authority: &Authority<'a>) -> Result<&'a Arc<Group>, Refusal> {
    authority.group(place.param("id").parse().map_err(|_| Refusal::not_found("group"))?)
}

pub fn edit(place: &Place) -> Shown {
    let authority = place.authority()?;
    let group = named_group(place, &authority)?;
    let may = |operation: Operation| authority.may_on_group(operation, group);
    let editable =
        [Operation::UpdateGroups, Operation::ManageMembers, Operation::AssignGroupRoles].into_iter().any(may);
    let form = place.form::<SaveGroup>().with("group", group.id).seen(group.version).editable_if(editable);
    let body = group_form(&authority, &form, group, may(Operation::UpdateGroups), "Save group");
    let actions = view! {
        {authority.may_somewhere(Operation::ReadUsers).then(|| view! { <ButtonLink label="List members" href=format!("{}?group={}", place.url(&["users"]), group.id) /> })}
        {may(Operation::UpdateGroups).then(|| view! { <ButtonLink label="Delete" href=place.url(&["groups", &group.id.to_string(), "delete"]) tone=Tone::Danger /> })}
    };
    Ok(Page::new(group.name.clone(), body).under("Groups", place.url(&["groups"])).actions(actions))
}

fn group_form(authority: &Authority<'_>, form: &Form, group: &Group, movable: bool, submit: &str) -> AnyView {
    let organization = authority.organization;
    let may = |operation: Operation| authority.may_on_group(operation, group);
    // A parent that the viewer cannot see would look like none, and be saved as that.
    let sees_parent = group.parent.is_none_or(|id| authority.group(id).is_ok());
    let parent = PickerField::new(Kind::Groups, "parent_id", "Part of", group.parent).editable_if(movable);
    let parent = PickerField { none: Some("No other group"), except: Some(group.id.to_string()), ..parent };
    let members = PickerField::new(
        Kind::Users,
        "members",
        "Members",
        organization.members(group.id).map(|member| member.id),
    );
    let has_roles = organization.catalog().base_roles.is_empty() || !group.roles.is_empty();
    let roles = has_roles.then(|| {
        roles_picker(organization, "Roles of its members", &group.roles)
            .editable_if(may(Operation::AssignGroupRoles))
    });
    view! {
        <form method="post" action=form.action() class="card stack">
            <FormStart form />
            <div class="grid"><TextField form name="name" label="Name" value=&group.name required=true read_only=!movable /></div>
            <div class="grid pickers">
                {sees_parent.then(|| parent.view(form, authority))}
                {members.editable_if(may(Operation::ManageMembers)).view(form, authority)}
                {roles.map(|roles| roles.view(form, authority))}
                {held_resources(authority, form, Holder::Group(group.id))}
            </div>
            {form.footer(submit)}
        </form>
    }
    .into_any()
}

pub fn confirm_delete(place: &Place) -> Shown {
    let group = named_group(place, &place.authority()?)?;
    place.try_out(&Command::DeleteGroup { id: group.id, seen: None })?;
    let organization: &Organization = &place.organization;
    let members = count(organization.members(group.id).count(), "member", "members");
    let held = count(organization.resources_held_by(Holder::Group(group.id)).count(), "record", "records");
    let children = organization.children(Some(group.id)).count();
    let body = view! {
        <p>{format!("It has {members} and holds {held}. These all stay, but any access that came through the group ends. This cannot be undone.")}</p>
        {(children > 0).then(|| view! { <p>{format!("What is directly below it ({}) moves up one level.", count(children, "group", "groups"))}</p> })}
    };
    let form = place.form::<DeleteGroup>().with("group", group.id).with("version", group.version);
    let back = (group.name.clone(), place.url(&["groups", &group.id.to_string()]));
    Ok(Confirmation { form, title: format!("Delete {}?", group.name), button: "Delete group", back }
        .page(body))
}

fn edit_from(
    organization: &Organization,
    fields: &Fields,
    group: Option<&Arc<Group>>,
) -> Result<GroupEdit, Refusal> {
    Ok(GroupEdit {
        name: fields.text("name"),
        parent: fields.has("parent_id").then(|| fields.number("parent_id")).transpose()?,
        roles: picked_roles(organization, fields, group.map_or(&[], |group| &group.roles))?,
        members: fields.picked("members")?,
        holds: picked_resources(organization, fields)?,
    })
}

#[server(prefix = "/actions", endpoint = "groups/create")]
pub async fn create_group(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let committed =
        place.commit(Command::CreateGroup(edit_from(&place.organization, &fields, None)?)).await?;
    let Subject::Group(id) = committed.subject else { return Err(Failure::Unavailable) };
    Ok(Done::notice("The group is created.").then(place.url(&["groups", &id.to_string()])))
}

#[server(prefix = "/actions", endpoint = "groups/save")]
pub async fn save_group(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let id: GroupId = fields.required("group")?;
    let edit = edit_from(&place.organization, &fields, place.organization.group(id))?;
    place.commit(Command::UpdateGroup { id, seen: Some(fields.required("version")?), edit }).await?;
    Ok(Done::notice("The group is saved."))
}

#[server(prefix = "/actions", endpoint = "groups/delete")]
pub async fn delete_group(org: OrganizationId, group: GroupId, version: u64) -> Result<Done, Failure> {
    let place = Place::current(org).await?;
    place.commit(Command::DeleteGroup { id: group, seen: Some(version) }).await?;
    Ok(Done::notice("The group is deleted.").then(place.url(&["groups"])))
}
