//! Words and phrases that other messages take as arguments.

use crate::support::names::PermissionName;

messages! {
    /// A kind of thing, as it is written inside a sentence.
    pub enum Noun {
        Account = "noun.account" => "account",
        Action = "noun.action" => "action",
        AuditLog = "noun.audit_log" => "audit log",
        Batch = "noun.batch" => "batch",
        Catalog = "noun.catalog" => "catalog",
        Entry = "noun.entry" => "entry",
        Group = "noun.group" => "group",
        Key = "noun.key" => "key",
        Legacy = "noun.legacy" => "legacy",
        ListOfHolders = "noun.list_of_holders" => "list of holders",
        ListOfPermissions = "noun.list_of_permissions" => "list of permissions",
        ListOfRoles = "noun.list_of_roles" => "list of roles",
        ListOfUsers = "noun.list_of_users" => "list of users",
        Organization = "noun.organization" => "organization",
        Owner = "noun.owner" => "owner",
        Page = "noun.page" => "page",
        Permission = "noun.permission" => "permission",
        Preview = "noun.preview" => "preview",
        Record = "noun.record" => "record",
        Resource = "noun.resource" => "resource",
        ResourceType = "noun.resource_type" => "resource type",
        Role = "noun.role" => "role",
        Route = "noun.route" => "route",
        StaffMember = "noun.staff_member" => "staff member",
        User = "noun.user" => "user",
        UserOfStaffKey = "noun.user_of_staff_key" => "user behind a staff key",
        Version = "noun.version" => "version",
        /// A noun that comes from data, such as the label of one of a catalog's resource types.
        Labelled { label: String } = "noun.labelled" => "{label}",
    }
}

messages! {
    /// A phrase that names something in a catalog.
    pub enum Term {
        /// The label is for people and the name for programs, so both are given if they differ.
        Permission { name: PermissionName, label: String } = "term.permission" => {
            if label == name.as_str() { format!("“{name}”") } else { format!("“{label}” ({name})") }
        },
    }
}

messages! {
    /// A guarded operation, worded to complete "You may not …".
    pub enum OperationTerm {
        ReadRoles = "operation.read_roles" => "see the roles",
        ManageRoles = "operation.manage_roles" => "manage roles",
        AssignRoles = "operation.assign_roles" => "change this user's roles",
        AssignGroupRoles = "operation.assign_group_roles" => "change this group's roles",
        ReadUsers = "operation.read_users" => "see users",
        CreateUsers = "operation.create_users" => "add users",
        UpdateUsers = "operation.update_users" => "change this user",
        DeleteUsers = "operation.delete_users" => "delete this user",
        UpdateProfile = "operation.update_profile" => "change your profile",
        ReadGroups = "operation.read_groups" => "see groups",
        CreateGroups = "operation.create_groups" => "create groups",
        UpdateGroups = "operation.update_groups" => "change this group",
        ManageMembers = "operation.manage_members" => "change who is in this group",
        ReadOrganization = "operation.read_organization" => "see the organization",
        UpdateOrganization = "operation.update_organization" => "change the organization",
        ReadAudit = "operation.read_audit" => "see the audit log",
        ManageKeys = "operation.manage_keys" => "manage keys",
        ReadKeys = "operation.read_keys" => "see other people's keys",
        ReadMembers = "operation.read_members" => "see who is in this group",
        DeleteGroups = "operation.delete_groups" => "delete this group",
        RemoveRoles = "operation.remove_roles" => "take roles away from this user",
        ListUsers = "operation.list_users" => "list users",
        ListGroups = "operation.list_groups" => "list groups",
        ReadResource { noun: Noun } = "operation.read_resource" => "see this {noun}",
        CreateResource { noun: Noun } = "operation.create_resource" => "create this {noun}",
        UpdateResource { noun: Noun } = "operation.update_resource" => "change this {noun}",
        DeleteResource { noun: Noun } = "operation.delete_resource" => "delete this {noun}",
        AssignResource { noun: Noun } = "operation.assign_resource" =>
            "change the owners or groups of this {noun}",
        ShareResource { noun: Noun } = "operation.share_resource" => "share this {noun}",
    }
}
