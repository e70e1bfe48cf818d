//! Gives a connection two timeouts where hyper has one.
//!
//! Hyper times the whole wait for a request's head. Between requests that wait should be long, since load
//! balancers and client pools reuse connections. Once a head has begun to arrive it should be short.

use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::task::{Context, Poll};
use std::time::{Duration, Instant};

use hyper::rt::{Sleep, Timer};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;

/// The timer that hyper uses for one connection. Hyper asks it for the read timeout, and it substitutes the
/// idle timeout until the next request begins to arrive.
pub struct HeadTimer {
    received: Arc<AtomicU64>,
    idle_timeout: Duration,
}

/// A stream that counts the bytes it receives, for its timer.
pub struct CountingStream {
    stream: TcpStream,
    received: Arc<AtomicU64>,
}

/// Wraps a stream, and makes the timer that watches it.
pub fn attach(stream: TcpStream, idle_timeout: Duration) -> (CountingStream, HeadTimer) {
    let received = Arc::new(AtomicU64::new(0));
    (CountingStream { stream, received: received.clone() }, HeadTimer { received, idle_timeout })
}

impl Timer for HeadTimer {
    fn sleep(&self, read_timeout: Duration) -> Pin<Box<dyn Sleep>> {
        // A new connection is not idle: it was opened to send a request.
        let idle_at = Some(self.received.load(Ordering::Relaxed)).filter(|&bytes| bytes > 0);
        let limit = if idle_at.is_some() { self.idle_timeout } else { read_timeout };
        let sleep = Box::pin(tokio::time::sleep(limit));
        Box::pin(HeadTimeout { received: self.received.clone(), idle_at, read_timeout, sleep })
    }

    fn sleep_until(&self, deadline: Instant) -> Pin<Box<dyn Sleep>> {
        self.sleep(deadline.saturating_duration_since(Instant::now()))
    }
}

/// Completes when the wait for one request's head has timed out.
struct HeadTimeout {
    received: Arc<AtomicU64>,
    /// How many bytes had been received when the connection fell idle. `None` once a head has begun.
    idle_at: Option<u64>,
    read_timeout: Duration,
    sleep: Pin<Box<tokio::time::Sleep>>,
}

impl Sleep for HeadTimeout {}

impl Future for HeadTimeout {
    type Output = ();

    /// Hyper polls this after each read that leaves the head incomplete.
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        let received = self.received.load(Ordering::Relaxed);
        if self.idle_at.take_if(|idle_at| *idle_at != received).is_some() {
            let deadline = tokio::time::Instant::now() + self.read_timeout;
            self.sleep.as_mut().reset(deadline);
        }
        self.sleep.as_mut().poll(context)
    }
}

impl AsyncRead for CountingStream {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let before = buffer.filled().len();
        let read = Pin::new(&mut self.stream).poll_read(context, buffer);
        self.received.fetch_add((buffer.filled().len() - before) as u64, Ordering::Relaxed);
        read
    }
}

impl AsyncWrite for CountingStream {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.stream).poll_write(context, bytes)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[io::IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.stream).poll_write_vectored(context, slices)
    }

    fn is_write_vectored(&self) -> bool {
        self.stream.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}
