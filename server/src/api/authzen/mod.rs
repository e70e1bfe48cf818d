//! The decision API: the evaluations and searches of OpenID AuthZEN 1.0, and a list filter in the same style.
//!
//! An unknown user, permission or resource is not an error. It gives a denial, or an empty result.

mod cost;
mod evaluate;
mod messages;
mod request_context;
mod schemas;
mod search;

use self::messages::Metadata;
use super::support::Endpoint;

const EVALUATION: &str = "/access/v1/evaluation";
const EVALUATIONS: &str = "/access/v1/evaluations";
const SEARCH_SUBJECT: &str = "/access/v1/search/subject";
const SEARCH_RESOURCE: &str = "/access/v1/search/resource";
const SEARCH_ACTION: &str = "/access/v1/search/action";
const FILTER: &str = "/access/v1/filter";

/// Whether `path` is an evaluation. Unlike a search, it takes no longer in a large organization, so it can
/// stay on the runtime for decisions.
pub fn is_decision(path: &str) -> bool {
    [EVALUATION, EVALUATIONS].contains(&path)
}

pub fn endpoints() -> Vec<Endpoint> {
    let endpoints = [
        Endpoint::decision(EVALUATION, "May this user do this?", evaluate::one).body::<schemas::Question>(),
        Endpoint::decision(EVALUATIONS, "Many decisions at once", evaluate::batch)
            .body::<schemas::BatchRequest>(),
        Endpoint::decision(SEARCH_SUBJECT, "Who may do this?", search::subjects)
            .body::<schemas::SubjectSearch>(),
        Endpoint::decision(SEARCH_RESOURCE, "On which stored records?", search::resources)
            .body::<schemas::ResourceSearch>(),
        Endpoint::decision(SEARCH_ACTION, "What may this user do on this record?", search::actions)
            .body::<schemas::ActionSearch>(),
        Endpoint::decision(FILTER, "On which records, as criteria for a query of your own", search::filter)
            .body::<schemas::ResourceSearch>(),
        Endpoint::public("/.well-known/authzen-configuration", "Where the AuthZEN endpoints are", metadata),
    ];
    endpoints.map(|endpoint| endpoint.tagged("Decisions")).into()
}

fn metadata(origin: String) -> Metadata {
    Metadata {
        access_evaluation_endpoint: format!("{origin}{EVALUATION}"),
        access_evaluations_endpoint: format!("{origin}{EVALUATIONS}"),
        search_subject_endpoint: format!("{origin}{SEARCH_SUBJECT}"),
        search_resource_endpoint: format!("{origin}{SEARCH_RESOURCE}"),
        search_action_endpoint: format!("{origin}{SEARCH_ACTION}"),
        policy_decision_point: origin,
    }
}
