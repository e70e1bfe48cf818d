//! Looks up groups, their members, and their positions in the tree.

use std::sync::Arc;

use super::Organization;
use crate::model::group::{Group, GroupId};
use crate::model::user::{User, UserId};
use crate::support::text::folded;

impl Organization {
    #[inline]
    pub fn group(&self, id: GroupId) -> Option<&Arc<Group>> {
        self.tree.get(id)
    }

    /// Looks up a group by name, ignoring case. Falls back to a look-alike name if there is exactly one.
    pub fn group_by_name(&self, name: &str) -> Option<&Arc<Group>> {
        self.group(*self.group_names.exact(&folded(name)).or_else(|| self.group_names.only_like(name))?)
    }

    /// Looks up a group by name, then by id, then by look-alike name.
    ///
    /// Look-alikes come last so that a group named with a full-width "２" cannot be mistaken for the group
    /// whose id is 2.
    pub fn group_named(&self, name: &str) -> Option<&Arc<Group>> {
        match self.group_names.exact(&folded(name)) {
            Some(&id) => self.group(id),
            None => name.parse().ok().and_then(|id| self.group(id)).or_else(|| self.group_by_name(name)),
        }
    }

    /// All groups, in no particular order.
    pub fn groups(&self) -> impl Iterator<Item = &Arc<Group>> {
        self.tree.groups()
    }

    pub fn group_count(&self) -> usize {
        self.tree.len()
    }

    /// The direct members of a group.
    pub fn members(&self, group: GroupId) -> impl Iterator<Item = &Arc<User>> {
        self.member_ids(group).filter_map(|id| self.user(id))
    }

    pub fn member_ids(&self, group: GroupId) -> impl Iterator<Item = UserId> {
        self.members.get(group).copied()
    }

    /// The direct subgroups of `parent`, or the top-level groups for `None`.
    pub fn children(&self, parent: Option<GroupId>) -> impl Iterator<Item = &Arc<Group>> {
        self.tree.children(parent).filter_map(|id| self.group(id))
    }

    /// A group's ancestors, from its parent up to the top of the tree.
    #[inline]
    pub fn ancestors(&self, group: GroupId) -> &[GroupId] {
        self.tree.ancestors(group)
    }

    /// The group itself, followed by its [ancestors](Self::ancestors).
    pub fn lineage(&self, group: GroupId) -> impl Iterator<Item = GroupId> {
        std::iter::once(group).chain(self.ancestors(group).iter().copied())
    }

    /// Whether `group` is `top` or one of its descendants.
    #[inline]
    pub fn is_within(&self, group: GroupId, top: GroupId) -> bool {
        self.tree.is_within(group, top)
    }

    /// The subtree of `group`, breadth first, as one list for each depth. The first list is the group alone.
    pub fn levels_from(&self, group: GroupId) -> impl Iterator<Item = Vec<GroupId>> {
        std::iter::successors(Some(vec![group]), |level| {
            let below: Vec<GroupId> = level.iter().flat_map(|&id| self.tree.children(Some(id))).collect();
            (!below.is_empty()).then_some(below)
        })
    }
}
