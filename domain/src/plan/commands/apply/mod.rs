//! The command that makes an organization match a file. Each entry runs as the ordinary command for its
//! record.

mod resolve;

use std::collections::{BTreeMap, BTreeSet};

use self::resolve::{ambiguous_group, ambiguous_user, find_group, resolve_all};
use crate::command::{GroupEdit, RoleEdit, SetEdit, SettingsEdit, UserEdit};
use crate::files::organization::{AssignmentFile, GroupFile, OrganizationFile, RoleFile, UserFile};
use crate::model::change::ChangeTarget;
use crate::model::group::GroupId;
use crate::model::resource::ResourceKey;
use crate::model::role::{Assigned, AssignmentInput};
use crate::model::settings::Settings;
use crate::model::user::UserId;
use crate::plan::{Planned, Planner, done};
use crate::support::message::{CommandMessage, Noun, Quoted, StaffAction, SummaryMessage};
use crate::support::refusal::{Problems, Refusal};
use crate::support::text::{fold, reveal};
use crate::support::{limits, time, validate};

/// The records that the file has named so far. Pruning deletes all others.
#[derive(Default)]
struct Named {
    /// API ids, case-folded.
    roles: BTreeSet<String>,
    groups: BTreeSet<GroupId>,
    users: BTreeSet<UserId>,
    resources: BTreeSet<ResourceKey>,
}

