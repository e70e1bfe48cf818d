//! What another version of a catalog does to the organizations that use it, and whether it may be loaded.

mod access;
mod changes;
mod organization;

use serde::Serialize;

pub use self::access::{Effect, Finding};
pub use self::changes::CatalogChanges;
pub use self::organization::OrganizationReport;
use crate::support::refusal::{Problems, Refusal};
use crate::support::wording::join_list;

/// A sentence names this many permissions, people or organizations, and counts the rest.
const MOST_NAMED: usize = 8;

/// What the operator has agreed to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Consent {
    pub losses: bool,
    pub lockout: bool,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Report {
    pub changes: CatalogChanges,
    /// Those to which it does anything, by alias.
    pub organizations: Vec<OrganizationReport>,
    /// How many others use the catalog.
    pub unaffected: usize,
}

impl Report {
    pub fn add(&mut self, organization: OrganizationReport) {
        if organization.is_empty() {
            self.unaffected += 1;
        } else {
            let place = self.organizations.partition_point(|other| other.alias < organization.alias);
            self.organizations.insert(place, organization);
        }
    }

    /// The consent without which it is refused.
    pub fn needs(&self) -> Consent {
        Consent {
            losses: self.organizations.iter().any(OrganizationReport::takes_away),
            lockout: self.organizations.iter().any(|organization| organization.locks_out),
        }
    }

    pub fn check(&self, given: Consent) -> Result<(), Refusal> {
        let mut problems = Problems::default();
        let mut refuse = |is_met: fn(&OrganizationReport) -> bool, message: &dyn Fn(&str) -> String| {
            let met = self.organizations.iter().filter(|organization| is_met(organization));
            let aliases: Vec<&String> = met.map(|organization| &organization.alias).collect();
            if !aliases.is_empty() {
                problems.taken("", message(&join_list(&aliases, MOST_NAMED)));
            }
        };
        refuse(|it| !it.obstacles.is_empty(), &|aliases| format!("It does not fit the data of {aliases}."));
        if !given.losses {
            refuse(OrganizationReport::takes_away, &|aliases| format!("It takes access away in {aliases}."));
        }
        if !given.lockout {
            refuse(|it| it.locks_out, &|aliases| format!("It leaves nobody to manage roles in {aliases}."));
        }
        problems.finish()
    }

    /// As [`Self::check`], where nobody has been asked. Then a new name counts too, because an application
    /// that asks by the old one would be denied. So does a change to who may administer access.
    pub fn check_unattended(&self) -> Result<(), Refusal> {
        self.check(Consent::default())?;
        let is_used = self.organizations.len() + self.unaffected > 0;
        if is_used && !self.changes.renamed.is_empty() {
            return Err(Refusal::conflict("", "It renames permissions that applications may still ask for."));
        }
        if is_used && self.changes.changes_administration {
            return Err(Refusal::conflict(
                "",
                "It changes who may administer access, by guards or delegation.",
            ));
        }
        Ok(())
    }
}
