//! What the pickers offer: only records that the viewer may see.

use domain::catalog::Permission;
use domain::listing::Search;
use domain::resource::Resource;
use domain::role::Role;
use domain::user::User;
use domain::{Authority, Organization, group::Group};

use crate::islands::picker::{Choice, Kind};

/// More than this are reached by searching.
pub const OFFERED: usize = 20;

pub fn of_user(user: &User) -> Choice {
    let label = user.display_name();
    Choice {
        id: user.id.to_string(),
        detail: if label == user.email { String::new() } else { user.email.clone() },
        label,
    }
}

pub fn of_group(organization: &Organization, group: &Group) -> Choice {
    let parent = group.parent.and_then(|id| organization.group(id));
    Choice {
        id: group.id.to_string(),
        label: group.name.clone(),
        detail: parent.map(|parent| format!("in {}", parent.name)).unwrap_or_default(),
    }
}

pub fn of_role(role: &Role) -> Choice {
    Choice { id: role.api_id.clone(), label: role.name.clone(), detail: String::new() }
}

fn of_permission(permission: &Permission) -> Choice {
    let detail = if permission.label == permission.name { String::new() } else { permission.name.clone() };
    Choice { id: permission.name.clone(), label: permission.label.clone(), detail }
}

pub fn of_resource(resource: &Resource) -> Choice {
    Choice {
        id: resource.key.id.to_string(),
        label: resource.display_name().to_owned(),
        detail: String::new(),
    }
}

/// One more than is shown, if there are more.
pub fn matching(authority: &Authority<'_>, kind: &Kind, text: &str) -> Vec<Choice> {
    let (search, organization) = (Search::new(text), authority.organization);
    let choices: Box<dyn Iterator<Item = Choice>> = match kind {
        Kind::Users => Box::new(authority.users(&search).into_iter().map(|user| of_user(user))),
        Kind::Groups => {
            Box::new(authority.groups(&search).into_iter().map(|group| of_group(organization, group)))
        }
        Kind::Roles => Box::new(
            authority
                .roles(&search)
                .into_iter()
                .flatten()
                .filter(|role| role.is_given_by_hand())
                .map(of_role),
        ),
        Kind::Permissions => {
            let permissions = organization.catalog().outline().map(|(_, _, permission)| permission);
            Box::new(
                permissions.filter(|found| search.matches(&[&found.label, &found.name])).map(of_permission),
            )
        }
        Kind::Resources(name) => {
            let resources = authority.resource_type(name).map(|kind| authority.resources(kind, &search));
            Box::new(resources.into_iter().flatten().map(|resource| of_resource(resource)))
        }
    };
    choices.take(OFFERED + 1).collect()
}

pub fn find(authority: &Authority<'_>, kind: &Kind, id: &str) -> Option<Choice> {
    match kind {
        Kind::Users => authority.user_named(id).ok().map(|user| of_user(user)),
        Kind::Groups => {
            let group = authority.group(id.parse().ok()?).ok()?;
            Some(of_group(authority.organization, group))
        }
        Kind::Permissions => authority.permission(id).ok().map(of_permission),
        Kind::Roles => authority.role(id).ok().filter(|role| role.is_given_by_hand()).map(of_role),
        Kind::Resources(name) => {
            authority.resource(authority.resource_type(name).ok()?, id).ok().map(|found| of_resource(found))
        }
    }
}
