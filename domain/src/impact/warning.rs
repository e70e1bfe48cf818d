//! Warnings of steps that their author could not undo.

use std::sync::Arc;

use crate::model::user::User;

/// Something that a plan does and that its author could not undo.
#[derive(Debug, Clone)]
pub struct Warning {
    /// Says what cannot be undone, and who could undo it.
    pub sentence: String,
    /// What the author would be told if they tried.
    pub reason: Option<String>,
    pub remedy: Remedy,
}

/// Who could undo a step.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Remedy {
    /// These people, whom the author may see. There may be others, and support staff can too.
    Users(Vec<Arc<User>>),
    Staff,
    Nobody,
}
