//! Why an access check refused a command, and the phrases that those refusals are made of.

use jiff::Timestamp;

use super::{Message, Noun};
use crate::support::time::minute;
use crate::support::wording::with_article;

messages! {
    /// Why an access check refused a command. A `referral` is a sentence that says whom to ask.
    pub enum CheckMessage {
        // Escalation.
        NotHeld { excess: Message, referral: Message } = "escalation.not_held"
            => "This would give {excess}, which you do not hold. {referral}",
        NotHeldLongEnough { excess: Message, until: Timestamp, referral: Message }
            = "escalation.not_held_long_enough" => (
            "This would give {excess} for longer than you hold it: until {}. It can be given only until \
             then. {referral}",
            minute(*until)
        ),
        AssignableToOthersOnly { refusal: Message, role: String } = "escalation.assignable_to_others_only"
            => "{refusal} You may assign {role} to other people only.",
        NotAssignable { refusal: Message, role: String } = "escalation.not_assignable"
            => "{refusal} Or ask for a role that assigns {role}.",
        BaseRoleNotAssignable { base_role: String, referral: Message } = "escalation.base_role"
            => "You may not give the base role {base_role}. {referral}",
        RemovalFromRole { role: String, after: Option<Timestamp>, excess: Message, referral: Message }
            = "role.removal_not_held" => (
            "{role} is in use, and you cannot take out of it what you could not give{}: {excess}. {referral}",
            after.map(|after| format!(" after {}", minute(after))).unwrap_or_default()
        ),
        RemovalFromGroup { role: String, referral: Message } = "group.removal_not_held"
            => "You cannot take {role} from a group, since you do not hold all of it. {referral}",
        AssignedBeyondReach { kind: Noun, guard: Option<Message>, referral: Message }
            = "resource.assigned_beyond_reach" => (
            "You may not hand this {kind} on beyond your own reach: {} must cover it afterwards too. \
             {referral}",
            guard.as_ref().map_or("your roles".into(), Message::to_string)
        ),

        // Managing a more privileged user.
        MorePrivileged { action: Message, user: String, excess: Message, referral: Message }
            = "user.more_privileged"
            => "You cannot {action} {user}, who holds what you do not: {excess}. {referral}",
        DelegationEnds { action: Message, user: String, role: String, until: Timestamp, referral: Message }
            = "user.delegation_ends" => (
            "You cannot {action} {user}, because you may assign {role} only until {}, and could sign in as \
             them after that. {referral}",
            minute(*until)
        ),

        // Lock-out.
        NobodyManagesRoles { remedy: Message } = "lockout.manage_roles"
            => "This would leave nobody who can manage roles. {remedy}",
        NobodyAssignsRoles { remedy: Message } = "lockout.assign_roles"
            => "This would leave nobody who can assign roles. {remedy}",
        AppointAdministrator = "lockout.appoint_another"
            => "First give that right to another active user, with no end date.",
        AskStaffToAppoint = "lockout.ask_staff"
            => "Only support staff can give that right. Ask them to give it to another active user first.",
        OwnerDeleted = "owner.not_deletable" => "The owner cannot be deleted. Transfer the ownership first.",
        OwnerDisabled = "owner.not_disableable"
            => "The owner cannot be disabled. Transfer the ownership first.",

        // Keys that expire.
        KeyWouldOutlive { ends_at: Timestamp } = "expiring_key.outlived" => (
            "A key cannot outlive the key that makes it, or that opened this session, which ends on {}. \
             Choose an expiry no later than that, or sign in with a password.",
            minute(*ends_at)
        ),
        KeySetsStaffPassword { ends_at: Timestamp } = "expiring_key.staff_password" => (
            "This key ends on {}, so it cannot invite staff or reset a staff password. A staff member can do \
             that in the console, or with a key that has no expiry.",
            minute(*ends_at)
        ),
        KeyChangesCredential { ends_at: Timestamp, action: UserAction } = "expiring_key.own_credential" => (
            "This access comes from a key that ends on {}, so it cannot {action} a user it acts as. Sign in \
             with a password to do that, or ask another administrator or support staff.",
            minute(*ends_at)
        ),
    }
}

