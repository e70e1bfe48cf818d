//! What could be tidied among an organization's roles, users and groups.

use foldhash::HashSet;
use indexmap::IndexMap;
use jiff::Timestamp;

use crate::authority::Authority;
use crate::command::RoleEdit;
use crate::model::catalog::{Catalog, Permission};
use crate::model::grants::{Entries, Pattern};
use crate::model::group::Group;
use crate::model::reach::Reach;
use crate::model::role::{Assignment, Origin, Role, RoleId};
use crate::model::user::User;
use crate::organization::Organization;
use crate::support::paging::Search;
use crate::support::refusal::Refusal;
use crate::support::text::{name_key, reveal};
use crate::support::wording::{join_list, pluralize, quote};

#[derive(Debug, Clone)]
pub enum Hint<'a> {
    /// A custom role that no user, group or share has, or has any longer, and that no other role assigns.
    Unheld(&'a Role),
    /// Roles that give the same, and would go on doing so in a later catalog.
    Identical(Vec<&'a Role>),
    Deprecated(&'a Role, Vec<&'a Permission>),
    OutsidePlan(&'a Role, Vec<&'a Permission>),
    /// Records that an earlier version stored under names which look the same.
    LookAlikeRoles(Vec<&'a Role>),
    LookAlikeGroups(Vec<&'a Group>),
    LookAlikeEmails(Vec<&'a User>),
    LookAlikeExternalIds(Vec<&'a User>),
}

impl<'a> Hint<'a> {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Unheld(_) => "no_holders",
            Self::Identical(_) => "identical",
            Self::Deprecated(..) => "deprecated",
            Self::OutsidePlan(..) => "outside_plan",
            Self::LookAlikeRoles(_) => "look_alike_roles",
            Self::LookAlikeGroups(_) => "look_alike_groups",
            Self::LookAlikeEmails(_) | Self::LookAlikeExternalIds(_) => "look_alike_users",
        }
    }

    pub fn roles(&self) -> &[&'a Role] {
        match self {
            Self::Identical(roles) | Self::LookAlikeRoles(roles) => roles,
            Self::LookAlikeGroups(_) | Self::LookAlikeEmails(_) | Self::LookAlikeExternalIds(_) => &[],
            Self::Unheld(role) | Self::Deprecated(role, _) | Self::OutsidePlan(role, _) => {
                std::slice::from_ref(role)
            }
        }
    }

    pub fn permissions(&self) -> &[&'a Permission] {
        match self {
            Self::Deprecated(_, permissions) | Self::OutsidePlan(_, permissions) => permissions,
            _ => &[],
        }
    }

    pub fn users(&self) -> &[&'a User] {
        match self {
            Self::LookAlikeEmails(users) | Self::LookAlikeExternalIds(users) => users,
            _ => &[],
        }
    }

    pub fn groups(&self) -> &[&'a Group] {
        match self {
            Self::LookAlikeGroups(groups) => groups,
            _ => &[],
        }
    }

    pub fn sentence(&self) -> String {
        let roles = join_list(&self.roles().iter().map(|role| &role.name).collect::<Vec<_>>(), 5);
        let labels: Vec<&String> = self.permissions().iter().map(|permission| &permission.label).collect();
        let having = |one: &str, many: &str| {
            format!("{roles} has {}: {}.", pluralize(labels.len(), one, many), join_list(&labels, 4))
        };
        match self {
            Self::Unheld(_) => format!("Nobody holds {roles}."),
            Self::Identical(_) => format!("{roles} give exactly the same permissions."),
            Self::Deprecated(..) => having("deprecated permission", "deprecated permissions"),
            Self::OutsidePlan(..) => having("permission outside the plan", "permissions outside the plan"),
            Self::LookAlikeRoles(roles) => look_the_same("role names", roles.iter().map(|role| &role.name)),
            Self::LookAlikeGroups(groups) => {
                look_the_same("group names", groups.iter().map(|group| &group.name))
            }
            Self::LookAlikeEmails(users) => look_the_same("emails", users.iter().map(|user| &user.email)),
            Self::LookAlikeExternalIds(users) => {
                look_the_same("external ids", users.iter().filter_map(|user| user.external_id.as_ref()))
            }
        }
    }
}

fn look_the_same<'n>(plural: &str, names: impl Iterator<Item = &'n String>) -> String {
    let names: Vec<String> = names.map(|name| quote(&reveal(name))).collect();
    let has_codes = names.iter().any(|name| name.contains("[U+"));
    let legend = if has_codes { " The code in brackets is a character that you can't see." } else { "" };
    format!(
        "The {plural} {} are easy to mistake for each other.{legend} Keep one, and change or delete the rest.",
        join_list(&names, 5)
    )
}

impl<'a> Authority<'a> {
    /// Only what the organization could act on: nothing about built-in roles alone, as the vendor wrote them.
    pub fn hints(&self, now: Timestamp) -> Result<Vec<Hint<'a>>, Refusal> {
        let (organization, roles) = (self.organization, self.roles(&Search::default())?);
        let own = || {
            roles.iter().copied().filter(|role| matches!(role.origin, Origin::Custom | Origin::Overridden))
        };
        let deprecated = own().map(|role| (role, role.deprecated(organization.catalog())));
        let outside_plan = own().map(|role| {
            let named = role.named(organization.catalog());
            (role, named.filter(|permission| !organization.plan_includes(permission)).collect::<Vec<_>>())
        });
        let mut alike: IndexMap<_, Vec<&Role>> = IndexMap::new();
        for &role in &roles {
            let mut patterns: Vec<&String> =
                role.entries.keys().filter(|entry| Pattern::parse(entry).is_some()).collect();
            patterns.sort();
            alike.entry((&role.resource, &role.grants, patterns, &role.assigns)).or_default().push(role);
        }
        let identical =
            alike.into_values().filter(|same| same.len() > 1 && same.iter().any(|role| !role.is_builtin()));
        // A role that another one assigns is waiting to be given, so it is not left over.
        let assigned: HashSet<&RoleId> =
            roles.iter().flat_map(|role| role.assigns.iter().filter(|&id| *id != role.id)).collect();
        let unheld = own().filter(|role| {
            !role.is_builtin() && !assigned.contains(&role.id) && !is_held(organization, role, now)
        });
        let mut by_name: IndexMap<_, Vec<&Role>> = IndexMap::new();
        roles.iter().for_each(|&role| by_name.entry(name_key(&role.name)).or_default().push(role));
        let look_alikes =
            by_name.into_values().filter(|same| same.len() > 1 && same.iter().any(|role| !role.is_builtin()));
        let mut hints = self.user_hints();
        hints.extend(self.group_hints().into_iter().chain(look_alikes.map(Hint::LookAlikeRoles)));
        hints.extend(
            (deprecated
                .filter(|(_, found)| !found.is_empty())
                .map(|(role, found)| Hint::Deprecated(role, found)))
            .chain(
                outside_plan
                    .filter(|(_, found)| !found.is_empty())
                    .map(|(role, found)| Hint::OutsidePlan(role, found)),
            )
            .chain(identical.map(Hint::Identical))
            .chain(unheld.map(Hint::Unheld)),
        );
        Ok(hints)
    }

    /// The look-alikes among the users that the actor may see.
    pub fn user_hints(&self) -> Vec<Hint<'a>> {
        let visible = |mut users: Vec<&'a User>| {
            users.retain(|user| self.sees_user(user));
            (users.len() > 1).then_some(users)
        };
        let emails = self.organization.look_alike_emails().filter_map(visible);
        let external_ids = self.organization.look_alike_external_ids().filter_map(visible);
        emails.map(Hint::LookAlikeEmails).chain(external_ids.map(Hint::LookAlikeExternalIds)).collect()
    }

    /// The look-alikes among the groups that the actor may see.
    pub fn group_hints(&self) -> Vec<Hint<'a>> {
        let visible = |mut groups: Vec<&'a Group>| {
            groups.retain(|group| self.sees_group(group));
            (groups.len() > 1).then_some(Hint::LookAlikeGroups(groups))
        };
        self.organization.look_alike_groups().filter_map(visible).collect()
    }
}

