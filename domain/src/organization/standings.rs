//! Remembers how far the evaluator has said that a permission reaches for people with the same roles.
//!
//! No rule lives here. A snapshot starts afresh whenever a role, a group's roles or the settings change, and
//! whatever depends on the time, a tag or a share goes to the evaluator every time.

use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, OnceLock};

use jiff::Timestamp;

use super::Organization;
use super::handles::UserHandle;
use super::map::Map;
use crate::catalog::Permission;
use crate::decision::{Evaluator, Target};
use crate::group::GroupId;
use crate::reach::Reach;
use crate::role::{Assignment, RoleId};
use crate::user::User;

/// Memory is taken a page at a time, as it is needed.
const PAGE: usize = 4096;
/// A byte each. What lies beyond is not remembered.
const MOST_CELLS: usize = 16 << 20;
/// How many profiles there may be beyond two for each user.
const SPARE_PROFILES: usize = 64;

/// A cell is one of these, or else `FIRST_REACH` plus a place in [`Reach::ALL`].
const UNKNOWN: u8 = 0;
pub(super) const VARIES: u8 = 1;
pub(super) const NOT_HELD: u8 = 2;
const FIRST_REACH: u8 = 3;

/// All of a user that decides what their roles give.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Profile {
    disabled: bool,
    base_role: Option<String>,
    custom_role: Option<RoleId>,
    roles: Vec<Assignment>,
    groups_with_roles: Vec<GroupId>,
    /// Only in legacy mode, where they count.
    sidebar_pages: Option<Vec<String>>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct ProfileId(u32);

type Page = OnceLock<Box<[AtomicU8]>>;

#[derive(Debug, Clone, Default)]
pub(super) struct Standings {
    /// Also those that nobody has any more, until they are shed.
    profiles: Map<Arc<Profile>, ProfileId>,
    /// A cell for each profile and permission, shared by the snapshots in which all of them are the same.
    pages: Arc<OnceLock<Box<[Page]>>>,
}

impl Standings {
    pub(super) fn forget(&mut self) {
        self.pages = Arc::default();
    }

    #[inline]
    fn cell(
        &self,
        ProfileId(profile): ProfileId,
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

/// `None` if a share may give what the user's roles do not.
#[inline]
pub(super) fn answer(standing: u8, handle: &UserHandle, target: &Target<'_>) -> Option<bool> {
    let reach = Reach::ALL.get(standing.wrapping_sub(FIRST_REACH) as usize);
    let is_reached = reach.is_some_and(|&reach| target.is_within(reach, handle.id, handle.groups()));
    let is_shared = || target.shares.iter().any(|share| share.holder.includes(handle.id, handle.groups()));
    (target.shares.is_empty() || is_reached || !is_shared()).then_some(is_reached)
}

impl Organization {
    pub(super) fn profile_of(&mut self, user: &User) -> ProfileId {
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
        let profile = Profile {
            disabled: *disabled,
            base_role: base_role.clone(),
            custom_role: custom_role.clone(),
            roles: roles.clone(),
            groups_with_roles: groups.iter().copied().filter(gives_roles).collect(),
            sidebar_pages: sidebar_pages.clone().filter(|_| self.in_legacy_mode()),
        };
        let standings = &mut self.standings;
        standings.profiles.get(&profile).copied().unwrap_or_else(|| {
            let id = ProfileId(standings.profiles.len() as u32);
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
            self.standings = Standings::default();
            let users: Vec<Arc<User>> = self.users().cloned().collect();
            users.into_iter().for_each(|user| self.put_user(user));
        }
    }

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

    /// Asks `work_out` about one user of each profile.
    pub(super) fn by_profile<T: Copy>(
        &self,
        mut work_out: impl FnMut(&UserHandle) -> T,
    ) -> impl FnMut(&UserHandle) -> T {
        let mut known: Vec<Option<T>> = vec![None; self.standings.profiles.len()];
        move |handle| *known[handle.profile.0 as usize].get_or_insert_with(|| work_out(handle))
    }

    #[inline]
    pub(super) fn standing(&self, handle: &UserHandle, permission: &Permission, now: Timestamp) -> u8 {
        let cell =
            self.standings.cell(handle.profile, permission.id.index(), self.catalog.permissions().len());
        match cell.map(|cell| (cell, cell.load(Ordering::Relaxed))) {
            Some((cell, UNKNOWN)) => self.learn(cell, handle, permission, now),
            Some((_, known)) => known,
            None => VARIES,
        }
    }

    #[cold]
    fn learn(&self, cell: &AtomicU8, handle: &UserHandle, permission: &Permission, now: Timestamp) -> u8 {
        let evaluator = Evaluator::new(self, &handle.user, now);
        let varies = evaluator.assignments().any(|assignment| assignment.until.is_some())
            || evaluator.base_role.is_some_and(|base| base.only_tagged.is_some());
        let standing = match evaluator.reach_anyhow(permission) {
            _ if varies => VARIES,
            None => NOT_HELD,
            Some(reach) => FIRST_REACH + reach as u8,
        };
        cell.store(standing, Ordering::Relaxed);
        standing
    }
}
