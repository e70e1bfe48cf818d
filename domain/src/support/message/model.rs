//! Messages about invalid roles and assignments.

use super::{Message, Quoted};

messages! {
    /// Why a role's contents, or an assignment of a role, are not valid.
    pub enum ModelMessage {
        ReachNotAllowed { entry: Quoted } = "role_entry.reach_not_allowed" =>
            "{entry} cannot have a reach of its own in this role.",
        PatternMatchesNothing { entry: Quoted } = "role_entry.pattern_matches_nothing" =>
            "{entry} matches no permission.",
        MalformedPattern { entry: Quoted } = "role_entry.malformed_pattern" =>
            "{entry} is not a pattern: the star must be a whole last segment.",
        Unassignable { permission: Message } = "role_entry.unassignable" =>
            "{permission} comes only with a base role or a built-in role.",
        WrongResourceType { permission: Message, resource_type: String } = "role_entry.wrong_resource_type" =>
            "{permission} does not apply to the type “{resource_type}”.",
        CapabilityHasNoReach { permission: Message } = "role_entry.capability_has_no_reach" =>
            "{permission} is on or off, and has no reach.",
        ReachNotOffered { permission: Message, reach: &'static str } = "role_entry.reach_not_offered" =>
            "{permission} does not offer the reach “{reach}”.",
        MissingDependency { permission: Message, needs: Message } = "role_entry.missing_dependency" =>
            "{permission} needs {needs}.",
        NarrowerDependency { permission: Message, needs: Message } = "role_entry.narrower_dependency" =>
            "{permission} needs {needs} with a reach at least as wide.",

        ResourceRoleAssigns = "role.resource_role_assigns" =>
            "A resource role applies to one record, so it cannot assign other roles.",
        OnlyBySharing { role: String } = "role.only_by_sharing" =>
            "{role} is given only by sharing a resource.",
        OnlyByTransfer { role: String } = "role.only_by_transfer" =>
            "{role} changes hands only by a transfer.",
        HeldByEveryone { role: String } = "role.held_by_everyone" => "Every user has {role} already.",
    }
}
