//! TOML and JSON, each parsed into the same kind of value; and the line of every path, for reporting mistakes.

use std::collections::{HashMap, HashSet};

use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
use serde_json::Value;
use toml::de::{DeTable, DeValue};

/// The value; or a line, and what is wrong on it.
type Parsed = Result<Value, (usize, String)>;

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

    fn note_json(&mut self, path: &str, value: &ast::Value<'_>) {
        let items = value.as_array().into_iter().flat_map(|array| array.elements.iter().enumerate());
        let items = items.map(|(index, item)| (format!("{path}[{index}]"), item.range().start, item));
        let keys = value.as_object().into_iter().flat_map(|object| &object.properties);
        let keys = keys.map(|key| (child(path, key.name.as_str()), key.range.start, &key.value));
        for (path, offset, item) in items.chain(keys) {
            self.note_json(&path, item);
            self.by_path.insert(path, self.at(offset));
        }
    }
}

/// The line of each path, such as `users[2].email`. In a large file this takes longer than reading it.
pub fn lines(text: &str, is_json: bool) -> HashMap<String, usize> {
    let mut lines = Lines::of(text);
    if is_json {
        json_tree(text).inspect(|tree| lines.note_json("", tree));
    } else if let Ok(tree) = DeTable::parse(text) {
        lines.note_toml("", &DeValue::Table(tree.into_inner()));
    }
    lines.by_path
}

fn json_tree(text: &str) -> Option<ast::Value<'_>> {
    jsonc_parser::parse_to_ast(text, &Default::default(), &Default::default()).ok()?.value
}

/// A JSON parser would silently keep the last of the two.
fn repeated_key<'a>(value: &'a ast::Value<'a>) -> Option<&'a ast::ObjectProp<'a>> {
    match value {
        ast::Value::Array(array) => array.elements.iter().find_map(repeated_key),
        ast::Value::Object(object) => {
            let mut seen = HashSet::new();
            let mut keys = object.properties.iter();
            keys.find_map(
                |key| if seen.insert(key.name.as_str()) { repeated_key(&key.value) } else { Some(key) },
            )
        }
        _ => None,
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
    match json_tree(text).as_ref().and_then(repeated_key) {
        Some(key) => Err((
            Lines::of(text).at(key.range.start),
            format!("The key {} is given twice.", domain::text::quote(key.name.as_str())),
        )),
        None => Ok(value),
    }
}

pub fn toml(text: &str) -> Parsed {
    let table = text.parse::<toml::Table>().map_err(|error| {
        let line = Lines::of(text).at(error.span().map_or(0, |span| span.start));
        (line, format!("This is not valid TOML: {}.{}", error.message(), lookalike(text, line)))
    })?;
    Ok(from_toml(toml::Value::Table(table)))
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
