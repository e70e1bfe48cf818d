//! Returns an organization's current snapshot.
//!
//! This is part of the write path because reading can commit: an organization that is past the deadline of
//! its legacy system is migrated first. So the deadline holds even if no server was running when it passed.

use std::sync::Arc;
use std::time::Duration;

use domain::{Command, Organization, OrganizationId};

use super::{Committed, Scope, Writer};
use crate::snapshots::spawn_with_timeout;
use crate::{Author, Result, Store};

/// How long a decision waits for its organization to be loaded.
pub(crate) const DECISION_LOAD_TIMEOUT: Duration = Duration::from_secs(10);

impl Store {
    /// The organization as it is now. The snapshot's revision is checked against the database on every call.
    pub async fn organization(&self, id: OrganizationId) -> Result<Arc<Organization>> {
        let organization = self.snapshots().load_current(id).await?;
        self.writer().migrate_if_overdue(organization).await
    }

    /// The organization as it was at most a second ago, with every write that was made through this store.
    /// Decisions use it, because it normally takes no query.
    pub async fn recent_organization(&self, id: OrganizationId) -> Result<Arc<Organization>> {
        self.snapshots().ensure_recent().await?;
        if let Some(cached) = self.shared.organizations.recent(id)
            && !self.writer().is_overdue(&cached)
        {
            return Ok(cached);
        }
        let store = self.clone();
        Box::pin(spawn_with_timeout(DECISION_LOAD_TIMEOUT, async move { store.organization(id).await })).await
    }
}

impl Writer<'_> {
    /// Whether the organization is past its deadline. Most have none, and for those the clock is not read.
    pub(crate) fn is_overdue(self, organization: &Organization) -> bool {
        organization.legacy().is_some() && organization.is_past_deadline(self.store.now())
    }

    /// Ends the organization's legacy system if its deadline has passed, and returns the resulting snapshot.
    pub(super) async fn migrate_if_overdue(
        self,
        organization: Arc<Organization>,
    ) -> Result<Arc<Organization>> {
        if !self.is_overdue(&organization) {
            return Ok(organization);
        }
        let scope = Scope::Existing(organization.id());
        let pending = self.lock_and_write(scope, Author::Deadline, &Command::EndLegacy).await?;
        // There are no changes if another request or server got there first.
        let ended = if pending.plan.changes.is_empty() {
            Committed::from_plan(pending.plan)
        } else {
            self.commit_command(pending).await?
        };
        Ok(ended.organization)
    }
}
