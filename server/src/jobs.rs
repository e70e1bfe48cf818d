//! The periodic jobs of a running server.
//!
//! To add one, write its work as a method in `store/src/jobs/`, and add an entry to [`JOBS`]. Several servers may
//! share a database and each runs every job, so the work must be safe to repeat and to run concurrently.

use std::time::Duration;

use futures_util::future::BoxFuture;
use store::Store;
use tokio::runtime::Handle;
use tokio::task::JoinHandle;
use tokio::time::MissedTickBehavior;

use crate::log_target;

const JOBS: &[Job] = &[
    // Reads what other processes have committed, so that decisions can be answered from memory.
    Job {
        name: "follow the database",
        period: Duration::from_millis(100),
        runtime: Runtime::Decisions,
        run: |store| Box::pin(store.snapshots().poll_changes()),
    },
    // Deletes what has expired, applies migration deadlines and resumes batches.
    Job {
        name: "tidy up",
        period: Duration::from_secs(30),
        runtime: Runtime::Management,
        run: |store| Box::pin(store.jobs().run_housekeeping()),
    },
];

/// Work that runs at startup and then once in every period. Two runs of one job never overlap.
struct Job {
    /// A verb phrase, which completes "could not …" in the log.
    name: &'static str,
    period: Duration,
    runtime: Runtime,
    run: fn(&Store) -> BoxFuture<'_, store::Result<()>>,
}

/// Which of the server's two runtimes a job runs on.
enum Runtime {
    /// The one that answers decisions. Only for short work that decisions depend on.
    Decisions,
    /// The one for everything else.
    Management,
}

/// Starts every job. Call it on the runtime that answers decisions, and abort the tasks to stop them.
pub fn start(store: &Store, management_runtime: &Handle) -> Vec<JoinHandle<()>> {
    let spawn = |job: &'static Job| match job.runtime {
        Runtime::Decisions => tokio::spawn(job.repeat(store.clone())),
        Runtime::Management => management_runtime.spawn(job.repeat(store.clone())),
    };
    JOBS.iter().map(spawn).collect()
}

impl Job {
    /// Runs the job forever. It logs only the first failure and the recovery, so an outage cannot flood the log.
    async fn repeat(&self, store: Store) {
        let mut ticks = tokio::time::interval(self.period);
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let (name, mut failing) = (self.name, false);
        loop {
            ticks.tick().await;
            let outcome = (self.run)(&store).await;
            match &outcome {
                Err(error) if !failing => {
                    tracing::error!(target: log_target::SERVE, %error, "could not {name}")
                }
                Ok(()) if failing => tracing::info!(target: log_target::SERVE, "can {name} again"),
                _ => {}
            }
            failing = outcome.is_err();
        }
    }
}
