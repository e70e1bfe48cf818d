//! Decisions, as OpenID AuthZEN 1.0 describes them. Anything unknown is a denial, or an empty result.

mod messages;
mod scene;
mod schemas;
mod search;
mod weight;

use axum::http::StatusCode;
use domain::Refusal;

use self::messages::{
    Asked, Batch, BatchReply, Decision, DecisionContext, EvaluationError, Metadata, Question, Semantic,
};
use self::scene::USER;
use super::body::Object;
use super::endpoint::Endpoint;
use super::error::{ApiError, ApiResult};
use super::key::Asker;
use super::{BATCH_SIZE, BODY_BYTES};

const EVALUATION: &str = "/access/v1/evaluation";
const EVALUATIONS: &str = "/access/v1/evaluations";
const SEARCH_SUBJECT: &str = "/access/v1/search/subject";
const SEARCH_RESOURCE: &str = "/access/v1/search/resource";
const SEARCH_ACTION: &str = "/access/v1/search/action";
const FILTER: &str = "/access/v1/filter";

/// Unlike a search, these take no longer in a large organization.
pub fn is_decision(path: &str) -> bool {
    [EVALUATION, EVALUATIONS].contains(&path)
}

pub fn endpoints() -> Vec<Endpoint> {
    let endpoints = [
        Endpoint::decision(EVALUATION, "May this user do this?", evaluation).body::<schemas::Question>(),
        Endpoint::decision(EVALUATIONS, "Many decisions at once", evaluations)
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

async fn decide(asker: &Asker, asked: Asked<'_>) -> ApiResult<Decision> {
    let (subject_type, subject, action) = (asked.subject_type()?, asked.subject_id()?, asked.action()?);
    let (kind, id) = (asked.resource_type()?, asked.resource_id()?);
    let decision = asker.scene(asked, Some(subject)).await?.is_some_and(|scene| {
        scene.permission(action).filter(|_| subject_type == USER).is_some_and(|permission| {
            scene.home.allows(subject, permission, scene.target(kind, id).as_ref(), scene.now)
        })
    });
    asker.api.metrics.count_decision(decision);
    Ok(Decision { decision, context: None })
}

async fn evaluation(asker: Asker, question: Question) -> ApiResult<Decision> {
    if weight::is_light(weight::of(&question)) {
        return decide(&asker, Asked(&question, None)).await;
    }
    let api = asker.api.clone();
    Box::pin(weight::set_aside(api, async move { decide(&asker, Asked(&question, None)).await })).await
}

async fn evaluations(asker: Asker, batch: Batch) -> ApiResult<BatchReply> {
    let Batch { subject, action, resource, context, evaluations, options } = batch;
    let defaults = Question { subject, action, resource, context, page: None };
    let questions = evaluations.unwrap_or_default();
    if questions.is_empty() {
        return evaluation(asker, defaults).await.map(BatchReply::One);
    }
    if questions.len() > BATCH_SIZE {
        return Err(Refusal::invalid(
            "evaluations",
            format!("A batch may hold at most {BATCH_SIZE} evaluations."),
        )
        .into());
    }
    let weight = weight::of(&defaults) * questions.len()
        + questions.iter().map(|question| weight::of(&question.0)).sum::<usize>();
    if weight > BODY_BYTES {
        let why = format!(
            "With its defaults repeated in each evaluation, a batch may be at most {BODY_BYTES} bytes."
        );
        return Err(ApiError::request(StatusCode::PAYLOAD_TOO_LARGE, &why));
    }
    let stop_at = match options.and_then(|options| options.0.evaluations_semantic) {
        None | Some(Semantic::ExecuteAll) => None,
        Some(Semantic::DenyOnFirstDeny) => Some(false),
        Some(Semantic::PermitOnFirstPermit) => Some(true),
    };
    let (api, work) = (asker.api.clone(), decide_each(asker, defaults, questions, stop_at));
    if weight::is_light(weight) { work.await } else { weight::set_aside(api, work).await }
}

async fn decide_each(
    asker: Asker,
    defaults: Question,
    questions: Vec<Object<Question>>,
    stop_at: Option<bool>,
) -> ApiResult<BatchReply> {
    let mut evaluations = Vec::with_capacity(questions.len());
    for question in &questions {
        // A gap in one evaluation is a denial of that one. A key that may not ask fails them all.
        let decision = match decide(&asker, Asked(&question.0, Some(&defaults))).await {
            Err(error) if error.status == StatusCode::BAD_REQUEST => {
                let error = EvaluationError { status: error.status.as_u16(), message: error.message() };
                Decision { decision: false, context: Some(Box::new(DecisionContext { error })) }
            }
            decided => decided?,
        };
        let stops = Some(decision.decision) == stop_at;
        evaluations.push(decision);
        if stops {
            break;
        }
    }
    Ok(BatchReply::Many { evaluations })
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
