//! The OpenAPI document, made from the endpoints that are served.

use std::sync::LazyLock;

use axum::http::Method;
use serde_json::{Map, Value, json};

use super::endpoint::{Endpoint, Schemas, describe};
use super::error::ErrorReply;
use super::preview::{DRY_RUN, FINGERPRINT};

/// The name, JSON type and meaning of every parameter.
const PARAMETERS: &[(&str, &str, &str)] = &[
    ("org_id", "integer", "The organization. With a user's key, the default is their own."),
    ("group_id", "integer", "The group."),
    ("key_id", "integer", "The key."),
    ("staff_id", "integer", "The staff member."),
    ("batch_id", "integer", "The batch."),
    ("keep_access", "boolean", "Previews a switch that keeps everyone's access."),
    ("migration_status", "string", "legacy, ready, switched or migrated."),
    ("due", "string", "The deadline: week (within 7 days), month (8 to 30), quarter (31 to 90) or later."),
    ("outcome", "string", "Only results that are pending, done, skipped, failed or stopped."),
    ("api_id", "string", "The role."),
    ("id", "string", "The record."),
    ("name", "string", "The permission."),
    (
        "roles",
        "string",
        "API ids, with commas between. A base role is written “base:NAME”. The default is all.",
    ),
    ("only_differences", "boolean", "Leaves out the permissions on which the roles agree."),
    (DRY_RUN, "boolean", "Changes nothing, and answers with who would gain and who would lose what."),
    (
        FINGERPRINT,
        "string",
        "From a dry run. The change is refused unless it still does exactly what that showed.",
    ),
    ("type", "string", "A resource type of the catalog."),
    ("query", "string", "Words that must all occur in a name, in any case."),
    ("page", "integer", "Counted from 1."),
    ("per_page", "integer", "30 by default. More than 100 gives 100."),
    ("version", "integer", "If given, the change is refused unless the record is still at this version."),
    ("number", "integer", "A version of the role, counted from 1."),
    ("only_permissions", "boolean", "Keeps the role's name, API id and description as they are."),
    ("sequence", "integer", "The audit entry."),
    ("person", "string", "Who acted: an email, part of a name, an author_id, or “staff”."),
    ("object", "string", "user:ID, group:ID, role:API_ID, TYPE:ID, organization, or part of a name."),
    ("kind", "string", "An action such as role.restore, or its first word."),
    ("outcome", "string", "done or refused."),
    ("from", "string", "The first day, in UTC, or an RFC 3339 time."),
    ("to", "string", "The last day, in UTC, or an RFC 3339 time."),
    ("cursor", "integer", "The cursor of the last answer. Without it, the feed starts at the first entry."),
    ("limit", "integer", "100 by default. More than 1,000 gives 1,000."),
    ("format", "string", "csv, which is the default, or jsonl."),
    (
        "reassign_to",
        "string",
        "For a role in use: the API id of the role that its holders get, or “-” for none.",
    ),
];

const ERRORS: &[(&str, &str)] = &[
    ("400", "Invalid input."),
    ("401", "No key, or one that does not work."),
    ("403", "The key lacks the guard, or the change would give what its user does not hold."),
    ("404", "Unknown, another organization's, or not readable with this key."),
    ("409", "A name that is taken, a role in use, a lock-out, or an outdated version."),
    ("413", "The body is too large."),
    ("415", "The body is not of the media type that the route takes."),
    ("429", "Too many management requests. See Retry-After."),
    ("503", "The server cannot use its database."),
];

pub fn document() -> &'static Value {
    static DOCUMENT: LazyLock<Value> = LazyLock::new(build);
    &DOCUMENT
}

fn content(schema: &str) -> Value {
    json!({"application/json": {"schema": {"$ref": format!("#/components/schemas/{schema}")}}})
}

fn reply(endpoint: &Endpoint, schemas: &mut Schemas) -> Value {
    let json = content(&(endpoint.reply)(schemas));
    let file = |&kind: &&str| {
        let body = if kind.starts_with("text/") {
            json!({"schema": {"type": "string"}})
        } else {
            json["application/json"].clone()
        };
        (kind.to_owned(), body)
    };
    if endpoint.file_types.is_empty() {
        json
    } else {
        Value::Object(endpoint.file_types.iter().map(file).collect())
    }
}

fn operation(endpoint: &Endpoint, schemas: &mut Schemas) -> Value {
    let parameter = |&(name, kind, description): &(&str, &str, &str)| {
        let in_path = endpoint.path.contains(&format!("{{{name}}}"));
        let schema = if kind == "integer" {
            json!({"type": kind, "format": "int64", "minimum": i32::from(!matches!(name, "version" | "cursor"))})
        } else {
            json!({"type": kind})
        };
        let for_preview = endpoint.previewable && [DRY_RUN, FINGERPRINT].contains(&name);
        (in_path || for_preview || endpoint.query.contains(&name))
            .then(|| json!({"name": name, "in": if in_path { "path" } else { "query" }, "required": in_path, "description": description, "schema": schema}))
    };
    let mut responses = Map::from_iter([(
        "200".into(),
        json!({"description": "Success.", "content": reply(endpoint, schemas)}),
    )]);
    let is_management = endpoint.path.starts_with("/v2/");
    let applies = |status: &str| match status {
        "404" | "429" => is_management,
        "409" => is_management && endpoint.method != Method::GET,
        "413" => endpoint.input.is_some(),
        "415" => is_management && endpoint.input.is_some(),
        _ => endpoint.needs_key,
    };
    for &(status, description) in ERRORS.iter().filter(|(status, _)| applies(status)) {
        responses.insert(
            status.into(),
            json!({"description": description, "content": content(&describe::<ErrorReply>(schemas))}),
        );
    }
    let mut operation = json!({
        "operationId": domain::text::slug(&format!("{} {}", endpoint.method, endpoint.path), '_'),
        "tags": [endpoint.tag],
        "summary": endpoint.summary,
        "security": if endpoint.needs_key { json!([{"bearer": []}, {"apiKey": []}]) } else { json!([]) },
        "parameters": PARAMETERS.iter().filter_map(parameter).collect::<Vec<Value>>(),
        "responses": responses,
    });
    if let Some(input) = endpoint.input {
        let body = content(&input(schemas))["application/json"].take();
        operation["requestBody"] = json!({"required": true, "content": {endpoint.input_type: body}});
    }
    operation
}

fn build() -> Value {
    let (mut paths, mut schemas) = (json!({}), Schemas::new());
    for endpoint in super::endpoints() {
        paths[&endpoint.path][endpoint.method.as_str().to_lowercase()] = operation(&endpoint, &mut schemas);
    }
    schemas.sort_by(|(one, _), (other, _)| one.cmp(other));
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "Rolewright",
            "version": env!("CARGO_PKG_VERSION"),
            "description": "Decisions follow OpenID AuthZEN 1.0, and management is compatible with Partoo's v2 API. \
                            Send a key in Authorization: Bearer, or in x-APIKey. Updates are partial, and unknown keys are ignored unless they look like a misspelling.",
        },
        "paths": paths,
        "components": {
            "securitySchemes": {"bearer": {"type": "http", "scheme": "bearer"}, "apiKey": {"type": "apiKey", "in": "header", "name": "x-APIKey"}},
            "schemas": schemas.into_iter().map(|(name, schema)| (name, json!(schema))).collect::<Map<String, Value>>(),
        },
    })
}
