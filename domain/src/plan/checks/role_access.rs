//! The guards on a role's record, which apply to an edit, a reset and a restore alike.

use std::collections::BTreeSet;

use super::escalation::{Escalation, Step};
use crate::model::catalog::{Catalog, Permission};
use crate::model::reach::Reach;
use crate::model::role::{Role, RoleRecord};
use crate::organization::Organization;
use crate::plan::Planner;
use crate::support::refusal::Refusal;
use crate::support::time;

/// Whether the decision on `permission` consults one that `matters`.
pub(crate) fn depends_on_any(
    catalog: &Catalog,
    permission: &Permission,
    matters: &impl Fn(&Permission) -> bool,
) -> bool {
    let mut links = permission.depends_on.into_iter().chain(permission.replaced_by);
    matters(permission) || links.any(|id| depends_on_any(catalog, catalog.permission(id), matters))
}

impl Planner<'_> {
    /// Writes a valid role, unless that adds what the actor does not hold, or takes it out of a role in use.
    pub(crate) fn save_role(&mut self, record: RoleRecord) -> Result<(), Refusal> {
        if self.authority.is_vendor() {
            self.write_role(record);
            return Ok(());
        }
        let (earlier, id) = (self.org.clone(), record.id.clone());
        self.write_role(record);
        let (old, Some(new)) = (earlier.role(&id), self.org.role(&id)) else { return Ok(()) };
        let only_assigns_differ = old.map_or(new.entries.is_empty(), |old| old.entries == new.entries);
        let field = if only_assigns_differ { "assigns" } else { "permissions" };
        if let Some(escalation) = self.escalation_in_edit(Step::Writing, [&earlier, &self.org], old, new) {
            return Err(self.refuse_escalation(field, escalation));
        }
        // Otherwise the actor could empty a stronger user's role, set their password, and wait for a restore.
        let in_use = old.filter(|old| earlier.role_is_in_use(old));
        match in_use
            .and_then(|old| self.escalation_in_edit(Step::Removing, [&self.org, &earlier], Some(new), old))
        {
            None => Ok(()),
            Some(Escalation { excess, at }) => {
                let since =
                    if at > self.now { format!(" after {}", time::minute(at)) } else { String::new() };
                let message = format!(
                    "{} is in use, and you cannot take out of it what you could not give{since}: {}. {}",
                    new.name,
                    excess.words,
                    self.authority.referral_for(&excess)
                );
                Err(Refusal::forbidden(field, message))
            }
        }
    }

    /// What changing a role from `old` to `new` gives, in itself or to those who hold or assign it.
    fn escalation_in_edit(
        &self,
        step: Step,
        states @ [_, later]: [&Organization; 2],
        old: Option<&Role>,
        new: &Role,
    ) -> Option<Escalation> {
        if let found @ Some(_) = self.authority.escalation_in_role(&self.org, step, old, new, None, false) {
            return found;
        }
        let old = old.filter(|old| !old.gives_same_as(new))?;
        // A wider guard spreads every role that is assigned further, so any of their permissions may be affected.
        let all_roles = later.roles().into_iter().map(|role| &*role.record);
        let assigned = later.assigned_at_any_depth(all_roles, &BTreeSet::new());
        // What is added can also wake what a holder had without its dependency, or satisfy a deprecated name.
        let widened = |permission: &Permission| {
            let reach = |role: &Role| role.grants.reach(permission.id, Reach::Own);
            reach(new) > reach(old) || assigned.iter().any(|role| role.grants.contains(permission.id))
        };
        let affected = self.catalog.permissions().filter(|one| depends_on_any(self.catalog, one, &widened));
        let shares = later.resources_sharing_role(&new.id).flat_map(|resource| &resource.shares);
        let by_share = self.recipients(shares.filter(|share| share.assignment.role == new.id));
        let roles = later.roles_leading_to(&new.id).into_iter().chain([new]);
        let holders = roles.flat_map(|role| later.users_having(role)).chain(by_share);
        self.escalation_for_users(step, states, holders, affected)
    }
}
