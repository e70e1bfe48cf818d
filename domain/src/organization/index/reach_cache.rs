//! Remembers how far the evaluator has said that a permission reaches for people with the same roles.
//!
//! No rule lives here. A snapshot starts afresh whenever a role, a group's roles or the settings change, and
//! whatever depends on the time, a tag or a share goes to the evaluator every time.

use std::sync::atomic::AtomicU8;
use std::sync::{Arc, OnceLock};

use super::cow_map::CowMap;
use super::entries::UserEntry;
use crate::model::group::GroupId;
use crate::model::role::{Assignment, RoleId};
use crate::model::user::User;
use crate::organization::Organization;

/// Memory is taken a page at a time, as it is needed.
const PAGE: usize = 4096;
/// A byte each. What lies beyond is not remembered.
const MOST_CELLS: usize = 16 << 20;
/// How many profiles there may be beyond two for each user.
const SPARE_PROFILES: usize = 64;

/// A cell is one of these, or else `FIRST_REACH` plus a place in [`Reach::ALL`].
pub(crate) const UNKNOWN: u8 = 0;
pub(crate) const VARIES: u8 = 1;
pub(crate) const NOT_HELD: u8 = 2;
pub(crate) const FIRST_REACH: u8 = 3;

/// All of a user that decides what their roles give.
#[derive(Debug, PartialEq, Eq, Hash)]
struct RoleSet {
    disabled: bool,
    base_role: Option<String>,
    custom_role: Option<RoleId>,
    roles: Vec<Assignment>,
    groups_with_roles: Vec<GroupId>,
    /// Only in legacy mode, where they count.
    sidebar_pages: Option<Vec<String>>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct RoleSetId(u32);

type Page = OnceLock<Box<[AtomicU8]>>;

#[derive(Debug, Clone, Default)]
pub(crate) struct ReachCache {
    /// Also those that nobody has any more, until they are shed.
    profiles: CowMap<Arc<RoleSet>, RoleSetId>,
    /// A cell for each profile and permission, shared by the snapshots in which all of them are the same.
    pages: Arc<OnceLock<Box<[Page]>>>,
}

impl ReachCache {
    pub(crate) fn forget(&mut self) {
        self.pages = Arc::default();
    }

    #[inline]
    pub(crate) fn cell(
        &self,
        RoleSetId(profile): RoleSetId,
        permission: usize,
        permissions: usize,
    ) -> Option<&AtomicU8> {
        let cells = || self.profiles.len().saturating_mul(permissions).min(MOST_CELLS);
        let pages = self.pages.get_or_init(|| (0..cells().div_ceil(PAGE)).map(|_| Page::new()).collect());
        let place = (profile as usize).checked_mul(permissions)? + permission;
        let page =
            pages.get(place / PAGE)?.get_or_init(|| (0..cells().min(PAGE)).map(|_| UNKNOWN.into()).collect());
        page.get(place % PAGE)
    }
}

impl Organization {
    pub(crate) fn profile_of(&mut self, user: &User) -> RoleSetId {
        // With no `..`, so that a new field must be thought about.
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
        let profile = RoleSet {
            disabled: *disabled,
            base_role: base_role.clone(),
            custom_role: custom_role.clone(),
            roles: roles.clone(),
            groups_with_roles: groups.iter().copied().filter(gives_roles).collect(),
            sidebar_pages: sidebar_pages.clone().filter(|_| self.in_legacy_mode()),
        };
        let standings = &mut self.standings;
        standings.profiles.get(&profile).copied().unwrap_or_else(|| {
            let id = RoleSetId(standings.profiles.len() as u32);
            standings.profiles.insert(Arc::new(profile), id);
            // Another snapshot may give this id to another profile.
            standings.forget();
            id
        })
    }

    /// Numbers the profiles afresh once most are nobody's. Not for a snapshot that is halfway through catching
    /// up, where a name may be claimed twice.
    pub fn shed_unused_profiles(&mut self) {
        if self.standings.profiles.len() > 2 * self.users.len() + SPARE_PROFILES {
            self.standings = ReachCache::default();
            let users: Vec<Arc<User>> = self.users().cloned().collect();
            users.into_iter().for_each(|user| self.put_user(user));
        }
    }

    /// Asks `work_out` about one user of each profile.
    pub(crate) fn by_profile<T: Copy>(
        &self,
        mut work_out: impl FnMut(&UserEntry) -> T,
    ) -> impl FnMut(&UserEntry) -> T {
        let mut known: Vec<Option<T>> = vec![None; self.standings.profiles.len()];
        move |handle| *known[handle.profile.0 as usize].get_or_insert_with(|| work_out(handle))
    }
}
