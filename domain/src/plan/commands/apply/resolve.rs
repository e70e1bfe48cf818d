//! Turns the names in an organization file's entries into the ids that commands take.

use serde_json::Value;

use crate::command::{ResourceEdit, SetEdit};
use crate::files::organization::{ResourceFile, ShareFile};
use crate::model::group::GroupId;
use crate::model::resource::Holder;
use crate::model::role::AssignmentInput;
use crate::model::user::UserId;
use crate::organization::Organization;
use crate::support::message::{CommandMessage, Message, Noun, Quoted};
use crate::support::refusal::Refusal;
use crate::support::text::reveal;
use crate::support::time;
use crate::support::wording::ambiguity;

/// Finds a group by what an entry calls it. Files and the API differ in whether that may be an id.
pub(super) type FindGroup = fn(&Organization, &str) -> Result<GroupId, Message>;

impl ShareFile {
    /// The share's holder and role, as the API reads them: a group may also be named by its id.
    pub fn to_input(&self, organization: &Organization) -> Result<(Holder, AssignmentInput), Message> {
        self.to_input_with(organization, find_group_by_name_or_id)
    }

    fn to_input_with(
        &self,
        organization: &Organization,
        find_group: FindGroup,
    ) -> Result<(Holder, AssignmentInput), Message> {
        let holder = match (&self.user, &self.group) {
            (Some(user), None) => Holder::User(find_user(organization, user)?),
            (None, Some(group)) => Holder::Group(find_group(organization, group)?),
            _ => return Err(CommandMessage::ShareNeedsOneHolder.into()),
        };
        let until = self.until.as_deref().map(time::parse).transpose()?;
        Ok((holder, AssignmentInput { api_id: self.role.clone(), until }))
    }
}

impl ResourceFile {
    /// The edit that this entry asks for, as the API reads it: a group may also be named by its id.
    pub fn edit(&self, organization: &Organization) -> Result<ResourceEdit, Refusal> {
        self.edit_with(organization, find_group_by_name_or_id)
    }

    pub(super) fn edit_with(
        &self,
        organization: &Organization,
        find_group: FindGroup,
    ) -> Result<ResourceEdit, Refusal> {
        let owners = resolve_all("owners", self.owners.as_ref(), |name| find_user(organization, name))?;
        let groups = resolve_all("groups", self.groups.as_ref(), |name| find_group(organization, name))?;
        let shares = resolve_all("shares", self.shares.as_ref(), |share| {
            share.to_input_with(organization, find_group)
        })?;
        // A table of fields replaces the stored one, so the stored fields are cleared first.
        let stored = organization.resource(&self.kind, self.id.trim()).filter(|_| self.fields.is_some());
        let cleared = stored
            .into_iter()
            .flat_map(|resource| resource.fields.keys())
            .map(|field| (field.clone(), Value::Null));
        Ok(ResourceEdit {
            name: self.name.clone(),
            owners: owners.map(SetEdit::Replace),
            groups: groups.map(SetEdit::Replace),
            tags: self.tags.clone(),
            shares,
            fields: cleared.chain(self.fields.clone().unwrap_or_default()).collect(),
        })
    }
}

/// Resolves each item of an optional list. The first failure is reported under `field`.
pub(super) fn resolve_all<T, U>(
    field: &str,
    items: Option<&Vec<T>>,
    resolve: impl Fn(&T) -> Result<U, Message>,
) -> Result<Option<Vec<U>>, Refusal> {
    let resolved = items.map(|items| items.iter().map(resolve).collect::<Result<Vec<U>, Message>>());
    resolved.transpose().map_err(|why| Refusal::invalid(field, why))
}

/// A file names groups only by name, since their ids differ from one database to the next.
pub(super) fn find_group(organization: &Organization, name: &str) -> Result<GroupId, Message> {
    let found = organization.group_by_name(name.trim()).map(|group| group.id);
    found.ok_or_else(|| ambiguous_group(organization, name).unwrap_or_else(|| unknown(Noun::Group, name)))
}

fn find_group_by_name_or_id(organization: &Organization, name: &str) -> Result<GroupId, Message> {
    organization.group_named(name.trim()).map(|group| group.id).ok_or_else(|| unknown(Noun::Group, name))
}

fn find_user(organization: &Organization, name: &str) -> Result<UserId, Message> {
    organization.user_named(name.trim()).map(|user| user.id).ok_or_else(|| unknown(Noun::User, name))
}

/// The message to give if several groups have names that look like `name`.
pub(super) fn ambiguous_group(organization: &Organization, name: &str) -> Option<Message> {
    ambiguity(name, organization.groups_named_like(name).map(|group| &group.name))
}

/// The message to give if several users have emails that look like `email`.
pub(super) fn ambiguous_user(organization: &Organization, email: &str) -> Option<Message> {
    ambiguity(email, organization.users_with_email_like(email).map(|user| &user.email))
}

fn unknown(noun: Noun, name: &str) -> Message {
    CommandMessage::UnknownName { noun, name: Quoted::new(&reveal(name)) }.into()
}
