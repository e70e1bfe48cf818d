//! Who may do what: the evaluator, and the searches, filters and cache that are built on it.

mod bulk;
mod cached;
pub mod delegation;
mod evaluator;
pub mod filter;
pub mod holding;
pub(crate) mod patterns;
pub mod record_ref;
pub mod search;
mod target;

pub use self::evaluator::{Denial, EvalContext, Evaluator, Grant, Source};
pub use self::target::Target;
#[doc(hidden)]
pub use crate::compat::decision::*;
