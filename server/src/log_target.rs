//! The `target` of the server's log lines.
//!
//! Operators filter on these, in `RUST_LOG` and in their log pipelines. So they are fixed here, and do not follow
//! the module paths as they would by default.

/// The line and the span of each request.
pub const REQUESTS: &str = "rolewright::web::observe";
/// Connections that ended with an error.
pub const CONNECTIONS: &str = "rolewright::web::connections";
/// API requests that failed through a fault of the server or its database.
pub const API_ERRORS: &str = "rolewright::api::error";
/// Startup, shutdown and the periodic jobs.
pub const SERVE: &str = "rolewright::cli::serve";
