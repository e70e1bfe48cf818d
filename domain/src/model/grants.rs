//! The contents of a role: its entries (permission names and patterns), and the grants that they expand to in
//! a catalog.

use std::sync::Arc;

use indexmap::IndexMap;

use super::catalog::{Catalog, Permission, PermissionId};
use super::reach::Reach;
use crate::support::limits;
use crate::support::wording::quote;

/// A role's contents as written: permission names and patterns, each with its reach if one is stated.
pub type Entries = IndexMap<String, Option<Reach>>;

/// A wildcard over permission names: `*`, `a:*` or `a:b:*`. The star is always a whole last segment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pattern<'a> {
    prefix: &'a str,
}

impl<'a> Pattern<'a> {
    /// Returns `None` if `entry` is not a well-formed pattern.
    pub fn parse(entry: &'a str) -> Option<Self> {
        let prefix = entry.strip_suffix('*')?;
        let whole_segments = prefix.is_empty()
            || prefix.strip_suffix(':').is_some_and(|path| path.split(':').all(|part| !part.is_empty()));
        (whole_segments && !prefix.contains('*')).then_some(Self { prefix })
    }

    /// The narrowest pattern that covers all of `names`, or `None` if only `*` does.
    pub fn narrowest_covering(names: &[&str]) -> Option<String> {
        let first = names.first()?;
        let mut prefixes = first.rmatch_indices(':').map(|(colon, _)| &first[..=colon]);
        let shared = prefixes.find(|prefix| names.iter().all(|name| name.starts_with(prefix)))?;
        Some(format!("{shared}*")).filter(|pattern| Pattern::parse(pattern).is_some())
    }

    /// The text before the star, with which every covered name starts.
    pub(crate) fn prefix(self) -> &'a str {
        self.prefix
    }

    /// Every pattern that could cover a name or another pattern, widest first. For `a:b:c` these are `*`,
    /// `a:*` and `a:b:*`. Looking them up is faster than testing each pattern of a large role.
    pub(crate) fn all_covering(entry: &str) -> impl Iterator<Item = String> {
        let ends = std::iter::once(0).chain(entry.match_indices(':').map(|(colon, _)| colon + 1));
        ends.map(|end| format!("{}*", &entry[..end])).filter(|pattern| Pattern::parse(pattern).is_some())
    }

    /// Whether the pattern matches a permission name, or everything that another pattern matches.
    pub fn covers(self, entry: &str) -> bool {
        entry.starts_with(self.prefix)
    }
}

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

/// Validates a role's entries. The fields describe the kind of role that they are for.
#[derive(Debug, Clone, Copy)]
pub struct Validity<'a> {
    pub catalog: &'a Catalog,
    pub author: RoleOwner,
    /// The reach of entries that state none, as for [`Grants::expand`].
    pub unstated: Option<Reach>,
    /// Whether an entry may state a reach of its own.
    pub may_state_reach: bool,
    /// For a resource role, its resource type.
    pub resource: Option<&'a str>,
}

impl Validity<'_> {
    /// Validates one entry on its own. [`Self::missing_dependencies`] checks the entries together.
    pub fn check_entry(&self, entry: &str, reach: Option<Reach>) -> Result<(), String> {
        if reach.is_some() && !self.may_state_reach {
            return Err(format!("{} cannot have a reach of its own in this role.", quote(entry)));
        }
        if let Some(pattern) = Pattern::parse(entry) {
            let covers_any = self.catalog.covered_by(pattern).next().is_some();
            return if covers_any { Ok(()) } else { Err(format!("{} matches no permission.", quote(entry))) };
        }
        if entry.contains('*') {
            return Err(format!("{} is not a pattern: the star must be a whole last segment.", quote(entry)));
        }
        let permission = self
            .catalog
            .permission_named(entry)
            .ok_or_else(|| format!("There is no permission named {}.", quote(entry)))?;
        let kind = permission.resource.map(|kind| self.catalog.resource_type(kind).name.as_str());
        match (reach, self.resource) {
            _ if !self.author.may_grant(permission) => {
                Err(format!("{} comes only with a base role or a built-in role.", permission.mention()))
            }
            (_, Some(wanted)) if kind != Some(wanted) => {
                Err(format!("{} does not apply to the type “{wanted}”.", permission.mention()))
            }
            (Some(_), _) if kind.is_none() => {
                Err(format!("{} is on or off, and has no reach.", permission.mention()))
            }
            (Some(reach), _) if !self.catalog.offers(permission, reach) => {
                Err(format!("{} does not offer the reach “{}”.", permission.mention(), reach.name()))
            }
            _ => Ok(()),
        }
    }

    /// Reports each granted permission whose dependency is missing or has a narrower reach. Only checks those
    /// for which `matters` is true, and stops at a limit.
    pub fn missing_dependencies(
        &self,
        entries: &Entries,
        matters: impl Fn(&Permission) -> bool,
    ) -> Vec<String> {
        let grants = Grants::expand(self.catalog, entries, self.author, self.unstated);
        let missing = |(id, reach): (PermissionId, Option<Reach>)| {
            let permission = self.catalog.permission(id);
            let needed = self.catalog.permission(permission.depends_on?);
            // A dependency that this kind of role cannot contain must come from the holder's other roles.
            let cannot_contain_it =
                !self.author.may_grant(needed) || (self.resource.is_some() && needed.resource.is_none());
            if cannot_contain_it || !matters(permission) {
                return None;
            }
            let reach = reach.unwrap_or(Reach::Organization);
            match grants.reach(needed.id, reach) {
                None => Some(format!("{} needs {}.", permission.mention(), needed.mention())),
                Some(held) if held < reach && needed.resource.is_some() => Some(format!(
                    "{} needs {} with a reach at least as wide.",
                    permission.mention(),
                    needed.mention()
                )),
                Some(_) => None,
            }
        };
        grants.iter().filter_map(missing).take(limits::MISSING_DEPENDENCIES_REPORTED).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Pattern;

    #[test]
    fn the_star_is_a_whole_last_segment() {
        for pattern in ["*", "a:*", "a:b:*"] {
            assert!(Pattern::parse(pattern).is_some(), "{pattern}");
        }
        for other in ["a*", "a:*:b", "a:*:*", ":*", "a::*", "**", "a:b"] {
            assert!(Pattern::parse(other).is_none(), "{other}");
        }
    }

    #[test]
    fn a_pattern_matches_whole_segments() {
        let pattern = Pattern::parse("site:*").unwrap();
        assert!(pattern.covers("site:read"));
        assert!(pattern.covers("site:room:*"));
        assert!(!pattern.covers("sites:read"));
        assert!(!pattern.covers("*"));
    }
}
