//! Finding organizations.

pub mod directory;
