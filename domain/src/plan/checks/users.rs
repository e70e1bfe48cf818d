//! The checks on a write of a user.

use std::sync::Arc;

use jiff::Timestamp;

use super::Verdict;
use super::escalation::Step;
use super::lockout::manages_roles;
use super::privileged_users::Intent;
use crate::decision::Target;
use crate::model::catalog::{Operation, Permission};
use crate::model::change::Transition;
use crate::model::group::{Group, GroupId};
use crate::model::role::Assignment;
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::message::{CheckMessage, UserAction};
use crate::support::refusal::Refusal;

/// Requires the permission for each field that changes. For fields that control access or sign-in, the user
/// must also be no more privileged than the actor.
pub(super) fn guard_edit(planner: &Planner<'_>, user: &Transition<User>) -> Verdict {
    let Transition { before: Some(old), after: Some(new) } = user else { return Ok(()) };
    let (authority, target) = (&planner.authority, Target::user(&planner.draft, old));
    let require = |operation: Operation, field: &str| authority.require_on(operation, &target, field);
    let check_privilege = |field: &str, intent: Intent, action: UserAction| {
        planner.check_target_not_more_privileged(field, intent, old, action)
    };

    let edits_own_profile = authority.is(old) && authority.may_on(Operation::UpdateProfile, &target);
    for (field, changed) in
        [("first_name", old.first_name != new.first_name), ("last_name", old.last_name != new.last_name)]
    {
        if changed && !edits_own_profile {
            require(Operation::UpdateUsers, field)?;
        }
    }
    for (field, changed) in
        [("email", old.email != new.email), ("external_id", old.external_id != new.external_id)]
    {
        if changed {
            require(Operation::UpdateUsers, field)?;
            check_privilege(field, Intent::SignInAs, UserAction::ChangeIdentity)?;
        }
    }
    // An open invitation is a way into the account.
    if old.invited != new.invited {
        planner.guard_link(old)?;
    }
    if old.sidebar_pages != new.sidebar_pages {
        require(Operation::ManageRoles, "sidebar_pages")?;
    }
    if let Some(field) = changed_access_field(old, new) {
        required_role_operations(old, new).try_for_each(|operation| require(operation, field))?;
        check_privilege(field, Intent::Change, UserAction::ChangeRoles)?;
    }
    if old.disabled != new.disabled {
        require(Operation::UpdateUsers, "disabled")?;
        // Enabling gives all the user's access back. Disabling gives nothing and must be quick when someone
        // leaves, so only users who manage roles are protected from it.
        if old.disabled {
            check_privilege("disabled", Intent::Enable, UserAction::Enable)?;
        } else if manages_roles(&planner.draft, old.id, planner.now) {
            check_privilege("disabled", Intent::Change, UserAction::Disable)?;
        }
    }
    Ok(())
}

/// Requires the right to manage the members of each group that the user joins or leaves.
pub(super) fn guard_membership(planner: &Planner<'_>, user: &Transition<User>) -> Verdict {
    let Some(new) = &user.after else { return Ok(()) };
    let require_on = |group: &Group| {
        let target = Target::group(&planner.draft, group);
        planner.authority.require_on(Operation::ManageMembers, &target, "groups")
    };
    let old_groups = user.before.as_ref().map_or(&[][..], |old| &old.groups);
    groups_only_in(&planner.draft, &new.groups, old_groups).try_for_each(require_on)?;

    let Some(old) = &user.before else { return Ok(()) };
    for left in groups_only_in(&planner.draft, &old.groups, &new.groups) {
        require_on(left)?;
        if !left.roles.is_empty() {
            planner.check_target_not_more_privileged(
                "groups",
                Intent::Change,
                old,
                UserAction::TakeGroupRoles,
            )?;
        }
    }
    Ok(())
}

/// Requires the right to delete the user, who must be no more privileged than the actor.
pub(super) fn guard_deletion(planner: &Planner<'_>, user: &Transition<User>) -> Verdict {
    let Transition { before: Some(old), after: None } = user else { return Ok(()) };
    if !planner.authority.may_delete_user(old) {
        return Err(planner.authority.lacking(Operation::DeleteUsers, ""));
    }
    planner.check_target_not_more_privileged("", Intent::Change, old, UserAction::Delete)
}

/// Requires the right to create the user, and to assign any role that new users do not get automatically. It
/// runs after the write, because the actor's reach depends on the new user's groups.
pub(super) fn guard_creation(
    planner: &Planner<'_>,
    user: &Transition<User>,
    _earlier: &Organization,
) -> Verdict {
    let Transition { before: None, after: Some(new) } = user else { return Ok(()) };
    let target = Target::user(&planner.draft, new);
    planner.authority.require_on(Operation::CreateUsers, &target, "")?;
    let is_automatic = |id| planner.draft.role(id).is_some_and(|role| role.assigned.is_some());
    if !new.named_roles().all(is_automatic) {
        let field = if new.custom_role.is_some() { "custom_role" } else { "roles" };
        planner.authority.require_on(Operation::AssignRoles, &target, field)?;
    }
    Ok(())
}

