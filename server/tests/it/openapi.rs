//! The OpenAPI document. `scripts/check-openapi` validates it, and the harness checks each reply against it.

use std::collections::BTreeSet;

use rolewright::api::document;
use serde_json::{Value, json};

use crate::harness::contract::{operation, violation};

fn body_schema(path: &str) -> &'static Value {
    &operation("POST", path).unwrap()["requestBody"]["content"]["application/json"]["schema"]
}

fn reply_schema(method: &str, path: &str, status: &str) -> &'static Value {
    &operation(method, path).unwrap()["responses"][status]["content"]["application/json"]["schema"]
}

#[test]
fn each_parameter_is_declared_once_and_described() {
    for (path, methods) in document()["paths"].as_object().unwrap() {
        let in_template: BTreeSet<&str> =
            path.split('/').filter_map(|segment| segment.strip_prefix('{')?.strip_suffix('}')).collect();
        for operation in methods.as_object().unwrap().values() {
            let parameters = operation["parameters"].as_array().unwrap();
            let name = |parameter: &'static Value| parameter["name"].as_str().unwrap();
            assert_eq!(
                parameters.iter().map(name).collect::<BTreeSet<_>>().len(),
                parameters.len(),
                "{path}"
            );
            let in_path = parameters.iter().filter(|one| one["in"] == "path" && one["required"] == true);
            assert_eq!(in_path.map(name).collect::<BTreeSet<_>>(), in_template, "{path}");
            assert!(parameters.iter().all(|one| one["description"].is_string()), "{path}");
        }
    }
}

#[test]
fn a_request_fits_its_schema_only_with_its_required_fields() {
    let (user, action) = (json!({"type": "user", "id": "ana"}), json!({"name": "ticket:view"}));
    let ticket =
        json!({"type": "ticket", "id": "T-1", "properties": {"assignee": "ana", "groups": ["Paris", 2]}});
    let any_ticket = json!({"type": "ticket"});
    let cases = [
        (
            "/access/v1/evaluation",
            json!({"subject": user, "action": action, "resource": ticket}),
            "/subject/id",
        ),
        ("/access/v1/evaluation", json!({"subject": user, "action": action, "resource": ticket}), "/action"),
        (
            "/access/v1/evaluations",
            json!({"subject": user, "evaluations": [{"resource": ticket}]}),
            "/evaluations/0/resource/type",
        ),
        (
            "/access/v1/search/subject",
            json!({"subject": {"type": "user"}, "action": action, "resource": ticket}),
            "/resource/id",
        ),
        ("/access/v1/search/action", json!({"subject": user, "resource": ticket}), "/subject"),
        (
            "/access/v1/filter",
            json!({"subject": user, "action": action, "resource": any_ticket}),
            "/action/name",
        ),
        ("/v2/user", json!({"email": "a@example.com"}), "/email"),
        ("/v2/custom_role", json!({"name": "A"}), "/name"),
        ("/v2/groups", json!({"name": "A"}), "/name"),
        ("/v2/business", json!({"name": "A", "city": "Lyon"}), "/name"),
        ("/v2/org", json!({"name": "A"}), "/name"),
        ("/v2/org/1/resources", json!({"resources": [{"type": "ticket", "id": "T-1"}]}), "/resources/0/id"),
    ];
    for (path, mut body, required) in cases {
        assert_eq!(violation(body_schema(path), &body), None, "{path}");
        let (parent, key) = required.rsplit_once('/').unwrap();
        body.pointer_mut(parent).unwrap().as_object_mut().unwrap().remove(key);
        assert!(violation(body_schema(path), &body).is_some(), "{path} does not require {required}");
    }
}

/// The check that the harness makes would be worthless if it passed everything.
#[test]
fn a_wrong_reply_does_not_fit_its_schema() {
    let filter =
        json!({"allowed": "all", "owners": [], "owner_emails": [], "groups": [], "group_ids": [], "ids": []});
    assert_eq!(violation(reply_schema("POST", "/access/v1/filter", "200"), &filter), None);
    for wrong in [json!({}), json!({"decision": "yes"}), json!({"decision": true, "undescribed": 1})] {
        assert!(violation(reply_schema("POST", "/access/v1/evaluation", "200"), &wrong).is_some(), "{wrong}");
    }
}

/// Generated clients give an object with no described keys a type that holds nothing, and misread a union of errors.
#[test]
fn objects_describe_their_keys_and_errors_are_one_object() {
    fn check(schema: &Value, path: &str) {
        let is_object = schema["type"] == "object" || schema["type"][0] == "object";
        let has_keys =
            ["properties", "additionalProperties"].iter().any(|keyword| schema.get(keyword).is_some());
        assert!(!is_object || has_keys, "{path} has no keys");
        schema
            .as_object()
            .into_iter()
            .flatten()
            .for_each(|(key, inner)| check(inner, &format!("{path}/{key}")));
        schema.as_array().into_iter().flatten().for_each(|inner| check(inner, path));
    }
    let schemas = &document()["components"]["schemas"];
    check(schemas, "schemas");
    assert!(schemas["Errors"]["properties"]["json"].is_object());
}
