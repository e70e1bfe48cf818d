//! A file's bytes as text, or what to do about a file that is not text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::support::limits;
use crate::support::refusal::Refusal;
use crate::support::wording::quote;

const SAVE_AS_CSV: &str = "Save it as “CSV UTF-8”, and use that file.";

#[derive(Debug, Clone)]
pub struct Decoded {
    pub text: String,
    /// Says what was assumed, if the file left its encoding open.
    pub assumption: Option<&'static str>,
}

pub fn too_large() -> Refusal {
    Refusal::invalid("", format!("The file is larger than {} MB. Split it.", limits::IMPORT_BYTES >> 20))
}

/// Reads UTF-8, UTF-16 and Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, Refusal> {
    let refuse = |cause: String| Refusal::invalid("", format!("{cause} {SAVE_AS_CSV}"));
    if let Some(format) = other_format(bytes) {
        return Err(refuse(format!("This is {format}.")));
    }
    if bytes.len() > limits::IMPORT_BYTES {
        return Err(too_large());
    }
    let declared = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    let (encoding, mark) = declared.unwrap_or((UTF_8, 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.contains('\0') {
        return Err(refuse("This is not a text file.".into()));
    }
    if !malformed {
        return Ok(Decoded { text: text.into_owned(), assumption: None });
    }
    if declared.is_some() || text.chars().any(|letter| !letter.is_ascii() && letter != '\u{fffd}') {
        let line = line_with(&text, "\u{fffd}");
        return Err(refuse(format!(
            "Line {line} is not in {}, as the rest of the file seems to be.",
            encoding.name()
        )));
    }
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
    if let Some(word) = text.split([',', ';', '\t', '|', '"', ' ', '\r', '\n']).find(|word| is_garbled(word))
    {
        return Err(refuse(format!(
            "The file's encoding is not UTF-8, UTF-16 or Windows-1252: line {} would read {}.",
            line_with(&text, word),
            quote(word)
        )));
    }
    let assumption = "The file is not UTF-8, so it was read as Windows-1252. Check the accented letters.";
    Ok(Decoded { text: text.into_owned(), assumption: Some(assumption) })
}

fn other_format(bytes: &[u8]) -> Option<&'static str> {
    let holds =
        |part: &[u8]| bytes.windows(part.len()).take(limits::IMPORT_BYTES).any(|window| window == part);
    let start = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    let starts =
        |tag: &str| start.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag.as_bytes()));
    Some(match bytes {
        [b'P', b'K', 3, 4, ..] if holds(b"opendocument.spreadsheet") => "an OpenDocument workbook (.ods)",
        [b'P', b'K', 3, 4, ..] if holds(b"xl/") => "an Excel workbook (.xlsx)",
        [b'P', b'K', 3, 4, ..] => "a workbook or a zip archive",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an Excel workbook (.xls, or one with a password)",
        [0x1f, 0x8b, ..] => "a gzip archive",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "text in UTF-32",
        _ if starts("%PDF-") => "a PDF document",
        _ if ["<?xml", "<!doctype", "<html", "<table"].into_iter().any(starts) => "a workbook in XML or HTML",
        _ => return None,
    })
}

/// Headers are ASCII, so in UTF-16 every other byte of them is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(1_000)];
    let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(offset, _)| zeros(offset) * 4 > start.len())
        .map(|(_, it)| it)
}

fn line_with(text: &str, part: &str) -> usize {
    let before = &text[..text.find(part).unwrap_or(0)];
    before.replace("\r\n", "\n").matches(['\n', '\r']).count() + 1
}

/// Whether a word looks like another code page read as Windows-1252: `Èâàí`, `RenŽe`, `£ukasz`.
fn is_garbled(word: &str) -> bool {
    if word.is_ascii() {
        return false;
    }
    let letters: Vec<char> = word.chars().collect();
    let is_symbol =
        |c: char| !c.is_ascii() && !c.is_alphabetic() && !"’‘´“”«»–—·…°¿¡\u{a0}\u{ad}".contains(c);
    letters.iter().any(|letter| letter.is_control())
        || letters.windows(4).any(|run| run.iter().all(|letter| !letter.is_ascii()))
        || letters.windows(2).any(|pair| {
            (pair[0].is_lowercase() && !pair[1].is_ascii() && pair[1].is_uppercase())
                || (is_symbol(pair[0]) && pair[1].is_lowercase())
                || (pair[0].is_lowercase() && pair[1] == '‚')
        })
}
