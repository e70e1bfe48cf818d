//! Many commands that are run as one.

use super::Command;
use crate::model::audit_action::AuditAction;
use crate::support::message::{Message, SummaryMessage};

/// Lists of commands that succeed or fail together, under one entry of the audit log.
#[derive(Debug, Clone)]
pub struct Bulk {
    pub action: AuditAction,
    /// The summary of the audit entry.
    pub summary: Message,
    /// Run in order. If a list fails, those after it are not run.
    pub lists: Vec<CommandList>,
}

/// One list of a [`Bulk`] command.
#[derive(Debug, Clone)]
pub struct CommandList {
    /// The list's name in the request. With a name, every command is tried, and each failure is reported
    /// under `name[index]`. Without one, the first failure is reported as it is.
    pub name: Option<&'static str>,
    pub commands: Vec<Command>,
}

impl CommandList {
    pub fn named(name: &'static str, commands: Vec<Command>) -> Self {
        Self { name: Some(name), commands }
    }
}

impl Bulk {
    /// The equivalent of a [`Command::Batch`].
    pub(crate) fn from_batch(name: &'static str, commands: &[Command]) -> Self {
        Self {
            action: Self::batch_action(commands),
            summary: SummaryMessage::ListChangedInBulk { list: name.into(), commands: commands.len() }.into(),
            lists: vec![CommandList::named(name, commands.to_vec())],
        }
    }

    /// A [`Command::Batch`] is recorded under the action of its first command.
    pub(super) fn batch_action(commands: &[Command]) -> AuditAction {
        commands.first().map_or(AuditAction::Batch, Command::audit_action)
    }

    /// The equivalent of a [`Command::Together`].
    pub(crate) fn from_together(action: &'static str, summary: &str, commands: &[Command]) -> Self {
        Self {
            action: AuditAction::from(action),
            summary: Message::Untyped(summary.into()),
            lists: vec![CommandList { name: None, commands: commands.to_vec() }],
        }
    }
}
