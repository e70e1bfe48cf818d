//! Validates a [`ResourceEdit`] and applies it to a resource.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::command::{ResourceEdit, SetEdit};
use crate::decision::Target;
use crate::model::catalog::{ResourceOperation, ResourceType};
use crate::model::resource::{Holder, NAME_FIELD, Resource, Share};
use crate::model::role::{Assignment, AssignmentInput};
use crate::plan::Planner;
use crate::support::message::{CommandMessage, Message, Noun};
use crate::support::refusal::{Problems, Refusal};
use crate::support::wording::quote;
use crate::support::{limits, validate};

impl Planner<'_> {
    /// `resource` with the edit applied, if the result is valid. Whether the actor may make it is checked on
    /// the write.
    pub(super) fn edited_resource(
        &self,
        kind: &ResourceType,
        mut resource: Resource,
        edit: &ResourceEdit,
    ) -> Result<Resource, Refusal> {
        let mut problems = Problems::default();
        let stored = self.draft.resource(&kind.name, &resource.key.id);
        // A stored name that is sent back unchanged is accepted, even if it is empty.
        let name = edit.name.as_deref().filter(|&name| name != resource.name || stored.is_none());
        problems.set_or_add(NAME_FIELD, &mut resource.name, name.map(validate::name));

        let owners = edit.owners.as_ref().map(|edit| self.edited_users(&resource.owners, edit));
        problems.set_or_add("owners", &mut resource.owners, owners);
        let groups = edit.groups.as_ref().map(|edit| self.edited_groups(&resource.groups, edit, |_| true));
        problems.set_or_add("groups", &mut resource.groups, groups);
        // Readers see an unset list as empty. Sending that back sets the list only if they may assign the
        // resource.
        let may_assign = stored.is_none_or(|old| {
            self.authority
                .may_on_resource(ResourceOperation::Assign, &Target::resource(&self.draft, kind, old))
        });
        let sets_owners = may_assign && edit.owners.as_ref().is_some_and(SetEdit::replaces);
        let sets_groups = may_assign && edit.groups.as_ref().is_some_and(SetEdit::replaces);
        resource.unset.owners &= resource.owners.is_empty() && !sets_owners;
        resource.unset.groups &= resource.groups.is_empty() && !sets_groups;

        problems.set_or_add("tags", &mut resource.tags, edit.tags.as_deref().map(valid_tags));
        let shares = edit.shares.as_ref().map(|inputs| self.edited_shares(kind, &resource.shares, inputs));
        problems.set_or_add("shares", &mut resource.shares, shares);
        self.edit_fields(kind, &mut resource, edit, &mut problems);
        problems.finish().map(|()| resource)
    }

    /// The shares that `inputs` lists, and those of `current` whose holder the actor does not know.
    fn edited_shares(
        &self,
        kind: &ResourceType,
        current: &[Share],
        inputs: &[(Holder, AssignmentInput)],
    ) -> Result<Vec<Share>, Message> {
        let is_hidden = |share: &&Share| {
            !self.authority.is_vendor() && self.authority.name_of(&share.holder.into()).is_none()
        };
        let hidden = current.iter().filter(is_hidden).cloned();
        Ok(Share::merged(self.valid_shares(kind, inputs)?.into_iter().chain(hidden)))
    }

    /// Looks up the role and the holder of each share.
    pub(super) fn valid_shares(
        &self,
        kind: &ResourceType,
        inputs: &[(Holder, AssignmentInput)],
    ) -> Result<Vec<Share>, Message> {
        let mut shares = Vec::new();
        for &(holder, ref input) in inputs {
            let role = self.known_role(&input.api_id)?;
            if role.resource.as_ref() != Some(&kind.name) {
                return Err(
                    CommandMessage::RoleNotForType { role: role.name.clone(), kind: kind.term() }.into()
                );
            }
            let unknown = |noun: Noun, id: String| Err(CommandMessage::UnknownId { noun, id }.into());
            match holder {
                Holder::User(id) if self.draft.user(id).is_none() => {
                    return unknown(Noun::User, id.to_string());
                }
                Holder::Group(id) if self.draft.group(id).is_none() => {
                    return unknown(Noun::Group, id.to_string());
                }
                _ => shares.push(Share {
                    holder,
                    assignment: Assignment { role: role.id.clone(), until: input.until },
                }),
            }
        }
        Ok(Share::merged(shares))
    }

    fn edit_fields(
        &self,
        kind: &ResourceType,
        resource: &mut Resource,
        edit: &ResourceEdit,
        problems: &mut Problems,
    ) {
        for (field, value) in &edit.fields {
            if field == NAME_FIELD || self.catalog.field_permission(kind.id, field).is_none() {
                // The name is the caller's text, so it is made short and printable like any that a refusal
                // repeats.
                let message = CommandMessage::UnknownResourceField { kind: kind.term() };
                problems.add(quote(field).trim_matches(['“', '”']), message);
                continue;
            }
            match problems.ok_or_add(field, valid_field_value(value)) {
                Some(Some(value)) => drop(resource.fields.insert(field.clone(), value)),
                Some(None) => drop(resource.fields.remove(field)),
                None => {}
            }
        }
    }
}

/// The tags, sorted and without duplicates.
fn valid_tags(tags: &[String]) -> Result<Vec<String>, Message> {
    tags.iter()
        .map(|tag| validate::identifier(tag))
        .collect::<Result<BTreeSet<String>, _>>()
        .map(Vec::from_iter)
}

/// A field's value as it is stored, or `None` if it clears the field.
fn valid_field_value(value: &Value) -> Result<Option<Value>, Message> {
    match value {
        Value::Null => Ok(None),
        Value::String(text) => validate::paragraph(text, limits::FIELD_LENGTH)
            .map(|text| (!text.is_empty()).then_some(Value::String(text))),
        other => validate::paragraph(&other.to_string(), limits::FIELD_LENGTH).map(|_| Some(other.clone())),
    }
}
