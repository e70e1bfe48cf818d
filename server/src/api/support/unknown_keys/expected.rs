//! The keys and parameters that a route knows, read from its schemas.

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};
use utoipa::openapi::path::ParameterIn;

use super::spelling;
use crate::api::support::schema::{Describe, Schemas};
use crate::api::support::spec::EndpointSpec;

/// Parameters that are not filters. A misspelling of one of them is only ignored, since no filter is lost.
const PAGING: &[&str] = &["page", "per_page", "limit", "org_id"];

/// The keys and parameters that one endpoint knows.
#[derive(Debug)]
pub struct ExpectedKeys {
    /// The names of the query parameters.
    pub(super) parameters: Vec<String>,
    pub(super) body: Shape,
    /// For a list, the [stems](spelling::stem) of its filters and of its records' fields. Otherwise empty.
    pub(super) listed_fields: HashSet<String>,
}

/// A schema, reduced to its keys.
#[derive(Debug, Default)]
pub(super) enum Shape {
    /// A value with no fixed keys in it.
    #[default]
    Any,
    List(Box<Shape>),
    Object(Keys),
}

/// The keys of one JSON object.
#[derive(Debug, Default)]
pub(super) struct Keys {
    pub shapes: HashMap<String, Shape>,
    /// The keys that are not read-only, in the order of their declaration.
    pub writable: Vec<String>,
    /// Whether it accepts keys other than these.
    pub takes_any: bool,
}

impl ExpectedKeys {
    pub fn of(spec: &EndpointSpec) -> Self {
        let mut parameters: Vec<String> = (spec.parameters().into_iter())
            .filter(|parameter| parameter.parameter_in == ParameterIn::Query)
            .map(|parameter| parameter.name)
            .collect();
        // The query may repeat the path's organization.
        if spec.path.contains("{org_id}") {
            parameters.push("org_id".into());
        }

        let (reply, mut listed_fields) = (Shape::of(spec.reply), HashSet::new());
        let is_list = match &reply {
            _ if spec.is_write => false,
            _ if spec.is_unpaged_list || !spec.file_types.is_empty() => true,
            Shape::Object(keys) => ["max_page", "cursor"].iter().any(|&key| keys.shapes.contains_key(key)),
            other => matches!(other, Shape::List(_)),
        };
        if is_list {
            reply.collect_fields(!spec.file_types.is_empty(), &mut listed_fields);
            let filters = parameters.iter().filter(|name| !PAGING.contains(&name.as_str()));
            listed_fields.extend(filters.map(|name| spelling::stem(name)));
            listed_fields.insert(spelling::stem("id"));
            listed_fields.extend(spec.in_organization.then(|| spelling::stem("org_id")));
        }
        Self { parameters, body: spec.input.map(Shape::of).unwrap_or_default(), listed_fields }
    }
}

impl Shape {
    fn of(describe: Describe) -> Self {
        let mut schemas = Schemas::new();
        let name = describe(&mut schemas);
        let named: Value = schemas.into_iter().map(|(name, schema)| (name, json!(schema))).collect();
        Self::read(&named[name], &named)
    }

    /// Reduces `schema`, looking up references in `named`. The recursion ends because no schema of the API
    /// refers to itself.
    fn read(schema: &Value, named: &Value) -> Self {
        if let Some(name) = schema["$ref"].as_str().and_then(|reference| reference.rsplit('/').next()) {
            return Self::read(&named[name], named);
        }
        if schema["items"].is_object() {
            return Self::List(Box::new(Self::read(&schema["items"], named)));
        }
        if let Some(properties) = schema["properties"].as_object() {
            let writable = properties.iter().filter(|(_, property)| property["readOnly"] != true);
            return Self::Object(Keys {
                shapes: properties
                    .iter()
                    .map(|(key, property)| (key.clone(), Self::read(property, named)))
                    .collect(),
                writable: writable.map(|(key, _)| key.clone()).collect(),
                takes_any: !matches!(schema["additionalProperties"], Value::Null | Value::Bool(false)),
            });
        }
        let parts = ["oneOf", "allOf"].into_iter().filter_map(|keyword| schema[keyword].as_array()).flatten();
        parts.map(|part| Self::read(part, named)).fold(Self::Any, Self::merge)
    }

    fn merge(self, other: Self) -> Self {
        match (self, other) {
            (Self::Object(mut keys), Self::Object(more)) => {
                keys.shapes.extend(more.shapes);
                keys.writable.extend(more.writable);
                keys.takes_any |= more.takes_any;
                Self::Object(keys)
            }
            (Self::Any, shape) | (shape, _) => shape,
        }
    }

    /// Adds the stem of every key that is inside a list, at any depth.
    fn collect_fields(&self, in_list: bool, stems: &mut HashSet<String>) {
        match self {
            Self::Any => {}
            Self::List(item) => item.collect_fields(true, stems),
            Self::Object(keys) => {
                for (key, shape) in &keys.shapes {
                    stems.extend(in_list.then(|| spelling::stem(key)));
                    shape.collect_fields(in_list, stems);
                }
            }
        }
    }
}
