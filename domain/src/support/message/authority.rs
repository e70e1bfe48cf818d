//! Messages about what an actor may do.

messages! {
    /// Why an actor is not allowed to do something.
    pub enum AuthorityMessage {}
}
