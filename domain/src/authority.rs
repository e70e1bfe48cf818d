//! What an actor may see and do in the console, according to the catalog's guards.

use jiff::Timestamp;

use crate::catalog::{BaseRole, Operation, Permission, ResourceOperation, ResourceType};
use crate::decision::{Evaluator, Lens, Target};
use crate::filter::Filter;
use crate::group::Group;
use crate::organization::Organization;
use crate::reach::Reach;
use crate::refusal::Refusal;
use crate::resource::{NAME_FIELD, Resource};
use crate::user::{User, UserId};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Actor {
    User(UserId),
    /// Staff, the command line and the migration deadline, whom no guard binds.
    Vendor,
}

/// An actor inside one organization.
#[derive(Debug, Clone, Copy)]
pub struct Authority<'a> {
    pub organization: &'a Organization,
    /// `None` for the vendor.
    pub evaluator: Option<Evaluator<'a>>,
}

impl<'a> Authority<'a> {
    /// Refuses a user who is disabled or not of this organization.
    pub fn new(organization: &'a Organization, actor: Actor, now: Timestamp) -> Result<Self, Refusal> {
        let evaluator = match actor {
            Actor::Vendor => None,
            Actor::User(id) => match organization.user(id) {
                Some(user) if !user.disabled => Some(Evaluator::new(organization, user, now)),
                _ => return Err(Refusal::forbidden("", "Your account is no longer active.")),
            },
        };
        Ok(Self { organization, evaluator })
    }

