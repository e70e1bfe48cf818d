//! A section with `actions` is a grid: each of its permissions needs a cell of its own.

use foldhash::HashMap;

use super::Compiler;
use crate::model::catalog::Permission;
use crate::model::catalog::file::SectionFile;
use crate::support::wording::{self, quote};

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
    pub(super) fn grid(&mut self, path: &str, section: &SectionFile) {
        if section.actions.is_empty() {
            return;
        }
        let columns = wording::join_list(&section.actions.keys().collect::<Vec<_>>(), 10);
        for (row, subsection) in section.subsections.iter().enumerate() {
            let mut cells = HashMap::default();
            for (position, permission) in subsection.permissions.iter().enumerate() {
                let (name, action) = (&permission.name, last_segment(&permission.name));
                let message = if !section.actions.contains_key(action) {
                    format!("{} fits no column: its last segment must be one of {columns}.", quote(name))
                } else if let Some(other) = cells.insert(action, name).filter(|&other| other != name) {
                    format!(
                        "{} and {} are both in the column {} of one row. Move one to another subsection.",
                        quote(other),
                        quote(name),
                        quote(action)
                    )
                } else {
                    continue;
                };
                self.problems.add(format!("{path}.subsections[{row}].permissions[{position}].name"), message);
            }
        }
    }
}
