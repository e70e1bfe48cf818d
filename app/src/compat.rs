//! The paths and names of earlier releases, kept so that programs written against them still compile.
//! Nothing in this workspace uses them.

#[cfg(feature = "ssr")]
pub use crate::request::AppState as Console;

/// The released path of [`crate::response`].
pub mod answer {
    pub use crate::response::{
        ActionResult as Answer, ActionSuccess as Done, AppError as Failure, Direction, Review, ReviewLine,
        Secret,
    };
}
