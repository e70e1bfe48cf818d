//! Caches each permission's reach for each set of roles.
//!
//! Most users share their roles with many others, so one result of the evaluator serves them all. This module
//! is only the storage: `decision/cached.rs` fills it and answers from it. The cache is invalidated whenever a
//! role, a group's roles or the settings change.

use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, OnceLock};

use super::cow_map::CowMap;
use super::entries::UserEntry;
use crate::model::group::GroupId;
use crate::model::reach::Reach;
use crate::model::role::{Assignment, RoleId};
use crate::model::user::User;
use crate::organization::Organization;

/// The number of cells in a page. Each page is allocated when it is first used.
const PAGE_CELLS: usize = 4096;
/// The most cells in one cache, at one byte each. Entries past this limit are not cached.
const MAX_CELLS: usize = 16 << 20;
/// Role sets are compacted once there are more than two for each user, plus this many.
const SPARE_ROLE_SETS: usize = 64;

/// What the cache says about one permission, for all users with one role set.
///
/// The order matters: the maximum over several permissions is their widest reach, or `Uncacheable` if any is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum CachedReach {
    /// No role gives the permission. A share still might.
    NotHeld,
    /// The widest reach at which a role gives it.
    Held(Reach),
    /// The evaluator must be asked each time, because the answer depends on the time or on a resource's tags,
    /// or because the cache is full.
    Uncacheable,
}

impl CachedReach {
    /// Every value. A [`Cell`] stores an index into this table.
    const ALL: [Self; 7] = [
        Self::Held(Reach::Own),
        Self::Held(Reach::Group),
        Self::Held(Reach::Division),
        Self::Held(Reach::Organization),
        Self::Held(Reach::System),
        Self::NotHeld,
        Self::Uncacheable,
    ];
}

/// One byte of the cache: an optional [`CachedReach`] that any thread can fill in.
///
/// Threads that race to fill a cell store the same value, so relaxed ordering is enough.
#[derive(Debug)]
pub(crate) struct Cell(AtomicU8);

impl Cell {
    /// Not an index of [`CachedReach::ALL`].
    const EMPTY: u8 = u8::MAX;

    fn empty() -> Self {
        Self(AtomicU8::new(Self::EMPTY))
    }

    #[inline]
    pub(crate) fn get(&self) -> Option<CachedReach> {
        CachedReach::ALL.get(usize::from(self.0.load(Ordering::Relaxed))).copied()
    }

    pub(crate) fn set(&self, reach: CachedReach) {
        let index = CachedReach::ALL.iter().position(|&value| value == reach);
        self.0.store(index.map_or(Self::EMPTY, |index| index as u8), Ordering::Relaxed);
    }
}

/// The cache key: every field of a user that affects which permissions they hold, and at what reach.
#[derive(Debug, PartialEq, Eq, Hash)]
struct RoleSet {
    disabled: bool,
    base_role: Option<String>,
    custom_role: Option<RoleId>,
    roles: Vec<Assignment>,
    groups_with_roles: Vec<GroupId>,
    /// Set only in legacy mode, since pages have no effect otherwise.
    sidebar_pages: Option<Vec<String>>,
}

/// The number of a [`RoleSet`] within one snapshot, which is also its row in the cache.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct RoleSetId(u32);

type Page = OnceLock<Box<[Cell]>>;

/// A table with a row for each role set and a column for each permission, filled in on demand.
#[derive(Debug, Clone, Default)]
pub(crate) struct ReachCache {
    /// Includes role sets that no user has any more, until they are compacted.
    role_sets: CowMap<Arc<RoleSet>, RoleSetId>,
    /// The cells, row by row. Successive snapshots share them until one of them invalidates its cache.
    pages: Arc<OnceLock<Box<[Page]>>>,
}

impl ReachCache {
    /// Empties every cell for this snapshot. Other snapshots keep theirs.
    pub(crate) fn invalidate(&mut self) {
        self.pages = Arc::default();
    }

    /// The cell for a role set and a permission's index, or `None` if it is past [`MAX_CELLS`].
    #[inline]
    pub(crate) fn cell(
        &self,
        RoleSetId(row): RoleSetId,
        permission: usize,
        permission_count: usize,
    ) -> Option<&Cell> {
        let cell_count = || self.role_sets.len().saturating_mul(permission_count).min(MAX_CELLS);
        let pages =
            self.pages.get_or_init(|| (0..cell_count().div_ceil(PAGE_CELLS)).map(|_| Page::new()).collect());
        let index = (row as usize).checked_mul(permission_count)? + permission;
        let page = pages
            .get(index / PAGE_CELLS)?
            .get_or_init(|| (0..cell_count().min(PAGE_CELLS)).map(|_| Cell::empty()).collect());
        page.get(index % PAGE_CELLS)
    }
}

impl Organization {
    /// Returns the id of the user's role set, and registers the set if it is new.
    pub(crate) fn intern_role_set(&mut self, user: &User) -> RoleSetId {
        // Every field is named, so that adding one to `User` forces a choice about whether it belongs in the key.
        let User {
            disabled,
            base_role,
            custom_role,
            roles,
            groups,
            sidebar_pages,
            id: _,
            email: _,
            first_name: _,
            last_name: _,
            external_id: _,
            invited: _,
            version: _,
        } = user;
        let gives_roles = |&id: &GroupId| self.group(id).is_some_and(|group| !group.roles.is_empty());
        let role_set = RoleSet {
            disabled: *disabled,
            base_role: base_role.clone(),
            custom_role: custom_role.clone(),
            roles: roles.clone(),
            groups_with_roles: groups.iter().copied().filter(gives_roles).collect(),
            sidebar_pages: sidebar_pages.clone().filter(|_| self.in_legacy_mode()),
        };
        let cache = &mut self.reach_cache;
        cache.role_sets.get(&role_set).copied().unwrap_or_else(|| {
            let id = RoleSetId(cache.role_sets.len() as u32);
            cache.role_sets.insert(Arc::new(role_set), id);
            // Another snapshot that shares these cells may give the same id to a different role set.
            cache.invalidate();
            id
        })
    }

    /// Renumbers the role sets once most of them are unused, so that the cache cannot grow without bound.
    ///
    /// This inserts every user again. Do not call it while a snapshot is catching up with the database, when two
    /// users may briefly have the same email or external id.
    pub fn compact_role_sets(&mut self) {
        if self.reach_cache.role_sets.len() > 2 * self.users.len() + SPARE_ROLE_SETS {
            self.reach_cache = ReachCache::default();
            let users: Vec<Arc<User>> = self.users().cloned().collect();
            users.into_iter().for_each(|user| self.put_user(user));
        }
    }

    /// Wraps `compute` so that it runs once for each role set. Other users with that set get the same result.
    pub(crate) fn memoize_by_role_set<T: Copy>(
        &self,
        mut compute: impl FnMut(&UserEntry) -> T,
    ) -> impl FnMut(&UserEntry) -> T {
        let mut results: Vec<Option<T>> = vec![None; self.reach_cache.role_sets.len()];
        move |entry| *results[entry.role_set.0 as usize].get_or_insert_with(|| compute(entry))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_starts_empty_and_stores_every_value() {
        let cell = Cell::empty();
        assert_eq!(cell.get(), None);
        let held = Reach::ALL.map(CachedReach::Held);
        let ascending = [&[CachedReach::NotHeld][..], &held, &[CachedReach::Uncacheable]].concat();
        assert!(ascending.is_sorted());
        for value in ascending {
            cell.set(value);
            assert_eq!(cell.get(), Some(value));
        }
    }
}
