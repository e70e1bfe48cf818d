//! The guards on a user's record, which apply however the new record came about.

use std::sync::Arc;

use jiff::Timestamp;

use super::escalation::Step;
use super::lockout::manages_roles;
use super::stronger_users::Intent;
use crate::decision::Target;
use crate::model::catalog::{Operation, Permission};
use crate::model::change::Change;
use crate::model::group::GroupId;
use crate::model::role::Assignment;
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::refusal::Refusal;

/// The first field, if any, in which the access of two records differs.
fn changed_access(old: &User, new: &User) -> Option<&'static str> {
    let fields = [
        ("custom_role", old.custom_role != new.custom_role && new.custom_role.is_some()),
        ("role", old.base_role != new.base_role),
        ("custom_role", old.custom_role != new.custom_role),
        ("roles", old.roles != new.roles),
        ("sidebar_pages", old.sidebar_pages != new.sidebar_pages),
    ];
    fields.into_iter().find_map(|(field, changed)| changed.then_some(field))
}

/// Whether `one` has a role that `other` lacks, or has it for longer.
fn exceeds(one: &[Assignment], other: &[Assignment]) -> bool {
    let end = |assignment: &Assignment| assignment.until.unwrap_or(Timestamp::MAX);
    one.iter().any(|own| !other.iter().any(|it| it.role == own.role && end(it) >= end(own)))
}

/// The operations that a change of access consists of: giving roles, taking them away, or both.
fn operations_changing(old: &User, new: &User) -> impl Iterator<Item = Operation> {
    // A base role always has a main role, so any change there replaces one role with another.
    let replaces =
        old.base_role != new.base_role || (old.custom_role != new.custom_role && new.base_role.is_some());
    let has_more = |one: &User, other: &User| {
        exceeds(&one.roles, &other.roles)
            || (one.custom_role.is_some() && one.custom_role != other.custom_role)
    };
    let gives = replaces || has_more(new, old) || old.sidebar_pages != new.sidebar_pages;
    let takes = replaces || has_more(old, new);
    [gives.then_some(Operation::AssignRoles), takes.then_some(Operation::RemoveRoles)].into_iter().flatten()
}

