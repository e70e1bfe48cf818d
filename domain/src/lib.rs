//! The access model: what exists, who may do what, and which changes are allowed.
//!
//! Nothing here does I/O or reads a clock. An [`Organization`] is an immutable snapshot that is cheap to
//! clone, an [`Evaluator`] decides over one, and [`plan::plan`] turns a [`Command`] into changes or a
//! [`Refusal`].
//!
//! The modules are listed lowest first, and each imports only from those before it.

pub mod support;

pub mod model;

pub mod organization;

pub mod decision;

pub mod authority;

pub mod files;

pub mod command;

pub mod audit;

pub mod impact;

pub mod plan;

pub mod preview;

pub mod reports;

pub mod catalog_upgrade;

pub mod legacy_migration;

#[doc(hidden)]
mod compat;

pub use jiff::Timestamp;

pub use self::authority::{Actor, Authority};
pub use self::command::Command;
#[doc(hidden)]
pub use self::compat::{
    access, catalog, change, delegation, expiring_key, explanation, filter, grants, group, history, holding,
    import, legacy, limits, list_filter, listing, matrix, migration, moment, reach, record, refusal,
    resource, role, search, selection, spreadsheet, text, tidying, upgrade, user,
};
pub use self::decision::Evaluator;
pub use self::model::catalog::Catalog;
pub use self::model::reach::Reach;
pub use self::model::settings::OrganizationId;
pub use self::organization::Organization;
pub use self::support::refusal::{Refusal, RefusalKind};
