//! HTTP plumbing that knows nothing of any one endpoint: the listener, middleware, errors, metrics and assets.

pub mod assets;
pub(crate) mod body_limits;
pub mod client_ip;
pub(crate) mod error;
mod head_timer;
pub mod listener;
pub mod metrics;
pub(crate) mod offload;
pub(crate) mod request_log;
pub(crate) mod security_headers;
