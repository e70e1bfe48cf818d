//! Writes CSV that is safe to open in a spreadsheet: UTF-8 with a byte-order mark, and no cell that runs as a
//! formula.

use std::borrow::Cow;

use csv::{Terminator, Writer, WriterBuilder};

use super::cell::starts_like_formula;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A CSV file that is being written in memory.
#[derive(Debug)]
pub struct Sheet(Writer<Vec<u8>>);

impl Sheet {
    /// Starts with a byte-order mark, without which Excel reads UTF-8 as Windows-1252.
    pub fn new() -> Self {
        Self::starting_with(BYTE_ORDER_MARK)
    }

    /// Starts without a byte-order mark, for the later chunks of a streamed file.
    pub fn continuation() -> Self {
        Self::starting_with("")
    }

    fn starting_with(start: &str) -> Self {
        Self(WriterBuilder::new().flexible(true).terminator(Terminator::CRLF).from_writer(start.into()))
    }

    /// Appends a row, escaping any cell that looks like a formula.
    pub fn row<T: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = T>) {
        self.guarded_row(cells.into_iter().map(|cell| as_text(cell.as_ref()).into_owned()));
    }

    /// Appends a row whose cells are already [escaped](super::cell::guard).
    pub(crate) fn guarded_row(&mut self, cells: impl IntoIterator<Item = String>) {
        // It writes to memory and takes rows of any length, so it cannot fail.
        self.0.write_record(cells).unwrap_or_default();
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.0.into_inner().unwrap_or_default()
    }
}

impl Default for Sheet {
    fn default() -> Self {
        Self::new()
    }
}

/// A leading apostrophe makes a spreadsheet treat a cell as text.
fn as_text(cell: &str) -> Cow<'_, str> {
    if starts_like_formula(cell) { format!("'{cell}").into() } else { cell.into() }
}

#[cfg(test)]
mod tests {
    use super::Sheet;

    #[test]
    fn a_formula_stays_text() {
        let mut sheet = Sheet::new();
        sheet.row(["=1+1", " @SUM(A1)", "a,\"b\"", "é-1"]);
        let text = String::from_utf8(sheet.into_bytes()).unwrap();
        assert_eq!(text, "\u{feff}'=1+1,' @SUM(A1),\"a,\"\"b\"\"\",é-1\r\n");
    }
}
