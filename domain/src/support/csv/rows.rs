//! Text as rows, numbered as a spreadsheet shows them.

use std::io::Read;

use csv::{ReaderBuilder, StringRecord};

use crate::support::limits;

/// In the order in which they are tried.
const SEPARATORS: [u8; 4] = *b",;\t|";
/// Follows the text as a line of its own. If it ends up in a cell, a quotation mark was never closed.
const END: &str = "\n\0";

#[derive(Debug, Clone)]
pub struct Row {
    /// Empty rows count, and a cell with several lines is in one row.
    pub number: usize,
    /// Trimmed, and no more than a spreadsheet has columns.
    pub cells: Vec<String>,
    /// Its last cell opens a quotation mark that swallows the rest of the file.
    pub is_unclosed: bool,
    /// It holds something past the last of `cells`.
    pub is_too_wide: bool,
}

#[derive(Debug)]
pub struct Lines {
    text: String,
    declared_separator: Option<u8>,
}

impl Lines {
    /// A first line such as `sep=;` names the separator. Excel does not show it, so it is not a row.
    pub fn new(text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let (first, rest) = text.split_once('\n').unwrap_or((&text, ""));
        let declaration = first.trim_start_matches('"').split_at_checked(4);
        let declaration = declaration.filter(|(key, _)| key.eq_ignore_ascii_case("sep="));
        match declaration.and_then(|(_, value)| value.bytes().next()).filter(u8::is_ascii) {
            Some(separator) => Self { text: rest.to_owned(), declared_separator: Some(separator) },
            None => Self { text, declared_separator: None },
        }
    }

    pub fn possible_separators(&self) -> Vec<u8> {
        self.declared_separator.map_or(SEPARATORS.to_vec(), |separator| vec![separator])
    }

    /// The rows that hold anything.
    pub fn rows(&self, separator: u8) -> impl Iterator<Item = Row> {
        let bytes = self.text.as_bytes();
        let mut reader = (ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator))
            .from_reader(Read::chain(bytes, END.as_bytes()));
        let (mut number, mut record) = (0, StringRecord::new());
        let all = std::iter::from_fn(move || {
            // The reader passes over empty lines without a word.
            let rest = bytes.get(reader.position().byte() as usize..)?;
            number += 1 + rest.iter().take_while(|&&byte| byte == b'\n').count();
            // Text in memory, in rows of any length, cannot fail to be read.
            reader.read_record(&mut record).ok().filter(|&found| found)?;
            let is_unclosed = record.as_slice().ends_with(END);
            // Empty cells at the end of a row are not kept, since a few bytes of them would take much memory.
            let width = record.len() - record.iter().rev().take_while(|cell| cell.is_empty()).count();
            (record.as_slice() != END.trim_start()).then(|| Row {
                number,
                cells: record.iter().take(width.min(limits::IMPORT_COLUMNS)).map(tidy).collect(),
                is_unclosed,
                is_too_wide: width > limits::IMPORT_COLUMNS,
            })
        });
        all.filter(|row| row.is_too_wide || row.cells.iter().any(|cell| !cell.is_empty()))
    }
}

/// After a space, as in `a, "b"`, the reader takes quotation marks for text.
fn tidy(cell: &str) -> String {
    let quoted = cell.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    match quoted.filter(|_| cell.starts_with(' ')) {
        Some(text) => text.trim().replace("\"\"", "\""),
        None => cell.trim().to_owned(),
    }
}
