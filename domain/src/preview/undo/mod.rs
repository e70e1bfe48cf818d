//! Finds the parts of a plan that its author could not undo.
//!
//! There is no list of cases. The commands that would reverse a plan are planned in turn, as the same actor,
//! on the organization that the plan leaves behind. Each one that the rules refuse is a warning.

mod reversal;

use std::cmp::Reverse;
use std::sync::Arc;

use jiff::Timestamp;

use self::reversal::Reversal;
use crate::authority::{Actor, Authority};
use crate::decision::Evaluator;
use crate::decision::record_ref::RecordRef;
use crate::impact::{Remedy, Warning};
use crate::model::change::{Change, Transition};
use crate::model::user::{Status, User};
use crate::organization::Organization;
use crate::plan::Plan;
use crate::support::message::{ImpactMessage, Listed, Message};
use crate::support::refusal::{Problem, Refusal};

/// One reversal can enable another, so those that are refused are tried again, this many times at most.
const MOST_ROUNDS: usize = 3;
const MOST_WARNINGS: usize = 5;
/// How many of the users with the most permissions are checked for whether they could undo a step.
const MOST_ASKED: usize = 12;
/// How many users, or deleted records, a warning names.
const MOST_NAMED: usize = 3;

/// A warning for what the plan deletes, and one for each of the first few reversals that `author` is refused.
pub(super) fn warnings<E>(
    author: &Authority<'_>,
    plan: &Plan,
    now: Timestamp,
    checkpoint: &impl Fn() -> Result<(), E>,
) -> Result<Vec<Warning>, E> {
    let mut warnings = Vec::from_iter(permanent(author, plan, now));
    // Support staff pass every guard, so only deletions are beyond them.
    let Some(actor) = author.user() else { return Ok(warnings) };
    let mut state = plan.after.clone();
    let mut pending = reversal::reversals(author, actor.id, plan);
    let mut refused: Vec<(Reversal, Refusal)> = Vec::new();
    for _ in 0..MOST_ROUNDS {
        pending.extend(refused.drain(..).map(|(reversal, _)| reversal));
        let tried = pending.len();
        for reversal in pending.drain(..) {
            checkpoint()?;
            match reversal.apply(&state, Actor::User(actor.id), now) {
                Ok(reversed) => state = reversed,
                Err(refusal) => refused.push((reversal, refusal)),
            }
        }
        if refused.is_empty() || refused.len() == tried {
            break;
        }
    }
    let others = if refused.is_empty() { Vec::new() } else { strongest_others(author, &state, now) };
    for (reversal, refusal) in refused.iter().take(MOST_WARNINGS) {
        let remedy = remedy(reversal, &state, &others, now, checkpoint)?;
        let step = reversal.description.clone().into();
        let message = match &remedy {
            Remedy::Users(users) => ImpactMessage::OnlyOthersCanUndo {
                step,
                users: users.iter().map(|user| user.display_name()).collect(),
            },
            Remedy::Staff => ImpactMessage::OnlyStaffCanUndo { step },
            Remedy::Nobody => ImpactMessage::NobodyCanUndo { step },
        };
        let reasons = refusal.problems.iter().map(Problem::to_message).collect();
        warnings.push(Warning::new(message.into(), reasons, remedy));
    }
    Ok(warnings)
}

/// The warning about what the plan deletes. No command brings that back: ids are never reused, and legacy
/// settings are deleted at their deadline.
fn permanent(author: &Authority<'_>, plan: &Plan, now: Timestamp) -> Option<Warning> {
    let (before, after) = (author.organization, &plan.after);
    let record = |record: RecordRef| {
        let is_deleted = record.target(before).is_some() && record.target(after).is_none();
        Some(ImpactMessage::NamedRecord { name: is_deleted.then(|| author.name_of(&record))?? })
    };
    let deleted = |change: &Change| match change {
        Change::User(Transition { before: Some(user), after: None }) => record(RecordRef::User(user.id)),
        Change::Group(Transition { before: Some(group), after: None }) => record(RecordRef::Group(group.id)),
        Change::Resource(Transition { before: Some(resource), after: None }) => {
            record(RecordRef::Resource(resource.key.clone()))
        }
        // A role that a switch generated comes back with the next switch.
        Change::Role(Transition { before: Some(role), after: None }) if !role.generated => {
            after.role(&role.id).is_none().then(|| ImpactMessage::NamedRole { name: role.name.clone() })
        }
        Change::Organization(_)
        | Change::Role(_)
        | Change::Group(_)
        | Change::User(_)
        | Change::Resource(_) => None,
    };
    let ends_legacy = before.legacy().is_some() && (after.legacy().is_none() || after.is_past_deadline(now));
    let legacy = ends_legacy.then_some(ImpactMessage::LegacySettings);
    let mut all =
        legacy.into_iter().chain(plan.changes.iter().filter_map(deleted)).map(Message::from).peekable();
    all.peek()?;
    let message = ImpactMessage::Permanent { deleted: Listed::new(all, MOST_NAMED) };
    Some(Warning::new(message.into(), Vec::new(), Remedy::Nobody))
}

/// The other active users with the most permissions, of those whom the author may see.
fn strongest_others<'a>(
    author: &Authority<'_>,
    state: &'a Organization,
    now: Timestamp,
) -> Vec<&'a Arc<User>> {
    let permission_count = |user: &User| {
        let mut count = 0;
        Evaluator::new(state, user, now).find_source(|source| {
            count += source.contents()?.1.permissions().len();
            None::<()>
        });
        count
    };
    let others = state.users().filter(|user| user.status() == Status::Active && !author.is(user));
    let mut others: Vec<&Arc<User>> = others.filter(|user| author.sees_user(user)).collect();
    others.sort_by_cached_key(|&user| (Reverse(permission_count(user)), &user.email));
    others.truncate(MOST_ASKED);
    others
}

/// Who could make a reversal that the author cannot: some of `others`, only staff, or nobody.
fn remedy<E>(
    reversal: &Reversal,
    state: &Organization,
    others: &[&Arc<User>],
    now: Timestamp,
    checkpoint: &impl Fn() -> Result<(), E>,
) -> Result<Remedy, E> {
    let mut able = Vec::new();
    for &user in others {
        checkpoint()?;
        if able.len() < MOST_NAMED && reversal.apply(state, Actor::User(user.id), now).is_ok() {
            able.push(user.clone());
        }
    }
    Ok(if !able.is_empty() {
        Remedy::Users(able)
    } else if reversal.apply(state, Actor::Vendor, now).is_ok() {
        Remedy::Staff
    } else {
        Remedy::Nobody
    })
}