/// Refuses an escalation through the user's base role, roles, pages or groups.
pub(super) fn check_gains(planner: &Planner<'_>, user: &Transition<User>, earlier: &Organization) -> Verdict {
    let Some(new) = user.after.as_deref() else { return Ok(()) };
    let (authority, draft, blank) = (&planner.authority, &*planner.draft, User::default());
    let old = user.before.as_deref().unwrap_or(&blank);
    let joined = || groups_only_in(draft, &new.groups, &old.groups);
    let joins_a_group = joined().next().is_some();
    let Some(field) = changed_access_field(old, new).or(joins_a_group.then_some("groups")) else {
        return Ok(());
    };

    if let Some(base) = draft.base_role_of(new).filter(|_| old.base_role != new.base_role)
        && !authority.may_give_base_role(base)
    {
        let referral = authority.referral_message(|other| other.may_give_base_role(base));
        let message = CheckMessage::BaseRoleNotAssignable { base_role: base.label.clone(), referral };
        return Err(Refusal::forbidden("role", message));
    }

    // Each new role is checked as a whole, even if it has no effect until the switch to custom roles.
    let custom_role = new.custom_role.iter().filter(|_| old.custom_role != new.custom_role);
    let own_roles = new.roles.iter().filter(|assignment| !old.roles.contains(assignment));
    let group_roles = joined().flat_map(|group| &group.roles);
    let given = (custom_role.map(|id| ("custom_role", id, None)))
        .chain(own_roles.map(|assignment| ("roles", &assignment.role, assignment.until)))
        .chain(group_roles.map(|assignment| ("groups", &assignment.role, assignment.until)));
    for (field, id, until) in given {
        if let Some(role) = draft.role(id) {
            planner.check_role_given(field, role, until, authority.is(new))?;
        }
    }

    let permissions: Vec<&Permission> = planner.catalog.permissions().collect();
    if let Some(found) = planner.escalation_for_user(Step::Assigning, [earlier, draft], new, &permissions) {
        return Err(planner.refuse_escalation(field, found));
    }
    if user.before.is_some() && joins_a_group {
        planner.check_exposure_of_member(earlier, new)?;
    }
    Ok(())
}

impl Planner<'_> {
    /// Requires the right to get a one-time link for `user`. Whoever has the link can become that user, so it
    /// is guarded like their password.
    pub(crate) fn guard_link(&self, user: &User) -> Result<(), Refusal> {
        if !self.authority.may_handle_invitation_of(user) {
            self.authority.require_on(Operation::UpdateUsers, &Target::user(&self.draft, user), "")?;
        }
        self.check_target_not_more_privileged("", Intent::SignInAs, user, UserAction::GetLink)
    }
}

/// The groups that are in `these` and not in `those`.
fn groups_only_in<'a>(
    organization: &'a Organization,
    these: &'a [GroupId],
    those: &'a [GroupId],
) -> impl Iterator<Item = &'a Group> {
    these.iter().filter(|id| !those.contains(id)).filter_map(|&id| organization.group(id)).map(Arc::as_ref)
}

/// The field under which a change of the user's own access is reported. `None` if there is no such change.
fn changed_access_field(old: &User, new: &User) -> Option<&'static str> {
    let fields = [
        ("custom_role", old.custom_role != new.custom_role && new.custom_role.is_some()),
        ("role", old.base_role != new.base_role),
        ("custom_role", old.custom_role != new.custom_role),
        ("roles", old.roles != new.roles),
        ("sidebar_pages", old.sidebar_pages != new.sidebar_pages),
    ];
    fields.into_iter().find_map(|(field, changed)| changed.then_some(field))
}

/// The operations that a change of access needs: assigning roles, removing them, or both.
fn required_role_operations(old: &User, new: &User) -> impl Iterator<Item = Operation> {
    // A user with a base role always has exactly one main role, so a change there both gives and takes one.
    let replaces =
        old.base_role != new.base_role || (old.custom_role != new.custom_role && new.base_role.is_some());
    let gives = replaces || has_role_beyond(new, old) || old.sidebar_pages != new.sidebar_pages;
    let takes = replaces || has_role_beyond(old, new);
    [gives.then_some(Operation::AssignRoles), takes.then_some(Operation::RemoveRoles)].into_iter().flatten()
}

/// Whether `user` has a role that `other` lacks, or has it for longer.
fn has_role_beyond(user: &User, other: &User) -> bool {
    let end = |assignment: &Assignment| assignment.until.unwrap_or(Timestamp::MAX);
    let other_has = |own: &Assignment| {
        other.roles.iter().any(|theirs| theirs.role == own.role && end(theirs) >= end(own))
    };
    !user.roles.iter().all(other_has) || (user.custom_role.is_some() && user.custom_role != other.custom_role)
}
