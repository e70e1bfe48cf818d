//! Handles ids that collide with the name of a route, such as a user whose external id is `me`.
//!
//! A write that could be meant for such a record is refused, and the refusal says how else to address it.

use axum::http::request::Parts;
use domain::model::user::UserId;
use domain::support::message::ApiMessage;
use domain::{Organization, OrganizationId, Refusal};

use super::resources::businesses::BUSINESS;
use crate::api::support::{ApiState, authorize_management, query_pairs};
use crate::http::error::ApiResult;

pub const ME: &str = "me";
pub const SEARCH: &str = "search";

/// Refuses if the path segment is also the external id of a user other than `caller`.
pub fn check_user(organization: &Organization, segment: &str, caller: Option<UserId>) -> Result<(), Refusal> {
    if organization.user_named(segment).is_none_or(|user| Some(user.id) == caller) {
        return Ok(());
    }
    let message = ApiMessage::UserIdIsRoute { id: segment.into() };
    Err(Refusal::conflict("id", message))
}

/// Checks a request that a route such as `/v2/user/search` has no method for. Refuses it with a conflict if
/// it may be meant for a record with that id.
pub async fn reject_ambiguous_write(api: &ApiState, parts: &Parts) -> ApiResult<()> {
    let (kind, segment) = match parts.uri.path().strip_prefix("/v2/").and_then(|rest| rest.split_once('/')) {
        Some(route @ (("user", ME | SEARCH) | (BUSINESS, SEARCH))) if !parts.method.is_safe() => route,
        _ => return Ok(()),
    };
    let author = authorize_management(api, parts).await?;
    let named = query_pairs(parts).into_iter().find(|(name, _)| name == "org_id");
    let named = named.and_then(|(_, id)| id.parse().ok()).map(OrganizationId);
    let Some(id) = author.user().map(|(own, _)| own).or(named) else { return Ok(()) };
    let organization = api.store.organization(id).await?;
    if kind != BUSINESS {
        return Ok(check_user(&organization, segment, None)?);
    }
    let reader = domain::Authority::new(&organization, author.actor_in(id)?, api.store.now())?;
    if reader.resource_type(BUSINESS).and_then(|kind| reader.resource(kind, SEARCH)).is_err() {
        return Ok(());
    }
    let message = ApiMessage::BusinessIdIsRoute { org_id: id.0 };
    Err(Refusal::conflict("id", message).into())
}
