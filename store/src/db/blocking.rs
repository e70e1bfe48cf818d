//! Runs CPU-heavy work without stalling the async runtime.
//!
//! A commit plans inside its transaction, so it keeps its thread and hands that thread's other tasks to
//! another. A preview runs on a thread of its own, only a few at a time for each organization, and stops when
//! its caller has left.

use std::sync::{Arc, Weak};

use domain::support::message::StoreMessage;
use domain::{Command, OrganizationId, Refusal};
use foldhash::HashMap;
use parking_lot::Mutex;
use tokio::runtime::{Handle, RuntimeFlavor};
use tokio::sync::{Semaphore, watch};

use crate::{Error, Result};

/// How many previews of one organization run at once. Further ones wait, so that one tenant cannot take every
/// core or all memory.
pub const PREVIEWS_AT_ONCE: usize = 2;

tokio::task_local! {
    /// The caller of the request that this task is answering.
    static CALLER: Presence;
}

/// A guard that is held while a client waits for its response. Dropping it cancels that client's previews.
#[derive(Debug, Default)]
pub struct Caller(watch::Sender<()>);

impl Caller {
    /// Runs `work` on behalf of this caller. If the caller leaves, only the previews inside `work` are
    /// cancelled; the rest of it runs to completion.
    pub fn scope<F: Future>(&self, work: F) -> impl Future<Output = F::Output> + use<F> {
        CALLER.scope(self.presence(), work)
    }

    fn presence(&self) -> Presence {
        Presence(self.0.subscribe())
    }
}

/// Tells whether a [`Caller`] still exists.
#[derive(Debug, Clone)]
struct Presence(watch::Receiver<()>);

impl Presence {
    fn has_left(&self) -> bool {
        self.0.has_changed().is_err()
    }

    /// Resolves when the caller has left. Nothing is ever sent, so the only change is that the sender is
    /// dropped.
    async fn leaves(mut self) {
        self.0.changed().await.ok();
    }
}

/// Tells a running preview whether its result is still wanted. Long loops check it regularly.
#[derive(Debug)]
pub struct Cancellation(Vec<Presence>);

impl Cancellation {
    /// For work that nobody can cancel.
    pub(crate) fn never() -> Self {
        Self(Vec::new())
    }

    /// Fails if the caller has left.
    pub fn check(&self) -> Result<()> {
        if self.0.iter().any(Presence::has_left) { Err(cancelled()) } else { Ok(()) }
    }
}

fn cancelled() -> Error {
    Refusal::conflict("", StoreMessage::PreviewCancelled).into()
}

/// A semaphore for each organization that has a preview running or waiting.
#[derive(Default)]
pub(crate) struct PreviewQueues(Mutex<HashMap<OrganizationId, Weak<Semaphore>>>);

impl PreviewQueues {
    /// Runs `work` on a thread of its own, once the organization has a free slot. The [`Cancellation`] fires
    /// when the request's [`Caller`] has left, or when this future is dropped.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        organization: OrganizationId,
        work: impl FnOnce(&Cancellation) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let this_future = Caller::default();
        let caller = CALLER.try_with(Presence::clone).unwrap_or_else(|_| this_future.presence());
        let permit = tokio::select! {
            permit = self.of(organization).acquire_owned() => permit.map_err(|_| cancelled())?,
            () = caller.clone().leaves() => return Err(cancelled()),
        };
        let cancellation = Cancellation(vec![caller, this_future.presence()]);
        let running = tokio::task::spawn_blocking(move || {
            let _permit = permit;
            cancellation.check().and_then(|()| work(&cancellation))
        });
        running.await.unwrap_or_else(|error| match error.try_into_panic() {
            Ok(panic) => std::panic::resume_unwind(panic),
            // The runtime is shutting down.
            Err(_) => Err(cancelled()),
        })
    }

    fn of(&self, organization: OrganizationId) -> Arc<Semaphore> {
        let mut queues = self.0.lock();
        queues.retain(|_, queue| queue.strong_count() > 0);
        queues.get(&organization).and_then(Weak::upgrade).unwrap_or_else(|| {
            let queue = Arc::new(Semaphore::new(PREVIEWS_AT_ONCE));
            queues.insert(organization, Arc::downgrade(&queue));
            queue
        })
    }
}

/// Whether the runtime is multi-threaded. `block_in_place` panics on one that is not.
pub(crate) fn has_other_workers() -> bool {
    Handle::try_current().is_ok_and(|runtime| runtime.runtime_flavor() == RuntimeFlavor::MultiThread)
}

/// Runs long work on this thread, after handing the thread's other tasks to another one.
pub fn without_blocking_others<T>(work: impl FnOnce() -> T) -> T {
    if has_other_workers() { tokio::task::block_in_place(work) } else { work() }
}

/// Calls `plan` through [`without_blocking_others`], unless `command` is one that is always quick to plan.
pub(crate) fn run_planner<T>(command: &Command, plan: impl FnOnce() -> T) -> T {
    match command {
        // These are frequent and touch few records, so moving the other tasks would cost more than planning.
        Command::CreateUser { .. }
        | Command::CreateResource { .. }
        | Command::PutResource { .. }
        | Command::IssueLink { .. }
        | Command::RedeemLink { .. }
        | Command::IssueKey { .. }
        | Command::RevokeKey { .. }
        | Command::ChangePassword => plan(),
        _ => without_blocking_others(plan),
    }
}
