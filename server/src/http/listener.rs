//! The accept loop, with limits on connections and timeouts.
//!
//! It replaces `axum::serve`, which accepts any number of connections and waits forever for a request's head.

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

/// The limit on the size of a request's line and headers.
const MAX_HEAD_BYTES: usize = 32 << 10;
/// A client that reads nothing of a response for this many read timeouts is disconnected.
#[cfg(target_os = "linux")]
const WRITE_TIMEOUT_FACTOR: u32 = 3;

/// The limits on the server's connections.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// How many are served at once. Further ones wait in the kernel's backlog.
    pub connections: NonZeroUsize,
    /// How long a connection may take to send a request's head.
    pub read_timeout: Duration,
    /// How long it may stay idle between two requests.
    pub idle_timeout: Duration,
}

/// Serves connections until `stop` completes. Use the returned value to wait for the requests still in
/// flight.
pub(crate) async fn accept(
    mut listener: TcpListener,
    router: Router,
    limits: Limits,
    stop: impl Future<Output = ()>,
) -> GracefulShutdown {
    let mut http = http1::Builder::new();
    http.header_read_timeout(limits.read_timeout).max_buf_size(MAX_HEAD_BYTES);
    let slots = Arc::new(Semaphore::new(limits.connections.get().min(Semaphore::MAX_PERMITS)));
    let (open, mut stop) = (GracefulShutdown::new(), pin!(stop));
    loop {
        let next_connection =
            async { (slots.clone().acquire_owned().await, Listener::accept(&mut listener).await) };
        let (slot, (stream, peer)) = tokio::select! {
            accepted = next_connection => accepted,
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
            drop(slot);
        });
    }
}
