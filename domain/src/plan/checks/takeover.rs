//! Stops an actor from first weakening a more privileged user and then taking over their account.
//!
//! The actor could remove the user from a group or a share until the user is no longer more privileged, and
//! set their password. That password would still work after someone else had restored the user's access.

use std::collections::BTreeSet;

use super::Verdict;
use super::privileged_users::Intent;
use crate::authority::Authority;
use crate::decision::Target;
use crate::model::catalog::Operation;
use crate::model::change::{Change, Transition};
use crate::model::user::UserId;
use crate::plan::Planner;
use crate::support::message::UserAction;
use crate::support::refusal::Refusal;

/// Refuses a plan after which the actor could manage a user whom they could not manage before.
pub(super) fn check_result(planner: &Planner<'_>) -> Verdict {
    let before = planner.authority;
    if before.is_vendor() || !before.may_somewhere(Operation::UpdateUsers) {
        return Ok(());
    }
    let weakened = weakened_users(planner);
    if weakened.is_empty() || reaches_every_record(&before) {
        return Ok(());
    }
    let after = Authority { organization: &planner.draft, ..before };
    for (id, intent) in weakened {
        let Some((old, new)) = before.organization.user(id).zip(planner.draft.user(id)) else { continue };
        if before.excess_of_user(intent, old).is_some() && after.excess_of_user(intent, new).is_none() {
            let checked = before.check_intent(intent, old, UserAction::TakeAccess.into());
            return checked.map_err(|why| Refusal::forbidden("", why));
        }
    }
    Ok(())
}

/// Whether the actor holds every permission on every record. If so, no group or share can make anyone more
/// privileged than they are.
fn reaches_every_record(actor: &Authority<'_>) -> bool {
    let evaluators = actor.evaluators_over_time(BTreeSet::new(), false);
    actor.organization.catalog().permissions().all(|permission| {
        let Some(kind) = permission.resource else { return true };
        let any_record = Target::bare(actor.organization, kind);
        evaluators.iter().all(|actor| actor.allows(permission, Some(&any_record)))
    })
}

/// The users who left a group, lost a share, or had a group move out of their division, each with the intent
/// to compare them for.
///
/// Shares count only against signing in as a user, and must not prevent moving that user. So they are
/// compared only when a share itself is removed.
fn weakened_users(planner: &Planner<'_>) -> BTreeSet<(UserId, Intent)> {
    let (earlier, mut weakened) = (planner.authority.organization, BTreeSet::new());
    for change in planner.draft.changes() {
        match change {
            Change::User(Transition { before: Some(old), after: Some(new) })
                if old.groups.iter().any(|group| !new.groups.contains(group)) =>
            {
                weakened.insert((new.id, Intent::Change));
            }
            Change::Group(Transition { before: Some(old), after: Some(new) }) if old.parent != new.parent => {
                let groups = earlier.lineage(old.id).chain(earlier.levels_from(old.id).flatten());
                weakened.extend(groups.flat_map(|id| earlier.member_ids(id)).map(|id| (id, Intent::Change)));
            }
            Change::Resource(Transition { before: Some(old), after: Some(new) }) => {
                let removed = old.shares.iter().filter(|share| !new.shares.contains(share));
                let recipients = planner.share_recipients(removed);
                weakened.extend(recipients.into_iter().map(|user| (user.id, Intent::SignInAs)));
            }
            Change::Organization(_)
            | Change::Role(_)
            | Change::Group(_)
            | Change::User(_)
            | Change::Resource(_) => {}
        }
    }
    weakened
}
