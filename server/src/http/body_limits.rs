//! Bounds the time and the memory that request bodies can take, however many arrive and however slowly.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use axum::body::{Body, BodyDataStream, Bytes, HttpBody};
use axum::extract::Request;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use tokio::runtime::Handle;
use tokio::sync::Semaphore;
use tokio::time::{Instant, timeout, timeout_at};

use super::error::ApiError;

/// What all bodies together may hold beyond [`FREE_BYTES`] each.
const SHARED_BYTES: usize = 64 << 20;
/// Room for any one decision, so that large uploads cannot crowd decisions out.
const FREE_BYTES: usize = 16 << 10;
/// No route keeps more of a body than this. The import form reads on, only to say that the file is too large.
const MOST_CHARGED: usize = 24 << 20;
/// A body gets another second for each of these that arrives.
const BYTES_PER_SECOND: u32 = 64 << 10;

#[derive(Debug)]
pub struct BodyLimiter {
    read_timeout: Duration,
    room: Semaphore,
}

#[derive(Debug, Clone, Copy, thiserror::Error)]
enum Fault {
    #[error("The request's body arrived too slowly. Nothing was changed.")]
    Slow,
    #[error("The server is busy with other large requests. Nothing was changed; try again in a moment.")]
    NoRoom,
}

/// What one request has taken. It lasts until the answer, since a handler holds the body until then.
struct Ticket {
    limiter: Arc<BodyLimiter>,
    charged: parking_lot::Mutex<usize>,
    fault: OnceLock<Fault>,
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.limiter.room.add_permits(*self.charged.get_mut());
    }
}

struct Reading {
    chunks: BodyDataStream,
    ticket: Arc<Ticket>,
    received: usize,
    deadline: Instant,
    /// The body has ended, broken off or come too slowly.
    is_over: bool,
}

/// Reads on for a while and keeps nothing. A sender who is cut off mid-body never sees why they were refused.
impl Drop for Reading {
    fn drop(&mut self) {
        if let Some(runtime) = (!self.is_over).then(Handle::try_current).and_then(Result::ok) {
            let mut rest = std::mem::replace(&mut self.chunks, Body::empty().into_data_stream());
            let mut left = MOST_CHARGED;
            runtime.spawn(timeout(self.ticket.limiter.read_timeout, async move {
                while let Some(Ok(chunk)) = rest.next().await
                    && chunk.len() < left
                {
                    left -= chunk.len();
                }
            }));
        }
    }
}

impl BodyLimiter {
    pub fn new(read_timeout: Duration) -> Self {
        Self { read_timeout, room: Semaphore::new(SHARED_BYTES) }
    }

    /// The body is still read only when a handler asks for it, so a caller who is turned away takes no room.
    pub async fn run(self: Arc<Self>, request: Request, next: Next) -> Response {
        if request.body().is_end_stream() {
            return next.run(request).await;
        }
        let deadline = Instant::now() + self.read_timeout;
        let ticket = Arc::new(Ticket { limiter: self, charged: 0.into(), fault: OnceLock::new() });
        let request = request.map(|body| {
            let reading = Reading {
                chunks: body.into_data_stream(),
                ticket: ticket.clone(),
                received: 0,
                deadline,
                is_over: false,
            };
            Body::from_stream(stream::try_unfold(reading, Reading::next).fuse())
        });
        let response = next.run(request).await;
        ticket.fault.get().map_or(response, |&fault| fault.into_response())
    }
}

impl Reading {
    async fn next(mut self) -> Result<Option<(Bytes, Self)>, axum::Error> {
        let next = timeout_at(self.deadline, self.chunks.next()).await;
        self.is_over = !matches!(next, Ok(Some(Ok(_))));
        let Some(chunk) = next.map_err(|_| self.fail(Fault::Slow))?.transpose()? else { return Ok(None) };
        self.received += chunk.len();
        self.deadline += Duration::from_secs(chunk.len() as u64) / BYTES_PER_SECOND;
        self.charge().ok_or_else(|| self.fail(Fault::NoRoom))?;
        Ok(Some((chunk, self)))
    }

    fn charge(&self) -> Option<()> {
        let mut charged = self.ticket.charged.lock();
        let owed = self.received.saturating_sub(FREE_BYTES).min(MOST_CHARGED) - *charged;
        if owed > 0 {
            self.ticket.limiter.room.try_acquire_many(owed as u32).ok()?.forget();
            *charged += owed;
        }
        Some(())
    }

    fn fail(&self, fault: Fault) -> axum::Error {
        axum::Error::new(*self.ticket.fault.get_or_init(|| fault))
    }
}

impl IntoResponse for Fault {
    fn into_response(self) -> Response {
        let error = match self {
            Self::Slow => ApiError::request(StatusCode::REQUEST_TIMEOUT, &self.to_string()),
            Self::NoRoom => ApiError::unavailable(&self.to_string()),
        };
        ([(header::CONNECTION, HeaderValue::from_static("close"))], error).into_response()
    }
}
