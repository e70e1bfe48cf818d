//! Looks up users.

use std::sync::Arc;

use super::Organization;
use super::index::entries::UserEntry;
use crate::model::group::GroupId;
use crate::model::user::{User, UserId};
use crate::support::text::folded;

impl Organization {
    #[inline]
    pub fn user(&self, id: UserId) -> Option<&Arc<User>> {
        self.users.get(&id).map(|entry| &entry.user)
    }

    /// The groups that a user is a direct member of. Empty for an unknown user.
    #[inline]
    pub(crate) fn groups_of(&self, user: UserId) -> &[GroupId] {
        self.users.get(&user).map_or(&[], UserEntry::groups)
    }

    /// Looks up a user by external id, id or email, in that order.
    #[inline]
    pub fn user_named(&self, name: &str) -> Option<&Arc<User>> {
        self.user_entry_named(name).map(|entry| &entry.user)
    }

    #[inline]
    pub(crate) fn user_entry_named(&self, name: &str) -> Option<&UserEntry> {
        let by_id = || self.users.get(&name.parse::<UserId>().ok()?);
        self.external_ids.exact(name).or_else(by_id).or_else(|| self.user_entry_by_email(name))
    }

    /// Looks up a user by email, ignoring case. Falls back to a look-alike email if there is exactly one.
    pub fn user_by_email(&self, email: &str) -> Option<&Arc<User>> {
        self.user_entry_by_email(email).map(|entry| &entry.user)
    }

    #[inline]
    fn user_entry_by_email(&self, email: &str) -> Option<&UserEntry> {
        self.emails.exact(&folded(email)).or_else(|| self.emails.only_like(email))
    }

    /// All users, in no particular order.
    pub fn users(&self) -> impl Iterator<Item = &Arc<User>> {
        self.users.values().map(|entry| &entry.user)
    }

    pub fn user_count(&self) -> usize {
        self.users.len()
    }
}
