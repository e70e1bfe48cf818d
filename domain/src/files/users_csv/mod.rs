//! Users in and out of a spreadsheet.
//!
//! A [`Table`] is the file with its columns recognised. Its cells are looked up only when the [`Import`] is
//! planned, against the organization as it is then, and each row takes the path of a single edit.

pub(crate) mod access_words;
mod column;
pub(crate) mod export;
pub(crate) mod table;

use std::fmt;
use std::sync::Arc;

pub use self::access_words::says_blocked;
pub use self::column::Column;
pub use self::export::export;
pub use self::table::{Position, Table};
use crate::authority::Authority;
use crate::model::catalog::Operation;
use crate::support::refusal::Refusal;

#[derive(Clone)]
pub struct Import {
    pub table: Arc<Table>,
    /// Refused unless it still does exactly what the [preview](ImportPreview) with this fingerprint showed.
    pub fingerprint: Option<String>,
    /// Told how many rows have been checked so far.
    pub progress: Option<Arc<dyn Fn(usize) + Send + Sync>>,
}

impl Import {
    pub fn new(table: Table) -> Self {
        Self { table: Arc::new(table), fingerprint: None, progress: None }
    }
}

impl fmt::Debug for Import {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = out.debug_struct("Import");
        out.field("table", &self.table).field("fingerprint", &self.fingerprint).finish_non_exhaustive()
    }
}

impl Authority<'_> {
    /// Whether any row could be theirs to import. Each row has its own guards besides.
    pub fn require_import(&self) -> Result<(), Refusal> {
        let edits = [
            Operation::UpdateUsers,
            Operation::AssignRoles,
            Operation::RemoveRoles,
            Operation::ManageMembers,
        ];
        if edits.into_iter().any(|operation| self.may_somewhere(operation)) {
            return Ok(());
        }
        self.require_somewhere(Operation::CreateUsers)
    }
}
