//! The records that an actor may see, searched and in order.

use std::sync::Arc;

use crate::authority::Authority;
use crate::catalog::{Operation, ResourceOperation, ResourceType};
use crate::decision::Target;
use crate::group::{Group, GroupId};
use crate::organization::Organization;
use crate::record::Record;
use crate::refusal::Refusal;
use crate::resource::Resource;
use crate::role::Role;
use crate::text::fold;
use crate::user::User;

/// Words that must all occur, in any case.
#[derive(Debug, Clone, Default)]
pub struct Search(Vec<String>);

impl Search {
    pub fn new(text: &str) -> Self {
        Self(fold(text).split_whitespace().map(str::to_owned).collect())
    }

    pub fn words(&self) -> &[String] {
        &self.0
    }

    pub fn matches(&self, texts: &[&str]) -> bool {
        self.0.is_empty() || {
            let text = fold(&texts.join(" "));
            self.0.iter().all(|word| text.contains(word))
        }
    }
}

/// One page of a list. Pages count from 1.
#[derive(Debug, Clone)]
pub struct Paged<T> {
    pub items: Vec<T>,
    pub page: usize,
    pub last_page: usize,
    pub total: usize,
}

impl<T> Paged<T> {
    pub fn new(items: Vec<T>, page: usize, per_page: usize, total: usize) -> Self {
        Self { items, page, last_page: total.div_ceil(per_page).max(1), total }
    }

    pub fn of(all: Vec<T>, page: usize, per_page: usize) -> Self {
        let total = all.len();
        let items =
            all.into_iter().skip(page.saturating_sub(1).saturating_mul(per_page)).take(per_page).collect();
        Self::new(items, page, per_page, total)
    }
}

impl<'a> Authority<'a> {
    pub fn roles(&self, search: &Search) -> Result<Vec<&'a Role>, Refusal> {
        self.require(Operation::ReadRoles)?;
        let mut roles = self.organization.roles();
        roles.retain(|role| search.matches(&[&role.name, &role.api_id, &role.description]));
        Ok(roles)
    }

    pub fn role(&self, api_id: &str) -> Result<&'a Role, Refusal> {
        let readable = self.may(Operation::ReadRoles) || self.may(Operation::ManageRoles);
        self.organization
            .role_by_api_id(api_id)
            .filter(|_| readable)
            .ok_or_else(|| Refusal::not_found("role"))
    }

    /// Each user, group and share that names a role, in words. Those that the actor may not see are unnamed.
    pub fn holders_of(&self, role: &Role) -> Vec<String> {
        let organization = self.organization;
        let users = organization
            .users_naming_role(&role.id)
            .map(|user| if self.sees_user(user) { user.display_name() } else { "a user".into() });
        let groups = organization.groups_with_role(&role.id).map(|group| {
            if self.sees_group(group) { format!("the group {}", group.name) } else { "a group".into() }
        });
        let shares = organization.resources_sharing_role(&role.id).flat_map(|resource| {
            let name = self.name_of(&Record::Resource(resource.key.clone()));
            let of = name.map(|name| format!(" of {name}")).unwrap_or_default();
            resource.shares.iter().filter(|share| share.assignment.role == role.id).map(move |share| {
                let with = self.name_of(&share.holder.into()).map(|name| format!(" with {name}"));
                format!("a share{of}{}", with.unwrap_or_default())
            })
        });
        let mut users: Vec<String> = users.collect();
        users.sort();
        users.into_iter().chain(groups).chain(shares).collect()
    }

    /// By name.
    pub fn users(&self, search: &Search) -> Vec<&'a Arc<User>> {
        let matches = |user: &User| {
            search.matches(&[
                &user.first_name,
                &user.last_name,
                &user.email,
                user.external_id.as_deref().unwrap_or(""),
            ])
        };
        let mut users: Vec<&Arc<User>> =
            self.organization.users().filter(|user| matches(user) && self.sees_user(user)).collect();
        users.sort_by_cached_key(|user| (fold(&user.display_name()), user.id));
        users
    }

    /// By id, external id or email.
    pub fn user_named(&self, name: &str) -> Result<&'a Arc<User>, Refusal> {
        self.organization
            .user_named(name)
            .filter(|user| self.sees_user(user))
            .ok_or_else(|| Refusal::not_found("user"))
    }

    /// By name.
    pub fn groups(&self, search: &Search) -> Vec<&'a Arc<Group>> {
        let mut groups: Vec<&Arc<Group>> = self
            .organization
            .groups()
            .filter(|group| search.matches(&[&group.name]) && self.sees_group(group))
            .collect();
        groups.sort_by_cached_key(|group| fold(&group.name));
        groups
    }

    pub fn group(&self, id: GroupId) -> Result<&'a Arc<Group>, Refusal> {
        self.organization
            .group(id)
            .filter(|group| self.sees_group(group))
            .ok_or_else(|| Refusal::not_found("group"))
    }

    /// By name.
    pub fn resources(&self, kind: &ResourceType, search: &Search) -> Vec<&'a Arc<Resource>> {
        self.resources_in(self.organization, kind, search)
    }

    /// By name. `location` may be another organization, for those who [read elsewhere](Self::reads_elsewhere).
    pub fn resources_in<'l>(
        &self,
        location: &'l Organization,
        kind: &ResourceType,
        search: &Search,
    ) -> Vec<&'l Arc<Resource>> {
        let is_readable = |resource: &Resource| {
            self.may_on_resource(ResourceOperation::Read, &Target::resource(location, kind, resource))
        };
        let mut resources: Vec<&Arc<Resource>> = (location.resources(&kind.name))
            .filter(|resource| search.matches(&[&resource.name, &resource.key.id]) && is_readable(resource))
            .collect();
        resources.sort_by_cached_key(|resource| (fold(resource.display_name()), resource.key.id.clone()));
        resources
    }

    pub fn resource(&self, kind: &ResourceType, id: &str) -> Result<&'a Arc<Resource>, Refusal> {
        let found =
            self.organization.resource(&kind.name, id).filter(|resource| self.sees_resource(kind, resource));
        found.ok_or_else(|| Refusal::not_found(&kind.noun()))
    }

    pub fn resource_type(&self, name: &str) -> Result<&'a ResourceType, Refusal> {
        self.organization.catalog().declared_type(name).ok_or_else(|| Refusal::not_found("resource type"))
    }
}
