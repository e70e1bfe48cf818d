//! Conflicting writes at the same moment. Each race is also run without the row lock, to prove that it is
//! one.

use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use super::client::Client;
use super::cluster::TestCluster;
use super::eventually;
use super::relay::Relay;

on_both_engines!(of_two_conflicting_writes_exactly_one_succeeds, many_writers_lose_no_update);

/// The clause that serializes the writes to one organization on Postgres.
const ROW_LOCK: &str = "FOR NO KEY UPDATE";

/// The harm that a race would do, and Ana's and Ben's requests. Either request is allowed by itself.
type Race = (&'static str, [(&'static str, &'static str, Value); 2]);

fn races() -> [Race; 5] {
    let demotion = json!({"role": "ORG_MANAGER"});
    [
        (
            "nobody is an admin",
            [
                ("POST", "/v2/user/ben@example.com", demotion.clone()),
                ("POST", "/v2/user/ana@example.com", demotion),
            ],
        ),
        (
            "a group is its own ancestor",
            [
                ("POST", "/v2/groups/1", json!({"parent_id": 2})),
                ("POST", "/v2/groups/2", json!({"parent_id": 1})),
            ],
        ),
        (
            "a revocation is overwritten",
            [
                ("POST", "/v2/custom_role/poster", json!({"version": 1, "permissions": []})),
                (
                    "POST",
                    "/v2/custom_role/poster",
                    json!({"version": 1, "permissions": ["posts", "messages"]}),
                ),
            ],
        ),
        (
            "a user holds a deleted role",
            [
                ("DELETE", "/v2/custom_role/spare", Value::Null),
                ("POST", "/v2/user/dee@example.com", json!({"custom_role": "spare"})),
            ],
        ),
        (
            "two roles have one name",
            [
                ("POST", "/v2/custom_role", json!({"name": "Équipe", "api_id": "one"})),
                ("POST", "/v2/custom_role", json!({"name": "équipe", "api_id": "two"})),
            ],
        ),
    ]
}

/// Sends the two requests to two servers, and lets neither commit until both are under way.
fn statuses(cluster: &TestCluster, url: &str, (_, requests): &Race) -> [u16; 2] {
    let servers = [cluster.serve_on(url), cluster.serve_on(url)];
    let callers: [Client; 2] = [(0, "ana"), (1, "ben")].map(|(server, name)| {
        let key = cluster.run(&format!("key create --org acme --user {name}@example.com"));
        servers[server].anonymous().with("x-apikey", &key)
    });
    callers.iter().for_each(|caller| drop(caller.get("/v2/user/me").ok()));
    let mut database = cluster.database();
    database.block_writers();
    let mut statuses = thread::scope(|scope| {
        let sent = [0, 1].map(|turn| {
            let ((method, path, body), caller) = (&requests[turn], &callers[turn]);
            let sent = scope.spawn(move || caller.json(method, path, body).unwrap().status);
            match database.is_sqlite {
                true => thread::sleep(Duration::from_millis(200)),
                false => eventually("it waits for a lock", || database.waiting_writers() > turn),
            }
            sent
        });
        database.release();
        sent.map(|sent| sent.join().unwrap())
    });
    statuses.sort();
    statuses
}

fn of_two_conflicting_writes_exactly_one_succeeds(first: TestCluster) {
    let another = if first.database().is_sqlite { TestCluster::sqlite } else { TestCluster::postgres };
    for (race, cluster) in races().iter().zip([first].into_iter().chain(std::iter::repeat_with(another))) {
        let statuses = statuses(&cluster, &cluster.url, race);
        assert!(matches!(statuses, [200, 400..=409]), "{}: {statuses:?}", race.0);
        cluster.assert_chain_is_intact();
    }
}

#[test]
#[ignore = "needs Postgres: run make test"]
fn without_the_row_lock_both_conflicting_writes_succeed() {
    for race in races() {
        let cluster = TestCluster::postgres();
        assert_eq!(
            statuses(&cluster, &Relay::to(&cluster.url, Some(ROW_LOCK)).url, &race),
            [200, 200],
            "{}",
            race.0
        );
    }
}

/// Uses more writers than the servers have connections. Each appends to one role's description, and tries to
/// create a user with the same email.
fn many_writers_lose_no_update(cluster: TestCluster) {
    const WRITERS: usize = 24;
    let servers = [cluster.serve(), cluster.serve()];
    let write = |writer: usize| {
        let (staff, path) = (&servers[writer % 2].staff, "/v2/org/1/custom_role/spare");
        let email = ["eve@example.com", "EVE@example.com", "Eve@Example.com"][writer % 3];
        let claimed = staff.post("/v2/user", json!({"org_id": 1, "email": email})).status;
        loop {
            let role = staff.get(path).ok();
            let counted = format!("{}I", role["description"].as_str().unwrap());
            match staff.post(path, json!({"version": role["version"], "description": counted})) {
                outdated if outdated.status == 409 => {}
                saved => return (saved.ok(), claimed).1,
            }
        }
    };
    let mut claims = thread::scope(|scope| {
        let writers = Vec::from_iter((0..WRITERS).map(|writer| scope.spawn(move || write(writer))));
        Vec::from_iter(writers.into_iter().map(|writer| writer.join().unwrap()))
    });
    claims.sort();
    assert_eq!(claims, [vec![200], vec![409; WRITERS - 1]].concat());
    for server in &servers {
        assert_eq!(server.staff.get("/v2/org/1/custom_role/spare").ok()["description"], "I".repeat(WRITERS));
    }
    assert_eq!(cluster.database().entries("role.update"), WRITERS);
    cluster.assert_chain_is_intact();
}
