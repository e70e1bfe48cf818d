//! The commands that create an organization and change its settings: its name, its plan and its legacy
//! deadline.

use std::collections::BTreeSet;

use super::check_version;
use crate::command::{ExpectedVersion, SettingsEdit, UserEdit};
use crate::decision::Target;
use crate::model::catalog::Operation;
use crate::model::change::ChangeTarget;
use crate::model::grants::{Entries, Grants};
use crate::model::legacy::Legacy;
use crate::model::role::AssignmentInput;
use crate::model::settings::Settings;
use crate::plan::{Planned, Planner, done};
use crate::support::message::{CommandMessage, Noun, Quoted, StaffAction, SummaryMessage};
use crate::support::refusal::Problems;
use crate::support::text::slug;
use crate::support::validate;

impl Planner<'_> {
    pub(super) fn create_organization(
        &mut self,
        settings: &SettingsEdit,
        first_admin: Option<&UserEdit>,
    ) -> Planned {
        self.authority.require_vendor_to("", StaffAction::CreateOrganization)?;
        let mut problems = Problems::default();
        let name = settings.name.clone().unwrap_or_default();
        let alias = settings.alias.clone().unwrap_or_else(|| slug(&name, '-'));
        let settings = SettingsEdit { name: Some(name), alias: Some(alias), ..settings.clone() };
        if let Err(refusal) = self.update_settings(None, &settings) {
            problems.absorb(refusal);
        }
        let admin = first_admin.and_then(|edit| {
            self.create_user(&self.as_admin(edit), true).map_err(|refusal| problems.absorb(refusal)).ok()
        });
        problems.finish()?;
        let subject = admin.map_or(ChangeTarget::Organization, |admin| admin.subject);
        done(subject, SummaryMessage::OrganizationCreated { name: self.draft.settings().name.clone() })
    }

    /// `edit`, giving the catalog's first base role that can manage roles, or else its first built-in role
    /// that can.
    fn as_admin(&self, edit: &UserEdit) -> UserEdit {
        let guard = self.catalog.guard(Operation::ManageRoles);
        let manages_roles = |entries: &Entries, grants: &Grants| {
            guard.map_or(entries.contains_key("*"), |guard| grants.contains(guard.id))
        };
        let base = self.catalog.base_roles.iter().find(|base| manages_roles(&base.entries, &base.grants));
        let mut builtins = self.catalog.builtin_roles().filter(|role| role.resource.is_none());
        let role = builtins.find(|role| manages_roles(&role.entries, &role.grants));
        UserEdit {
            base_role: base.map(|base| base.name.clone()),
            roles: role
                .filter(|_| base.is_none())
                .map(|role| vec![AssignmentInput::from(role.api_id.as_str())]),
            ..edit.clone()
        }
    }

    pub(super) fn update_settings(&mut self, seen: ExpectedVersion, edit: &SettingsEdit) -> Planned {
        self.authority.require_on(Operation::UpdateOrganization, &Target::organization(&self.draft), "")?;
        check_version(seen, self.draft.settings().version, Noun::Organization)?;
        let mut problems = Problems::default();
        let mut new = Settings::clone(self.draft.settings());
        let name = edit.name.as_deref().map(|typed| validate::replacing(&new.name, typed, validate::name));
        problems.set_or_add("name", &mut new.name, name);
        let alias = edit
            .alias
            .as_deref()
            .map(|alias| validate::identifier(alias).map(|alias| alias.to_ascii_lowercase()));
        problems.set_or_add("alias", &mut new.alias, alias);
        let features = edit.features.as_ref().map(|features| self.valid_plan(features.as_deref()));
        problems.set_or_add("features", &mut new.features, features);
        new.system = edit.system.unwrap_or(new.system);
        self.edit_legacy_settings(&mut new, edit, &mut problems);
        // A setting that the actor may not change is reported before any that is merely invalid.
        self.guard_vendor_settings(&new)?;
        problems.finish()?;

        let summary = SummaryMessage::SettingsChanged { name: new.name.clone() };
        self.write_settings(new)?;
        done(ChangeTarget::Organization, summary)
    }

    fn edit_legacy_settings(&self, settings: &mut Settings, edit: &SettingsEdit, problems: &mut Problems) {
        if edit.legacy && settings.legacy.is_none() {
            if self.catalog.legacy.is_none() {
                problems.add("legacy", CommandMessage::CatalogHasNoLegacy);
            } else if !self.is_new_organization() {
                problems.add("legacy", CommandMessage::CannotReturnToLegacy);
            }
            settings.legacy = Some(Legacy::starting(settings.created_at));
        }
        if let Some(legacy) = &mut settings.legacy {
            legacy.can_switch = edit.can_switch.unwrap_or(legacy.can_switch);
            legacy.ends_at = edit.ends_at.unwrap_or(legacy.ends_at);
        } else if edit.can_switch == Some(true) || edit.ends_at.is_some() {
            let field = if edit.ends_at.is_some() { "ends_at" } else { "can_switch" };
            problems.add(field, CommandMessage::NotOnLegacy);
        }
    }

    /// The plan with these features. `None` is the full plan, which also includes the features of later
    /// catalogs.
    fn valid_plan(&self, features: Option<&[String]>) -> Result<Option<BTreeSet<String>>, CommandMessage> {
        let Some(features) = features else { return Ok(None) };
        if let Some(unknown) = features.iter().find(|feature| !self.catalog.features.contains(*feature)) {
            return Err(CommandMessage::UnknownFeature { name: Quoted::new(unknown) });
        }
        // A client reads the full plan as a list of every feature. Sending that list back keeps the full
        // plan.
        let plan: BTreeSet<String> = features.iter().cloned().collect();
        let stays_full =
            self.draft.settings().features.is_none() && plan.len() == self.catalog.features.len();
        Ok((!stays_full).then_some(plan))
    }
}
