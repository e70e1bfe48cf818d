//! Measures a server's resident memory, which includes the pages of its binary.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::json;

use crate::installation::{Installation, Server};
use crate::over_http::{AUTHZEN, EVALUATION};
use crate::report::{self, mark_if_missed};
use crate::workload::{ALIAS, Workload};

const TENANTS: usize = 10_000;
const USERS_PER_TENANT: usize = 20;

fn row(name: &str, server: &Server, target: f64) -> Result<()> {
    let resident = server.resident_mebibytes()?;
    report::row(&[
        name.into(),
        mark_if_missed(format!("{resident:.0}"), resident <= target),
        format!("{target}"),
    ]);
    Ok(())
}

fn demo() -> Result<()> {
    let installation = Installation::new()?;
    let server = installation.start("demo")?;
    server.client().get("/sign-in")?;
    std::thread::sleep(Duration::from_secs(5));
    row("The demo, idle", &server, 30.0)
}

fn one_large() -> Result<()> {
    let workload = Workload::roles(100_000);
    let (installation, _) = Installation::of(&workload)?;
    let key = installation.run(&format!("key create --decisions --org {ALIAS}"))?;
    let server = installation.start("serve")?;
    AUTHZEN.load(&server, Some(&key), &workload)?.run()?;
    row("100,000 users and 10,000 roles, under load", &server, 150.0)
}

fn many_small() -> Result<()> {
    let installation = Installation::new()?;
    let (staff, decisions) =
        (installation.run("key create --staff")?, installation.run("key create --decisions")?);
    let creator = installation.start("serve")?;
    let staff = creator.client().with_key(&staff);
    for tenant in 0..TENANTS {
        let created = staff
            .post("/v2/org", &json!({"name": format!("tenant-{tenant}"), "catalog": "local-presence"}))?;
        let path = format!("/v2/org/{}", created["org_id"].as_i64().context("no id")?);
        staff.post(
            &format!("{path}/custom_role"),
            &json!({"name": "Poster", "permissions": ["posts", "messages"]}),
        )?;
        let rows = (0..USERS_PER_TENANT).map(|user| {
            format!("person.{user}@tenant-{tenant}.example,Given,Family{user},user-{user},Poster\n")
        });
        let file = format!("email,first_name,last_name,external_id,custom_role\n{}", String::from_iter(rows));
        staff.send("POST", &format!("{path}/users/import"), "text/csv", &file)?;
    }
    drop(creator);

    let server = installation.start("serve")?;
    let client = server.client().with_key(&decisions);
    for alias in (0..TENANTS).map(|tenant| format!("tenant-{tenant}")) {
        let question = json!({
            "subject": {"type": "user", "id": "user-7"},
            "action": {"name": "org_read"},
            "resource": {"type": "organization", "id": alias},
            "context": {"organization": alias},
        });
        ensure!(client.post(EVALUATION, &question)?["decision"] == true, "{question} was denied");
    }
    let held = format!("rolewright_organizations_in_memory {TENANTS}");
    ensure!(client.get("/metrics")?.contains(&held), "not all organizations are in memory");
    row("10,000 organizations of 20 users, all in use", &server, 300.0)
}

pub fn run() -> Result<()> {
    report::table("Memory", &["Server", "Resident, MiB", "Target"]);
    demo()?;
    one_large()?;
    many_small()
}
