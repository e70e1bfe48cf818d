//! Several server processes on one database behave as one.

use std::thread;
use std::time::Duration;

use domain::Timestamp;
use serde_json::{Value, json};

use super::cluster::TestCluster;
use super::eventually;
use super::relay::{Failure, Relay};
use crate::harness::PASSWORD;

on_both_engines!(
    a_revocation_holds_at_once_on_its_server_and_within_a_second_on_others,
    sessions_and_sign_outs_are_shared_between_servers,
    failed_sign_ins_are_counted_across_servers,
    a_migration_deadline_is_applied_once,
);

fn a_revocation_holds_at_once_on_its_server_and_within_a_second_on_others(cluster: TestCluster) {
    let (here, there) = (cluster.serve(), cluster.serve());
    for may in [true, false, true, false] {
        here.staff.set_posting_allowed(may).ok();
        assert_eq!(here.staff.cy_may_post(), Some(may));
        assert_eq!(there.staff.decision_after_a_second(), Some(may));
    }

    let holder =
        there.anonymous().with("x-apikey", &cluster.run("key create --org acme --user ana@example.com"));
    holder.get("/v2/user/me").ok();
    here.staff.json("DELETE", "/v2/keys/2", &Value::Null).unwrap().ok();
    thread::sleep(Duration::from_secs(1));
    assert_eq!(holder.get("/v2/user/me").status, 401);
}

#[test]
#[ignore = "needs Postgres: run make test"]
fn a_server_that_was_cut_off_allows_nothing_and_then_catches_up() {
    for how in [Failure::Closed, Failure::Silent] {
        let cluster = TestCluster::postgres();
        let relay = Relay::to(&cluster.url, None);
        let (here, there) = (cluster.serve(), cluster.serve_on(&relay.url));
        assert_eq!(there.staff.cy_may_post(), Some(true));

        relay.cut(how);
        here.staff.set_posting_allowed(false).ok();
        assert_eq!(there.staff.decision_after_a_second(), None, "{how:?}");
        assert_eq!(there.anonymous().get("/readyz").status, 503);

        relay.restore();
        eventually("it decides again", || {
            there.staff.cy_may_post().inspect(|may| assert!(!may, "{how:?}")).is_some()
        });
        eventually("it writes again", || there.staff.set_posting_allowed(true).status == 200);
        assert_eq!(here.staff.decision_after_a_second(), Some(true));
    }
}

#[test]
#[ignore = "needs Postgres: run make test"]
fn a_write_blocked_by_a_stalled_transaction_times_out_and_says_why() {
    let cluster = TestCluster::postgres();
    let (server, mut frozen) = (cluster.serve(), cluster.database());
    frozen.block_writers();
    let reply = server.staff.set_posting_allowed(false);
    assert!(reply.status == 503 && reply.text().contains("held the database"), "{}", reply.text());
    assert_eq!(server.staff.cy_may_post(), Some(true));
    frozen.release();
    server.staff.set_posting_allowed(false).ok();
}

fn sessions_and_sign_outs_are_shared_between_servers(cluster: TestCluster) {
    let servers = [cluster.serve(), cluster.serve()];
    servers[0].set_password("dee@example.com", PASSWORD);
    let browsers = || {
        let cookie = servers[0].anonymous().sign_in("dee@example.com", PASSWORD).cookie();
        let browsers = servers.each_ref().map(|server| server.anonymous().with("cookie", &cookie));
        assert_eq!(browsers.each_ref().map(|browser| browser.get("/account").status), [200, 200]);
        browsers
    };
    let [here, there] = browsers();
    there.form("/actions/sign-out", "").ok();
    assert_eq!(here.get("/account").status, 303);

    let [_, there] = browsers();
    servers[0].staff.post("/v2/user/dee@example.com?org_id=1", json!({"disabled": true})).ok();
    assert_eq!(there.get("/account").status, 303);
}

fn failed_sign_ins_are_counted_across_servers(cluster: TestCluster) {
    let servers = [cluster.serve(), cluster.serve()];
    servers[0].set_password("dee@example.com", PASSWORD);
    let guess = |turn: usize, password: &str| {
        servers[turn % 2].anonymous().sign_in("dee@example.com", password).status
    };
    let statuses = thread::scope(|scope| {
        let guesses = Vec::from_iter((0..16).map(|turn| scope.spawn(move || guess(turn, "wrong"))));
        Vec::from_iter(guesses.into_iter().map(|guess| guess.join().unwrap()))
    });
    assert_eq!([400, 429].map(|status| statuses.iter().filter(|&&own| own == status).count()), [10, 6]);
    assert_eq!([guess(0, PASSWORD), guess(1, PASSWORD)], [429, 429]);
}

fn a_migration_deadline_is_applied_once(cluster: TestCluster) {
    cluster.apply(
        "alias = 'old'\ncatalog = 'local-presence'\nusers = [{ email = 'eve@example.com' }]\n[legacy]",
    );
    let servers = [cluster.serve(), cluster.serve()];
    let status = |server: usize| servers[server].staff.get("/v2/org/2").ok()["migration_status"].clone();
    assert_eq!([status(0), status(1)], ["legacy", "legacy"]);

    let deadline = Timestamp::try_from(std::time::SystemTime::now() + Duration::from_secs(3)).unwrap();
    cluster.apply(&format!("alias = 'old'\n[legacy]\nends_at = '{deadline}'"));
    thread::sleep(Duration::from_secs(3));
    thread::scope(|scope| {
        for server in [0, 1, 0, 1] {
            scope.spawn(move || assert_eq!(status(server), "migrated"));
        }
    });
    assert_eq!(cluster.database().entries("legacy.end"), 1);
}
