//! Reading the fields of a posted form.

use std::collections::BTreeMap;
use std::str::FromStr;

use domain::Refusal;
use domain::command::SetEdit;
use domain::support::message::{ConsoleMessage, Quoted};
use serde::{Deserialize, Serialize};

/// A form's fields by name. It is the argument of a server function whose fields depend on the catalog, or on
/// what the sender may change.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Fields {
    #[serde(flatten)]
    values: BTreeMap<String, Value>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(untagged)]
enum Value {
    One(String),
    Many(Vec<String>),
}

impl Fields {
    /// A field's value, or its last if it has several. `None` if the form had no such field.
    pub fn text(&self, name: &str) -> Option<String> {
        match self.values.get(name)? {
            Value::One(text) => Some(text.clone()),
            Value::Many(texts) => texts.last().cloned(),
        }
    }

    /// A field that can be cleared: `None` if it is absent, and `Some(None)` if it is blank.
    pub fn optional(&self, name: &str) -> Option<Option<String>> {
        self.text(name).map(|text| Some(text).filter(|text| !text.trim().is_empty()))
    }

    pub fn has(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    /// Every value of a field.
    pub fn list(&self, name: &str) -> Vec<String> {
        match self.values.get(name) {
            Some(Value::Many(texts)) => texts.clone(),
            _ => Vec::from_iter(self.text(name)),
        }
    }

    /// The ticked values of a group of checkboxes, or `None` if the form did not have the group. A browser
    /// sends nothing for a group with no ticks, so the group also sends a hidden `{name}_shown`.
    pub fn checkbox_group(&self, name: &str) -> Option<Vec<String>> {
        (self.has(name) || self.has(&format!("{name}_shown"))).then(|| self.list(name))
    }

    /// Parses a field. `None` if it is absent or blank.
    pub fn parse<T: FromStr>(&self, name: &str) -> Result<Option<T>, Refusal> {
        self.optional(name).flatten().map(|text| parse_value(name, &text)).transpose()
    }

    /// Parses a field that the form must have sent.
    pub fn required<T: FromStr>(&self, name: &str) -> Result<T, Refusal> {
        self.parse(name)?
            .ok_or_else(|| Refusal::invalid("", ConsoleMessage::MissingField { name: name.into() }))
    }

    /// Parses every value of a field. `None` if it is absent.
    pub fn parse_all<T: FromStr>(&self, name: &str) -> Result<Option<Vec<T>>, Refusal> {
        self.has(name)
            .then(|| self.list(name).iter().map(|text| parse_value(name, text)).collect())
            .transpose()
    }

    /// What the sender ticked and unticked in a picker, or `None` if they changed nothing. Saving only the
    /// difference keeps other people's concurrent changes to the same list.
    pub fn picker_edit<T: FromStr + Ord + Clone>(&self, name: &str) -> Result<Option<SetEdit<T>>, Refusal> {
        let now: Vec<T> = self.parse_all(name)?.unwrap_or_default();
        let before: Vec<T> = self.parse_all(&format!("{name}_before"))?.unwrap_or_default();
        let (add, remove) = SetEdit::Replace(now).difference(&before);
        Ok((add.len() + remove.len() > 0).then_some(SetEdit::Adjust { add, remove }))
    }
}

fn parse_value<T: FromStr>(field: &str, text: &str) -> Result<T, Refusal> {
    text.parse()
        .map_err(|_| Refusal::invalid(field, ConsoleMessage::InvalidChoice { value: Quoted::new(text) }))
}
