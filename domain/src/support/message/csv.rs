//! Messages about the encoding, header and shape of a CSV file of users.

use super::{Listed, Message, Quoted};

const SAVE_AS_CSV: &str = "Save it as “CSV UTF-8”, and use that file.";

messages! {
    /// Why a CSV file cannot be read, or what was assumed in reading it.
    pub enum CsvMessage {
        // The file
        TooLarge { megabytes: usize } = "csv.too_large" => "The file is larger than {megabytes} MB. Split it.",
        TooManyRows { most: usize } = "csv.too_many_rows" => "The file has more than {most} rows. Split it.",
        Empty = "csv.empty" => "The file is empty.",
        OtherFormat { format: FileFormat } = "csv.other_format" => "This is {format}. {SAVE_AS_CSV}",
        NotText = "csv.not_text" => "This is not a text file. {SAVE_AS_CSV}",
        MixedEncoding { line: usize, encoding: &'static str } = "csv.mixed_encoding" =>
            "Line {line} is not in {encoding}, as the rest of the file seems to be. {SAVE_AS_CSV}",
        UnknownEncoding { line: usize, word: Quoted } = "csv.unknown_encoding" =>
            "The file's encoding is not UTF-8, UTF-16 or Windows-1252: line {line} would read {word}. \
             {SAVE_AS_CSV}",

        // The header
        NoHeader { start: Quoted } = "csv.no_header" =>
            "No header with an “email” column was found. Put one above the users, separated by commas, \
             semicolons or tabs. The file starts with {start}.",
        UserAboveHeader { header_row: usize } = "csv.user_above_header" =>
            "This user is above the header, which is in row {header_row}. Move the header up.",
        DuplicateColumn { header: Quoted, earlier: Quoted, earlier_letter: String, column: &'static str } =
            "csv.duplicate_column" =>
            "{header} and {earlier} in column {earlier_letter} both mean “{column}”. Delete one of them.",
        MisspelledColumn { header: Quoted, nearest: &'static str } = "csv.misspelled_column" =>
            "There is no column named {header}. Did you mean “{nearest}”?",
        FullNameColumn { header: Quoted } = "csv.full_name_column" =>
            "There is no column named {header}. Split it into “first_name” and “last_name”.",
        AccessColumn { header: Quoted, advice: Message } = "csv.access_column" =>
            "There is no column named {header}. {advice}",
        AccessValue { header: Quoted, row: usize, value: Quoted, advice: Message } = "csv.access_value" =>
            "There is no column named {header}, and row {row} has {value} in it. {advice}",
        AccessAdvice { columns: Listed } = "csv.access_advice" =>
            "It seems to be about access, so it cannot be skipped. To block people, write “true” under \
             “disabled”. To end a role on a date, write it like “agent until 2030-06-30” under “roles”. Then \
             delete or rename this column: the columns are {columns}.",
        IgnoredColumns { headers: Listed<Quoted> } = "csv.ignored_columns" => {
            match headers.len() {
                1 => format!("The unknown column {headers} is not imported."),
                _ => format!("The unknown columns {headers} are not imported."),
            }
        },

        // Rows and cells
        TooManyColumns { most: usize } = "csv.too_many_columns" => "This row has more than {most} columns.",
        UnclosedQuote = "csv.unclosed_quote" => "A quotation mark opens here and is never closed.",
        QuoteSpansRows = "csv.quote_spans_rows" =>
            "A quotation mark opens here and takes in the rows below it. Delete it, or double it.",
        CellWithoutHeader { value: Quoted } = "csv.cell_without_header" =>
            "{value} is in a column that has no header. A cell that holds the separator needs quotation marks \
             around it, and a list is separated by “|”.",
        NotAStatus { value: Quoted } = "csv.not_a_status" => "Write “active” or “disabled”, not {value}.",
        NotABoolean { value: Quoted } = "csv.not_a_boolean" => "Write “true” or “false”, not {value}.",
    }
}

messages! {
    /// A format that people upload in place of CSV, worded to complete "This is …".
    pub enum FileFormat {
        OpenDocument = "format.open_document" => "an OpenDocument workbook (.ods)",
        Xlsx = "format.xlsx" => "an Excel workbook (.xlsx)",
        Xls = "format.xls" => "an Excel workbook (.xls, or one with a password)",
        Zip = "format.zip" => "a workbook or a zip archive",
        Gzip = "format.gzip" => "a gzip archive",
        Utf32 = "format.utf32" => "text in UTF-32",
        Pdf = "format.pdf" => "a PDF document",
        Markup = "format.markup" => "a workbook in XML or HTML",
    }
}
