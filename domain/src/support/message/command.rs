//! Messages about invalid commands.

messages! {
    /// Why a command was refused.
    pub enum CommandMessage {}
}
