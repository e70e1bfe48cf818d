//! Organizations in memory.

pub(crate) mod cache;
pub(crate) mod load;
pub(crate) mod rows;
pub(crate) mod sync;
