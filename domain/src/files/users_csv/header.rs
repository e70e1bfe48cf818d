//! Finds the header row of a users file, and works out what each of its columns means.

use super::access_words::{self, StatusColumn};
use super::table::column_letter;
use super::{Column, Position};
use crate::support::csv::rows::{Lines, Row};
use crate::support::message::{CsvMessage, Quoted};
use crate::support::refusal::{Problems, Refusal};
use crate::support::validate;

/// How many non-empty rows are searched for the header.
const HEADER_WITHIN: usize = 50;
/// Status columns beyond this number are treated as unknown, and so refused.
const MOST_STATUS_COLUMNS: usize = 10;

/// Finds the separator and the header row: the pair that gives the most known columns.
pub(super) fn find(lines: &Lines) -> Result<(u8, Row), Refusal> {
    let candidates =
        lines.possible_separators().into_iter().filter_map(|it| Some((it, best_row(lines, it)?)));
    // `max_by_key` returns the last of equal candidates, and the first separator is the preferred one.
    candidates.rev().max_by_key(|(_, header)| count_known_columns(header)).ok_or_else(|| no_header(lines))
}

/// Refuses a file that has a user above its header. Sorting a sheet can move the header down, and the rows
/// above it would otherwise be skipped as a title.
pub(super) fn refuse_users_above(
    header: &Row,
    columns: &[(Column, usize)],
    rows: impl Iterator<Item = Row>,
) -> Result<(), Refusal> {
    let is_user = |row: &Row| {
        let mut emails = columns.iter().filter(|&&(column, _)| column == Column::Email);
        emails.any(|&(_, index)| row.cells.get(index).is_some_and(|cell| validate::email(cell).is_ok()))
    };
    match rows.take_while(|row| row.number < header.number).find(is_user) {
        Some(row) => Err(Refusal::invalid(
            Position { row: row.number, column: "" }.to_string(),
            CsvMessage::UserAboveHeader { header_row: header.number },
        )),
        None => Ok(()),
    }
}

fn count_known_columns(row: &Row) -> usize {
    row.cells.iter().filter_map(|cell| Column::from_header(cell)).count()
}

/// The most header-like row before the first email address. The first row that says "email" is not always the
/// header, since a title may use that word too.
fn best_row(lines: &Lines, separator: u8) -> Option<Row> {
    let mut best: Option<Row> = None;
    for row in lines.rows(separator).take(HEADER_WITHIN) {
        if best.is_some() && row.cells.iter().any(|cell| cell.contains('@')) {
            break;
        }
        let has_email = row.cells.iter().any(|cell| Column::from_header(cell) == Some(Column::Email));
        if has_email && best.as_ref().is_none_or(|best| count_known_columns(&row) > count_known_columns(best))
        {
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

/// The non-empty values of a column, each with its row number.
fn values(rows: &[Row], index: usize) -> impl Iterator<Item = (usize, &String)> {
    rows.iter()
        .filter_map(move |row| Some((row.number, row.cells.get(index).filter(|cell| !cell.is_empty())?)))
}

/// Finds the columns that say whether a user is disabled. At least one value must fit as well as the header,
/// since "State" may hold "Texas", and "Suspended" a date.
pub(super) fn status_columns(header: &Row, rows: &[Row]) -> Vec<(StatusColumn, usize)> {
    let others = header.cells.iter().enumerate().filter(|(_, cell)| Column::from_header(cell).is_none());
    let named = others.filter_map(|(index, cell)| Some((StatusColumn::from_header(cell)?, index)));
    let fitting =
        named.filter(|&(column, index)| values(rows, index).any(|(_, it)| column.disables(it).is_ok()));
    fitting.take(MOST_STATUS_COLUMNS).collect()
}

/// Why an unknown column cannot be ignored, if its header or one of its values is about losing access.
fn access_column_problem(header: &str, rows: &[Row], index: usize) -> Option<CsvMessage> {
    let mut values = values(rows, index).peekable();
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

/// Matches each header to a column, and returns the columns with their indexes. Refuses duplicates, and
/// unknown columns that are not safe to ignore.
pub(super) fn columns(
    header: &Row,
    statuses: &[(StatusColumn, usize)],
    rows: &[Row],
) -> Result<Vec<(Column, usize)>, Refusal> {
    let (mut columns, mut problems) = (Vec::<(Column, usize)>::new(), Problems::default());
    for (index, cell) in header.cells.iter().enumerate() {
        let column = Column::from_header(cell);
        let earlier = columns.iter().find(|&&(known, _)| Some(known) == column).map(|&(_, index)| index);
        let problem = match (column, earlier) {
            _ if header.is_unclosed && index + 1 == header.cells.len() => Some(CsvMessage::UnclosedQuote),
            (Some(column), Some(earlier)) => Some(CsvMessage::DuplicateColumn {
                header: Quoted::new(cell),
                earlier: Quoted::new(&header.cells[earlier]),
                earlier_letter: column_letter(earlier),
                column: column.name(),
            }),
            (None, _) if statuses.iter().any(|&(_, other)| other == index) => None,
            (None, _) => {
                Column::unknown_header_problem(cell).or_else(|| access_column_problem(cell, rows, index))
            }
            _ => None,
        };
        if let Some(problem) = problem {
            problems.add(Position { row: header.number, column: &column_letter(index) }.to_string(), problem);
        }
        columns.extend(column.map(|column| (column, index)));
    }
    problems.finish().map(|()| columns)
}
