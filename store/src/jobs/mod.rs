//! Background work.

pub mod batches;
pub(crate) mod housekeeping;
