//! Keeps the threads that decide free of work that can take seconds, such as a preview for 20,000 people.

use std::time::Duration;

use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use tokio::runtime::Handle;
use tracing::Instrument;

use crate::api::ApiError;

/// Only a database that has fallen silent takes this long. Giving up frees the locks that the request holds.
const LONGEST: Duration = Duration::from_secs(300);

/// Answers on the threads of another runtime. A write then also runs to its end if its sender hangs up.
pub async fn hand_over(State(threads): State<Option<Handle>>, request: Request, next: Next) -> Response {
    let Some(threads) = threads else { return next.run(request).await };
    let work = async move { tokio::time::timeout(LONGEST, next.run(request)).await };
    match threads.spawn(work.in_current_span()).await {
        Ok(Ok(response)) => response,
        Err(error) if error.is_panic() => std::panic::resume_unwind(error.into_panic()),
        _ => ApiError::unavailable("The request took too long, and was given up.").into_response(),
    }
}
