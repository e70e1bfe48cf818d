//! Messages about catalog upgrades.

messages! {
    /// A finding of an upgrade, or why it was refused.
    pub enum UpgradeMessage {}
}
