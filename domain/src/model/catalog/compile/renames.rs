//! The former names of a catalog's permissions.

use super::Compiler;
use crate::support::wording::quote;

impl Compiler<'_> {
    pub(super) fn former_names(&mut self) {
        for (path, source) in &self.sources {
            for former in source.renamed_from.iter().flat_map(|names| names.as_slice()) {
                let message = if self.catalog.permission_named(former).is_some() {
                    format!("{} is still declared. To keep both names, give it replaced_by.", quote(former))
                } else if former.is_empty() || former.contains('*') {
                    format!("{} cannot have named a permission.", quote(former))
                } else if self.catalog.former_names.insert(former.clone(), source.name.clone()).is_some() {
                    format!("{} is renamed twice.", quote(former))
                } else {
                    continue;
                };
                self.problems.add(format!("{path}.renamed_from"), message);
            }
        }
    }
}
