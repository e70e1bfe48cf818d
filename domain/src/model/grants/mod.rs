//! The contents of a role: its entries (permission names and patterns), and the grants that they expand to in
//! a catalog.

mod pattern;
mod validity;

use std::sync::Arc;

use indexmap::IndexMap;

pub use self::pattern::Pattern;
pub use self::validity::Validity;
use super::catalog::{Catalog, Permission, PermissionId};
use super::reach::Reach;

/// A role's contents as written: permission names and patterns, each with its reach if one is stated.
pub type Entries = IndexMap<String, Option<Reach>>;

impl Catalog {
    /// An upper bound on the number of grants that `entries` expand to, computed without expanding them.
    pub(crate) fn count_grants<'e>(&self, entries: impl IntoIterator<Item = &'e String>) -> usize {
        let count =
            |entry: &String| Pattern::parse(entry).map_or(1, |pattern| self.covered_by(pattern).len());
        entries.into_iter().map(count).fold(0, usize::saturating_add)
    }
}

/// Who defined a role. Only the vendor's roles may contain unassignable permissions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RoleOwner {
    Vendor,
    Organization,
}

impl RoleOwner {
    fn may_grant(self, permission: &Permission) -> bool {
        permission.assignable || self == Self::Vendor
    }
}

/// A role's entries with their patterns expanded, sorted by permission. A grant without a reach takes the
/// default reach of whoever holds the role.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Grants(Arc<[(PermissionId, Option<Reach>)]>);

impl Grants {
    /// Expands `entries` against the catalog, keeping the widest reach for each permission. Unknown names and
    /// reaches that are not offered are dropped.
    ///
    /// `unstated` is the reach of entries that state none. Pass `None` if that depends on the holder's base
    /// role.
    pub fn expand(catalog: &Catalog, entries: &Entries, author: RoleOwner, unstated: Option<Reach>) -> Self {
        let mut grants: Vec<(PermissionId, Option<Reach>)> = Vec::with_capacity(entries.len());
        for (entry, stated) in entries {
            let reach = stated.or(unstated);
            let mut grant = |permission: &Permission| {
                if reach.is_none_or(|reach| catalog.offers(permission, reach)) {
                    grants.push((permission.id, reach));
                }
            };
            match Pattern::parse(entry) {
                Some(pattern) => catalog
                    .covered_by(pattern)
                    .filter(|permission| author.may_grant(permission))
                    .for_each(grant),
                None => catalog.permission_named(entry).into_iter().for_each(&mut grant),
            }
        }
        grants.sort_unstable_by_key(|&(permission, reach)| (permission, std::cmp::Reverse(reach)));
        grants.dedup_by_key(|&mut (permission, _)| permission);
        Self(grants.into())
    }

    /// The reach at which `permission` is granted, if it is. `default` is the holder's default reach.
    #[inline]
    pub fn reach(&self, permission: PermissionId, default: Reach) -> Option<Reach> {
        self.stated(permission).map(|reach| reach.unwrap_or(default))
    }

    /// `None` if `permission` is not granted, and `Some(None)` if it is granted at the holder's default
    /// reach.
    #[inline]
    pub fn stated(&self, permission: PermissionId) -> Option<Option<Reach>> {
        let index = self.0.binary_search_by_key(&permission, |&(id, _)| id).ok()?;
        Some(self.0[index].1)
    }

    pub fn contains(&self, permission: PermissionId) -> bool {
        self.reach(permission, Reach::Own).is_some()
    }

    pub fn permissions(&self) -> impl ExactSizeIterator<Item = PermissionId> + '_ {
        self.0.iter().map(|&(permission, _)| permission)
    }

    pub fn iter(&self) -> impl Iterator<Item = (PermissionId, Option<Reach>)> + '_ {
        self.0.iter().copied()
    }
}
