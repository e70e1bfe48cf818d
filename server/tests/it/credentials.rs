//! Keys, links and passwords, with the real binary: how long they last, and that they are never stored or
//! logged in clear text.
#![cfg(unix)]

mod at_rest;
mod chains;

use serde_json::Value;

use crate::faults::client::Client;
use crate::faults::cluster::Server;

/// The path of the link in a reply.
fn link_path(reply: &Value) -> String {
    format!("/link/{}", reply["url"].as_str().unwrap().rsplit('/').next().unwrap())
}

/// The session that opening a sign-in link gives.
#[track_caller]
fn open(server: &Server, reply: &Value) -> Client {
    let arrival = server.anonymous().get(&link_path(reply));
    assert_eq!(arrival.status, 303);
    server.anonymous().with("cookie", &arrival.cookie())
}

/// The session that a key gets through a sign-in link for this user of Acme.
#[track_caller]
fn session_from(server: &Server, key: &Client, user: &str) -> Client {
    let path = format!("/v2/user/{user}@example.com/sign_in_link?org_id=1");
    open(server, &key.post(&path, serde_json::json!({})).ok())
}

fn is_signed_in(session: &Client) -> bool {
    session.get("/account").status == 200
}
