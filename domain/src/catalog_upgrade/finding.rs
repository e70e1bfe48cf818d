//! A finding of an upgrade: one effect on one set of users.

use serde::Serialize;

use super::MOST_NAMED;
use crate::support::message::{Listed, Message, UpgradeMessage};

/// What an upgrade does to a user's access. The variants are in the order of the report, with losses first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    Loses,
    /// The permission's reach narrows.
    Narrows,
    /// The same reach covers different records. This counts as a loss, because not every record is stored
    /// here and so they cannot all be checked.
    Shifts,
    /// The permission is lost on records that are shared with the user.
    LosesShared,
    /// The user no longer passes the guard of an operation of the console.
    LosesOperation,
    /// The user can no longer assign a role.
    LosesAssigning,
    Gains,
    Widens,
    GainsShared,
    GainsOperation,
    GainsAssigning,
}

impl Effect {
    pub fn takes_away(self) -> bool {
        self < Self::Gains
    }
}

/// One effect of an upgrade, with everything that it applies to for the same users.
#[derive(Debug, Clone, Serialize)]
pub struct Finding {
    pub effect: Effect,
    /// The permissions, operations or roles, depending on the effect. Sorted.
    pub names: Vec<String>,
    /// The users' emails. Sorted.
    pub emails: Vec<String>,
    /// For an effect on operations, the typed form of each of `names`, which are English phrases.
    #[serde(skip)]
    pub operations: Vec<Message>,
}

impl Finding {
    /// For example, "1 person loses invoice:view: cy@example.com."
    pub fn message(&self) -> Message {
        let [names, emails] = [&self.names, &self.emails].map(|list| Listed::new(list, MOST_NAMED));
        let operations = || Listed::new(self.operations.iter().cloned(), MOST_NAMED);
        let message = match self.effect {
            Effect::Loses => UpgradeMessage::Loses { emails, permissions: names },
            Effect::Narrows => UpgradeMessage::Narrows { emails, permissions: names },
            Effect::Shifts => UpgradeMessage::Shifts { emails, permissions: names },
            Effect::LosesShared => UpgradeMessage::LosesShared { emails, permissions: names },
            Effect::LosesOperation => UpgradeMessage::LosesOperation { emails, operations: operations() },
            Effect::LosesAssigning => UpgradeMessage::LosesAssigning { emails, roles: names },
            Effect::Gains => UpgradeMessage::Gains { emails, permissions: names },
            Effect::Widens => UpgradeMessage::Widens { emails, permissions: names },
            Effect::GainsShared => UpgradeMessage::GainsShared { emails, permissions: names },
            Effect::GainsOperation => UpgradeMessage::GainsOperation { emails, operations: operations() },
            Effect::GainsAssigning => UpgradeMessage::GainsAssigning { emails, roles: names },
        };
        message.into()
    }

    /// [`Self::message`] in English.
    pub fn sentence(&self) -> String {
        self.message().to_string()
    }
}
