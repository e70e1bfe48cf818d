//! Enforces the limits on a file's size and complexity. Each is checked before the memory that it protects is
//! allocated.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};
use domain::support::limits::{FILE_DEPTH, FileSize};
use toml_parser::lexer::TokenKind;

use super::json;

/// TOML's parser keeps every token, also a comment or a line break. A value takes about this many.
const TOML_TOKENS_PER_VALUE: usize = 4;

/// The number of values in a file, or else the offset at which it exceeds a limit, and a message.
type Counted = Result<usize, (usize, String)>;

/// A file's bytes, or those of standard input for `-`. Stops one byte past `limit`, so that an endless input
/// is refused too.
pub fn read_at_most(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let failed = || format!("could not read {}", path.display());
    let source: Box<dyn Read> = match path == Path::new("-") {
        true => Box::new(std::io::stdin()),
        false => Box::new(File::open(path).with_context(failed)?),
    };
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes).with_context(failed)?;
    Ok(bytes)
}

/// Reads a file, or returns `None` if it is larger than `limit`. If its metadata says so, it is not read at
/// all.
pub fn read_within(path: &Path, limit: usize) -> Result<Option<Vec<u8>>> {
    if path.metadata().is_ok_and(|file| file.len() > limit as u64) {
        return Ok(None);
    }
    Ok(Some(read_at_most(path, limit)?).filter(|bytes| bytes.len() <= limit))
}

fn check(limit: FileSize, values: usize, items: usize, depth: usize) -> Result<(), String> {
    if values > limit.values {
        Err(format!("The file holds more than {} values, which is the limit.", limit.values))
    } else if items > limit.items {
        Err(format!("A list or table here has more than {} items, which is the limit.", limit.items))
    } else if depth > FILE_DEPTH {
        Err(format!("Lists and tables are nested more than {FILE_DEPTH} deep here, which is the limit."))
    } else {
        Ok(())
    }
}

pub fn count_json(text: &str, limit: FileSize) -> Counted {
    let mut values = 0;
    json::walk(text, |path, offset| {
        values += 1;
        let items = path.last().map_or(0, |step| step.index + 1);
        check(limit, values, items, path.len()).map_err(|why| (offset, why))
    })?;
    Ok(values)
}

/// The top level of a TOML file, or one open bracket.
#[derive(Default)]
struct Level {
    commas: usize,
    /// The dots in the current key. Each one nests another table.
    dots: usize,
}

pub fn count_toml(text: &str, limit: FileSize) -> Counted {
    let (mut values, mut level, mut outer) = (0, Level::default(), Vec::<Level>::new());
    let mut outer_depth = 0;
    for (index, token) in toml_parser::Source::new(text).lex().enumerate() {
        // An item after the last comma counts, and a comma at the end of a list does not.
        let mut items = 0;
        match token.kind() {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => {
                items = level.commas + 1;
                outer_depth += 1 + level.dots;
                outer.push(std::mem::take(&mut level));
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                if let Some(enclosing) = outer.pop() {
                    outer_depth -= 1 + enclosing.dots;
                    level = enclosing;
                }
            }
            TokenKind::Comma => {
                level = Level { commas: level.commas + 1, dots: 0 };
                items = level.commas;
            }
            TokenKind::Dot => level.dots += 1,
            TokenKind::Newline => level.dots = 0,
            TokenKind::Whitespace | TokenKind::Comment => {}
            _ => items = level.commas + 1,
        }
        values = index / TOML_TOKENS_PER_VALUE;
        check(limit, values, items, outer_depth + level.dots).map_err(|why| (token.span().start(), why))?;
    }
    Ok(values)
}
