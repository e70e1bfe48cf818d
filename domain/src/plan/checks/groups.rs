//! The checks on a write of a group. Membership is part of a user's record, and is checked there.

use super::Verdict;
use super::escalation::Step;
use crate::decision::Target;
use crate::model::catalog::Operation;
use crate::model::change::Transition;
use crate::model::group::Group;
use crate::model::role::Assignment;
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::message::CheckMessage;
use crate::support::refusal::Refusal;

/// Requires the right to delete the group, and to take each of its roles away from its members.
pub(super) fn guard_deletion(planner: &Planner<'_>, group: &Transition<Group>) -> Verdict {
    let Transition { before: Some(old), after: None } = group else { return Ok(()) };
    planner.authority.require_on(Operation::DeleteGroups, &Target::group(&planner.draft, old), "")?;
    check_roles_removed(planner, old.roles.iter())
}

/// Requires the right to create, rename or move the group. It runs after the write, because the actor's reach
/// must cover the group's new place in the tree.
pub(super) fn guard_creation_or_edit(
    planner: &Planner<'_>,
    group: &Transition<Group>,
    earlier: &Organization,
) -> Verdict {
    let Some(new) = &group.after else { return Ok(()) };
    let (authority, target) = (&planner.authority, Target::group(&planner.draft, new));
    match &group.before {
        None => authority.require_on(Operation::CreateGroups, &target, ""),
        Some(old) if old.parent != new.parent || old.name != new.name => {
            authority.require_on(Operation::UpdateGroups, &Target::group(earlier, old), "")?;
            authority.require_on(Operation::UpdateGroups, &target, "parent_id")
        }
        Some(_) => Ok(()),
    }
}

/// Refuses to add a role to the group, or to remove one, unless the actor holds all of it or may assign it.
pub(super) fn check_roles(
    planner: &Planner<'_>,
    group: &Transition<Group>,
    earlier: &Organization,
) -> Verdict {
    let Some(new) = &group.after else { return Ok(()) };
    let old_roles = group.before.as_ref().map_or(&[][..], |old| &old.roles);
    if old_roles == new.roles {
        return Ok(());
    }
    planner.authority.require_on(
        Operation::AssignGroupRoles,
        &Target::group(&planner.draft, new),
        "roles",
    )?;
    let actor_is_member = planner.actor_in_draft().is_some_and(|actor| actor.groups.contains(&new.id));
    for added in new.roles.iter().filter(|assignment| !old_roles.contains(assignment)) {
        if let Some(role) = planner.draft.role(&added.role) {
            planner.check_role_given("roles", role, added.until, actor_is_member)?;
        }
    }
    check_roles_removed(planner, old_roles.iter().filter(|assignment| !new.roles.contains(assignment)))?;
    planner.check_gains_of("roles", earlier, planner.draft.members(new.id), planner.catalog.permissions())
}

/// Refuses an escalation by moving the group, which changes what Division reach covers.
pub(super) fn check_move(
    planner: &Planner<'_>,
    group: &Transition<Group>,
    earlier: &Organization,
) -> Verdict {
    let Transition { before: Some(old), after: Some(new) } = group else { return Ok(()) };
    if old.parent == new.parent {
        return Ok(());
    }
    // A division runs down the tree for some resource types and up for others. So the members of the group's
    // new ancestors may gain, and so may the members of the group and its descendants.
    let (draft, old_ancestors) = (&*planner.draft, earlier.ancestors(new.id));
    let new_ancestors = draft.ancestors(new.id).iter().filter(|id| !old_ancestors.contains(id));
    let affected = new_ancestors.copied().chain(draft.levels_from(new.id).flatten());
    let on_records = planner.catalog.permissions().filter(|permission| permission.resource.is_some());
    planner.check_gains_of("parent_id", earlier, affected.flat_map(|id| draft.members(id)), on_records)
}

/// Refuses to take a role from a group unless the actor holds all of it or may assign it.
fn check_roles_removed<'a>(planner: &Planner<'_>, removed: impl Iterator<Item = &'a Assignment>) -> Verdict {
    let (authority, draft) = (&planner.authority, &*planner.draft);
    let assignable = authority.evaluator.map(|actor| actor.assignable_roles()).unwrap_or_default();
    for Assignment { role, until } in removed.filter(|assignment| !assignable.contains(&assignment.role)) {
        let Some(role) = draft.role(role) else { continue };
        if let Some(found) = authority.escalation_in_role(draft, Step::Assigning, None, role, *until, false) {
            let referral = authority.referral_for(&found.excess);
            let message = CheckMessage::RemovalFromGroup { role: role.name.clone(), referral };
            return Err(Refusal::forbidden("roles", message));
        }
    }
    Ok(())
}
