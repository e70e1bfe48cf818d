//! The pages of the vendor's support staff.

pub mod batches;
pub mod bulk;
pub mod catalogs;
mod chart;
pub mod directory;
pub mod team;
pub mod terms;
