//! The migration from the legacy system to custom roles: the assistant, and the details of its report.

pub mod assistant;
mod changes;
pub mod people;
mod roles;
