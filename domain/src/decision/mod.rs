//! Access decisions: may this user use this permission on this resource?
//!
//! [`Evaluator`] holds the rules, and everything else here is built on it: the cached fast path, searches,
//! list filters, and questions about all users at once.

mod bulk;
mod cached;
pub mod delegation;
mod evaluator;
pub mod filter;
pub mod holding;
mod outcome;
pub(crate) mod patterns;
pub mod record_ref;
pub mod search;
mod target;

pub use self::evaluator::{EvalContext, Evaluator};
pub use self::outcome::{Denial, Grant, Source};
pub use self::target::Target;
#[doc(hidden)]
pub use crate::compat::decision::*;
