//! Makes an organization match a file, through the same steps as any other writer.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::command::{GroupEdit, ResourceEdit, RoleEdit, SetEdit, SettingsEdit, UserEdit};
use crate::files::organization::{
    AssignmentFile, GroupFile, OrganizationFile, ResourceFile, RoleFile, ShareFile, UserFile,
};
use crate::model::change::ChangeTarget;
use crate::model::group::GroupId;
use crate::model::resource::{Holder, ResourceKey};
use crate::model::role::{Assigned, AssignmentInput};
use crate::model::settings::Settings;
use crate::model::user::UserId;
use crate::organization::Organization;
use crate::plan::{Planned, Planner, done};
use crate::support::refusal::{Problems, Refusal};
use crate::support::text::{fold, reveal};
use crate::support::wording::{self, quote};
use crate::support::{limits, time, validate};

/// The records that the file has named so far.
#[derive(Default)]
struct Listed {
    roles: BTreeSet<String>,
    groups: BTreeSet<GroupId>,
    users: BTreeSet<UserId>,
    resources: BTreeSet<ResourceKey>,
}

fn once(is_new: bool, field: &str, name: &str) -> Result<(), Refusal> {
    if is_new {
        Ok(())
    } else {
        Err(Refusal::invalid(field, format!("{} is listed twice.", quote(&reveal(name)))))
    }
}

/// What a file's name or email for a stored record is to become. One that only looks like the stored one merely
/// names the record, and replaces the stored one only if that holds invisible characters or the like.
fn respelled(stored: &str, typed: &str, check: fn(&str) -> validate::Checked) -> String {
    let is_exact = fold(typed.trim()) == fold(stored);
    if is_exact || check(stored).as_deref() != Ok(stored) { typed } else { stored }.to_owned()
}

/// TOML has no null, so empty text means none too.
fn clearable(value: &Option<Option<String>>) -> Option<Option<String>> {
    value.clone().map(|value| value.filter(|text| !text.is_empty()))
}

fn resolve_all<T, U>(
    field: &str,
    items: Option<&Vec<T>>,
    resolve: impl Fn(&T) -> Result<U, String>,
) -> Result<Option<Vec<U>>, Refusal> {
    let resolved = items.map(|items| items.iter().map(resolve).collect::<Result<Vec<U>, String>>());
    resolved.transpose().map_err(|why| Refusal::invalid(field, why))
}

/// Finds a group by what an entry calls it.
type FindGroup = fn(&Organization, &str) -> Result<GroupId, String>;

fn ambiguous_group(organization: &Organization, name: &str) -> Option<String> {
    wording::ambiguity(name, organization.groups_named_like(name).map(|group| &group.name))
        .map(|why| why.to_string())
}

fn ambiguous_user(organization: &Organization, email: &str) -> Option<String> {
    wording::ambiguity(email, organization.users_with_email_like(email).map(|user| &user.email))
        .map(|why| why.to_string())
}

/// A file names groups only by name, since their ids differ from one database to the next.
fn find_group(organization: &Organization, name: &str) -> Result<GroupId, String> {
    let found = organization.group_by_name(name.trim()).map(|group| group.id);
    found.ok_or_else(|| ambiguous_group(organization, name).unwrap_or_else(|| unknown("group", name)))
}

fn find_group_by_name_or_id(organization: &Organization, name: &str) -> Result<GroupId, String> {
    organization.group_named(name.trim()).map(|group| group.id).ok_or_else(|| unknown("group", name))
}

fn find_user(organization: &Organization, name: &str) -> Result<UserId, String> {
    organization.user_named(name.trim()).map(|user| user.id).ok_or_else(|| unknown("user", name))
}

fn unknown(noun: &str, name: &str) -> String {
    format!("There is no {noun} named {}.", quote(&reveal(name)))
}

impl ShareFile {
    /// Its holder and what they are given, as the API reads it: a group may also be named by its id.
    pub fn offer(&self, organization: &Organization) -> Result<(Holder, AssignmentInput), String> {
        self.offer_with(organization, find_group_by_name_or_id)
    }

