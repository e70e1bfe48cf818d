//! Evaluates guards for an actor, and builds the refusal when one is missing. The other checks of this module
//! are built on these.

use super::Authority;
use crate::decision::Target;
use crate::decision::filter::Filter;
use crate::model::catalog::{Operation, Permission, ResourceOperation, ResourceType};
use crate::model::reach::Reach;
use crate::organization::Organization;
use crate::support::message::{AuthorityMessage, Message};
use crate::support::refusal::Refusal;

/// The permission that an operation needs. `None` means that the catalog names none, which leaves the
/// operation to staff and to users who hold the pattern `*`.
pub(crate) type Guard<'a> = Option<&'a Permission>;

impl<'a> Authority<'a> {
    /// Whether the actor holds `guard` on `target`. If there is no target, or it is not of the guard's type,
    /// they must hold the guard across the whole organization.
    pub(crate) fn passes(&self, guard: Option<&Permission>, target: Option<&Target<'_>>) -> bool {
        let Some(evaluator) = &self.evaluator else { return true };
        match guard {
            None => evaluator.holds_pattern("*", Reach::Organization),
            Some(guard) => {
                let bare = guard.resource.map(|kind| Target::bare(self.organization, kind));
                evaluator.allows(
                    guard,
                    target.filter(|target| guard.resource == Some(target.kind)).or(bare.as_ref()),
                )
            }
        }
    }

    /// The records of type `kind` in the organization `location` on which the actor passes at least one of
    /// `guards`.
    pub(crate) fn filter_by_guards(
        &self,
        guards: impl Iterator<Item = Guard<'a>>,
        location: &Organization,
        kind: &ResourceType,
    ) -> Filter {
        let mut passing = Filter::Nothing;
        for guard in guards {
            passing =
                passing.union(match self.evaluator.zip(guard.filter(|it| it.resource == Some(kind.id))) {
                    Some((evaluator, guard)) => evaluator.filter(guard, location, kind),
                    None if self.passes(guard, None) => Filter::Everything,
                    None => Filter::Nothing,
                });
            if passing == Filter::Everything {
                break;
            }
        }
        passing
    }

    /// Whether the actor holds `guard` on at least one record, existing or not.
    pub(crate) fn passes_somewhere(&self, guard: Option<&Permission>) -> bool {
        match (&self.evaluator, guard) {
            (Some(evaluator), Some(guard)) => evaluator.holds_somewhere(guard),
            _ => self.passes(guard, None),
        }
    }

    /// Like [`Self::may_somewhere`], without the exception for invitations.
    pub(crate) fn passes_any_somewhere(&self, operation: Operation) -> bool {
        self.guards_allowing(operation).any(|guard| self.passes_somewhere(guard))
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

    /// The refusal for an actor who lacks the guard of `operation`.
    pub(crate) fn lacking(&self, operation: Operation, field: &str) -> Refusal {
        Refusal::forbidden(field, self.why_denied(operation))
    }

    /// The message of [`Self::lacking`].
    pub(super) fn why_denied(&self, operation: Operation) -> Message {
        self.why_guard_fails(operation.term(), self.organization.catalog().guard(operation))
    }

    /// Explains a failed guard: which permission `action` needs, why the actor lacks it, and whom to ask.
    pub(super) fn why_guard_fails(&self, action: Message, guard: Guard<'_>) -> Message {
        let needs = guard.map_or(AuthorityMessage::EveryPermission.into(), Permission::term);
        let referral = self.referral_message(|other| other.passes(guard, None));
        let excluded =
            self.evaluator.zip(guard).filter(|(actor, guard)| actor.is_excluded_by_base_role(guard));
        match excluded.and_then(|(actor, _)| actor.base_role) {
            _ if self.passes_somewhere(guard) => AuthorityMessage::OutOfReach { action, needs, referral },
            Some(base) => AuthorityMessage::ExcludedByBaseRole {
                action,
                needs,
                base_role: base.label.clone(),
                referral,
            },
            None => AuthorityMessage::MissingPermission { action, needs, referral },
        }
        .into()
    }
}
