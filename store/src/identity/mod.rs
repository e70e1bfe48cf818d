//! Accounts and their credentials.

pub mod api_keys;
pub mod links;
pub(crate) mod password_hasher;
pub mod sessions;
pub(crate) mod sign_in;
pub mod staff;
