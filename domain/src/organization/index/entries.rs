//! The values stored in the user and resource maps: a pointer to the record, plus an inline copy of the few
//! fields that a decision needs.
//!
//! In a large organization, the cost of a decision is mostly cache misses. With these copies, a decision
//! seldom has to read the record itself.

use std::slice;
use std::sync::Arc;

use super::reach_cache::RoleSetId;
use crate::model::group::GroupId;
use crate::model::resource::{Resource, Share};
use crate::model::user::{User, UserId};

/// A user, with their id, role set and (if they have exactly one) group stored inline.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct UserEntry {
    pub(crate) user: Arc<User>,
    pub(crate) id: UserId,
    pub(crate) role_set: RoleSetId,
    only_group: GroupId,
    groups: Count,
}

/// A resource, with its owner and group stored inline where it has exactly one.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct ResourceEntry {
    pub(crate) resource: Arc<Resource>,
    only_owner: UserId,
    only_group: GroupId,
    owners: Count,
    groups: Count,
    has_tags: bool,
    has_shares: bool,
}

/// The length of a list, as far as it matters: a single item is stored inline in the entry.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Count {
    None,
    One,
    Several,
}

impl Count {
    /// Returns the count and the only item. The item is a placeholder unless the count is `One`.
    fn of<T: Copy + Default>(items: &[T]) -> (Self, T) {
        match *items {
            [] => (Self::None, T::default()),
            [only] => (Self::One, only),
            _ => (Self::Several, T::default()),
        }
    }

    /// Returns the list as a slice. Calls `all`, which reads the record, only if there are several items.
    #[inline]
    fn items<'a, T>(self, only: &'a T, all: impl FnOnce() -> &'a [T]) -> &'a [T] {
        match self {
            Self::None => &[],
            Self::One => slice::from_ref(only),
            Self::Several => all(),
        }
    }
}

impl UserEntry {
    pub(crate) fn new(user: Arc<User>, role_set: RoleSetId) -> Self {
        let (groups, only_group) = Count::of(&user.groups);
        Self { id: user.id, user, role_set, only_group, groups }
    }

    #[inline]
    pub(crate) fn groups(&self) -> &[GroupId] {
        self.groups.items(&self.only_group, || &self.user.groups)
    }
}

impl ResourceEntry {
    pub(crate) fn new(resource: Arc<Resource>) -> Self {
        let ((owners, only_owner), (groups, only_group)) =
            (Count::of(&resource.owners), Count::of(&resource.groups));
        let (has_tags, has_shares) = (!resource.tags.is_empty(), !resource.shares.is_empty());
        Self { resource, only_owner, only_group, owners, groups, has_tags, has_shares }
    }

    #[inline]
    pub(crate) fn owners(&self) -> &[UserId] {
        self.owners.items(&self.only_owner, || &self.resource.owners)
    }

    #[inline]
    pub(crate) fn groups(&self) -> &[GroupId] {
        self.groups.items(&self.only_group, || &self.resource.groups)
    }

    #[inline]
    pub(crate) fn tags(&self) -> &[String] {
        if self.has_tags { &self.resource.tags } else { &[] }
    }

    #[inline]
    pub(crate) fn shares(&self) -> &[Share] {
        if self.has_shares { &self.resource.shares } else { &[] }
    }
}
