//! Business Fields, the switch to custom roles, the way back, and the deadline.

use std::collections::BTreeSet;

use crate::command::ExpectedVersion;
use crate::decision::{EvalContext, Evaluator};
use crate::model::catalog::{Operation, PermissionId};
use crate::model::change::ChangeTarget;
use crate::model::grants::Entries;
use crate::model::legacy::{DisabledFields, Legacy, Rewrite, RoleNames};
use crate::model::reach::Reach;
use crate::model::role::RoleRecord;
use crate::model::settings::Settings;
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::checks::comparison::{Comparison, Excess, Right};
use crate::plan::checks::escalation::Escalation;
use crate::plan::checks::exemptions::Exemptions;
use crate::plan::{Planned, Planner, check_seen, done};
use crate::support::refusal::{Problems, Refusal};
use crate::support::wording::quote;

fn migrated_for_good() -> Refusal {
    Refusal::forbidden("", "This organization is on custom roles for good, and has no legacy settings.")
}

impl Planner<'_> {
    fn write_legacy(&mut self, legacy: Option<Legacy>) {
        self.write_settings(Settings { legacy, ..Settings::clone(self.org.settings()) });
    }

    pub(crate) fn set_business_fields(
        &mut self,
        seen: ExpectedVersion,
        disabled: &DisabledFields,
    ) -> Planned {
        self.authority.require(Operation::ManageRoles)?;
        let (legacy, mapping) =
            self.org.legacy().zip(self.catalog.legacy.as_ref()).ok_or_else(migrated_for_good)?;
        check_seen(seen, self.org.settings().version, "organization")?;
        let mut problems = Problems::default();
        let mut legacy = legacy.clone();
        let old = legacy.disabled_fields.clone();
        for (base_role, fields) in disabled {
            if !mapping.field_roles.contains(base_role) {
                problems.add("disabled_fields", format!("{} has no Business Fields.", quote(base_role)));
            }
            for field in fields.iter().filter(|field| !mapping.fields.contains_key(*field)) {
                problems.add("disabled_fields", format!("There is no field named {}.", quote(field)));
            }
        }
        legacy.disabled_fields = disabled.clone();
        legacy.disabled_fields.retain(|_, fields| !fields.is_empty());
        if legacy.switched && legacy.disabled_fields != old {
            problems.taken(
                "",
                "The organization has switched, so its built-in roles decide. Edit those, or switch back.",
            );
        }
        problems.finish()?;

        if let Some(actor) = self.authority.evaluator {
            let held = Evaluator { lens: EvalContext { as_if_live: true, ..actor.lens }, ..actor };
            let turned_on = old
                .iter()
                .flat_map(|(role, fields)| fields.iter().filter(|field| !legacy.disables(role, field)));
            let mut given = turned_on
                .filter_map(|field| mapping.fields.get(field))
                .map(|&id| self.catalog.permission(id));
            if let Some(permission) =
                given.find(|permission| held.reach(permission) < Some(Reach::Organization))
            {
                let excess = Excess::beyond(Right::Permission(permission), Reach::Organization, None);
                return Err(self.refuse_escalation("disabled_fields", Escalation { excess, at: self.now }));
            }
        }
        let earlier = self.org.clone();
        self.write_legacy(Some(legacy));
        self.check_switch_gains(&earlier)?;
        done(ChangeTarget::Organization, "Changed the Business Fields".into())
    }

    pub(crate) fn switch(&mut self, seen: ExpectedVersion, keep_access: bool) -> Planned {
        if keep_access {
            return self.switch_keeping_access(seen, &RoleNames::new());
        }
        self.leave_legacy_mode(seen, None)?;
        done(ChangeTarget::Organization, "Switched to custom roles".into())
    }

    pub(crate) fn switch_keeping_access(&mut self, seen: ExpectedVersion, names: &RoleNames) -> Planned {
        let earlier = self.org.clone();
        self.leave_legacy_mode(seen, Some(names))?;
        self.check_access_kept(&earlier)?;
        done(ChangeTarget::Organization, "Switched to custom roles, keeping everyone's access".into())
    }

    /// With `keeping`, it also makes the roles that keep everyone's access.
    fn leave_legacy_mode(
        &mut self,
        seen: ExpectedVersion,
        keeping: Option<&RoleNames>,
    ) -> Result<(), Refusal> {
        self.authority.require_switch()?;
        check_seen(seen, self.org.revision, "organization")?;
        let Some(legacy) = self.org.legacy().filter(|legacy| !legacy.switched).cloned() else {
            return Ok(());
        };
        let earlier = self.org.clone();
        let rewrites = self.match_business_fields(&legacy);
        if let Some(names) = keeping {
            self.keep_everyones_access(&legacy, names)?;
        }
        self.write_legacy(Some(Legacy { switched: true, rewrites, ..legacy }));
        self.check_switch_gains(&earlier)
    }

    pub(crate) fn entries_of(&self, permissions: &BTreeSet<PermissionId>) -> Entries {
        permissions.iter().map(|&id| (self.catalog.permission(id).name.clone(), None)).collect()
    }

    fn match_business_fields(&mut self, legacy: &Legacy) -> Vec<Rewrite> {
        let catalog = self.catalog;
        let mut rewrites = Vec::new();
        for base in catalog
            .legacy
            .iter()
            .flat_map(|mapping| &mapping.field_roles)
            .filter_map(|name| catalog.base_role(name))
        {
            let Some(id) = &base.builtin_role else { continue };
            let (Some(role), Some(default)) = (self.org.role(id), catalog.builtin_role(id)) else { continue };
            let chain = |id: PermissionId| catalog.dependency_chain(catalog.permission(id));
            let is_field = |id: &PermissionId| catalog.permission(*id).legacy_field.is_some();
            let is_enabled = |id: &PermissionId| {
                chain(*id).all(|link| {
                    link.legacy_field.as_ref().is_none_or(|field| !legacy.disables(&base.name, field))
                })
            };
            // A field comes with what it depends on, or the role would not be valid.
            let fields = default
                .grants
                .permissions()
                .filter(is_field)
                .filter(is_enabled)
                .flat_map(chain)
                .map(|link| link.id);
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
                self.write_role(RoleRecord { entries: after, ..record });
            }
        }
        rewrites
    }

    /// A switch in either direction gives people whatever the other system had for them.
    fn check_switch_gains(&self, earlier: &Organization) -> Result<(), Refusal> {
        let Some(actor) = self.authority.evaluator else { return Ok(()) };
        let actors_moments: BTreeSet<_> = actor.expiries().into_iter().chain([self.now]).collect();
        for user in self.org.users() {
            let was = earlier.user(user.id);
            // The legacy system gives for good what a role may have given only until a date.
            let expiries =
                was.map(|was| Evaluator::new(earlier, was, self.now).expiries()).unwrap_or_default();
            for &at in actors_moments.union(&expiries) {
                let lens =
                    |of: &Organization| EvalContext { at, legacy: of.in_legacy_mode(), as_if_live: true };
                let held = Evaluator { lens: lens(earlier), ..actor };
                let before = was.map(|was| Evaluator::with_context(earlier, was, held.lens));
                let comparison = Comparison {
                    held,
                    before,
                    after: Evaluator::with_context(&self.org, user, lens(&self.org)),
                    exemptions: &Exemptions::passing_on(&held),
                    with_records: true,
                };
                if let Some(excess) = comparison.excess(self.catalog.permissions()) {
                    let excess = excess.reworded(|words| format!("{} {words}", user.display_name()));
                    return Err(self.refuse_escalation("", Escalation { excess, at }));
                }
            }
        }
        Ok(())
    }

    pub(crate) fn switch_back(&mut self, seen: ExpectedVersion) -> Planned {
        self.authority.require_switch()?;
        let legacy = self.org.legacy().cloned().ok_or_else(migrated_for_good)?;
        check_seen(seen, self.org.revision, "organization")?;
        if legacy.switched {
            let earlier = self.org.clone();
            for rewrite in &legacy.rewrites {
                // An edit made since the switch is somebody's work, and is kept for the next one.
                if let Some(role) = earlier.role(&rewrite.role).filter(|role| role.entries == rewrite.after) {
                    self.write_role(RoleRecord {
                        entries: rewrite.before.clone(),
                        ..RoleRecord::clone(role)
                    });
                }
            }
            for role in earlier.roles().into_iter().filter(|role| role.generated) {
                let (users, groups, _) = self.holders_without(&role.id, None);
                users.into_iter().for_each(|user| self.write_user(user));
                groups.into_iter().for_each(|group| self.write_group(group));
                self.assigners_without(&role.id).into_iter().for_each(|assigner| self.write_role(assigner));
                self.erase_role(&role.id);
            }
            self.write_legacy(Some(Legacy { switched: false, rewrites: Vec::new(), ..legacy }));
            self.check_switch_gains(&earlier)?;
        }
        done(ChangeTarget::Organization, "Switched back to the legacy system".into())
    }

    /// Does nothing before the deadline, or if another server got there first.
    pub(crate) fn end_legacy(&mut self) -> Planned {
        self.authority.require_vendor("", "end the legacy system")?;
        if self.org.is_past_deadline(self.now) {
            // The deadline cannot be refused, so it keeps all the access that roles can, unchecked.
            self.leave_legacy_mode(None, Some(&RoleNames::new()))?;
            for user in self.org.clone().users().filter(|user| user.sidebar_pages.is_some()) {
                self.write_user(User { sidebar_pages: None, ..User::clone(user) });
            }
            self.write_legacy(None);
        }
        done(
            ChangeTarget::Organization,
            "Passed the deadline: on custom roles for good, with the legacy data deleted".into(),
        )
    }
}
