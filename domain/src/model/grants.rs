//! What a role names, and the permissions that this comes to in a catalog.

use std::sync::Arc;

use indexmap::IndexMap;

use super::catalog::{Catalog, Permission, PermissionId};
use super::reach::Reach;
use crate::support::limits;
use crate::support::wording::quote;

/// Permission names and patterns, each with the reach stated for it.
pub type Entries = IndexMap<String, Option<Reach>>;

/// `*`, `a:*` or `a:b:*`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pattern<'a> {
    prefix: &'a str,
}

impl<'a> Pattern<'a> {
    pub fn parse(entry: &'a str) -> Option<Self> {
        let prefix = entry.strip_suffix('*')?;
        let whole_segments = prefix.is_empty()
            || prefix.strip_suffix(':').is_some_and(|path| path.split(':').all(|part| !part.is_empty()));
        (whole_segments && !prefix.contains('*')).then_some(Self { prefix })
    }

    /// The narrowest pattern but `*` that covers all of these names.
    pub fn narrowest_covering(names: &[&str]) -> Option<String> {
        let first = names.first()?;
        let mut prefixes = first.rmatch_indices(':').map(|(colon, _)| &first[..=colon]);
        let shared = prefixes.find(|prefix| names.iter().all(|name| name.starts_with(prefix)))?;
        Some(format!("{shared}*")).filter(|pattern| Pattern::parse(pattern).is_some())
    }

    /// What every name that it covers starts with.
    pub(crate) fn prefix(self) -> &'a str {
        self.prefix
    }

    /// Every pattern that could cover a name or another pattern, the widest first: `*`, `a:*` and `a:b:*` for
    /// `a:b:c`. Looking these up is quicker than trying each pattern of a large role.
    pub(crate) fn all_covering(entry: &str) -> impl Iterator<Item = String> {
        let ends = std::iter::once(0).chain(entry.match_indices(':').map(|(colon, _)| colon + 1));
        ends.map(|end| format!("{}*", &entry[..end])).filter(|pattern| Pattern::parse(pattern).is_some())
    }

    /// Whether it covers a permission's name, or all that another pattern does.
    pub fn covers(self, entry: &str) -> bool {
        entry.starts_with(self.prefix)
    }
}

impl Catalog {
    /// How many grants these entries come to at most, counted without expanding their patterns.
    pub(crate) fn count_grants<'e>(&self, entries: impl IntoIterator<Item = &'e String>) -> usize {
        let count =
            |entry: &String| Pattern::parse(entry).map_or(1, |pattern| self.covered_by(pattern).len());
        entries.into_iter().map(count).fold(0, usize::saturating_add)
    }
}

/// Who wrote a role. Only the vendor's may hold unassignable permissions.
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

/// Entries with their patterns expanded, sorted by permission. No reach means the holder's default.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Grants(Arc<[(PermissionId, Option<Reach>)]>);

impl Grants {
    /// `unstated` is the reach of an entry that states none, where that does not depend on the holder.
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

    #[inline]
    pub fn reach(&self, permission: PermissionId, default: Reach) -> Option<Reach> {
        self.stated(permission).map(|reach| reach.unwrap_or(default))
    }

    /// `None` if it is not granted; and else its reach, unless that is the holder's default.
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

/// The circumstances in which a list of entries is judged.
#[derive(Debug, Clone, Copy)]
pub struct Validity<'a> {
    pub catalog: &'a Catalog,
    pub author: RoleOwner,
    pub unstated: Option<Reach>,
    pub may_state_reach: bool,
    /// The type that a resource role is for.
    pub resource: Option<&'a str>,
}

impl Validity<'_> {
    /// What is wrong with one entry, taken alone.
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

    /// A sentence for each permission that `matters` and lacks what it depends on, up to a limit.
    pub fn missing_dependencies(
        &self,
        entries: &Entries,
        matters: impl Fn(&Permission) -> bool,
    ) -> Vec<String> {
        let grants = Grants::expand(self.catalog, entries, self.author, self.unstated);
        let missing = |(id, reach): (PermissionId, Option<Reach>)| {
            let permission = self.catalog.permission(id);
            let needed = self.catalog.permission(permission.depends_on?);
            // What this role cannot name comes from the holder's other roles.
            let out_of_its_hands =
                !self.author.may_grant(needed) || (self.resource.is_some() && needed.resource.is_none());
            if out_of_its_hands || !matters(permission) {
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
