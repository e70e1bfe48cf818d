//! Groups: their place in the tree, their members, and what is in them.

mod members;
mod tree;

use std::sync::Arc;

use domain::catalog::Operation;
use domain::command::GroupEdit;
use domain::decision::Target;
use domain::delegation::Giving;
use domain::group::{Group, GroupId};
use domain::plan::Subject;
use domain::resource::Holder;
use domain::role::Role;
use domain::text::count;
use domain::{Authority, Command, Organization, Refusal};
use leptos::prelude::*;

pub use self::members::may_add_to;
use self::members::{members_field, roles_beyond};
pub use self::tree::{list, move_dialog};
use super::assignments::{RolesField, held_resources, picked_resources, picked_roles};
use super::audit::activity_link;
use super::landing;
use super::reasons::{role_names, who_may_give, why_not};
use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::islands::picker::Kind;
use crate::ui::{
    ButtonLink, Confirmation, Findings, Form, FormStart, Notice, Page, PickerField, Shown, TextField, Tone,
};
use crate::visit::Place;

/// The catalog's word for a group, inside a sentence.
fn noun(place: &Place) -> String {
    place.organization.catalog().labels.group_noun().to_lowercase()
}

/// Whether the list is of any use to the viewer: they see some groups, or can create one.
pub fn has_list(authority: &Authority<'_>) -> bool {
    authority.may_somewhere(Operation::ReadGroups) || authority.may_somewhere(Operation::CreateGroups)
}

fn under_list(place: &Place, page: Page) -> Page {
    page.under(place.organization.catalog().labels.group_plural(), place.url(&["groups"]))
}

pub fn new(place: &Place) -> Shown {
    let authority = place.authority()?;
    authority.require_somewhere(Operation::CreateGroups)?;
    let group = Group { parent: place.query("parent").parse().ok(), ..Group::default() };
    let body = group_form(place, &authority, &place.form::<CreateGroup>(), &group, true, "Create");
    Ok(under_list(place, Page::new(format!("New {}", noun(place)), body)))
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
    let target = Target::group(&place.organization, group);
    let why_locked =
        why_not(authority.require_on(Operation::UpdateGroups, &target, "")).map(|why| match editable {
            true => {
                let who = authority.referral(|other| other.may_on(Operation::UpdateGroups, &target));
                format!("You cannot rename or move this {}. {who}", noun(place))
            }
            false => why,
        });
    let body = view! {
        {why_locked.map(|text| view! { <Notice text /> })}
        {group_form(place, &authority, &form, group, may(Operation::UpdateGroups), "Save")}
    };
    let lists_members = authority.may_somewhere(Operation::ReadUsers) && authority.sees_members_of(group);
    // Deleting a group takes its roles from its members.
    let deletes = may(Operation::DeleteGroups) && roles_beyond(&authority, group).is_empty();
    let actions = view! {
        {activity_link(place, &Subject::Group(group.id))}
        {lists_members.then(|| view! { <ButtonLink label="List members" href=format!("{}?group={}", place.url(&["users"]), group.id) /> })}
        {deletes.then(|| view! { <ButtonLink label="Delete" href=place.url(&["groups", &group.id.to_string(), "delete"]) tone=Tone::Danger /> })}
    };
    Ok(under_list(place, Page::new(group.name.clone(), body)).actions(actions))
}

fn parent_picker(group: &Group) -> PickerField {
    let parent = PickerField::new(Kind::Groups, "parent_id", "Part of", group.parent);
    PickerField { none: Some("Nothing: it is at the top"), except: Some(group.id.to_string()), ..parent }
}

fn group_form(
    place: &Place,
    authority: &Authority<'_>,
    form: &Form,
    group: &Group,
    movable: bool,
    verb: &str,
) -> AnyView {
    let organization = authority.organization;
    // A parent that the viewer does not know would look like none, and be saved as that.
    let parent = group.parent.and_then(|id| organization.group(id));
    let knows_parent = parent.is_none_or(|parent| authority.knows_group(parent));
    let parent = parent_picker(group).editable_if(movable);
    let beyond = roles_beyond(authority, group);
    let why_limited = (!beyond.is_empty() && (!form.read_only || authority.may_on_group(Operation::DeleteGroups, group))).then(|| {
        let text = format!(
            "Its members get {}, which you cannot give. So you cannot change who is in this {}, or delete it. {}",
            role_names(&beyond),
            noun(place),
            who_may_give(authority, Operation::ManageMembers, &beyond, Giving::ToOthers)
        );
        view! { <Notice text /> }
    });
    view! {
        <form method="post" action=form.action() class="card stack">
            <FormStart form />
            {why_limited}
            <div class="grid"><TextField form name="name" label="Name" value=&group.name required=true read_only=!movable /></div>
            <div class="grid pickers">
                {knows_parent.then(|| parent.view(form, authority))}
                {members_field(authority, form, group, beyond.is_empty())}
                {roles_field(place, authority, form, group, &beyond)}
                {held_resources(authority, form, Holder::Group(group.id), true)}
            </div>
            {form.footer(&format!("{verb} {}", noun(place)))}
        </form>
    }
    .into_any()
}

