//! Warns of a step that its author could not undo.
//!
//! There is no list of cases. The commands that would reverse a plan are planned in turn, as the same actor, on
//! the organization that the plan leaves behind. Each one that the rules refuse is a warning.

mod reversal;

use std::cmp::Reverse;
use std::sync::Arc;

use jiff::Timestamp;

use self::reversal::Reversal;
use super::Plan;
use crate::authority::{Actor, Authority};
use crate::decision::Evaluator;
use crate::decision::record_ref::RecordRef;
use crate::impact::{Remedy, Warning};
use crate::model::change::{Change, Transition};
use crate::model::user::{Status, User};
use crate::organization::Organization;
use crate::support::refusal::Refusal;
use crate::support::wording::join_partial_list;

/// One reversal can enable another, so those that are refused are tried again, this many times at most.
const MOST_ROUNDS: usize = 3;
const MOST_WARNINGS: usize = 5;
/// The people with the most permissions are asked whether they could undo a step, and the first few are named.
const MOST_ASKED: usize = 12;
const MOST_NAMED: usize = 3;

pub(super) fn warnings<E>(
    author: &Authority<'_>,
    plan: &Plan,
    now: Timestamp,
    checkpoint: &impl Fn() -> Result<(), E>,
) -> Result<Vec<Warning>, E> {
    let mut warnings = Vec::from_iter(permanent(author, plan, now));
    // No guard binds support staff.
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
        let who = match &remedy {
            Remedy::Users(users) => format!("You would have to ask {}.", alternatives(users)),
            Remedy::Staff => "You would have to ask support.".into(),
            Remedy::Nobody => "Neither will anyone else.".into(),
        };
        let reasons: Vec<&str> = refusal.problems.iter().map(|problem| &*problem.message).collect();
        warnings.push(Warning {
            sentence: format!("You will not be able to {}. {who}", reversal.description),
            reason: Some(reasons.join(" ")),
            remedy,
        });
    }
    Ok(warnings)
}

/// What no command brings back: ids are never reused, and legacy settings are deleted at their deadline.
fn permanent(author: &Authority<'_>, plan: &Plan, now: Timestamp) -> Option<Warning> {
    let (before, after) = (author.organization, &plan.after);
    let record = |record: RecordRef| {
        let is_deleted = record.target(before).is_some() && record.target(after).is_none();
        is_deleted.then(|| author.name_of(&record))?
    };
    let deleted = |change: &Change| match change {
        Change::User(Transition { before: Some(user), after: None }) => record(RecordRef::User(user.id)),
        Change::Group(Transition { before: Some(group), after: None }) => record(RecordRef::Group(group.id)),
        Change::Resource(Transition { before: Some(resource), after: None }) => {
            record(RecordRef::Resource(resource.key.clone()))
        }
        // Switching again makes the generated roles again.
        Change::Role(Transition { before: Some(role), after: None }) if !role.generated => {
            after.role(&role.id).is_none().then(|| format!("the role {}", role.name))
        }
        _ => None,
    };
    let ends_legacy = before.legacy().is_some() && (after.legacy().is_none() || after.is_past_deadline(now));
    let legacy = ends_legacy.then(|| "the legacy settings".to_owned());
    let mut names = legacy.into_iter().chain(plan.changes.iter().filter_map(deleted));
    let named: Vec<String> = names.by_ref().take(MOST_NAMED).collect();
    let all = join_partial_list(&named, named.len() + names.count());
    (!named.is_empty()).then(|| Warning {
        sentence: format!("Deleting {all} is permanent. Nobody can undo it."),
        reason: None,
        remedy: Remedy::Nobody,
    })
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

/// "Ana, Bo or Cy".
fn alternatives(users: &[Arc<User>]) -> String {
    let mut names: Vec<String> = users.iter().map(|user| user.display_name()).collect();
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} or {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}
