//! Creating, editing, resetting and deleting roles.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::authority::Authority;
use crate::command::{ExpectedVersion, RoleEdit, Successor};
use crate::model::catalog::Operation;
use crate::model::change::ChangeTarget;
use crate::model::grants::{Entries, RoleOwner};
use crate::model::group::Group;
use crate::model::resource::{Resource, Share};
use crate::model::role::{Assignment, RESOURCE_ROLES_ASSIGN_NOTHING, Role, RoleId, RoleRecord};
use crate::model::user::User;
use crate::plan::{Planned, Planner, check_seen, done};
use crate::support::refusal::{Problems, Refusal};
use crate::support::wording::{self, quote};
use crate::support::{limits, text, validate};

impl Planner<'_> {
    fn role_to_change(&self, api_id: &str, seen: ExpectedVersion) -> Result<Role, Refusal> {
        self.authority.require(Operation::ManageRoles)?;
        let role = self.org.role_by_api_id(api_id).ok_or_else(|| Refusal::not_found("role"))?;
        check_seen(seen, role.version, "role")?;
        Ok(role.clone())
    }

    pub(crate) fn blank_role(&mut self) -> RoleRecord {
        // Small enough to survive as a number in JSON.
        let id = RoleId::Custom((self.random)() >> 11);
        let (api_id, name, description) = Default::default();
        RoleRecord {
            id,
            api_id,
            name,
            description,
            resource: None,
            entries: Entries::new(),
            assigns: Vec::new(),
            generated: false,
            version: 0,
        }
    }

    /// An API id made from `name` that no role has yet.
    pub(crate) fn free_api_id(&self, name: &str) -> String {
        let stem =
            Some(text::slug(name, '_')).filter(|slug| !slug.is_empty()).unwrap_or_else(|| "role".into());
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let mut candidates = std::iter::once(stem.clone()).chain(numbered);
        candidates.find(|api_id| self.org.role_by_api_id(api_id).is_none()).unwrap_or_default()
    }

    pub(crate) fn create_role(&mut self, edit: &RoleEdit) -> Planned {
        self.authority.require(Operation::ManageRoles)?;
        let name = edit.name.clone().unwrap_or_default();
        let api_id = edit.api_id.clone().unwrap_or_else(|| self.free_api_id(&name));
        let blank = self.blank_role();
        let record = self.edited_role(
            None,
            blank,
            &RoleEdit { name: Some(name), api_id: Some(api_id), ..edit.clone() },
        )?;
        let outcome =
            done(ChangeTarget::Role(record.id.clone()), format!("Created the role {}", record.name));
        self.save_role(record)?;
        outcome
    }

    pub(crate) fn update_role(&mut self, api_id: &str, seen: ExpectedVersion, edit: &RoleEdit) -> Planned {
        let role = self.role_to_change(api_id, seen)?;
        let mut record = self.edited_role(Some(&role), RoleRecord::clone(&role), edit)?;
        let summary = match &record.name {
            name if *name == role.name => format!("Changed the role {name}"),
            name => format!("Changed the role {} and renamed it {name}", role.name),
        };
        if record != *role.record {
            record.generated = false;
            self.save_role(record)?;
        }
        done(ChangeTarget::Role(role.id.clone()), summary)
    }

    pub(crate) fn reset_role(&mut self, api_id: &str, seen: ExpectedVersion) -> Planned {
        let role = self.role_to_change(api_id, seen)?;
        let default = self.catalog.builtin_role(&role.id);
        let default = default
            .ok_or_else(|| Refusal::invalid("", "Only a built-in role has a default to go back to."))?;
        self.save_role(RoleRecord::clone(default))?;
        done(ChangeTarget::Role(role.id.clone()), format!("Reset the role {} to its default", role.name))
    }

    fn edited_role(
        &self,
        old: Option<&Role>,
        mut record: RoleRecord,
        edit: &RoleEdit,
    ) -> Result<RoleRecord, Refusal> {
        let mut problems = Problems::default();
        let name = edit.name.as_deref().map(|typed| validate::replacing(&record.name, typed, validate::name));
        problems.set("name", &mut record.name, name);
        problems.set("api_id", &mut record.api_id, edit.api_id.as_deref().map(validate::identifier));
        let description =
            edit.description.as_deref().map(|text| validate::paragraph(text, limits::DESCRIPTION_LENGTH));
        problems.set("description", &mut record.description, description);
        match &edit.resource {
            Some(_) if edit.resource == record.resource => {}
            Some(_) if old.is_some() => problems
                .add("resource", "The type that a role is for cannot change. Create a new role instead."),
            Some(kind) if self.catalog.declared_type(kind).is_none() => {
                problems.add("resource", format!("There is no resource type named {}.", quote(kind)));
            }
            Some(kind) => record.resource = Some(kind.clone()),
            None => {}
        }
        record.entries = self.edited_entries(old, &record, edit, &mut problems);
        let assigns = edit.assigns.as_ref().map(|api_ids| self.valid_assigns(&record, api_ids));
        problems.set("assigns", &mut record.assigns, assigns);

        if let Some(builtin) = old.filter(|role| role.is_builtin()) {
            let fixed = [
                ("name", "name", record.name != builtin.name),
                ("api_id", "API id", record.api_id != builtin.api_id),
                ("description", "description", record.description != builtin.description),
            ];
            for (field, noun, _) in fixed.into_iter().filter(|&(_, _, changed)| changed) {
                problems.add(
                    field,
                    format!("The {noun} of a built-in role cannot change. Duplicate it to make your own."),
                );
            }
            if builtin.is_locked() && !record.gives_same_as(builtin) {
                let field = if record.entries == builtin.entries { "assigns" } else { "permissions" };
                problems.add(field, "This built-in role is locked. Duplicate it to make your own.");
            }
        } else {
            let is_another = |role: &&Role| role.id != record.id;
            if let Some(other) = self.org.role_name_taken_by(&record.name, &record.id) {
                problems.taken("name", format!("There is already a role named {}.", quote(&other.name)));
            }
            if let Some(other) = self.org.role_by_api_id(&record.api_id).filter(is_another) {
                problems.taken("api_id", format!("The role {} already has this API id.", other.name));
            }
        }
        problems.finish().map(|()| record)
    }

    /// A role may assign itself, so `record` is matched by the API id that it is about to have.
    fn valid_assigns(&self, record: &RoleRecord, api_ids: &[String]) -> Result<Vec<RoleId>, String> {
        if record.resource.is_some() && !api_ids.is_empty() {
            return Err(RESOURCE_ROLES_ASSIGN_NOTHING.into());
        }
        let find = |api_id: &String| match record.id {
            RoleId::Custom(_) if api_id.eq_ignore_ascii_case(&record.api_id) => Ok(record.id.clone()),
            _ => self.role_given_by_hand(api_id).map(|role| role.id.clone()),
        };
        api_ids.iter().map(find).collect::<Result<BTreeSet<RoleId>, String>>().map(Vec::from_iter)
    }

    fn edited_entries(
        &self,
        old: Option<&Role>,
        record: &RoleRecord,
        edit: &RoleEdit,
        problems: &mut Problems,
    ) -> Entries {
        let kept = &record.entries;
        let reach_of = |entry: &str| match &edit.reach {
            Some(reach) => reach.get(entry).copied(),
            None => kept.get(entry).copied().flatten(),
        };
        let names: Vec<&String> =
            edit.permissions.as_ref().map_or_else(|| kept.keys().collect(), |names| names.iter().collect());
        let mut entries: Entries = names.into_iter().map(|name| (name.clone(), reach_of(name))).collect();
        for name in
            edit.reach.iter().flat_map(|reach| reach.keys()).filter(|name| !entries.contains_key(*name))
        {
            problems.add(
                "reach",
                format!("{} has a reach but is not among the role's permissions.", quote(name)),
            );
        }

        // The editor does not offer these, so leaving one out does not mean removing it.
        let outside_plan =
            |entry: &str| self.catalog.permission_named(entry).filter(|found| !self.org.plan_includes(found));
        entries.extend(
            kept.iter()
                .filter(|(entry, _)| outside_plan(entry).is_some())
                .map(|(entry, &reach)| (entry.clone(), reach)),
        );
        if old.is_some() && entries == *kept {
            return kept.clone();
        }

        let validity = self.catalog.validity(RoleOwner::Organization, record.resource.as_deref());
        // What cannot be removed must not stand in the way of an edit.
        let is_stuck = |entry: &str| kept.contains_key(entry) && outside_plan(entry).is_some();
        for (entry, &reach) in entries.iter().filter(|(entry, _)| !is_stuck(entry)) {
            let field = if validity.check_entry(entry, None).is_ok() { "reach" } else { "permissions" };
            problems.check(field, validity.check_entry(entry, reach));
            // A new organization may be the copy of one whose plan has shrunk.
            if let Some(permission) = outside_plan(entry).filter(|_| !self.is_founding()) {
                problems.add(
                    "permissions",
                    format!(
                        "{} is not in the organization's plan. Support can change the plan.",
                        permission.mention()
                    ),
                );
            }
        }
        for message in
            validity.missing_dependencies(&entries, |permission| self.org.plan_includes(permission))
        {
            problems.add("permissions", message);
        }
        entries
    }

    pub(crate) fn delete_role(
        &mut self,
        api_id: &str,
        seen: ExpectedVersion,
        successor: Option<&Successor>,
    ) -> Planned {
        let role = self.role_to_change(api_id, seen)?;
        if role.is_builtin() {
            return Err(Refusal::invalid(
                "",
                "A built-in role cannot be deleted. To stop using it, give its holders another role.",
            ));
        }
        let heir = match successor {
            None => self.check_unused(&role).map(|()| None)?,
            Some(Successor::Nothing) => None,
            Some(Successor::Role(api_id)) => {
                Some(self.heir_of(&role, api_id).map_err(|why| Refusal::invalid("reassign_to", why))?)
            }
        };
        let summary = match &heir {
            Some(heir) => format!("Deleted the role {}; its holders got {}", role.name, heir.name),
            None => format!("Deleted the role {}", role.name),
        };
        // Handing its holders another role is assigning, with all the guards of that.
        let (users, groups, resources) = self.holders_without(&role.id, heir.as_ref().map(|heir| &heir.id));
        let handed_over = (users.into_iter().try_for_each(|user| self.save_user(user)))
            .and_then(|()| groups.into_iter().try_for_each(|group| self.save_group(group)))
            .and_then(|()| resources.into_iter().try_for_each(|resource| self.save_resource(resource)));
        handed_over.map_err(|refusal| {
            ["custom_role", "roles", "shares"]
                .iter()
                .fold(refusal, |refusal, field| refusal.rename(field, "reassign_to"))
        })?;
        for assigner in self.assigners_without(&role.id) {
            self.save_role(assigner).map_err(|refusal| refusal.rename("assigns", ""))?;
        }
        self.erase_role(&role.id);
        done(ChangeTarget::Role(role.id.clone()), summary)
    }

    /// Every other role that assigns `role`, as it would be without that.
    pub(crate) fn assigners_without(&self, role: &RoleId) -> Vec<RoleRecord> {
        let others = self.org.roles_assigning(role).into_iter().filter(|assigner| assigner.id != *role);
        let without = |assigner: &Role| {
            let mut record = RoleRecord::clone(assigner);
            record.assigns.retain(|id| id != role);
            record
        };
        others.map(without).collect()
    }

    fn heir_of(&self, role: &Role, api_id: &str) -> Result<Arc<RoleRecord>, String> {
        match self.org.role_by_api_id(api_id) {
            None => Err(format!("There is no role with the API id {}.", quote(api_id))),
            Some(heir) if heir.can_succeed(role) => Ok(heir.record.clone()),
            Some(heir) => Err(format!("{} cannot take the place of {}.", heir.name, role.name)),
        }
    }

    fn check_unused(&self, role: &Role) -> Result<(), Refusal> {
        // An earlier step of the same command may have removed holders, or added some.
        let in_working_state = Authority { organization: &self.org, ..self.authority };
        match in_working_state.holders_of(role) {
            holders if holders.is_empty() => Ok(()),
            holders => {
                let holders = wording::join_list(&holders, 5);
                let message =
                    format!("{} is held by {holders}. Choose what its holders get instead.", role.name);
                Err(Refusal::conflict("reassign_to", message))
            }
        }
    }

    /// Every record that names `role`, as it would be with `heir` in its place.
    pub(crate) fn holders_without(
        &self,
        role: &RoleId,
        heir: Option<&RoleId>,
    ) -> (Vec<User>, Vec<Group>, Vec<Resource>) {
        let handed_over = |assignment: &Assignment| match heir {
            _ if assignment.role != *role => Some(assignment.clone()),
            heir => heir.map(|heir| Assignment { role: heir.clone(), ..*assignment }),
        };
        let roles =
            |assignments: &[Assignment]| Assignment::merged(assignments.iter().filter_map(handed_over));
        let users = self.org.users_naming_role(role).map(|user| {
            let builtin = self.org.base_role_of(user).and_then(|base| base.builtin_role.as_ref());
            let custom_role = match &user.custom_role {
                Some(own) if own == role => heir.filter(|&heir| Some(heir) != builtin).cloned(),
                other => other.clone(),
            };
            User { custom_role, roles: roles(&user.roles), ..User::clone(user) }
        });
        let groups = self
            .org
            .groups_with_role(role)
            .map(|group| Group { roles: roles(&group.roles), ..Group::clone(group) });
        let resources = self.org.resources_sharing_role(role).map(|resource| {
            let mut resource = Resource::clone(resource);
            resource.shares.retain_mut(|share| {
                handed_over(&share.assignment).map(|new| share.assignment = new).is_some()
            });
            resource.shares = Share::merged(resource.shares);
            resource
        });
        (users.collect(), groups.collect(), resources.collect())
    }
}
