//! Checks the syntax and the size of TOML and JSON text.

use std::collections::HashSet;

use domain::support::limits::FileSize;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::lines::line_at;
use super::{json, size};

/// What is known of a file once its syntax has been checked.
pub struct Checked {
    /// How many values it holds.
    pub values: usize,
    /// The parsed file, for TOML only. JSON is deserialized straight from its text, which takes far less
    /// memory.
    pub tree: Option<Value>,
}

/// A line, and what is wrong on it.
type Mistake = (usize, String);

/// Refuses a key that occurs twice in one object. A JSON parser would silently keep the last.
fn refuse_repeated_keys(text: &str) -> Result<(), (usize, String)> {
    let mut seen_by_depth = Vec::new();
    json::walk(text, |path, offset| {
        let Some(json::Step { key: Some(key), index }) = path.last() else { return Ok(()) };
        if *index == 0 {
            seen_by_depth.truncate(path.len() - 1);
            seen_by_depth.resize_with(path.len(), HashSet::new);
        }
        match seen_by_depth[path.len() - 1].insert(key.clone()) {
            true => Ok(()),
            false => {
                Err((offset, format!("The key {} is given twice.", domain::support::wording::quote(key))))
            }
        }
    })
}

/// A hint, if the line holds a character that pasted text often brings and that only looks right.
fn lookalike(text: &str, line: usize) -> &'static str {
    match text.lines().nth(line.saturating_sub(1)).unwrap_or_default() {
        line if line.contains('\u{a0}') => " This line holds a no-break space: type a plain one.",
        line if line.contains(['“', '”']) => {
            " This line holds curly quotation marks: type straight ones."
        }
        _ => "",
    }
}

pub fn json(text: &str, limit: FileSize) -> Result<Checked, Mistake> {
    serde_json::from_str::<IgnoredAny>(text).map_err(|error| {
        (error.line().max(1), format!("This is not valid JSON: {error}.{}", lookalike(text, error.line())))
    })?;
    let on_line = |(offset, message): (usize, String)| (line_at(text, offset), message);
    let values = size::count_json(text, limit).map_err(on_line)?;
    if !text.trim_start().starts_with('{') {
        return Err((1, "The file must hold one object.".into()));
    }
    refuse_repeated_keys(text).map_err(on_line)?;
    Ok(Checked { values, tree: None })
}

pub fn toml(text: &str, limit: FileSize) -> Result<Checked, Mistake> {
    let values =
        size::count_toml(text, limit).map_err(|(offset, message)| (line_at(text, offset), message))?;
    let table = text.parse::<toml::Table>().map_err(|error| {
        let line = line_at(text, error.span().map_or(0, |span| span.start));
        (line, format!("This is not valid TOML: {}.{}", error.message(), lookalike(text, line)))
    })?;
    Ok(Checked { values, tree: Some(from_toml(toml::Value::Table(table))) })
}

/// Converts TOML to JSON. A date becomes a string.
fn from_toml(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Float(number) => number.into(),
        toml::Value::Boolean(flag) => flag.into(),
        toml::Value::Datetime(moment) => moment.to_string().into(),
        toml::Value::Array(items) => items.into_iter().map(from_toml).collect(),
        toml::Value::Table(table) => table.into_iter().map(|(key, item)| (key, from_toml(item))).collect(),
    }
}
