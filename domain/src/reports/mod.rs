//! Read-only views of access, for people who review it.

pub mod entitlements;
pub mod explanation;
pub mod matrix;
pub mod role_hints;
