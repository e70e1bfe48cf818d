//! A file with its header found and its columns recognised.

use std::fmt;

use super::Column;
use super::access_words::{self, StatusColumn};
use crate::support::csv::rows::{Lines, Row};
use crate::support::message::{CsvMessage, Listed, Message, Quoted};
use crate::support::refusal::{Problem, Problems, Refusal};
use crate::support::{limits, validate};

/// How many rows that hold anything are searched for the header.
const HEADER_WITHIN: usize = 50;
/// Any further column that says whether users are disabled is treated as unknown, and so refused.
const MOST_STATUS_COLUMNS: usize = 10;

/// Where in the file a problem is. It stands in the problem's field as `row 5, column groups`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Position<'a> {
    pub row: usize,
    /// A column's name, or its letter if it has none. Empty for the whole row.
    pub column: &'a str,
}

impl<'a> Position<'a> {
    /// `None` for a problem of the whole file.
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

#[derive(Debug, Clone)]
pub struct Table {
    headers: Vec<String>,
    /// Each column that the file has, with its place in a row.
    columns: Vec<(Column, usize)>,
    /// The columns under other names that say whether a user is disabled, by place.
    statuses: Vec<(StatusColumn, usize)>,
    pub(crate) rows: Vec<Row>,
}

impl Table {
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        let lines = Lines::new(text);
        let headers =
            lines.possible_separators().into_iter().filter_map(|it| Some((it, header(&lines, it)?)));
        // Of equally good separators the last wins, and it should be the first.
        let (separator, header) =
            headers.rev().max_by_key(|(_, header)| known_in(header)).ok_or_else(|| no_header(&lines))?;
        let below = lines.rows(separator).skip_while(|row| row.number <= header.number);
        let rows: Vec<Row> = below.take(limits::IMPORT_ROWS + 1).collect();
        if rows.len() > limits::IMPORT_ROWS {
            return Err(Refusal::invalid("", CsvMessage::TooManyRows { most: limits::IMPORT_ROWS }));
        }
        if let Some(row) = [&header].into_iter().chain(&rows).find(|row| row.is_too_wide) {
            let message = CsvMessage::TooManyColumns { most: limits::IMPORT_COLUMNS };
            return Err(Refusal::invalid(Position { row: row.number, column: "" }.to_string(), message));
        }
        let statuses = status_columns(&header, &rows);
        let columns = columns(&header, &statuses, &rows)?;
        refuse_users_above(&header, &columns, lines.rows(separator))?;
        Ok(Self { headers: header.cells, columns, statuses, rows })
    }

    /// How many rows hold a user.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    fn column_at(&self, place: usize) -> Option<Column> {
        self.columns.iter().find(|&&(_, own)| own == place).map(|&(column, _)| column)
    }

    /// The place, header and kind of each column besides `disabled` that says whether a user is disabled.
    pub(crate) fn status_columns(&self) -> impl Iterator<Item = (usize, &str, StatusColumn)> {
        self.statuses.iter().map(|&(column, place)| (place, self.headers[place].as_str(), column))
    }

    /// The headers of the columns that are passed over.
    pub fn ignored_columns(&self) -> Vec<&str> {
        let is_read = |place: usize| {
            self.column_at(place).is_some() || self.statuses.iter().any(|&(_, own)| own == place)
        };
        let others =
            self.headers.iter().enumerate().filter(|&(place, header)| !header.is_empty() && !is_read(place));
        others.map(|(_, header)| header.as_str()).collect()
    }

    /// A note that names the ignored columns, if there are any.
    pub fn ignored_columns_note(&self) -> Option<Message> {
        let headers = Listed::new(self.ignored_columns().into_iter().map(Quoted::new), 20);
        (!headers.is_empty()).then(|| CsvMessage::IgnoredColumns { headers }.into())
    }

    /// Empty if the file has no such column.
    pub(crate) fn cell<'r>(&self, row: &'r Row, column: Column) -> &'r str {
        let found = self.columns.iter().find(|&&(known, _)| known == column);
        found.and_then(|&(_, place)| row.cells.get(place)).map_or("", String::as_str)
    }

    /// Refuses a row whose cells cannot be trusted to be under their headers.
    pub(crate) fn check_shape(&self, row: &Row) -> Result<(), Refusal> {
        let has_header = |place: usize| self.headers.get(place).is_some_and(|header| !header.is_empty());
        let name =
            |place: usize| self.column_at(place).map_or_else(|| letter(place), |column| column.name().into());
        if row.is_unclosed {
            return Err(Refusal::invalid(name(row.cells.len() - 1), CsvMessage::UnclosedQuote));
        }
        if let Some(place) = row.cells.iter().position(|cell| cell.lines().skip(1).any(starts_a_row)) {
            return Err(Refusal::invalid(name(place), CsvMessage::QuoteSpansRows));
        }
        match row.cells.iter().enumerate().find(|&(place, cell)| !cell.is_empty() && !has_header(place)) {
            Some((place, cell)) => {
                Err(Refusal::invalid(name(place), CsvMessage::CellWithoutHeader { value: Quoted::new(cell) }))
            }
            None => Ok(()),
        }
    }
}

