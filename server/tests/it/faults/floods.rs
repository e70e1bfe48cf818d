//! Requests that are too many, too large, too deep or too slow, sent to a server that is killed if it exceeds
//! a memory cap.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Command;
use std::thread;
use std::time::Duration;

use serde_json::json;

use super::cluster::{BINARY, Server, TestCluster};
use super::eventually;
use crate::harness::PASSWORD;

const CAP_KIBIBYTES: usize = 400 << 10;
const EVALUATION: &str = "/access/v1/evaluation";
const JSON: &str = "application/json";

fn start_with_memory_cap(cluster: &TestCluster, read_timeout: &str) -> Server {
    let mut command = Command::new("sh");
    command.args(["-c", &format!(r#"ulimit -d {CAP_KIBIBYTES} && exec "$@""#), "sh", BINARY]);
    // Each thread's stack counts, so their number must not depend on the machine.
    command.env("TOKIO_WORKER_THREADS", "2").env("ROLEWRIGHT_READ_TIMEOUT", read_timeout);
    cluster.start(&mut command, &cluster.url)
}

/// Sends a request's first lines, and leaves the rest to the test.
fn begin(cluster: &TestCluster, server: &Server, headers: &str) -> TcpStream {
    let mut connection = TcpStream::connect(&server.address).unwrap();
    connection.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    let start = format!(
        "POST {EVALUATION} HTTP/1.1\r\nHost: x\r\nContent-Type: {JSON}\r\nX-APIKey: {}\r\n",
        cluster.staff_key
    );
    connection.write_all(format!("{start}{headers}").as_bytes()).unwrap();
    connection
}

fn status(mut connection: &TcpStream) -> String {
    let mut start = [0; "HTTP/1.1 200".len()];
    connection.read_exact(&mut start).unwrap();
    String::from_utf8_lossy(&start["HTTP/1.1 ".len()..]).into()
}

#[test]
fn a_burst_of_sign_ins_neither_blocks_decisions_nor_exhausts_memory() {
    let cluster = TestCluster::sqlite();
    let server = &start_with_memory_cap(&cluster, "60");
    server.set_password("dee@example.com", PASSWORD);
    thread::scope(|scope| {
        let guess = |number: usize| {
            scope.spawn(move || server.anonymous().sign_in(&format!("u{number}@example.com"), "wrong"))
        };
        let guesses = Vec::from_iter((0..300).map(guess));
        eventually("the burst ends", || {
            assert_eq!(server.staff.cy_may_post(), Some(true));
            guesses.iter().all(|guess| guess.is_finished())
        });
        for reply in guesses.into_iter().map(|guess| guess.join().unwrap()) {
            let cause = if reply.status == 429 { "Too many people are signing in" } else { "is not right" };
            assert!(reply.text().contains(cause), "{}: {}", reply.status, reply.text());
        }
    });
    server.anonymous().sign_in("dee@example.com", PASSWORD).ok();
}

#[test]
fn oversized_or_deeply_nested_requests_are_refused() {
    let cluster = TestCluster::sqlite();
    let server = start_with_memory_cap(&cluster, "60");
    assert_eq!(status(&begin(&cluster, &server, "Content-Length: 10000000000\r\n\r\n")), "413");
    assert_eq!(status(&begin(&cluster, &server, &format!("X-Padding: {}", "x".repeat(33_000)))), "431");

    let mut endless = begin(&cluster, &server, "Transfer-Encoding: chunked\r\n\r\n");
    let chunk = format!("10000\r\n{}\r\n", " ".repeat(0x10000));
    assert!((0..16_000).any(|_| endless.write_all(chunk.as_bytes()).is_err()), "a gigabyte was taken in");

    let deep = format!(r#"{{"resource": {{"properties": {{"a": {}"#, "[".repeat(100_000));
    let dense = format!(r#"{{"evaluations": [{}{{}}]}}"#, "{},".repeat(2_500_000));
    let flat = format!(r#"{{"resource": {{"properties": {{"a": [{}0]}}}}}}"#, "0,".repeat(4_000_000));
    let huge = " ".repeat(20 << 20);
    for (body, status, cause) in [
        (huge, 413, "at most"),
        (deep, 400, "recursion limit"),
        (dense, 413, "objects and lists"),
        (flat, 413, "values"),
    ] {
        let reply = server.staff.try_send("POST", "/access/v1/evaluations", JSON, &body).unwrap();
        assert!(reply.status == status && reply.text().contains(cause), "{}: {}", reply.status, reply.text());
    }

    server.set_password("ana@example.com", PASSWORD);
    let browser =
        server.anonymous().with("cookie", &server.anonymous().sign_in("ana@example.com", PASSWORD).cookie());
    let fields = "a&".repeat(2_000_000);
    assert_eq!(
        [server.anonymous(), browser].map(|sender| sender.form("/actions/sign-in", &fields).status),
        [303, 413]
    );
    assert_eq!(server.staff.cy_may_post(), Some(true));
}

#[test]
fn large_bodies_that_never_end_cannot_fill_the_memory() {
    let cluster = TestCluster::sqlite();
    let server = start_with_memory_cap(&cluster, "60");
    let nearly_all = vec![b' '; 7_999_999];
    let stall = |_| {
        let mut connection = begin(&cluster, &server, "Content-Length: 8000000\r\n\r\n");
        connection.write_all(&nearly_all).ok();
        connection
    };
    let stalled = Vec::from_iter((0..80).map(stall));
    assert_eq!(server.staff.cy_may_post(), Some(true));

    drop(stalled);
    let padded = format!("{}{{}}", " ".repeat(1 << 20));
    let is_read =
        || server.staff.try_send("POST", EVALUATION, JSON, &padded).is_some_and(|reply| reply.status == 400);
    eventually("there is room again", is_read);
}

#[test]
fn stalled_anonymous_uploads_do_not_crowd_out_a_large_batch() {
    let cluster = TestCluster::sqlite();
    let server = start_with_memory_cap(&cluster, "60");
    let stall = |_| {
        let mut connection = TcpStream::connect(&server.address).unwrap();
        let head = "POST /actions/sign-in HTTP/1.1\r\nHost: x\r\nContent-Length: 4000000\r\n\r\n";
        connection.write_all(format!("{head}{}", " ".repeat(3_999_999)).as_bytes()).unwrap();
        connection
    };
    let stalled = Vec::from_iter((0..20).map(stall));
    let batch = json!({
        "subject": {"type": "user", "id": "cy@example.com"},
        "action": {"name": "posts"},
        "context": {"organization": "ACME"},
        "evaluations": vec![json!({"resource": {"type": "business", "id": "shop"}}); 10_000],
    });
    let reply = server.staff.post("/access/v1/evaluations", batch).ok();
    assert_eq!(reply["evaluations"], json!(vec![json!({"decision": true}); 10_000]));
    assert!(stalled.iter().all(|connection| status(connection) == "303"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_client_that_never_reads_is_disconnected() {
    let cluster = TestCluster::sqlite();
    let mut command = Command::new(BINARY);
    command.env("ROLEWRIGHT_READ_TIMEOUT", "2").env("ROLEWRIGHT_MAX_CONNECTIONS", "1");
    let server = cluster.start(&mut command, &cluster.url);
    let mut never_reads = TcpStream::connect(&server.address).unwrap();
    never_reads.write_all("GET /openapi.json HTTP/1.1\r\nHost: x\r\n\r\n".repeat(500).as_bytes()).unwrap();
    assert_eq!(status(&begin(&cluster, &server, "Content-Length: 2\r\n\r\n{}")), "400");
}

#[test]
fn slow_requests_time_out() {
    let cluster = TestCluster::sqlite();
    let server = start_with_memory_cap(&cluster, "2");
    let silent = Vec::from_iter((0..100).map(|_| begin(&cluster, &server, "Content-Length: 100\r\n\r\n{")));
    assert_eq!(server.staff.cy_may_post(), Some(true));
    for start in ["X-Padding: ", "Content-Length: 10000\r\n\r\n"] {
        let mut trickling = begin(&cluster, &server, start);
        eventually("a trickle is cut off", || {
            thread::sleep(Duration::from_millis(50));
            trickling.write_all(b" ").is_err()
        });
    }
    assert!(silent.iter().all(|connection| status(connection) == "408"));
}

#[test]
fn an_idle_connection_outlasts_the_read_timeout_but_a_slow_head_does_not() {
    let cluster = TestCluster::sqlite();
    let connect = |server: &Server| {
        let connection = TcpStream::connect(&server.address).unwrap();
        connection.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        connection
    };
    let ask = |mut connection: &TcpStream| {
        connection.write_all(b"GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n").unwrap();
        assert!(BufReader::new(connection).lines().any(|line| line.unwrap() == "ok"), "it was closed");
    };
    let assert_is_closed = |mut connection: &TcpStream| assert_eq!(connection.read(&mut [0]).unwrap(), 0);

    let server = start_with_memory_cap(&cluster, "2");
    let mut pooled = connect(&server);
    ask(&pooled);
    // Twice the read timeout passes, as the server measures it.
    (0..2).for_each(|_| assert_is_closed(&connect(&server)));
    ask(&pooled);
    pooled.write_all(b"GET /healthz HTTP/1.1\r\n").unwrap();
    assert_is_closed(&pooled);

    let server = cluster.start(Command::new(BINARY).env("ROLEWRIGHT_IDLE_TIMEOUT", "1"), &cluster.url);
    let pooled = connect(&server);
    ask(&pooled);
    assert_is_closed(&pooled);
}
