//! Validates a role's entries against the catalog.

use super::{Entries, Grants, Pattern, RoleOwner};
use crate::model::catalog::{Catalog, Permission, PermissionId};
use crate::model::reach::Reach;
use crate::support::limits;
use crate::support::wording::quote;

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
