//! How the OpenAPI document describes each decision request. They are all parsed as the looser types of `messages`.
#![expect(dead_code, reason = "only the schemas of these types are used")]

use std::collections::HashMap;

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::messages::{Context, Options, PageRequest};

/// A subject or a resource.
#[derive(ToSchema)]
pub struct Entity {
    /// For a subject: user. For a resource: a type of the catalog.
    r#type: String,
    /// For a user: their id, external id or email. For a group: its name or id.
    id: String,
    #[schema(nullable = false)]
    properties: Option<Properties>,
}

/// The type of the subjects or resources to search for.
#[derive(ToSchema)]
pub struct SearchedEntity {
    r#type: String,
    /// Ignored.
    id: Option<String>,
    #[schema(nullable = false)]
    properties: Option<Properties>,
}

/// Describes a resource that is not stored. A type with an `owner_property` takes its owner under that key.
#[derive(Serialize, ToSchema)]
pub struct Properties {
    /// Users, by id, external id or email.
    owner: Option<Names>,
    /// By name or id.
    groups: Option<Names>,
    /// The alias of the resource's organization. The default is the subject's.
    organization: Option<String>,
    #[serde(flatten)]
    others: HashMap<String, Value>,
}

/// One name or id, or a list of them.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
pub enum Names {
    Name(String),
    Id(i64),
    List(Vec<NameOrId>),
}

#[derive(Serialize, ToSchema)]
#[serde(untagged)]
pub enum NameOrId {
    Name(String),
    Id(i64),
}

#[derive(ToSchema)]
pub struct Action {
    /// A permission.
    name: String,
}

#[derive(ToSchema)]
pub struct Question {
    subject: Entity,
    action: Action,
    resource: Entity,
    context: Option<Context>,
}

/// Its subject, action, resource and context are the defaults of each evaluation.
#[derive(ToSchema)]
pub struct BatchRequest {
    subject: Option<Entity>,
    action: Option<Action>,
    resource: Option<Entity>,
    context: Option<Context>,
    /// Without any, the request is one evaluation, and is answered like one.
    evaluations: Option<Vec<BatchItem>>,
    options: Option<Options>,
}

/// A subject, action or resource replaces the batch's default whole.
#[derive(ToSchema)]
pub struct BatchItem {
    subject: Option<Entity>,
    action: Option<Action>,
    resource: Option<Entity>,
    context: Option<Context>,
}

#[derive(ToSchema)]
pub struct SubjectSearch {
    subject: SearchedEntity,
    action: Action,
    resource: Entity,
    context: Option<Context>,
    page: Option<PageRequest>,
}

#[derive(ToSchema)]
pub struct ResourceSearch {
    subject: Entity,
    action: Action,
    resource: SearchedEntity,
    context: Option<Context>,
    /// A list filter has no pages.
    page: Option<PageRequest>,
}

#[derive(ToSchema)]
pub struct ActionSearch {
    subject: Entity,
    resource: Entity,
    context: Option<Context>,
    page: Option<PageRequest>,
}
