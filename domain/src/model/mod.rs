//! The records of an organization and the catalog, as plain data.

pub mod audit_action;
pub mod catalog;
pub mod change;
pub mod grants;
pub mod group;
pub mod legacy;
pub mod reach;
pub mod resource;
pub mod role;
pub mod role_selection;
pub mod role_version;
pub mod settings;
pub mod user;
