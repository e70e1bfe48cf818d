//! Validates the sections that are shown as a grid.
//!
//! A section with `actions` has one column for each action and one row for each subsection. Each of its permissions
//! needs a cell of its own.

use foldhash::HashMap;

use super::Compiler;
use crate::model::catalog::Permission;
use crate::model::catalog::file::SectionFile;
use crate::support::message::{CatalogMessage, Listed, Quoted};

fn last_segment(name: &str) -> &str {
    name.rsplit_once(':').map_or(name, |(_, last)| last)
}

impl Permission {
    /// The last segment of its name, which in a grid names its column.
    pub fn action(&self) -> &str {
        last_segment(&self.name)
    }
}

impl Compiler<'_> {
    pub(super) fn check_grid(&mut self, path: &str, section: &SectionFile) {
        if section.actions.is_empty() {
            return;
        }
        let columns: Listed = Listed::new(section.actions.keys(), 10);
        for (row, subsection) in section.subsections.iter().enumerate() {
            let mut cells = HashMap::default();
            for (position, permission) in subsection.permissions.iter().enumerate() {
                let (name, action) = (&permission.name, last_segment(&permission.name));
                let message = if !section.actions.contains_key(action) {
                    CatalogMessage::NoSuchColumn { permission: Quoted::new(name), columns: columns.clone() }
                } else if let Some(other) = cells.insert(action, name).filter(|&other| other != name) {
                    let [first, second, column] = [other.as_str(), name, action].map(Quoted::new);
                    CatalogMessage::CellTaken { first, second, column }
                } else {
                    continue;
                };
                self.problems.add(format!("{path}.subsections[{row}].permissions[{position}].name"), message);
            }
        }
    }
}
