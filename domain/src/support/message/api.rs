//! Messages of the HTTP API and the command line.

messages! {
    /// Why a request or an input file was refused.
    pub enum ApiMessage {}
}
