//! Previews block no other request, and stop when their client disconnects. These tests wait for events, not
//! for time.

use std::time::Duration;

use domain::OrganizationId;
use rolewright::router;
use serde_json::json;
use store::Store;
use store::db::blocking::{Caller, Cancellation, PREVIEWS_AT_ONCE};
use tokio::runtime::{Builder, Handle, Runtime};
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

use crate::harness::TestApp;

/// Only a broken server makes a test wait this long.
const TIMEOUT: Duration = Duration::from_secs(120);

/// An app whose management runtime has one worker, so that anything which blocks it shows.
struct SingleWorkerApp {
    app: TestApp,
    management_runtime: Option<Runtime>,
}

impl SingleWorkerApp {
    async fn new() -> Self {
        let management_runtime = Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let settings = router::Settings {
            management_runtime: Some(management_runtime.handle().clone()),
            ..router::Settings::default()
        };
        let app = TestApp::with(settings).await;
        app.apply(include_str!("../../../demo/meridian.toml")).await;
        app.apply(include_str!("../../../demo/forgeline.toml")).await;
        Self { app, management_runtime: Some(management_runtime) }
    }

    fn runtime(&self) -> &Handle {
        self.management_runtime.as_ref().unwrap().handle()
    }

    /// Waits until the number of tasks on the management runtime satisfies `is_wanted`.
    async fn until_tasks(&self, is_wanted: impl Fn(usize) -> bool) {
        let waiting = async {
            while !is_wanted(self.runtime().metrics().num_alive_tasks()) {
                tokio::time::sleep(Duration::from_millis(1)).await;
            }
        };
        tokio::time::timeout(TIMEOUT, waiting).await.expect("the management runtime is still busy");
    }
}

impl Drop for SingleWorkerApp {
    fn drop(&mut self) {
        self.management_runtime.take().into_iter().for_each(Runtime::shutdown_background);
    }
}

/// Starts as many previews as an organization may have at once. Each goes on until the caller leaves.
async fn endless_previews(
    runtime: &Handle,
    store: &Store,
    organization: OrganizationId,
    caller: &Caller,
) -> Vec<JoinHandle<store::Result<()>>> {
    let mut previews = Vec::new();
    for _ in 0..PREVIEWS_AT_ONCE {
        let (store, (start, started)) = (store.clone(), oneshot::channel());
        let work = move |checkpoint: &Cancellation| {
            start.send(()).unwrap();
            loop {
                checkpoint.check()?;
                std::thread::sleep(Duration::from_millis(1));
            }
        };
        previews
            .push(runtime.spawn(caller.scope(async move { store.previews().run(organization, work).await })));
        started.await.unwrap();
    }
    previews
}

#[tokio::test]
async fn running_previews_block_no_other_request_and_stop_when_their_client_disconnects() {
    let (server, caller) = (SingleWorkerApp::new().await, Caller::default());
    let app = &server.app;
    let nadia = app.person("meridian", "nadia@meridian.example").await;
    let maya = app.person("forgeline", "maya@forgeline.example").await;
    let previews =
        endless_previews(server.runtime(), &app.store, app.organization("meridian").await.id(), &caller)
            .await;

    let others = async {
        assert_eq!(nadia.get("/o/meridian/users").await.status, 200);
        assert_eq!(maya.get("/o/forgeline/users").await.status, 200);
        maya.post("/v2/user/tess@forgeline.example?dry_run=true", json!({"disabled": true})).await.ok();
    };
    tokio::time::timeout(TIMEOUT, others).await.expect("the previews hold up other requests");

    drop(caller);
    for preview in previews {
        let stopped = tokio::time::timeout(TIMEOUT, preview).await.expect("the preview goes on");
        assert!(stopped.unwrap().unwrap_err().to_string().contains("cancelled"));
    }
}

#[tokio::test]
async fn a_request_abandoned_during_its_preview_ends_and_changes_nothing() {
    let (server, other_caller) = (SingleWorkerApp::new().await, Caller::default());
    let (app, meridian) = (&server.app, server.app.organization("meridian").await);
    let (nadia, id) = (app.person("meridian", "nadia@meridian.example").await, meridian.id());
    let iberia = meridian.group_by_name("Iberia").unwrap().id;
    // While these run, each request below is kept waiting in its preview.
    endless_previews(&Handle::current(), &app.store, id, &other_caller).await;

    let new_group = format!("org={id}&name=Nordics");
    for way in ["dry run", "page", "form"] {
        let request = async {
            match way {
                "dry run" => nadia.delete(&format!("/v2/groups/{iberia}?dry_run=true")).await,
                "page" => nadia.get(&format!("/o/meridian/groups/{iberia}/delete")).await,
                _ => nadia.form("/actions/groups/create", &new_group).await,
            }
        };
        server.until_tasks(|tasks| tasks == 0).await;
        tokio::select! {
            reply = request => panic!("the {way} did not wait for its turn: {}", reply.text()),
            () = server.until_tasks(|tasks| tasks > 0) => {}
        }
        server.until_tasks(|tasks| tasks == 0).await;
    }
    assert_eq!(app.organization("meridian").await.revision, meridian.revision);

    drop(other_caller);
    nadia.form("/actions/groups/create", &new_group).await.ok();
}
