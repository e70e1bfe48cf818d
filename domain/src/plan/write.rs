//! The only functions that add changes to a plan.
//!
//! Each `write_` takes a record that still has its old version, and does nothing if it is unchanged.

use std::sync::Arc;

use super::Planner;
use crate::model::change::{Change, Transition};
use crate::model::group::Group;
use crate::model::resource::Resource;
use crate::model::role::{Origin, RoleId, RoleRecord};
use crate::model::settings::Settings;
use crate::model::user::User;

impl Planner<'_> {
    pub(super) fn write_settings(&mut self, settings: Settings) {
        let first = self.is_founding() && self.changes.is_empty();
        let before = Some(self.org.settings().clone()).filter(|_| !first);
        if before.as_deref() != Some(&settings) {
            let after = Arc::new(Settings { version: self.version, ..settings });
            self.org.put_settings(after.clone());
            self.changes.push(Change::Organization(Transition { before, after: Some(after) }));
        }
    }

    /// The organization's own record for a role: none for a built-in that is at its default.
    pub(super) fn stored_role(&self, id: &RoleId) -> Option<Arc<RoleRecord>> {
        let stored =
            self.org.role(id).filter(|role| matches!(role.origin, Origin::Overridden | Origin::Custom));
        stored.map(|role| role.record.clone())
    }

    pub(super) fn write_role(&mut self, record: RoleRecord) {
        if self.catalog.builtin_role(&record.id).is_some_and(|default| default.gives_same_as(&record)) {
            return self.erase_role(&record.id);
        }
        let before = self.stored_role(&record.id);
        if before.as_deref() != Some(&record) {
            let after = Arc::new(RoleRecord { version: self.version, ..record });
            self.org.put_role(after.clone());
            self.changes.push(Change::Role(Transition { before, after: Some(after) }));
        }
    }

    pub(super) fn erase_role(&mut self, id: &RoleId) {
        if let before @ Some(_) = self.stored_role(id) {
            self.org.remove_role(id);
            self.changes.push(Change::Role(Transition { before, after: None }));
        }
    }

    pub(super) fn write_user(&mut self, user: User) {
        let before = self.org.user(user.id).cloned();
        if before.as_deref() != Some(&user) {
            let after = Arc::new(User { version: self.version, ..user });
            self.org.put_user(after.clone());
            self.changes.push(Change::User(Transition { before, after: Some(after) }));
        }
    }

    pub(super) fn erase_user(&mut self, user: Arc<User>) {
        self.org.remove_user(user.id);
        self.changes.push(Change::User(Transition { before: Some(user), after: None }));
    }

    pub(super) fn write_group(&mut self, group: Group) {
        let before = self.org.group(group.id).cloned();
        if before.as_deref() != Some(&group) {
            let after = Arc::new(Group { version: self.version, ..group });
            self.org.put_group(after.clone());
            self.changes.push(Change::Group(Transition { before, after: Some(after) }));
        }
    }

    pub(super) fn erase_group(&mut self, group: Arc<Group>) {
        self.org.remove_group(group.id);
        self.changes.push(Change::Group(Transition { before: Some(group), after: None }));
    }

    pub(super) fn write_resource(&mut self, resource: Resource) {
        let before = self.org.resource(&resource.key.kind, &resource.key.id).cloned();
        if before.as_deref() != Some(&resource) {
            let after = Arc::new(Resource { version: self.version, ..resource });
            self.org.put_resource(after.clone());
            self.changes.push(Change::Resource(Transition { before, after: Some(after) }));
        }
    }

    pub(super) fn erase_resource(&mut self, resource: Arc<Resource>) {
        self.org.remove_resource(&resource.key);
        self.changes.push(Change::Resource(Transition { before: Some(resource), after: None }));
    }
}
