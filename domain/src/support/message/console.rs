//! Messages of the console.

messages! {
    /// Why a form or a page was refused.
    pub enum ConsoleMessage {}
}