    fn offer_with(
        &self,
        organization: &Organization,
        find_group: FindGroup,
    ) -> Result<(Holder, AssignmentInput), String> {
        let holder = match (&self.user, &self.group) {
            (Some(user), None) => Holder::User(find_user(organization, user)?),
            (None, Some(group)) => Holder::Group(find_group(organization, group)?),
            _ => return Err("A share names either a user or a group.".to_owned()),
        };
        let until = self.until.as_deref().map(time::parse).transpose().map_err(|why| why.to_string())?;
        Ok((holder, AssignmentInput { api_id: self.role.clone(), until }))
    }
}

impl ResourceFile {
    /// The edit that this entry asks for, as the API reads it: a group may also be named by its id.
    pub fn edit(&self, organization: &Organization) -> Result<ResourceEdit, Refusal> {
        self.edit_with(organization, find_group_by_name_or_id)
    }

    fn edit_with(&self, organization: &Organization, find_group: FindGroup) -> Result<ResourceEdit, Refusal> {
        // A table of fields replaces the old one.
        let stored = organization.resource(&self.kind, self.id.trim()).filter(|_| self.fields.is_some());
        let cleared = stored
            .into_iter()
            .flat_map(|resource| resource.fields.keys())
            .map(|field| (field.clone(), Value::Null));
        Ok(ResourceEdit {
            name: self.name.clone(),
            owners: resolve_all("owners", self.owners.as_ref(), |name| find_user(organization, name))?
                .map(SetEdit::Replace),
            groups: resolve_all("groups", self.groups.as_ref(), |name| find_group(organization, name))?
                .map(SetEdit::Replace),
            tags: self.tags.clone(),
            shares: resolve_all("shares", self.shares.as_ref(), |share| {
                share.offer_with(organization, find_group)
            })?,
            fields: cleared.chain(self.fields.clone().unwrap_or_default()).collect(),
        })
    }
}

