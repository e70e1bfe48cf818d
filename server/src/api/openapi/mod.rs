//! Generates the OpenAPI document from the declarations of the endpoints.

pub mod reference;

use std::sync::LazyLock;

use serde_json::{Map, Value, json};

use super::support::{EndpointSpec, IGNORED, IGNORED_HEADER, JSON, Schemas, describe};
use crate::http::error::ErrorReply;

/// The description of each error status.
const ERRORS: &[(&str, &str)] = &[
    ("400", "Invalid input."),
    ("401", "No key, or one that does not work."),
    ("403", "The key lacks the guard, or the change would give what its user does not hold."),
    ("404", "Unknown, another organization's, or not readable with this key."),
    ("408", "The body did not arrive in time."),
    ("409", "A name that is taken, an ambiguous id, a role in use, a lock-out, or an outdated version."),
    ("413", "The body is too large."),
    ("415", "The body is not of the media type that the route takes."),
    ("429", "Too many management requests. See Retry-After."),
    ("503", "The server cannot use its database, or is too busy."),
];

/// The OpenAPI 3.1 document of the API. It is built on first use.
pub fn document() -> &'static Value {
    static DOCUMENT: LazyLock<Value> = LazyLock::new(build);
    &DOCUMENT
}

fn content(schema: &str) -> Value {
    json!({"application/json": {"schema": {"$ref": format!("#/components/schemas/{schema}")}}})
}

fn success(spec: &EndpointSpec, schemas: &mut Schemas) -> Value {
    let name = (spec.reply)(schemas);
    let is_object = schemas.last().is_some_and(|(_, schema)| json!(schema)["type"] != "array");
    let mut response = json!({"description": "Success.", "content": content(&name)});
    if !spec.file_types.is_empty() {
        let record = response["content"]["application/json"].take();
        let file = |&kind: &&'static str| match kind.starts_with("text/") {
            true => (kind, json!({"schema": {"type": "string"}})),
            false => (kind, record.clone()),
        };
        response["content"] = spec.file_types.iter().map(file).collect();
    }
    if !is_object || !spec.file_types.is_empty() {
        let description = "The parameters that had no effect, URL-encoded and separated by commas.";
        response["headers"] =
            json!({IGNORED_HEADER: {"description": description, "schema": {"type": "string"}}});
    }
    response
}

fn responses(spec: &EndpointSpec, schemas: &mut Schemas) -> Map<String, Value> {
    let mut responses = Map::from_iter([("200".into(), success(spec, schemas))]);
    let applies = |status: &str| match status {
        "404" | "409" | "429" => spec.is_management(),
        "408" | "413" => spec.input.is_some(),
        "415" => spec.is_management() && spec.input.is_some(),
        _ => spec.needs_key,
    };
    for &(status, description) in ERRORS.iter().filter(|(status, _)| applies(status)) {
        responses.insert(
            status.into(),
            json!({"description": description, "content": content(&describe::<ErrorReply>(schemas))}),
        );
    }
    responses
}

fn operation(spec: &EndpointSpec, schemas: &mut Schemas) -> Value {
    let prefer = spec.is_management().then(|| {
        let description = "With handling=strict, whatever would be listed as ignored is refused instead.";
        json!({"name": "Prefer", "in": "header", "description": description, "schema": {"type": "string"}})
    });
    let parameters = spec.parameters().into_iter().map(|parameter| json!(parameter));
    let mut operation = json!({
        "operationId": domain::support::text::slug(&format!("{} {}", spec.method, spec.path), '_'),
        "tags": [spec.tag],
        "summary": spec.summary,
        "security": if spec.needs_key { json!([{"bearer": []}, {"apiKey": []}]) } else { json!([]) },
        "parameters": parameters.chain(prefer).collect::<Vec<Value>>(),
        "responses": responses(spec, schemas),
    });
    if let Some(input) = spec.input {
        let body = content(&input(schemas))["application/json"].take();
        let mut content = json!({spec.input_type: body});
        // Some generators cannot send other media types, and a route that takes a file also takes plain bytes.
        if spec.input_type != JSON {
            content["application/octet-stream"] = json!({"schema": {"type": "string", "format": "binary"}});
        }
        operation["requestBody"] = json!({"required": spec.needs_input, "content": content});
    }
    operation
}

/// The schemas by name, sorted and without duplicates.
fn components(mut schemas: Schemas) -> Map<String, Value> {
    schemas.sort_by(|(one, _), (other, _)| one.cmp(other));
    let mut components = Map::new();
    for (name, schema) in schemas {
        let earlier = components.insert(name.clone(), json!(schema));
        debug_assert!(
            earlier.is_none_or(|earlier| earlier == components[&name]),
            "two schemas are named {name}"
        );
    }
    components
}

/// Adds `ignored` to the schema of a reply, if that is an object.
fn add_ignored(schema: &mut Value) {
    if let Some(last) =
        schema.get_mut("allOf").and_then(Value::as_array_mut).and_then(|parts| parts.last_mut())
    {
        add_ignored(last);
    } else if let Some(properties) = schema.get_mut("properties") {
        let description =
            "At the top of a reply: the keys and parameters that had no effect. Absent if there were none.";
        properties[IGNORED] =
            json!({"type": "array", "items": {"type": "string"}, "description": description});
    }
}

fn build() -> Value {
    let (mut paths, mut schemas, mut replies) = (json!({}), Schemas::new(), Vec::new());
    for spec in super::endpoints().into_iter().map(|endpoint| endpoint.spec) {
        paths[&spec.path][spec.method.as_str().to_lowercase()] = operation(&spec, &mut schemas);
        replies.extend(spec.is_management().then(|| (spec.reply)(&mut Schemas::new())));
    }
    let mut components = components(schemas);
    for name in replies {
        add_ignored(&mut components[&name]);
    }
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "Rolewright",
            "version": env!("CARGO_PKG_VERSION"),
            "description": "Decisions follow OpenID AuthZEN 1.0, and management follows the Custom Roles guide of Partoo's v2 API. \
                            Send a key in Authorization: Bearer, or in x-APIKey. Updates are partial. An unknown key is listed in \
                            the reply's “ignored”, or refused if it would restrict access, filter a list, or is a misspelling.",
        },
        "paths": paths,
        "components": {
            "securitySchemes": {"bearer": {"type": "http", "scheme": "bearer"}, "apiKey": {"type": "apiKey", "in": "header", "name": "x-APIKey"}},
            "schemas": components,
        },
    })
}
