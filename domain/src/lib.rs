//! The access model: what exists, who may do what, and which changes are allowed.
//!
//! Nothing here does I/O or reads a clock. An [`Organization`] is an immutable snapshot that is cheap to
//! clone, an [`Evaluator`] decides over one, and [`plan::plan`] turns a [`Command`] into changes or a
//! [`Refusal`].
//!
//! The modules are listed lowest first, and each imports only from those before it. All but the first two need
//! the default feature `rules`, which the browser's build turns off.

pub mod support;

pub mod model;

#[cfg(feature = "rules")]
pub mod organization;

#[cfg(feature = "rules")]
pub mod decision;

#[cfg(feature = "rules")]
pub mod authority;

#[cfg(feature = "rules")]
pub mod files;

#[cfg(feature = "rules")]
pub mod command;

#[cfg(feature = "rules")]
pub mod audit;

#[cfg(feature = "rules")]
pub mod impact;

#[cfg(feature = "rules")]
pub mod plan;

#[cfg(feature = "rules")]
pub mod preview;

#[cfg(feature = "rules")]
pub mod reports;

#[cfg(feature = "rules")]
pub mod catalog_upgrade;

#[cfg(feature = "rules")]
pub mod legacy_migration;

#[doc(hidden)]
#[cfg(feature = "rules")]
mod compat;

pub use jiff::Timestamp;

#[cfg(feature = "rules")]
pub use self::authority::{Actor, Authority};
#[cfg(feature = "rules")]
pub use self::command::Command;
#[doc(hidden)]
#[cfg(feature = "rules")]
pub use self::compat::{
    access, catalog, change, explanation, filter, grants, group, history, holding, import, legacy, limits,
    listing, matrix, migration, moment, reach, record, refusal, resource, role, search, selection,
    spreadsheet, text, tidying, upgrade, user,
};
#[cfg(feature = "rules")]
pub use self::decision::Evaluator;
pub use self::model::catalog::Catalog;
pub use self::model::reach::Reach;
pub use self::model::settings::OrganizationId;
#[cfg(feature = "rules")]
pub use self::organization::Organization;
pub use self::support::refusal::{Refusal, RefusalKind};
