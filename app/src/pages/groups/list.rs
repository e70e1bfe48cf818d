//! The groups list, drawn as a tree unless it is searched or sorted by another column.

use std::sync::Arc;

use domain::model::catalog::Operation;
use domain::model::group::{Group, GroupId};
use domain::model::resource::Holder;
use domain::support::wording::join_list;
use domain::{Authority, Organization};
use leptos::prelude::*;

use super::noun;
use crate::pages::shared::hints::hint_list;
use crate::pages::shared::reasons::why_not;
use crate::request::{OrgContext, paths};
use crate::ui::{ButtonLink, ListState, Page, PageResult, Tone, view};

/// Deeper groups are indented no further than this, so that their names stay on screen.
const MAX_INDENT: usize = 8;

/// The names from the top of the tree down to the group, of those that the viewer may see.
fn ancestor_names<'a>(authority: &Authority<'a>, group: GroupId) -> Vec<&'a str> {
    let visible = authority.organization.lineage(group).filter_map(|id| authority.group(id).ok());
    let mut names: Vec<&str> = visible.map(|group| group.name.as_str()).collect();
    names.reverse();
    names
}

pub fn page(ctx: &OrgContext) -> PageResult {
    let (authority, list) = (ctx.authority()?, ListState::new(ctx));
    if !authority.lists_groups() {
        authority.require_somewhere(Operation::ReadGroups)?;
    }
    let organization: &Organization = &ctx.organization;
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
    let is_tree = ["", "tree"].contains(&list.sort) && !list.descending && ctx.query("q").is_empty();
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
        let name = &group.name;
        let mut above = ancestor_names(&authority, group.id);
        above.pop();
        let steps = if is_tree { above.len().min(MAX_INDENT) } else { 0 };
        let roles: Vec<&String> =
            group.roles.iter().filter_map(|one| Some(&organization.role(&one.role)?.name)).collect();
        let add = view! { <a class="button small" href=paths::with_query(ctx.paths().new_group(), &[("parent", &group.id.to_string())]) aria-label=format!("Add below {name}")>"Add below"</a> };
        let shift = view! { <a class="button small" href=ctx.paths().move_group(group.id) aria-label=format!("Move {name}")>"Move"</a> };
        view! {
            <tr>
                <td>
                    <div class="tree-node">
                        {(0..steps).map(|_| view! { <span class="tree-step"></span> }).collect_view()}
                        <a class="name" href=ctx.paths().group(group.id)>{name.clone()}</a>
                    </div>
                </td>
                <td class="muted">{above.join(" › ")}</td>
                {has_roles.then(|| view! { <td class="optional muted">{join_list(&roles, 2)}</td> })}
                {has_members.then(|| view! { <td class="number">{member_count(group).map_or("Hidden".into(), |count| count.to_string())}</td> })}
                {held.is_some().then(|| view! { <td class="number optional">{organization.resources_held_by(Holder::Group(group.id)).count()}</td> })}
                <td class="end nowrap optional">
                    {creates.then_some(add)} " " {authority.may_on_group(Operation::UpdateGroups, group).then_some(shift)}
                </td>
            </tr>
        }
    };
    let (noun, plural) = (noun(ctx), labels.group_plural().to_lowercase());
    let (empty, advice) = match why_not(authority.require_somewhere(Operation::ReadGroups)) {
        Some(why) => (format!("You can create {plural}, but not see them"), why),
        None if creates => (format!("No {plural} yet"), "Create one for each region or team.".into()),
        None => (format!("No {plural} yet"), format!("You are not in any {noun}.")),
    };
    let body = view! {
        {hint_list(ctx, &authority.group_hints())}
        {list.search_bar(&plural, Vec::new())}
        {list.table(list.paged(groups), head, row, (&empty, &advice))}
    };
    let create =
        view! { <ButtonLink label=format!("New {noun}") href=ctx.paths().new_group() tone=Tone::Accent /> };
    let lead = format!("A {noun} decides how far its members' permissions reach, and can give them roles.");
    Ok(Page::new(labels.group_plural(), body).lead(lead).actions(creates.then_some(create)))
}
