//! Work that runs in the background: periodic housekeeping, and staff's [`batches`].
//!
//! A new periodic job is a method of [`Jobs`], which `housekeeping` or the server's scheduler calls.

pub mod batches;
mod housekeeping;

use crate::Store;

/// Starts, runs and reports on background work.
#[derive(Debug, Clone, Copy)]
pub struct Jobs<'a> {
    store: &'a Store,
}

impl Store {
    /// Periodic housekeeping, and batches.
    pub fn jobs(&self) -> Jobs<'_> {
        Jobs { store: self }
    }
}
