//! Messages that describe how a change affects access.

messages! {
    /// A finding of a preview, or a part of one.
    pub enum ImpactMessage {}
}
