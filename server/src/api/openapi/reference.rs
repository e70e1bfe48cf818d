//! Renders the OpenAPI document as the `/reference` page. It is plain HTML, so it needs no script and no
//! internet access.

use axum::response::Html;
use html_escape::encode_safe;
use indexmap::IndexMap;
use serde_json::Value;

use crate::http::assets::FOLDER;

/// A JSON string, escaped for HTML.
fn text(value: &Value) -> String {
    encode_safe(value.as_str().unwrap_or_default()).into_owned()
}

fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

/// A short description of a schema's type, in which each named schema is a link.
fn type_of(schema: &Value) -> String {
    let any_of = |parts: Vec<String>| parts.join(" or ");
    if let Some(name) = schema["$ref"].as_str().and_then(|reference| reference.rsplit('/').next()) {
        format!("<a href=\"#{name}\">{name}</a>")
    } else if schema["oneOf"].is_array() {
        any_of(items(&schema["oneOf"]).map(type_of).collect())
    } else if schema["enum"].is_array() {
        any_of(items(&schema["enum"]).map(|value| format!("<code>{}</code>", text(value))).collect())
    } else if schema["items"].is_object() {
        format!("list of {}", type_of(&schema["items"]))
    } else if schema["properties"].is_object() {
        let fields: Vec<String> = entries(&schema["properties"])
            .map(|(name, field)| format!("<code>{name}</code>: {}", type_of(field)))
            .collect();
        format!("{{ {} }}", fields.join(", "))
    } else if schema["type"].is_array() {
        any_of(items(&schema["type"]).map(text).collect())
    } else {
        text(&schema["type"])
    }
}

fn row(name: &str, required: bool, schema: &Value, description: &Value) -> String {
    let required = if required { " <span class=\"badge\">required</span>" } else { "" };
    format!(
        "<div><dt><code>{name}</code>{required}</dt><dd>{} <p class=\"muted\">{}</p></dd></div>",
        type_of(schema),
        text(description)
    )
}

fn operation(method: &str, path: &str, operation: &Value) -> String {
    let parameters = items(&operation["parameters"])
        .map(|one| row(&text(&one["name"]), one["required"] == true, &one["schema"], &one["description"]));
    let bodies = [("Body", &operation["requestBody"]), ("Answer", &operation["responses"]["200"])]
        .into_iter()
        .filter(|(_, body)| body.is_object());
    let bodies = bodies.map(|(label, body)| {
        let kinds = entries(&body["content"]).map(|(kind, content)| match kind.as_str() {
            "application/json" => type_of(&content["schema"]),
            file => format!("<code>{file}</code>"),
        });
        format!("<div><dt>{label}</dt><dd>{}</dd></div>", Vec::from_iter(kinds).join(" or "))
    });
    format!(
        "<details><summary><span class=\"badge accent\">{}</span> <code>{path}</code> <span class=\"muted\">{}</span></summary><dl>{}</dl></details>",
        method.to_uppercase(),
        text(&operation["summary"]),
        parameters.chain(bodies).collect::<String>(),
    )
}

fn schema(name: &str, schema: &Value) -> String {
    let parts = items(&schema["allOf"]).chain([schema]);
    let rows: String = parts
        .flat_map(|part| {
            let included = part["$ref"].is_string().then(|| row("…", false, part, &Value::Null));
            let fields = entries(&part["properties"]).map(|(name, field)| {
                row(
                    name,
                    items(&part["required"]).any(|required| required == name),
                    field,
                    &field["description"],
                )
            });
            included.into_iter().chain(fields)
        })
        .collect();
    let body =
        if rows.is_empty() { format!("<p>{}</p>", type_of(schema)) } else { format!("<dl>{rows}</dl>") };
    format!(
        "<section class=\"card\" id=\"{name}\"><h3>{name}</h3><p class=\"muted\">{}</p>{body}</section>",
        text(&schema["description"])
    )
}

pub async fn page() -> Html<String> {
    let document = super::document();
    let mut by_tag: IndexMap<String, String> = IndexMap::new();
    for (path, methods) in entries(&document["paths"]) {
        for (method, described) in entries(methods) {
            by_tag
                .entry(text(&described["tags"][0]))
                .or_default()
                .push_str(&operation(method, path, described));
        }
    }
    let operations: String = by_tag
        .iter()
        .map(|(tag, operations)| format!("<section class=\"card\"><h2>{tag}</h2>{operations}</section>"))
        .collect();
    let schemas: String = entries(&document["components"]["schemas"])
        .map(|(name, described)| schema(name, described))
        .collect();
    Html(format!(
        "<!DOCTYPE html><html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <title>API reference · Rolewright</title><link rel=\"icon\" href=\"{FOLDER}/logo.svg\"><link rel=\"stylesheet\" href=\"{FOLDER}/style.css\"></head>\
         <body><main class=\"content reference\"><a class=\"parent\" href=\"/\">Console</a><h1>API reference</h1>\
         <p class=\"lead\">{} Every error is an <a href=\"#ErrorReply\">ErrorReply</a>. For programs, this page is <a href=\"/openapi.json\">openapi.json</a>.</p>\
         {operations}<h2>Schemas</h2>{schemas}</main></body></html>",
        text(&document["info"]["description"]),
    ))
}
