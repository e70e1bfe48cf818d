//! The commands that create, update and delete a group.

use super::check_version_with_lists;
use crate::command::{ExpectedVersion, GroupEdit, SetEdit};
use crate::decision::Target;
use crate::model::catalog::Operation;
use crate::model::change::ChangeTarget;
use crate::model::group::{Group, GroupId};
use crate::model::resource::Holder;
use crate::model::user::UserId;
use crate::plan::write::relations::with_membership;
use crate::plan::{Planned, Planner, done};
use crate::support::message::{CommandMessage, Noun, Quoted, SummaryMessage};
use crate::support::refusal::{Problems, Refusal};
use crate::support::text::name_key;
use crate::support::{limits, validate};

impl Planner<'_> {
    pub(super) fn create_group(&mut self, edit: &GroupEdit) -> Planned {
        self.authority.require_somewhere(Operation::CreateGroups)?;
        // Lookups try names before ids, so an id that is also a group's name could never be used.
        while self.draft.group_by_name(&self.next_group_id.to_string()).is_some() {
            self.next_group_id += 1;
        }
        let id = GroupId(self.next_group_id);
        self.next_group_id += 1;
        let name = self.edit_group(Group { id, ..Group::default() }, edit)?;
        done(ChangeTarget::Group(id), SummaryMessage::GroupCreated { group: name })
    }

    pub(super) fn update_group(&mut self, id: GroupId, seen: ExpectedVersion, edit: &GroupEdit) -> Planned {
        let group = self.visible_group(id)?;
        let target = Target::group(&self.draft, &group);
        let may = |operation: Operation| self.authority.may_on(operation, &target);
        if !may(Operation::ManageMembers) && !may(Operation::AssignGroupRoles) {
            self.authority.require_on(Operation::UpdateGroups, &target, "")?;
        }
        let replaces_a_list =
            edit.members.iter().any(SetEdit::replaces) || edit.holds.values().any(SetEdit::replaces);
        check_version_with_lists(
            seen,
            [group.version, self.draft.group_version(&group)],
            replaces_a_list,
            Noun::Group,
        )?;
        let edit = match &edit.members {
            None => edit,
            Some(_) if may(Operation::ReadMembers) => edit,
            // Someone who cannot see the members reads an empty list, and may send that back.
            Some(SetEdit::Replace(members)) if members.is_empty() => {
                &GroupEdit { members: None, ..edit.clone() }
            }
            Some(SetEdit::Adjust { add, remove }) if add.is_empty() && remove.is_empty() => edit,
            Some(_) => return Err(self.authority.lacking(Operation::ManageMembers, "members")),
        };
        let name = self.edit_group(Group::clone(&group), edit)?;
        done(ChangeTarget::Group(id), SummaryMessage::GroupChanged { group: name })
    }

    pub(super) fn delete_group(&mut self, id: GroupId, seen: ExpectedVersion) -> Planned {
        let group = self.visible_group(id)?;
        self.authority.require_on(Operation::DeleteGroups, &Target::group(&self.draft, &group), "")?;
        check_version_with_lists(
            seen,
            [group.version, self.draft.group_version(&group)],
            false,
            Noun::Group,
        )?;
        let summary = SummaryMessage::GroupDeleted { group: group.name.clone() };
        self.erase_group(group)?;
        done(ChangeTarget::Group(id), summary)
    }

    /// Validates the edit, and writes the group, its members and its resources. Returns the group's new name.
    fn edit_group(&mut self, mut group: Group, edit: &GroupEdit) -> Result<String, Refusal> {
        let (id, mut problems) = (group.id, Problems::default());
        // A new group must have a name, so a missing one is validated as empty.
        let name = edit.name.as_deref().or(group.name.is_empty().then_some(""));
        let name = name.map(|typed| validate::replacing(&group.name, typed, validate::name));
        problems.set_or_add("name", &mut group.name, name);
        if let Some(other) = self.draft.group_name_taken_by(&group.name, id) {
            problems.taken("name", CommandMessage::GroupNameTaken { name: Quoted::new(&other.name) });
        }
        if let Err(refusal) = self.check_name_is_not_an_id(&group) {
            problems.absorb(refusal);
        }
        let parent = edit.parent.filter(|&parent| parent != group.parent);
        problems.set_or_add(
            "parent_id",
            &mut group.parent,
            parent.map(|parent| self.valid_parent(id, parent)),
        );
        let roles = edit.roles.as_ref().map(|inputs| self.assignments(inputs.iter()));
        problems.set_or_add("roles", &mut group.roles, roles);
        let members = edit.members.as_ref().and_then(|edit| {
            let current: Vec<UserId> = self.draft.members(id).map(|member| member.id).collect();
            let wanted = problems.ok_or_add("members", self.edited_users(&current, edit))?;
            Some(SetEdit::Replace(wanted).difference(&current))
        });
        problems.finish()?;

        let name = group.name.clone();
        self.write_group(group)?;
        let (joining, leaving) = members.unwrap_or_default();
        for (users, is_member) in [(joining, true), (leaving, false)] {
            for user in users {
                let Some(user) = self.draft.user(user).map(|user| with_membership(user, id, is_member))
                else {
                    continue;
                };
                self.write_user(user).map_err(|refusal| refusal.rename("groups", "members"))?;
            }
        }
        self.set_held_resources(Holder::Group(id), &edit.holds)?;
        Ok(name)
    }

    /// Refuses a user who names a group after another group's id. An application may refer to a record's
    /// groups by id, and since names are tried first, this group would capture the other one's records.
    fn check_name_is_not_an_id(&self, group: &Group) -> Result<(), Refusal> {
        let is_new_name = self.draft.group(group.id).is_none_or(|old| old.name != group.name);
        let as_id = name_key(&group.name).parse().ok().filter(|&id| is_new_name && id != group.id);
        if as_id.and_then(|id| self.draft.group(id)).is_none() || self.authority.is_vendor() {
            return Ok(());
        }
        Err(Refusal::forbidden("name", CommandMessage::GroupNameIsId { name: Quoted::new(&group.name) }))
    }

    fn valid_parent(
        &self,
        child: GroupId,
        parent: Option<GroupId>,
    ) -> Result<Option<GroupId>, CommandMessage> {
        let Some(parent) = parent else { return Ok(None) };
        if self.known_group(parent).is_none() {
            Err(CommandMessage::UnknownId { noun: Noun::Group, id: parent.to_string() })
        } else if self.draft.lineage(parent).any(|above| above == child) {
            Err(CommandMessage::GroupCycle)
        } else if self.draft.lineage(parent).count() + self.draft.levels_from(child).count()
            > limits::GROUP_DEPTH
        {
            Err(CommandMessage::GroupTooDeep { most: limits::GROUP_DEPTH })
        } else {
            Ok(Some(parent))
        }
    }
}
