//! Reads the TOML and JSON files that people write, and says on which line each mistake is.

mod syntax;

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use domain::refusal::Problem;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_path_to_error::Segment;

const MOST_MISTAKES: usize = 100;

pub struct Document {
    name: String,
    value: Value,
    text: String,
    is_json: bool,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).with_context(|| format!("could not read {name}"))?;
        let text = decode(&bytes).map_err(|line| {
            anyhow!("{name}:{line}: This is not UTF-8 or UTF-16 text. Save the file as UTF-8.")
        })?;
        let is_json = text.trim_start().starts_with('{')
            || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
        let parsed = if is_json { syntax::json(&text) } else { syntax::toml(&text) };
        let value = parsed.map_err(|(line, message)| anyhow!("{name}:{line}: {message}"))?;
        if !value.is_object() {
            bail!("{name}:1: The file must hold one object.");
        }
        Ok(Self { name, value, text, is_json })
    }

    /// The file's contents, if there is enough left of them, and every key that is unknown or of the wrong type.
    /// They can be taken once: the parsed tree is many times the file's size, so it is not kept.
    pub fn take_contents<T: DeserializeOwned>(&mut self) -> (Option<T>, Vec<Problem>) {
        let (mut value, mut problems) = (self.value.take(), Vec::<Problem>::new());
        while problems.len() < MOST_MISTAKES {
            let error = match serde_path_to_error::deserialize(&value) {
                Ok(contents) => return (Some(contents), problems),
                Err(error) => error,
            };
            let (field, message) = (error.path().to_string(), error.inner().to_string());
            // Setting a bad key aside must not be reported as leaving it out.
            let missing = message
                .strip_prefix("missing field `")
                .map(|key| format!("{field}.{}", key.trim_end_matches('`')));
            if !problems.iter().any(|problem| Some(&problem.field) == missing.as_ref()) {
                problems.push(Problem { field, message: reword(&message) });
            }
            let meant =
                suggestion(&message).filter(|(unknown, nearest)| strsim::osa_distance(unknown, nearest) <= 2);
            let meant = meant.filter(|_| message.starts_with("unknown field")).map(|(_, nearest)| nearest);
            if missing.is_some() || set_aside(&mut value, error.path().iter().collect(), meant).is_none() {
                break;
            }
        }
        (None, problems)
    }

    /// One error that lists the problems by file and line.
    pub fn mistakes(&self, problems: Vec<Problem>) -> anyhow::Error {
        let lines = syntax::lines(&self.text, self.is_json);
        let mut located: Vec<(Option<usize>, Problem)> =
            problems.into_iter().map(|problem| (line_of(&lines, &problem.field), problem)).collect();
        located.sort_by_key(|&(line, _)| line);
        let lines =
            located.iter().map(|(line, problem)| format!("\n{}:{}: {problem}", self.name, line.unwrap_or(1)));
        anyhow!(
            "{} has {}, so nothing was changed{}",
            self.name,
            domain::text::count(located.len(), "mistake", "mistakes"),
            lines.collect::<String>()
        )
    }
}

/// Of the path, or of the nearest thing around it that is in the file.
fn line_of(lines: &HashMap<String, usize>, path: &str) -> Option<usize> {
    lines.get(path).copied().or_else(|| line_of(lines, &path[..path.rfind(['.', '['])?]))
}

/// Fails with the line of the first byte that is not text.
fn decode(bytes: &[u8]) -> Result<String, usize> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, _, ..] => (UTF_16BE, 0),
        [_, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    match text.find('\u{fffd}').filter(|_| malformed) {
        Some(at) => Err(text[..at].matches('\n').count() + 1),
        None => Ok(text.replace("\r\n", "\n").replace('\r', "\n")),
    }
}

/// Removes the last key on a path, or spells it as it was `meant`, so that reading can go on to the next mistake.
fn set_aside(value: &mut Value, mut path: Vec<&Segment>, meant: Option<&str>) -> Option<()> {
    let key = loop {
        if let Segment::Map { key } = path.pop()? {
            break key;
        }
    };
    let parent = path.into_iter().try_fold(value, |value, segment| match segment {
        Segment::Seq { index } => value.get_mut(index),
        Segment::Map { key } => value.get_mut(key),
        _ => None,
    });
    let parent = parent?.as_object_mut()?;
    let removed = parent.shift_remove(key)?;
    if let Some(meant) = meant {
        parent.entry(meant).or_insert(removed);
    }
    Some(())
}

/// From serde's "unknown field `a`, expected one of `b`, `c`": the unknown name, and the nearest known one.
fn suggestion(message: &str) -> Option<(&str, &str)> {
    let mut names = message.strip_prefix("unknown ")?.split('`').skip(1).step_by(2);
    let unknown = names.next()?;
    Some((unknown, names.min_by_key(|known| strsim::osa_distance(&unknown.to_lowercase(), known))?))
}

fn reword(message: &str) -> String {
    let noun = if message.starts_with("unknown field") { "key" } else { "value" };
    match suggestion(message) {
        Some((unknown, nearest)) => {
            format!("Unknown {noun} {}. The nearest valid one is “{nearest}”.", domain::text::quote(unknown))
        }
        None => format!(
            "{}.",
            message.replacen("invalid type", "Wrong type", 1).replacen("missing field", "Missing key", 1)
        ),
    }
}
