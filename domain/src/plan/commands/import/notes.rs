//! What whoever imports a file should know about it, although it does not stop the import.

use jiff::Timestamp;

use super::reading::Reader;
use crate::authority::Authority;
use crate::files::users_csv::export::UNTIL;
use crate::files::users_csv::{Column, Table};
use crate::support::csv::rows::Row;
use crate::support::refusal::Problems;
use crate::support::wording::{join_list, quote};

/// How many rows a note names.
const MOST_ROWS: usize = 10;

impl Table {
    /// How its columns are read, and which values are taken although they may be mistakes.
    pub fn notes(&self, actor: &Authority<'_>, now: Timestamp) -> Vec<String> {
        let notes = [
            self.omission(),
            self.status_note(),
            self.unused_pages_note(actor),
            self.lost_letters_note(),
            self.past_dates_note(actor, now),
        ];
        notes.into_iter().flatten().collect()
    }

    fn status_note(&self) -> Option<String> {
        let headers: Vec<String> = self.status_columns().map(|(_, header, _)| quote(header)).collect();
        let headers = join_list(&headers, 10);
        (!headers.is_empty()).then(|| format!("Whether each user is disabled is read from {headers}."))
    }

    fn unused_pages_note(&self, actor: &Authority<'_>) -> Option<String> {
        let has_pages = self.rows.iter().any(|row| !self.cell(row, Column::SidebarPages).is_empty());
        (has_pages && actor.organization.legacy().is_none()).then(|| {
            "The column “sidebar_pages” limits nobody, because this organization doesn't use legacy \
             permissions. Use roles to limit what people can open."
                .into()
        })
    }

    fn lost_letters_note(&self) -> Option<String> {
        let damaged = |row: &Row| {
            let cells =
                [Column::Email, Column::FirstName, Column::LastName].map(|column| self.cell(row, column));
            cells.into_iter().find(|cell| has_lost_a_letter(cell)).map(quote)
        };
        let example = self.rows.iter().find_map(damaged)?;
        let rows = name_rows(self.rows.iter().filter(|row| damaged(row).is_some()))?;
        Some(format!(
            "The file may have lost its accents, as in {example} ({rows}). If so, save the sheet as “CSV UTF-8” \
             and import it again."
        ))
    }

    fn past_dates_note(&self, actor: &Authority<'_>, now: Timestamp) -> Option<String> {
        let is_dated = |row: &&Row| self.cell(row, Column::Roles).to_ascii_lowercase().contains(UNTIL);
        let mut dated = self.rows.iter().filter(is_dated).peekable();
        dated.peek()?;
        let reader = Reader::new(*actor, self);
        let rows = name_rows(dated.filter(|row| {
            let stored = actor.organization.user_by_email(self.email(row, actor));
            let stored = stored.filter(|user| actor.sees_user(user)).map(AsRef::as_ref);
            let offers = reader.edit(row, stored, &mut Problems::default()).roles;
            offers.into_iter().flatten().any(|offer| offer.until.is_some_and(|until| until <= now))
        }))?;
        Some(format!("A role's end date has passed in {rows}, so that role gives no access."))
    }
}

/// Saving in a code page turns each letter that it lacks into a question mark.
fn has_lost_a_letter(text: &str) -> bool {
    let is_damaged = |word: &str| word.contains('?') && word.contains(char::is_alphabetic);
    text.contains(char::REPLACEMENT_CHARACTER) || text.split_whitespace().any(is_damaged)
}

/// "row 2", or "rows 2, 3 and 7". `None` if there are none.
fn name_rows<'r>(rows: impl Iterator<Item = &'r Row>) -> Option<String> {
    let numbers: Vec<String> = rows.map(|row| row.number.to_string()).collect();
    let noun = if numbers.len() == 1 { "row" } else { "rows" };
    (!numbers.is_empty()).then(|| format!("{noun} {}", join_list(&numbers, MOST_ROWS)))
}
