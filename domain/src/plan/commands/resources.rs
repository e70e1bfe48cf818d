//! Resources: their fields, their owners and groups, and their shares.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde_json::Value;

use crate::command::{ExpectedVersion, ResourceEdit, SetEdit};
use crate::decision::{Evaluator, Target};
use crate::model::catalog::{Permission, ResourceOperation, ResourceType};
use crate::model::change::ChangeTarget;
use crate::model::resource::{Holder, NAME_FIELD, Resource, ResourceKey, Share, Unset};
use crate::model::role::{Assignment, AssignmentInput};
use crate::plan::{Planned, Planner, check_seen, done};
use crate::support::message::Message;
use crate::support::refusal::{Problems, Refusal};
use crate::support::wording::{self, quote};
use crate::support::{limits, validate};

impl<'a> Planner<'a> {
    pub(crate) fn visible_resource(
        &self,
        key: &ResourceKey,
    ) -> Result<(&'a ResourceType, Arc<Resource>), Refusal> {
        let kind = self.authority.resource_type(&key.kind)?;
        let readable = |resource: &&Arc<Resource>| {
            self.authority
                .may_on_resource(ResourceOperation::Read, &Target::resource(&self.org, kind, resource))
        };
        let resource = self.org.resource(&key.kind, &key.id).filter(readable);
        Ok((kind, resource.cloned().ok_or_else(|| Refusal::not_found(&kind.noun()))?))
    }

    pub(crate) fn put_resource(&mut self, key: &ResourceKey, edit: &ResourceEdit) -> Planned {
        match self.org.resource(&key.kind, &key.id) {
            Some(_) => self.update_resource(key, None, edit),
            None => self.create_resource(&key.kind, Some(&key.id), edit),
        }
    }

    pub(crate) fn create_resource(&mut self, kind: &str, id: Option<&str>, edit: &ResourceEdit) -> Planned {
        let unknown =
            || Refusal::invalid("type", format!("There is no resource type named {}.", quote(kind)));
        let kind = self.catalog.declared_type(kind).ok_or_else(unknown)?;
        self.authority.require_on_some_resource(ResourceOperation::Create, kind)?;
        let id = match id {
            Some(id) => self.chosen_id(kind, id)?,
            None => format!("{:016x}", (self.random)()),
        };
        let key = ResourceKey::new(&kind.name, &id);
        let blank = Resource { key: key.clone(), unset: Unset::BOTH, ..Resource::default() };
        let wanted = self.edited_resource(kind, blank, edit)?;

        // It starts with its creator's share only; other shares and its fields are then guarded like any edit.
        let creator = self.authority.user().zip(kind.creator_role.clone());
        let creator_share = creator.map(|(user, role)| Share {
            holder: Holder::User(user.id),
            assignment: Assignment::lasting(role),
        });
        let start =
            Resource { shares: Vec::from_iter(creator_share), fields: BTreeMap::new(), ..wanted.clone() };
        let mut resource = wanted;
        resource.shares = Share::merged(resource.shares.iter().chain(&start.shares).cloned());
        self.guard_new_resource(kind, &start)?;
        self.guard_resource(kind, &start, &resource)?;
        let summary = format!("Created the {} {}", kind.noun(), resource.display_name());
        self.write_resource(resource);
        done(ChangeTarget::Resource(key), summary)
    }

    /// What is stored wins over what an application describes, so choosing an id could capture a record
    /// that exists only in the application. It is open to those who could gain nothing by it.
    fn chosen_id(&self, kind: &ResourceType, id: &str) -> Result<String, Refusal> {
        let id = validate::foreign_id(id).map_err(|why| Refusal::invalid("id", why))?;
        let any = Target::bare(&self.org, kind.id);
        let mut in_plan =
            self.catalog.permissions_on(kind.id).filter(|permission| self.org.plan_includes(permission));
        if self
            .authority
            .evaluator
            .is_some_and(|actor| !in_plan.all(|permission| actor.allows(permission, Some(&any))))
        {
            let message = format!(
                "Choosing an id needs every permission on every {}. Leave it out to get a new one.",
                kind.noun()
            );
            return Err(Refusal::forbidden("id", message));
        }
        match self.org.resource(&kind.name, &id) {
            Some(_) => Err(Refusal::conflict("id", format!("Another {} already has this id.", kind.noun()))),
            None => Ok(id),
        }
    }

