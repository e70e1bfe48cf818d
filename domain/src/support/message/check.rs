//! Messages of the checks that run on a planned command.

messages! {
    /// Why a check refused a command.
    pub enum CheckMessage {}
}