messages! {
    /// Access that the actor does not hold. It completes "This would give …".
    pub enum AccessTerm {
        Pattern { pattern: String } = "access.pattern" => "the pattern “{pattern}”",
        BeyondReach { right: Message } = "access.beyond_reach" => "{right} beyond your own reach",
        ByAssigning { right: Message, role: String } = "access.by_assigning"
            => "{right} (by assigning the role {role})",
        AfterOwnEnds { right: Message, ends_at: Timestamp } = "access.after_own_ends"
            => ("{right}, once your own access ends on {}", minute(*ends_at)),
        ForActor { right: Message } = "access.for_actor" => "you {right}",
        ForUser { user: String, right: Message } = "access.for_user" => "{user} {right}",
        OnThisRecord { right: Message, kind: Noun } = "access.on_this_record" => "{right} on this {kind}",
        OnRecordsOf { right: Message, user: String } = "access.on_records_of"
            => "{right} on the records of {user}",
        OnOwnedRecord { right: Message, kind: Noun } = "access.on_owned_record"
            => ("{right} on {} that they own", with_article(&kind.to_string())),
        OnSharedRecord { right: Message, kind: Noun } = "access.on_shared_record"
            => "{right} on a shared {kind}",
        GivingBaseRole { base_role: String } = "access.giving_base_role"
            => "the right to give the base role {base_role}",
    }
}

messages! {
    /// Something done to a user. It completes "You cannot … Ana".
    pub enum UserAction {
        ChangeRoles = "user_action.change_roles" => "change the roles of",
        ChangeIdentity = "user_action.change_identity" => "change what identifies",
        ChangeEmail = "user_action.change_email" => "change the email of",
        ChangeExternalId = "user_action.change_external_id" => "change the external id of",
        ChangeEmailOrExternalId = "user_action.change_email_or_external_id"
            => "change the email or external id of",
        SetPassword = "user_action.set_password" => "set the password of",
        SetOrResetPassword = "user_action.set_or_reset_password" => "set or reset the password of",
        GetLink = "user_action.get_link" => "get a link for",
        Enable = "user_action.enable" => "enable",
        Disable = "user_action.disable" => "disable",
        Delete = "user_action.delete" => "delete",
        Move = "user_action.move" => "move",
        TakeGroupRoles = "user_action.take_group_roles" => "take a group's roles from",
        TakeAccess = "user_action.take_access" => "take this access away from",
    }
}

messages! {
    /// Something that no user may do. It completes "Only support staff can …".
    pub enum StaffAction {
        CreateOrganization = "staff_action.create_organization" => "create an organization",
        ApplyFile = "staff_action.apply_file" => "apply an organization file",
        UpgradeCatalog = "staff_action.upgrade_catalog" => "upgrade a catalog",
        ChangeAlias = "staff_action.change_alias" => "change the alias",
        ChangePlan = "staff_action.change_plan" => "change the plan",
        MakeSystemOrganization = "staff_action.make_system_organization" => "make a system organization",
        AllowSwitch = "staff_action.allow_switch" => "allow or forbid the switch",
        MoveDeadline = "staff_action.move_deadline" => "move the deadline",
        EndLegacy = "staff_action.end_legacy" => "end the legacy system",
        SetTags = "staff_action.set_tags" => "set tags",
        ChangeTags = "staff_action.change_tags" => "change tags",
        MakeDecisionKey = "staff_action.make_decision_key" => "make a decision key",
        RevokeDecisionKey = "staff_action.revoke_decision_key" => "revoke a decision key",
        MakeKeyForOther = "staff_action.make_key_for_other" => "make a key for someone else",
    }
}