    /// The right to create a record is enough to name its owners, since nobody had any access to it before.
    fn guard_new_resource(&self, kind: &ResourceType, resource: &Resource) -> Result<(), Refusal> {
        let target = Target::resource(&self.org, kind, resource);
        self.authority.require_on_resource(ResourceOperation::Create, &target, "")?;
        if !resource.tags.is_empty() {
            self.authority.require_vendor("tags", "set tags")?;
        }
        Ok(())
    }

    pub(crate) fn update_resource(
        &mut self,
        key: &ResourceKey,
        seen: ExpectedVersion,
        edit: &ResourceEdit,
    ) -> Planned {
        let (kind, old) = self.visible_resource(key)?;
        let target = Target::resource(&self.org, kind, &old);
        let may = |operation: ResourceOperation| self.authority.may_on_resource(operation, &target);
        if ![ResourceOperation::Update, ResourceOperation::Assign, ResourceOperation::Share]
            .into_iter()
            .any(may)
        {
            self.authority.require_on_resource(purpose(edit), &target, "")?;
        }
        check_seen(seen, old.version, &kind.noun())?;
        let resource = self.edited_resource(kind, Resource::clone(&old), edit)?;
        let summary = format!("Changed the {} {}", kind.noun(), resource.display_name());
        self.save_resource(resource)?;
        done(ChangeTarget::Resource(key.clone()), summary)
    }

    fn edited_resource(
        &self,
        kind: &ResourceType,
        mut resource: Resource,
        edit: &ResourceEdit,
    ) -> Result<Resource, Refusal> {
        let mut problems = Problems::default();
        let name = edit.name.as_deref().filter(|&name| {
            name != resource.name || self.org.resource(&kind.name, &resource.key.id).is_none()
        });
        problems.set(NAME_FIELD, &mut resource.name, name.map(validate::name));
        let owners = edit.owners.as_ref().map(|edit| self.edited_users(&resource.owners, edit));
        problems.set("owners", &mut resource.owners, owners);
        let groups = edit.groups.as_ref().map(|edit| self.edited_groups(&resource.groups, edit, |_| true));
        problems.set("groups", &mut resource.groups, groups);
        // A reader sees an unset list as empty. Sending that back sets it only if they may assign the record.
        let stored = self.org.resource(&kind.name, &resource.key.id);
        let may_set = stored.is_none_or(|old| {
            self.authority.may_on_resource(ResourceOperation::Assign, &Target::resource(&self.org, kind, old))
        });
        resource.unset.owners &=
            resource.owners.is_empty() && !(may_set && matches!(edit.owners, Some(SetEdit::Replace(_))));
        resource.unset.groups &=
            resource.groups.is_empty() && !(may_set && matches!(edit.groups, Some(SetEdit::Replace(_))));
        let tags = edit.tags.as_ref().map(|tags| tags.iter().map(|tag| validate::identifier(tag)).collect());
        problems.set(
            "tags",
            &mut resource.tags,
            tags.map(|tags: Result<BTreeSet<String>, _>| tags.map(Vec::from_iter)),
        );
        // The shares of people and groups that the actor does not know are left as they are.
        let shares = edit.shares.as_ref().map(|offers| -> Result<_, Message> {
            let is_hidden = |share: &&Share| self.authority.name_of(&share.holder.into()).is_none();
            let hidden =
                resource.shares.iter().filter(|share| !self.authority.is_vendor() && is_hidden(share));
            Ok(Share::merged(self.valid_shares(kind, offers)?.into_iter().chain(hidden.cloned())))
        });
        problems.set("shares", &mut resource.shares, shares);
        for (field, value) in &edit.fields {
            if field == NAME_FIELD || self.catalog.field_permission(kind.id, field).is_none() {
                problems.add(
                    wording::quote(field).trim_matches(['“', '”']),
                    format!(
                        "{} has no such field.",
                        wording::capitalize(&wording::with_article(&kind.noun()))
                    ),
                );
                continue;
            }
            match problems.check(field, field_value(value)) {
                Some(Some(value)) => drop(resource.fields.insert(field.clone(), value)),
                Some(None) => drop(resource.fields.remove(field)),
                None => {}
            }
        }
        problems.finish().map(|()| resource)
    }

