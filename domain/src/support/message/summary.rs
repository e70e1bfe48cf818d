//! What a command did, in one sentence for the audit log.

use super::{Listed, Message, Noun};
use crate::support::wording::pluralize;

messages! {
    /// What a command did.
    pub enum SummaryMessage {
        // Roles.
        RoleCreated { role: String } = "role.created" => "Created the role {role}",
        RoleChanged { role: String } = "role.changed" => "Changed the role {role}",
        RoleRenamed { role: String, name: String } = "role.renamed"
            => "Changed the role {role} and renamed it {name}",
        RoleReset { role: String } = "role.reset" => "Reset the role {role} to its default",
        RoleRestored { role: String, version: usize } = "role.restored"
            => "Restored version {version} of the role {role}",
        RolePermissionsRestored { role: String, version: usize } = "role.permissions_restored"
            => "Restored the permissions of version {version} of the role {role}",
        RoleDeleted { role: String } = "role.deleted" => "Deleted the role {role}",
        RoleReplaced { role: String, successor: String } = "role.replaced"
            => "Deleted the role {role}; its holders got {successor}",

        // Users.
        UserAdded { email: String } = "user.added" => "Added {email}",
        UserInvited { email: String } = "user.invited" => "Invited {email}",
        UserChanged { email: String } = "user.changed" => "Changed {email}",
        UserDisabled { email: String } = "user.disabled" => "Disabled {email}",
        UserEnabled { email: String } = "user.enabled" => "Enabled {email}",
        UserDeleted { email: String } = "user.deleted" => "Deleted {email}",
        InvitationWithdrawn { email: String } = "user.invitation_withdrawn"
            => "Withdrew the invitation of {email}",
        UsersImported { added: usize, changed: usize, unchanged: usize } = "user.imported" => (
            "Imported a spreadsheet: {} added, {changed} changed, {unchanged} unchanged",
            pluralize(*added, "user", "users")
        ),
        OwnershipTransferred { email: String } = "owner.transferred"
            => "Transferred the ownership to {email}",
        FormerOwnerKeptRole { transfer: Message, email: String, role: String }
            = "owner.transferred_keeping_role" => "{transfer}; {email} keeps {role}",

        // Passwords, links and keys.
        PasswordSet { email: String } = "user.password_set" => "Set the password of {email}",
        PasswordChanged { email: String } = "user.password_changed" => "{email} changed their password",
        LinkIssued { email: String } = "link.issued" => "Made a one-time link for {email}",
        LinkRedeemed { email: String } = "link.redeemed" => "{email} used a one-time link",
        InvitationAccepted { email: String } = "user.invitation_accepted"
            => "{email} accepted their invitation",
        KeyCreated { name: String, email: String } = "key.created" => "Made the key {name} for {email}",
        DecisionKeyCreated { name: String } = "key.decision_key_created" => "Made the decision key {name}",
        KeyRevoked { name: String } = "key.revoked" => "Revoked the key {name}",

        // Groups.
        GroupCreated { group: String } = "group.created" => "Created the group {group}",
        GroupChanged { group: String } = "group.changed" => "Changed the group {group}",
        GroupDeleted { group: String } = "group.deleted" => "Deleted the group {group}",

        // Resources and shares.
        ResourceCreated { kind: Noun, name: String } = "resource.created" => "Created the {kind} {name}",
        ResourceChanged { kind: Noun, name: String } = "resource.changed" => "Changed the {kind} {name}",
        ResourceDeleted { kind: Noun, name: String } = "resource.deleted" => "Deleted the {kind} {name}",
        ResourcesChangedInBulk = "resource.changed_in_bulk" => "Changed resources in bulk",
        SharesChanged { kind: Noun, name: String, changes: Listed<Message> } = "share.changed"
            => "On the {kind} {name}, {changes}",
        ShareGiven { role: String, holder: String } = "share.given" => "gave {role} to {holder}",
        ShareTaken { role: String, holder: String } = "share.taken" => "took {role} from {holder}",

        // The organization.
        OrganizationCreated { name: String } = "organization.created" => "Created the organization {name}",
        SettingsChanged { name: String } = "organization.changed" => "Changed the settings of {name}",
        CreatedFromFile { name: String } = "organization.created_from_file" => "Created {name} from a file",
        UpdatedFromFile { name: String } = "organization.updated_from_file" => "Updated {name} from a file",
        CatalogFollowed { catalog: String } = "organization.upgraded" => "Upgraded the catalog {catalog}",
        ListChangedInBulk { list: String, commands: usize } = "organization.changed_in_bulk"
            => "Changed {list} in bulk ({commands})",

        // The legacy system.
        BusinessFieldsChanged = "legacy.business_fields_changed" => "Changed the Business Fields",
        Switched = "legacy.switched" => "Switched to custom roles",
        SwitchedKeepingAccess = "legacy.switched_keeping_access"
            => "Switched to custom roles, keeping everyone's access",
        SwitchedBack = "legacy.switched_back" => "Switched back to the legacy system",
        LegacyEnded = "legacy.ended"
            => "Passed the deadline: on custom roles for good, with the legacy data deleted",
    }
}
