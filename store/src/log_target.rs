//! The `target` of the store's log lines.
//!
//! Operators filter on these, in `RUST_LOG` and in their log pipelines. So they stay as they were released, and do
//! not follow the module paths as they would by default.

pub const BATCHES: &str = "rolewright_store::batches::run";
pub const DEADLINES: &str = "rolewright_store::upkeep";
pub const FAILED_SIGN_INS: &str = "rolewright_store::audit::refusals";
pub const KEYS: &str = "rolewright_store::keys";
pub const POLLING: &str = "rolewright_store::follow";
pub const SWITCH_PREVIEWS: &str = "rolewright_store::migration";
