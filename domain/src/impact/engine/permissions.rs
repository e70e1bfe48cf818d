//! Matches the permissions of the two states.
//!
//! A permission's id is its position in one version of a catalog, so two versions are matched by name.

use std::ops::Index;
use std::sync::Arc;

use foldhash::HashSet;

use super::States;
use crate::model::catalog::{Catalog, Permission, PermissionId};

/// A position in [`PermissionMatches`].
pub(crate) type MatchId = usize;

/// One permission in both states. A side is missing if that state's catalog does not have it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PermissionMatch<'a> {
    pub(crate) before: Option<&'a Permission>,
    pub(crate) after: Option<&'a Permission>,
    /// The permission after the change, or before it if it is removed.
    pub(crate) latest: &'a Permission,
}

/// Every permission of either state: those of the earlier catalog in its order, and then the added ones.
#[derive(Debug)]
pub(crate) struct PermissionMatches<'a> {
    matches: Vec<PermissionMatch<'a>>,
    catalog_changed: bool,
}

impl<'a> PermissionMatches<'a> {
    pub(crate) fn between(states: States<'a>) -> Self {
        let [before, after] = states.map(|state| state.catalog());
        let catalog_changed = !Arc::ptr_eq(before, after);
        let matched = |old: &'a Permission| {
            let new = if catalog_changed { successor(after, old) } else { Some(old) };
            PermissionMatch { before: Some(old), after: new, latest: new.unwrap_or(old) }
        };
        let mut matches: Vec<PermissionMatch<'a>> = before.permissions().map(matched).collect();
        if catalog_changed {
            let kept: HashSet<PermissionId> = matches.iter().filter_map(|one| Some(one.after?.id)).collect();
            let added = after.permissions().filter(|new| !kept.contains(&new.id));
            matches.extend(added.map(|new| PermissionMatch { before: None, after: Some(new), latest: new }));
        }
        Self { matches, catalog_changed }
    }

    /// Whether the states have different versions of the catalog.
    pub(super) fn catalog_changed(&self) -> bool {
        self.catalog_changed
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (MatchId, &PermissionMatch<'a>)> {
        self.matches.iter().enumerate()
    }
}

impl<'a> Index<MatchId> for PermissionMatches<'a> {
    type Output = PermissionMatch<'a>;

    fn index(&self, id: MatchId) -> &Self::Output {
        &self.matches[id]
    }
}

/// The permission of `catalog` that has the name of `old`, which is from an earlier version, or was renamed
/// from it.
pub(crate) fn successor<'a>(catalog: &'a Catalog, old: &Permission) -> Option<&'a Permission> {
    catalog.permission_named(&old.name).or_else(|| catalog.permission_once_named(&old.name))
}
