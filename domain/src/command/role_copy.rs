//! Duplicating a role.

use super::RoleEdit;
use crate::model::role::Role;
use crate::organization::Organization;
use crate::support::limits;

/// `text` with `suffix` at its end, shortened if both together would be longer than `longest` characters.
fn suffixed(text: &str, suffix: &str, longest: usize) -> String {
    text.chars().take(longest.saturating_sub(suffix.len())).chain(suffix.chars()).collect()
}

impl Organization {
    /// The edit that creates a copy of `role`. “Editor” becomes “Editor - 2”, with the API id `editor_2`, or
    /// with the next number that is free.
    ///
    /// As in the role editor, a permission that a custom role cannot be given is left out: one that is
    /// outside the plan, or that comes only with a built-in role.
    pub fn copy_of_role(&self, role: &Role) -> RoleEdit {
        let numbered = |number: usize| {
            (
                suffixed(&role.name, &format!(" - {number}"), limits::NAME_LENGTH),
                suffixed(&role.api_id, &format!("_{number}"), limits::IDENTIFIER_LENGTH),
            )
        };
        let is_free = |(name, api_id): &(String, String)| {
            self.role_by_name(name).is_none() && self.role_by_api_id(api_id).is_none()
        };
        let (name, api_id) = (2..).map(numbered).find(is_free).unzip();
        let is_offered = |entry: &String| {
            let permission = self.catalog().permission_named(entry);
            permission.is_none_or(|permission| permission.assignable && self.plan_includes(permission))
        };
        RoleEdit {
            api_id,
            name,
            description: Some(role.description.clone()),
            resource: role.resource.clone(),
            permissions: Some(role.entries.keys().filter(|entry| is_offered(entry)).cloned().collect()),
            reach: Some(role.stated_reaches().into_iter().filter(|(entry, _)| is_offered(entry)).collect()),
            assigns: Some(self.assigned_api_ids(role)),
        }
    }
}
