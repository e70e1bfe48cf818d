//! The report on a catalog upgrade: what a new version of a catalog would do to the organizations that use
//! it, and whether it may be loaded.
//!
//! `changes` compares the two catalogs. `organization` compares one organization under both: its roles, and
//! through `access` and `guards` its users' access.

mod access;
mod changes;
mod finding;
mod guards;
mod organization;

use serde::Serialize;

pub use self::changes::CatalogChanges;
pub use self::finding::{Effect, Finding};
pub use self::organization::OrganizationReport;
use crate::support::message::{Listed, UpgradeMessage};
use crate::support::refusal::{Problems, Refusal};

/// A sentence names this many permissions, people or organizations, and counts the rest.
const MOST_NAMED: usize = 8;

/// The harmful effects of an upgrade that the operator has agreed to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Consent {
    /// Users or roles may lose access.
    pub losses: bool,
    /// An organization may be left without an administrator.
    pub lockout: bool,
}

/// What an upgrade does to a catalog and to all the organizations that use it.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Report {
    pub changes: CatalogChanges,
    /// The organizations that it affects, sorted by alias.
    pub organizations: Vec<OrganizationReport>,
    /// How many other organizations use the catalog.
    pub unaffected: usize,
}

impl Report {
    /// Lists an organization if the upgrade affects it, and otherwise counts it.
    pub fn add(&mut self, organization: OrganizationReport) {
        if organization.is_empty() {
            self.unaffected += 1;
        } else {
            let index = self.organizations.partition_point(|other| other.alias < organization.alias);
            self.organizations.insert(index, organization);
        }
    }

    /// The consent that the upgrade needs.
    pub fn needs(&self) -> Consent {
        Consent {
            losses: self.organizations.iter().any(OrganizationReport::takes_away),
            lockout: self.organizations.iter().any(|organization| organization.locks_out),
        }
    }

    /// Refuses an upgrade that does not fit an organization's data, or that needs more consent than was
    /// given.
    pub fn check(&self, given: Consent) -> Result<(), Refusal> {
        let mut problems = Problems::default();
        if let Some(organizations) = self.aliases_where(|it| !it.obstacles.is_empty()) {
            problems.taken("", UpgradeMessage::Blocked { organizations });
        }
        if let Some(organizations) = self.aliases_where(|it| !given.losses && it.takes_away()) {
            problems.taken("", UpgradeMessage::TakesAccess { organizations });
        }
        if let Some(organizations) = self.aliases_where(|it| !given.lockout && it.locks_out) {
            problems.taken("", UpgradeMessage::LocksOut { organizations });
        }
        problems.finish()
    }

    /// As [`Self::check`], for an upgrade that no operator has reviewed. It also refuses a renamed
    /// permission, because an application that asks by the old name would be denied, and a change to who may
    /// administer access.
    pub fn check_unattended(&self) -> Result<(), Refusal> {
        self.check(Consent::default())?;
        let is_used = self.organizations.len() + self.unaffected > 0;
        if is_used && !self.changes.renamed.is_empty() {
            return Err(Refusal::conflict("", UpgradeMessage::RenamesPermissions));
        }
        if is_used && self.changes.changes_administration {
            return Err(Refusal::conflict("", UpgradeMessage::ChangesAdministration));
        }
        Ok(())
    }

    fn aliases_where(&self, condition: impl Fn(&OrganizationReport) -> bool) -> Option<Listed> {
        listed(self.organizations.iter().filter(|it| condition(it)).map(|it| it.alias.as_str()))
    }
}

/// Names for a message, or `None` if there are none.
fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> Option<Listed> {
    let mut names = names.into_iter().map(str::to_owned).peekable();
    names.peek().is_some().then(|| Listed::new(names, MOST_NAMED))
}
