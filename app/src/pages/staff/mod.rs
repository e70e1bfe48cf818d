//! The pages of the vendor's support staff.

pub mod catalogs;
pub mod directory;
pub mod team;
pub mod terms;