fn roles_field(
    place: &Place,
    authority: &Authority<'_>,
    form: &Form,
    group: &Group,
    beyond: &[&Role],
) -> Option<AnyView> {
    let target = Target::group(authority.organization, group);
    let why_read_only = why_not(authority.require_on(Operation::AssignGroupRoles, &target, ""));
    let editable = why_read_only.is_none();
    let is_member = authority.user().is_some_and(|viewer| viewer.groups.contains(&group.id));
    let field = RolesField {
        label: "Roles of its members",
        assignments: &group.roles,
        is_new: false,
        giving: editable.then_some(if is_member { Giving::ToSelf } else { Giving::ToOthers }),
        operation: Operation::AssignGroupRoles,
        may_take: &|role| editable && beyond.iter().all(|other| other.id != role.id),
        hint: why_read_only.filter(|_| !form.read_only),
    };
    (editable || !group.roles.is_empty()).then(|| field.view(place, form, authority))
}

pub fn confirm_delete(place: &Place) -> Shown {
    let authority = place.authority()?;
    let group = named_group(place, &authority)?;
    let review = place.review(&Command::DeleteGroup { id: group.id, seen: None })?;
    let organization: &Organization = &place.organization;
    let members = match authority.sees_members_of(group) {
        true => format!("has {}", count(organization.members(group.id).count(), "member", "members")),
        false => "may have members".into(),
    };
    let held = count(organization.resources_held_by(Holder::Group(group.id)).count(), "record", "records");
    let labels = &organization.catalog().labels;
    let children = organization.children(Some(group.id)).count();
    let body = view! {
        <p>{format!("It {members} and holds {held}. These all stay, but any access that came through it ends. This cannot be undone.")}</p>
        {(children > 0).then(|| view! { <p>{format!("What is directly below it ({}) moves up one level.", count(children, labels.group_noun(), labels.group_plural()).to_lowercase())}</p> })}
        <Findings review=review.clone() />
    };
    let form =
        place.form::<DeleteGroup>().with("group", group.id).with("version", group.version).reviewed(&review);
    let back = (group.name.clone(), place.url(&["groups", &group.id.to_string()]));
    Ok(Confirmation { form, title: format!("Delete {}?", group.name), button: "Delete", back }.page(body))
}

fn edit_from(place: &Place, fields: &Fields, group: Option<&Arc<Group>>) -> Result<GroupEdit, Refusal> {
    Ok(GroupEdit {
        name: fields.text("name"),
        parent: fields.has("parent_id").then(|| fields.number("parent_id")).transpose()?,
        roles: picked_roles(place, fields, group.map_or(&[], |group| &group.roles))?,
        members: fields.picked("members")?,
        holds: picked_resources(&place.organization, fields)?,
    })
}

#[server(prefix = "/actions", endpoint = "groups/create")]
pub async fn create_group(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let committed =
        place.commit_reviewed(Command::CreateGroup(edit_from(&place, &fields, None)?), &fields).await?;
    let Subject::Group(id) = committed.subject else { return Err(Failure::Unavailable) };
    Ok(Done::notice(format!("The {} is created.", noun(&place))).then(landing::group(
        &place,
        &committed,
        Some(id),
    )))
}

#[server(prefix = "/actions", endpoint = "groups/save")]
pub async fn save_group(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let id: GroupId = fields.required("group")?;
    let edit = edit_from(&place, &fields, place.organization.group(id))?;
    let committed = place
        .commit_reviewed(Command::UpdateGroup { id, seen: Some(fields.required("version")?), edit }, &fields)
        .await?;
    let (verb, next) = if fields.has("moving") { ("moved", None) } else { ("saved", Some(id)) };
    Ok(Done::notice(format!("The {} is {verb}.", noun(&place)))
        .then(landing::group(&place, &committed, next)))
}

#[server(prefix = "/actions", endpoint = "groups/delete")]
pub async fn delete_group(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let command =
        Command::DeleteGroup { id: fields.required("group")?, seen: Some(fields.required("version")?) };
    let committed = place.commit_reviewed(command, &fields).await?;
    Ok(Done::notice(format!("The {} is deleted.", noun(&place)))
        .then(landing::group(&place, &committed, None)))
}