impl Planner<'_> {
    /// Writes a valid user, if the actor may make every one of its differences.
    pub(crate) fn save_user(&mut self, user: User) -> Result<(), Refusal> {
        if self.authority.is_vendor() {
            self.write_user(user);
            return Ok(());
        }
        let (earlier, changes_in_it) = (self.copy_so_far(), self.changes.len());
        let newcomer = User::default();
        let old = earlier.user(user.id).map(Arc::as_ref);
        if let Some(old) = old {
            self.guard_update(old, &user)?;
        }
        self.guard_membership(old.unwrap_or(&newcomer), &user)?;
        self.write_user(user.clone());
        if old.is_none() {
            self.guard_creation(&user)?;
        }
        let checked = self.check_user_gains(&earlier, old.unwrap_or(&newcomer), &user);
        self.last_copy = Some((earlier, changes_in_it));
        checked
    }

    /// A fresh copy for each row of an import would have each row's write copy the shards that it touches.
    /// So the last copy is brought up to date, if only users have been written since.
    fn copy_so_far(&mut self) -> Organization {
        let caught_up = self.last_copy.take().and_then(|(mut copy, changes_in_it)| {
            for change in &self.changes[changes_in_it..] {
                let Change::User(user) = change else { return None };
                copy.put_user(user.after.clone()?);
            }
            Some(copy)
        });
        caught_up.unwrap_or_else(|| self.org.clone())
    }

    fn guard_creation(&self, user: &User) -> Result<(), Refusal> {
        let target = Target::user(&self.org, user);
        self.authority.require_on(Operation::CreateUsers, &target, "")?;
        let by_default = |id| self.org.role(id).is_some_and(|role| role.assigned.is_some());
        if !user.named_roles().all(by_default) {
            let field = if user.custom_role.is_some() { "custom_role" } else { "roles" };
            self.authority.require_on(Operation::AssignRoles, &target, field)?;
        }
        Ok(())
    }

    fn guard_update(&self, old: &User, new: &User) -> Result<(), Refusal> {
        let target = Target::user(&self.org, old);
        let own_profile = self.authority.is(old) && self.authority.may_on(Operation::UpdateProfile, &target);
        for (field, changed) in
            [("first_name", old.first_name != new.first_name), ("last_name", old.last_name != new.last_name)]
        {
            if changed && !own_profile {
                self.authority.require_on(Operation::UpdateUsers, &target, field)?;
            }
        }
        for (field, changed) in
            [("email", old.email != new.email), ("external_id", old.external_id != new.external_id)]
        {
            if changed {
                self.authority.require_on(Operation::UpdateUsers, &target, field)?;
                self.check_target_not_more_privileged(
                    field,
                    Intent::SignInAs,
                    old,
                    "change what identifies",
                )?;
            }
        }
        if old.sidebar_pages != new.sidebar_pages {
            self.authority.require_on(Operation::ManageRoles, &target, "sidebar_pages")?;
        }
        if let Some(field) = changed_access(old, new) {
            for operation in operations_changing(old, new) {
                self.authority.require_on(operation, &target, field)?;
            }
            self.check_target_not_more_privileged(field, Intent::Change, old, "change the roles of")?;
        }
        if old.disabled != new.disabled {
            self.authority.require_on(Operation::UpdateUsers, &target, "disabled")?;
            // Enabling gives everything back. Disabling gives nothing, and must be quick when someone leaves.
            if old.disabled {
                self.check_target_not_more_privileged("disabled", Intent::Enable, old, "enable")?;
            } else if manages_roles(&self.org, old.id, self.now) {
                self.check_target_not_more_privileged("disabled", Intent::Change, old, "disable")?;
            }
        }
        Ok(())
    }

    fn guard_membership(&self, old: &User, new: &User) -> Result<(), Refusal> {
        let only_in = |one: &User, other: &User| -> Vec<GroupId> {
            one.groups.iter().copied().filter(|group| !other.groups.contains(group)).collect()
        };
        let (joined, left) = (only_in(new, old), only_in(old, new));
        for group in joined.iter().chain(&left).filter_map(|&id| self.org.group(id)) {
            self.authority.require_on(
                Operation::ManageMembers,
                &Target::group(&self.org, group),
                "groups",
            )?;
            if left.contains(&group.id) && !group.roles.is_empty() {
                self.check_target_not_more_privileged(
                    "groups",
                    Intent::Change,
                    old,
                    "take a group's roles from",
                )?;
            }
        }
        Ok(())
    }

    fn check_user_gains(&self, earlier: &Organization, old: &User, new: &User) -> Result<(), Refusal> {
        let joined = || {
            new.groups.iter().filter(|group| !old.groups.contains(group)).filter_map(|&id| self.org.group(id))
        };
        let Some(field) = changed_access(old, new).or(joined().next().map(|_| "groups")) else {
            return Ok(());
        };
        if let Some(base) = self.org.base_role_of(new).filter(|_| old.base_role != new.base_role)
            && !self.authority.may_give_base_role(base)
        {
            let referral = self.authority.referral(|other| other.may_give_base_role(base));
            let message = format!("You may not give the base role {}. {referral}", base.label);
            return Err(Refusal::forbidden("role", message));
        }

        // A role given by name must be held today, also where it will count only after the switch.
        let custom_role = new
            .custom_role
            .iter()
            .filter(|_| old.custom_role != new.custom_role)
            .map(|id| ("custom_role", id, None));
        let own_roles = new
            .roles
            .iter()
            .filter(|assignment| !old.roles.contains(assignment))
            .map(|one| ("roles", &one.role, one.until));
        let group_roles = joined().flat_map(|group| &group.roles).map(|one| ("groups", &one.role, one.until));
        for (field, id, until) in custom_role.chain(own_roles).chain(group_roles) {
            if let Some(role) = self.org.role(id) {
                self.check_role_given(field, role, until, self.authority.is(new))?;
            }
        }

        let permissions: Vec<&Permission> = self.catalog.permissions().collect();
        if let Some(found) =
            self.escalation_for_user(Step::Assigning, [earlier, &self.org], new, &permissions)
        {
            return Err(self.refuse_escalation(field, found));
        }
        if earlier.user(new.id).is_some() && joined().next().is_some() {
            self.check_exposure_of_member(earlier, new)?;
        }
        Ok(())
    }
}
