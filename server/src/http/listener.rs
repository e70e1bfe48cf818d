//! Accepts connections. `axum::serve` would wait for a request's head forever, and take any number of them.

use std::num::NonZeroUsize;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::ConnectInfo;
use axum::serve::Listener;
use hyper::Request;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use hyper_util::server::graceful::GracefulShutdown;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tower::ServiceExt;

use super::head_timer;
use crate::log_target;

/// A request's line and headers are refused once this much has come without their end.
const HEAD_BYTES: usize = 32 << 10;
/// A peer that takes nothing of an answer for this many times the patience is cut off.
#[cfg(target_os = "linux")]
const WRITE_TIMEOUT_FACTOR: u32 = 3;

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// More wait in the system's queue.
    pub connections: NonZeroUsize,
    /// How long a connection may take to send a request's head.
    pub read_timeout: Duration,
    /// How long it may stay idle between two requests.
    pub idle_timeout: Duration,
}

/// Serves until `stop`. What it returns waits for the requests that are then under way.
pub async fn accept(
    mut listener: TcpListener,
    router: Router,
    limits: Limits,
    stop: impl Future<Output = ()>,
) -> GracefulShutdown {
    let mut http = http1::Builder::new();
    http.header_read_timeout(limits.read_timeout).max_buf_size(HEAD_BYTES);
    let places = Arc::new(Semaphore::new(limits.connections.get().min(Semaphore::MAX_PERMITS)));
    let (open, mut stop) = (GracefulShutdown::new(), pin!(stop));
    loop {
        let arrival = async { (places.clone().acquire_owned().await, Listener::accept(&mut listener).await) };
        let (place, (stream, peer)) = tokio::select! {
            arrived = arrival => arrived,
            () = &mut stop => return open,
        };
        stream.set_nodelay(true).ok();
        #[cfg(target_os = "linux")]
        socket2::SockRef::from(&stream)
            .set_tcp_user_timeout(Some(limits.read_timeout * WRITE_TIMEOUT_FACTOR))
            .ok();
        let router = router.clone();
        let service = service_fn(move |mut request: Request<Incoming>| {
            request.extensions_mut().insert(ConnectInfo(peer));
            router.clone().oneshot(request)
        });
        let (stream, timer) = head_timer::attach(stream, limits.idle_timeout);
        let connection = open.watch(http.timer(timer).serve_connection(TokioIo::new(stream), service));
        tokio::spawn(async move {
            if let Err(error) = connection.await {
                tracing::debug!(target: log_target::CONNECTIONS, %error, "a connection ended badly");
            }
            drop(place);
        });
    }
}
