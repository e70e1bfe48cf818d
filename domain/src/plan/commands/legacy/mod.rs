//! Switching from the legacy system to custom roles, and back.

pub(crate) mod keep_access;
pub(crate) mod prepared;
pub(crate) mod switch;
