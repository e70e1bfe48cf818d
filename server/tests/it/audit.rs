//! The audit log and a role's history, through the API, the console and the command line.

use std::process::Command;

use domain::authority::keys::KeyKind;
use serde_json::{Value, json};
use sqlx::Connection;

use crate::harness::{Caller, TestApp};

const LOG: &str = "/v2/org/1/audit";
const ROLE: &str = "/v2/custom_role/community";

async fn admin(app: &TestApp) -> Caller {
    app.person("lumiere", "camille@lumiere.example").await
}

fn column(list: &Value, name: &str) -> Vec<Value> {
    list.as_array().unwrap().iter().map(|item| item[name].clone()).collect()
}

/// The exit code and standard output.
fn run(app: &TestApp, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rolewright"));
    let output = command.args(arguments.split(' ')).env("DATABASE_URL", &app.database).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[tokio::test]
async fn an_entry_is_the_same_in_the_list_the_feed_and_every_export() {
    let app = TestApp::new().await;
    let admin = admin(&app).await;
    admin.post(ROLE, json!({"name": "=HYPERLINK(\"x\")", "permissions": ["posts"]})).await.ok();
    let query = "object=role:community&kind=role&person=camille";

    let listed = admin.get(&format!("{LOG}?{query}")).await.ok();
    let entry = &listed["entries"][0];
    assert_eq!(
        (&listed["count"], &entry["author"]),
        (&json!(1), &json!("camille@lumiere.example (key Test)"))
    );
    assert_eq!(entry["changes"][0]["differences"][0]["before"], "Community Team");
    assert_eq!(entry["changes"][0]["differences"][1]["removed"][0], "Answer messages");
    assert_eq!(&admin.get(&format!("{LOG}/{}", entry["sequence"])).await.ok(), entry);
    assert_eq!(admin.get(&format!("{LOG}/feed?{query}")).await.ok()["entries"], listed["entries"]);
    assert_eq!(&admin.get(&format!("{LOG}/export?format=jsonl&{query}")).await.ok(), entry);

    let csv = admin.get(&format!("{LOG}/export?{query}")).await;
    assert_eq!(csv.header("content-type"), "text/csv; charset=utf-8");
    assert!(csv.header("content-disposition").starts_with("attachment; filename=\"lumiere-audit-"));
    assert!(csv.text().contains(",Name,Community Team,\"'=HYPERLINK(\"\"x\"\")\",,\r\n"), "{}", csv.text());
    assert_eq!(admin.get(&format!("/o/lumiere/audit/export?{query}")).await.text(), csv.text());
    let printed =
        run(&app, "audit export --org lumiere --object role:community --kind role --person camille");
    assert_eq!(printed, (0, csv.text()));
}

#[tokio::test]
async fn the_feed_resumes_from_its_cursor() {
    let app = TestApp::new().await;
    let admin = admin(&app).await;
    let first = admin.get(&format!("{LOG}/feed?limit=1")).await.ok();
    assert_eq!(
        (column(&first["entries"], "action"), &first["has_more"]),
        (vec![json!("organization.apply")], &json!(true))
    );
    let cursor = admin.get(&format!("{LOG}/feed?cursor={}", first["cursor"])).await.ok()["cursor"].clone();
    let next = format!("{LOG}/feed?cursor={cursor}");
    assert_eq!(admin.get(&next).await.ok(), json!({"entries": [], "cursor": cursor, "has_more": false}));
    admin.post("/v2/groups", json!({"name": "Nice"})).await.ok();
    assert_eq!(column(&admin.get(&next).await.ok()["entries"], "summary"), ["Created the group Nice"]);
}

#[tokio::test]
async fn a_log_hides_other_organizations_and_a_bad_filter_is_named() {
    let app = TestApp::new().await;
    let (admin, staff) = (admin(&app).await, app.key(KeyKind::Staff).await);
    for path in [format!("{LOG}/2"), "/o/lumiere/audit/2".into(), format!("{LOG}/x")] {
        assert_eq!(admin.get(&path).await.status, 404, "{path}");
    }
    assert_eq!(admin.get(&format!("{LOG}?object=norvik")).await.ok()["count"], 0);
    assert_eq!(column(&staff.get("/v2/audit?org_id=1").await.ok()["entries"], "action"), ["key.create"]);
    let bad = [
        ("?kind=rol", "kind"),
        ("?from=soon", "from"),
        ("?from=2030-01-02&to=2030-01-01", "to"),
        ("/export?format=xls", "format"),
        ("/feed?cursor=-1", "cursor"),
        ("/feed?limit=0", "limit"),
    ];
    for (rest, field) in bad {
        admin.get(&format!("{LOG}{rest}")).await.assert_refused(400, field);
    }
}

#[tokio::test]
async fn writes_refused_before_planning_are_audited() {
    let app = TestApp::new().await;
    let (admin, lumiere) = (admin(&app).await, app.organization("lumiere").await.id());
    let decisions = app.key(KeyKind::Decisions(Some(lumiere))).await;
    assert_eq!(admin.get("/v2/org/2").await.status, 404);
    assert_eq!(admin.post("/v2/org/2", json!({"name": "Mine"})).await.status, 404);
    assert_eq!(admin.form("/actions/groups/create", "org=99&name=Mine").await.status, 404);
    assert_eq!(
        admin.form("/actions/staff/organizations/terms", "org=1&version=1&alias=mine").await.status,
        403
    );
    for _ in 0..9 {
        assert_eq!(decisions.post("/v2/groups", json!({"name": "Mine"})).await.status, 403);
        assert_eq!(app.anonymous().post("/v2/groups", json!({"name": "Mine"})).await.status, 401);
    }
    let refused = admin.get(&format!("{LOG}/feed?outcome=refused")).await.ok();
    let expected = [
        "organization.enter",
        "organization.enter",
        "organization.update",
        "key.write",
        "key.write",
        "key.write",
    ];
    assert_eq!(column(&refused["entries"], "action"), expected);
}

#[tokio::test]
async fn a_version_is_listed_read_and_restored() {
    let app = TestApp::new().await;
    let admin = admin(&app).await;
    let first = admin.get(ROLE).await.ok();
    admin.post(ROLE, json!({"api_id": "social", "permissions": ["posts"]})).await.ok();
    let history = "/v2/custom_role/social/history";

    let listed = admin.get(history).await.ok();
    assert_eq!(column(&listed["versions"], "api_id"), ["social", "community"]);
    assert_eq!(listed["versions"][0]["differences"][0]["label"], "API id");
    assert_eq!(admin.get(&format!("{history}/1")).await.ok(), listed["versions"][1]);
    for number in ["0", "3", "-1", "99999999999999999999"] {
        assert_eq!(admin.get(&format!("{history}/{number}")).await.status, 404);
    }

    let restore = async |query: &str| admin.post(&format!("{history}/1/restore?{query}"), json!({})).await;
    restore(&format!("version={}", first["version"])).await.assert_refused(409, "version");
    restore("dry_run=true").await.ok();
    assert_eq!(admin.get(history).await.ok()["count"], 2);
    assert_eq!(restore("only_permissions=true").await.ok()["api_id"], "social");
    assert_eq!(restore("").await.ok()["api_id"], "community");
    assert_eq!(admin.get(ROLE).await.ok()["permissions"], first["permissions"]);
    assert_eq!(admin.get(&format!("{LOG}?kind=role.restore&outcome=done")).await.ok()["count"], 2);
}

#[tokio::test]
async fn verify_fails_and_names_the_first_tampered_entry() {
    let app = TestApp::new().await;
    admin(&app).await;
    let (code, output) = run(&app, "audit verify");
    let anchor = output.split_whitespace().last().unwrap();
    assert_eq!((code, output.lines().next().unwrap()), (0, "The audit log is intact: 6 entries."));
    assert_eq!(run(&app, &format!("audit verify --expect {anchor}")).0, 0);
    assert_eq!(run(&app, "audit verify --expect 6").0, 2);

    let mut connection = sqlx::SqliteConnection::connect(&app.database).await.unwrap();
    for (tampering, flaw) in [
        ("DELETE FROM audit WHERE sequence = 6", "Entry 6 is missing."),
        ("UPDATE audit SET recorded_at = 'noon' WHERE sequence = 4", "Entry 4 was altered"),
        ("UPDATE audit SET summary = 'Nothing' WHERE sequence = 2", "Entry 2 was altered"),
    ] {
        sqlx::query(tampering).execute(&mut connection).await.unwrap();
        let (code, output) = run(&app, "audit verify");
        assert!(code == 1 && output.contains(flaw), "{code}: {output}");
    }
}
