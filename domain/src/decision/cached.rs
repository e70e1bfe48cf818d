//! The fast path of a decision: answers from the reach cache, and falls back to the evaluator.
//!
//! The cache holds only what the evaluator has returned. Anything that depends on the time, a tag, a share or
//! another organization goes to the evaluator every time.

use jiff::Timestamp;

use super::{Evaluator, Target};
use crate::model::catalog::Permission;
use crate::organization::Organization;
use crate::organization::index::entries::UserEntry;
use crate::organization::index::reach_cache::{CachedReach, Cell};

impl CachedReach {
    /// Decides for a `target` in the user's own organization. Returns `None` if the evaluator must decide: the
    /// reach is uncacheable, or it does not cover the target but a share might.
    #[inline]
    pub(super) fn decide(self, user: &UserEntry, target: &Target<'_>) -> Option<bool> {
        let is_reached = match self {
            Self::Held(reach) => target.is_within(reach, user.id, user.groups()),
            Self::NotHeld => false,
            Self::Uncacheable => return None,
        };
        let is_shared = || target.shares.iter().any(|share| share.holder.includes(user.id, user.groups()));
        (target.shares.is_empty() || is_reached || !is_shared()).then_some(is_reached)
    }
}

impl Organization {
    /// Whether the user with this external id, id or email may use `permission` on `target`. An unknown user
    /// may not.
    ///
    /// This gives the same answer as [`Evaluator::allows`], and is much faster.
    #[inline]
    pub fn allows(
        &self,
        user: &str,
        permission: &Permission,
        target: Option<&Target<'_>>,
        now: Timestamp,
    ) -> bool {
        let Some(entry) = self.user_entry_named(user) else { return false };
        let from_cache = match (self.cached_reach(entry, permission, now), permission.resource) {
            (CachedReach::Uncacheable, _) => None,
            (reach, None) => Some(reach != CachedReach::NotHeld),
            (reach, Some(kind)) => target
                .filter(|target| target.kind == kind && std::ptr::eq(target.organization, self))
                .and_then(|target| reach.decide(entry, target)),
        };
        from_cache.unwrap_or_else(|| Evaluator::new(self, &entry.user, now).allows(permission, target))
    }

    /// The reach of `permission` for the user's role set. Asks the evaluator on a cache miss.
    #[inline]
    pub(super) fn cached_reach(
        &self,
        entry: &UserEntry,
        permission: &Permission,
        now: Timestamp,
    ) -> CachedReach {
        let permission_count = self.catalog().permissions().len();
        match self.reach_cache.cell(entry.role_set, permission.id.index(), permission_count) {
            Some(cell) => cell.get().unwrap_or_else(|| self.fill_cell(cell, entry, permission, now)),
            None => CachedReach::Uncacheable,
        }
    }

    #[cold]
    fn fill_cell(
        &self,
        cell: &Cell,
        entry: &UserEntry,
        permission: &Permission,
        now: Timestamp,
    ) -> CachedReach {
        let evaluator = Evaluator::new(self, &entry.user, now);
        let depends_on_time_or_tags = evaluator.assignments().any(|assignment| assignment.until.is_some())
            || evaluator.base_role.is_some_and(|base| base.only_tagged.is_some());
        let reach = match evaluator.effective_reach(permission) {
            _ if depends_on_time_or_tags => CachedReach::Uncacheable,
            None => CachedReach::NotHeld,
            Some(reach) => CachedReach::Held(reach),
        };
        cell.set(reach);
        reach
    }
}
