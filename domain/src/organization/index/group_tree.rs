//! The tree of groups, indexed so that checking division reach takes constant time at any depth.

use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashMapExt};

use super::cow_map::CowMap;
use crate::model::group::{Group, GroupId};

/// An organization's groups, with each one's children and ancestors.
#[derive(Debug, Clone, Default)]
pub(crate) struct GroupTree {
    nodes: CowMap<GroupId, Node>,
    /// The children of each group, sorted by id. The key `None` has the top-level groups.
    children: CowMap<Option<GroupId>, Arc<Vec<GroupId>>>,
    /// Computed on first use, and shared by all snapshots in which the tree has the same shape.
    spans: Arc<OnceLock<HashMap<GroupId, Span>>>,
}

/// The range of positions that a group's subtree occupies in a depth-first walk. One group is within another
/// if its position is in the other's span.
///
/// It is kept small so that all spans fit in the CPU cache.
#[derive(Debug, Clone, Copy)]
struct Span {
    first: u32,
    len: u32,
}

#[derive(Debug, Clone)]
struct Node {
    group: Arc<Group>,
    /// From the parent upwards.
    ancestors: Arc<[GroupId]>,
}

impl GroupTree {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub(crate) fn get(&self, id: GroupId) -> Option<&Arc<Group>> {
        self.nodes.get(&id).map(|node| &node.group)
    }

    pub(crate) fn groups(&self) -> impl Iterator<Item = &Arc<Group>> {
        self.nodes.values().map(|node| &node.group)
    }

    pub(crate) fn children(&self, parent: Option<GroupId>) -> impl Iterator<Item = GroupId> {
        self.children.get(&parent).into_iter().flat_map(|children| children.iter().copied())
    }

    #[inline]
    pub(crate) fn ancestors(&self, id: GroupId) -> &[GroupId] {
        self.nodes.get(&id).map_or(&[], |node| &node.ancestors)
    }

    /// Whether `group` is `top` or one of its descendants.
    #[inline]
    pub(crate) fn is_within(&self, group: GroupId, top: GroupId) -> bool {
        let spans = self.spans.get_or_init(|| self.compute_spans());
        match (spans.get(&group), spans.get(&top)) {
            (Some(group), Some(top)) => group.first.wrapping_sub(top.first) < top.len,
            _ => group == top,
        }
    }

    /// Numbers the groups in a depth-first walk.
    #[cold]
    fn compute_spans(&self) -> HashMap<GroupId, Span> {
        let mut spans = HashMap::with_capacity(self.len());
        // Each group is popped twice: on the way down with `None`, and on the way back up with its position.
        let mut stack: Vec<(GroupId, Option<u32>)> = self.children(None).map(|id| (id, None)).collect();
        let mut position = 0;
        while let Some((id, first)) = stack.pop() {
            if let Some(first) = first {
                spans.insert(id, Span { first, len: position - first });
                continue;
            }
            stack.push((id, Some(position)));
            stack.extend(self.children(Some(id)).map(|child| (child, None)));
            position += 1;
        }
        spans
    }

    /// Inserts or replaces a group. Groups may arrive in any order, even a child before its parent.
    pub(crate) fn put(&mut self, group: Arc<Group>) {
        let id = group.id;
        let old = self.nodes.remove(&id);
        if let Some(old) = old.as_ref().filter(|old| old.group.parent == group.parent) {
            return self.nodes.insert(id, Node { group, ancestors: old.ancestors.clone() });
        }
        if let Some(old) = old {
            self.set_child(false, old.group.parent, id);
        }
        self.set_child(true, group.parent, id);
        let ancestors = group.parent.map(|parent| self.lineage(parent)).unwrap_or_default();
        self.nodes.insert(id, Node { group, ancestors });
        self.update_descendants(id);
    }

    pub(crate) fn remove(&mut self, id: GroupId) {
        if let Some(old) = self.nodes.remove(&id) {
            self.set_child(false, old.group.parent, id);
            self.update_descendants(id);
        }
    }

    fn set_child(&mut self, present: bool, parent: Option<GroupId>, child: GroupId) {
        self.spans = Arc::default();
        let mut children = self.children.remove(&parent).unwrap_or_default();
        match (children.binary_search(&child), present) {
            (Err(position), true) => Arc::make_mut(&mut children).insert(position, child),
            (Ok(position), false) => _ = Arc::make_mut(&mut children).remove(position),
            _ => {}
        }
        if !children.is_empty() {
            self.children.insert(parent, children);
        }
    }

    /// The group itself, followed by its ancestors.
    fn lineage(&self, id: GroupId) -> Arc<[GroupId]> {
        std::iter::once(id).chain(self.ancestors(id).iter().copied()).collect()
    }

    /// Recomputes the ancestors of every group below `top`.
    fn update_descendants(&mut self, top: GroupId) {
        let mut parents = vec![top];
        while let Some(parent) = parents.pop() {
            let ancestors = self.lineage(parent);
            // While a server catches up on two moves, the first can create a cycle that the second removes.
            // Skipping `top` keeps this loop finite.
            let children: Vec<GroupId> = self.children(Some(parent)).filter(|&child| child != top).collect();
            for &child in &children {
                if let Some(node) = self.nodes.remove(&child) {
                    self.nodes.insert(child, Node { ancestors: ancestors.clone(), ..node });
                }
            }
            parents.extend(children);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ancestors_and_spans_are_correct_whatever_order_the_groups_arrive_in() {
        let (mut rng, mut tree) = (fastrand::Rng::with_seed(1), GroupTree::default());
        for _ in 0..200 {
            let mut ids: Vec<GroupId> = (0..8).map(GroupId).collect();
            rng.shuffle(&mut ids);
            ids.drain(..rng.usize(..3)).for_each(|id| tree.remove(id));
            let mut groups: Vec<Group> = (ids.iter().enumerate())
                .map(|(position, &id)| Group {
                    id,
                    parent: ids[..position].get(rng.usize(..=position)).copied(),
                    ..Group::default()
                })
                .collect();
            rng.shuffle(&mut groups);
            groups.into_iter().for_each(|group| tree.put(Arc::new(group)));
            for &id in &ids {
                let parent = |&id: &GroupId| tree.get(id).unwrap().parent;
                assert_eq!(tree.ancestors(id), Vec::from_iter(std::iter::successors(parent(&id), parent)));
                for top in (0..8).map(GroupId) {
                    assert_eq!(tree.is_within(id, top), id == top || tree.ancestors(id).contains(&top));
                }
            }
        }
    }
}
