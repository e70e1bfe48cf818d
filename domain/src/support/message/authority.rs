//! Messages about what an actor may do, and whom to ask when they may not.

use super::{Message, Noun};

messages! {
    /// Why an actor is not allowed to do something, and the phrases from which that is built.
    pub enum AuthorityMessage {
        Inactive = "access.inactive" =>
            "Your account is no longer active. Ask an administrator of your organization to enable it.",
        StaffOnly { action: Message } = "access.staff_only" => "Only support staff can {action}.",
        OwnerOnly = "access.owner_only" =>
            "Only the owner can transfer the ownership. If they have left, ask support.",
        SwitchNotAllowed = "access.switch_not_allowed" =>
            "Switching is not open to this organization. Ask support to allow it.",

        // The actor fails a guard.
        MissingPermission { action: Message, needs: Message, referral: Message } =
            "access.missing_permission" => "You may not {action}: that needs {needs}. {referral}",
        OutOfReach { action: Message, needs: Message, referral: Message } = "access.out_of_reach" =>
            "You may not {action}: that needs {needs}, and yours does not reach that far. {referral}",
        ExcludedByBaseRole { action: Message, needs: Message, base_role: String, referral: Message } =
            "access.excluded_by_base_role" => (
                "You may not {action}: that needs {needs}, which no role gives to someone with the base role \
                 {base_role}. {referral}"
            ),
        /// The `needs` of an operation that has no guard.
        EveryPermission = "term.every_permission" => "every permission",
        /// The `action` of editing a field that has its own permission.
        ChangeField { field: String } = "operation.change_field" => "change the field {field}",

        // The last sentence of a refusal.
        AskSupport = "referral.support" => "Ask support, who can do this for you.",
        AskHolderOf { roles: Vec<String> } = "referral.roles" => {
            match roles.as_slice() {
                [others @ .., last] if !others.is_empty() => {
                    format!("Ask someone with the role {} or {last}.", others.join(", "))
                }
                only => format!("Ask someone with the role {}.", only.concat()),
            }
        },

        // A user or group that does not exist, or that is hidden from the actor.
        UnknownHolder { noun: Noun, id: String } = "holder.unknown" => "There is no {noun} with the id {id}.",
        UnknownOrHiddenHolder { noun: Noun, id: String, reason: Message } = "holder.unknown_or_hidden" =>
            "There is no {noun} with the id {id} that you can see. {reason}",

        // The items of a list of a role's holders. A name is absent if it is hidden from the actor.
        HoldingUser { name: Option<String> } = "holder.user" => { name.as_deref().unwrap_or("a user") },
        HoldingGroup { name: Option<String> } = "holder.group" => {
            name.as_ref().map_or("a group".into(), |name| format!("the group {name}"))
        },
        HoldingShare { resource: Option<String>, holder: Option<String> } = "holder.share" => (
            "a share{}{}",
            resource.as_ref().map(|name| format!(" of {name}")).unwrap_or_default(),
            holder.as_ref().map(|name| format!(" with {name}")).unwrap_or_default()
        ),
    }
}
