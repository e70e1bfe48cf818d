//! The access model, checked through its public face: organizations from files, commands and decisions.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod agreement;
mod app_platform;
mod base_roles;
mod building_automation;
mod catalog;
mod crm;
mod decision;
mod escalation;
mod file_limits;
mod files;
mod gifts;
mod grid;
mod import;
mod import_files;
mod import_properties;
mod indirect_gifts;
mod integrity;
mod legacy;
mod look_alikes;
mod migration;
mod migration_properties;
mod preview;
mod properties;
mod random;
mod reference;
mod reports;
mod restore;
mod roles;
mod shares;
mod standings;
mod true_explanations;
mod upgrade;
mod wording;
mod world;
