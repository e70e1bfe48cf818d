//! Puts records into a snapshot and keeps its indexes true. Nothing is judged here: that is `plan`'s job.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::index::entries::{ResourceEntry, UserEntry};
use super::{Organization, Resources};
use crate::model::group::{Group, GroupId};
use crate::model::resource::{Holder, Resource, ResourceKey};
use crate::model::role::{Origin, Role, RoleId, RoleRecord};
use crate::model::settings::Settings;
use crate::model::user::{User, UserId};
use crate::support::text::{email_key, fold, id_key};

impl Organization {
    pub fn put_settings(&mut self, settings: Arc<Settings>) {
        if self.settings != settings {
            self.reach_cache.invalidate();
        }
        let was_in_legacy_mode = self.in_legacy_mode();
        self.settings = settings;
        // A profile names a user's pages only in legacy mode.
        if was_in_legacy_mode != self.in_legacy_mode() {
            let users: Vec<Arc<User>> =
                self.users().filter(|user| user.sidebar_pages.is_some()).cloned().collect();
            users.into_iter().for_each(|user| self.put_user(user));
        }
    }

    /// An override of a role that the catalog has since locked or dropped is ignored.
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
        self.link_role(true, &role);
        self.roles.insert(role.id.clone(), role);
    }

    pub fn remove_role(&mut self, id: &RoleId) {
        if let Some(role) = self.roles.remove(id) {
            self.link_role(false, &role);
        }
    }

    fn link_role(&mut self, linked: bool, role: &RoleRecord) {
        self.reach_cache.invalidate();
        self.role_api_ids.set(linked, &fold(&role.api_id), &role.id);
        self.role_names.set(linked, &fold(&role.name), &role.id);
    }

    pub fn put_user(&mut self, user: Arc<User>) {
        if let Some(old) = self.users.remove(&user.id) {
            // A user who keeps their name is replaced where they are, which saves a search of the list.
            if old.user.display_name() != user.display_name() {
                self.users_by_name.set(false, &old.user);
            }
            self.link_user(false, &old);
        }
        self.users_by_name.set(true, &user);
        let role_set = self.intern_role_set(&user);
        let entry = UserEntry::new(user, role_set);
        self.link_user(true, &entry);
        self.users.insert(entry.id, entry);
    }

    pub fn remove_user(&mut self, id: UserId) {
        if let Some(entry) = self.users.remove(&id) {
            self.users_by_name.set(false, &entry.user);
            self.link_user(false, &entry);
        }
    }

    fn link_user(&mut self, linked: bool, entry: &UserEntry) {
        let user = &entry.user;
        self.emails.set(linked, &fold(&user.email), entry);
        if let Some(external_id) = &user.external_id {
            self.external_ids.set(linked, external_id, entry);
            let as_email = id_key(external_id).contains('@').then(|| email_key(external_id).into_owned());
            self.external_addresses.set(linked, as_email, &user.id);
        }
        self.members.set(linked, user.groups.iter().copied(), &user.id);
        self.users_with_role.set(linked, user.named_roles().cloned(), &user.id);

        let builtin = self.base_role_of(user).and_then(|base| base.builtin_role.clone());
        let held: BTreeSet<RoleId> =
            user.named_roles().cloned().chain(builtin.filter(|_| user.custom_role.is_none())).collect();
        for role in held {
            match self.holder_counts.get(&role).copied().unwrap_or(0) {
                count if linked => self.holder_counts.insert(role, count + 1),
                0 | 1 => _ = self.holder_counts.remove(&role),
                count => self.holder_counts.insert(role, count - 1),
            }
        }
    }

    pub fn put_group(&mut self, group: Arc<Group>) {
        self.replace_group(group.id, Some(group));
    }

    pub fn remove_group(&mut self, id: GroupId) {
        self.replace_group(id, None);
    }

    fn replace_group(&mut self, id: GroupId, new: Option<Arc<Group>>) {
        let old = self.group(id).cloned();
        if let Some(old) = &old {
            self.link_group(false, old);
        }
        match &new {
            Some(new) => {
                self.link_group(true, new);
                self.tree.put(new.clone());
            }
            None => self.tree.remove(id),
        }
        let [had, has] = [&old, &new].map(|group| group.as_ref().map_or(&[][..], |group| &group.roles));
        if had != has {
            self.reach_cache.invalidate();
        }
        // A profile names the groups that give roles.
        if had.is_empty() != has.is_empty() {
            let members: Vec<Arc<User>> = self.members(id).cloned().collect();
            members.into_iter().for_each(|member| self.put_user(member));
        }
    }

    fn link_group(&mut self, linked: bool, group: &Arc<Group>) {
        self.groups_by_name.set(linked, group);
        self.group_names.set(linked, &fold(&group.name), &group.id);
        self.groups_with_role.set(
            linked,
            group.roles.iter().map(|assignment| assignment.role.clone()),
            &group.id,
        );
    }

    pub fn put_resource(&mut self, resource: Arc<Resource>) {
        self.remove_resource(&resource.key);
        self.link_resource(true, &resource);
    }

    pub fn remove_resource(&mut self, key: &ResourceKey) {
        if let Some(resource) = self.resource(&key.kind, &key.id).cloned() {
            self.link_resource(false, &resource);
        }
    }

    fn resources_mut(&mut self, kind: &Arc<str>) -> &mut Resources {
        let types = Arc::make_mut(&mut self.resources);
        let place = types.iter().position(|resources| resources.kind == *kind).unwrap_or_else(|| {
            types.push(Resources::new(kind.clone()));
            types.len() - 1
        });
        &mut types[place]
    }

    fn link_resource(&mut self, linked: bool, resource: &Arc<Resource>) {
        let Resource { key, owners, groups, shares, .. } = &**resource;
        let of_type = self.resources_mut(&key.kind);
        of_type.records.set(linked, &key.id, &ResourceEntry::new(resource.clone()));
        of_type.by_name.set(linked, resource);
        of_type.by_id.set(linked, resource);
        self.held_resources.set(linked, owners.iter().copied().map(Holder::User), key);
        self.held_resources.set(linked, groups.iter().copied().map(Holder::Group), key);
        self.shared_resources.set(linked, shares.iter().map(|share| share.holder), key);
        self.resources_with_role.set(linked, shares.iter().map(|share| share.assignment.role.clone()), key);
    }
}
