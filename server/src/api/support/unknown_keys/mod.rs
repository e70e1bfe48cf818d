//! The keys and parameters of a management request that its route does not use.
//!
//! Partoo's clients send more than is kept here, so most are ignored, and the reply lists them. One is refused
//! where ignoring it would report success for the wrong thing: a restriction, a filter, or a misspelling.

mod expected;
mod ignored;
mod restrictions;
mod spelling;

use std::collections::HashSet;

use domain::Refusal;
use domain::refusal::Problems;
use domain::text::{enumerate, quote};
use serde_json::{Map, Value};

use self::expected::{Keys, Shape};
use super::dry_run::means_dry_run;
use super::parameters::Pairs;
use super::spec::EndpointSpec;

pub use self::expected::ExpectedKeys;
pub use self::ignored::{IGNORED, IGNORED_HEADER, IgnoredKeys};

/// Enough for several unknown keys in each item of a full bulk write.
const MOST_UNKNOWN_KEYS: usize = 100_000;
const MOST_PROBLEMS: usize = 100;
/// A longer key is cut to this many characters before it is judged or reported.
const LONGEST_KEY: usize = 100;

/// The keys for which null clears a value, or is what a read shows. For any other it changes nothing.
const NULLABLE: &[&str] = &[
    "assigned",
    "custom_role",
    "ends_at",
    "expires_at",
    "external_id",
    "features",
    "group",
    "org_id",
    "parent_id",
    "resource",
    "role",
    "sidebar_pages",
    "until",
    "user",
];

/// By convention these hold the client's own data, so the keys inside them restrict nothing.
const OPAQUE: &[&str] = &["metadata", "preferences"];

/// Compares one request with what its route expects.
pub struct KeyChecker<'a> {
    spec: &'a EndpointSpec,
    ignored: &'a IgnoredKeys,
}

impl<'a> KeyChecker<'a> {
    pub fn new(spec: &'a EndpointSpec, ignored: &'a IgnoredKeys) -> Self {
        Self { spec, ignored }
    }

    /// Returns the parameters that the route knows, each once.
    pub fn query(&self, sent: Pairs) -> Result<Pairs, Refusal> {
        let (mut known, mut findings) = (Pairs::new(), Findings::new(self.spec));
        for (name, value) in sent {
            if !self.spec.expected().parameters.contains(&name) {
                findings.unknown_parameter(&name, &typed(value))?;
            } else if let Some((_, earlier)) = known.iter().find(|(earlier, _)| *earlier == name) {
                if *earlier != value {
                    let why = "Send this parameter once. A filter that takes several values has commas between them.";
                    findings.refuse(name, why.into())?;
                }
            } else {
                known.push((name, value));
            }
        }
        findings.finish(self.ignored).map(|()| known)
    }

    /// Refuses a body that cannot be read whole. The route's own parser would skip the unreadable part of an unknown
    /// key, and the other keys would then go unchecked.
    pub fn body(&self, body: &[u8]) -> Result<(), Refusal> {
        let sent = serde_json::from_slice(body)
            .map_err(|error| Refusal::invalid("", format!("The body is not valid JSON: {error}.")))?;
        let mut findings = Findings::new(self.spec);
        findings.walk("", &self.spec.expected().body, &sent)?;
        findings.finish(self.ignored)
    }

    /// For a body that was sent to a route that takes none.
    pub fn unexpected_body(&self, body: &Value) -> Result<(), Refusal> {
        let mut findings = Findings::new(self.spec);
        match body {
            Value::Null => {}
            Value::Object(sent) => {
                for (key, value) in sent {
                    findings.unknown_parameter(key, value)?;
                }
            }
            other => findings.unknown_parameter("body", other)?,
        }
        findings.finish(self.ignored)
    }

    /// Refuses an unknown key that names an organization, where ignoring it would mean all organizations.
    pub fn refuse_other_names_for_org_id(&self) -> Result<(), Refusal> {
        match self.ignored.names().into_iter().find(|name| spelling::names_an_organization(name)) {
            Some(name) => Err(Refusal::invalid(
                name,
                "Name the organization by its id, with “org_id”. Nothing was done.",
            )),
            None => Ok(()),
        }
    }

    /// Refuses an unknown parameter that is named after one of `fields`. This is for the fields of a listed record
    /// that its schema does not show, such as those of the catalog.
    pub fn refuse_filters_on<S: AsRef<str>>(
        &self,
        fields: impl IntoIterator<Item = S>,
    ) -> Result<(), Refusal> {
        let names = self.ignored.names();
        if names.is_empty() {
            return Ok(());
        }
        let stems: HashSet<String> = fields.into_iter().map(|field| spelling::stem(field.as_ref())).collect();
        match names.iter().find(|name| spelling::names_a_field(name, &stems)) {
            Some(name) => Err(Refusal::invalid(name, no_such_filter(self.spec.expected()))),
            None => Ok(()),
        }
    }
}

fn no_such_filter(expected: &ExpectedKeys) -> String {
    match enumerate(&expected.parameters, 20).as_str() {
        "" => "This list cannot be filtered. Leave this out.".into(),
        known => format!("This list has no such filter. Its query string takes {known}."),
    }
}

/// A parameter's value as JSON, so that `disabled=false` is judged like `"disabled": false`.
fn typed(value: String) -> Value {
    value.to_ascii_lowercase().parse().map_or(Value::String(value), Value::Bool)
}

fn shortened(key: &str) -> &str {
    key.char_indices().nth(LONGEST_KEY).map_or(key, |(end, _)| &key[..end])
}

fn joined(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

/// What one pass over a query or a body has found. Its methods fail early once there is too much to report.
struct Findings<'a> {
    spec: &'a EndpointSpec,
    ignored: Vec<String>,
    refused: Vec<(String, String)>,
    unknown_keys: usize,
}

