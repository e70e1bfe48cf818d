//! Exports an organization, or one of its records, in the form of its file.

use super::{
    AssignmentFile, GroupFile, LegacyFile, OrganizationFile, ResourceFile, RoleFile, ShareFile, UserFile,
};
use crate::model::group::{Group, GroupId};
use crate::model::resource::{Holder, Resource, Share};
use crate::model::role::{Assignment, Origin, Role};
use crate::model::user::{User, UserId};
use crate::organization::Organization;
use crate::support::text::fold;

impl Organization {
    /// Exports the whole organization, in a fixed order. Applying the result changes nothing.
    pub fn export(&self) -> OrganizationFile {
        // Applying a file with `legacy.switched = true` rewrites the editable built-in roles, so export them
        // even when they are unchanged.
        let switched = self.legacy().is_some_and(|legacy| legacy.switched);
        let is_exported = |role: &&Role| match role.origin {
            Origin::Builtin { editable } => editable && switched,
            Origin::Overridden | Origin::Custom => true,
        };
        let mut groups: Vec<&Group> = self.groups().map(AsRef::as_ref).collect();
        groups.sort_by_cached_key(|group| (self.lineage(group.id).count(), fold(&group.name)));
        let mut users: Vec<&User> = self.users().map(AsRef::as_ref).collect();
        users.sort_by_cached_key(|user| fold(&user.email));
        let mut resources: Vec<&Resource> = self
            .catalog()
            .declared_types()
            .flat_map(|kind| self.resources(&kind.name))
            .map(AsRef::as_ref)
            .collect();
        resources.sort_by_key(|&resource| &resource.key);
        OrganizationFile {
            roles: self.roles().into_iter().filter(is_exported).map(|role| self.export_role(role)).collect(),
            groups: groups.into_iter().map(|group| self.export_group(group)).collect(),
            users: users.into_iter().map(|user| self.export_user(user)).collect(),
            resources: resources.into_iter().map(|resource| self.export_resource(resource)).collect(),
            ..self.export_settings()
        }
    }

    /// Exports the settings alone, without any records.
    pub fn export_settings(&self) -> OrganizationFile {
        let settings = self.settings();
        OrganizationFile {
            alias: settings.alias.clone(),
            name: Some(settings.name.clone()),
            catalog: Some(settings.catalog.clone()),
            features: settings.features.as_ref().map(|_| Some(self.features().cloned().collect())),
            system: settings.system.then_some(true),
            legacy: self.legacy().map(|legacy| LegacyFile {
                can_switch: Some(legacy.can_switch),
                ends_at: Some(legacy.ends_at.to_string()),
                switched: Some(legacy.switched),
                disabled_fields: Some(legacy.disabled_fields.clone()),
            }),
            ..OrganizationFile::default()
        }
    }

    pub fn export_role(&self, role: &Role) -> RoleFile {
        // An override that assigns no roles needs an explicit empty list, or it would inherit the default's.
        let default = self.catalog().builtin_role(&role.id);
        let states_assigns = !role.assigns.is_empty() || default.is_some_and(|role| !role.assigns.is_empty());
        let if_custom = |text: &str| unless_empty(text).filter(|_| !role.is_builtin());
        RoleFile {
            api_id: role.api_id.clone(),
            name: if_custom(&role.name),
            description: if_custom(&role.description),
            resource: role.resource.clone(),
            permissions: Some(role.entries.keys().cloned().collect()),
            reach: Some(role.stated_reaches()).filter(|reach| !reach.is_empty()),
            assigns: states_assigns.then(|| self.assigned_api_ids(role)),
        }
    }

    pub fn export_assignments(&self, assignments: &[Assignment]) -> Vec<AssignmentFile> {
        let export = |assignment: &Assignment| {
            let role = self.role(&assignment.role)?.api_id.clone();
            Some((role, assignment.until))
        };
        let mut exported: Vec<_> = assignments.iter().filter_map(export).collect();
        exported.sort();
        (exported.into_iter())
            .map(|(role, until)| match until {
                Some(until) => AssignmentFile::Temporary { role, until: until.to_string() },
                None => AssignmentFile::Lasting(role),
            })
            .collect()
    }

    fn group_name(&self, id: GroupId) -> Option<String> {
        self.group(id).map(|group| group.name.clone())
    }

    fn user_email(&self, id: UserId) -> Option<String> {
        self.user(id).map(|user| user.email.clone())
    }

    pub fn export_group(&self, group: &Group) -> GroupFile {
        GroupFile {
            name: group.name.clone(),
            parent: group.parent.map(|parent| self.group_name(parent)),
            roles: Some(self.export_assignments(&group.roles)),
        }
    }

    pub fn export_user(&self, user: &User) -> UserFile {
        UserFile {
            email: user.email.clone(),
            first_name: unless_empty(&user.first_name),
            last_name: unless_empty(&user.last_name),
            external_id: user.external_id.clone().map(Some),
            role: user.base_role.clone(),
            custom_role: user.custom_role.as_ref().map(|id| self.role(id).map(|role| role.api_id.clone())),
            roles: Some(self.export_assignments(&user.roles)),
            groups: Some(sorted(user.groups.iter().filter_map(|&id| self.group_name(id)))),
            sidebar_pages: user.sidebar_pages.clone().map(Some),
            disabled: Some(user.disabled),
        }
    }

    pub fn export_share(&self, share: &Share) -> Option<ShareFile> {
        let (user, group) = match share.holder {
            Holder::User(id) => (self.user_email(id), None),
            Holder::Group(id) => (None, self.group_name(id)),
        };
        let role = self.role(&share.assignment.role)?.api_id.clone();
        Some(ShareFile { user, group, role, until: share.assignment.until.map(|until| until.to_string()) })
    }

    pub fn export_resource(&self, resource: &Resource) -> ResourceFile {
        let mut shares: Vec<ShareFile> =
            resource.shares.iter().filter_map(|share| self.export_share(share)).collect();
        shares.sort_by_cached_key(|share| (share.user.clone(), share.group.clone(), share.role.clone()));
        ResourceFile {
            kind: resource.key.kind.to_string(),
            id: resource.key.id.to_string(),
            name: unless_empty(&resource.name),
            owners: (!resource.unset.owners)
                .then(|| sorted(resource.owners.iter().filter_map(|&id| self.user_email(id)))),
            groups: (!resource.unset.groups)
                .then(|| sorted(resource.groups.iter().filter_map(|&id| self.group_name(id)))),
            tags: Some(resource.tags.clone()),
            shares: Some(shares),
            fields: Some(resource.fields.clone()).filter(|fields| !fields.is_empty()),
        }
    }
}

fn sorted(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    names.sort();
    names
}

fn unless_empty(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}
