//! The versions that a role has had.

use std::sync::Arc;

use jiff::Timestamp;

use crate::audit::{Difference, role_differences, role_differences_in};
use crate::catalog::Catalog;
use crate::organization::Organization;
use crate::role::RoleRecord;

#[derive(Debug, Clone)]
pub struct Version {
    /// Counted from 1 for each role.
    pub number: usize,
    /// `None` for the first version of a built-in role, which is the catalog's default.
    pub made: Option<Made>,
    pub before: Option<Arc<RoleRecord>>,
    pub role: Arc<RoleRecord>,
    /// The newest version, unless the catalog has changed the role since.
    pub is_current: bool,
}

/// The entry of the audit log that made a version.
#[derive(Debug, Clone)]
pub struct Made {
    pub sequence: i64,
    pub at: Timestamp,
    pub author: String,
    pub action: String,
    pub summary: String,
}

impl Version {
    /// From the role as it was just before.
    pub fn differences(&self, catalog: &Catalog) -> Vec<Difference> {
        role_differences(catalog, self.before.as_deref(), Some(&self.role))
    }

    /// As [`Self::differences`], with the names of the custom roles that it assigns.
    pub fn differences_in(&self, organization: &Organization) -> Vec<Difference> {
        role_differences_in(organization, self.before.as_deref(), Some(&self.role))
    }
}

/// How much of a version is restored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Extent {
    #[default]
    Whole,
    /// The role keeps today's name, API id and description.
    Permissions,
}

impl Extent {
    pub fn permissions_if(only_permissions: bool) -> Self {
        if only_permissions { Self::Permissions } else { Self::Whole }
    }
}
