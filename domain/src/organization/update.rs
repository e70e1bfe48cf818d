//! Inserts and removes the records of a snapshot, and keeps its indexes and its reach cache consistent.
//!
//! Nothing here validates or authorizes a change: `plan` has done that already.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Organization;
use super::index::entries::{ResourceEntry, UserEntry};
use super::resources::ResourceTable;
use crate::model::group::{Group, GroupId};
use crate::model::resource::{Holder, Resource, ResourceKey};
use crate::model::role::{Origin, Role, RoleId, RoleRecord};
use crate::model::settings::Settings;
use crate::model::user::{User, UserId};
use crate::support::text::{email_key, fold, id_key};

impl Organization {
    /// Replaces the settings.
    pub fn put_settings(&mut self, settings: Arc<Settings>) {
        if self.settings != settings {
            self.reach_cache.invalidate();
        }
        let was_in_legacy_mode = self.in_legacy_mode();
        self.settings = settings;
        // A role set includes the user's sidebar pages only in legacy mode, so these users need a new one.
        if was_in_legacy_mode != self.in_legacy_mode() {
            let users: Vec<Arc<User>> =
                self.users().filter(|user| user.sidebar_pages.is_some()).cloned().collect();
            users.into_iter().for_each(|user| self.put_user(user));
        }
    }

    /// Inserts or replaces a custom role, or the override of a built-in role. An override is ignored if the
    /// catalog has since locked or removed that role.
    pub fn put_role(&mut self, record: Arc<RoleRecord>) {
        self.remove_role(&record.id);
        let role = match (&record.id, self.catalog.builtin_role(&record.id)) {
            (RoleId::Custom(_), _) => Role::new(&self.catalog, record, Origin::Custom, None),
            (_, Some(default)) if !default.is_locked() => {
                let RoleRecord { entries, assigns, version, .. } = RoleRecord::clone(&record);
                let record = RoleRecord { entries, assigns, version, ..RoleRecord::clone(default) };
                Role::new(&self.catalog, Arc::new(record), Origin::Overridden, default.assigned)
            }
            _ => return,
        };
        self.index_role(true, &role);
        self.roles.insert(role.id.clone(), role);
    }

    pub fn remove_role(&mut self, id: &RoleId) {
        if let Some(role) = self.roles.remove(id) {
            self.index_role(false, &role);
        }
    }

    /// Adds the role to the indexes if `present`, and otherwise removes it. The other `index_*` methods work
    /// the same way.
    fn index_role(&mut self, present: bool, role: &RoleRecord) {
        self.reach_cache.invalidate();
        self.role_api_ids.set(present, &fold(&role.api_id), &role.id);
        self.role_names.set(present, &fold(&role.name), &role.id);
    }

    /// Inserts or replaces a user.
    pub fn put_user(&mut self, user: Arc<User>) {
        if let Some(old) = self.users.remove(&user.id) {
            // If the name is unchanged, the `set` below replaces the user in place, which saves a search of
            // the list.
            if old.user.display_name() != user.display_name() {
                self.users_by_name.set(false, &old.user);
            }
            self.index_user(false, &old);
        }
        self.users_by_name.set(true, &user);
        let role_set = self.intern_role_set(&user);
        let entry = UserEntry::new(user, role_set);
        self.index_user(true, &entry);
        self.users.insert(entry.id, entry);
    }

    pub fn remove_user(&mut self, id: UserId) {
        if let Some(entry) = self.users.remove(&id) {
            self.users_by_name.set(false, &entry.user);
            self.index_user(false, &entry);
        }
    }

    fn index_user(&mut self, present: bool, entry: &UserEntry) {
        let user = &entry.user;
        self.emails.set(present, &fold(&user.email), entry);
        if let Some(external_id) = &user.external_id {
            self.external_ids.set(present, external_id, entry);
            let as_email = id_key(external_id).contains('@').then(|| email_key(external_id).into_owned());
            self.external_addresses.set(present, as_email, &user.id);
        }
        self.members.set(present, user.groups.iter().copied(), &user.id);
        self.users_with_role.set(present, user.named_roles().cloned(), &user.id);

        let builtin = self.base_role_of(user).and_then(|base| base.builtin_role.clone());
        let held: BTreeSet<RoleId> =
            user.named_roles().cloned().chain(builtin.filter(|_| user.custom_role.is_none())).collect();
        for role in held {
            match self.holder_counts.get(&role).copied().unwrap_or(0) {
                count if present => self.holder_counts.insert(role, count + 1),
                0 | 1 => _ = self.holder_counts.remove(&role),
                count => self.holder_counts.insert(role, count - 1),
            }
        }
    }

    /// Inserts or replaces a group.
    pub fn put_group(&mut self, group: Arc<Group>) {
        self.replace_group(group.id, Some(group));
    }

    pub fn remove_group(&mut self, id: GroupId) {
        self.replace_group(id, None);
    }

    fn replace_group(&mut self, id: GroupId, new: Option<Arc<Group>>) {
        let old = self.group(id).cloned();
        if let Some(old) = &old {
            self.index_group(false, old);
        }
        match &new {
            Some(new) => {
                self.index_group(true, new);
                self.tree.put(new.clone());
            }
            None => self.tree.remove(id),
        }
        let [old_roles, new_roles] =
            [&old, &new].map(|group| group.as_ref().map_or(&[][..], |group| &group.roles));
        if old_roles != new_roles {
            self.reach_cache.invalidate();
        }
        // A role set lists only the groups that have roles, so the members need a new one.
        if old_roles.is_empty() != new_roles.is_empty() {
            let members: Vec<Arc<User>> = self.members(id).cloned().collect();
            members.into_iter().for_each(|member| self.put_user(member));
        }
    }

    fn index_group(&mut self, present: bool, group: &Arc<Group>) {
        self.groups_by_name.set(present, group);
        self.group_names.set(present, &fold(&group.name), &group.id);
        self.groups_with_role.set(
            present,
            group.roles.iter().map(|assignment| assignment.role.clone()),
            &group.id,
        );
    }

    /// Inserts or replaces a resource.
    pub fn put_resource(&mut self, resource: Arc<Resource>) {
        self.remove_resource(&resource.key);
        self.index_resource(true, &resource);
    }

    pub fn remove_resource(&mut self, key: &ResourceKey) {
        if let Some(resource) = self.resource(&key.kind, &key.id).cloned() {
            self.index_resource(false, &resource);
        }
    }

    fn resources_mut(&mut self, kind: &Arc<str>) -> &mut ResourceTable {
        let types = Arc::make_mut(&mut self.resources);
        let position = types.iter().position(|resources| resources.kind == *kind).unwrap_or_else(|| {
            types.push(ResourceTable::new(kind.clone()));
            types.len() - 1
        });
        &mut types[position]
    }

    fn index_resource(&mut self, present: bool, resource: &Arc<Resource>) {
        let Resource { key, owners, groups, shares, .. } = &**resource;
        let of_type = self.resources_mut(&key.kind);
        of_type.records.set(present, &key.id, &ResourceEntry::new(resource.clone()));
        of_type.by_name.set(present, resource);
        of_type.by_id.set(present, resource);
        self.held_resources.set(present, owners.iter().copied().map(Holder::User), key);
        self.held_resources.set(present, groups.iter().copied().map(Holder::Group), key);
        self.shared_resources.set(present, shares.iter().map(|share| share.holder), key);
        self.resources_with_role.set(present, shares.iter().map(|share| share.assignment.role.clone()), key);
    }
}
