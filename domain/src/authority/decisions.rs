//! Who may ask for a decision, a search or a list filter, and about whom.
//!
//! | Key | Organization | Subject |
//! | --- | --- | --- |
//! | Staff, or a decision key of no organization | Any, but it must be named | Anyone |
//! | A decision key of one organization | That one | Anyone |
//! | A user's key | The user's own | The user; anyone if they manage roles |
//!
//! These checks run for every decision. They allocate only to refuse.

use jiff::Timestamp;

use super::{Actor, Authority};
use crate::model::catalog::Operation;
use crate::model::user::UserId;
use crate::organization::Organization;
use crate::support::message::ApiMessage;
use crate::support::refusal::Refusal;

/// The field of a request that names the subject's organization.
const ORGANIZATION_FIELD: &str = "context.organization";

/// For a key that belongs to no organization: the alias that the request names, which is then required.
#[inline]
pub fn require_organization(named: Option<&str>) -> Result<&str, Refusal> {
    named.ok_or_else(|| Refusal::invalid(ORGANIZATION_FIELD, ApiMessage::KeyNeedsOrganization))
}

/// For a key that belongs to `own`: refuses a request that names any other organization.
#[inline]
pub fn check_organization(own: &Organization, named: Option<&str>) -> Result<(), Refusal> {
    if named.is_none_or(|alias| alias.eq_ignore_ascii_case(&own.settings().alias)) {
        return Ok(());
    }
    Err(Refusal::forbidden(ORGANIZATION_FIELD, ApiMessage::KeyOfOtherOrganization))
}

/// Refuses a user's key that asks about anyone else, unless that user manages roles.
///
/// `key_user` is `None` for a staff key or a decision key. `subject` is `None` in a search for subjects, which is
/// a question about everyone. An unknown subject is refused like any other, so the refusal does not reveal who
/// exists.
#[inline]
pub fn check_subject(
    organization: &Organization,
    key_user: Option<UserId>,
    subject: Option<&str>,
    now: Timestamp,
) -> Result<(), Refusal> {
    let Some(key_user) = key_user else { return Ok(()) };
    let is_self =
        subject.and_then(|name| organization.user_named(name)).is_some_and(|user| user.id == key_user);
    if is_self || Authority::new(organization, Actor::User(key_user), now)?.may(Operation::ManageRoles) {
        return Ok(());
    }
    Err(Refusal::forbidden("subject", ApiMessage::MayNotAskAboutOthers))
}
