//! The checks on a write of a role. They apply alike to an edit, a reset, a restore and a deletion.

use std::collections::BTreeSet;

use super::Verdict;
use super::escalation::{Escalation, Step};
use crate::model::catalog::{Catalog, Operation, Permission};
use crate::model::change::Transition;
use crate::model::grants::Entries;
use crate::model::reach::Reach;
use crate::model::role::{Role, RoleRecord};
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::message::CheckMessage;
use crate::support::refusal::Refusal;

/// Requires the right to manage roles.
pub(super) fn guard_write(planner: &Planner<'_>, _role: &Transition<RoleRecord>) -> Verdict {
    planner.authority.require(Operation::ManageRoles)
}

/// Refuses to add anything to a role that the actor does not hold.
pub(super) fn check_additions(
    planner: &Planner<'_>,
    role: &Transition<RoleRecord>,
    earlier: &Organization,
) -> Verdict {
    let states = [earlier, &*planner.draft];
    let [old, Some(new)] = role_in(states, role) else { return Ok(()) };
    match planner.escalation_in_edit(Step::Writing, states, old, new) {
        None => Ok(()),
        Some(escalation) => Err(planner.refuse_escalation(changed_field(old, Some(new)), escalation)),
    }
}

/// Refuses to take anything out of a role in use that the actor could not put back. Otherwise the actor could
/// empty a more privileged user's role, set that user's password, and wait for someone to restore the role.
pub(super) fn check_removals(
    planner: &Planner<'_>,
    role: &Transition<RoleRecord>,
    earlier: &Organization,
) -> Verdict {
    let [Some(old), new] = role_in([earlier, &planner.draft], role) else { return Ok(()) };
    if !earlier.role_is_in_use(old) {
        return Ok(());
    }
    let reversed = planner.escalation_in_edit(Step::Removing, [&planner.draft, earlier], new, old);
    let Some(Escalation { excess, at }) = reversed else { return Ok(()) };
    let message = CheckMessage::RemovalFromRole {
        role: new.unwrap_or(old).name.clone(),
        after: (at > planner.now).then_some(at),
        referral: planner.authority.referral_for(&excess),
        excess: excess.description,
    };
    Err(Refusal::forbidden(changed_field(Some(old), new), message))
}

/// The role in each of two states. A built-in role exists, at its default, even where it has no stored
/// record.
fn role_in<'a>(states: [&'a Organization; 2], role: &Transition<RoleRecord>) -> [Option<&'a Role>; 2] {
    let record = role.after.as_ref().or(role.before.as_ref());
    states.map(|state| state.role(&record?.id))
}

/// The field under which a refusal is reported.
fn changed_field(old: Option<&Role>, new: Option<&Role>) -> &'static str {
    let none = Entries::new();
    let [old, new] = [old, new].map(|role| role.map_or(&none, |role| &role.entries));
    if old == new { "assigns" } else { "permissions" }
}

impl Planner<'_> {
    /// Finds an escalation in changing a role from `old` to `new`: in the role itself, or for the users who
    /// hold or may assign it.
    fn escalation_in_edit(
        &self,
        step: Step,
        states @ [_, later]: [&Organization; 2],
        old: Option<&Role>,
        new: &Role,
    ) -> Option<Escalation> {
        if let found @ Some(_) = self.authority.escalation_in_role(&self.draft, step, old, new, None, false) {
            return found;
        }
        let old = old.filter(|old| !old.gives_same_as(new))?;

        // A wider right to assign roles carries every assignable role further, so any permission of those
        // roles may be affected.
        let assigners: Vec<&Role> =
            later.roles().into_iter().filter(|role| !role.assigns.is_empty()).collect();
        let assignable =
            later.assigned_at_any_depth(assigners.iter().map(|role| &*role.record), &BTreeSet::new());
        let may_widen = |permission: &Permission| {
            let reach = |role: &Role| role.grants.reach(permission.id, Reach::Own);
            reach(new) > reach(old) || assignable.iter().any(|role| role.grants.contains(permission.id))
        };
        // An added permission can also activate one that depends on it, or a deprecated one that it replaces.
        let affected = self
            .catalog
            .permissions()
            .filter(|permission| depends_on_any(self.catalog, permission, &may_widen));

        let is_assignable = assigners.iter().any(|role| role.assigns.contains(&new.id));
        let leading_to_it = if is_assignable { later.roles_leading_to(&new.id) } else { Vec::new() };
        let by_role = leading_to_it.into_iter().chain([new]).flat_map(|role| later.users_having(role));
        let shares = later.resources_sharing_role(&new.id).flat_map(|resource| &resource.shares);
        let by_share = self.share_recipients(shares.filter(|share| share.assignment.role == new.id));
        self.escalation_for_users(step, states, by_role.chain(by_share), affected)
    }
}

/// Whether `permission` passes `test`, or depends on or is replaced by one that does, at any depth.
pub(super) fn depends_on_any(
    catalog: &Catalog,
    permission: &Permission,
    test: &impl Fn(&Permission) -> bool,
) -> bool {
    let mut links = permission.depends_on.into_iter().chain(permission.replaced_by);
    test(permission) || links.any(|id| depends_on_any(catalog, catalog.permission(id), test))
}
