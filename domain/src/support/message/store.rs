//! Messages of the store.

messages! {
    /// Why the store refused a request.
    pub enum StoreMessage {}
}