    pub(crate) fn valid_shares(
        &self,
        kind: &ResourceType,
        offers: &[(Holder, AssignmentInput)],
    ) -> Result<Vec<Share>, String> {
        let mut shares = Vec::new();
        for (holder, offer) in offers {
            let role = self.known_role(&offer.api_id)?;
            if role.resource.as_ref() != Some(&kind.name) {
                return Err(format!(
                    "{} is not a role on {}.",
                    role.name,
                    wording::with_article(&kind.noun())
                ));
            }
            match *holder {
                Holder::User(id) if self.org.user(id).is_none() => {
                    return Err(format!("There is no user with the id {id}."));
                }
                Holder::Group(id) if self.org.group(id).is_none() => {
                    return Err(format!("There is no group with the id {id}."));
                }
                holder => shares.push(Share {
                    holder,
                    assignment: Assignment { role: role.id.clone(), until: offer.until },
                }),
            }
        }
        Ok(Share::merged(shares))
    }

    /// Writes a valid resource over its stored self, if the actor may make every one of its differences.
    pub(crate) fn save_resource(&mut self, resource: Resource) -> Result<(), Refusal> {
        let kind = self.authority.resource_type(&resource.key.kind)?;
        if let Some(old) = self.org.resource(&kind.name, &resource.key.id) {
            self.guard_resource(kind, old, &resource)?;
        }
        self.write_resource(resource);
        Ok(())
    }

