//! Compiles the built-in roles and the base roles.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::{Compiler, label_or};
use crate::model::catalog::BaseRole;
use crate::model::catalog::file::BuiltinRoleFile;
use crate::model::grants::{Entries, Grants, RoleOwner, Validity};
use crate::model::reach::Reach;
use crate::model::role::{Assigned, Origin, Role, RoleId, RoleRecord, check_given_by_hand};
use crate::support::message::{CatalogMessage, ModelMessage, Quoted};
use crate::support::refusal::Problems;
use crate::support::text;

/// Validates a role's permissions and patterns, and pairs each with the reach that the file states for it.
fn compile_entries(
    problems: &mut Problems,
    validity: Validity<'_>,
    path: &str,
    names: &[String],
    reach: &IndexMap<String, Reach>,
) -> Entries {
    let mut entries = Entries::new();
    for (index, name) in names.iter().enumerate() {
        let stated = reach.get(name).copied();
        problems.ok_or_add(format!("{path}.permissions[{index}]"), validity.validate_entry(name, stated));
        entries.insert(name.clone(), stated);
    }
    for name in reach.keys().filter(|name| !entries.contains_key(*name)) {
        problems.add(format!("{path}.reach"), CatalogMessage::ReachWithoutEntry { entry: Quoted::new(name) });
    }
    for message in validity.unmet_dependencies(&entries, |_| true) {
        problems.add(format!("{path}.permissions"), message);
    }
    entries
}

impl Compiler<'_> {
    pub(super) fn add_builtin_roles(&mut self) {
        let (mut api_ids, mut names) = (HashSet::default(), HashSet::default());
        let by_api_id = self.file.roles.iter().map(|role| (role.api_id.as_str(), role)).collect();
        for (index, source) in self.file.roles.iter().enumerate() {
            let path = format!("roles[{index}]");
            self.check_identifier(&format!("{path}.api_id"), &source.api_id);
            self.check_unique(&mut api_ids, &format!("{path}.api_id"), &source.api_id);
            self.check_unique(&mut names, &format!("{path}.name"), &source.name);
            if let Some(kind) = &source.resource {
                if self.catalog.declared_type(kind).is_none() {
                    let message = CatalogMessage::UnknownResourceType { name: Quoted::new(kind) };
                    self.problems.add(format!("{path}.resource"), message);
                }
                if source.assigned.is_some() {
                    self.problems.add(format!("{path}.assigned"), CatalogMessage::AssignedResourceRole);
                }
            }
            if source.assigned == Some(Assigned::Owner)
                && self.catalog.roles_assigned(Assigned::Owner).count() > 0
            {
                self.problems.add(format!("{path}.assigned"), CatalogMessage::SecondOwnerRole);
            }
            let validity = self.catalog.validity(RoleOwner::Vendor, source.resource.as_deref());
            let entries =
                compile_entries(&mut self.problems, validity, &path, &source.permissions, &source.reach);
            let record = RoleRecord {
                id: RoleId::Builtin(source.api_id.as_str().into()),
                api_id: source.api_id.clone(),
                name: source.name.clone(),
                description: source.description.clone(),
                resource: source.resource.clone(),
                entries,
                assigns: self.resolve_assignable_roles(&format!("{path}.assigns"), source, &by_api_id),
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
                self.resolve_builtin_role(
                    &format!("resource_types[{index}].creator_role"),
                    api_id,
                    Some(&kind.name),
                );
            }
        }
    }

    /// Reports role names that only look the same. Exact duplicates are reported by [`Self::add_builtin_roles`].
    pub(super) fn check_look_alike_roles(&mut self) {
        let mut first_with_key = HashMap::default();
        for (index, role) in self.file.roles.iter().enumerate() {
            let first = *first_with_key.entry(text::name_key(&role.name)).or_insert(&role.name);
            if text::fold(first) != text::fold(&role.name) {
                let [name, other] = [&role.name, first].map(|name| Quoted::new(&text::reveal(name)));
                let message = CatalogMessage::LookAlikeRoles { name, other };
                self.problems.add(format!("roles[{index}].name"), message);
            }
        }
    }

    /// The ids of the roles in `source.assigns`. They may be declared later in the file.
    fn resolve_assignable_roles(
        &mut self,
        path: &str,
        source: &BuiltinRoleFile,
        by_api_id: &HashMap<&str, &BuiltinRoleFile>,
    ) -> Vec<RoleId> {
        if source.resource.is_some() && !source.assigns.is_empty() {
            self.problems.add(path, ModelMessage::ResourceRoleAssigns);
        }
        let mut ids = BTreeSet::new();
        for (index, api_id) in source.assigns.iter().enumerate() {
            let path = format!("{path}[{index}]");
            let Some(role) = by_api_id.get(api_id.as_str()) else {
                self.problems.add(path, CatalogMessage::UnknownBuiltinRole { api_id: Quoted::new(api_id) });
                continue;
            };
            let assignable = check_given_by_hand(&role.name, role.resource.is_some(), role.assigned);
            if self.problems.ok_or_add(path, assignable).is_some() {
                ids.insert(RoleId::Builtin(api_id.as_str().into()));
            }
        }
        ids.into_iter().collect()
    }

    /// Checks that a built-in role exists, and is a role on the type `resource`, or for `None` not a resource role.
    fn resolve_builtin_role(&mut self, path: &str, api_id: &str, resource: Option<&str>) -> RoleId {
        let id = RoleId::Builtin(api_id.into());
        match (self.catalog.builtin_role(&id), resource) {
            (Some(role), _) if role.resource.as_deref() == resource => {}
            (Some(_), Some(kind)) => self
                .problems
                .add(path, CatalogMessage::RoleNotOnType { role: api_id.into(), resource_type: kind.into() }),
            (Some(_), None) => {
                self.problems.add(path, CatalogMessage::UnexpectedResourceRole { role: api_id.into() })
            }
            (None, _) => {
                self.problems.add(path, CatalogMessage::UnknownBuiltinRole { api_id: Quoted::new(api_id) })
            }
        }
        id
    }

    pub(super) fn add_base_roles(&mut self) {
        let mut names = HashSet::default();
        for (index, source) in self.file.base_roles.iter().enumerate() {
            let path = format!("base_roles[{index}]");
            self.check_unique(&mut names, &format!("{path}.name"), &source.name);
            self.check_base_roles_exist(&format!("{path}.assigns"), &source.assigns);
            let builtin_role = (source.builtin_role.as_deref())
                .map(|api_id| self.resolve_builtin_role(&format!("{path}.builtin_role"), api_id, None));
            let default_reach = source.default_reach.unwrap_or(Reach::Organization);
            let unstated = Some(default_reach);
            let validity = Validity {
                unstated,
                may_state_reach: true,
                ..self.catalog.validity(RoleOwner::Vendor, None)
            };
            let entries =
                compile_entries(&mut self.problems, validity, &path, &source.permissions, &source.reach);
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
