//! Why a command's input was refused. The refusals of the access checks are in `check.rs`.

use super::{Listed, Message, Noun, Quoted};
use crate::support::wording::{capitalize, pluralize, with_article};

messages! {
    /// Why a command's input was refused.
    pub enum CommandMessage {
        // Any record.
        Outdated { noun: Noun } = "record.outdated"
            => "This {noun} has changed since you opened it, so nothing was saved.",
        UnknownName { noun: Noun, name: Quoted } = "record.unknown_name"
            => "There is no {noun} named {name}.",
        UnknownId { noun: Noun, id: String } = "record.unknown_id" => "There is no {noun} with the id {id}.",
        PreviewOutdated = "preview.outdated"
            => "This would no longer change people's access as the preview showed, so nothing was saved.",

        // Roles.
        UnknownRole { api_id: Quoted } = "role.unknown_api_id"
            => "There is no role with the API id {api_id}.",
        RoleNameTaken { name: Quoted } = "role.name_taken" => "There is already a role named {name}.",
        RoleApiIdTaken { role: String } = "role.api_id_taken" => "The role {role} already has this API id.",
        RoleTypeFixed = "role.type_fixed"
            => "The type that a role is for cannot change. Create a new role instead.",
        BuiltinNameFixed = "role.builtin_name_fixed"
            => "The name of a built-in role cannot change. Duplicate it to make your own.",
        BuiltinApiIdFixed = "role.builtin_api_id_fixed"
            => "The API id of a built-in role cannot change. Duplicate it to make your own.",
        BuiltinDescriptionFixed = "role.builtin_description_fixed"
            => "The description of a built-in role cannot change. Duplicate it to make your own.",
        BuiltinLocked = "role.locked" => "This built-in role is locked. Duplicate it to make your own.",
        BuiltinNotDeletable = "role.builtin_not_deletable"
            => "A built-in role cannot be deleted. To stop using it, give its holders another role.",
        RoleHasNoDefault = "role.no_default" => "Only a built-in role has a default to go back to.",
        ReachWithoutPermission { permission: Quoted } = "role.reach_without_permission"
            => "{permission} has a reach but is not among the role's permissions.",
        PermissionOutsidePlan { permission: Message } = "role.permission_outside_plan"
            => "{permission} is not in the organization's plan. Support can change the plan.",
        RoleInUse { role: String, holders: Listed<Message> } = "role.in_use"
            => "{role} is held by {holders}. Choose what its holders get instead.",
        UnsuitableSuccessor { successor: String, role: String } = "role.unsuitable_successor"
            => "{successor} cannot take the place of {role}.",

        // Users.
        EmailTaken = "user.email_taken" => "Another user of this organization already has this email.",
        ExternalIdTaken = "user.external_id_taken" => "This already names another user of this organization.",
        NoBaseRoles = "user.no_base_roles" => "This organization's catalog has no base roles.",
        UnknownBaseRole { name: Quoted, known: Listed } = "user.unknown_base_role"
            => "There is no base role named {name}. There are {known}.",
        BaseRoleExcludesRoles { base_role: String } = "user.base_role_excludes_roles"
            => "No other role applies to someone with the base role {base_role}.",
        LinkForDisabledUser = "link.user_disabled" => "This user is disabled. Enable them first.",

        // Ownership.
        NoOwnerRole = "owner.no_owner_role" => "This organization has no owner role.",
        NewOwnerNotActive = "owner.not_active"
            => "The new owner must be an active user. Choose one who is enabled and has accepted their \
                invitation.",
        NoFormerOwner = "owner.unchanged" => "Nobody gives up the ownership, so nobody keeps a role.",
        OwnerCannotKeepRole = "owner.base_role_excludes_roles"
            => "No other role applies to the owner's base role.",

        // Groups.
        GroupNameTaken { name: Quoted } = "group.name_taken" => "There is already a group named {name}.",
        GroupNameIsId { name: Quoted } = "group.name_is_id"
            => "{name} is the id of another group. Only support staff can use it as a name; add a word to it \
                instead.",
        GroupCycle = "group.cycle" => "A group cannot be placed under itself, or under a group below it.",
        GroupTooDeep { most: usize } = "group.too_deep" => "Groups can be nested at most {most} deep.",

        // Resources and shares.
        UnknownResource { kind: String, id: Quoted } = "resource.unknown_id"
            => "There is no {kind} with the id {id}.",
        ResourceIdTaken { kind: Noun } = "resource.id_taken" => "Another {kind} already has this id.",
        ChosenIdForbidden { kind: Noun } = "resource.chosen_id_forbidden"
            => "Choosing an id needs every permission on every {kind}. Leave it out to get a new one.",
        UnknownResourceField { kind: Noun } = "resource.unknown_field"
            => ("{} has no such field.", capitalize(&with_article(&kind.to_string()))),
        RoleNotForType { role: String, kind: Noun } = "share.role_not_for_type"
            => ("{role} is not a role on {}.", with_article(&kind.to_string())),
        ShareAlreadyEnded = "share.already_ended"
            => "Its end date has passed. To end a share now, remove it.",
        ShareNeedsOneHolder = "share.needs_one_holder" => "A share names either a user or a group.",

        // Settings and the legacy system.
        UnknownFeature { name: Quoted } = "organization.unknown_feature"
            => "There is no feature named {name}.",
        CatalogHasNoLegacy = "legacy.not_in_catalog" => "This catalog has no legacy system.",
        CannotReturnToLegacy = "legacy.cannot_return" => "This organization is on custom roles for good.",
        NotOnLegacy = "legacy.not_in_use" => "This organization is not on the legacy system.",
        NoLegacySettings = "legacy.no_settings"
            => "This organization is on custom roles for good, and has no legacy settings.",
        NoBusinessFields { base_role: Quoted } = "legacy.no_business_fields"
            => "{base_role} has no Business Fields.",
        UnknownBusinessField { name: Quoted } = "legacy.unknown_field" => "There is no field named {name}.",
        AlreadySwitched = "legacy.already_switched"
            => "The organization has switched, so its built-in roles decide. Edit those, or switch back.",
        DelegationNotKept = "legacy.delegation_not_kept"
            => "Everyone's access cannot be kept: who can assign roles would still change. Switch without \
                this option, or ask support.",
        AccessNotKept { permissions: Listed<Message>, users: usize } = "legacy.access_not_kept" => (
            "Everyone's access cannot be kept: {permissions} would still change for {}. Switch without this \
             option, or ask support.",
            pluralize(*users, "person", "people")
        ),
        UnknownGeneratedRole { api_id: Quoted } = "legacy.unknown_generated_role"
            => "The switch makes no role with the API id {api_id}.",
        GeneratedRoleNameTaken { name: Quoted } = "legacy.generated_role_name_taken"
            => "Another of the new roles is named {name}.",

        // Organization files and imports.
        ListedTwice { name: Quoted } = "file.listed_twice" => "{name} is listed twice.",
        CatalogFixed { catalog: String } = "file.other_catalog"
            => "The organization uses the catalog “{catalog}”, which cannot change.",
        TooManyRoles { most: usize, roles: usize } = "file.too_many_roles"
            => "A file may have at most {most} roles; this one has {roles}.",
        SeveralOwners = "file.several_owners" => "Only one user can be the owner.",
        DuplicateRow { email: Quoted, first_row: usize } = "import.duplicate_row"
            => "{email} is in row {first_row} too. Keep one of the two.",
        ImportPreviewOutdated = "import.preview_outdated"
            => "The import would no longer do what its preview showed, so nothing was saved.",
    }
}
