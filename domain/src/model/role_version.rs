//! The versions that a role has had.

use std::sync::Arc;

use jiff::Timestamp;

use super::role::RoleRecord;

#[derive(Debug, Clone)]
pub struct Version {
    /// Counted from 1 for each role.
    pub number: usize,
    /// `None` for the first version of a built-in role, which is the catalog's default.
    pub made: Option<VersionOrigin>,
    pub before: Option<Arc<RoleRecord>>,
    pub role: Arc<RoleRecord>,
    /// The newest version, unless the catalog has changed the role since.
    pub is_current: bool,
}

/// The entry of the audit log that made a version.
#[derive(Debug, Clone)]
pub struct VersionOrigin {
    pub sequence: i64,
    pub at: Timestamp,
    pub author: String,
    pub action: String,
    pub summary: String,
}

/// How much of a version is restored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum RestoreScope {
    #[default]
    Whole,
    /// The role keeps today's name, API id and description.
    Permissions,
}

impl RestoreScope {
    pub fn permissions_if(only_permissions: bool) -> Self {
        if only_permissions { Self::Permissions } else { Self::Whole }
    }
}
