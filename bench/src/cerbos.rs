//! Starts Cerbos, and translates the workload's questions into its two HTTP APIs.
//!
//! Cerbos stores no users, so each request tells it the user's role. That saves it a look-up.

use std::net::TcpListener;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};

use crate::installation::Server;
use crate::workload::{self, ALIAS, PERMISSIONS, Question, Workload};

pub const NATIVE: &str = "/api/check/resources";

/// Starts Cerbos on loopback, with one unconditional rule for each permission, and with no telemetry, metrics
/// or request log.
pub fn start(workload: &Workload, folder: &Path) -> Result<Server> {
    let rule = |permission: usize| {
        let holders = (0..workload.roles.len()).filter(|&role| workload.roles[role].contains(&permission));
        let roles = Vec::from_iter(holders.map(workload::role));
        json!({"actions": [workload::permission(permission)], "effect": "EFFECT_ALLOW", "roles": roles})
    };
    let policy = json!({
        "apiVersion": "api.cerbos.dev/v1",
        "resourcePolicy": {"version": "default", "resource": "organization", "rules": Vec::from_iter((0..PERMISSIONS).map(rule))},
    });
    let free = || TcpListener::bind("127.0.0.1:0");
    let (http, grpc) = {
        let (http, grpc) = (free()?, free()?);
        (http.local_addr()?, grpc.local_addr()?)
    };
    let settings = json!({
        "server": {"httpListenAddr": http, "grpcListenAddr": grpc, "metricsEnabled": false},
        "telemetry": {"disabled": true},
        "storage": {"driver": "disk", "disk": {"directory": "policies", "watchForChanges": false}},
    });
    std::fs::create_dir(folder.join("policies"))?;
    std::fs::write(folder.join("policies/organization.json"), policy.to_string())?;
    std::fs::write(folder.join("settings.yaml"), settings.to_string())?;

    let mut command = Command::new(std::env::var("CERBOS").context("CERBOS must name Cerbos's binary")?);
    command.args(["server", "--config=settings.yaml", "--log-level=error"]).current_dir(folder);
    let process = command.env("CERBOS_NO_TELEMETRY", "1").stdout(Stdio::null()).spawn()?;
    let server = Server { process, url: format!("http://{http}") };
    for _ in 0..600 {
        if server.client().get("/_cerbos/health").is_ok() {
            return Ok(server);
        }
        std::thread::sleep(Duration::from_millis(100));
    }
    bail!("Cerbos did not start")
}

pub fn authzen(question: &Question) -> Value {
    let mut body = crate::over_http::authzen(question);
    body["subject"]["properties"] = json!({"cerbos.roles": [workload::role(question.role)]});
    body
}

pub fn native(question: &Question) -> Value {
    json!({
        "principal": {"id": question.user, "roles": [workload::role(question.role)]},
        "resources": [{"actions": [question.permission], "resource": {"kind": "organization", "id": ALIAS}}],
    })
}

pub fn native_answer(reply: &Value) -> Option<bool> {
    Some(reply["results"][0]["actions"].as_object()?.values().next()? == "EFFECT_ALLOW")
}
