//! Validates a [`RoleEdit`] and applies it to a role.

use std::collections::BTreeSet;

use crate::command::RoleEdit;
use crate::model::catalog::Permission;
use crate::model::grants::{Entries, RoleOwner};
use crate::model::role::{Role, RoleId, RoleRecord};
use crate::plan::Planner;
use crate::support::message::{CatalogMessage, CommandMessage, Message, ModelMessage, Quoted};
use crate::support::refusal::{Problems, Refusal};
use crate::support::{limits, validate};

impl Planner<'_> {
    /// `record` with the edit applied, if the result is valid. `old` is the role as it is, unless it is new.
    pub(super) fn edited_role(
        &self,
        old: Option<&Role>,
        mut record: RoleRecord,
        edit: &RoleEdit,
    ) -> Result<RoleRecord, Refusal> {
        let mut problems = Problems::default();
        let name = edit.name.as_deref().map(|typed| validate::replacing(&record.name, typed, validate::name));
        problems.set_or_add("name", &mut record.name, name);
        problems.set_or_add("api_id", &mut record.api_id, edit.api_id.as_deref().map(validate::identifier));
        let description =
            edit.description.as_deref().map(|text| validate::paragraph(text, limits::DESCRIPTION_LENGTH));
        problems.set_or_add("description", &mut record.description, description);
        match &edit.resource {
            None => {}
            Some(_) if edit.resource == record.resource => {}
            Some(_) if old.is_some() => problems.add("resource", CommandMessage::RoleTypeFixed),
            Some(kind) if self.catalog.declared_type(kind).is_none() => {
                problems.add("resource", CatalogMessage::UnknownResourceType { name: Quoted::new(kind) });
            }
            Some(kind) => record.resource = Some(kind.clone()),
        }
        let entries = self.edited_entries(&record.entries, edit, &mut problems);
        if old.is_none() || entries != record.entries {
            self.validate_entries(&record, &entries, &mut problems);
            record.entries = entries;
        }
        let assigns = edit.assigns.as_ref().map(|api_ids| self.valid_assigns(&record, api_ids));
        problems.set_or_add("assigns", &mut record.assigns, assigns);

        match old.filter(|role| role.is_builtin()) {
            Some(builtin) => validate_builtin_edit(builtin, &record, &mut problems),
            None => self.validate_uniqueness(&record, &mut problems),
        }
        problems.finish().map(|()| record)
    }

    fn validate_uniqueness(&self, record: &RoleRecord, problems: &mut Problems) {
        if let Some(other) = self.draft.role_name_taken_by(&record.name, &record.id) {
            problems.taken("name", CommandMessage::RoleNameTaken { name: Quoted::new(&other.name) });
        }
        if let Some(other) = self.draft.role_by_api_id(&record.api_id).filter(|role| role.id != record.id) {
            problems.taken("api_id", CommandMessage::RoleApiIdTaken { role: other.name.clone() });
        }
    }

    /// The ids of the roles that `record` is to assign. It may assign itself, under the API id that it is
    /// about to have.
    fn valid_assigns(&self, record: &RoleRecord, api_ids: &[String]) -> Result<Vec<RoleId>, Message> {
        if record.resource.is_some() && !api_ids.is_empty() {
            return Err(ModelMessage::ResourceRoleAssigns.into());
        }
        let find = |api_id: &String| match record.id {
            RoleId::Custom(_) if api_id.eq_ignore_ascii_case(&record.api_id) => Ok(record.id.clone()),
            _ => self.role_given_by_hand(api_id).map(|role| role.id.clone()),
        };
        api_ids.iter().map(find).collect::<Result<BTreeSet<RoleId>, Message>>().map(Vec::from_iter)
    }

    /// The role's permissions and patterns after the edit, each with its reach.
    fn edited_entries(&self, current: &Entries, edit: &RoleEdit, problems: &mut Problems) -> Entries {
        let reach_of = |entry: &str| match &edit.reach {
            Some(reach) => reach.get(entry).copied(),
            None => current.get(entry).copied().flatten(),
        };
        let names: Vec<&String> = match &edit.permissions {
            Some(names) => names.iter().collect(),
            None => current.keys().collect(),
        };
        let mut entries: Entries = names.into_iter().map(|name| (name.clone(), reach_of(name))).collect();
        for name in
            edit.reach.iter().flat_map(|reach| reach.keys()).filter(|name| !entries.contains_key(*name))
        {
            problems.add("reach", CommandMessage::ReachWithoutPermission { permission: Quoted::new(name) });
        }
        // The editor does not show permissions outside the plan, so leaving one out does not mean removing
        // it.
        let hidden = current.iter().filter(|(entry, _)| self.outside_plan(entry).is_some());
        entries.extend(hidden.map(|(entry, &reach)| (entry.clone(), reach)));
        entries
    }

    /// Validates the `entries` that are to replace those of `record`.
    fn validate_entries(&self, record: &RoleRecord, entries: &Entries, problems: &mut Problems) {
        let validity = self.catalog.validity(RoleOwner::Organization, record.resource.as_deref());
        // An entry that cannot be removed must not block the edit.
        let is_hidden =
            |entry: &str| record.entries.contains_key(entry) && self.outside_plan(entry).is_some();
        for (entry, &reach) in entries.iter().filter(|(entry, _)| !is_hidden(entry)) {
            let field = if validity.validate_entry(entry, None).is_ok() { "reach" } else { "permissions" };
            problems.ok_or_add(field, validity.validate_entry(entry, reach));
            // A new organization may be a copy of one whose plan has shrunk.
            if let Some(permission) = self.outside_plan(entry).filter(|_| !self.is_new_organization()) {
                problems.add(
                    "permissions",
                    CommandMessage::PermissionOutsidePlan { permission: permission.term() },
                );
            }
        }
        for message in validity.unmet_dependencies(entries, |permission| self.draft.plan_includes(permission))
        {
            problems.add("permissions", message);
        }
    }

    /// The permission that `entry` names, if the organization's plan does not include it.
    fn outside_plan(&self, entry: &str) -> Option<&Permission> {
        self.catalog.permission_named(entry).filter(|permission| !self.draft.plan_includes(permission))
    }
}

/// A built-in role keeps its name, API id and description. A locked one also keeps what it grants.
fn validate_builtin_edit(builtin: &Role, record: &RoleRecord, problems: &mut Problems) {
    let fixed = [
        ("name", CommandMessage::BuiltinNameFixed, record.name != builtin.name),
        ("api_id", CommandMessage::BuiltinApiIdFixed, record.api_id != builtin.api_id),
        ("description", CommandMessage::BuiltinDescriptionFixed, record.description != builtin.description),
    ];
    for (field, message, _) in fixed.into_iter().filter(|&(_, _, changed)| changed) {
        problems.add(field, message);
    }
    if builtin.is_locked() && !record.gives_same_as(builtin) {
        let field = if record.entries == builtin.entries { "assigns" } else { "permissions" };
        problems.add(field, CommandMessage::BuiltinLocked);
    }
}
