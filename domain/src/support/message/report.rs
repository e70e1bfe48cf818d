//! Messages of the reports.

messages! {
    /// A statement in a report.
    pub enum ReportMessage {}
}
