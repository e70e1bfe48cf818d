//! Adding, editing and removing users.

use std::sync::Arc;

use crate::command::{ExpectedVersion, SetEdit, UserEdit};
use crate::decision::Target;
use crate::model::catalog::Operation;
use crate::model::change::{Change, ChangeTarget};
use crate::model::group::Group;
use crate::model::resource::Holder;
use crate::model::role::{Assigned, Assignment, AssignmentInput, Role, RoleId, check_given_by_hand};
use crate::model::user::{Status, User, UserId};
use crate::plan::checks::stronger_users::Intent;
use crate::plan::{Outcome, Planned, Planner, check_seen_with_lists, done};
use crate::support::refusal::{Problems, Refusal};
use crate::support::validate;
use crate::support::wording::{self, quote};

impl Planner<'_> {
    pub(crate) fn visible_user(&self, id: UserId) -> Result<Arc<User>, Refusal> {
        let user = self.org.user(id).filter(|user| self.authority.sees_user(user));
        user.cloned().ok_or_else(|| Refusal::not_found("user"))
    }

    pub(crate) fn create_user(&mut self, edit: &UserEdit, invited: bool) -> Planned {
        self.authority.require_somewhere(Operation::CreateUsers)?;
        let id = loop {
            let id = UserId((self.random)());
            if self.org.user_named(&id.to_string()).is_none() {
                break id;
            }
        };
        let base_role = self.catalog.narrowest_base_role().map(|base| base.name.clone());
        let mut user = self.edited_user(User { id, base_role, invited, ..User::default() }, edit)?;
        let by_system =
            |how: Assigned| self.catalog.roles_assigned(how).map(|role| Assignment::lasting(role.id.clone()));
        if self.org.user_count() == 0 {
            user.roles = Assignment::merged(user.roles.into_iter().chain(by_system(Assigned::Owner)));
        }
        if user.named_roles().next().is_none() && self.is_customizable(&user) && !edit.skips_default_role {
            user.roles = Assignment::merged(by_system(Assigned::Default));
        }
        let summary = format!("{} {}", if invited { "Invited" } else { "Added" }, user.email);
        self.save_user(user)?;
        self.set_held_resources(Holder::User(id), &edit.owns)?;
        done(ChangeTarget::User(id), summary)
    }

    pub(crate) fn update_user(&mut self, id: UserId, seen: ExpectedVersion, edit: &UserEdit) -> Planned {
        let old = self.visible_user(id)?;
        let may = |operation: Operation| self.authority.may_on_user(operation, &old);
        let has_a_say = may(Operation::UpdateUsers)
            || may(Operation::AssignRoles)
            || may(Operation::RemoveRoles)
            || (self.authority.is(&old) && may(Operation::UpdateProfile))
            || self.authority.may_somewhere(Operation::ManageMembers);
        if !has_a_say {
            let own = self.authority.is(&old);
            return Err(self
                .authority
                .lacking(if own { Operation::UpdateProfile } else { Operation::UpdateUsers }, ""));
        }
        let replaces_a_list = edit.owns.values().any(SetEdit::replaces);
        check_seen_with_lists(seen, [old.version, self.org.user_version(&old)], replaces_a_list, "user")?;
        let user = self.edited_user(User::clone(&old), edit)?;
        if edit.sets_password && !self.authority.is(&old) {
            self.authority.require_on(Operation::UpdateUsers, &Target::user(&self.org, &old), "password")?;
            self.check_target_not_more_privileged("password", Intent::SignInAs, &old, "set the password of")?;
        }
        let verb = match (old.disabled, user.disabled) {
            _ if edit.sets_password => "Set the password of",
            (false, true) => "Disabled",
            (true, false) => "Enabled",
            _ => "Changed",
        };
        let summary = format!("{verb} {}", user.email);
        self.save_user(user)?;
        self.set_held_resources(Holder::User(id), &edit.owns)?;
        done(ChangeTarget::User(id), summary)
    }

    fn is_customizable(&self, user: &User) -> bool {
        self.org.base_role_of(user).is_none_or(|base| base.is_customizable())
    }

    /// `user` with the edit applied, if the result is valid. Whether the actor may make it is judged later.
    pub(crate) fn edited_user(&self, mut user: User, edit: &UserEdit) -> Result<User, Refusal> {
        let mut problems = Problems::default();
        self.edit_identity(&mut user, edit, &mut problems);
        self.edit_roles(&mut user, edit, &mut problems);
        if let Some(groups) = &edit.groups {
            let current = self.org.user(user.id).map(|old| old.groups.clone()).unwrap_or_default();
            let shown = |group: &Group| self.authority.sees_membership(&user, group);
            let edited = self.edited_groups(&current, groups, shown);
            problems.set("groups", &mut user.groups, Some(edited));
        }
        // Without legacy data there are no pages to set, but clients written for it still send them.
        if let Some(pages) = &edit.sidebar_pages {
            let pages = self.known_pages(pages.as_deref()).map(|pages| self.org.legacy().and(pages));
            problems.set("sidebar_pages", &mut user.sidebar_pages, Some(pages));
        }
        user.disabled = edit.disabled.unwrap_or(user.disabled);
        problems.finish().map(|()| user)
    }

    fn edit_identity(&self, user: &mut User, edit: &UserEdit, problems: &mut Problems) {
        for (field, stored, typed) in [
            ("first_name", &mut user.first_name, &edit.first_name),
            ("last_name", &mut user.last_name, &edit.last_name),
        ] {
            let name =
                typed.as_deref().map(|typed| validate::replacing(stored, typed, validate::optional_name));
            problems.set(field, stored, name);
        }
        let email = edit.email.as_deref().or(user.email.is_empty().then_some(""));
        let email = email.map(|typed| validate::replacing(&user.email, typed, validate::email));
        problems.set("email", &mut user.email, email);
        let external_id =
            edit.external_id.as_ref().map(|id| id.as_deref().map(validate::foreign_id).transpose());
        problems.set("external_id", &mut user.external_id, external_id);

        if self.org.email_is_taken(&user.email, user.id) {
            problems.taken("email", "Another user of this organization already has this email.");
        }
        if user.external_id.as_deref().is_some_and(|id| self.org.external_id_is_taken(id, user.id)) {
            problems.taken("external_id", "This already names another user of this organization.");
        }
    }

    fn edit_roles(&self, user: &mut User, edit: &UserEdit, problems: &mut Problems) {
        let base_role = edit.base_role.as_deref().map(|name| {
            let known = self.catalog.base_roles.iter().map(|base| &base.name);
            let found = known.clone().find(|known| known.eq_ignore_ascii_case(name.trim())).cloned();
            found.map(Some).ok_or_else(|| match wording::join_list(&known.collect::<Vec<_>>(), 10).as_str() {
                "" => "This organization's catalog has no base roles.".into(),
                known => format!("There is no base role named {}. There are {known}.", quote(name)),
            })
        });
        problems.set("role", &mut user.base_role, base_role);
        if !self.is_customizable(user) {
            user.custom_role = None;
            user.roles.retain(|assignment| Some(&assignment.role) == self.owner_role());
        }
        let custom_role = edit.custom_role.as_ref().map(|api_id| {
            api_id
                .as_deref()
                .map(|api_id| self.role_given_by_hand(api_id).map(|role| role.id.clone()))
                .transpose()
        });
        problems.set("custom_role", &mut user.custom_role, custom_role);
        if let Some(offers) = &edit.roles {
            let roles = self.user_assignments(user, offers);
            problems.set("roles", &mut user.roles, Some(roles));
        }
        if let Some(base) = self.org.base_role_of(user).filter(|base| !base.is_customizable()) {
            let has_roles = user.roles.iter().any(|assignment| Some(&assignment.role) != self.owner_role());
            let given = [("custom_role", user.custom_role.is_some()), ("roles", has_roles)];
            for (field, _) in given.into_iter().filter(|&(_, given)| given) {
                problems.add(
                    field,
                    format!("No other role applies to someone with the base role {}.", base.label),
                );
            }
        }
    }

    pub(crate) fn known_role(&self, api_id: &str) -> Result<&Role, String> {
        self.org
            .role_by_api_id(api_id)
            .ok_or_else(|| format!("There is no role with the API id {}.", quote(api_id)))
    }

    pub(crate) fn role_given_by_hand(&self, api_id: &str) -> Result<&Role, String> {
        let role = self.known_role(api_id)?;
        check_given_by_hand(&role.name, role.resource.is_some(), role.assigned).map(|()| role)
    }

    pub(crate) fn assignments<'o>(
        &self,
        offers: impl Iterator<Item = &'o AssignmentInput>,
    ) -> Result<Vec<Assignment>, String> {
        let assign = |offer: &AssignmentInput| {
            self.role_given_by_hand(&offer.api_id)
                .map(|role| Assignment { role: role.id.clone(), until: offer.until })
        };
        offers.map(assign).collect::<Result<Vec<_>, _>>().map(Assignment::merged)
    }

    /// What the system gives stays as it is, whether the list mentions it or not.
    fn user_assignments(&self, user: &User, offers: &[AssignmentInput]) -> Result<Vec<Assignment>, String> {
        let is_owner = self.is_owner(user.id) || self.org.user_count() == 0;
        let held_anyway = |offer: &&AssignmentInput| match self
            .org
            .role_by_api_id(&offer.api_id)
            .and_then(|role| role.assigned)
        {
            Some(Assigned::Everyone) => true,
            Some(Assigned::Owner) => is_owner,
            _ => false,
        };
        let chosen = self.assignments(offers.iter().filter(|offer| !held_anyway(offer)))?;
        let ownership =
            user.roles.iter().filter(|assignment| Some(&assignment.role) == self.owner_role()).cloned();
        Ok(Assignment::merged(chosen.into_iter().chain(ownership)))
    }

    /// In the catalog's order and spelling. All of them is the same as no list.
    fn known_pages(&self, pages: Option<&[String]>) -> Result<Option<Vec<String>>, String> {
        let (Some(pages), Some(mapping)) = (pages, &self.catalog.legacy) else { return Ok(None) };
        let wanted: Vec<String> = pages.iter().map(|page| page.trim().to_uppercase()).collect();
        if let Some(unknown) = wanted.iter().position(|page| !mapping.pages.contains_key(page)) {
            return Err(format!("There is no page named {}.", quote(&pages[unknown])));
        }
        let chosen: Vec<String> =
            mapping.pages.keys().filter(|page| wanted.contains(page)).cloned().collect();
        Ok((chosen.len() < mapping.pages.len()).then_some(chosen))
    }

    pub(crate) fn delete_user(&mut self, id: UserId, seen: ExpectedVersion) -> Planned {
        let user = self.visible_user(id)?;
        if !self.authority.may_delete_user(&user) {
            return Err(self.authority.lacking(Operation::DeleteUsers, ""));
        }
        check_seen_with_lists(seen, [user.version, self.org.user_version(&user)], false, "user")?;
        self.check_target_not_more_privileged("", Intent::Change, &user, "delete")?;
        if self.is_owner(id) {
            return Err(Refusal::conflict("", "The owner cannot be deleted. Transfer the ownership first."));
        }
        self.release_resources(Holder::User(id));
        let verb = if user.invited { "Withdrew the invitation of" } else { "Deleted" };
        let summary = format!("{verb} {}", user.email);
        self.erase_user(user);
        done(ChangeTarget::User(id), summary)
    }

    pub(crate) fn owner_role(&self) -> Option<&RoleId> {
        self.catalog.roles_assigned(Assigned::Owner).next().map(|role| &role.id)
    }

    pub(crate) fn is_owner(&self, user: UserId) -> bool {
        self.org.owner().is_some_and(|owner| owner.id == user)
    }

    /// Judged once a command is through, since a file may disable the owner and name another.
    pub(crate) fn check_owner_enabled(&self, changes: &[Change]) -> Result<(), Refusal> {
        let Some(owner) = self.org.owner().filter(|owner| owner.disabled) else { return Ok(()) };
        if changes
            .iter()
            .any(|change| matches!(change, Change::User(user) if user.after.as_ref() == Some(owner)))
        {
            return Err(Refusal::conflict(
                "disabled",
                "The owner cannot be disabled. Transfer the ownership first.",
            ));
        }
        Ok(())
    }

    /// The role is given first, while the owner still holds all that the owner's role gives.
    pub(crate) fn transfer_ownership_keeping(&mut self, to: UserId, api_id: &str) -> Planned {
        self.authority.require_transfer()?;
        let kept = self.role_given_by_hand(api_id).map_err(|why| Refusal::invalid("keep_role", why))?.clone();
        let Some(former) = self.org.owner().filter(|owner| owner.id != to).cloned() else {
            return Err(Refusal::invalid(
                "keep_role",
                "Nobody gives up the ownership, so nobody keeps a role.",
            ));
        };
        if !self.is_customizable(&former) {
            return Err(Refusal::invalid("keep_role", "No other role applies to the owner's base role."));
        }
        let roles = former.roles.iter().cloned().chain([Assignment::lasting(kept.id.clone())]);
        self.save_user(User { roles: Assignment::merged(roles), ..User::clone(&former) })
            .map_err(|refusal| refusal.rename("roles", "keep_role"))?;
        let Outcome { subject, summary } = self.transfer_ownership(to)?;
        done(subject, format!("{summary}; {} keeps {}", former.email, kept.name))
    }

    pub(crate) fn transfer_ownership(&mut self, to: UserId) -> Planned {
        let role = self
            .owner_role()
            .cloned()
            .ok_or_else(|| Refusal::invalid("", "This organization has no owner role."))?;
        self.authority.require_transfer()?;
        let heir = self.visible_user(to)?;
        if heir.status() != Status::Active {
            return Err(Refusal::invalid(
                "to",
                "The new owner must be an active user. Choose one who is enabled and has accepted their invitation.",
            ));
        }
        if !self.is_owner(to) {
            if let Some(mut former) = self.org.owner().map(|owner| User::clone(owner)) {
                former.roles.retain(|assignment| assignment.role != role);
                self.write_user(former);
            }
            let roles = Assignment::merged(heir.roles.iter().cloned().chain([Assignment::lasting(role)]));
            self.write_user(User { roles, ..User::clone(&heir) });
        }
        done(ChangeTarget::User(to), format!("Transferred the ownership to {}", heir.email))
    }
}