fn is_held(organization: &Organization, role: &Role, now: Timestamp) -> bool {
    let gives = |assignment: &Assignment| assignment.role == role.id && assignment.holds_at(now);
    let mut users = organization.users_naming_role(&role.id);
    let mut shares = organization.resources_sharing_role(&role.id).flat_map(|resource| &resource.shares);
    users.any(|user| user.custom_role.as_ref() == Some(&role.id) || user.roles.iter().any(gives))
        || organization.groups_with_role(&role.id).flat_map(|group| &group.roles).any(gives)
        || shares.any(|share| gives(&share.assignment))
}

impl Role {
    fn named<'a>(&self, catalog: &'a Catalog) -> impl Iterator<Item = &'a Permission> {
        self.entries.keys().filter_map(|entry| catalog.permission_named(entry))
    }

    /// The deprecated permissions that it names. One that a pattern covers needs no replacing.
    pub fn deprecated<'a>(&self, catalog: &'a Catalog) -> Vec<&'a Permission> {
        self.named(catalog).filter(|permission| permission.replaced_by.is_some()).collect()
    }

    /// The edit that puts each deprecated permission's replacement in its place, with what that depends on.
    pub fn replacing_deprecated(&self, catalog: &Catalog) -> RoleEdit {
        let mut entries: Entries = self.entries.clone();
        let width = |reach: Option<Reach>| reach.unwrap_or(Reach::Organization);
        for deprecated in self.deprecated(catalog) {
            let reach = entries.shift_remove(&deprecated.name).flatten();
            let newest = catalog.replacements(deprecated).last().unwrap_or(deprecated);
            for needed in catalog.dependency_chain(newest).filter(|needed| needed.assignable) {
                let reach = reach.filter(|_| needed.resource.is_some());
                let entry = entries.entry(needed.name.clone()).or_insert(reach);
                *entry = std::cmp::max_by_key(*entry, reach, |&reach| width(reach));
            }
        }
        let reach = entries.iter().filter_map(|(entry, reach)| Some((entry.clone(), (*reach)?))).collect();
        RoleEdit {
            permissions: Some(entries.into_keys().collect()),
            reach: Some(reach),
            ..RoleEdit::default()
        }
    }
}
