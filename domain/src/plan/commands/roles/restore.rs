//! The command that restores an earlier version of a role. It runs as an update or a reset, and has their
//! rules.

use crate::command::{ExpectedVersion, RoleEdit};
use crate::model::role_version::{RestoreScope, Version};
use crate::plan::{Planned, Planner, done};
use crate::support::message::{Noun, SummaryMessage};
use crate::support::refusal::Refusal;

impl Planner<'_> {
    pub(crate) fn restore_role(
        &mut self,
        api_id: &str,
        seen: ExpectedVersion,
        version: Option<&Version>,
        scope: RestoreScope,
    ) -> Planned {
        // The expected version, `seen`, is checked later, so that an unknown history version is reported
        // first.
        let role = self.role_to_change(api_id, None)?;
        let Version { number, role: earlier, .. } = version
            .filter(|version| version.role.id == role.id)
            .ok_or_else(|| Refusal::no_such(Noun::Version))?;
        // A built-in role's name, API id and description come from the catalog.
        let restores_text = scope == RestoreScope::Whole && !role.is_builtin();
        let edit = RoleEdit {
            api_id: restores_text.then(|| earlier.api_id.clone()),
            name: restores_text.then(|| earlier.name.clone()),
            description: restores_text.then(|| earlier.description.clone()),
            resource: None,
            permissions: Some(earlier.entries.keys().cloned().collect()),
            reach: Some(earlier.stated_reaches()),
            // This leaves out the roles that have been deleted since.
            assigns: Some(self.draft.assigned_api_ids(earlier)),
        };
        let outcome = match self.catalog.builtin_role(&role.id) {
            Some(default) if default.gives_same_as(earlier) => self.reset_role(api_id, seen)?,
            _ => self.update_role(api_id, seen, &edit)?,
        };
        let (role, version) = (role.name.clone(), *number);
        let summary = match scope {
            RestoreScope::Whole => SummaryMessage::RoleRestored { role, version },
            RestoreScope::Permissions => SummaryMessage::RolePermissionsRestored { role, version },
        };
        done(outcome.subject, summary)
    }
}
