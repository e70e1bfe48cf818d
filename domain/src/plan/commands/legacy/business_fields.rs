//! Business Fields: the legacy setting that says which fields of a business each base role may edit.

use std::collections::BTreeSet;

use super::no_legacy_settings;
use crate::command::ExpectedVersion;
use crate::model::catalog::{Operation, PermissionId};
use crate::model::change::ChangeTarget;
use crate::model::legacy::{DisabledFields, Legacy, Rewrite};
use crate::model::role::RoleRecord;
use crate::plan::commands::check_version;
use crate::plan::{Planned, Planner, done};
use crate::support::message::{CommandMessage, Noun, Quoted, SummaryMessage};
use crate::support::refusal::{Problems, Refusal};

impl Planner<'_> {
    pub(crate) fn set_business_fields(
        &mut self,
        seen: ExpectedVersion,
        disabled: &DisabledFields,
    ) -> Planned {
        self.authority.require(Operation::ManageRoles)?;
        let (old, mapping) =
            self.draft.legacy().zip(self.catalog.legacy.as_ref()).ok_or_else(no_legacy_settings)?;
        check_version(seen, self.draft.settings().version, Noun::Organization)?;
        let mut problems = Problems::default();
        for (base_role, fields) in disabled {
            if !mapping.field_roles.contains(base_role) {
                problems.add(
                    "disabled_fields",
                    CommandMessage::NoBusinessFields { base_role: Quoted::new(base_role) },
                );
            }
            for field in fields.iter().filter(|field| !mapping.fields.contains_key(*field)) {
                problems.add(
                    "disabled_fields",
                    CommandMessage::UnknownBusinessField { name: Quoted::new(field) },
                );
            }
        }
        let mut new = Legacy { disabled_fields: disabled.clone(), ..old.clone() };
        new.disabled_fields.retain(|_, fields| !fields.is_empty());
        if old.switched && new.disabled_fields != old.disabled_fields {
            problems.taken("", CommandMessage::AlreadySwitched);
        }
        problems.finish()?;
        self.write_legacy(Some(new))?;
        done(ChangeTarget::Organization, SummaryMessage::BusinessFieldsChanged)
    }

    /// Rewrites the built-in roles so that they grant exactly the fields that are enabled. Returns the
    /// rewrites, which switching back undoes.
    pub(super) fn copy_business_fields_to_roles(&mut self, legacy: &Legacy) -> Result<Vec<Rewrite>, Refusal> {
        let catalog = self.catalog;
        let field_roles = catalog.legacy.iter().flat_map(|mapping| &mapping.field_roles);
        let mut rewrites = Vec::new();
        for base in field_roles.filter_map(|name| catalog.base_role(name)) {
            let Some(id) = &base.builtin_role else { continue };
            let (Some(role), Some(default)) = (self.draft.role(id), catalog.builtin_role(id)) else {
                continue;
            };
            let with_dependencies = |id: PermissionId| catalog.dependency_chain(catalog.permission(id));
            let is_field = |id: &PermissionId| catalog.permission(*id).legacy_field.is_some();
            let is_enabled = |id: &PermissionId| {
                with_dependencies(*id).all(|link| {
                    link.legacy_field.as_ref().is_none_or(|field| !legacy.disables(&base.name, field))
                })
            };
            // A field comes with its dependencies, or the role would not be valid.
            let enabled_fields = default.grants.permissions().filter(is_field).filter(is_enabled);
            let fields = enabled_fields.flat_map(with_dependencies).map(|link| link.id);
            let rest = role.grants.permissions().filter(|id| !is_field(id)).filter(is_enabled);
            let wanted: BTreeSet<PermissionId> =
                fields.filter(|&id| default.grants.contains(id)).chain(rest).collect();
            if !wanted.iter().copied().eq(role.grants.permissions()) {
                let (record, after) = (RoleRecord::clone(role), self.entries_of(&wanted));
                rewrites.push(Rewrite {
                    role: id.clone(),
                    before: record.entries.clone(),
                    after: after.clone(),
                });
                self.write_role(RoleRecord { entries: after, ..record })?;
            }
        }
        Ok(rewrites)
    }
}