impl Planner<'_> {
    pub(crate) fn apply(&mut self, file: &OrganizationFile, prune: bool) -> Planned {
        self.authority.require_vendor("", "apply an organization file")?;
        if file.catalog.as_ref().is_some_and(|catalog| *catalog != self.catalog.name) {
            let message =
                format!("The organization uses the catalog “{}”, which cannot change.", self.catalog.name);
            return Err(Refusal::invalid("catalog", message));
        }
        self.check_role_limits(&file.roles)?;
        self.apply_settings(file)?;
        let mut listed = Listed::default();
        self.each("roles", &file.roles, |planner, role| planner.apply_role(role, &mut listed))?;
        self.each("roles", &file.roles, Self::apply_assigns)?;
        self.each("groups", &file.groups, |planner, group| planner.apply_group(group, &mut listed))?;
        self.each("groups", &file.groups, Self::apply_parent)?;
        self.apply_users(&file.users, &mut listed)?;
        self.each("resources", &file.resources, |planner, resource| {
            let key = ResourceKey::new(&resource.kind, resource.id.trim());
            once(listed.resources.insert(key.clone()), "id", &resource.id)?;
            planner.put_resource(&key, &resource.edit_with(&planner.org, find_group)?).map(drop)
        })?;
        if prune {
            self.prune(&listed)?;
        }
        let verb = if self.is_founding() { "Created" } else { "Updated" };
        done(ChangeTarget::Organization, format!("{verb} {} from a file", self.org.settings().name))
    }

    fn check_role_limits(&self, roles: &[RoleFile]) -> Result<(), Refusal> {
        if roles.len() > limits::FILE_ROLES {
            let message = format!(
                "A file may have at most {} roles; this one has {}.",
                limits::FILE_ROLES,
                roles.len()
            );
            return Err(Refusal::invalid("roles", message));
        }
        self.catalog.check_grant_count(roles.iter().flat_map(|role| role.permissions.iter().flatten()))
    }

    fn apply_settings(&mut self, file: &OrganizationFile) -> Result<(), Refusal> {
        let legacy = file.legacy.clone().unwrap_or_default();
        let ends_at = legacy.ends_at.as_deref().map(time::parse).transpose();
        let edit = SettingsEdit {
            name: file.name.clone().or_else(|| self.is_founding().then(|| file.alias.clone())),
            alias: Some(file.alias.clone()),
            features: file.features.clone(),
            system: file.system,
            legacy: file.legacy.is_some(),
            can_switch: legacy.can_switch,
            ends_at: ends_at.map_err(|why| Refusal::invalid("legacy.ends_at", why))?,
        };
        self.update_settings(None, &edit)?;
        // A file that lists every feature means these, and not those of a later catalog too.
        if let Some(Some(listed)) = &file.features {
            let features = Some(listed.iter().cloned().collect());
            self.write_settings(Settings { features, ..Settings::clone(self.org.settings()) });
        }
        if legacy.switched == Some(false) {
            self.switch_back(None)?;
        }
        if let Some(disabled) = &legacy.disabled_fields {
            self.set_business_fields(None, disabled).map_err(|refusal| refusal.within("legacy"))?;
        }
        if legacy.switched == Some(true) {
            self.switch(None, false)?;
        }
        Ok(())
    }

    fn apply_role(&mut self, role: &RoleFile, listed: &mut Listed) -> Result<(), Refusal> {
        once(listed.roles.insert(fold(role.api_id.trim())), "api_id", &role.api_id)?;
        let RoleFile { api_id, name, description, resource, permissions, reach, assigns: _ } = role.clone();
        let edit =
            RoleEdit { api_id: Some(api_id), name, description, resource, permissions, reach, assigns: None };
        match self.org.role_by_api_id(role.api_id.trim()) {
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

    /// A group whose parent changes is first set loose, so that a rearrangement never passes through a cycle.
    fn apply_group(&mut self, group: &GroupFile, listed: &mut Listed) -> Result<(), Refusal> {
        let stored = self.org.group_by_name(group.name.trim()).cloned();
        match &stored {
            Some(stored) => once(listed.groups.insert(stored.id), "name", &group.name)?,
            None => ambiguous_group(&self.org, &group.name)
                .map_or(Ok(()), |why| Err(Refusal::invalid("name", why)))?,
        }
        let roles = resolve_all("roles", group.roles.as_ref(), AssignmentFile::offer)?;
        let parent =
            clearable(&group.parent).map(|parent| parent.and_then(|name| find_group(&self.org, &name).ok()));
        let edit = GroupEdit { name: Some(group.name.clone()), parent, roles, ..GroupEdit::default() };
        if let Some(old) = stored {
            let name = Some(respelled(&old.name, &group.name, validate::name));
            let parent = parent.map(|parent| parent.filter(|_| parent == old.parent));
            self.update_group(old.id, None, &GroupEdit { name, parent, ..edit })?;
        } else if let ChangeTarget::Group(id) = self.create_group(&edit)?.subject {
            listed.groups.insert(id);
        }
        Ok(())
    }

    fn apply_parent(&mut self, group: &GroupFile) -> Result<(), Refusal> {
        let Some(Some(parent)) = clearable(&group.parent) else { return Ok(()) };
        let find =
            |field: &str, name: &str| find_group(&self.org, name).map_err(|why| Refusal::invalid(field, why));
        let (id, parent) = (find("name", &group.name)?, find("parent", &parent)?);
        let edit = GroupEdit { parent: Some(Some(parent)), ..GroupEdit::default() };
        self.update_group(id, None, &edit).map(drop).map_err(|refusal| refusal.rename("parent_id", "parent"))
    }

    fn apply_users(&mut self, users: &[UserFile], listed: &mut Listed) -> Result<(), Refusal> {
        let mut owners: Vec<UserId> = Vec::new();
        self.each("users", users, |planner, user| {
            let (id, is_owner) = planner.apply_user(user, listed)?;
            owners.extend(is_owner.then_some(id));
            if owners.len() > 1 && is_owner {
                Err(Refusal::invalid("roles", "Only one user can be the owner."))
            } else {
                Ok(())
            }
        })?;
        owners.into_iter().filter(|&id| !self.is_owner(id)).collect::<Vec<_>>().into_iter().try_for_each(
            |id| self.transfer_ownership(id).map(drop).map_err(|refusal| refusal.rename("to", "users")),
        )
    }

    /// Returns the user's id, and whether the file makes them the owner.
    fn apply_user(&mut self, user: &UserFile, listed: &mut Listed) -> Result<(UserId, bool), Refusal> {
        let mut roles = resolve_all("roles", user.roles.as_ref(), AssignmentFile::offer)?;
        let is_ownership = |offer: &AssignmentInput| {
            self.org.role_by_api_id(&offer.api_id).is_some_and(|role| role.assigned == Some(Assigned::Owner))
        };
        let is_owner = roles.iter().flatten().any(is_ownership);
        roles.iter_mut().for_each(|roles| roles.retain(|offer| !is_ownership(offer)));
        let by_email = self.org.user_by_email(user.email.trim());
        let email = by_email
            .map_or_else(|| user.email.clone(), |old| respelled(&old.email, &user.email, validate::email));
        let edit = UserEdit {
            email: Some(email),
            first_name: user.first_name.clone(),
            last_name: user.last_name.clone(),
            external_id: clearable(&user.external_id),
            base_role: user.role.clone(),
            custom_role: clearable(&user.custom_role),
            roles,
            groups: resolve_all("groups", user.groups.as_ref(), |name| find_group(&self.org, name))?
                .map(SetEdit::Replace),
            owns: BTreeMap::new(),
            sidebar_pages: user.sidebar_pages.clone(),
            disabled: user.disabled,
            sets_password: false,
            skips_default_role: false,
        };
        // An external id that is known identifies someone whose email has changed.
        let by_external_id =
            edit.external_id.as_ref().and_then(Option::as_deref).map(str::trim).and_then(|id| {
                self.org.user_named(id).filter(|found| found.external_id.as_deref() == Some(id))
            });
        let stored = by_email.or(by_external_id.filter(|found| !listed.users.contains(&found.id)));
        if let Some(why) = stored.is_none().then(|| ambiguous_user(&self.org, &user.email)).flatten() {
            return Err(Refusal::invalid("email", why));
        }
        let id = match stored.map(|stored| stored.id) {
            Some(id) => once(!listed.users.contains(&id), "email", &user.email).map(|()| id)?,
            None => match self.create_user(&edit, false)?.subject {
                ChangeTarget::User(id) => id,
                _ => return Err(Refusal::not_found("user")),
            },
        };
        listed.users.insert(id);
        // Also for a new user: a stated list of roles stands even if it is empty, with no default added.
        self.update_user(id, None, &edit)?;
        Ok((id, is_owner))
    }

    fn prune(&mut self, listed: &Listed) -> Result<(), Refusal> {
        let earlier = self.org.clone();
        let mut problems = Problems::default();
        let mut note =
            |planned: Planned| planned.map(drop).unwrap_or_else(|refusal| problems.absorb(refusal));
        for resource in earlier.catalog().declared_types().flat_map(|kind| earlier.resources(&kind.name)) {
            if !listed.resources.contains(&resource.key) {
                note(self.delete_resource(&resource.key, None));
            }
        }
        for user in earlier.users().filter(|user| !listed.users.contains(&user.id)) {
            note(self.delete_user(user.id, None));
        }
        for group in earlier.groups().filter(|group| !listed.groups.contains(&group.id)) {
            note(self.delete_group(group.id, None));
        }
        for role in earlier.roles().into_iter().filter(|role| !listed.roles.contains(&fold(&role.api_id))) {
            // The file's Business Fields describe this role, and a reset would turn them back on.
            let mut rewrites = earlier.legacy().into_iter().flat_map(|legacy| &legacy.rewrites);
            if rewrites.any(|rewrite| rewrite.role == role.id && rewrite.after == role.entries) {
                continue;
            }
            note(if role.is_builtin() {
                self.reset_role(&role.api_id, None)
            } else {
                self.delete_role(&role.api_id, None, None)
            });
        }
        problems.finish()
    }
}
