//! Compiles the mapping from the legacy system's fields and pages to permissions.

use foldhash::HashSet;

use super::Compiler;
use crate::model::catalog::LegacyMapping;
use crate::model::catalog::file::LegacyMappingFile;
use crate::support::message::{CatalogMessage, Quoted};

impl Compiler<'_> {
    pub(super) fn add_legacy_mapping(&mut self, source: &LegacyMappingFile) {
        if self.file.base_roles.is_empty() {
            self.problems.add("legacy", CatalogMessage::LegacyWithoutBaseRoles);
        }
        self.check_base_roles_exist("legacy.field_roles", &source.field_roles);
        for (index, name) in source.field_roles.iter().enumerate() {
            let Some(base) = self.catalog.base_role(name) else { continue };
            let builtin = base.builtin_role.as_ref().and_then(|id| self.catalog.builtin_role(id));
            if builtin.is_none_or(|role| role.is_locked()) {
                let message = CatalogMessage::FieldRoleNotEditable { base_role: name.into() };
                self.problems.add(format!("legacy.field_roles[{index}]"), message);
            }
        }
        let mut mapping =
            LegacyMapping { field_roles: source.field_roles.clone(), ..LegacyMapping::default() };
        for (field, name) in &source.fields {
            let path = format!("legacy.fields.{field}");
            let Some(id) = self.resolve_permission(&path, name) else { continue };
            if self.catalog.permissions[id.0 as usize].legacy_field.replace(field.clone()).is_some() {
                self.problems.add(path, CatalogMessage::PermissionOfTwoFields { permission: name.into() });
            }
            mapping.fields.insert(field.clone(), id);
        }
        for (page, names) in &source.pages {
            let page_name = page.to_uppercase();
            let mut permissions = Vec::new();
            for (index, name) in names.iter().enumerate() {
                let path = format!("legacy.pages.{page}[{index}]");
                let Some(id) = self.resolve_permission(&path, name) else { continue };
                if self.catalog.permissions[id.0 as usize].legacy_page.replace(page_name.clone()).is_some() {
                    self.problems.add(path, CatalogMessage::PermissionOfTwoPages { permission: name.into() });
                }
                permissions.push(id);
            }
            mapping.pages.insert(page_name, permissions);
        }
        let mut uncategorized: HashSet<&String> = source.fields.keys().collect();
        for (category, fields) in &source.field_categories {
            for (index, field) in fields.iter().enumerate() {
                if !uncategorized.remove(field) {
                    let message = CatalogMessage::MiscategorizedField { field: Quoted::new(field) };
                    self.problems.add(format!("legacy.field_categories.{category}[{index}]"), message);
                }
            }
        }
        mapping.field_categories.clone_from(&source.field_categories);
        if !uncategorized.is_empty() {
            let in_order = source.fields.keys().filter(|field| uncategorized.contains(field));
            mapping.field_categories.entry("other".into()).or_default().extend(in_order.cloned());
        }
        self.catalog.legacy = Some(mapping);
    }
}
