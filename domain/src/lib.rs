//! The access model: what exists, who may do what, and which changes are allowed.
//!
//! Nothing here does I/O or reads a clock. An [`Organization`] is an immutable snapshot that is cheap to
//! clone, an [`Evaluator`] decides over one, and [`plan::plan`] turns a [`Command`] into changes or a
//! [`Refusal`].

pub mod access;
pub mod audit;
pub mod authority;
pub mod catalog;
pub mod change;
pub mod command;
pub mod decision;
pub mod delegation;
pub mod expiring_key;
pub mod explanation;
pub mod filter;
pub mod grants;
pub mod group;
mod held_patterns;
pub mod history;
pub mod holding;
pub mod impact;
pub mod import;
pub mod legacy;
pub mod limits;
pub mod list_filter;
pub mod listing;
pub mod matrix;
pub mod migration;
pub mod moment;
pub mod organization;
pub mod plan;
pub mod reach;
pub mod record;
mod referral;
pub mod refusal;
pub mod resource;
pub mod role;
mod role_copy;
pub mod search;
pub mod selection;
pub mod spreadsheet;
pub mod text;
pub mod tidying;
pub mod upgrade;
pub mod user;
mod visibility;

pub use authority::{Actor, Authority};
pub use catalog::Catalog;
pub use command::Command;
pub use decision::Evaluator;
pub use jiff::Timestamp;
pub use organization::{Organization, OrganizationId};
pub use reach::Reach;
pub use refusal::{Refusal, RefusalKind};
