//! Uniqueness checks for names, emails and external ids, and searches for stored ones that look the same.
//!
//! Two names are look-alikes if they differ only in ways that a reader cannot see, such as invisible
//! characters. A new name is taken if it is a look-alike of another record's. A record may always keep its
//! current name, so look-alikes that an earlier release allowed can both still be edited.

use std::sync::Arc;

use super::Organization;
use crate::model::group::{Group, GroupId};
use crate::model::role::{Role, RoleId};
use crate::model::user::{User, UserId};
use crate::support::text::{email_key, fold, id_key};

impl Organization {
    /// The users who have this email, or one that looks the same.
    pub fn users_with_email_like<'a>(&'a self, email: &str) -> impl Iterator<Item = &'a Arc<User>> + use<'a> {
        self.emails.like(email).map(|entry| &entry.user)
    }

    /// The groups that have this name, or one that looks the same.
    pub fn groups_named_like<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Arc<Group>> + use<'a> {
        self.group_names.like(name).filter_map(|&id| self.group(id))
    }

    /// The roles that have this name, or one that looks the same.
    pub fn roles_named_like<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Role> + use<'a> {
        let custom = self.role_names.like(name).filter(|id| matches!(id, RoleId::Custom(_)));
        self.catalog.builtin_roles_named_like(name).iter().chain(custom).filter_map(|id| self.role(id))
    }

    /// Whether `email` is unavailable to `user`, because it looks like another user's email or external id.
    pub(crate) fn email_is_taken(&self, email: &str, user: UserId) -> bool {
        if self.user(user).is_some_and(|user| fold(&user.email) == fold(email)) {
            return false;
        }
        let holders = self.emails.like(email).map(|holder| &holder.id);
        holders.chain(self.external_addresses.get(email_key(email).into())).any(|&other| other != user)
    }

    /// Whether `external_id` is unavailable to `user`, because it looks like another user's id, external id
    /// or email.
    pub(crate) fn external_id_is_taken(&self, external_id: &str, user: UserId) -> bool {
        if self.user(user).is_some_and(|user| user.external_id.as_deref() == Some(external_id)) {
            return false;
        }
        let by_id = id_key(external_id).parse::<UserId>().ok().and_then(|id| self.users.get(&id));
        let mut holders =
            self.external_ids.like(external_id).chain(self.emails.like(external_id)).chain(by_id);
        holders.any(|other| other.id != user)
    }

    /// The other group whose name prevents `group` from using `name`, if any.
    pub(crate) fn group_name_taken_by(&self, name: &str, group: GroupId) -> Option<&Arc<Group>> {
        let is_unchanged = self.group(group).is_some_and(|own| fold(&own.name) == fold(name));
        self.groups_named_like(name).find(|other| !is_unchanged && other.id != group)
    }

    /// The other role whose name prevents `role` from using `name`, if any.
    pub(crate) fn role_name_taken_by(&self, name: &str, role: &RoleId) -> Option<&Role> {
        let is_unchanged = self.role(role).is_some_and(|own| fold(&own.name) == fold(name));
        self.roles_named_like(name).find(|other| !is_unchanged && other.id != *role)
    }

    /// Each set of two or more users whose emails look the same.
    pub(crate) fn look_alike_emails(&self) -> impl Iterator<Item = Vec<&User>> {
        self.emails.look_alikes().map(|alike| alike.into_iter().map(|entry| &*entry.user).collect())
    }

    /// Each set of two or more users whose external ids look the same.
    pub(crate) fn look_alike_external_ids(&self) -> impl Iterator<Item = Vec<&User>> {
        self.external_ids.look_alikes().map(|alike| alike.into_iter().map(|entry| &*entry.user).collect())
    }

    /// Each set of two or more groups whose names look the same.
    pub(crate) fn look_alike_groups(&self) -> impl Iterator<Item = Vec<&Group>> {
        let groups =
            |ids: Vec<&GroupId>| ids.into_iter().filter_map(|&id| Some(&**self.group(id)?)).collect();
        self.group_names.look_alikes().map(groups)
    }
}