impl Planner<'_> {
    pub(crate) fn apply(&mut self, file: &OrganizationFile, prune: bool) -> Planned {
        self.authority.require_vendor_to("", StaffAction::ApplyFile)?;
        if file.catalog.as_ref().is_some_and(|catalog| *catalog != self.catalog.name) {
            let message = CommandMessage::CatalogFixed { catalog: self.catalog.name.clone() };
            return Err(Refusal::invalid("catalog", message));
        }
        self.check_role_limits(&file.roles)?;
        self.apply_settings(file)?;
        let mut named = Named::default();
        self.for_each_item("roles", &file.roles, |planner, role| planner.apply_role(role, &mut named))?;
        self.for_each_item("roles", &file.roles, Self::apply_assigns)?;
        self.for_each_item("groups", &file.groups, |planner, group| planner.apply_group(group, &mut named))?;
        self.for_each_item("groups", &file.groups, Self::apply_parent)?;
        self.apply_users(&file.users, &mut named)?;
        self.for_each_item("resources", &file.resources, |planner, resource| {
            let key = ResourceKey::new(&resource.kind, resource.id.trim());
            check_listed_once(named.resources.insert(key.clone()), "id", &resource.id)?;
            planner.put_resource(&key, &resource.edit_with(&planner.draft, find_group)?).map(drop)
        })?;
        if prune {
            self.prune(&named)?;
        }
        let name = self.draft.settings().name.clone();
        let summary = match self.is_new_organization() {
            true => SummaryMessage::CreatedFromFile { name },
            false => SummaryMessage::UpdatedFromFile { name },
        };
        done(ChangeTarget::Organization, summary)
    }

    fn check_role_limits(&self, roles: &[RoleFile]) -> Result<(), Refusal> {
        if roles.len() > limits::FILE_ROLES {
            let message = CommandMessage::TooManyRoles { most: limits::FILE_ROLES, roles: roles.len() };
            return Err(Refusal::invalid("roles", message));
        }
        self.catalog.check_grant_count(roles.iter().flat_map(|role| role.permissions.iter().flatten()))
    }

    fn apply_settings(&mut self, file: &OrganizationFile) -> Result<(), Refusal> {
        let legacy = file.legacy.clone().unwrap_or_default();
        let ends_at = legacy.ends_at.as_deref().map(time::parse).transpose();
        let edit = SettingsEdit {
            name: file.name.clone().or_else(|| self.is_new_organization().then(|| file.alias.clone())),
            alias: Some(file.alias.clone()),
            features: file.features.clone(),
            system: file.system,
            legacy: file.legacy.is_some(),
            can_switch: legacy.can_switch,
            ends_at: ends_at.map_err(|why| Refusal::invalid("legacy.ends_at", why))?,
        };
        self.update_settings(None, &edit)?;
        // `update_settings` takes a list of every feature for the full plan, which grows with the catalog. In
        // a file the list means exactly those features.
        if let Some(Some(features)) = &file.features {
            let features = Some(features.iter().cloned().collect());
            self.write_settings(Settings { features, ..Settings::clone(self.draft.settings()) })?;
        }
        if legacy.switched == Some(false) {
            self.switch_back(None)?;
        }
        if let Some(disabled) = &legacy.disabled_fields {
            self.set_business_fields(None, disabled).map_err(|refusal| refusal.within("legacy"))?;
        }
        if legacy.switched == Some(true) {
            self.switch(None)?;
        }
        Ok(())
    }

    fn apply_role(&mut self, role: &RoleFile, named: &mut Named) -> Result<(), Refusal> {
        check_listed_once(named.roles.insert(fold(role.api_id.trim())), "api_id", &role.api_id)?;
        let RoleFile { api_id, name, description, resource, permissions, reach, assigns: _ } = role.clone();
        let edit =
            RoleEdit { api_id: Some(api_id), name, description, resource, permissions, reach, assigns: None };
        match self.draft.role_by_api_id(role.api_id.trim()) {
            Some(_) => self.update_role(role.api_id.trim(), None, &edit),
            None => self.create_role(&edit),
        }
        .map(drop)
    }

    /// Runs once all roles exist, since a role may assign one that comes later in the file.
    fn apply_assigns(&mut self, role: &RoleFile) -> Result<(), Refusal> {
        let Some(assigns) = role.assigns.clone() else { return Ok(()) };
        let edit = RoleEdit { assigns: Some(assigns), ..RoleEdit::default() };
        self.update_role(role.api_id.trim(), None, &edit).map(drop)
    }

    /// A group whose parent changes is left without one until [`Self::apply_parent`], so that rearranging the
    /// tree never passes through a cycle.
    fn apply_group(&mut self, group: &GroupFile, named: &mut Named) -> Result<(), Refusal> {
        let stored = self.draft.group_by_name(group.name.trim()).cloned();
        match &stored {
            Some(stored) => check_listed_once(named.groups.insert(stored.id), "name", &group.name)?,
            None => ambiguous_group(&self.draft, &group.name)
                .map_or(Ok(()), |why| Err(Refusal::invalid("name", why)))?,
        }
        let roles = resolve_all("roles", group.roles.as_ref(), AssignmentFile::to_input)?;
        let parent = clearable(&group.parent)
            .map(|parent| parent.and_then(|name| find_group(&self.draft, &name).ok()));
        let edit = GroupEdit { name: Some(group.name.clone()), parent, roles, ..GroupEdit::default() };
        if let Some(old) = stored {
            let name = Some(spelling_to_store(&old.name, &group.name, validate::name));
            let parent = parent.map(|parent| parent.filter(|_| parent == old.parent));
            self.update_group(old.id, None, &GroupEdit { name, parent, ..edit })?;
        } else if let ChangeTarget::Group(id) = self.create_group(&edit)?.subject {
            named.groups.insert(id);
        }
        Ok(())
    }

    /// Runs once all groups exist, since a parent may come later in the file.
    fn apply_parent(&mut self, group: &GroupFile) -> Result<(), Refusal> {
        let Some(Some(parent)) = clearable(&group.parent) else { return Ok(()) };
        let find = |field: &str, name: &str| {
            find_group(&self.draft, name).map_err(|why| Refusal::invalid(field, why))
        };
        let (id, parent) = (find("name", &group.name)?, find("parent", &parent)?);
        let edit = GroupEdit { parent: Some(Some(parent)), ..GroupEdit::default() };
        self.update_group(id, None, &edit).map(drop).map_err(|refusal| refusal.rename("parent_id", "parent"))
    }

    fn apply_users(&mut self, users: &[UserFile], named: &mut Named) -> Result<(), Refusal> {
        let mut owners: Vec<UserId> = Vec::new();
        self.for_each_item("users", users, |planner, user| {
            let (id, is_owner) = planner.apply_user(user, named)?;
            owners.extend(is_owner.then_some(id));
            if owners.len() > 1 && is_owner {
                Err(Refusal::invalid("roles", CommandMessage::SeveralOwners))
            } else {
                Ok(())
            }
        })?;
        match owners.pop().filter(|&id| !self.is_owner(id)) {
            Some(id) => {
                self.transfer_ownership(id).map(drop).map_err(|refusal| refusal.rename("to", "users"))
            }
            None => Ok(()),
        }
    }

    /// Returns the user's id, and whether the file makes them the owner.
    fn apply_user(&mut self, user: &UserFile, named: &mut Named) -> Result<(UserId, bool), Refusal> {
        let mut roles = resolve_all("roles", user.roles.as_ref(), AssignmentFile::to_input)?;
        let is_ownership = |input: &AssignmentInput| {
            self.draft
                .role_by_api_id(&input.api_id)
                .is_some_and(|role| role.assigned == Some(Assigned::Owner))
        };
        let is_owner = roles.iter().flatten().any(is_ownership);
        roles.iter_mut().for_each(|roles| roles.retain(|input| !is_ownership(input)));
        let by_email = self.draft.user_by_email(user.email.trim());
        let email = by_email.map_or_else(
            || user.email.clone(),
            |old| spelling_to_store(&old.email, &user.email, validate::email),
        );
        let edit = UserEdit {
            email: Some(email),
            first_name: user.first_name.clone(),
            last_name: user.last_name.clone(),
            external_id: clearable(&user.external_id),
            base_role: user.role.clone(),
            custom_role: clearable(&user.custom_role),
            roles,
            groups: resolve_all("groups", user.groups.as_ref(), |name| find_group(&self.draft, name))?
                .map(SetEdit::Replace),
            owns: BTreeMap::new(),
            sidebar_pages: user.sidebar_pages.clone(),
            disabled: user.disabled,
            sets_password: false,
            skips_default_role: false,
        };
        // A known external id identifies a user whose email has changed.
        let by_external_id =
            edit.external_id.as_ref().and_then(Option::as_deref).map(str::trim).and_then(|id| {
                self.draft.user_named(id).filter(|found| found.external_id.as_deref() == Some(id))
            });
        let stored = by_email.or(by_external_id.filter(|found| !named.users.contains(&found.id)));
        if let Some(why) = stored.is_none().then(|| ambiguous_user(&self.draft, &user.email)).flatten() {
            return Err(Refusal::invalid("email", why));
        }
        let id = match stored.map(|stored| stored.id) {
            Some(id) => check_listed_once(!named.users.contains(&id), "email", &user.email).map(|()| id)?,
            None => match self.create_user(&edit, false)?.subject {
                ChangeTarget::User(id) => id,
                _ => return Err(Refusal::no_such(Noun::User)),
            },
        };
        named.users.insert(id);
        // A new user is updated too, so that an empty list of roles removes the default role again.
        self.update_user(id, None, &edit)?;
        Ok((id, is_owner))
    }

    /// Deletes every record that the file did not name, and resets every such built-in role.
    fn prune(&mut self, named: &Named) -> Result<(), Refusal> {
        let earlier = self.draft.clone();
        let mut problems = Problems::default();
        let mut collect =
            |planned: Planned| planned.map(drop).unwrap_or_else(|refusal| problems.absorb(refusal));
        for resource in earlier.catalog().declared_types().flat_map(|kind| earlier.resources(&kind.name)) {
            if !named.resources.contains(&resource.key) {
                collect(self.delete_resource(&resource.key, None));
            }
        }
        for user in earlier.users().filter(|user| !named.users.contains(&user.id)) {
            collect(self.delete_user(user.id, None));
        }
        for group in earlier.groups().filter(|group| !named.groups.contains(&group.id)) {
            collect(self.delete_group(group.id, None));
        }
        for role in earlier.roles().into_iter().filter(|role| !named.roles.contains(&fold(&role.api_id))) {
            // The switch rewrote this role to match the file's Business Fields. A reset would enable them all
            // again.
            let mut rewrites = earlier.legacy().into_iter().flat_map(|legacy| &legacy.rewrites);
            if rewrites.any(|rewrite| rewrite.role == role.id && rewrite.after == role.entries) {
                continue;
            }
            collect(if role.is_builtin() {
                self.reset_role(&role.api_id, None)
            } else {
                self.delete_role(&role.api_id, None, None)
            });
        }
        problems.finish()
    }
}

fn check_listed_once(is_first_time: bool, field: &str, name: &str) -> Result<(), Refusal> {
    if is_first_time {
        return Ok(());
    }
    Err(Refusal::invalid(field, CommandMessage::ListedTwice { name: Quoted::new(&reveal(name)) }))
}

/// Chooses between a record's stored name or email and the file's spelling of it.
///
/// The file's is taken if it differs only in case. If it merely looks the same, it only identifies the
/// record, and the stored one is kept unless that would not pass `validate` unchanged, for example because of
/// an invisible character.
fn spelling_to_store(stored: &str, typed: &str, validate: fn(&str) -> validate::Checked) -> String {
    let is_exact = fold(typed.trim()) == fold(stored);
    if is_exact || validate(stored).as_deref() != Ok(stored) { typed } else { stored }.to_owned()
}

/// A value that a file can clear. TOML has no null, so empty text clears it too.
fn clearable(value: &Option<Option<String>>) -> Option<Option<String>> {
    value.clone().map(|value| value.filter(|text| !text.is_empty()))
}
