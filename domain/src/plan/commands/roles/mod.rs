//! The commands that create, update and reset a role.

mod delete;
mod edit;
mod restore;

use super::check_version;
use crate::command::{ExpectedVersion, RoleEdit};
use crate::model::catalog::Operation;
use crate::model::change::ChangeTarget;
use crate::model::grants::Entries;
use crate::model::role::{Role, RoleId, RoleRecord};
use crate::plan::{Planned, Planner, done};
use crate::support::message::{CommandMessage, Noun, SummaryMessage};
use crate::support::refusal::Refusal;
use crate::support::text::slug;

impl Planner<'_> {
    pub(super) fn create_role(&mut self, edit: &RoleEdit) -> Planned {
        self.authority.require(Operation::ManageRoles)?;
        let name = edit.name.clone().unwrap_or_default();
        let api_id = edit.api_id.clone().unwrap_or_else(|| self.free_api_id(&name));
        let edit = RoleEdit { name: Some(name), api_id: Some(api_id), ..edit.clone() };
        let blank = self.blank_role();
        let record = self.edited_role(None, blank, &edit)?;
        let (id, role) = (record.id.clone(), record.name.clone());
        self.write_role(record)?;
        done(ChangeTarget::Role(id), SummaryMessage::RoleCreated { role })
    }

    pub(super) fn update_role(&mut self, api_id: &str, seen: ExpectedVersion, edit: &RoleEdit) -> Planned {
        let old = self.role_to_change(api_id, seen)?;
        let record = self.edited_role(Some(&old), RoleRecord::clone(&old), edit)?;
        let summary = match (old.name.clone(), record.name.clone()) {
            (role, name) if role == name => SummaryMessage::RoleChanged { role },
            (role, name) => SummaryMessage::RoleRenamed { role, name },
        };
        if record != *old.record {
            // Once edited, a role that a switch generated is the organization's own, and survives switching
            // back.
            self.write_role(RoleRecord { generated: false, ..record })?;
        }
        done(ChangeTarget::Role(old.id.clone()), summary)
    }

    pub(super) fn reset_role(&mut self, api_id: &str, seen: ExpectedVersion) -> Planned {
        let role = self.role_to_change(api_id, seen)?;
        let Some(default) = self.catalog.builtin_role(&role.id) else {
            return Err(Refusal::invalid("", CommandMessage::RoleHasNoDefault));
        };
        self.write_role(RoleRecord::clone(default))?;
        done(ChangeTarget::Role(role.id.clone()), SummaryMessage::RoleReset { role: role.name.clone() })
    }

    /// The role with this API id, if the actor manages roles and has seen its current version.
    fn role_to_change(&self, api_id: &str, seen: ExpectedVersion) -> Result<Role, Refusal> {
        self.authority.require(Operation::ManageRoles)?;
        let role = self.draft.role_by_api_id(api_id).ok_or_else(|| Refusal::no_such(Noun::Role))?;
        check_version(seen, role.version, Noun::Role)?;
        Ok(role.clone())
    }

    /// An empty custom role with a random id.
    pub(super) fn blank_role(&mut self) -> RoleRecord {
        RoleRecord {
            // 53 bits, so that it is exact as a number in JSON.
            id: RoleId::Custom((self.random)() >> 11),
            api_id: String::new(),
            name: String::new(),
            description: String::new(),
            resource: None,
            entries: Entries::new(),
            assigns: Vec::new(),
            generated: false,
            version: 0,
        }
    }

    /// An API id made from `name` that no role has yet.
    pub(super) fn free_api_id(&self, name: &str) -> String {
        let stem = Some(slug(name, '_')).filter(|stem| !stem.is_empty()).unwrap_or_else(|| "role".into());
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let mut candidates = std::iter::once(stem.clone()).chain(numbered);
        candidates.find(|api_id| self.draft.role_by_api_id(api_id).is_none()).unwrap_or_default()
    }
}
