//! The group tree, its members and the roles that groups carry.

use std::sync::Arc;

use crate::command::{ExpectedVersion, GroupEdit, SetEdit};
use crate::decision::Target;
use crate::model::catalog::Operation;
use crate::model::change::ChangeTarget;
use crate::model::group::{Group, GroupId};
use crate::model::resource::Holder;
use crate::model::role::Assignment;
use crate::model::user::{User, UserId};
use crate::plan::checks::escalation::Step;
use crate::plan::{Planned, Planner, check_seen_with_lists, done};
use crate::support::refusal::{Problems, Refusal};
use crate::support::wording::quote;
use crate::support::{limits, text, validate};

impl Planner<'_> {
    fn visible_group(&self, id: GroupId) -> Option<&Arc<Group>> {
        self.org
            .group(id)
            .filter(|group| self.authority.may_on(Operation::ReadGroups, &Target::group(&self.org, group)))
    }

    fn known_group(&self, id: GroupId) -> Option<&Arc<Group>> {
        self.visible_group(id)
            .or_else(|| self.org.group(id).filter(|group| self.authority.knows_group(group)))
    }

    /// The groups that the actor does not know, or is not `shown` in this list, are left as they are.
    pub(crate) fn edited_groups(
        &self,
        current: &[GroupId],
        edit: &SetEdit<GroupId>,
        shown: impl Fn(&Group) -> bool,
    ) -> Result<Vec<GroupId>, String> {
        let (add, mut remove) = edit.difference(current);
        if let Some(&unknown) = add.iter().find(|&&id| self.known_group(id).is_none()) {
            return Err(self.authority.unknown_holder(Holder::Group(unknown)));
        }
        remove.retain(|&id| self.known_group(id).is_some_and(|group| shown(group)));
        Ok(SetEdit::Adjust { add, remove }.applied_to(current))
    }

    /// The users that the actor does not know are left as they are.
    pub(crate) fn edited_users(
        &self,
        current: &[UserId],
        edit: &SetEdit<UserId>,
    ) -> Result<Vec<UserId>, String> {
        let is_known = |id: UserId| self.org.user(id).is_some_and(|user| self.authority.knows_user(user));
        let (add, mut remove) = edit.difference(current);
        if let Some(&unknown) = add.iter().find(|&&id| !is_known(id)) {
            return Err(self.authority.unknown_holder(Holder::User(unknown)));
        }
        remove.retain(|&id| is_known(id));
        Ok(SetEdit::Adjust { add, remove }.applied_to(current))
    }

    pub(crate) fn create_group(&mut self, edit: &GroupEdit) -> Planned {
        self.authority.require_somewhere(Operation::CreateGroups)?;
        // A name wins over an id wherever a group is looked up, so such an id could never be used.
        while self.org.group_by_name(&self.next_group_id.to_string()).is_some() {
            self.next_group_id += 1;
        }
        let id = GroupId(self.next_group_id);
        self.next_group_id += 1;
        let name = self.edit_group(Group { id, ..Group::default() }, edit)?;
        done(ChangeTarget::Group(id), format!("Created the group {name}"))
    }

    pub(crate) fn update_group(&mut self, id: GroupId, seen: ExpectedVersion, edit: &GroupEdit) -> Planned {
        let group = Group::clone(self.visible_group(id).ok_or_else(|| Refusal::not_found("group"))?);
        let target = Target::group(&self.org, &group);
        if ![Operation::ManageMembers, Operation::AssignGroupRoles]
            .iter()
            .any(|&other| self.authority.may_on(other, &target))
        {
            self.authority.require_on(Operation::UpdateGroups, &target, "")?;
        }
        let replaces_a_list =
            edit.members.iter().any(SetEdit::replaces) || edit.holds.values().any(SetEdit::replaces);
        check_seen_with_lists(
            seen,
            [group.version, self.org.group_version(&group)],
            replaces_a_list,
            "group",
        )?;
        // Someone who cannot see the members reads an empty list, and may send that back.
        let hides_members = !self.authority.may_on(Operation::ReadMembers, &target);
        let edit = match &edit.members {
            Some(SetEdit::Replace(members)) if hides_members && members.is_empty() => {
                &GroupEdit { members: None, ..edit.clone() }
            }
            Some(SetEdit::Adjust { add, remove }) if add.is_empty() && remove.is_empty() => edit,
            Some(_) if hides_members => {
                return Err(self.authority.lacking(Operation::ManageMembers, "members"));
            }
            _ => edit,
        };
        let name = self.edit_group(group, edit)?;
        done(ChangeTarget::Group(id), format!("Changed the group {name}"))
    }

    /// Returns the group's name.
    fn edit_group(&mut self, mut group: Group, edit: &GroupEdit) -> Result<String, Refusal> {
        let (id, mut problems) = (group.id, Problems::default());
        let name = edit.name.as_deref().or(group.name.is_empty().then_some(""));
        let name = name.map(|typed| validate::replacing(&group.name, typed, validate::name));
        problems.set("name", &mut group.name, name);
        if let Some(other) = self.org.group_name_taken_by(&group.name, id) {
            problems.taken("name", format!("There is already a group named {}.", quote(&other.name)));
        }
        self.check_name_is_no_id(&group).unwrap_or_else(|refusal| problems.absorb(refusal));
        let parent = edit.parent.filter(|&parent| parent != group.parent);
        problems.set("parent_id", &mut group.parent, parent.map(|parent| self.valid_parent(id, parent)));
        problems.set(
            "roles",
            &mut group.roles,
            edit.roles.as_ref().map(|offers| self.assignments(offers.iter())),
        );
        let members = edit.members.as_ref().and_then(|edit| {
            let current: Vec<UserId> = self.org.members(id).map(|member| member.id).collect();
            let wanted = problems.check("members", self.edited_users(&current, edit))?;
            Some(SetEdit::Replace(wanted).difference(&current))
        });
        problems.finish()?;

        let name = group.name.clone();
        self.save_group(group)?;
        let (joining, leaving) = members.unwrap_or_default();
        for (member, present) in
            joining.into_iter().map(|id| (id, true)).chain(leaving.into_iter().map(|id| (id, false)))
        {
            if let Some(user) = self.with_membership(member, id, present) {
                self.save_user(user).map_err(|refusal| refusal.rename("groups", "members"))?;
            }
        }
        self.set_held_resources(Holder::Group(id), &edit.holds)?;
        Ok(name)
    }

    /// An application may describe a record's groups by id. A group named like that id would capture its records.
    fn check_name_is_no_id(&self, group: &Group) -> Result<(), Refusal> {
        let is_new_name = self.org.group(group.id).is_none_or(|old| old.name != group.name);
        let as_id = text::name_key(&group.name).parse().ok().filter(|&id| is_new_name && id != group.id);
        if as_id.and_then(|id| self.org.group(id)).is_none() || self.authority.is_vendor() {
            return Ok(());
        }
        let message = format!(
            "{} is the id of another group. Only support staff can use it as a name; add a word to it instead.",
            quote(&group.name)
        );
        Err(Refusal::forbidden("name", message))
    }

    fn with_membership(&self, user: UserId, group: GroupId, present: bool) -> Option<User> {
        let user = self.org.user(user)?;
        Some(User { groups: SetEdit::toggle(group, present).applied_to(&user.groups), ..User::clone(user) })
    }

    fn valid_parent(&self, child: GroupId, parent: Option<GroupId>) -> Result<Option<GroupId>, String> {
        let Some(parent) = parent else { return Ok(None) };
        if self.known_group(parent).is_none() {
            Err(format!("There is no group with the id {parent}."))
        } else if self.org.lineage(parent).any(|above| above == child) {
            Err("A group cannot be placed under itself, or under a group below it.".into())
        } else if self.org.lineage(parent).count() + self.org.levels_from(child).count() > limits::GROUP_DEPTH
        {
            Err(format!("Groups can be nested at most {} deep.", limits::GROUP_DEPTH))
        } else {
            Ok(Some(parent))
        }
    }

    /// Writes a valid group, if the actor may make every one of its differences.
    pub(crate) fn save_group(&mut self, group: Group) -> Result<(), Refusal> {
        if self.authority.is_vendor() {
            self.write_group(group);
            return Ok(());
        }
        let earlier = self.org.clone();
        self.write_group(group.clone());
        let old = earlier.group(group.id);
        let target = Target::group(&self.org, &group);
        let moved = old.is_some_and(|old| old.parent != group.parent);
        match old {
            None => self.authority.require_on(Operation::CreateGroups, &target, "")?,
            Some(old) if moved || old.name != group.name => {
                self.authority.require_on(Operation::UpdateGroups, &Target::group(&earlier, old), "")?;
                self.authority.require_on(Operation::UpdateGroups, &target, "parent_id")?;
            }
            Some(_) => {}
        }
        let old_roles = old.map_or(&[][..], |old| &old.roles);
        if old_roles != group.roles {
            self.authority.require_on(Operation::AssignGroupRoles, &target, "roles")?;
            self.check_group_roles(group.id, old_roles, &group.roles)?;
            self.check_gains_of("roles", &earlier, self.org.members(group.id), self.catalog.permissions())?;
        }
        if moved {
            // A division runs down from the groups newly above it, or up from those inside it.
            let were_above = earlier.ancestors(group.id);
            let above = self.org.ancestors(group.id).iter().filter(|top| !were_above.contains(top));
            let concerned = above.copied().chain(self.org.levels_from(group.id).flatten());
            let members = concerned.flat_map(|id| self.org.members(id));
            let with_reach = self.catalog.permissions().filter(|permission| permission.resource.is_some());
            self.check_gains_of("parent_id", &earlier, members, with_reach)?;
        }
        Ok(())
    }

    /// A role is put on a group, or taken off it, only by someone who holds all of it or may assign it.
    fn check_group_roles(
        &self,
        group: GroupId,
        old: &[Assignment],
        new: &[Assignment],
    ) -> Result<(), Refusal> {
        let actor_is_member = self.only_the_actor().iter().any(|actor| actor.groups.contains(&group));
        for added in new.iter().filter(|one| !old.contains(one)) {
            if let Some(role) = self.org.role(&added.role) {
                self.check_role_given("roles", role, added.until, actor_is_member)?;
            }
        }
        let assignable = self.authority.evaluator.map(|actor| actor.assignable_roles()).unwrap_or_default();
        for removed in old.iter().filter(|one| !new.contains(one) && !assignable.contains(&one.role)) {
            let Some(role) = self.org.role(&removed.role) else { continue };
            if let Some(found) = self.authority.escalation_in_role(
                &self.org,
                Step::Assigning,
                None,
                role,
                removed.until,
                false,
            ) {
                let message = format!(
                    "You cannot take {} from a group, since you do not hold all of it. {}",
                    role.name,
                    self.authority.referral_for(&found.excess)
                );
                return Err(Refusal::forbidden("roles", message));
            }
        }
        Ok(())
    }

    /// Its subgroups move up to its parent, which widens nobody's reach.
    pub(crate) fn delete_group(&mut self, id: GroupId, seen: ExpectedVersion) -> Planned {
        let group = self.visible_group(id).cloned().ok_or_else(|| Refusal::not_found("group"))?;
        self.authority.require_on(Operation::DeleteGroups, &Target::group(&self.org, &group), "")?;
        check_seen_with_lists(seen, [group.version, self.org.group_version(&group)], false, "group")?;
        self.check_group_roles(id, &group.roles, &[])?;
        let earlier = self.org.clone();
        for child in earlier.children(Some(id)) {
            self.write_group(Group { parent: group.parent, ..Group::clone(child) });
        }
        for member in earlier.members(id) {
            if let Some(user) = self.with_membership(member.id, id, false) {
                self.write_user(user);
            }
        }
        self.release_resources(Holder::Group(id));
        let summary = format!("Deleted the group {}", group.name);
        self.erase_group(group);
        done(ChangeTarget::Group(id), summary)
    }
}
