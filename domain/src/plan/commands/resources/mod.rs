//! The commands that create, update and delete a resource.

mod edit;
mod shares;

use std::collections::BTreeMap;

use super::check_version;
use crate::command::{ExpectedVersion, ResourceEdit, SetEdit};
use crate::decision::Target;
use crate::model::catalog::{ResourceOperation, ResourceType};
use crate::model::change::ChangeTarget;
use crate::model::resource::{Holder, Resource, ResourceKey, Share, Unset};
use crate::model::role::Assignment;
use crate::plan::write::relations::with_holder;
use crate::plan::{Planned, Planner, done};
use crate::support::message::{CatalogMessage, CommandMessage, Quoted, SummaryMessage};
use crate::support::refusal::Refusal;
use crate::support::validate;

impl Planner<'_> {
    pub(super) fn put_resource(&mut self, key: &ResourceKey, edit: &ResourceEdit) -> Planned {
        match self.draft.resource(&key.kind, &key.id) {
            Some(_) => self.update_resource(key, None, edit),
            None => self.create_resource(&key.kind, Some(&key.id), edit),
        }
    }

    pub(super) fn create_resource(&mut self, kind: &str, id: Option<&str>, edit: &ResourceEdit) -> Planned {
        let unknown =
            || Refusal::invalid("type", CatalogMessage::UnknownResourceType { name: Quoted::new(kind) });
        let kind = self.catalog.declared_type(kind).ok_or_else(unknown)?;
        self.authority.require_on_some_resource(ResourceOperation::Create, kind)?;
        let id = match id {
            Some(id) => self.valid_chosen_id(kind, id)?,
            None => format!("{:016x}", (self.random)()),
        };
        let key = ResourceKey::new(&kind.name, &id);
        let blank = Resource { key: key.clone(), unset: Unset::BOTH, ..Resource::default() };
        let mut resource = self.edited_resource(kind, blank, edit)?;
        resource.shares = Share::merged(resource.shares.into_iter().chain(self.creator_share(kind)));
        let summary =
            SummaryMessage::ResourceCreated { kind: kind.term(), name: resource.display_name().into() };
        self.write_resource(resource)?;
        done(ChangeTarget::Resource(key), summary)
    }

    /// The share that the actor gets on a resource that they create, if its type has a creator role.
    pub(crate) fn creator_share(&self, kind: &ResourceType) -> Option<Share> {
        let (creator, role) = (self.authority.user()?, kind.creator_role.clone()?);
        Some(Share { holder: Holder::User(creator.id), assignment: Assignment::lasting(role) })
    }

    /// Validates an id that the actor chose for a new resource.
    ///
    /// A stored resource overrides what an application says about it, so a chosen id could capture a record
    /// that exists only in the application. Only those who could gain nothing by that may choose one.
    fn valid_chosen_id(&self, kind: &ResourceType, id: &str) -> Result<String, Refusal> {
        let id = validate::foreign_id(id).map_err(|why| Refusal::invalid("id", why))?;
        let any_record = Target::bare(&self.draft, kind.id);
        let mut in_plan =
            self.catalog.permissions_on(kind.id).filter(|permission| self.draft.plan_includes(permission));
        if let Some(actor) = self.authority.evaluator
            && !in_plan.all(|permission| actor.allows(permission, Some(&any_record)))
        {
            return Err(Refusal::forbidden("id", CommandMessage::ChosenIdForbidden { kind: kind.term() }));
        }
        match self.draft.resource(&kind.name, &id) {
            Some(_) => Err(Refusal::conflict("id", CommandMessage::ResourceIdTaken { kind: kind.term() })),
            None => Ok(id),
        }
    }

    pub(super) fn update_resource(
        &mut self,
        key: &ResourceKey,
        seen: ExpectedVersion,
        edit: &ResourceEdit,
    ) -> Planned {
        let (kind, old) = self.visible_resource(key)?;
        let target = Target::resource(&self.draft, kind, &old);
        let edits = [ResourceOperation::Update, ResourceOperation::Assign, ResourceOperation::Share];
        if !edits.into_iter().any(|operation| self.authority.may_on_resource(operation, &target)) {
            self.authority.require_on_resource(main_operation(edit), &target, "")?;
        }
        check_version(seen, old.version, kind.term())?;
        let resource = self.edited_resource(kind, Resource::clone(&old), edit)?;
        let summary =
            SummaryMessage::ResourceChanged { kind: kind.term(), name: resource.display_name().into() };
        self.write_resource(resource)?;
        done(ChangeTarget::Resource(key.clone()), summary)
    }

    pub(super) fn delete_resource(&mut self, key: &ResourceKey, seen: ExpectedVersion) -> Planned {
        let (kind, resource) = self.visible_resource(key)?;
        let target = Target::resource(&self.draft, kind, &resource);
        self.authority.require_on_resource(ResourceOperation::Delete, &target, "")?;
        check_version(seen, resource.version, kind.term())?;
        let summary =
            SummaryMessage::ResourceDeleted { kind: kind.term(), name: resource.display_name().into() };
        self.erase_resource(resource)?;
        done(ChangeTarget::Resource(key.clone()), summary)
    }

    /// Changes what a user owns, or what is in a group. `edits` has the ids for each resource type. A
    /// resource that the actor cannot see is left as it is.
    pub(super) fn set_held_resources(
        &mut self,
        holder: Holder,
        edits: &BTreeMap<String, SetEdit<String>>,
    ) -> Result<(), Refusal> {
        for (kind, edit) in edits {
            let field = format!("{kind}_ids");
            let held = self.draft.resources_held_by(holder).filter(|resource| *resource.key.kind == **kind);
            let (add, remove) =
                edit.difference(&Vec::from_iter(held.map(|resource| resource.key.id.to_string())));
            for (id, is_held) in add.iter().map(|id| (id, true)).chain(remove.iter().map(|id| (id, false))) {
                match self.visible_resource(&ResourceKey::new(kind, id)) {
                    Ok((_, resource)) => self
                        .write_resource(with_holder(&resource, holder, is_held))
                        .map_err(|refusal| refusal.rename("owners", &field).rename("groups", &field))?,
                    Err(_) if is_held => {
                        let message =
                            CommandMessage::UnknownResource { kind: kind.clone(), id: Quoted::new(id) };
                        return Err(Refusal::invalid(field, message));
                    }
                    Err(_) => {}
                }
            }
        }
        Ok(())
    }
}

/// The operation that an edit mainly is, so that its refusal names the permission that would help.
fn main_operation(edit: &ResourceEdit) -> ResourceOperation {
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
