//! What changed in one version of a role.

use super::{Difference, role_differences, role_differences_in};
use crate::model::catalog::Catalog;
use crate::model::role_version::Version;
use crate::organization::Organization;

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
