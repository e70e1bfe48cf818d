//! The messages of the hints about roles, users and groups that could be tidied.

use super::{Listed, Quoted};
use crate::support::wording::pluralize;

messages! {
    /// What a hint says.
    pub enum ReportMessage {
        UnheldRole { role: String } = "hint.no_holders" => "Nobody holds {role}.",
        IdenticalRoles { roles: Listed } = "hint.identical" => "{roles} give exactly the same permissions.",
        DeprecatedPermissions { role: String, permissions: Listed } = "hint.deprecated" => (
            "{role} has {}: {permissions}.",
            pluralize(permissions.len(), "deprecated permission", "deprecated permissions")
        ),
        PermissionsOutsidePlan { role: String, permissions: Listed } = "hint.outside_plan" => (
            "{role} has {}: {permissions}.",
            pluralize(permissions.len(), "permission outside the plan", "permissions outside the plan")
        ),
        // `has_codes` is whether a name shows an invisible character as its code point.
        LookAlikeRoles { names: Listed<Quoted>, has_codes: bool } = "hint.look_alike_roles" => {
            look_alikes("role names", names, *has_codes)
        },
        LookAlikeGroups { names: Listed<Quoted>, has_codes: bool } = "hint.look_alike_groups" => {
            look_alikes("group names", names, *has_codes)
        },
        LookAlikeEmails { names: Listed<Quoted>, has_codes: bool } = "hint.look_alike_emails" => {
            look_alikes("emails", names, *has_codes)
        },
        LookAlikeExternalIds { names: Listed<Quoted>, has_codes: bool } = "hint.look_alike_external_ids" => {
            look_alikes("external ids", names, *has_codes)
        },
    }
}

fn look_alikes(plural: &str, names: &Listed<Quoted>, has_codes: bool) -> String {
    let legend = if has_codes { " The code in brackets is a character that you can't see." } else { "" };
    format!(
        "The {plural} {names} are easy to mistake for each other.{legend} \
         Keep one, and change or delete the rest."
    )
}
