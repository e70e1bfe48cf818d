//! Messages about the rows of a user import.

messages! {
    /// A problem with a row, or a note on the import.
    pub enum ImportMessage {}
}
