//! The groups, each with its ancestors and its span, so that a division's reach costs the same at any depth.

use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashMapExt};

use super::cow_map::CowMap;
use crate::model::group::{Group, GroupId};

#[derive(Debug, Clone, Default)]
pub(crate) struct GroupTree {
    nodes: CowMap<GroupId, Node>,
    /// In the order of their ids.
    children: CowMap<Option<GroupId>, Arc<Vec<GroupId>>>,
    /// Worked out when first needed, and shared by the snapshots in which the tree has the same shape.
    spans: Arc<OnceLock<HashMap<GroupId, Span>>>,
}

/// The places that a group and all below it take in a walk from the top. Small, so that all stay in the cache.
#[derive(Debug, Clone, Copy)]
struct Span {
    first: u32,
    len: u32,
}

#[derive(Debug, Clone)]
struct Node {
    group: Arc<Group>,
    /// Its parent first.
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

    #[inline]
    pub(crate) fn is_within(&self, group: GroupId, top: GroupId) -> bool {
        let spans = self.spans.get_or_init(|| self.walk());
        match (spans.get(&group), spans.get(&top)) {
            (Some(group), Some(top)) => group.first.wrapping_sub(top.first) < top.len,
            _ => group == top,
        }
    }

    #[cold]
    fn walk(&self) -> HashMap<GroupId, Span> {
        let mut spans = HashMap::with_capacity(self.len());
        // A group is met twice: on the way down, and then with its place on the way back.
        let mut ahead: Vec<(GroupId, Option<u32>)> = self.children(None).map(|id| (id, None)).collect();
        let mut place = 0;
        while let Some((id, first)) = ahead.pop() {
            if let Some(first) = first {
                spans.insert(id, Span { first, len: place - first });
                continue;
            }
            ahead.push((id, Some(place)));
            ahead.extend(self.children(Some(id)).map(|child| (child, None)));
            place += 1;
        }
        spans
    }

    /// Groups may arrive in any order, also a child before its parent.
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
        self.retrace_below(id);
    }

    pub(crate) fn remove(&mut self, id: GroupId) {
        if let Some(old) = self.nodes.remove(&id) {
            self.set_child(false, old.group.parent, id);
            self.retrace_below(id);
        }
    }

    fn set_child(&mut self, linked: bool, parent: Option<GroupId>, child: GroupId) {
        self.spans = Arc::default();
        let mut children = self.children.remove(&parent).unwrap_or_default();
        match (children.binary_search(&child), linked) {
            (Err(place), true) => Arc::make_mut(&mut children).insert(place, child),
            (Ok(place), false) => _ = Arc::make_mut(&mut children).remove(place),
            _ => {}
        }
        if !children.is_empty() {
            self.children.insert(parent, children);
        }
    }

    fn lineage(&self, id: GroupId) -> Arc<[GroupId]> {
        std::iter::once(id).chain(self.ancestors(id).iter().copied()).collect()
    }

    fn retrace_below(&mut self, top: GroupId) {
        let mut parents = vec![top];
        while let Some(parent) = parents.pop() {
            let ancestors = self.lineage(parent);
            // While a server catches up on two moves, the first can close a circle that the second opens.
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
    fn ancestors_and_spans_come_out_right_in_whatever_order_a_new_shape_arrives() {
        let (mut dice, mut tree) = (fastrand::Rng::with_seed(1), GroupTree::default());
        for _ in 0..200 {
            let mut ids: Vec<GroupId> = (0..8).map(GroupId).collect();
            dice.shuffle(&mut ids);
            ids.drain(..dice.usize(..3)).for_each(|id| tree.remove(id));
            let mut groups: Vec<Group> = (ids.iter().enumerate())
                .map(|(place, &id)| Group {
                    id,
                    parent: ids[..place].get(dice.usize(..=place)).copied(),
                    ..Group::default()
                })
                .collect();
            dice.shuffle(&mut groups);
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
