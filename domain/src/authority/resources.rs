//! Whether an actor may perform an operation on a resource, or edit one of its fields.

use super::Authority;
use crate::decision::Target;
use crate::model::catalog::{ResourceOperation, ResourceType};
use crate::model::reach::Reach;
use crate::model::resource::NAME_FIELD;
use crate::support::message::AuthorityMessage;
use crate::support::refusal::Refusal;

impl Authority<'_> {
    /// Whether the actor may read resources of this type in other organizations, which takes system reach.
    /// That access is always read-only.
    pub fn reads_elsewhere(&self, kind: &ResourceType) -> bool {
        let guard =
            self.resource_guard(kind, ResourceOperation::Read).filter(|guard| guard.resource.is_some());
        self.evaluator
            .zip(guard)
            .is_some_and(|(actor, guard)| actor.reach_with_tags(guard) == Some(Reach::System))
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
        let guard = self.resource_guard(kind, operation);
        Err(Refusal::forbidden(field, self.why_guard_fails(operation.term(kind.term()), guard)))
    }

    /// Refuses unless the actor may edit `field` of `target`. A field that has its own permission needs that
    /// permission. Any other field, such as the name, needs the type's `update` guard.
    pub fn require_field(&self, target: &Target<'_>, field: &str) -> Result<(), Refusal> {
        let catalog = self.organization.catalog();
        match catalog.field_permission(target.kind, field) {
            Some(permission) if self.passes(Some(permission), Some(target)) => Ok(()),
            Some(permission) => {
                let action = AuthorityMessage::ChangeField { field: catalog.labels.field(field).to_string() };
                Err(Refusal::forbidden(field, self.why_guard_fails(action.into(), Some(permission))))
            }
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
}
