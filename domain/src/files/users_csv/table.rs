//! A parsed users file: its rows, and which column is where.

use std::fmt;

use super::access_words::StatusColumn;
use super::{Column, header};
use crate::support::csv::rows::{Lines, Row};
use crate::support::message::{CsvMessage, Listed, Message, Quoted};
use crate::support::refusal::{Problem, Refusal};
use crate::support::{limits, validate};

/// The location of a problem in the file. It is written in the problem's field as `row 5, column groups`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Position<'a> {
    pub row: usize,
    /// A column's name, or its letter if it has none. Empty for the whole row.
    pub column: &'a str,
}

impl<'a> Position<'a> {
    /// Parses a problem's field. `None` for a problem with the file as a whole.
    pub fn of(problem: &'a Problem) -> Option<Self> {
        let rest = problem.field.strip_prefix("row ")?;
        let (row, column) = rest.split_once(", column ").unwrap_or((rest, ""));
        Some(Self { row: row.parse().ok()?, column })
    }
}

impl fmt::Display for Position<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.column {
            "" => write!(out, "row {}", self.row),
            column => write!(out, "row {}, column {column}", self.row),
        }
    }
}

/// A users file whose header has been found and checked. Its cells are not validated yet.
#[derive(Debug, Clone)]
pub struct Table {
    headers: Vec<String>,
    /// Each known column in the file, with its index in a row.
    columns: Vec<(Column, usize)>,
    /// The columns other than `disabled` that say whether a user is disabled, with their indexes.
    statuses: Vec<(StatusColumn, usize)>,
    pub(crate) rows: Vec<Row>,
}

impl Table {
    /// Parses CSV text, detecting its separator and skipping any title above the header.
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        let lines = Lines::new(text);
        let (separator, header) = header::find(&lines)?;
        let below = lines.rows(separator).skip_while(|row| row.number <= header.number);
        let rows: Vec<Row> = below.take(limits::IMPORT_ROWS + 1).collect();
        if rows.len() > limits::IMPORT_ROWS {
            return Err(Refusal::invalid("", CsvMessage::TooManyRows { most: limits::IMPORT_ROWS }));
        }
        if let Some(row) = [&header].into_iter().chain(&rows).find(|row| row.is_too_wide) {
            let message = CsvMessage::TooManyColumns { most: limits::IMPORT_COLUMNS };
            return Err(Refusal::invalid(Position { row: row.number, column: "" }.to_string(), message));
        }
        let statuses = header::status_columns(&header, &rows);
        let columns = header::columns(&header, &statuses, &rows)?;
        header::refuse_users_above(&header, &columns, lines.rows(separator))?;
        Ok(Self { headers: header.cells, columns, statuses, rows })
    }

    /// How many rows hold a user.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    fn column_at(&self, index: usize) -> Option<Column> {
        self.columns.iter().find(|&&(_, other)| other == index).map(|&(column, _)| column)
    }

    /// The index, header and kind of each column other than `disabled` that says whether a user is disabled.
    pub(crate) fn status_columns(&self) -> impl Iterator<Item = (usize, &str, StatusColumn)> {
        self.statuses.iter().map(|&(column, index)| (index, self.headers[index].as_str(), column))
    }

    /// The headers of the unknown columns, which are not imported.
    pub fn ignored_columns(&self) -> Vec<&str> {
        let is_read = |index: usize| {
            self.column_at(index).is_some() || self.statuses.iter().any(|&(_, other)| other == index)
        };
        let others =
            self.headers.iter().enumerate().filter(|&(index, header)| !header.is_empty() && !is_read(index));
        others.map(|(_, header)| header.as_str()).collect()
    }

    /// A note that names the ignored columns, if there are any.
    pub fn ignored_columns_note(&self) -> Option<Message> {
        let headers = Listed::new(self.ignored_columns().into_iter().map(Quoted::new), 20);
        (!headers.is_empty()).then(|| CsvMessage::IgnoredColumns { headers }.into())
    }

    /// A row's cell in a column. Empty if the file has no such column.
    pub(crate) fn cell<'r>(&self, row: &'r Row, column: Column) -> &'r str {
        let found = self.columns.iter().find(|&&(known, _)| known == column);
        found.and_then(|&(_, index)| row.cells.get(index)).map_or("", String::as_str)
    }

    /// Refuses a row whose cells may not line up with the headers, because of a stray quotation mark or
    /// separator.
    pub(crate) fn check_shape(&self, row: &Row) -> Result<(), Refusal> {
        let has_header = |index: usize| self.headers.get(index).is_some_and(|header| !header.is_empty());
        let name = |index: usize| {
            self.column_at(index).map_or_else(|| column_letter(index), |column| column.name().into())
        };
        if row.is_unclosed {
            return Err(Refusal::invalid(name(row.cells.len() - 1), CsvMessage::UnclosedQuote));
        }
        if let Some(index) = row.cells.iter().position(|cell| cell.lines().skip(1).any(starts_a_row)) {
            return Err(Refusal::invalid(name(index), CsvMessage::QuoteSpansRows));
        }
        match row.cells.iter().enumerate().find(|&(index, cell)| !cell.is_empty() && !has_header(index)) {
            Some((index, cell)) => {
                Err(Refusal::invalid(name(index), CsvMessage::CellWithoutHeader { value: Quoted::new(cell) }))
            }
            None => Ok(()),
        }
    }
}

/// Whether a line inside a cell starts with an email address and a separator, and so was probably meant as a
/// row.
fn starts_a_row(line: &str) -> bool {
    let first = line.split_once([',', ';', '\t']).map(|(first, _)| first);
    first.is_some_and(|first| validate::email(first).is_ok())
}

/// The letter of the column at this index, as a spreadsheet shows it: A, B, … Z, AA.
pub(crate) fn column_letter(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    format!("{}{last}", (index / 26).checked_sub(1).map(column_letter).unwrap_or_default())
}
