//! Validates a role's entries against the catalog.

use super::{Entries, Grants, Pattern, RoleOwner};
use crate::model::catalog::{Catalog, Permission, PermissionId};
use crate::model::reach::Reach;
use crate::support::limits;
use crate::support::message::{CatalogMessage, Message, ModelMessage, Quoted};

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
    /// Validates one entry on its own. [`Self::unmet_dependencies`] checks the entries together.
    pub fn validate_entry(&self, entry: &str, reach: Option<Reach>) -> Result<(), Message> {
        if reach.is_some() && !self.may_state_reach {
            return Err(ModelMessage::ReachNotAllowed { entry: Quoted::new(entry) }.into());
        }
        if let Some(pattern) = Pattern::parse(entry) {
            return match self.catalog.covered_by(pattern).next() {
                Some(_) => Ok(()),
                None => Err(ModelMessage::PatternMatchesNothing { entry: Quoted::new(entry) }.into()),
            };
        }
        if entry.contains('*') {
            return Err(ModelMessage::MalformedPattern { entry: Quoted::new(entry) }.into());
        }
        let permission = self
            .catalog
            .permission_named(entry)
            .ok_or_else(|| CatalogMessage::UnknownPermission { name: Quoted::new(entry) })?;
        let kind = permission.resource.map(|kind| self.catalog.resource_type(kind).name.as_str());
        let problem = match (reach, self.resource) {
            _ if !self.author.may_grant(permission) => {
                ModelMessage::Unassignable { permission: permission.term() }
            }
            (_, Some(wanted)) if kind != Some(wanted) => ModelMessage::WrongResourceType {
                permission: permission.term(),
                resource_type: wanted.into(),
            },
            (Some(_), _) if kind.is_none() => {
                ModelMessage::CapabilityHasNoReach { permission: permission.term() }
            }
            (Some(reach), _) if !self.catalog.offers(permission, reach) => {
                ModelMessage::ReachNotOffered { permission: permission.term(), reach: reach.name() }
            }
            _ => return Ok(()),
        };
        Err(problem.into())
    }

    /// Reports each granted permission whose dependency is missing or has a narrower reach. Only checks those
    /// for which `matters` is true, and stops at a limit.
    pub fn unmet_dependencies(
        &self,
        entries: &Entries,
        matters: impl Fn(&Permission) -> bool,
    ) -> Vec<Message> {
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
                None => Some(ModelMessage::MissingDependency {
                    permission: permission.term(),
                    needs: needed.term(),
                }),
                Some(held) if held < reach && needed.resource.is_some() => {
                    Some(ModelMessage::NarrowerDependency {
                        permission: permission.term(),
                        needs: needed.term(),
                    })
                }
                Some(_) => None,
            }
        };
        grants
            .iter()
            .filter_map(missing)
            .take(limits::MISSING_DEPENDENCIES_REPORTED)
            .map(Message::from)
            .collect()
    }
}
