//! How many users an import adds, changes and leaves as they are.

use crate::audit;
use crate::files::users_csv::Table;
use crate::model::change::{Change, Transition};
use crate::support::message::ImportMessage;

/// The rows of an import, counted by what they do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Totals {
    pub added: usize,
    pub changed: usize,
    pub unchanged: usize,
}

impl Totals {
    /// `changes` must be those of the command that imports `table`.
    pub fn of(table: &Table, changes: &[Change]) -> Self {
        let changes = audit::net(changes);
        let is_new = |change: &&Change| matches!(change, Change::User(Transition { before: None, .. }));
        let added = changes.iter().filter(is_new).count();
        Self {
            added,
            changed: changes.len() - added,
            unchanged: table.row_count().saturating_sub(changes.len()),
        }
    }

    pub fn changes_nothing(self) -> bool {
        self.added + self.changed == 0
    }

    /// "2 users added, 1 changed, 7 unchanged".
    pub fn done(self) -> String {
        let Self { added, changed, unchanged } = self;
        ImportMessage::Done { added, changed, unchanged }.to_string()
    }

    /// "2 users to add, 1 to change, 7 unchanged".
    pub fn to_do(self) -> String {
        let Self { added, changed, unchanged } = self;
        ImportMessage::ToDo { added, changed, unchanged }.to_string()
    }
}
