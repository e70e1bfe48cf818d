//! Users: the list, each user's form, and their account.

mod access_fields;
pub mod export;
mod form;
pub mod import;
mod rights;
mod standing;

use std::sync::Arc;

use domain::catalog::Operation;
use domain::decision::Target;
use domain::group::GroupId;
use domain::text::{enumerate, fold};
use domain::user::{Status, User};
use domain::{Authority, Organization};
use leptos::prelude::*;

pub use self::form::{edit, new};
pub use self::standing::{confirm_delete, confirm_disable};
use crate::ui::{Avatar, ButtonLink, ListState, Opt, Page, Shown, Tone, status_badge};
use crate::visit::Place;

pub fn list(place: &Place) -> Shown {
    let (authority, list) = (place.authority()?, ListState::new(place));
    authority.require_somewhere(Operation::ReadUsers)?;
    let organization: &Organization = &place.organization;
    let role = Some(place.query("role"))
        .filter(|api_id| !api_id.is_empty())
        .map(|api_id| authority.role(api_id))
        .transpose()?;
    let group = place.query("group").parse().ok().map(|id| authority.group(GroupId(id))).transpose()?;
    if let Some(group) = group {
        authority.require_on(Operation::ReadMembers, &Target::group(organization, group), "")?;
    }
    let candidates = match (group, role) {
        (Some(group), _) => Some(organization.members(group.id).collect()),
        (_, Some(role)) => Some(organization.users_having(role)),
        _ => None,
    };
    let mut users = match candidates {
        Some(candidates) => authority.users_among(candidates, &list.search()),
        None => authority.users(&list.search()),
    };
    if let Some(role) = role {
        users.retain(|user| organization.user_has_role(user, role));
    }
    if let Some(status) = Some(place.query("status")).filter(|status| !status.is_empty()) {
        users.retain(|user| user.status().name() == status);
    }
    match list.sort {
        "role" => {
            organization.sort_by_roles(&mut users, |user| fold(&role_names(organization, user).join(" ")))
        }
        "status" => users.sort_by_cached_key(|user| user.status()),
        _ => {}
    }

    let has_groups = authority.may_somewhere(Operation::ReadMembers);
    let head = view! {
        {list.column("name", "User", true)}
        {list.column("role", "Role", false)}
        {has_groups.then(|| view! { <th scope="col" class="optional">{organization.catalog().labels.group_plural().to_owned()}</th> })}
        {list.column("status", "Status", false)}
    };
    let row = |user: &Arc<User>| {
        let mut roles = role_names(organization, user).into_iter();
        view! {
            <tr>
                <td>{person(place, user)}</td>
                <td>{roles.next().unwrap_or_else(|| "None".into())} <p class="muted">{roles.collect::<Vec<String>>().join(", ")}</p></td>
                {has_groups.then(|| view! { <td class="optional muted">{group_names(&authority, user)}</td> })}
                <td>{status_badge(user.status())}</td>
            </tr>
        }
    };
    let statuses = [Status::Active, Status::Invited, Status::Disabled]
        .map(|status| Opt::new(status.name(), domain::text::humanize(status.name())));
    let filters =
        vec![("status", "Status", [Opt::new("", "Any status")].into_iter().chain(statuses).collect())];
    let body = view! {
        {super::roles::hint_list(place, &authority.user_hints())}
        {list.search_bar("users", filters)}
        {list.table(list.paged(users), head, row, ("No users yet", "Invite the first one."))}
    };
    let lead = match (role, group) {
        (Some(role), _) => format!("Those who hold the role {}.", role.name),
        (_, Some(group)) => format!("The members of {}.", group.name),
        _ => format!("The people of {}.", organization.settings().name),
    };
    let invite = view! { <ButtonLink label="Invite user" href=place.url(&["new-user"]) tone=Tone::Accent /> };
    let import = view! { <ButtonLink label="Import" href=place.url(&["import-users"]) /> };
    let actions = view! {
        <a class="button" href=place.url(&["users.csv"]) download>"Export"</a>
        {authority.require_import().is_ok().then_some(import)}
        {authority.may_somewhere(Operation::CreateUsers).then_some(invite)}
    };
    Ok(Page::new("Users", body).lead(lead).actions(actions))
}

/// A user's name and email, leading to their page if the viewer may open it.
pub fn person(place: &Place, user: &User) -> AnyView {
    let name = user.display_name();
    let title = match place.authority().is_ok_and(|authority| authority.sees_user(user)) {
        true => view! { <a class="name" href=place.url(&["users", &user.id.to_string()])>{name.clone()}</a> }
            .into_any(),
        false => view! { <strong>{name.clone()}</strong> }.into_any(),
    };
    view! {
        <div class="person">
            <Avatar name=name.clone() />
            <div>
                {title}
                {(name != user.email).then(|| view! { <p class="muted">{user.email.clone()}</p> })}
            </div>
        </div>
    }
    .into_any()
}

/// The base role, then every role that their record names.
fn role_names(organization: &Organization, user: &User) -> Vec<String> {
    let named = user.named_roles().filter_map(|id| organization.role(id)).map(|role| role.name.clone());
    organization.base_role_of(user).map(|base| base.label.clone()).into_iter().chain(named).collect()
}

/// The user's groups, where the viewer may know that they are a member.
fn group_names(authority: &Authority<'_>, user: &User) -> String {
    let groups = user.groups.iter().filter_map(|&id| authority.organization.group(id));
    let shown = groups.filter(|group| authority.sees_membership(user, group));
    enumerate(&shown.map(|group| &group.name).collect::<Vec<_>>(), 2)
}