impl<'a> Findings<'a> {
    fn new(spec: &'a EndpointSpec) -> Self {
        Self { spec, ignored: Vec::new(), refused: Vec::new(), unknown_keys: 0 }
    }

    fn refusals(&mut self) -> Result<(), Refusal> {
        let mut problems = Problems::default();
        for (path, why) in self.refused.drain(..) {
            problems.add(path, why);
        }
        problems.finish()
    }

    fn finish(mut self, ignored: &IgnoredKeys) -> Result<(), Refusal> {
        self.refusals()?;
        ignored.add_all(self.ignored)
    }

    fn refuse(&mut self, path: String, why: String) -> Result<(), Refusal> {
        self.refused.push((path, why));
        if self.refused.len() < MOST_PROBLEMS { Ok(()) } else { self.refusals() }
    }

    fn count_unknown_key(&mut self) -> Result<(), Refusal> {
        self.unknown_keys += 1;
        if self.unknown_keys <= MOST_UNKNOWN_KEYS {
            return Ok(());
        }
        Err(Refusal::invalid("", format!("A request may hold at most {MOST_UNKNOWN_KEYS} unknown keys.")))
    }

    fn walk(&mut self, path: &str, shape: &Shape, value: &Value) -> Result<(), Refusal> {
        match (shape, value) {
            (Shape::Object(keys), Value::Object(sent)) => self.walk_object(path, keys, sent),
            (Shape::List(item), Value::Array(items)) => (items.iter().enumerate())
                .filter(|(_, value)| value.is_object())
                .try_for_each(|(index, value)| self.walk(&format!("{path}[{index}]"), item, value)),
            _ => Ok(()),
        }
    }

    fn walk_object(&mut self, path: &str, keys: &Keys, sent: &Map<String, Value>) -> Result<(), Refusal> {
        for (key, value) in sent {
            match keys.shapes.get(key) {
                Some(_) if value.is_null() && !NULLABLE.contains(&key.as_str()) => {
                    self.ignored.push(joined(path, key));
                }
                Some(Shape::Any) => {}
                Some(shape) => self.walk(&joined(path, key), shape, value)?,
                // A type that takes any key judges each of them itself.
                None if keys.takes_any => {}
                None => self.unknown_key(path, key, value, &keys.writable)?,
            }
        }
        Ok(())
    }

    fn unknown_parameter(&mut self, name: &str, value: &Value) -> Result<(), Refusal> {
        let expected = self.spec.expected();
        if spelling::names_a_field(shortened(name), &expected.listed_fields) {
            return self.refuse(shortened(name).into(), no_such_filter(expected));
        }
        self.unknown_key("", name, value, &[])
    }

    /// `known` are the keys that the same object could have had.
    fn unknown_key(
        &mut self,
        parent: &str,
        key: &str,
        value: &Value,
        known: &[String],
    ) -> Result<(), Refusal> {
        self.count_unknown_key()?;
        let key = shortened(key);
        let path = joined(parent, key);
        if self.spec.is_write && means_dry_run(key) {
            let why = "A dry run is asked for in the address, with “?dry_run=true”. Nothing was done.";
            return self.refuse(path, why.into());
        }
        if let Some(why) = self.misplaced_guard(key).filter(|_| !value.is_null()) {
            return self.refuse(path, format!("{why} Nothing was done."));
        }
        if let Some(meant) = spelling::misspelt(key, known) {
            return self.refuse(path, format!("There is no such key. Did you mean {}?", quote(meant)));
        }
        let restriction = if self.spec.is_write { self.restriction_in(key, value)? } else { None };
        let Some(restriction) = restriction else {
            self.ignored.push(path);
            return Ok(());
        };
        let instead = match enumerate(known, 30).as_str() {
            "" => "/reference shows what it takes, and where.".to_owned(),
            known => format!("The keys here are {known}."),
        };
        let why = format!(
            "This would restrict access, but this route cannot apply it. Nothing was done. {instead}"
        );
        self.refuse(joined(parent, &restriction), why)
    }

    /// Says where `key` belongs, if it is meant to stop a stale write and would not do so where it was sent.
    fn misplaced_guard(&self, key: &str) -> Option<&'static str> {
        let expected = self.spec.expected();
        let in_body = matches!(&expected.body, Shape::Object(keys) if keys.shapes.contains_key("version"));
        let in_query = expected.parameters.iter().any(|name| name == "version");
        match key.to_ascii_lowercase().as_str() {
            _ if !self.spec.is_write => None,
            "version" if in_body => Some("This route takes “version” at the top of its body."),
            "version" if in_query => Some("This route takes the version in the address, as “?version=”."),
            "version" => Some("This route cannot check a version here. Leave it out."),
            "fingerprint" => Some("A dry run's fingerprint is sent in the address, as “?fingerprint=”."),
            _ => None,
        }
    }

    /// The path of the first key that would restrict access: `key` itself, or one at any depth in its value.
    fn restriction_in(&mut self, key: &str, value: &Value) -> Result<Option<String>, Refusal> {
        if restrictions::restricts(key, value) {
            return Ok(Some(key.to_owned()));
        }
        let objects = match value {
            _ if OPAQUE.contains(&key) => &[],
            Value::Array(items) => items.as_slice(),
            one => std::slice::from_ref(one),
        };
        for (inner, value) in objects.iter().filter_map(Value::as_object).flatten() {
            self.count_unknown_key()?;
            if let Some(found) = self.restriction_in(shortened(inner), value)? {
                return Ok(Some(joined(key, &found)));
            }
        }
        Ok(None)
    }
}
