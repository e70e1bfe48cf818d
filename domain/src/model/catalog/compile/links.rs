//! Compiles the links between permissions, `depends_on` and `replaced_by`, and rejects cycles and long chains.

use super::Compiler;
use crate::model::catalog::{Permission, PermissionId};
use crate::support::message::CatalogMessage;
use crate::support::names::PermissionName;

/// The evaluator follows links by recursion, so their depth is bounded.
const LONGEST_CHAIN: usize = 32;

impl Compiler<'_> {
    /// Resolves each link. Both ends must apply to the same type, except that a permission may depend on a
    /// capability.
    pub(super) fn add_links(&mut self) {
        for (index, (path, source)) in self.sources.clone().into_iter().enumerate() {
            let kind = self.catalog.permissions[index].resource;
            let mut link = |key: &str, name: &Option<String>, may_be_capability: bool| {
                let path = format!("{path}.{key}");
                let other = self.resolve_permission(&path, name.as_deref()?)?;
                let other = self.catalog.permission(other);
                if other.resource != kind && !(may_be_capability && other.resource.is_none()) {
                    let message = CatalogMessage::LinkAcrossTypes {
                        from: PermissionName::from(&source.name),
                        to: PermissionName::from(&other.name),
                    };
                    self.problems.add(path, message);
                }
                Some(other.id)
            };
            let depends_on = link("depends_on", &source.depends_on, true);
            let replaced_by = link("replaced_by", &source.replaced_by, false);
            let permission = &mut self.catalog.permissions[index];
            (permission.depends_on, permission.replaced_by) = (depends_on, replaced_by);
        }
    }

    /// Reports each cycle or overlong chain once, and cuts it so that the later checks can follow links safely.
    pub(super) fn break_cycles(&mut self) {
        let mut lengths = vec![None; self.catalog.permissions.len()];
        for index in 0..lengths.len() {
            self.chain_length(PermissionId(index as u32), &mut Vec::new(), &mut lengths);
        }
    }

    /// The length of the longest chain of links that starts at `id`, by depth-first search. `trail` is the
    /// current path, and `lengths` caches the results.
    fn chain_length(
        &mut self,
        id: PermissionId,
        trail: &mut Vec<PermissionId>,
        lengths: &mut [Option<usize>],
    ) -> usize {
        let index = id.0 as usize;
        if let Some(length) = lengths[index] {
            return length;
        }
        trail.push(id);
        let mut length = 1;
        let Permission { depends_on, replaced_by, .. } = self.catalog.permissions[index];
        for (key, next) in [("depends_on", depends_on), ("replaced_by", replaced_by)] {
            let Some(next) = next else { continue };
            let message = if let Some(start) = trail.iter().position(|&earlier| earlier == next) {
                let ids = trail[start..].iter().chain([&next]);
                let cycle = ids.map(|&id| PermissionName::from(&self.catalog.permission(id).name)).collect();
                CatalogMessage::CircularDependency { cycle }
            } else if trail.len() < LONGEST_CHAIN && self.chain_length(next, trail, lengths) < LONGEST_CHAIN {
                length = length.max(1 + lengths[next.0 as usize].unwrap_or(0));
                continue;
            } else {
                CatalogMessage::ChainTooLong { most: LONGEST_CHAIN }
            };
            self.problems.add(format!("{}.{key}", self.sources[index].0), message);
            let permission = &mut self.catalog.permissions[index];
            (permission.depends_on, permission.replaced_by) = (None, None);
        }
        trail.pop();
        lengths[index] = Some(length);
        length
    }
}
