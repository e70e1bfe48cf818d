//! Checks each reply of the API against the OpenAPI document.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

use boon::{Compiler, SchemaIndex, Schemas};
use serde_json::{Value, json};

use super::Reply;

/// Each named schema, compiled so that it also rejects a key that it does not describe.
static SCHEMAS: LazyLock<Mutex<(Schemas, HashMap<String, SchemaIndex>)>> = LazyLock::new(|| {
    let components = &rolewright::api::document()["components"];
    let names = || components["schemas"].as_object().unwrap().keys();
    let closed = |name: &String| {
        (
            name.clone(),
            json!({"$ref": format!("#/components/schemas/{name}"), "unevaluatedProperties": false}),
        )
    };
    let root = json!({"components": components, "$defs": names().map(closed).collect::<Value>()});
    let (mut compiler, mut schemas) = (Compiler::new(), Schemas::new());
    compiler.add_resource("urn:openapi", root).unwrap();
    let mut compile = |name| compiler.compile(&format!("urn:openapi#/$defs/{name}"), &mut schemas).unwrap();
    let indexes = names().map(|name| (name.clone(), compile(name))).collect();
    Mutex::new((schemas, indexes))
});

/// Why `value` does not fit the schema that `reference` points to, if it does not.
pub fn violation(reference: &Value, value: &Value) -> Option<String> {
    let name = reference["$ref"].as_str().unwrap().rsplit('/').next().unwrap();
    let (schemas, indexes) = &*SCHEMAS.lock().unwrap();
    schemas.validate(value, indexes[name]).err().map(|error| format!("{error:#}"))
}

/// The operation that serves a request. As in the router, a fixed segment wins over a parameter.
pub fn operation(method: &str, url: &str) -> Option<&'static Value> {
    let segments: Vec<&str> = url.split('?').next().unwrap().split('/').collect();
    let fits = |template: &str| {
        template.split('/').count() == segments.len()
            && template
                .split('/')
                .zip(&segments)
                .all(|(wanted, &sent)| wanted == sent || wanted.starts_with('{'))
    };
    let paths = rolewright::api::document()["paths"].as_object().unwrap().iter();
    let (_, methods) =
        paths.filter(|(path, _)| fits(path)).min_by_key(|(path, _)| path.matches('{').count())?;
    methods.get(method.to_lowercase())
}

pub fn check(method: &str, url: &str, reply: &Reply) {
    let media_type = reply.header("content-type").split(';').next().unwrap();
    let schema = match operation(method, url) {
        Some(operation) => {
            operation["responses"][reply.status.to_string()]["content"][media_type]["schema"].clone()
        }
        None if url.starts_with("/v2/") && method != "HEAD" => {
            json!({"$ref": "#/components/schemas/ErrorReply"})
        }
        None => return,
    };
    assert!(
        schema.is_object(),
        "{method} {url}: {} as {media_type} is not described: {}",
        reply.status,
        reply.text()
    );
    let values: Vec<Value> = match media_type {
        "application/json" => vec![reply.json()],
        "application/x-ndjson" => {
            reply.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
        }
        _ => Vec::new(),
    };
    if let Some(why) = values.iter().find_map(|value| violation(&schema, value)) {
        panic!("{method} {url}: the reply does not fit its schema: {why}");
    }
}
