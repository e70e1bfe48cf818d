//! The built-in and base roles of a catalog file.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::{Compiler, label_or};
use crate::model::catalog::BaseRole;
use crate::model::catalog::file::BuiltinRoleFile;
use crate::model::grants::{Entries, Grants, RoleOwner, Validity};
use crate::model::reach::Reach;
use crate::model::role::{
    Assigned, Origin, RESOURCE_ROLES_ASSIGN_NOTHING, Role, RoleId, RoleRecord, check_given_by_hand,
};
use crate::support::refusal::Problems;
use crate::support::wording::quote;

fn entries(
    problems: &mut Problems,
    validity: Validity<'_>,
    path: &str,
    names: &[String],
    reach: &IndexMap<String, Reach>,
) -> Entries {
    let mut entries = Entries::new();
    for (index, name) in names.iter().enumerate() {
        let stated = reach.get(name).copied();
        problems.check(format!("{path}.permissions[{index}]"), validity.check_entry(name, stated));
        entries.insert(name.clone(), stated);
    }
    for name in reach.keys().filter(|name| !entries.contains_key(*name)) {
        problems.add(format!("{path}.reach"), format!("{} has a reach but is not in the role.", quote(name)));
    }
    for message in validity.missing_dependencies(&entries, |_| true) {
        problems.add(format!("{path}.permissions"), message);
    }
    entries
}

impl Compiler<'_> {
    pub(super) fn builtin_roles(&mut self) {
        let (mut api_ids, mut names) = (HashSet::default(), HashSet::default());
        let by_api_id = self.file.roles.iter().map(|role| (role.api_id.as_str(), role)).collect();
        for (index, source) in self.file.roles.iter().enumerate() {
            let path = format!("roles[{index}]");
            self.exact_identifier(&format!("{path}.api_id"), &source.api_id);
            self.unique(&mut api_ids, &format!("{path}.api_id"), &source.api_id);
            self.unique(&mut names, &format!("{path}.name"), &source.name);
            if let Some(kind) = &source.resource {
                if self.catalog.declared_type(kind).is_none() {
                    let message = format!("There is no resource type named {}.", quote(kind));
                    self.problems.add(format!("{path}.resource"), message);
                }
                if source.assigned.is_some() {
                    self.problems
                        .add(format!("{path}.assigned"), "A resource role is given only by sharing.");
                }
            }
            if source.assigned == Some(Assigned::Owner)
                && self.catalog.roles_assigned(Assigned::Owner).count() > 0
            {
                self.problems.add(format!("{path}.assigned"), "Only one role can be the owner's.");
            }
            let validity = self.catalog.validity(RoleOwner::Vendor, source.resource.as_deref());
            let entries = entries(&mut self.problems, validity, &path, &source.permissions, &source.reach);
            let record = RoleRecord {
                id: RoleId::Builtin(source.api_id.as_str().into()),
                api_id: source.api_id.clone(),
                name: source.name.clone(),
                description: source.description.clone(),
                resource: source.resource.clone(),
                entries,
                assigns: self.assigned_roles(&format!("{path}.assigns"), source, &by_api_id),
                generated: false,
                version: 0,
            };
            if source.assigned == Some(Assigned::Everyone) {
                self.catalog.everyone.push(record.id.clone());
            }
            let origin = Origin::Builtin { editable: source.editable };
            let role = Role::new(&self.catalog, Arc::new(record), origin, source.assigned);
            self.catalog.roles.insert(role.id.clone(), Arc::new(role));
        }
        for (index, kind) in self.file.resource_types.iter().enumerate() {
            if let Some(api_id) = &kind.creator_role {
                self.builtin_for(&format!("resource_types[{index}].creator_role"), api_id, Some(&kind.name));
            }
        }
    }

    /// The ids of the roles in `source.assigns`. They may come later in the file.
    fn assigned_roles(
        &mut self,
        path: &str,
        source: &BuiltinRoleFile,
        by_api_id: &HashMap<&str, &BuiltinRoleFile>,
    ) -> Vec<RoleId> {
        if source.resource.is_some() && !source.assigns.is_empty() {
            self.problems.add(path, RESOURCE_ROLES_ASSIGN_NOTHING);
        }
        let mut ids = BTreeSet::new();
        for (index, api_id) in source.assigns.iter().enumerate() {
            let found = (by_api_id.get(api_id.as_str()))
                .ok_or_else(|| format!("There is no built-in role named {}.", quote(api_id)))
                .and_then(|role| check_given_by_hand(&role.name, role.resource.is_some(), role.assigned));
            if self.problems.check(format!("{path}[{index}]"), found).is_some() {
                ids.insert(RoleId::Builtin(api_id.as_str().into()));
            }
        }
        ids.into_iter().collect()
    }

    fn builtin_for(&mut self, path: &str, api_id: &str, resource: Option<&str>) -> RoleId {
        let id = RoleId::Builtin(api_id.into());
        match (self.catalog.builtin_role(&id), resource) {
            (Some(role), _) if role.resource.as_deref() == resource => {}
            (Some(_), Some(kind)) => {
                self.problems.add(path, format!("“{api_id}” is not a role on “{kind}”."))
            }
            (Some(_), None) => self.problems.add(path, format!("“{api_id}” is a resource role.")),
            (None, _) => {
                self.problems.add(path, format!("There is no built-in role named {}.", quote(api_id)))
            }
        }
        id
    }

    pub(super) fn base_roles(&mut self) {
        let mut names = HashSet::default();
        for (index, source) in self.file.base_roles.iter().enumerate() {
            let path = format!("base_roles[{index}]");
            self.unique(&mut names, &format!("{path}.name"), &source.name);
            self.known_base_roles(&format!("{path}.assigns"), &source.assigns);
            let builtin_role = (source.builtin_role.as_deref())
                .map(|api_id| self.builtin_for(&format!("{path}.builtin_role"), api_id, None));
            let default_reach = source.default_reach.unwrap_or(Reach::Organization);
            let unstated = Some(default_reach);
            let validity = Validity {
                unstated,
                may_state_reach: true,
                ..self.catalog.validity(RoleOwner::Vendor, None)
            };
            let entries = entries(&mut self.problems, validity, &path, &source.permissions, &source.reach);
            let base = BaseRole {
                name: source.name.clone(),
                label: label_or(&source.label, &source.name),
                description: source.description.clone(),
                default_reach,
                grants: Grants::expand(&self.catalog, &entries, RoleOwner::Vendor, unstated),
                entries,
                builtin_role,
                assigns: source.assigns.clone(),
                only_tagged: source.only_tagged.clone(),
            };
            self.catalog.base_roles.push(base);
        }
    }
}
