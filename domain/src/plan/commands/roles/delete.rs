//! The command that deletes a role, and the steps that take a role away from everyone who has it.

use std::sync::Arc;

use crate::authority::Authority;
use crate::command::{ExpectedVersion, Successor};
use crate::model::change::ChangeTarget;
use crate::model::group::Group;
use crate::model::resource::{Resource, Share};
use crate::model::role::{Assignment, Role, RoleId, RoleRecord};
use crate::model::user::User;
use crate::plan::{Planned, Planner, done};
use crate::support::message::{CommandMessage, Listed, Message, SummaryMessage};
use crate::support::refusal::Refusal;

/// How many holders a refusal names.
const MAX_HOLDERS_NAMED: usize = 5;

impl Planner<'_> {
    pub(crate) fn delete_role(
        &mut self,
        api_id: &str,
        seen: ExpectedVersion,
        successor: Option<&Successor>,
    ) -> Planned {
        let role = self.role_to_change(api_id, seen)?;
        if role.is_builtin() {
            return Err(Refusal::invalid("", CommandMessage::BuiltinNotDeletable));
        }
        let successor = match successor {
            None => self.check_unused(&role).map(|()| None)?,
            Some(Successor::Nothing) => None,
            Some(Successor::Role(api_id)) => Some(
                self.valid_successor(&role, api_id).map_err(|why| Refusal::invalid("reassign_to", why))?,
            ),
        };
        self.replace_role(&role.id, successor.as_ref().map(|successor| &successor.id)).map_err(
            |refusal| {
                let fields = ["custom_role", "roles", "shares"];
                fields.iter().fold(refusal, |refusal, field| refusal.rename(field, "reassign_to"))
            },
        )?;
        self.remove_from_assigners(&role.id).map_err(|refusal| refusal.rename("assigns", ""))?;
        self.erase_role(&role.id)?;

        let name = role.name.clone();
        let summary = match successor {
            Some(successor) => SummaryMessage::RoleReplaced { role: name, successor: successor.name.clone() },
            None => SummaryMessage::RoleDeleted { role: name },
        };
        done(ChangeTarget::Role(role.id.clone()), summary)
    }

    fn valid_successor(&self, role: &Role, api_id: &str) -> Result<Arc<RoleRecord>, Message> {
        let successor = self.known_role(api_id)?;
        if successor.can_succeed(role) {
            return Ok(successor.record.clone());
        }
        Err(CommandMessage::UnsuitableSuccessor {
            successor: successor.name.clone(),
            role: role.name.clone(),
        }
        .into())
    }

    fn check_unused(&self, role: &Role) -> Result<(), Refusal> {
        // An earlier step of the same command may have removed holders, or added some.
        let in_draft = Authority { organization: &self.draft, ..self.authority };
        let holders = in_draft.describe_holders(role);
        if holders.is_empty() {
            return Ok(());
        }
        let holders = Listed::new(holders, MAX_HOLDERS_NAMED);
        Err(Refusal::conflict("reassign_to", CommandMessage::RoleInUse { role: role.name.clone(), holders }))
    }

    /// Takes `role` from every user, group and share, and puts `successor` in its place if there is one. Each
    /// of these writes is checked like any other assignment.
    pub(crate) fn replace_role(&mut self, role: &RoleId, successor: Option<&RoleId>) -> Result<(), Refusal> {
        let replace = |assignment: &Assignment| match successor {
            _ if assignment.role != *role => Some(assignment.clone()),
            successor => successor.map(|successor| Assignment { role: successor.clone(), ..*assignment }),
        };
        let replace_all =
            |assignments: &[Assignment]| Assignment::merged(assignments.iter().filter_map(replace));

        let users = Vec::from_iter(self.draft.users_naming_role(role).map(|user| {
            let builtin = self.draft.base_role_of(user).and_then(|base| base.builtin_role.as_ref());
            let custom_role = match &user.custom_role {
                // Having no custom role already means having the base role's built-in role.
                Some(own) if own == role => {
                    successor.filter(|&successor| Some(successor) != builtin).cloned()
                }
                other => other.clone(),
            };
            User { custom_role, roles: replace_all(&user.roles), ..User::clone(user) }
        }));
        users.into_iter().try_for_each(|user| self.write_user(user))?;

        let groups = self.draft.groups_with_role(role);
        let groups = Vec::from_iter(
            groups.map(|group| Group { roles: replace_all(&group.roles), ..Group::clone(group) }),
        );
        groups.into_iter().try_for_each(|group| self.write_group(group))?;

        let resources = Vec::from_iter(self.draft.resources_sharing_role(role).map(|resource| {
            let shares = (resource.shares.iter()).filter_map(|share| {
                Some(Share { holder: share.holder, assignment: replace(&share.assignment)? })
            });
            Resource { shares: Share::merged(shares), ..Resource::clone(resource) }
        }));
        resources.into_iter().try_for_each(|resource| self.write_resource(resource))
    }

    /// Takes `role` out of the `assigns` of every other role.
    pub(crate) fn remove_from_assigners(&mut self, role: &RoleId) -> Result<(), Refusal> {
        let assigners = self.draft.roles_assigning(role).into_iter().filter(|assigner| assigner.id != *role);
        for mut record in Vec::from_iter(assigners.map(|assigner| RoleRecord::clone(assigner))) {
            record.assigns.retain(|id| id != role);
            self.write_role(record)?;
        }
        Ok(())
    }
}
