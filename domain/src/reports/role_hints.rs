//! Hints about roles, users and groups that could be tidied: unused, duplicated, deprecated or confusingly
//! named.

use std::hash::Hash;

use foldhash::HashSet;
use indexmap::IndexMap;
use jiff::Timestamp;

use crate::authority::Authority;
use crate::model::catalog::Permission;
use crate::model::grants::Pattern;
use crate::model::group::Group;
use crate::model::role::{Assignment, Origin, Role, RoleId};
use crate::model::user::User;
use crate::organization::Organization;
use crate::support::message::{Listed, Message, Quoted, ReportMessage};
use crate::support::paging::Search;
use crate::support::refusal::Refusal;
use crate::support::text::{name_key, reveal};

/// How many roles, users or groups a hint names.
const MOST_NAMES: usize = 5;
const MOST_PERMISSIONS: usize = 4;

/// Something that an administrator may want to tidy.
#[derive(Debug, Clone)]
pub enum Hint<'a> {
    /// A custom role that no user, group or share currently has, and that no other role assigns.
    Unheld(&'a Role),
    /// Roles with the same permissions and the same patterns, so that they would stay identical in a later
    /// catalog.
    Identical(Vec<&'a Role>),
    /// A role that lists these deprecated permissions.
    Deprecated(&'a Role, Vec<&'a Permission>),
    /// A role that lists these permissions, which the organization's plan does not include.
    OutsidePlan(&'a Role, Vec<&'a Permission>),
    /// Roles whose names look the same. This and the next three arise only from data that an earlier version
    /// stored.
    LookAlikeRoles(Vec<&'a Role>),
    LookAlikeGroups(Vec<&'a Group>),
    LookAlikeEmails(Vec<&'a User>),
    LookAlikeExternalIds(Vec<&'a User>),
}

impl<'a> Hint<'a> {
    /// Its name in the API.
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

    pub fn message(&self) -> Message {
        let labels = self.permissions().iter().map(|permission| &permission.label);
        let permissions = Listed::new(labels, MOST_PERMISSIONS);
        let message = match self {
            Self::Unheld(role) => ReportMessage::UnheldRole { role: role.name.clone() },
            Self::Identical(roles) => {
                let roles = Listed::new(roles.iter().map(|role| &role.name), MOST_NAMES);
                ReportMessage::IdenticalRoles { roles }
            }
            Self::Deprecated(role, _) => {
                ReportMessage::DeprecatedPermissions { role: role.name.clone(), permissions }
            }
            Self::OutsidePlan(role, _) => {
                ReportMessage::PermissionsOutsidePlan { role: role.name.clone(), permissions }
            }
            Self::LookAlikeRoles(roles) => {
                let (names, has_codes) = revealed(roles.iter().map(|role| &role.name));
                ReportMessage::LookAlikeRoles { names, has_codes }
            }
            Self::LookAlikeGroups(groups) => {
                let (names, has_codes) = revealed(groups.iter().map(|group| &group.name));
                ReportMessage::LookAlikeGroups { names, has_codes }
            }
            Self::LookAlikeEmails(users) => {
                let (names, has_codes) = revealed(users.iter().map(|user| &user.email));
                ReportMessage::LookAlikeEmails { names, has_codes }
            }
            Self::LookAlikeExternalIds(users) => {
                let (names, has_codes) = revealed(users.iter().filter_map(|user| user.external_id.as_ref()));
                ReportMessage::LookAlikeExternalIds { names, has_codes }
            }
        };
        message.into()
    }

    /// [`Self::message`] in English.
    pub fn sentence(&self) -> String {
        self.message().to_string()
    }
}

/// The names with their invisible characters shown as code points, and whether there were any.
fn revealed<'n>(names: impl Iterator<Item = &'n String>) -> (Listed<Quoted>, bool) {
    let names: Vec<Quoted> = names.map(|name| Quoted::new(&reveal(name))).collect();
    let has_codes = names.iter().any(|name| name.to_string().contains("[U+"));
    (Listed::new(names, MOST_NAMES), has_codes)
}

impl<'a> Authority<'a> {
    /// All the hints that the organization can act on. None is only about built-in roles that it has not
    /// edited.
    pub fn hints(&self, now: Timestamp) -> Result<Vec<Hint<'a>>, Refusal> {
        let (organization, roles) = (self.organization, self.roles(&Search::default())?);
        let catalog = organization.catalog();
        let own = || {
            roles.iter().copied().filter(|role| matches!(role.origin, Origin::Custom | Origin::Overridden))
        };
        let deprecated = own().map(|role| Hint::Deprecated(role, role.deprecated(catalog)));
        let outside_plan = own().map(|role| {
            let excluded = role.named(catalog).filter(|permission| !organization.plan_includes(permission));
            Hint::OutsidePlan(role, excluded.collect())
        });
        let identical = duplicates(&roles, |role| {
            let mut patterns: Vec<&String> =
                role.entries.keys().filter(|entry| Pattern::parse(entry).is_some()).collect();
            patterns.sort();
            (&role.resource, &role.grants, patterns, &role.assigns)
        });
        // A role that another one assigns is waiting to be given, so it is not left over.
        let assigned: HashSet<&RoleId> =
            roles.iter().flat_map(|role| role.assigns.iter().filter(|&id| *id != role.id)).collect();
        let unheld = own().filter(|role| {
            !role.is_builtin() && !assigned.contains(&role.id) && !is_held(organization, role, now)
        });

        let mut hints = self.user_hints();
        hints.extend(self.group_hints());
        hints.extend(duplicates(&roles, |role| name_key(&role.name)).into_iter().map(Hint::LookAlikeRoles));
        hints.extend(deprecated.chain(outside_plan).filter(|hint| !hint.permissions().is_empty()));
        hints.extend(identical.into_iter().map(Hint::Identical));
        hints.extend(unheld.map(Hint::Unheld));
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

/// The sets of two or more roles with the same key, of which at least one is not built in.
fn duplicates<'a, K: Hash + Eq>(roles: &[&'a Role], key: impl Fn(&'a Role) -> K) -> Vec<Vec<&'a Role>> {
    let mut by_key: IndexMap<K, Vec<&Role>> = IndexMap::new();
    roles.iter().for_each(|&role| by_key.entry(key(role)).or_default().push(role));
    by_key.into_values().filter(|same| same.len() > 1 && same.iter().any(|role| !role.is_builtin())).collect()
}

/// Whether any user, group or share has the role now.
fn is_held(organization: &Organization, role: &Role, now: Timestamp) -> bool {
    let gives = |assignment: &Assignment| assignment.role == role.id && assignment.holds_at(now);
    let mut users = organization.users_naming_role(&role.id);
    let mut shares = organization.resources_sharing_role(&role.id).flat_map(|resource| &resource.shares);
    users.any(|user| user.custom_role.as_ref() == Some(&role.id) || user.roles.iter().any(gives))
        || organization.groups_with_role(&role.id).flat_map(|group| &group.roles).any(gives)
        || shares.any(|share| gives(&share.assignment))
}
