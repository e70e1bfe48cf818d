//! The requests and replies of OpenID AuthZEN 1.0, and of the list filter that is modelled on them.
//!
//! Every part of a request is optional here, because a batch may give it at either level. Whatever is still
//! missing afterwards is reported by name.

use domain::Refusal;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use utoipa::ToSchema;

use crate::api::endpoint::Object;

/// A subject or a resource.
#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
pub struct Entity {
    #[serde(rename = "type")]
    pub kind: Option<String>,
    /// For a user: their id, external id or email. For a group: its name or id.
    pub id: Option<String>,
    /// For a resource: its owner (under the type's `owner_property`), `groups` and `organization`.
    #[schema(value_type = Option<Object>)]
    pub properties: Option<Map<String, Value>>,
}

#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
pub struct Action {
    /// A permission.
    pub name: Option<String>,
}

#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
pub struct Context {
    /// The alias of the subject's organization. Required with a key that belongs to none.
    pub organization: Option<String>,
}

#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
pub struct Question {
    #[schema(value_type = Option<Entity>)]
    pub subject: Option<Object<Entity>>,
    #[schema(value_type = Option<Action>)]
    pub action: Option<Object<Action>>,
    #[schema(value_type = Option<Entity>)]
    pub resource: Option<Object<Entity>>,
    #[schema(value_type = Option<Context>)]
    pub context: Option<Object<Context>>,
    /// Only for a search.
    #[schema(value_type = Option<PageRequest>)]
    pub page: Option<Object<PageRequest>>,
}

/// Its own subject, action, resource and context are the defaults of each evaluation.
#[derive(Debug, Deserialize, ToSchema)]
pub struct Batch {
    #[schema(value_type = Option<Entity>)]
    pub subject: Option<Object<Entity>>,
    #[schema(value_type = Option<Action>)]
    pub action: Option<Object<Action>>,
    #[schema(value_type = Option<Entity>)]
    pub resource: Option<Object<Entity>>,
    #[schema(value_type = Option<Context>)]
    pub context: Option<Object<Context>>,
    #[schema(value_type = Option<Vec<Question>>)]
    pub evaluations: Option<Vec<Object<Question>>>,
    #[schema(value_type = Option<Options>)]
    pub options: Option<Object<Options>>,
}

#[derive(Debug, Default, Deserialize, ToSchema)]
pub struct Options {
    pub evaluations_semantic: Option<Semantic>,
}

#[derive(Debug, Clone, Copy, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Semantic {
    ExecuteAll,
    DenyOnFirstDeny,
    PermitOnFirstPermit,
}

#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
pub struct PageRequest {
    /// The `next_token` of the page before.
    #[serde(alias = "next_token")]
    pub token: Option<String>,
    /// At most 1,000, which is also the default.
    pub limit: Option<u64>,
}

/// A question, and the defaults that its gaps are filled from.
#[derive(Debug, Clone, Copy)]
pub struct Asked<'a>(pub &'a Question, pub Option<&'a Question>);

impl<'a> Asked<'a> {
    fn first<T>(self, part: impl Fn(&'a Question) -> Option<&'a T>) -> Option<&'a T> {
        part(self.0).or_else(|| part(self.1?))
    }

    fn required(
        self,
        field: &str,
        part: impl Fn(&'a Question) -> Option<&'a String>,
    ) -> Result<&'a str, Refusal> {
        self.first(part).map(String::as_str).ok_or_else(|| Refusal::invalid(field, "This is required."))
    }

    pub fn subject_type(self) -> Result<&'a str, Refusal> {
        self.required("subject.type", |question| question.subject.as_ref()?.0.kind.as_ref())
    }

    pub fn subject_id(self) -> Result<&'a str, Refusal> {
        self.required("subject.id", |question| question.subject.as_ref()?.0.id.as_ref())
    }

    pub fn action(self) -> Result<&'a str, Refusal> {
        self.required("action.name", |question| question.action.as_ref()?.0.name.as_ref())
    }

    pub fn resource_type(self) -> Result<&'a str, Refusal> {
        self.required("resource.type", |question| question.resource.as_ref()?.0.kind.as_ref())
    }

    pub fn resource_id(self) -> Result<&'a str, Refusal> {
        self.required("resource.id", |question| question.resource.as_ref()?.0.id.as_ref())
    }

    pub fn organization(self) -> Option<&'a str> {
        self.first(|question| question.context.as_ref()?.0.organization.as_ref()).map(String::as_str)
    }

    /// A property of the resource that holds one name or several. One resource never inherits another's.
    pub fn names(self, property: &str) -> Result<Option<Vec<String>>, Refusal> {
        let properties = self
            .first(|question| question.resource.as_ref())
            .and_then(|resource| resource.0.properties.as_ref());
        let name = |value: &Value| match value {
            Value::String(name) => Ok(name.clone()),
            Value::Number(id) => Ok(id.to_string()),
            _ => Err(Refusal::invalid(
                format!("resource.properties.{property}"),
                "Expected a name, or a list of names.",
            )),
        };
        match properties.and_then(|properties| properties.get(property)) {
            None => Ok(None),
            Some(Value::Null) => Ok(Some(Vec::new())),
            Some(Value::Array(values)) => values.iter().map(name).collect::<Result<_, _>>().map(Some),
            Some(value) => Ok(Some(vec![name(value)?])),
        }
    }
}

#[derive(Debug, Serialize, ToSchema)]
pub struct Decision {
    pub decision: bool,
    /// In a batch, `error` says why an evaluation could not be made.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Object>)]
    pub context: Option<Value>,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(untagged)]
pub enum BatchReply {
    Many {
        evaluations: Vec<Decision>,
    },
    /// The answer to a request with no evaluations.
    One(Decision),
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(untagged)]
pub enum Hit {
    Entity {
        #[serde(rename = "type")]
        kind: String,
        id: String,
    },
    Action {
        name: String,
    },
}

#[derive(Debug, Serialize, ToSchema)]
pub struct Results {
    pub page: PageReply,
    pub results: Vec<Hit>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct PageReply {
    /// Empty on the last page.
    pub next_token: String,
    pub count: usize,
    pub total: usize,
}

#[derive(Debug, Clone, Copy, Default, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Extent {
    All,
    #[default]
    None,
    Some,
}

/// With `some`, a record is allowed if it has one of the owners, is in one of the groups, or has one of the ids.
#[derive(Debug, Default, Serialize, ToSchema)]
pub struct ListFilter {
    pub allowed: Extent,
    /// By external id, or else id.
    pub owners: Vec<String>,
    /// The same users, for an application that knows them by email.
    pub owner_emails: Vec<String>,
    /// By name.
    pub groups: Vec<String>,
    /// The same groups, by id.
    pub group_ids: Vec<i64>,
    pub ids: Vec<String>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct Metadata {
    pub policy_decision_point: String,
    pub access_evaluation_endpoint: String,
    pub access_evaluations_endpoint: String,
    pub search_subject_endpoint: String,
    pub search_resource_endpoint: String,
    pub search_action_endpoint: String,
}
