//! Puts records into a snapshot and keeps its indexes true. Nothing is judged here: that is `plan`'s job.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::index::set_name;
use super::{Organization, Settings};
use crate::group::{Group, GroupId};
use crate::resource::{Holder, Resource, ResourceKey};
use crate::role::{Origin, Role, RoleId, RoleRecord};
use crate::text::fold;
use crate::user::{User, UserId};

impl Organization {
    pub fn put_settings(&mut self, settings: Arc<Settings>) {
        self.settings = settings;
    }

    /// An override of a role that the catalog has since locked or dropped is ignored.
    pub fn put_role(&mut self, record: Arc<RoleRecord>) {
        self.remove_role(&record.id);
        let role = match (&record.id, self.catalog.builtin_role(&record.id)) {
            (RoleId::Custom(_), _) => Role::new(&self.catalog, record, Origin::Custom, None),
            (_, Some(default)) if !default.is_locked() => {
                let (entries, version) = (record.entries.clone(), record.version);
                let record = RoleRecord { entries, version, ..RoleRecord::clone(default) };
                Role::new(&self.catalog, Arc::new(record), Origin::Overridden, default.assigned)
            }
            _ => return,
        };
        self.link_role(true, &role);
        self.roles.insert(role.id.clone(), Arc::new(role));
    }

    pub fn remove_role(&mut self, id: &RoleId) {
        if let Some(role) = self.roles.remove(id) {
            self.link_role(false, &role);
        }
    }

    fn link_role(&mut self, linked: bool, role: &RoleRecord) {
        set_name(&mut self.role_api_ids, linked, fold(&role.api_id), &role.id);
        set_name(&mut self.role_names, linked, fold(&role.name), &role.id);
    }

    pub fn put_user(&mut self, user: Arc<User>) {
        self.remove_user(user.id);
        self.link_user(true, &user);
        self.users.insert(user.id, user);
    }

    pub fn remove_user(&mut self, id: UserId) {
        if let Some(user) = self.users.remove(&id) {
            self.link_user(false, &user);
        }
    }

    fn link_user(&mut self, linked: bool, user: &User) {
        set_name(&mut self.emails, linked, fold(&user.email), &user.id);
        if let Some(external_id) = &user.external_id {
            set_name(&mut self.external_ids, linked, external_id.clone(), &user.id);
            self.external_addresses.set(
                linked,
                external_id.contains('@').then(|| fold(external_id)),
                &user.id,
            );
        }
        self.members.set(linked, user.groups.iter().copied(), &user.id);
        self.users_with_role.set(linked, user.named_roles().cloned(), &user.id);

        let builtin = self.base_role_of(user).and_then(|base| base.builtin_role.clone());
        let held: BTreeSet<RoleId> =
            user.named_roles().cloned().chain(builtin.filter(|_| user.custom_role.is_none())).collect();
        for role in held {
            match self.holder_counts.get(&role).copied().unwrap_or(0) {
                count if linked => self.holder_counts.insert(role, count + 1),
                0 | 1 => self.holder_counts.remove(&role),
                count => self.holder_counts.insert(role, count - 1),
            };
        }
    }

    pub fn put_group(&mut self, group: Arc<Group>) {
        self.remove_group(group.id);
        self.link_group(true, &group);
        self.groups.insert(group.id, group);
    }

    pub fn remove_group(&mut self, id: GroupId) {
        if let Some(group) = self.groups.remove(&id) {
            self.link_group(false, &group);
        }
    }

    fn link_group(&mut self, linked: bool, group: &Group) {
        set_name(&mut self.group_names, linked, fold(&group.name), &group.id);
        self.children.set(linked, [group.parent], &group.id);
        self.groups_with_role.set(
            linked,
            group.roles.iter().map(|assignment| assignment.role.clone()),
            &group.id,
        );
    }

    pub fn put_resource(&mut self, resource: Arc<Resource>) {
        self.remove_resource(&resource.key);
        self.link_resource(true, &resource);
        self.resources
            .entry(resource.key.kind.clone())
            .or_default()
            .insert(resource.key.id.clone(), resource);
    }

    pub fn remove_resource(&mut self, key: &ResourceKey) {
        if let Some(resource) = self.resources.get_mut(&key.kind).and_then(|of_type| of_type.remove(&key.id))
        {
            self.link_resource(false, &resource);
        }
    }

    fn link_resource(&mut self, linked: bool, resource: &Resource) {
        let Resource { key, owners, groups, shares, .. } = resource;
        self.held_resources.set(linked, owners.iter().copied().map(Holder::User), key);
        self.held_resources.set(linked, groups.iter().copied().map(Holder::Group), key);
        self.shared_resources.set(linked, shares.iter().map(|share| share.holder), key);
        self.resources_with_role.set(linked, shares.iter().map(|share| share.assignment.role.clone()), key);
    }
}
