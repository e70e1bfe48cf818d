//! Decisions from the reach cache, which fall back to the evaluator.

use std::sync::atomic::{AtomicU8, Ordering};

use jiff::Timestamp;

use super::{Evaluator, Target};
use crate::model::catalog::Permission;
use crate::model::reach::Reach;
use crate::organization::Organization;
use crate::organization::index::entries::UserEntry;
use crate::organization::index::reach_cache::{FIRST_REACH, NOT_HELD, UNKNOWN, VARIES};

/// `None` if a share may give what the user's roles do not.
#[inline]
pub(super) fn answer(standing: u8, handle: &UserEntry, target: &Target<'_>) -> Option<bool> {
    let reach = Reach::ALL.get(standing.wrapping_sub(FIRST_REACH) as usize);
    let is_reached = reach.is_some_and(|&reach| target.is_within(reach, handle.id, handle.groups()));
    let is_shared = || target.shares.iter().any(|share| share.holder.includes(handle.id, handle.groups()));
    (target.shares.is_empty() || is_reached || !is_shared()).then_some(is_reached)
}

impl Organization {
    /// [`Evaluator::allows`] for the user with this id, external id or email, and much quicker.
    #[inline]
    pub fn allows(
        &self,
        user: &str,
        permission: &Permission,
        target: Option<&Target<'_>>,
        now: Timestamp,
    ) -> bool {
        let Some(handle) = self.user_handle_named(user) else { return false };
        let recalled = match (self.standing(handle, permission, now), permission.resource) {
            (VARIES, _) => None,
            (standing, None) => Some(standing != NOT_HELD),
            (standing, Some(kind)) => target
                .filter(|target| target.kind == kind && std::ptr::eq(target.organization, self))
                .and_then(|target| answer(standing, handle, target)),
        };
        recalled.unwrap_or_else(|| Evaluator::new(self, &handle.user, now).allows(permission, target))
    }

    #[inline]
    pub(super) fn standing(&self, handle: &UserEntry, permission: &Permission, now: Timestamp) -> u8 {
        let cell =
            self.standings.cell(handle.profile, permission.id.index(), self.catalog().permissions().len());
        match cell.map(|cell| (cell, cell.load(Ordering::Relaxed))) {
            Some((cell, UNKNOWN)) => self.learn(cell, handle, permission, now),
            Some((_, known)) => known,
            None => VARIES,
        }
    }

    #[cold]
    fn learn(&self, cell: &AtomicU8, handle: &UserEntry, permission: &Permission, now: Timestamp) -> u8 {
        let evaluator = Evaluator::new(self, &handle.user, now);
        let varies = evaluator.assignments().any(|assignment| assignment.until.is_some())
            || evaluator.base_role.is_some_and(|base| base.only_tagged.is_some());
        let standing = match evaluator.effective_reach(permission) {
            _ if varies => VARIES,
            None => NOT_HELD,
            Some(reach) => FIRST_REACH + reach as u8,
        };
        cell.store(standing, Ordering::Relaxed);
        standing
    }
}
