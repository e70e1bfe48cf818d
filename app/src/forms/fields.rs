//! Reading the fields of a posted form.

use std::collections::BTreeMap;
use std::str::FromStr;

use domain::Refusal;
use domain::command::SetEdit;
use domain::support::message::{ConsoleMessage, Quoted};
use serde::{Deserialize, Serialize};

/// The fields of a form whose shape depends on the catalog or on what its sender may change.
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
    /// `None` if the form had no such field.
    pub fn text(&self, name: &str) -> Option<String> {
        match self.values.get(name)? {
            Value::One(text) => Some(text.clone()),
            Value::Many(texts) => texts.last().cloned(),
        }
    }

    /// A field that may be left empty to mean none.
    pub fn optional(&self, name: &str) -> Option<Option<String>> {
        self.text(name).map(|text| Some(text).filter(|text| !text.trim().is_empty()))
    }

    pub fn has(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    pub fn list(&self, name: &str) -> Vec<String> {
        match self.values.get(name) {
            Some(Value::Many(texts)) => texts.clone(),
            _ => Vec::from_iter(self.text(name)),
        }
    }

    /// A group of checkboxes. With none ticked a browser sends nothing, so the group says that it was there.
    pub fn checkbox_group(&self, name: &str) -> Option<Vec<String>> {
        (self.has(name) || self.has(&format!("{name}_shown"))).then(|| self.list(name))
    }

    pub fn parse<T: FromStr>(&self, name: &str) -> Result<Option<T>, Refusal> {
        self.optional(name).flatten().map(|text| parse_value(name, &text)).transpose()
    }

    pub fn required<T: FromStr>(&self, name: &str) -> Result<T, Refusal> {
        self.parse(name)?
            .ok_or_else(|| Refusal::invalid("", ConsoleMessage::MissingField { name: name.into() }))
    }

    /// All that is ticked in a picker. `None` if nothing is.
    pub fn parse_all<T: FromStr>(&self, name: &str) -> Result<Option<Vec<T>>, Refusal> {
        self.has(name)
            .then(|| self.list(name).iter().map(|text| parse_value(name, text)).collect())
            .transpose()
    }

    /// What was ticked and unticked in a picker, so that other people's changes to the same list stand.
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
