//! Work across organizations: creating one, finding one, and listing them for staff.

mod create;
pub mod directory;
pub mod lookup;

use crate::Store;

/// Creates, finds and lists organizations.
#[derive(Debug, Clone, Copy)]
pub struct Directory<'a> {
    store: &'a Store,
}

impl Store {
    /// The directory of all organizations.
    pub fn directory(&self) -> Directory<'_> {
        Directory { store: self }
    }
}
