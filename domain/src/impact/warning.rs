//! Warnings about what the author of a plan could not undo. [`crate::preview`] finds them, since that takes
//! planning.

use std::sync::Arc;

use crate::model::user::User;
use crate::support::message::Message;

/// Something that a plan does and that its author could not undo.
#[derive(Debug, Clone)]
pub struct Warning {
    /// Says what cannot be undone, and who could undo it.
    pub message: Message,
    /// `message` in English.
    pub sentence: String,
    /// The problems of the refusal that the author would get if they tried. Empty for a deletion, which no
    /// command undoes.
    pub reason_messages: Vec<Message>,
    /// `reason_messages` in English, if there are any.
    pub reason: Option<String>,
    pub remedy: Remedy,
}

impl Warning {
    pub(crate) fn new(message: Message, reason_messages: Vec<Message>, remedy: Remedy) -> Self {
        let reasons: Vec<String> = reason_messages.iter().map(Message::to_string).collect();
        let reason = (!reasons.is_empty()).then(|| reasons.join(" "));
        Self { sentence: message.to_string(), message, reason_messages, reason, remedy }
    }
}

/// Who could undo a step.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Remedy {
    /// These users, whom the author may see. There may be others, and support staff can too.
    Users(Vec<Arc<User>>),
    Staff,
    Nobody,
}
