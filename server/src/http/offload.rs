//! Keeps the threads that decide free of work that can take seconds, such as a preview for 20,000 people.

use std::time::Duration;

use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use store::previews::Caller;
use tokio::runtime::Handle;
use tracing::Instrument;

use super::error::ApiError;

/// Only a database that has fallen silent takes this long. Giving up frees the locks that the request holds.
const LONGEST: Duration = Duration::from_secs(300);

/// Answers on the threads of another runtime. A write then also runs to its end if its sender hangs up, but
/// a preview stops.
pub async fn offload(State(threads): State<Option<Handle>>, request: Request, next: Next) -> Response {
    run(threads.as_ref(), next.run(request)).await.into_response()
}

pub async fn run<T: Send + 'static>(
    threads: Option<&Handle>,
    work: impl Future<Output = T> + Send + 'static,
) -> Result<T, ApiError> {
    let Some(threads) = threads else { return Ok(work.await) };
    // Dropped with this future, when the connection closes.
    let caller = Caller::default();
    let work = caller.scope(async move { tokio::time::timeout(LONGEST, work).await });
    match threads.spawn(work.in_current_span()).await {
        Ok(Ok(done)) => Ok(done),
        Err(error) if error.is_panic() => std::panic::resume_unwind(error.into_panic()),
        _ => Err(ApiError::unavailable("The request took too long, and was given up.")),
    }
}
