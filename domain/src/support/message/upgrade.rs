//! The messages of the report on a catalog upgrade, and the reasons for which an upgrade is refused.

use super::impact::{headcount, people_do};
use super::{Listed, Message};
use crate::support::names::{ApiId, BaseRoleName, PermissionName};

messages! {
    /// What the report on a catalog upgrade says, and why an upgrade is refused.
    pub enum UpgradeMessage {
        // Refusals.
        Blocked { organizations: Listed } = "upgrade.blocked"
            => "It does not fit the data of {organizations}.",
        TakesAccess { organizations: Listed } = "upgrade.takes_access"
            => "It takes access away in {organizations}.",
        LocksOut { organizations: Listed } = "upgrade.locks_out"
            => "It leaves nobody to manage roles in {organizations}.",
        RenamesPermissions = "upgrade.renames_permissions"
            => "It renames permissions that applications may still ask for.",
        ChangesAdministration = "upgrade.changes_administration"
            => "It changes who may administer access, by guards or delegation.",

        // How the two catalogs differ.
        PermissionsAdded { permissions: Listed } = "upgrade.permissions_added" => "Added: {permissions}.",
        PermissionsRemoved { permissions: Listed } = "upgrade.permissions_removed"
            => "Removed: {permissions}.",
        PermissionRenamed { old: PermissionName, new: PermissionName } = "upgrade.permission_renamed"
            => "Renamed: {old} to {new}. A check of the old name is denied.",
        NewDependency { permission: PermissionName, other: PermissionName } = "upgrade.new_dependency"
            => "{permission} now depends on {other}.",
        NewReplacement { permission: PermissionName, other: PermissionName } = "upgrade.new_replacement"
            => "{permission} is now replaced by {other}.",
        NewFeature { permission: PermissionName, feature: String } = "upgrade.new_feature"
            => "{permission} now needs the feature {feature}.",
        NewGuard { operation: String, permission: PermissionName } = "upgrade.new_guard"
            => "The guard {operation} is now {permission}.",
        NewOwnership { resource_type: String } = "upgrade.new_ownership"
            => "The type {resource_type} has another ownership.",
        NewDivision { resource_type: String } = "upgrade.new_division"
            => "The type {resource_type} has another division.",
        BuiltinAdded { role: String, api_id: ApiId } = "upgrade.builtin_added"
            => "The built-in role {role} ({api_id}) is new.",
        BuiltinRemoved { role: String, api_id: ApiId } = "upgrade.builtin_removed"
            => "The built-in role {role} ({api_id}) is removed.",
        DefaultChanged { role: String, changes: Message } = "upgrade.default_changed"
            => "The default of {role} {changes}.",
        DefaultAssigns { role: String, roles: Listed } = "upgrade.default_assigns"
            => "The default of {role} now assigns {roles}.",
        DefaultAssignsNothing { role: String } = "upgrade.default_assigns_nothing"
            => "The default of {role} now assigns no role.",
        GoesToOwner { role: String } = "upgrade.goes_to_owner" => "{role} now goes to the owner.",
        GoesToEveryone { role: String } = "upgrade.goes_to_everyone" => "{role} now goes to everyone.",
        GoesToNewUsers { role: String } = "upgrade.goes_to_new_users" => "{role} now goes to each new user.",
        GoesToAssignees { role: String } = "upgrade.goes_to_assignees"
            => "{role} now goes only to those who are given it.",
        BaseRoleAdded { name: BaseRoleName } = "upgrade.base_role_added" => "The base role {name} is new.",
        BaseRoleRemoved { name: BaseRoleName } = "upgrade.base_role_removed"
            => "The base role {name} is removed.",
        BaseRoleChanged { name: BaseRoleName, changes: Message } = "upgrade.base_role_changed"
            => "The base role {name} {changes}.",
        // A phrase such as "gains a and b; loses c".
        GrantChanges { gained: Option<Listed>, lost: Option<Listed>, other_reach: Option<Listed> } =
            "upgrade.grant_changes" => {
                let parts = [("gains", gained), ("loses", lost), ("has another reach for", other_reach)];
                let parts =
                    parts.iter().filter_map(|(verb, names)| Some(format!("{verb} {}", names.as_ref()?)));
                parts.collect::<Vec<_>>().join("; ")
            },

        // What an organization must change first.
        TypeInUse { resource_type: String } = "upgrade.type_in_use"
            => "Records of the type “{resource_type}” are stored. Delete them before it is dropped.",
        BaseRoleInUse { name: BaseRoleName } = "upgrade.base_role_in_use"
            => "Users have the base role “{name}”. Give them another before it is dropped.",
        LegacyInUse = "upgrade.legacy_in_use"
            => "It has legacy data. Let its deadline pass before the legacy mapping is dropped.",
        RoleClashes { role: String, builtin: String } = "upgrade.role_clashes"
            => "The role {role} has the name or API id of the built-in role {builtin}. Rename it first.",

        // What happens to an organization's roles.
        NoAdministratorLeft = "upgrade.no_administrator_left"
            => "Nobody is left who can manage roles, or nobody who can assign them.",
        OverrideDropped { role: String } = "upgrade.override_dropped"
            => "The override of {role} no longer applies.",
        OverrideKept { role: String } = "upgrade.override_kept"
            => "The override of {role} stays. A reset gives the new default.",
        RoleChanged { role: String, changes: Message } = "upgrade.role_changed"
            => "The role {role} {changes}.",
        RoleNamesPermissions { role: String, permissions: Listed } = "upgrade.role_names_permissions"
            => "The role {role} now names {permissions}.",
        RoleLacksDependency { role: String, problem: Message } = "upgrade.role_lacks_dependency"
            => "The role {role} lacks a dependency: {problem}",

        // What happens to an organization's users.
        Loses { emails: Listed, permissions: Listed } = "upgrade.loses"
            => ("{} {permissions}: {emails}.", people_do(emails.len(), "lose")),
        Gains { emails: Listed, permissions: Listed } = "upgrade.gains"
            => ("{} {permissions}: {emails}.", people_do(emails.len(), "gain")),
        Narrows { emails: Listed, permissions: Listed } = "upgrade.narrows"
            => ("{} {permissions} with a narrower reach: {emails}.", people_do(emails.len(), "hold")),
        Widens { emails: Listed, permissions: Listed } = "upgrade.widens"
            => ("{} {permissions} with a wider reach: {emails}.", people_do(emails.len(), "hold")),
        Shifts { emails: Listed, permissions: Listed } = "upgrade.shifts"
            => ("{} {permissions} on other records than before: {emails}.", people_do(emails.len(), "hold")),
        LosesShared { emails: Listed, permissions: Listed } = "upgrade.loses_shared"
            => ("{} {permissions} on records shared with them: {emails}.", people_do(emails.len(), "lose")),
        GainsShared { emails: Listed, permissions: Listed } = "upgrade.gains_shared"
            => ("{} {permissions} on records shared with them: {emails}.", people_do(emails.len(), "gain")),
        LosesOperation { emails: Listed, operations: Listed<Message> } =
            "upgrade.loses_operation"
            => ("{} the right to {operations}: {emails}.", people_do(emails.len(), "lose")),
        GainsOperation { emails: Listed, operations: Listed<Message> } =
            "upgrade.gains_operation"
            => ("{} the right to {operations}: {emails}.", people_do(emails.len(), "gain")),
        LosesAssigning { emails: Listed, roles: Listed } = "upgrade.loses_assigning"
            => ("{} can no longer assign {roles}: {emails}.", headcount(emails.len())),
        GainsAssigning { emails: Listed, roles: Listed } = "upgrade.gains_assigning"
            => ("{} can now assign {roles}: {emails}.", headcount(emails.len())),
        UnguardedOperations = "upgrade.unguarded_operations" => "do whatever has no guard",
    }
}
