//! The state that all API requests share.

use std::sync::Arc;

use governor::DefaultKeyedRateLimiter;
use store::Store;
use tokio::runtime::Handle;

use crate::http::metrics::Metrics;

/// The axum state of the API's routes.
pub struct ApiState {
    pub store: Store,
    pub public_url: Option<Arc<str>>,
    pub metrics: Arc<Metrics>,
    /// Limits the rate of management requests for each caller. Decisions are not limited.
    pub limiter: DefaultKeyedRateLimiter<String>,
    /// Where slow work runs, so that it cannot delay decisions.
    pub management_runtime: Option<Handle>,
}
