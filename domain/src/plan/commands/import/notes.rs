//! Notes on a file that is being imported: things that its author should know, but that do not stop the
//! import.

use jiff::Timestamp;

use super::reading::Reader;
use crate::authority::Authority;
use crate::files::users_csv::export::UNTIL;
use crate::files::users_csv::{Column, Table};
use crate::support::csv::rows::Row;
use crate::support::message::{ImportMessage, Listed, Message, Quoted};
use crate::support::refusal::Problems;

/// How many rows or columns a note names.
const MOST_NAMED: usize = 10;

impl Table {
    /// Says how the columns are read, and which values are accepted although they may be mistakes.
    pub fn note_messages(&self, actor: &Authority<'_>, now: Timestamp) -> Vec<Message> {
        let notes = [
            self.status_note(),
            self.unused_pages_note(actor),
            self.lost_letters_note(),
            self.past_dates_note(actor, now),
        ];
        self.ignored_columns_note()
            .into_iter()
            .chain(notes.into_iter().flatten().map(Message::from))
            .collect()
    }

    /// [`Self::note_messages`] in English.
    pub fn notes(&self, actor: &Authority<'_>, now: Timestamp) -> Vec<String> {
        self.note_messages(actor, now).iter().map(Message::to_string).collect()
    }

    fn status_note(&self) -> Option<ImportMessage> {
        let headers =
            Listed::new(self.status_columns().map(|(_, header, _)| Quoted::new(header)), MOST_NAMED);
        (!headers.is_empty()).then_some(ImportMessage::StatusColumns { headers })
    }

    fn unused_pages_note(&self, actor: &Authority<'_>) -> Option<ImportMessage> {
        let has_pages = self.rows.iter().any(|row| !self.cell(row, Column::SidebarPages).is_empty());
        (has_pages && actor.organization.legacy().is_none()).then_some(ImportMessage::UnusedSidebarPages)
    }

    fn lost_letters_note(&self) -> Option<ImportMessage> {
        let damaged = |row: &Row| {
            let cells =
                [Column::Email, Column::FirstName, Column::LastName].map(|column| self.cell(row, column));
            cells.into_iter().find(|cell| has_lost_a_letter(cell)).map(Quoted::new)
        };
        let example = self.rows.iter().find_map(damaged)?;
        let rows = row_numbers(self.rows.iter().filter(|row| damaged(row).is_some()));
        Some(ImportMessage::LostAccents { example, rows })
    }

    fn past_dates_note(&self, actor: &Authority<'_>, now: Timestamp) -> Option<ImportMessage> {
        let is_dated = |row: &&Row| self.cell(row, Column::Roles).to_ascii_lowercase().contains(UNTIL);
        let mut dated = self.rows.iter().filter(is_dated).peekable();
        dated.peek()?;
        let reader = Reader::new(*actor, self);
        let rows = row_numbers(dated.filter(|row| {
            let stored = actor.organization.user_by_email(self.email(row, actor));
            let stored = stored.filter(|user| actor.sees_user(user)).map(AsRef::as_ref);
            let roles = reader.edit(row, stored, &mut Problems::default()).roles;
            roles.into_iter().flatten().any(|role| role.until.is_some_and(|until| until <= now))
        }));
        (!rows.is_empty()).then_some(ImportMessage::PastEndDates { rows })
    }
}

/// Saving a file in a legacy code page turns each letter that the code page lacks into a question mark.
fn has_lost_a_letter(text: &str) -> bool {
    let is_damaged = |word: &str| word.contains('?') && word.contains(char::is_alphabetic);
    text.contains(char::REPLACEMENT_CHARACTER) || text.split_whitespace().any(is_damaged)
}

fn row_numbers<'r>(rows: impl Iterator<Item = &'r Row>) -> Listed<usize> {
    Listed::new(rows.map(|row| row.number), MOST_NAMED)
}
