//! The checks on a write of the organization's settings. Those on its legacy settings are in
//! [`super::legacy`].

use super::Verdict;
use crate::decision::Target;
use crate::model::catalog::Operation;
use crate::model::change::Transition;
use crate::model::settings::Settings;
use crate::plan::Planner;
use crate::support::message::StaffAction;
use crate::support::refusal::Refusal;

/// Requires the right to rename the organization, and leaves its other settings to staff.
pub(super) fn guard_edit(planner: &Planner<'_>, settings: &Transition<Settings>) -> Verdict {
    let Some(new) = &settings.after else { return Ok(()) };
    if planner.draft.settings().name != new.name {
        planner.authority.require_on(
            Operation::UpdateOrganization,
            &Target::organization(&planner.draft),
            "",
        )?;
    }
    planner.guard_vendor_settings(new)
}

impl Planner<'_> {
    /// Refuses a user who would change a setting that only staff may change.
    pub(crate) fn guard_vendor_settings(&self, new: &Settings) -> Result<(), Refusal> {
        let old = self.draft.settings();
        let can_switch = |settings: &Settings| settings.legacy.as_ref().map(|legacy| legacy.can_switch);
        let ends_at = |settings: &Settings| settings.legacy.as_ref().map(|legacy| legacy.ends_at);
        let staff_only = [
            ("alias", StaffAction::ChangeAlias, old.alias != new.alias),
            ("features", StaffAction::ChangePlan, old.features != new.features),
            ("system", StaffAction::MakeSystemOrganization, old.system != new.system),
            ("can_switch", StaffAction::AllowSwitch, can_switch(old) != can_switch(new)),
            ("ends_at", StaffAction::MoveDeadline, ends_at(old) != ends_at(new)),
        ];
        let mut changed = staff_only.into_iter().filter(|&(_, _, changed)| changed);
        changed.try_for_each(|(field, action, _)| self.authority.require_vendor_to(field, action))
    }
}
