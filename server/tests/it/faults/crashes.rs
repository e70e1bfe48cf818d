//! `kill -9`: no acknowledged write is lost, none is half applied, and the audit chain verifies.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use serde_json::json;

use super::client::Client;
use super::cluster::{Server, TestCluster};
use super::eventually;
use crate::harness::Reply;

on_both_engines!(
    a_kill_during_writes_loses_no_acknowledged_one,
    a_kill_during_a_switch_applies_all_or_nothing,
    a_kill_during_an_import_applies_all_or_nothing
);

const PEOPLE: usize = 600;

fn a_kill_during_writes_loses_no_acknowledged_one(cluster: TestCluster) {
    let acknowledged = Mutex::new(Vec::new());
    for round in 1..=4 {
        let server = cluster.serve();
        let write = |staff: Client, writer: usize| {
            for name in (0..).map(|number| format!("{round}.{writer}.{number}")) {
                let parts =
                    ["a", "b", "c"].map(|part| json!({"type": "business", "id": format!("{name}-{part}")}));
                let Some(reply) = staff.json("POST", "/v2/org/1/resources", &json!({"resources": parts}))
                else {
                    return;
                };
                reply.ok();
                acknowledged.lock().unwrap().push(name);
            }
        };
        thread::scope(|scope| {
            for (writer, staff) in vec![server.staff.clone(); 4].into_iter().enumerate() {
                scope.spawn(move || write(staff, writer));
            }
            eventually("some writes", || acknowledged.lock().unwrap().len() >= round * 15);
            drop(server);
        });
    }

    let mut database = cluster.database();
    eventually("the last transaction ends", || !database.is_being_written());
    let (export, mut parts) = (cluster.export("acme"), BTreeMap::new());
    for resource in export["resources"].as_array().unwrap() {
        if let Some((name, _)) = resource["id"].as_str().unwrap().split_once('-') {
            *parts.entry(name).or_insert(0) += 1;
        }
    }
    assert!(acknowledged.into_inner().unwrap().iter().all(|name| parts.contains_key(name.as_str())));
    assert!(parts.values().all(|&count| count == 3), "{parts:?}");
    assert_eq!(database.entries("resource.bulk"), parts.len());
    cluster.assert_chain_is_intact();
}

fn a_kill_during_a_switch_applies_all_or_nothing(cluster: TestCluster) {
    let users = (0..PEOPLE).map(|user| {
        format!(
            "{{ email = 'u{user}@example.com', sidebar_pages = ['{}'] }},",
            ["posts", "messages"][user % 2]
        )
    });
    let file = format!("users = [{}]\n[legacy]\nends_at = '2999-01-01'", String::from_iter(users));
    assert_atomic_under_kills(&cluster, &file, "legacy.switch", |staff| {
        staff.json(
            "POST",
            "/v2/org/2/switch_to_custom_roles",
            &json!({"switch_to_custom_roles": true, "keep_access": true}),
        )
    });
}

fn a_kill_during_an_import_applies_all_or_nothing(cluster: TestCluster) {
    let rows = (0..PEOPLE).map(|user| format!("u{user}@example.com,Changed\n"));
    let sheet = format!("email,last_name\n{}", String::from_iter(rows));
    assert_atomic_under_kills(
        &cluster,
        "users = [{ email = 'u0@example.com', last_name = 'Old' }]",
        "user.import",
        |staff| staff.try_send("POST", "/v2/org/2/users/import", "text/csv", &sheet),
    );
}

/// Kills the server during `write`: first while the write is stalled just before its commit, and then after
/// ever longer delays until the write gets through. Each time, the organization must be exactly as before, or
/// exactly as on a server that was not killed.
fn assert_atomic_under_kills(
    cluster: &TestCluster,
    file: &str,
    action: &str,
    write: impl Fn(&Client) -> Option<Reply> + Sync,
) {
    let (file, undisturbed) =
        (format!("alias = 'big'\ncatalog = 'local-presence'\n{file}"), TestCluster::sqlite());
    [cluster, &undisturbed].iter().for_each(|cluster| cluster.apply(&file));
    write(&undisturbed.serve().staff).unwrap().ok();
    let (before, after) = (cluster.export("big"), undisturbed.export("big"));
    assert!(before != after);

    let mut database = cluster.database();
    let kill_after = |server: Server, wait: &mut dyn FnMut(&dyn Fn() -> bool)| {
        let (staff, write) = (server.staff.clone(), &write);
        // The first use of a key is a write of its own.
        staff.get("/v2/org/2").ok();
        thread::scope(|scope| {
            let writing = scope.spawn(move || write(&staff));
            wait(&|| writing.is_finished());
            drop(server);
            writing.join().unwrap().map(|reply| reply.ok()).is_some()
        })
    };
    let server = cluster.serve();
    if database.is_sqlite {
        database.execute("CREATE TRIGGER stall BEFORE UPDATE ON audit_head BEGIN SELECT MAX(a.id || b.id || c.id || d.id) FROM users a, users b, users c, users d; END");
        assert!(!kill_after(server, &mut |_| {
            eventually("the write begins", || database.is_being_written());
            thread::sleep(Duration::from_secs(1));
        }));
        database.execute("DROP TRIGGER stall");
    } else {
        database.block_writers();
        assert!(
            !kill_after(server, &mut |_| eventually("the write waits", || database.waiting_writers() == 1))
        );
        database.release();
    }

    let (mut was_acknowledged, mut delay) = (false, Duration::from_millis(10));
    loop {
        eventually("the transaction ends", || !database.is_being_written());
        let (found, is_logged) = (cluster.export("big"), database.entries(action) == 1);
        assert!(found == *if is_logged { &after } else { &before }, "half applied before {delay:?}");
        assert!(is_logged || !was_acknowledged, "an acknowledged write is lost");
        cluster.assert_chain_is_intact();
        if is_logged {
            return;
        }
        was_acknowledged = kill_after(cluster.serve(), &mut |is_over| {
            eventually("the write begins", || is_over() || database.is_being_written());
            thread::sleep(delay);
        });
        delay *= 3;
    }
}