    pub fn user(&self) -> Option<&'a User> {
        self.evaluator.map(|evaluator| evaluator.user)
    }

    pub fn is_vendor(&self) -> bool {
        self.evaluator.is_none()
    }

    pub fn is(&self, user: &User) -> bool {
        self.user().is_some_and(|own| own.id == user.id)
    }

    /// A guard on another type than the target's must be held throughout the organization.
    fn passes(&self, guard: Option<&Permission>, target: Option<&Target<'_>>) -> bool {
        let Some(evaluator) = &self.evaluator else { return true };
        match guard {
            None => evaluator.holds_pattern("*", Reach::Organization),
            Some(guard) => {
                let anywhere = guard.resource.map(|kind| Target::bare(self.organization, kind));
                evaluator.allows(
                    guard,
                    target.filter(|target| guard.resource == Some(target.kind)).or(anywhere.as_ref()),
                )
            }
        }
    }

    /// The records of a type in `location` on which they pass a guard.
    pub(crate) fn extent(
        &self,
        guard: Option<&Permission>,
        location: &Organization,
        kind: &ResourceType,
    ) -> Filter {
        match self.evaluator.zip(guard.filter(|guard| guard.resource == Some(kind.id))) {
            Some((evaluator, guard)) => evaluator.filter(guard, location, kind),
            None if self.passes(guard, None) => Filter::Everything,
            None => Filter::Nothing,
        }
    }

    fn passes_somewhere(&self, guard: Option<&Permission>) -> bool {
        match (&self.evaluator, guard) {
            (Some(evaluator), Some(guard)) => evaluator.holds_somewhere(guard),
            _ => self.passes(guard, None),
        }
    }

    /// For an operation that concerns no one record.
    pub fn may(&self, operation: Operation) -> bool {
        self.passes(self.organization.catalog().guard(operation), None)
    }

    pub fn may_on(&self, operation: Operation, target: &Target<'_>) -> bool {
        self.passes(self.organization.catalog().guard(operation), Some(target))
    }

    /// Whether a page for this operation is of any use to them.
    pub fn may_somewhere(&self, operation: Operation) -> bool {
        self.passes_somewhere(self.organization.catalog().guard(operation))
    }

    pub fn may_on_user(&self, operation: Operation, user: &User) -> bool {
        self.may_on(operation, &Target::user(self.organization, user))
    }

    pub fn may_on_group(&self, operation: Operation, group: &Group) -> bool {
        self.may_on(operation, &Target::group(self.organization, group))
    }

    pub fn require(&self, operation: Operation) -> Result<(), Refusal> {
        if self.may(operation) { Ok(()) } else { Err(self.lacking(operation, "")) }
    }

    pub fn require_on(&self, operation: Operation, target: &Target<'_>, field: &str) -> Result<(), Refusal> {
        if self.may_on(operation, target) { Ok(()) } else { Err(self.lacking(operation, field)) }
    }

    pub fn require_somewhere(&self, operation: Operation) -> Result<(), Refusal> {
        if self.may_somewhere(operation) { Ok(()) } else { Err(self.lacking(operation, "")) }
    }

    pub fn require_vendor(&self, field: &str, what: &str) -> Result<(), Refusal> {
        if self.is_vendor() {
            Ok(())
        } else {
            Err(Refusal::forbidden(field, format!("Only support staff can {what}.")))
        }
    }

    pub(crate) fn lacking(&self, operation: Operation, field: &str) -> Refusal {
        forbidden(field, operation.phrase(), self.organization.catalog().guard(operation))
    }

    /// Everyone sees their own record.
    pub fn sees_user(&self, user: &User) -> bool {
        self.is(user) || self.may_on_user(Operation::ReadUsers, user)
    }

    /// `None` is a decision key.
    pub fn sees_key_of(&self, user: Option<UserId>) -> bool {
        self.may(Operation::ReadKeys) || self.may_revoke_key_of(user)
    }

    pub fn sees_members_of(&self, group: &Group) -> bool {
        self.sees_group(group)
    }

    /// Everyone may revoke their own keys.
    pub fn may_revoke_key_of(&self, user: Option<UserId>) -> bool {
        self.may(Operation::ManageKeys) || self.user().is_some_and(|own| Some(own.id) == user)
    }

    pub fn sees_group(&self, group: &Group) -> bool {
        self.may_on_group(Operation::ReadGroups, group)
    }

    pub fn sees_resource(&self, kind: &ResourceType, resource: &Resource) -> bool {
        self.may_on_resource(ResourceOperation::Read, &Target::resource(self.organization, kind, resource))
    }

    /// Whether their right to read this type reaches other organizations. Nobody writes there.
    pub fn reads_elsewhere(&self, kind: &ResourceType) -> bool {
        let guard =
            self.resource_guard(kind, ResourceOperation::Read).filter(|guard| guard.resource.is_some());
        self.evaluator
            .zip(guard)
            .is_some_and(|(actor, guard)| actor.reach_with_tags(guard) == Some(Reach::System))
    }

    /// Where a type has no `assign` guard, moving a record is one more update.
    pub(crate) fn resource_guard(
        &self,
        kind: &ResourceType,
        operation: ResourceOperation,
    ) -> Option<&'a Permission> {
        let fallback =
            || kind.guards.get(&ResourceOperation::Update).filter(|_| operation == ResourceOperation::Assign);
        kind.guards.get(&operation).or_else(fallback).map(|&id| self.organization.catalog().permission(id))
    }

    pub fn may_on_resource(&self, operation: ResourceOperation, target: &Target<'_>) -> bool {
        let kind = self.organization.catalog().resource_type(target.kind);
        self.passes(self.resource_guard(kind, operation), Some(target))
    }

    pub fn may_on_some_resource(&self, operation: ResourceOperation, kind: &ResourceType) -> bool {
        self.passes_somewhere(self.resource_guard(kind, operation))
    }

    /// Whether the list of a type is of any use to them: they read some, or can make their own.
    pub fn lists(&self, kind: &ResourceType) -> bool {
        self.may_on_some_resource(ResourceOperation::Read, kind)
            || (kind.creator_role.is_some() && self.may_on_some_resource(ResourceOperation::Create, kind))
    }

    pub fn require_on_some_resource(
        &self,
        operation: ResourceOperation,
        kind: &ResourceType,
    ) -> Result<(), Refusal> {
        if self.may_on_some_resource(operation, kind) {
            return Ok(());
        }
        self.require_on_resource(operation, &Target::bare(self.organization, kind.id), "")
    }

    pub fn require_on_resource(
        &self,
        operation: ResourceOperation,
        target: &Target<'_>,
        field: &str,
    ) -> Result<(), Refusal> {
        if self.may_on_resource(operation, target) {
            return Ok(());
        }
        let kind = self.organization.catalog().resource_type(target.kind);
        Err(forbidden(
            field,
            &format!("{} {}", operation.phrase(), kind.noun()),
            self.resource_guard(kind, operation),
        ))
    }

    /// A field with a permission of its own needs that; a name without one needs the type's update guard.
    pub fn require_field(&self, target: &Target<'_>, field: &str) -> Result<(), Refusal> {
        let catalog = self.organization.catalog();
        match catalog.field_permission(target.kind, field) {
            Some(permission) if self.passes(Some(permission), Some(target)) => Ok(()),
            Some(permission) => Err(forbidden(
                field,
                &format!("change the field {}", catalog.labels.field(field)),
                Some(permission),
            )),
            None => self.require_on_resource(ResourceOperation::Update, target, NAME_FIELD),
        }
    }

    pub fn may_edit_field(&self, target: &Target<'_>, field: &str) -> bool {
        self.require_field(target, field).is_ok()
    }

    pub fn may_edit_field_somewhere(&self, field: &str) -> bool {
        let catalog = self.organization.catalog();
        let permission = catalog.legacy.as_ref().and_then(|mapping| mapping.fields.get(field));
        permission.is_some_and(|&id| self.passes_somewhere(Some(catalog.permission(id))))
    }

    pub fn may_give_base_role(&self, base: &BaseRole) -> bool {
        self.evaluator
            .is_none_or(|evaluator| evaluator.base_role.is_some_and(|own| own.assigns.contains(&base.name)))
    }

    /// Whether they hold a permission at all, and so could put it in a role.
    pub fn may_give(&self, permission: &Permission) -> bool {
        self.widest_to_give(&permission.name).is_some()
    }

    pub fn may_give_patterns(&self) -> bool {
        self.evaluator.is_none_or(|evaluator| !evaluator.patterns().is_empty())
    }

    /// The widest reach at which they could put a permission or a pattern in a role.
    pub fn widest_to_give(&self, entry: &str) -> Option<Reach> {
        let Some(evaluator) = self.evaluator else { return Some(Reach::System) };
        let held = Evaluator { lens: Lens { as_if_live: true, ..evaluator.lens }, ..evaluator };
        match self.organization.catalog().permission_named(entry) {
            Some(permission) => held.reach(permission),
            None => Reach::ALL.into_iter().rev().find(|&reach| held.holds_pattern(entry, reach)),
        }
    }

    pub fn require_transfer(&self) -> Result<(), Refusal> {
        match self.is_vendor() || self.organization.owner().is_some_and(|owner| self.is(owner)) {
            true => Ok(()),
            false => Err(Refusal::forbidden("", "Only the owner can transfer the ownership.")),
        }
    }

    /// Whether they may switch the organization, in either direction.
    pub fn require_switch(&self) -> Result<(), Refusal> {
        self.require(Operation::ManageRoles)?;
        match self.organization.legacy() {
            Some(legacy) if !legacy.can_switch && !self.is_vendor() => Err(Refusal::forbidden(
                "",
                "Switching is not open to this organization. Ask support to allow it.",
            )),
            _ => Ok(()),
        }
    }
}

fn forbidden(field: &str, action: &str, guard: Option<&Permission>) -> Refusal {
    let needs = guard.map_or("every permission".into(), Permission::mention);
    Refusal::forbidden(field, format!("You may not {action}: that needs {needs}."))
}
