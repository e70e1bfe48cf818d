//! The messages about what staff do to many legacy organizations at once.

use super::Quoted;

messages! {
    /// Why an action on legacy organizations is not valid.
    pub enum MigrationMessage {
        UnknownAction { name: Quoted } = "migration.unknown_action" =>
            "{name} is not an action. Use allow, forbid, switch, switch_keeping_access or postpone.",
        DeadlineRequired = "migration.deadline_required" => "Enter the new deadline.",
        DeadlineInPast = "migration.deadline_in_past" => "The new deadline must be in the future.",
        UnexpectedDeadline = "migration.unexpected_deadline" => "Only a postponement takes a deadline.",
    }
}
