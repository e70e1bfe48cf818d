//! What an actor may see and do in the console, according to the catalog's guards.

pub mod list_filter;
pub mod listing;
pub(crate) mod referral;
mod visibility;

use jiff::Timestamp;

use crate::decision::filter::Filter;
use crate::decision::{EvalContext, Evaluator, Target};
use crate::model::catalog::{BaseRole, Operation, Permission, ResourceOperation, ResourceType};
use crate::model::group::Group;
use crate::model::reach::Reach;
use crate::model::resource::NAME_FIELD;
use crate::model::user::{User, UserId};
use crate::organization::Organization;
use crate::support::refusal::Refusal;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Actor {
    User(UserId),
    /// Staff, the command line and the migration deadline, whom no guard binds.
    Vendor,
}

/// The permission that an operation needs. `None` is an operation for staff and the holders of `*`.
pub(crate) type Guard<'a> = Option<&'a Permission>;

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
                _ => {
                    return Err(Refusal::forbidden(
                        "",
                        "Your account is no longer active. Ask an administrator of your organization to enable it.",
                    ));
                }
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
    pub(crate) fn passes(&self, guard: Option<&Permission>, target: Option<&Target<'_>>) -> bool {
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

    /// The records of a type in `location` on which they pass any of the guards.
    pub(crate) fn extent(
        &self,
        guards: impl Iterator<Item = Guard<'a>>,
        location: &Organization,
        kind: &ResourceType,
    ) -> Filter {
        let mut extent = Filter::Nothing;
        for guard in guards {
            extent =
                extent.union(match self.evaluator.zip(guard.filter(|it| it.resource == Some(kind.id))) {
                    Some((evaluator, guard)) => evaluator.filter(guard, location, kind),
                    None if self.passes(guard, None) => Filter::Everything,
                    None => Filter::Nothing,
                });
            if extent == Filter::Everything {
                break;
            }
        }
        extent
    }

    pub(crate) fn passes_somewhere(&self, guard: Option<&Permission>) -> bool {
        match (&self.evaluator, guard) {
            (Some(evaluator), Some(guard)) => evaluator.holds_somewhere(guard),
            _ => self.passes(guard, None),
        }
    }

    /// The guards of which any one allows the operation: its own, then those of the operations that imply it.
    pub(crate) fn guards_allowing(&self, operation: Operation) -> impl Iterator<Item = Guard<'a>> + use<'a> {
        let catalog = self.organization.catalog();
        let implied = operation.implied_by().iter().filter_map(|&other| catalog.declared_guard(other));
        std::iter::once(catalog.guard(operation)).chain(implied.map(Some))
    }

    /// As [`Self::guards_allowing`], for records in `location`. Nobody writes in another organization, so
    /// there a right to change a record implies nothing.
    pub(crate) fn resource_guards_allowing<'k>(
        &self,
        operation: ResourceOperation,
        location: &Organization,
        kind: &'k ResourceType,
    ) -> impl Iterator<Item = Guard<'a>> + use<'a, 'k> {
        let catalog = self.organization.catalog();
        let others = if location.id() == self.organization.id() { operation.implied_by() } else { &[] };
        let implied = others.iter().filter_map(|other| kind.guards.get(other));
        std::iter::once(self.resource_guard(kind, operation))
            .chain(implied.map(|&id| Some(catalog.permission(id))))
    }

    /// For an operation that concerns no one record.
    pub fn may(&self, operation: Operation) -> bool {
        self.guards_allowing(operation).any(|guard| self.passes(guard, None))
    }

    pub fn may_on(&self, operation: Operation, target: &Target<'_>) -> bool {
        self.guards_allowing(operation).any(|guard| self.passes(guard, Some(target)))
    }

    /// Whether a page for this operation is of any use to them.
    pub fn may_somewhere(&self, operation: Operation) -> bool {
        self.passes_any_somewhere(operation)
            // Whoever may invite sees the open invitations.
            || (operation == Operation::ReadUsers && self.passes_any_somewhere(Operation::CreateUsers))
    }

    pub(crate) fn passes_any_somewhere(&self, operation: Operation) -> bool {
        self.guards_allowing(operation).any(|guard| self.passes_somewhere(guard))
    }

    /// Whoever may invite someone may also withdraw the invitation.
    pub fn may_delete_user(&self, user: &User) -> bool {
        self.may_on_user(Operation::DeleteUsers, user) || self.may_handle_invitation_of(user)
    }

    /// Whether `user` has an open invitation that the actor may see, send again and withdraw.
    pub fn may_handle_invitation_of(&self, user: &User) -> bool {
        user.invited && self.may_on_user(Operation::CreateUsers, user)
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
        self.lacking_guard(field, operation.phrase(), self.organization.catalog().guard(operation))
    }

    /// Refuses `action` for want of a guard, and says who has it.
    fn lacking_guard(&self, field: &str, action: &str, guard: Guard<'_>) -> Refusal {
        let needs = guard.map_or("every permission".into(), Permission::mention);
        let excluded =
            self.evaluator.zip(guard).filter(|(actor, guard)| actor.is_excluded_by_base_role(guard));
        let why = match excluded.and_then(|(actor, _)| actor.base_role) {
            _ if self.passes_somewhere(guard) => ", and yours does not reach that far".into(),
            Some(base) => format!(", which no role gives to someone with the base role {}", base.label),
            None => String::new(),
        };
        let referral = self.referral(|other| other.passes(guard, None));
        Refusal::forbidden(field, format!("You may not {action}: that needs {needs}{why}. {referral}"))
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
        self.resource_guards_allowing(operation, target.organization, kind)
            .any(|guard| self.passes(guard, Some(target)))
    }

    pub fn may_on_some_resource(&self, operation: ResourceOperation, kind: &ResourceType) -> bool {
        self.resource_guards_allowing(operation, self.organization, kind)
            .any(|guard| self.passes_somewhere(guard))
    }

    /// Whether the list of a type is of any use to them: they read some, or can create some.
    pub fn lists(&self, kind: &ResourceType) -> bool {
        self.may_on_some_resource(ResourceOperation::Read, kind)
            || self.may_on_some_resource(ResourceOperation::Create, kind)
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
        Err(self.lacking_guard(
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
            Some(permission) => Err(self.lacking_guard(
                field,
                &format!("change the field {}", catalog.labels.field(field)),
                Some(permission),
            )),
            None => self.require_on_resource(ResourceOperation::Update, target, NAME_FIELD),
        }
    }

    pub fn may_edit_field(&self, target: &Target<'_>, field: &str) -> bool {
        match self.organization.catalog().field_permission(target.kind, field) {
            Some(permission) => self.passes(Some(permission), Some(target)),
            None => self.may_on_resource(ResourceOperation::Update, target),
        }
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

    pub fn may_give_patterns(&self) -> bool {
        self.evaluator.is_none_or(|evaluator| !evaluator.patterns().is_empty())
    }

    /// The widest reach at which they could put a permission or a pattern in a role.
    pub fn widest_to_give(&self, entry: &str) -> Option<Reach> {
        let Some(evaluator) = self.evaluator else { return Some(Reach::System) };
        let held = Evaluator { lens: EvalContext { as_if_live: true, ..evaluator.lens }, ..evaluator };
        match self.organization.catalog().permission_named(entry) {
            Some(permission) => held.reach(permission),
            None => Reach::ALL.into_iter().rev().find(|&reach| held.holds_pattern(entry, reach)),
        }
    }

    pub fn require_transfer(&self) -> Result<(), Refusal> {
        match self.is_vendor() || self.organization.owner().is_some_and(|owner| self.is(owner)) {
            true => Ok(()),
            false => Err(Refusal::forbidden(
                "",
                "Only the owner can transfer the ownership. If they have left, ask support.",
            )),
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
