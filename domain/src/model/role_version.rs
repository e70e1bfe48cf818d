//! A role's version history, which is read from the audit log.

use std::sync::Arc;

use jiff::Timestamp;

use super::role::RoleRecord;

/// One version of a role.
#[derive(Debug, Clone)]
pub struct Version {
    /// Counts from 1 for each role.
    pub number: usize,
    /// `None` for the first version of a built-in role, which is the catalog's default.
    pub made: Option<VersionOrigin>,
    /// The role just before this version was written.
    pub before: Option<Arc<RoleRecord>>,
    pub role: Arc<RoleRecord>,
    /// Whether this is the newest version, and no catalog upgrade has changed the role since.
    pub is_current: bool,
}

/// The audit log entry that created a version.
#[derive(Debug, Clone)]
pub struct VersionOrigin {
    pub sequence: i64,
    pub at: Timestamp,
    pub author: String,
    pub action: String,
    pub summary: String,
}

/// How much of an earlier version to restore.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum RestoreScope {
    /// Everything, including the name, API id and description.
    #[default]
    Whole,
    /// Only what the role grants. It keeps its current name, API id and description.
    Permissions,
}

impl RestoreScope {
    pub fn permissions_if(only_permissions: bool) -> Self {
        if only_permissions { Self::Permissions } else { Self::Whole }
    }
}
