//! Checks that an organization keeps a usable owner.

use super::Verdict;
use crate::model::change::{Change, Transition};
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::message::CheckMessage;
use crate::support::refusal::Refusal;

/// Refuses to delete the owner.
pub(super) fn check_not_deleted(planner: &Planner<'_>, user: &Transition<User>) -> Verdict {
    match user {
        Transition { before: Some(old), after: None } if planner.is_owner(old.id) => {
            Err(Refusal::conflict("", CheckMessage::OwnerDeleted))
        }
        _ => Ok(()),
    }
}

/// Refuses to disable the owner. It runs after the whole command, because an organization file may disable
/// the owner and then name another.
pub(super) fn check_not_disabled(planner: &Planner<'_>, changes: &[Change]) -> Verdict {
    let Some(owner) = planner.draft.owner().filter(|owner| owner.disabled) else { return Ok(()) };
    let writes_owner =
        |change: &Change| matches!(change, Change::User(user) if user.after.as_ref() == Some(owner));
    if changes.iter().any(writes_owner) {
        return Err(Refusal::conflict("disabled", CheckMessage::OwnerDisabled));
    }
    Ok(())
}

/// Only the owner and the vendor may transfer the ownership.
pub(super) fn guard_transfer(planner: &Planner<'_>, _earlier: &Organization) -> Verdict {
    planner.authority.require_transfer()
}
