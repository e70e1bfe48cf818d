//! Restoring a version of a role. It is an edit or a reset under another name, so it has no rules of its own.

use crate::command::{ExpectedVersion, RoleEdit};
use crate::model::catalog::Operation;
use crate::model::role_version::{RestoreScope, Version};
use crate::plan::{Planned, Planner, done};
use crate::support::refusal::Refusal;

impl Planner<'_> {
    pub(crate) fn restore_role(
        &mut self,
        api_id: &str,
        seen: ExpectedVersion,
        version: Option<&Version>,
        extent: RestoreScope,
    ) -> Planned {
        self.authority.require(Operation::ManageRoles)?;
        let role = self.org.role_by_api_id(api_id).ok_or_else(|| Refusal::not_found("role"))?.clone();
        let Version { number, role: earlier, .. } = version
            .filter(|version| version.role.id == role.id)
            .ok_or_else(|| Refusal::not_found("version"))?;
        // What a built-in role is called is the catalog's to say.
        let text =
            |text: &String| (extent == RestoreScope::Whole && !role.is_builtin()).then(|| text.clone());
        let edit = RoleEdit {
            api_id: text(&earlier.api_id),
            name: text(&earlier.name),
            description: text(&earlier.description),
            resource: None,
            permissions: Some(earlier.entries.keys().cloned().collect()),
            reach: Some(earlier.stated_reaches()),
            // A role that has been deleted since cannot be assigned again.
            assigns: Some(self.org.assigned_api_ids(earlier)),
        };
        let outcome = match self.catalog.builtin_role(&role.id) {
            Some(default) if default.gives_same_as(earlier) => self.reset_role(api_id, seen)?,
            _ => self.update_role(api_id, seen, &edit)?,
        };
        let part = if extent == RestoreScope::Permissions { "the permissions of " } else { "" };
        done(outcome.subject, format!("Restored {part}version {number} of the role {}", role.name))
    }
}
