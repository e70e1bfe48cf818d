//! Authorization of Rolewright's own console and management API: what an actor may see and do.
//!
//! The catalog names a permission for each management operation. That permission is the operation's *guard*,
//! and [`Authority`] checks it with the same evaluator that answers an application's questions.
//!
//! Methods named `may_*` and `sees_*` return a `bool`. Those named `require*` return a [`Refusal`] that says
//! what is missing and whom to ask.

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

/// Who is making a request.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Actor {
    /// A user of the organization, who is subject to its guards.
    User(UserId),
    /// Staff, the command line or the migration deadline. The vendor passes every guard.
    Vendor,
}

/// The permission that an operation needs. `None` means that the catalog names none, which leaves the
/// operation to staff and to users who hold the pattern `*`.
pub(crate) type Guard<'a> = Option<&'a Permission>;

/// An actor's rights in one organization's console and management API.
#[derive(Debug, Clone, Copy)]
pub struct Authority<'a> {
    pub organization: &'a Organization,
    /// Evaluates the acting user's access. `None` for the vendor.
    pub evaluator: Option<Evaluator<'a>>,
}

impl<'a> Authority<'a> {
    /// Creates the actor's authority at `now`. Refuses a user who is disabled or is not in this organization.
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

    /// The acting user, or `None` for the vendor.
    pub fn user(&self) -> Option<&'a User> {
        self.evaluator.map(|evaluator| evaluator.user)
    }

    pub fn is_vendor(&self) -> bool {
        self.evaluator.is_none()
    }

    /// Whether `user` is the actor.
    pub fn is(&self, user: &User) -> bool {
        self.user().is_some_and(|own| own.id == user.id)
    }

    /// Whether the actor holds `guard` on `target`. If there is no target, or it is not of the guard's type,
    /// they must hold the guard across the whole organization.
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

    /// The records of type `kind` in the organization `location` on which the actor passes at least one of
    /// `guards`.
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

    /// Whether the actor holds `guard` on at least one record, existing or not.
    pub(crate) fn passes_somewhere(&self, guard: Option<&Permission>) -> bool {
        match (&self.evaluator, guard) {
            (Some(evaluator), Some(guard)) => evaluator.holds_somewhere(guard),
            _ => self.passes(guard, None),
        }
    }

    /// The guards that each allow `operation`: its own, then those of the operations that imply it. For
    /// example, the right to change users implies the right to read them.
    pub(crate) fn guards_allowing(&self, operation: Operation) -> impl Iterator<Item = Guard<'a>> + use<'a> {
        let catalog = self.organization.catalog();
        let implied = operation.implied_by().iter().filter_map(|&other| catalog.declared_guard(other));
        std::iter::once(catalog.guard(operation)).chain(implied.map(Some))
    }

    /// Like [`Self::guards_allowing`], for resources in the organization `location`.
    ///
    /// Nobody can write in another organization, so a right to change a resource does not imply a right to
    /// read it there.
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

    /// Whether the actor may perform `operation` across the whole organization.
    pub fn may(&self, operation: Operation) -> bool {
        self.guards_allowing(operation).any(|guard| self.passes(guard, None))
    }

    /// Whether the actor may perform `operation` on `target`.
    pub fn may_on(&self, operation: Operation, target: &Target<'_>) -> bool {
        self.guards_allowing(operation).any(|guard| self.passes(guard, Some(target)))
    }

    /// Whether the actor may perform `operation` on at least one record. The console uses this to decide
    /// which pages to offer.
    pub fn may_somewhere(&self, operation: Operation) -> bool {
        self.passes_any_somewhere(operation)
            // A user who may invite can see pending invitations, so they need the list of users.
            || (operation == Operation::ReadUsers && self.passes_any_somewhere(Operation::CreateUsers))
    }

    /// Like [`Self::may_somewhere`], without the exception for invitations.
    pub(crate) fn passes_any_somewhere(&self, operation: Operation) -> bool {
        self.guards_allowing(operation).any(|guard| self.passes_somewhere(guard))
    }

    /// Whether the actor may delete `user`. The right to invite includes the right to withdraw a pending
    /// invitation.
    pub fn may_delete_user(&self, user: &User) -> bool {
        self.may_on_user(Operation::DeleteUsers, user) || self.may_handle_invitation_of(user)
    }

    /// Whether `user` has a pending invitation that the actor may see, resend and withdraw.
    pub fn may_handle_invitation_of(&self, user: &User) -> bool {
        user.invited && self.may_on_user(Operation::CreateUsers, user)
    }

    pub fn may_on_user(&self, operation: Operation, user: &User) -> bool {
        self.may_on(operation, &Target::user(self.organization, user))
    }

    pub fn may_on_group(&self, operation: Operation, group: &Group) -> bool {
        self.may_on(operation, &Target::group(self.organization, group))
    }

    /// Refuses unless the actor [may](Self::may) perform `operation` across the whole organization.
    pub fn require(&self, operation: Operation) -> Result<(), Refusal> {
        if self.may(operation) { Ok(()) } else { Err(self.lacking(operation, "")) }
    }

    /// Refuses unless the actor may perform `operation` on `target`. The refusal is attached to the input
    /// `field`.
    pub fn require_on(&self, operation: Operation, target: &Target<'_>, field: &str) -> Result<(), Refusal> {
        if self.may_on(operation, target) { Ok(()) } else { Err(self.lacking(operation, field)) }
    }

    /// Refuses unless the actor may perform `operation` on at least one record.
    pub fn require_somewhere(&self, operation: Operation) -> Result<(), Refusal> {
        if self.may_somewhere(operation) { Ok(()) } else { Err(self.lacking(operation, "")) }
    }

    /// Refuses everyone but the vendor. `what` completes the sentence "Only support staff can …".
    pub fn require_vendor(&self, field: &str, what: &str) -> Result<(), Refusal> {
        if self.is_vendor() {
            Ok(())
        } else {
            Err(Refusal::forbidden(field, format!("Only support staff can {what}.")))
        }
    }

    /// The refusal for an actor who lacks the guard of `operation`.
    pub(crate) fn lacking(&self, operation: Operation, field: &str) -> Refusal {
        self.lacking_guard(field, operation.phrase(), self.organization.catalog().guard(operation))
    }

    /// Builds the refusal for a missing guard: which permission `action` needs, why the actor lacks it, and
    /// whom to ask.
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

    /// Whether the actor may read resources of this type in other organizations, which takes system reach.
    /// That access is always read-only.
    pub fn reads_elsewhere(&self, kind: &ResourceType) -> bool {
        let guard =
            self.resource_guard(kind, ResourceOperation::Read).filter(|guard| guard.resource.is_some());
        self.evaluator
            .zip(guard)
            .is_some_and(|(actor, guard)| actor.reach_with_tags(guard) == Some(Reach::System))
    }

    /// The guard of `operation` on a resource type. If the type has no `assign` guard, changing owners or
    /// groups falls back to its `update` guard.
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

    /// Whether the actor may perform `operation` on at least one resource of this type, existing or not.
    pub fn may_on_some_resource(&self, operation: ResourceOperation, kind: &ResourceType) -> bool {
        self.resource_guards_allowing(operation, self.organization, kind)
            .any(|guard| self.passes_somewhere(guard))
    }

    /// Whether to offer the actor the list page of this type: they can read or create at least one resource.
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

    /// Refuses unless the actor may edit `field` of `target`. A field that has its own permission needs that
    /// permission. Any other field, such as the name, needs the type's `update` guard.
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

    /// Whether [`Self::require_field`] would pass.
    pub fn may_edit_field(&self, target: &Target<'_>, field: &str) -> bool {
        match self.organization.catalog().field_permission(target.kind, field) {
            Some(permission) => self.passes(Some(permission), Some(target)),
            None => self.may_on_resource(ResourceOperation::Update, target),
        }
    }

    /// Whether `field` has its own permission, and the actor holds it on at least one resource.
    pub fn may_edit_field_somewhere(&self, field: &str) -> bool {
        let catalog = self.organization.catalog();
        let permission = catalog.legacy.as_ref().and_then(|mapping| mapping.fields.get(field));
        permission.is_some_and(|&id| self.passes_somewhere(Some(catalog.permission(id))))
    }

    /// Whether the actor's own base role lists `base` among those that it assigns.
    pub fn may_give_base_role(&self, base: &BaseRole) -> bool {
        self.evaluator
            .is_none_or(|evaluator| evaluator.base_role.is_some_and(|own| own.assigns.contains(&base.name)))
    }

    /// Whether the actor holds any pattern, and so could put one in a role.
    pub fn may_give_patterns(&self) -> bool {
        self.evaluator.is_none_or(|evaluator| !evaluator.patterns().is_empty())
    }

    /// The widest reach at which the actor could put a permission or pattern in a role, or `None` if they do
    /// not hold it. Their dormant access counts.
    pub fn widest_to_give(&self, entry: &str) -> Option<Reach> {
        let Some(evaluator) = self.evaluator else { return Some(Reach::System) };
        let held = Evaluator { lens: EvalContext { as_if_live: true, ..evaluator.lens }, ..evaluator };
        match self.organization.catalog().permission_named(entry) {
            Some(permission) => held.reach(permission),
            None => Reach::ALL.into_iter().rev().find(|&reach| held.holds_pattern(entry, reach)),
        }
    }

    /// Refuses unless the actor may transfer ownership of the organization: only its owner and the vendor
    /// may.
    pub fn require_transfer(&self) -> Result<(), Refusal> {
        match self.is_vendor() || self.organization.owner().is_some_and(|owner| self.is(owner)) {
            true => Ok(()),
            false => Err(Refusal::forbidden(
                "",
                "Only the owner can transfer the ownership. If they have left, ask support.",
            )),
        }
    }

    /// Refuses unless the actor may switch the organization from the legacy system to custom roles, or back.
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
