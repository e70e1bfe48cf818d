//! Walks through JSON text without building a tree, which would take many times its size in memory.

use std::borrow::Cow;

use jsonc_parser::tokens::Token;
use jsonc_parser::{Scanner, ScannerOptions};

/// The place of a value within one list or object.
pub struct Step<'a> {
    /// `None` in a list.
    pub key: Option<Cow<'a, str>>,
    pub index: usize,
}

/// Calls `visit` for each value with the steps that lead to it, and the offset of its key or else of itself.
/// The text must be valid JSON.
pub fn walk<'a, E>(
    text: &'a str,
    mut visit: impl FnMut(&[Step<'a>], usize) -> Result<(), E>,
) -> Result<(), E> {
    let mut scanner = Scanner::new(text, &ScannerOptions::default());
    let mut path: Vec<Step<'a>> = Vec::new();
    let mut key_offset = None;
    while let Ok(Some(token)) = scanner.scan() {
        match (token, path.last_mut()) {
            (Token::Colon, _) => {}
            (Token::Comma, Some(step)) => step.index += 1,
            (Token::CloseBrace | Token::CloseBracket, _) => drop(path.pop()),
            (Token::String(name), Some(Step { key: Some(key), .. })) if key_offset.is_none() => {
                (*key, key_offset) = (name, Some(scanner.token_start()));
            }
            (value, _) => {
                visit(&path, key_offset.take().unwrap_or(scanner.token_start()))?;
                match value {
                    Token::OpenBrace => path.push(Step { key: Some("".into()), index: 0 }),
                    Token::OpenBracket => path.push(Step { key: None, index: 0 }),
                    _ => {}
                }
            }
        }
    }
    Ok(())
}