/// Whether a line within a cell is an address and a separator, and so most likely a row of its own.
fn starts_a_row(line: &str) -> bool {
    let first = line.split_once([',', ';', '\t']).map(|(first, _)| first);
    first.is_some_and(|first| validate::email(first).is_ok())
}

/// Sorting a sheet can move its header down, and the users above it would be taken for a title.
fn refuse_users_above(
    header: &Row,
    columns: &[(Column, usize)],
    rows: impl Iterator<Item = Row>,
) -> Result<(), Refusal> {
    let is_user = |row: &Row| {
        let mut emails = columns.iter().filter(|&&(column, _)| column == Column::Email);
        emails.any(|&(_, place)| row.cells.get(place).is_some_and(|cell| validate::email(cell).is_ok()))
    };
    match rows.take_while(|row| row.number < header.number).find(is_user) {
        Some(row) => Err(Refusal::invalid(
            Position { row: row.number, column: "" }.to_string(),
            CsvMessage::UserAboveHeader { header_row: header.number },
        )),
        None => Ok(()),
    }
}

fn known_in(row: &Row) -> usize {
    row.cells.iter().filter_map(|cell| Column::headed(cell)).count()
}

/// A title may use the word "email" too, so the best row before the first address counts.
fn header(lines: &Lines, separator: u8) -> Option<Row> {
    let mut best: Option<Row> = None;
    for row in lines.rows(separator).take(HEADER_WITHIN) {
        if best.is_some() && row.cells.iter().any(|cell| cell.contains('@')) {
            break;
        }
        let has_email = row.cells.iter().any(|cell| Column::headed(cell) == Some(Column::Email));
        if has_email && best.as_ref().is_none_or(|best| known_in(&row) > known_in(best)) {
            best = Some(row);
        }
    }
    best
}

fn no_header(lines: &Lines) -> Refusal {
    let message = match lines.rows(b',').next() {
        None => CsvMessage::Empty,
        Some(first) => {
            let start: String = first.cells.join(",").chars().take(80).collect();
            CsvMessage::NoHeader { start: Quoted::new(&start) }
        }
    };
    Refusal::invalid("", message)
}

/// The values under a header that are not empty, each with its row.
fn values(rows: &[Row], place: usize) -> impl Iterator<Item = (usize, &String)> {
    rows.iter()
        .filter_map(move |row| Some((row.number, row.cells.get(place).filter(|cell| !cell.is_empty())?)))
}

/// A header alone does not tell: "State" may hold "Texas", and "Suspended" a date. So a value must fit too.
fn status_columns(header: &Row, rows: &[Row]) -> Vec<(StatusColumn, usize)> {
    let others = header.cells.iter().enumerate().filter(|(_, cell)| Column::headed(cell).is_none());
    let named = others.filter_map(|(place, cell)| Some((StatusColumn::headed(cell)?, place)));
    let fitting =
        named.filter(|&(column, place)| values(rows, place).any(|(_, it)| column.disables(it).is_ok()));
    fitting.take(MOST_STATUS_COLUMNS).collect()
}

/// Why an unknown column cannot be skipped, if its header or one of its values is about losing access.
fn limits_access(header: &str, rows: &[Row], place: usize) -> Option<CsvMessage> {
    let mut values = values(rows, place).peekable();
    values.peek().filter(|_| !header.is_empty())?;
    if access_words::limits_access(header) {
        return Some(CsvMessage::AccessColumn {
            header: Quoted::new(header),
            advice: Column::advice_on_access(),
        });
    }
    let (row, value) = values.find(|(_, value)| access_words::says_blocked(value))?;
    let (header, value) = (Quoted::new(header), Quoted::new(value));
    Some(CsvMessage::AccessValue { header, row, value, advice: Column::advice_on_access() })
}

fn columns(
    header: &Row,
    statuses: &[(StatusColumn, usize)],
    rows: &[Row],
) -> Result<Vec<(Column, usize)>, Refusal> {
    let (mut columns, mut problems) = (Vec::<(Column, usize)>::new(), Problems::default());
    for (place, cell) in header.cells.iter().enumerate() {
        let column = Column::headed(cell);
        let earlier = columns.iter().find(|&&(known, _)| Some(known) == column).map(|&(_, place)| place);
        let problem = match (column, earlier) {
            _ if header.is_unclosed && place + 1 == header.cells.len() => Some(CsvMessage::UnclosedQuote),
            (Some(column), Some(earlier)) => Some(CsvMessage::DuplicateColumn {
                header: Quoted::new(cell),
                earlier: Quoted::new(&header.cells[earlier]),
                earlier_letter: letter(earlier),
                column: column.name(),
            }),
            (None, _) if statuses.iter().any(|&(_, own)| own == place) => None,
            (None, _) => Column::objection(cell).or_else(|| limits_access(cell, rows, place)),
            _ => None,
        };
        if let Some(problem) = problem {
            problems.add(Position { row: header.number, column: &letter(place) }.to_string(), problem);
        }
        columns.extend(column.map(|column| (column, place)));
    }
    problems.finish().map(|()| columns)
}

/// A, B, … Z, AA.
pub(crate) fn letter(place: usize) -> String {
    let last = char::from(b'A' + (place % 26) as u8);
    format!("{}{last}", (place / 26).checked_sub(1).map(letter).unwrap_or_default())
}
