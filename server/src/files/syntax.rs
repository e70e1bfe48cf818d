//! TOML and JSON, each parsed into the same kind of value, with the line of every path.

use std::collections::HashMap;

use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
use serde_json::Value;
use toml::de::{DeTable, DeValue};

/// The value and its lines; or a line, and what is wrong on it.
type Parsed = Result<(Value, HashMap<String, usize>), (usize, String)>;

struct Lines {
    /// The offset of each line break.
    breaks: Vec<usize>,
    by_path: HashMap<String, usize>,
}

impl Lines {
    fn of(text: &str) -> Self {
        Self { breaks: text.match_indices('\n').map(|(offset, _)| offset).collect(), by_path: HashMap::new() }
    }

    fn at(&self, offset: usize) -> usize {
        self.breaks.partition_point(|&line_break| line_break < offset) + 1
    }

    fn note_toml(&mut self, path: &str, value: &DeValue<'_>) {
        let items = value.as_array().into_iter().flat_map(|items| items.iter().enumerate());
        let items = items.map(|(index, item)| (format!("{path}[{index}]"), item.span().start, item));
        let keys = value
            .as_table()
            .into_iter()
            .flat_map(|table| table.iter())
            .map(|(key, item)| (child(path, key.get_ref()), key.span().start, item));
        for (path, offset, item) in items.chain(keys) {
            self.note_toml(&path, item.get_ref());
            self.by_path.insert(path, self.at(offset));
        }
    }

    /// A key that is given twice is refused, where a JSON parser would silently keep the last.
    fn note_json(&mut self, path: &str, value: &ast::Value<'_>) -> Result<(), (usize, String)> {
        let items = value.as_array().into_iter().flat_map(|array| array.elements.iter().enumerate());
        for (index, item) in items {
            let path = format!("{path}[{index}]");
            self.note_json(&path, item)?;
            self.by_path.insert(path, self.at(item.range().start));
        }
        let mut seen = std::collections::HashSet::new();
        for property in value.as_object().into_iter().flat_map(|object| &object.properties) {
            let (key, line) = (property.name.as_str(), self.at(property.range.start));
            if !seen.insert(key) {
                return Err((line, format!("The key {} is given twice.", domain::text::quote(key))));
            }
            self.note_json(&child(path, key), &property.value)?;
            self.by_path.insert(child(path, key), line);
        }
        Ok(())
    }
}

fn child(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

/// Pasted text brings characters that look right and are not.
fn lookalike(text: &str, line: usize) -> &'static str {
    match text.lines().nth(line.saturating_sub(1)).unwrap_or_default() {
        line if line.contains('\u{a0}') => " This line holds a no-break space: type a plain one.",
        line if line.contains(['“', '”']) => {
            " This line holds curly quotation marks: type straight ones."
        }
        _ => "",
    }
}

pub fn json(text: &str) -> Parsed {
    let value = serde_json::from_str(text).map_err(|error| {
        (error.line().max(1), format!("This is not valid JSON: {error}.{}", lookalike(text, error.line())))
    })?;
    let mut lines = Lines::of(text);
    if let Some(tree) = jsonc_parser::parse_to_ast(text, &Default::default(), &Default::default())
        .ok()
        .and_then(|parsed| parsed.value)
    {
        lines.note_json("", &tree)?;
    }
    Ok((value, lines.by_path))
}

pub fn toml(text: &str) -> Parsed {
    let mut lines = Lines::of(text);
    let located = |error: toml::de::Error| {
        let line = lines.at(error.span().map_or(0, |span| span.start));
        (line, format!("This is not valid TOML: {}.{}", error.message(), lookalike(text, line)))
    };
    let (table, tree) =
        (text.parse::<toml::Table>().map_err(located)?, DeTable::parse(text).map_err(located)?);
    lines.note_toml("", &DeValue::Table(tree.into_inner()));
    Ok((from_toml(toml::Value::Table(table)), lines.by_path))
}

/// A date becomes text, as it is in JSON.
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
