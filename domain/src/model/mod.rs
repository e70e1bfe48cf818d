//! The data model: the catalog and an organization's records, as plain values with no indexes.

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
