//! The organization's own record: its name, its plan and the terms of its migration.

use std::collections::BTreeSet;

use crate::command::{ExpectedVersion, SettingsEdit, UserEdit};
use crate::decision::Target;
use crate::model::catalog::Operation;
use crate::model::change::ChangeTarget;
use crate::model::grants::{Entries, Grants};
use crate::model::legacy::Legacy;
use crate::model::role::AssignmentInput;
use crate::model::settings::Settings;
use crate::plan::{Planned, Planner, check_seen, done};
use crate::support::refusal::Problems;
use crate::support::wording::quote;
use crate::support::{text, validate};

impl Planner<'_> {
    pub(crate) fn found(&mut self, settings: &SettingsEdit, first_admin: Option<&UserEdit>) -> Planned {
        self.authority.require_vendor("", "create an organization")?;
        let mut problems = Problems::default();
        let name = settings.name.clone().unwrap_or_default();
        let alias = settings.alias.clone().unwrap_or_else(|| text::slug(&name, '-'));
        if let Err(refusal) = self
            .update_settings(None, &SettingsEdit { name: Some(name), alias: Some(alias), ..settings.clone() })
        {
            problems.absorb(refusal);
        }
        let admin = first_admin.and_then(|edit| {
            self.create_user(&self.as_admin(edit), true).map_err(|refusal| problems.absorb(refusal)).ok()
        });
        problems.finish()?;
        let subject = admin.map_or(ChangeTarget::Organization, |admin| admin.subject);
        done(subject, format!("Created the organization {}", self.org.settings().name))
    }

    /// The edit, with the first base role or built-in role that can manage roles.
    fn as_admin(&self, edit: &UserEdit) -> UserEdit {
        let guard = self.catalog.guard(Operation::ManageRoles);
        let suffices = |entries: &Entries, grants: &Grants| {
            guard.map_or(entries.contains_key("*"), |guard| grants.contains(guard.id))
        };
        let base = self.catalog.base_roles.iter().find(|base| suffices(&base.entries, &base.grants));
        let role = self
            .catalog
            .builtin_roles()
            .find(|role| role.resource.is_none() && suffices(&role.entries, &role.grants));
        UserEdit {
            base_role: base.map(|base| base.name.clone()),
            roles: role
                .filter(|_| base.is_none())
                .map(|role| vec![AssignmentInput::from(role.api_id.as_str())]),
            ..edit.clone()
        }
    }

    pub(crate) fn update_settings(&mut self, seen: ExpectedVersion, edit: &SettingsEdit) -> Planned {
        self.authority.require_on(Operation::UpdateOrganization, &Target::organization(&self.org), "")?;
        let old = self.org.settings().clone();
        check_seen(seen, old.version, "organization")?;
        let mut problems = Problems::default();
        let mut new = Settings::clone(&old);
        let name = edit.name.as_deref().map(|typed| validate::replacing(&old.name, typed, validate::name));
        problems.set("name", &mut new.name, name);
        let alias = edit
            .alias
            .as_deref()
            .map(|alias| validate::identifier(alias).map(|alias| alias.to_ascii_lowercase()));
        problems.set("alias", &mut new.alias, alias);
        problems.set(
            "features",
            &mut new.features,
            edit.features.as_ref().map(|features| self.valid_plan(features.as_deref())),
        );
        new.system = edit.system.unwrap_or(new.system);
        if edit.legacy && new.legacy.is_none() {
            if self.catalog.legacy.is_none() {
                problems.add("legacy", "This catalog has no legacy system.");
            } else if !self.is_founding() {
                problems.add("legacy", "This organization is on custom roles for good.");
            }
            new.legacy = Some(Legacy::starting(new.created_at));
        }
        if let Some(legacy) = &mut new.legacy {
            legacy.can_switch = edit.can_switch.unwrap_or(legacy.can_switch);
            legacy.ends_at = edit.ends_at.unwrap_or(legacy.ends_at);
        } else if edit.can_switch == Some(true) || edit.ends_at.is_some() {
            let field = if edit.ends_at.is_some() { "ends_at" } else { "can_switch" };
            problems.add(field, "This organization is not on the legacy system.");
        }

        let terms = |settings: &Settings| {
            settings.legacy.as_ref().map(|legacy| (legacy.can_switch, legacy.ends_at)).unzip()
        };
        let for_staff = [
            ("alias", "change the alias", old.alias != new.alias),
            ("features", "change the plan", old.features != new.features),
            ("system", "make a system organization", old.system != new.system),
            ("can_switch", "allow or forbid the switch", terms(&old).0 != terms(&new).0),
            ("ends_at", "move the deadline", terms(&old).1 != terms(&new).1),
        ];
        for (field, what, _) in for_staff.into_iter().filter(|&(_, _, changed)| changed) {
            self.authority.require_vendor(field, what)?;
        }
        problems.finish()?;
        let summary = format!("Changed the settings of {}", new.name);
        self.write_settings(new);
        done(ChangeTarget::Organization, summary)
    }

    fn valid_plan(&self, features: Option<&[String]>) -> Result<Option<BTreeSet<String>>, String> {
        let Some(features) = features else { return Ok(None) };
        if let Some(unknown) = features.iter().find(|feature| !self.catalog.features.contains(*feature)) {
            return Err(format!("There is no feature named {}.", quote(unknown)));
        }
        // A full plan that is sent back spelled out stays a full plan.
        let plan: BTreeSet<String> = features.iter().cloned().collect();
        let stays_full = self.org.settings().features.is_none() && plan.len() == self.catalog.features.len();
        Ok((!stays_full).then_some(plan))
    }
}
