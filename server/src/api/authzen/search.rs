//! The searches for subjects, resources and actions, and the list filter.

use domain::Refusal;
use domain::decision::filter::Filter;
use domain::support::message::ApiMessage;
use sha2::{Digest, Sha256};

use super::messages::{EvaluationWithDefaults, FilterExtent, Hit, ListFilter, PageReply, Question, Results};
use super::request_context::{DecisionContext, USER};
use crate::api::support::DecisionCaller;
use crate::http::error::ApiResult;

const MAX_PER_PAGE: usize = 1_000;

/// The users who may take an action on a resource.
pub async fn subjects(caller: DecisionCaller, question: Question) -> ApiResult<Results> {
    let evaluation = EvaluationWithDefaults(&question, None);
    let (subject_type, action, kind, id) = (
        evaluation.subject_type()?,
        evaluation.action()?,
        evaluation.resource_type()?,
        evaluation.resource_id()?,
    );
    let search = |context: DecisionContext| {
        let (permission, target) =
            (context.permission(action).filter(|_| subject_type == USER)?, context.target(kind, id));
        Some(
            context
                .home
                .users_allowed(permission, target.as_ref(), context.now)
                .map(|user| user.public_id())
                .collect(),
        )
    };
    let found = caller.context(evaluation, None).await?.and_then(search);
    page(&question, [subject_type, "", action, kind, id], found, |id| Hit::Entity { kind: USER.into(), id })
}

/// The stored resources of a type on which a user may take an action.
pub async fn resources(caller: DecisionCaller, question: Question) -> ApiResult<Results> {
    let question = question.without_resource_id();
    let evaluation = EvaluationWithDefaults(&question, None);
    let (subject_type, subject, action, kind) = (
        evaluation.subject_type()?,
        evaluation.subject_id()?,
        evaluation.action()?,
        evaluation.resource_type()?,
    );
    let search = |context: DecisionContext| {
        let (location, kind) =
            (context.location.as_ref()?, context.home.catalog().resource_type_named(kind)?);
        Some(context.evaluator(subject_type, subject)?.resources_allowed(
            context.permission(action)?,
            location,
            kind,
        ))
    };
    let found = caller.context(evaluation, Some(subject)).await?.and_then(search);
    page(&question, [subject_type, subject, action, kind, ""], found, |id| Hit::Entity {
        kind: kind.into(),
        id,
    })
}

/// The actions that a user may take on a resource.
pub async fn actions(caller: DecisionCaller, question: Question) -> ApiResult<Results> {
    let evaluation = EvaluationWithDefaults(&question, None);
    let (subject_type, subject, kind, id) = (
        evaluation.subject_type()?,
        evaluation.subject_id()?,
        evaluation.resource_type()?,
        evaluation.resource_id()?,
    );
    let search = |context: DecisionContext| {
        let allowed = context.evaluator(subject_type, subject)?.actions_allowed(&context.target(kind, id)?);
        Some(allowed.into_iter().map(|permission| permission.name.clone()).collect())
    };
    let found = caller.context(evaluation, Some(subject)).await?.and_then(search);
    page(&question, [subject_type, subject, "", kind, id], found, |name| Hit::Action { name })
}

/// Sorts a search's results, and returns the requested page.
///
/// The page token holds the last name returned, so a change between two pages neither skips nor repeats the
/// others. It starts with a digest of the search, so it cannot be used with another search.
fn page(
    question: &Question,
    search: [&str; 5],
    found: Option<Vec<String>>,
    hit: impl Fn(String) -> Hit,
) -> ApiResult<Results> {
    let request = question.page.clone().unwrap_or_default().0;
    let digest = hex::encode(
        &Sha256::digest(format!("{search:?} {:?}", EvaluationWithDefaults(question, None).organization()))
            [..6],
    );
    let read_token = |token: &str| {
        let last =
            token.strip_prefix(&digest).and_then(|last| String::from_utf8(hex::decode(last).ok()?).ok());
        last.ok_or_else(|| Refusal::invalid("page.token", ApiMessage::ForeignPageToken))
    };
    let after = request
        .token
        .as_deref()
        .filter(|token| !token.is_empty())
        .map(read_token)
        .transpose()?
        .unwrap_or_default();
    let limit = request.limit.map_or(MAX_PER_PAGE, |limit| limit.min(MAX_PER_PAGE as u64) as usize);

    let mut names = found.unwrap_or_default();
    let total = names.len();
    names.retain(|name| *name > after);
    names.sort_unstable();
    let has_more = names.len() > limit;
    names.truncate(limit);
    let next_token = if has_more {
        format!("{digest}{}", hex::encode(names.last().unwrap_or(&after)))
    } else {
        String::new()
    };
    Ok(Results {
        page: PageReply { next_token, count: names.len(), total },
        results: names.into_iter().map(hit).collect(),
    })
}

/// The resources on which a user may take an action, as criteria for the caller's own database query.
pub async fn filter(caller: DecisionCaller, question: Question) -> ApiResult<ListFilter> {
    let question = question.without_resource_id();
    let evaluation = EvaluationWithDefaults(&question, None);
    let (subject_type, subject, action, kind) = (
        evaluation.subject_type()?,
        evaluation.subject_id()?,
        evaluation.action()?,
        evaluation.resource_type()?,
    );
    let describe = |context: DecisionContext| {
        let (location, kind) =
            (context.location.as_ref()?, context.home.catalog().resource_type_named(kind)?);
        let criteria = match context.evaluator(subject_type, subject)?.filter(
            context.permission(action)?,
            location,
            kind,
        ) {
            Filter::Nothing => return None,
            Filter::Everything => {
                return Some(ListFilter { allowed: FilterExtent::All, ..ListFilter::default() });
            }
            Filter::Matching(criteria) => criteria,
        };
        let users = criteria.owners.iter().filter_map(|&id| location.user(id));
        let (owners, owner_emails) = users.map(|user| (user.public_id(), user.email.clone())).unzip();
        let (groups, group_ids) = criteria
            .groups
            .iter()
            .filter_map(|&id| location.group(id))
            .map(|group| (group.name.clone(), group.id.0))
            .unzip();
        Some(ListFilter {
            allowed: FilterExtent::Some,
            owners,
            owner_emails,
            groups,
            group_ids,
            ids: Vec::from_iter(criteria.ids),
        })
    };
    Ok(caller.context(evaluation, Some(subject)).await?.and_then(describe).unwrap_or_default())
}
