//! What each command changes, with a file for each kind of record.

pub(super) mod apply;
pub(super) mod credentials;
pub(super) mod groups;
pub(super) mod import;
pub(super) mod legacy;
pub(super) mod resources;
pub(super) mod restore;
pub(super) mod roles;
pub(super) mod settings;
pub(super) mod shares;
pub(super) mod upgrade;
pub(super) mod users;
