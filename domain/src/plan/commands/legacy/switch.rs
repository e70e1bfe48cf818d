//! The commands that switch an organization to custom roles, switch it back, and end the legacy system.

use super::no_legacy_settings;
use crate::command::ExpectedVersion;
use crate::model::change::ChangeTarget;
use crate::model::legacy::{Legacy, RoleNames};
use crate::model::role::RoleRecord;
use crate::model::user::User;
use crate::plan::checks::waivers::Waiver;
use crate::plan::commands::check_version;
use crate::plan::{Planned, Planner, done};
use crate::support::message::{Noun, StaffAction, SummaryMessage};
use crate::support::refusal::Refusal;

impl Planner<'_> {
    pub(crate) fn switch(&mut self, seen: ExpectedVersion) -> Planned {
        self.leave_legacy_mode(seen, None)?;
        done(ChangeTarget::Organization, SummaryMessage::Switched)
    }

    pub(crate) fn switch_keeping_access(&mut self, seen: ExpectedVersion, names: &RoleNames) -> Planned {
        let earlier = self.draft.clone();
        self.leave_legacy_mode(seen, Some(names))?;
        self.check_access_kept(&earlier)?;
        done(ChangeTarget::Organization, SummaryMessage::SwitchedKeepingAccess)
    }

    /// Switches to custom roles, unless the organization is on them already. With `keep_access`, it also
    /// generates the roles that keep everyone's access, under those names.
    fn leave_legacy_mode(
        &mut self,
        seen: ExpectedVersion,
        keep_access: Option<&RoleNames>,
    ) -> Result<(), Refusal> {
        self.authority.require_switch()?;
        check_version(seen, self.draft.revision, Noun::Organization)?;
        let Some(legacy) = self.draft.legacy().filter(|legacy| !legacy.switched).cloned() else {
            return Ok(());
        };
        self.with_waiver(Waiver::LegacySwitch, |planner| {
            let rewrites = planner.copy_business_fields_to_roles(&legacy)?;
            if let Some(names) = keep_access {
                planner.generate_roles_keeping_access(&legacy, names)?;
            }
            planner.write_legacy(Some(Legacy { switched: true, rewrites, ..legacy }))
        })
    }

    pub(crate) fn switch_back(&mut self, seen: ExpectedVersion) -> Planned {
        self.authority.require_switch()?;
        let legacy = self.draft.legacy().cloned().ok_or_else(no_legacy_settings)?;
        check_version(seen, self.draft.revision, Noun::Organization)?;
        if legacy.switched {
            self.with_waiver(Waiver::LegacySwitch, |planner| planner.undo_switch(legacy))?;
        }
        done(ChangeTarget::Organization, SummaryMessage::SwitchedBack)
    }

    /// Restores the built-in roles that the switch rewrote, and deletes the roles that it generated.
    fn undo_switch(&mut self, legacy: Legacy) -> Result<(), Refusal> {
        let earlier = self.draft.clone();
        for rewrite in &legacy.rewrites {
            // A role that someone has edited since the switch is kept as it is, for the next switch.
            if let Some(role) = earlier.role(&rewrite.role).filter(|role| role.entries == rewrite.after) {
                self.write_role(RoleRecord { entries: rewrite.before.clone(), ..RoleRecord::clone(role) })?;
            }
        }
        for role in earlier.roles().into_iter().filter(|role| role.generated) {
            self.replace_role(&role.id, None)?;
            self.remove_from_assigners(&role.id)?;
            self.erase_role(&role.id)?;
        }
        self.write_legacy(Some(Legacy { switched: false, rewrites: Vec::new(), ..legacy }))
    }

    /// Switches an organization that is past its deadline, and deletes its legacy settings. It does nothing
    /// before the deadline, or if another server has done it already.
    pub(crate) fn end_legacy(&mut self) -> Planned {
        self.authority.require_vendor_to("", StaffAction::EndLegacy)?;
        if self.draft.is_past_deadline(self.now) {
            // The deadline cannot be refused. It keeps as much access as roles can, and accepts any
            // difference.
            self.leave_legacy_mode(None, Some(&RoleNames::new()))?;
            for user in self.draft.clone().users().filter(|user| user.sidebar_pages.is_some()) {
                self.write_user(User { sidebar_pages: None, ..User::clone(user) })?;
            }
            self.write_legacy(None)?;
        }
        done(ChangeTarget::Organization, SummaryMessage::LegacyEnded)
    }
}
