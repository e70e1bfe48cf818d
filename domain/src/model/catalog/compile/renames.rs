//! Compiles `renamed_from`, the former names by which an upgrade carries a permission over.

use super::Compiler;
use crate::support::message::{CatalogMessage, Quoted};
use crate::support::names::PermissionName;

impl Compiler<'_> {
    pub(super) fn add_former_names(&mut self) {
        for (path, source) in &self.sources {
            for former in source.renamed_from.iter().flat_map(|names| names.as_slice()) {
                let (name, current) = (Quoted::new(former), PermissionName::from(&source.name));
                let message = if self.catalog.permission_named(former).is_some() {
                    CatalogMessage::FormerNameInUse { name }
                } else if former.is_empty() || former.contains('*') {
                    CatalogMessage::MalformedFormerName { name }
                } else if self.catalog.former_names.insert(former.into(), current).is_some() {
                    CatalogMessage::RenamedTwice { name }
                } else {
                    continue;
                };
                self.problems.add(format!("{path}.renamed_from"), message);
            }
        }
    }
}