    fn guard_resource(&self, kind: &ResourceType, old: &Resource, new: &Resource) -> Result<(), Refusal> {
        let (before, after) =
            (Target::resource(&self.org, kind, old), Target::resource(&self.org, kind, new));
        let fields: BTreeSet<&String> = old.fields.keys().chain(new.fields.keys()).collect();
        let changed = fields
            .into_iter()
            .filter(|&field| old.fields.get(field) != new.fields.get(field))
            .map(String::as_str);
        let mut problems = Problems::default();
        for field in changed.chain((old.name != new.name).then_some(NAME_FIELD)) {
            self.authority.require_field(&before, field).unwrap_or_else(|refusal| problems.absorb(refusal));
        }
        problems.finish()?;
        let on_what = format!("on this {}", kind.noun());
        if old.tags != new.tags {
            self.authority.require_vendor("tags", "change tags")?;
        }
        if old.owners != new.owners || old.groups != new.groups {
            let field = if old.owners != new.owners { "owners" } else { "groups" };
            self.authority.require_on_resource(ResourceOperation::Assign, &before, field)?;
            if !self.authority.may_on_resource(ResourceOperation::Assign, &after) {
                let message = format!(
                    "You may not hand this {} on beyond your own reach: {} must cover it afterwards too. {}",
                    kind.noun(),
                    self.authority
                        .resource_guard(kind, ResourceOperation::Assign)
                        .map_or("your roles".into(), Permission::mention),
                    self.authority.referral(|other| other
                        .may_on_resource(ResourceOperation::Assign, &Target::bare(&self.org, kind.id)))
                );
                return Err(Refusal::forbidden(field, message));
            }
            // A permission to assign is meant for handing records to people who can do more with them. Where
            // the catalog has none, the right to edit does not go that far.
            let may_hand_on = kind.guards.contains_key(&ResourceOperation::Assign);
            self.check_exposure(field, &on_what, [&before, &after], |_| {
                if may_hand_on { self.only_the_actor() } else { self.newly_in_reach(&before, &after) }
            })?;
        }
        for share in old
            .shares
            .iter()
            .chain(&new.shares)
            .filter(|one| !(old.shares.contains(one) && new.shares.contains(one)))
        {
            self.authority.require_on_resource(ResourceOperation::Share, &before, "shares")?;
            if new.shares.contains(share) {
                self.check_share_given(share, &before)?;
            }
        }
        if old.shares == new.shares {
            return Ok(());
        }
        // A share can also wake what its holder had without a dependency, or satisfy a deprecated name.
        let added = |_: &Evaluator<'_>| {
            self.recipients(new.shares.iter().filter(|share| !old.shares.contains(share)))
        };
        self.check_exposure("shares", &on_what, [&before, &after], added)
    }

    /// Changes what a user owns, or what is in a group. What the actor cannot see is left as it is.
    pub(crate) fn set_held_resources(
        &mut self,
        holder: Holder,
        edits: &BTreeMap<String, SetEdit<String>>,
    ) -> Result<(), Refusal> {
        for (kind, edit) in edits {
            let field = format!("{kind}_ids");
            let held = self.org.resources_held_by(holder).filter(|resource| *resource.key.kind == **kind);
            let (add, remove) =
                edit.difference(&held.map(|resource| resource.key.id.to_string()).collect::<Vec<_>>());
            for (id, present) in add.iter().map(|id| (id, true)).chain(remove.iter().map(|id| (id, false))) {
                match self.visible_resource(&ResourceKey::new(kind, id)) {
                    Ok((_, resource)) => self
                        .save_resource(with_holder(&resource, holder, present))
                        .map_err(|refusal| refusal.rename("owners", &field).rename("groups", &field))?,
                    Err(_) if present => {
                        return Err(Refusal::invalid(
                            field,
                            format!("There is no {kind} with the id {}.", quote(id)),
                        ));
                    }
                    Err(_) => {}
                }
            }
        }
        Ok(())
    }

    /// Takes a user or group that is being deleted off every resource.
    pub(crate) fn release_resources(&mut self, holder: Holder) {
        let earlier = self.org.clone();
        let concerned = earlier.resources_held_by(holder).chain(earlier.resources_shared_with(holder));
        let concerned: BTreeMap<&ResourceKey, &Arc<Resource>> =
            concerned.map(|resource| (&resource.key, resource)).collect();
        for resource in concerned.into_values() {
            let mut resource = with_holder(resource, holder, false);
            resource.shares.retain(|share| share.holder != holder);
            self.write_resource(resource);
        }
    }

    pub(crate) fn delete_resource(&mut self, key: &ResourceKey, seen: ExpectedVersion) -> Planned {
        let (kind, resource) = self.visible_resource(key)?;
        self.authority.require_on_resource(
            ResourceOperation::Delete,
            &Target::resource(&self.org, kind, &resource),
            "",
        )?;
        check_seen(seen, resource.version, &kind.noun())?;
        let summary = format!("Deleted the {} {}", kind.noun(), resource.display_name());
        self.erase_resource(resource);
        done(ChangeTarget::Resource(key.clone()), summary)
    }
}

/// What an edit is after, so that its refusal names the permission that would help.
fn purpose(edit: &ResourceEdit) -> ResourceOperation {
    if edit.name.is_some() || !edit.fields.is_empty() {
        ResourceOperation::Update
    } else if edit.owners.is_some() || edit.groups.is_some() {
        ResourceOperation::Assign
    } else if edit.shares.is_some() {
        ResourceOperation::Share
    } else {
        ResourceOperation::Update
    }
}

fn with_holder(resource: &Resource, holder: Holder, present: bool) -> Resource {
    let mut resource = resource.clone();
    match holder {
        Holder::User(id) => resource.owners = SetEdit::toggle(id, present).applied_to(&resource.owners),
        Holder::Group(id) => resource.groups = SetEdit::toggle(id, present).applied_to(&resource.groups),
    }
    resource.unset.owners &= resource.owners.is_empty();
    resource.unset.groups &= resource.groups.is_empty();
    resource
}

/// A field's value as it is stored; `None` if it is empty.
fn field_value(value: &Value) -> Result<Option<Value>, String> {
    match value {
        Value::Null => Ok(None),
        Value::String(text) => validate::paragraph(text, limits::FIELD_LENGTH)
            .map(|text| (!text.is_empty()).then_some(Value::String(text))),
        other => validate::paragraph(&other.to_string(), limits::FIELD_LENGTH).map(|_| Some(other.clone())),
    }
    .map_err(|why| why.to_string())
}
