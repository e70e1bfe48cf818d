//! Messages of the migration from the legacy system.

messages! {
    /// A message about the legacy migration.
    pub enum MigrationMessage {}
}
