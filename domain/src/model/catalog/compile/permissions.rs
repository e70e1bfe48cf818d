//! Compiles the sections, the subsections and the permissions in them.

use foldhash::HashSet;

use super::{Compiler, label_or};
use crate::model::catalog::file::PermissionFile;
use crate::model::catalog::{Permission, PermissionId, Section, Subsection};
use crate::support::message::{CatalogMessage, Quoted};

/// An item that states no `order` gets this plus its position in its list.
const FIRST_ORDER: i64 = 100;

impl<'a> Compiler<'a> {
    pub(super) fn add_sections(&mut self) {
        let mut section_names = HashSet::default();
        for (position, section) in self.file.sections.iter().enumerate() {
            let path = format!("sections[{position}]");
            self.check_unique(&mut section_names, &format!("{path}.name"), &section.name);
            self.check_grid(&path, section);
            let mut subsection_names = HashSet::default();
            let mut subsections = Vec::new();
            for (position, subsection) in section.subsections.iter().enumerate() {
                let path = format!("{path}.subsections[{position}]");
                self.check_unique(&mut subsection_names, &format!("{path}.name"), &subsection.name);
                let mut permissions: Vec<PermissionId> = (subsection.permissions.iter().enumerate())
                    .filter_map(|(position, source)| self.add_permission(&path, position, source))
                    .collect();
                permissions.sort_by_key(|&id| self.catalog.permission(id).order);
                subsections.push(Subsection {
                    name: subsection.name.clone(),
                    label: label_or(&subsection.label, &subsection.name),
                    order: order_or(subsection.order, position),
                    permissions,
                });
            }
            subsections.sort_by_key(|subsection| subsection.order);
            self.catalog.sections.push(Section {
                name: section.name.clone(),
                label: label_or(&section.label, &section.name),
                order: order_or(section.order, position),
                actions: section.actions.clone(),
                subsections,
            });
        }
        self.catalog.sections.sort_by_key(|section| section.order);
    }

    /// Returns `None`, and adds nothing, if the name is malformed or taken.
    fn add_permission(
        &mut self,
        parent: &str,
        position: usize,
        source: &'a PermissionFile,
    ) -> Option<PermissionId> {
        let path = format!("{parent}.permissions[{position}]");
        let name = &source.name;
        if name.is_empty() || name.contains(|c: char| c == '*' || c.is_whitespace() || c.is_control()) {
            let message = CatalogMessage::MalformedPermissionName { name: Quoted::new(name) };
            self.problems.add(format!("{path}.name"), message);
            return None;
        }
        if self.catalog.permission_ids.contains_key(name.as_str()) {
            self.problems
                .add(format!("{path}.name"), CatalogMessage::DuplicatePermission { name: Quoted::new(name) });
            return None;
        }
        let resource = source.resource.as_deref().and_then(|kind| {
            let found = self.type_ids.get(kind).copied();
            let found = found.ok_or_else(|| CatalogMessage::UnknownResourceType { name: Quoted::new(kind) });
            self.problems.ok_or_add(format!("{path}.resource"), found)
        });
        self.check_base_roles_exist(&format!("{path}.disabled_for_roles"), &source.disabled_for_roles);
        let id = PermissionId(self.catalog.permissions.len() as u32);
        self.catalog.features.extend(source.feature.clone());
        self.catalog.permission_ids.insert(name.into(), id);
        self.catalog.permissions.push(Permission {
            id,
            name: name.clone(),
            label: source.label.clone().unwrap_or_else(|| name.clone()),
            description: source.description.clone().unwrap_or_default(),
            order: order_or(source.order, position),
            feature: source.feature.clone(),
            depends_on: None,
            replaced_by: None,
            disabled_for_roles: source.disabled_for_roles.clone(),
            assignable: source.assignable.unwrap_or(true),
            resource,
            legacy_field: None,
            legacy_page: None,
        });
        self.sources.push((path, source));
        Some(id)
    }
}

fn order_or(order: Option<i64>, position: usize) -> i64 {
    order.unwrap_or(FIRST_ORDER + position as i64)
}
