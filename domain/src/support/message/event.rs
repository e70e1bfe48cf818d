//! Summaries of the audit entries that no command produces.

messages! {
    /// What a write did.
    pub enum EventMessage {}
}
