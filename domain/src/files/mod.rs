//! The formats in which an organization and its users are imported and exported.

pub mod organization;
pub mod users_csv;
