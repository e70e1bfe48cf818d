//! The groups as a tree, and moving one in it.

use std::sync::Arc;

use domain::catalog::Operation;
use domain::group::{Group, GroupId};
use domain::resource::Holder;
use domain::text::enumerate;
use domain::{Authority, Organization};
use leptos::prelude::*;

use super::{SaveGroup, has_list, named_group, noun, parent_picker};
use crate::pages::reasons::why_not;
use crate::ui::{ButtonLink, FormStart, ListState, Page, Shown, Tone};
use crate::visit::Place;

/// Deeper groups are drawn at this depth, so that their names stay in sight.
const DEEPEST_DRAWN: usize = 8;

/// The names from the top of the tree down to the group, of those that the viewer may see.
fn trail<'a>(authority: &Authority<'a>, group: GroupId) -> Vec<&'a str> {
    let visible = authority.organization.lineage(group).filter_map(|id| authority.group(id).ok());
    let mut names: Vec<&str> = visible.map(|group| group.name.as_str()).collect();
    names.reverse();
    names
}

pub fn list(place: &Place) -> Shown {
    let (authority, list) = (place.authority()?, ListState::new(place));
    if !has_list(&authority) {
        authority.require_somewhere(Operation::ReadGroups)?;
    }
    let organization: &Organization = &place.organization;
    let labels = &organization.catalog().labels;
    let is_flat = ["name", "members"].contains(&list.sort);
    let mut groups =
        if is_flat { authority.groups(&list.search()) } else { authority.groups_as_tree(&list.search()) };
    let member_count =
        |group: &Group| authority.sees_members_of(group).then(|| organization.member_ids(group.id).count());
    let has_members = authority.may_somewhere(Operation::ReadMembers);
    if list.sort == "members" {
        groups.sort_by_cached_key(|group| member_count(group));
    }
    let is_tree = ["", "tree"].contains(&list.sort) && !list.descending && place.query("q").is_empty();
    let types: Vec<_> =
        organization.catalog().declared_types().filter(|kind| kind.ownership.is_by_group()).collect();
    let held =
        types.first().map(|first| if types.len() == 1 { first.plural.clone() } else { "Records".into() });
    let has_roles = groups.iter().any(|group| !group.roles.is_empty());
    let creates = authority.may_somewhere(Operation::CreateGroups);
    let head = view! {
        {list.column("name", labels.group_noun(), false)}
        {list.column("tree", "Part of", true)}
        {has_roles.then(|| view! { <th scope="col" class="optional">"Roles"</th> })}
        {has_members.then(|| list.column("members", "Members", false))}
        {held.clone().map(|held| view! { <th scope="col" class="optional">{held}</th> })}
        <th scope="col" class="optional"><span class="visually-hidden">"Rearrange"</span></th>
    };
    let row = |group: &Arc<Group>| {
        let (id, name) = (group.id.to_string(), &group.name);
        let mut above = trail(&authority, group.id);
        above.pop();
        let steps = if is_tree { above.len().min(DEEPEST_DRAWN) } else { 0 };
        let roles: Vec<&String> =
            group.roles.iter().filter_map(|one| Some(&organization.role(&one.role)?.name)).collect();
        let add = view! { <a class="button small" href=format!("{}?parent={id}", place.url(&["new-group"])) aria-label=format!("Add below {name}")>"Add below"</a> };
        let shift = view! { <a class="button small" href=place.url(&["groups", &id, "move"]) aria-label=format!("Move {name}")>"Move"</a> };
        view! {
            <tr>
                <td>
                    <div class="tree-node">
                        {(0..steps).map(|_| view! { <span class="tree-step"></span> }).collect_view()}
                        <a class="name" href=place.url(&["groups", &id])>{name.clone()}</a>
                    </div>
                </td>
                <td class="muted">{above.join(" › ")}</td>
                {has_roles.then(|| view! { <td class="optional muted">{enumerate(&roles, 2)}</td> })}
                {has_members.then(|| view! { <td class="number">{member_count(group).map_or("Hidden".into(), |count| count.to_string())}</td> })}
                {held.is_some().then(|| view! { <td class="number optional">{organization.resources_held_by(Holder::Group(group.id)).count()}</td> })}
                <td class="end nowrap optional">
                    {creates.then_some(add)} " " {authority.may_on_group(Operation::UpdateGroups, group).then_some(shift)}
                </td>
            </tr>
        }
    };
    let (noun, plural) = (noun(place), labels.group_plural().to_lowercase());
    let (empty, advice) = match why_not(authority.require_somewhere(Operation::ReadGroups)) {
        Some(why) => (format!("You can create {plural}, but not see them"), why),
        None if creates => (format!("No {plural} yet"), "Create one for each region or team.".into()),
        None => (format!("No {plural} yet"), format!("You are not in any {noun}.")),
    };
    let body = view! {
        {crate::pages::roles::hint_list(place, &authority.group_hints())}
        {list.search_bar(&plural, Vec::new())}
        {list.table(list.paged(groups), head, row, (&empty, &advice))}
    };
    let create =
        view! { <ButtonLink label=format!("New {noun}") href=place.url(&["new-group"]) tone=Tone::Accent /> };
    let lead = format!("A {noun} decides how far its members' permissions reach, and can give them roles.");
    Ok(Page::new(labels.group_plural(), body).lead(lead).actions(creates.then_some(create)))
}

pub fn move_dialog(place: &Place) -> Shown {
    let authority = place.authority()?;
    let group = named_group(place, &authority)?;
    authority.require_on(
        Operation::UpdateGroups,
        &domain::decision::Target::group(&place.organization, group),
        "",
    )?;
    let form = place.form::<SaveGroup>().with("group", group.id).with("moving", "yes").seen(group.version);
    let body = view! {
        <form method="post" action=form.action() class="stack">
            <FormStart form=&form refused="Nothing was moved." />
            <p class="muted">"Everything below it moves with it."</p>
            {parent_picker(group).view(&form, &authority)}
            <div class="actions"><button class="button primary">"Move"</button></div>
        </form>
    };
    Ok(list(place)?.dialog(format!("Move {}", group.name), place.url(&["groups"]), body))
}
