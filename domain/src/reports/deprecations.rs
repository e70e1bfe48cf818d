//! The deprecated permissions in a role, and the edit that replaces them.

use crate::command::RoleEdit;
use crate::model::catalog::{Catalog, Permission};
use crate::model::grants::Entries;
use crate::model::reach::Reach;
use crate::model::role::Role;

impl Role {
    /// The permissions that it lists by name, as opposed to through a pattern.
    pub(super) fn named<'a>(&self, catalog: &'a Catalog) -> impl Iterator<Item = &'a Permission> {
        self.entries.keys().filter_map(|entry| catalog.permission_named(entry))
    }

    /// The deprecated permissions that it names. One that a pattern covers needs no replacing.
    pub fn deprecated<'a>(&self, catalog: &'a Catalog) -> Vec<&'a Permission> {
        self.named(catalog).filter(|permission| permission.replaced_by.is_some()).collect()
    }

    /// The edit that puts each deprecated permission's replacement in its place, with what that depends on.
    pub fn replacing_deprecated(&self, catalog: &Catalog) -> RoleEdit {
        let mut entries: Entries = self.entries.clone();
        let width = |reach: Option<Reach>| reach.unwrap_or(Reach::Organization);
        for deprecated in self.deprecated(catalog) {
            let reach = entries.shift_remove(&deprecated.name).flatten();
            let newest = catalog.replacements(deprecated).last().unwrap_or(deprecated);
            for needed in catalog.dependency_chain(newest).filter(|needed| needed.assignable) {
                let reach = reach.filter(|_| needed.resource.is_some());
                let entry = entries.entry(needed.name.clone()).or_insert(reach);
                *entry = std::cmp::max_by_key(*entry, reach, |&reach| width(reach));
            }
        }
        let reach = entries.iter().filter_map(|(entry, reach)| Some((entry.clone(), (*reach)?))).collect();
        RoleEdit {
            permissions: Some(entries.into_keys().collect()),
            reach: Some(reach),
            ..RoleEdit::default()
        }
    }
}
