//! Messages about invalid records.

messages! {
    /// Why a record is not valid.
    pub enum ModelMessage {}
}
