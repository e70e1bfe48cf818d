//! Previews look at many users and records. They run off the threads that answer requests, only a few at a time
//! for each organization, and stop when their caller has left.

use std::sync::{Arc, Weak};

use domain::expiring_key::ExpiringKey;
use domain::impact::Impact;
use domain::{Authority, Command, Organization, OrganizationId, Refusal};
use foldhash::HashMap;
use parking_lot::Mutex;
use tokio::runtime::{Handle, RuntimeFlavor};
use tokio::sync::{Semaphore, watch};

use crate::{Author, Error, Result, Store};

/// Further previews of the same organization wait, so that one tenant cannot take every core or all memory.
pub const PREVIEWS_AT_ONCE: usize = 2;

tokio::task_local! {
    /// The caller of the request that this task is answering.
    static CALLER: Presence;
}

/// Held for as long as somebody is waiting for an answer. Dropping it stops the previews that are run for them.
#[derive(Debug, Default)]
pub struct Caller(watch::Sender<()>);

impl Caller {
    /// Marks `work` as being done for this caller. Apart from its previews, it runs to its end whatever they do.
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

    /// Nothing is ever sent, so the only change is that the sender is dropped.
    async fn leaves(mut self) {
        self.0.changed().await.ok();
    }
}

/// What a running preview asks, every so often, whether it should go on.
#[derive(Debug)]
pub struct Checkpoint(Vec<Presence>);

impl Checkpoint {
    pub fn check(&self) -> Result<()> {
        if self.0.iter().any(Presence::has_left) { Err(cancelled()) } else { Ok(()) }
    }
}

fn cancelled() -> Error {
    Refusal::conflict("", "The request was cancelled before its preview was ready. Nothing was changed.")
        .into()
}

/// A semaphore for each organization that has a preview running or waiting.
#[derive(Default)]
pub(crate) struct Queues(Mutex<HashMap<OrganizationId, Weak<Semaphore>>>);

impl Queues {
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

fn has_other_workers() -> bool {
    Handle::try_current().is_ok_and(|runtime| runtime.runtime_flavor() == RuntimeFlavor::MultiThread)
}

/// Runs long work on this thread, after handing the thread's other tasks to another one.
pub fn without_blocking_others<T>(work: impl FnOnce() -> T) -> T {
    if has_other_workers() { tokio::task::block_in_place(work) } else { work() }
}

impl Store {
    /// Runs `work` on a thread of its own, once it is the turn of this preview. The checkpoint fails as soon as the
    /// request's [`Caller`] has left, or this future is dropped.
    pub async fn run_preview<T: Send + 'static>(
        &self,
        organization: OrganizationId,
        work: impl FnOnce(&Checkpoint) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let this_future = Caller::default();
        let caller = CALLER.try_with(Presence::clone).unwrap_or_else(|_| this_future.presence());
        let turn = tokio::select! {
            turn = self.0.previews.of(organization).acquire_owned() => turn.map_err(|_| cancelled())?,
            () = caller.clone().leaves() => return Err(cancelled()),
        };
        let checkpoint = Checkpoint(vec![caller, this_future.presence()]);
        let running = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            checkpoint.check().and_then(|()| work(&checkpoint))
        });
        running.await.unwrap_or_else(|error| match error.try_into_panic() {
            Ok(panic) => std::panic::resume_unwind(panic),
            // The runtime is shutting down.
            Err(_) => Err(cancelled()),
        })
    }

    /// Plans a command without committing it, and gives `show` its impact and the author's authority.
    ///
    /// The inner error is the command's own refusal. The outer one means that there is no verdict.
    pub async fn preview_impact<T: Send + 'static>(
        &self,
        organization: &Arc<Organization>,
        author: Author,
        command: Command,
        show: impl FnOnce(&Impact, &Authority<'_>) -> T + Send + 'static,
    ) -> Result<Result<T, Refusal>> {
        let (store, snapshot, key) = (self.clone(), organization.clone(), self.expiring_key(author).await?);
        let work = move |checkpoint: &Checkpoint| {
            store.impact(&snapshot, author, key.as_ref(), &command, checkpoint, show)
        };
        self.run_preview(organization.id(), work).await
    }

    /// As [`Self::preview_impact`], for a caller that cannot await, such as a page that is being rendered.
    pub fn preview_impact_blocking<T: Send + 'static>(
        &self,
        organization: &Arc<Organization>,
        author: Author,
        command: Command,
        show: impl FnOnce(&Impact, &Authority<'_>) -> T + Send + 'static,
    ) -> Result<Result<T, Refusal>> {
        if !has_other_workers() {
            return self.impact(organization, author, None, &command, &Checkpoint(Vec::new()), show);
        }
        let preview = self.preview_impact(organization, author, command, show);
        tokio::task::block_in_place(|| Handle::current().block_on(preview))
    }

    fn impact<T>(
        &self,
        organization: &Organization,
        author: Author,
        key: Option<&ExpiringKey>,
        command: &Command,
        checkpoint: &Checkpoint,
        show: impl FnOnce(&Impact, &Authority<'_>) -> T,
    ) -> Result<Result<T, Refusal>> {
        let plan = match self.preview_on(organization, author, command) {
            Err(Error::Refused(refusal)) => return Ok(Err(refusal)),
            planned => planned?,
        };
        if let Some(Err(refusal)) = key.map(|key| key.check_plan(command, &plan.changes)) {
            return Ok(Err(refusal));
        }
        let now = self.now();
        let authority = Authority::new(organization, author.actor_in(organization.id())?, now)?;
        let impact = Impact::for_author(&authority, &plan, now, &|| checkpoint.check())?;
        Ok(Ok(show(&impact, &authority)))
    }
}
