//! Summaries of commands, for the audit log.

messages! {
    /// What a command did.
    pub enum SummaryMessage {}
}
