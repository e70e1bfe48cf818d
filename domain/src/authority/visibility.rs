//! Whether an actor may see a given user, group, resource or key.
//!
//! There are two levels. An actor who *sees* a record may read it. One who only *knows* it may see its name
//! and choose it in a form.

use std::slice;

use super::Authority;
use crate::decision::Target;
use crate::model::catalog::{Operation, ResourceOperation, ResourceType};
use crate::model::group::Group;
use crate::model::reach::Ownership;
use crate::model::resource::{Holder, Resource};
use crate::model::user::{User, UserId};
use crate::support::message::{AuthorityMessage, Message, Noun};

impl Authority<'_> {
    /// Whether the actor may read the user's record. Everyone may read their own.
    pub fn sees_user(&self, user: &User) -> bool {
        self.is(user) || self.may_on_user(Operation::ReadUsers, user) || self.may_handle_invitation_of(user)
    }

    pub fn sees_group(&self, group: &Group) -> bool {
        self.may_on_group(Operation::ReadGroups, group)
    }

    pub fn sees_members_of(&self, group: &Group) -> bool {
        self.may_on_group(Operation::ReadMembers, group)
    }

    /// Whether the actor may learn that `user` is in `group`. Users can see their own membership of any group
    /// that they can see.
    pub fn sees_membership(&self, user: &User, group: &Group) -> bool {
        self.sees_members_of(group) || (self.is(user) && self.sees_group(group))
    }

    pub fn sees_resource(&self, kind: &ResourceType, resource: &Resource) -> bool {
        self.may_on_resource(ResourceOperation::Read, &Target::resource(self.organization, kind, resource))
    }

    /// Whether the actor may see the API keys of `user`. `None` means the decision keys, which belong to no
    /// user.
    pub fn sees_key_of(&self, user: Option<UserId>) -> bool {
        self.may(Operation::ReadKeys) || self.may_revoke_key_of(user)
    }

    /// Whether the actor may revoke the API keys of `user`. Everyone may revoke their own.
    pub fn may_revoke_key_of(&self, user: Option<UserId>) -> bool {
        self.may(Operation::ManageKeys) || self.user().is_some_and(|own| Some(own.id) == user)
    }

    /// Whether the actor may see the user's name and email, and pick them as a member, owner or share
    /// recipient. This is weaker than [`Self::sees_user`].
    ///
    /// An actor with no right to read users still knows the people whom their other rights involve. An actor
    /// who may read some users is limited to those.
    pub fn knows_user(&self, user: &User) -> bool {
        let organization = self.organization;
        let is_visible_member = || {
            let mut groups = user.groups.iter().filter_map(|&id| organization.group(id));
            organization.catalog().declared_guard(Operation::ReadMembers).is_some()
                && groups.any(|group| self.sees_members_of(group))
        };
        let could_own = |kind: &ResourceType| {
            let record = Target { owners: slice::from_ref(&user.id), ..Target::bare(organization, kind.id) };
            self.may_place(kind, &record, &[Ownership::User, Ownership::UserAndGroup])
        };
        self.sees_user(user)
            || (!self.passes_any_somewhere(Operation::ReadUsers)
                && (self.may_somewhere(Operation::ManageMembers)
                    || is_visible_member()
                    || organization.catalog().declared_types().any(could_own)
                    || self.manages_a_share_of(Holder::User(user.id))))
    }

    /// Like [`Self::knows_user`], for a group.
    pub fn knows_group(&self, group: &Group) -> bool {
        let organization = self.organization;
        let could_hold = |kind: &ResourceType| {
            let record = Target { groups: slice::from_ref(&group.id), ..Target::bare(organization, kind.id) };
            self.may_place(kind, &record, &[Ownership::Group, Ownership::UserAndGroup])
        };
        self.sees_group(group)
            || (!self.passes_any_somewhere(Operation::ReadGroups)
                && (self.may_on_group(Operation::CreateGroups, group)
                    || organization.catalog().declared_types().any(could_hold)
                    || self.manages_a_share_of(Holder::Group(group.id))))
    }

    /// Whether the actor could give a resource the owners and groups of `record`: by assigning it, or by
    /// creating it if the type's ownership is one of `owned_by`.
    fn may_place(&self, kind: &ResourceType, record: &Target<'_>, owned_by: &[Ownership]) -> bool {
        let catalog = self.organization.catalog();
        let guard = |operation| kind.guards.get(&operation).map(|&id| catalog.permission(id));
        // Ignore a create guard that is a capability. Often everyone holds it, and it says nothing about who
        // may own the new resource.
        let create = guard(ResourceOperation::Create)
            .filter(|guard| guard.resource == Some(kind.id) && owned_by.contains(&kind.ownership));
        // Everyone passes the guards of an open type, so those must not reveal users or groups.
        !self.organization.is_open(kind.id)
            && (guard(ResourceOperation::Assign).into_iter().chain(create))
                .any(|guard| self.passes(Some(guard), Some(record)))
    }

    /// Whether the actor may revoke one of `holder`'s shares, and therefore needs to see the holder's name.
    fn manages_a_share_of(&self, holder: Holder) -> bool {
        self.organization.resources_shared_with(holder).any(|resource| {
            let kind = self.organization.catalog().declared_type(&resource.key.kind);
            kind.is_some_and(|kind| {
                self.may_on_resource(
                    ResourceOperation::Share,
                    &Target::resource(self.organization, kind, resource),
                )
            })
        })
    }

    /// The message for a user or group that does not exist or is hidden from the actor. If the actor may not
    /// read any, it also names the permission that they lack.
    pub(crate) fn unknown_holder(&self, holder: Holder) -> Message {
        let (noun, id, reading) = match holder {
            Holder::User(id) => (Noun::User, id.to_string(), Operation::ReadUsers),
            Holder::Group(id) => (Noun::Group, id.to_string(), Operation::ReadGroups),
        };
        match self.passes_any_somewhere(reading) {
            true => AuthorityMessage::UnknownHolder { noun, id },
            false => AuthorityMessage::UnknownOrHiddenHolder { noun, id, reason: self.why_denied(reading) },
        }
        .into()
    }
}
