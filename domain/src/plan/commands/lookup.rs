//! Finds the records that a command names. A record that the actor may not see is treated as if it did not
//! exist.

use std::sync::Arc;

use crate::command::SetEdit;
use crate::decision::Target;
use crate::model::catalog::{Operation, ResourceOperation, ResourceType};
use crate::model::group::{Group, GroupId};
use crate::model::resource::{Holder, Resource, ResourceKey};
use crate::model::role::{Assignment, AssignmentInput, Role, check_given_by_hand};
use crate::model::user::{User, UserId};
use crate::plan::Planner;
use crate::support::message::{CommandMessage, Message, Noun, Quoted};
use crate::support::refusal::Refusal;

impl<'a> Planner<'a> {
    pub(super) fn visible_user(&self, id: UserId) -> Result<Arc<User>, Refusal> {
        let user = self.draft.user(id).filter(|user| self.authority.sees_user(user));
        user.cloned().ok_or_else(|| Refusal::no_such(Noun::User))
    }

    pub(super) fn visible_group(&self, id: GroupId) -> Result<Arc<Group>, Refusal> {
        let group = self.draft.group(id).filter(|group| self.may_read_group(group));
        group.cloned().ok_or_else(|| Refusal::no_such(Noun::Group))
    }

    /// A group that the actor may refer to, which includes some that they may not read.
    pub(super) fn known_group(&self, id: GroupId) -> Option<&Arc<Group>> {
        self.draft.group(id).filter(|group| self.may_read_group(group) || self.authority.knows_group(group))
    }

    fn may_read_group(&self, group: &Group) -> bool {
        self.authority.may_on(Operation::ReadGroups, &Target::group(&self.draft, group))
    }

    pub(super) fn visible_resource(
        &self,
        key: &ResourceKey,
    ) -> Result<(&'a ResourceType, Arc<Resource>), Refusal> {
        let kind = self.authority.resource_type(&key.kind)?;
        let is_readable = |resource: &&Arc<Resource>| {
            self.authority
                .may_on_resource(ResourceOperation::Read, &Target::resource(&self.draft, kind, resource))
        };
        let resource = self.draft.resource(&key.kind, &key.id).filter(is_readable);
        Ok((kind, resource.cloned().ok_or_else(|| Refusal::no_such(kind.term()))?))
    }

    pub(super) fn known_role(&self, api_id: &str) -> Result<&Role, Message> {
        let unknown = || CommandMessage::UnknownRole { api_id: Quoted::new(api_id) }.into();
        self.draft.role_by_api_id(api_id).ok_or_else(unknown)
    }

    /// A role that can be given to a user or a group: not a resource role, the owner's role or a role for
    /// everyone.
    pub(super) fn role_given_by_hand(&self, api_id: &str) -> Result<&Role, Message> {
        let role = self.known_role(api_id)?;
        check_given_by_hand(&role.name, role.resource.is_some(), role.assigned)?;
        Ok(role)
    }

    /// Looks up the roles to give to a user or a group.
    pub(super) fn assignments<'i>(
        &self,
        inputs: impl Iterator<Item = &'i AssignmentInput>,
    ) -> Result<Vec<Assignment>, Message> {
        let assign = |input: &AssignmentInput| {
            Ok(Assignment { role: self.role_given_by_hand(&input.api_id)?.id.clone(), until: input.until })
        };
        inputs.map(assign).collect::<Result<Vec<_>, _>>().map(Assignment::merged)
    }

    /// Applies `edit` to a list of groups. A group stays in the list if the actor does not know it, or if
    /// `is_shown` says that they do not see it there.
    pub(super) fn edited_groups(
        &self,
        current: &[GroupId],
        edit: &SetEdit<GroupId>,
        is_shown: impl Fn(&Group) -> bool,
    ) -> Result<Vec<GroupId>, Message> {
        let (add, mut remove) = edit.difference(current);
        if let Some(&unknown) = add.iter().find(|&&id| self.known_group(id).is_none()) {
            return Err(self.authority.unknown_holder(Holder::Group(unknown)));
        }
        remove.retain(|&id| self.known_group(id).is_some_and(|group| is_shown(group)));
        Ok(SetEdit::Adjust { add, remove }.applied_to(current))
    }

    /// Applies `edit` to a list of users. A user whom the actor does not know stays in the list.
    pub(super) fn edited_users(
        &self,
        current: &[UserId],
        edit: &SetEdit<UserId>,
    ) -> Result<Vec<UserId>, Message> {
        let is_known = |id: UserId| self.draft.user(id).is_some_and(|user| self.authority.knows_user(user));
        let (add, mut remove) = edit.difference(current);
        if let Some(&unknown) = add.iter().find(|&&id| !is_known(id)) {
            return Err(self.authority.unknown_holder(Holder::User(unknown)));
        }
        remove.retain(|&id| is_known(id));
        Ok(SetEdit::Adjust { add, remove }.applied_to(current))
    }
}
