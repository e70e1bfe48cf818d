//! Users in and out of a spreadsheet: through the API, the console's forms and the command line.

use std::convert::Infallible;

use axum::body::Body;
use futures_util::stream;
use serde_json::json;

use crate::command_line::{ACME, CATALOG, Shell};
use crate::harness::{Caller, Reply, TestApp};

const FILE: &str = "E-mail;First Name;Role;Groups\r\neva@lumiere.example;Ève;Group manager;Lyon\r\n\
    theo@lumiere.example;Teo;;\r\nawa@lumiere.example;Awa;;\r\n";

const FORM: &str = "multipart/form-data; boundary=edge";

/// As a browser sends a form that holds a file.
fn form(fields: &[(&str, &str)]) -> String {
    let part = |(name, value): &(&str, &str)| {
        let file_name = if *name == "file" { "; filename=\"users.csv\"" } else { "" };
        format!("--edge\r\nContent-Disposition: form-data; name=\"{name}\"{file_name}\r\n\r\n{value}\r\n")
    };
    fields.iter().map(part).collect::<String>() + "--edge--\r\n"
}

impl Caller {
    pub async fn upload(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        self.send("POST", path, FORM, form(fields)).await
    }
}

async fn lumiere(app: &TestApp) -> (Caller, String) {
    let id = app.organization("lumiere").await.id();
    (app.person("lumiere", "camille@lumiere.example").await, format!("/v2/org/{id}/users"))
}

#[tokio::test]
async fn the_api_previews_and_then_imports_as_one_audit_entry() {
    let app = TestApp::new().await;
    let (admin, users) = lumiere(&app).await;
    let import = async |query: &str, file: &str| {
        admin.send("POST", &format!("{users}/import{query}"), "text/csv", file.to_owned()).await
    };
    let before = app.audited().await.len();

    let preview = import("?dry_run=true", FILE).await.ok();
    assert_eq!([&preview["added"], &preview["changed"], &preview["unchanged"]], [1, 1, 1]);
    assert_eq!(
        preview["rows"][1],
        json!({"row": 3, "email": "theo@lumiere.example", "action": "change", "changes": ["First name: Théo → Teo"]})
    );
    assert_eq!(preview["dry_run"]["findings"][0]["users"], json!(["eva@lumiere.example"]));
    let confirm = format!("?fingerprint={}", preview["dry_run"]["fingerprint"].as_str().unwrap());
    import(&confirm, &FILE.replace("Teo", "Tom")).await.assert_refused(409, "fingerprint");
    import("", &format!("{FILE}x@lumiere.example;;;Mars")).await.assert_refused(400, "row 5, column groups");
    assert_eq!(app.audited().await.len(), before);

    assert_eq!(import(&confirm, FILE).await.ok()["added"], 1);
    let export = admin.get(&format!("{users}/export")).await;
    assert_eq!(export.header("content-disposition"), "attachment; filename=\"lumiere-users.csv\"");
    assert!(export.text().contains("\r\neva@lumiere.example,Ève,,,GROUP_MANAGER,,,Lyon,,false\r\n"));
    assert_eq!(export.bytes, admin.get("/o/lumiere/users.csv").await.bytes);
    assert_eq!(import("", &export.text()).await.ok()["unchanged"], 11);
    assert_eq!(app.audited().await[before..], ["user.import"]);
}

#[tokio::test]
async fn the_api_refuses_an_escalation_and_a_body_that_is_no_file() {
    let app = TestApp::new().await;
    let (admin, users) = lumiere(&app).await;
    let (manager, path) = (app.key_of("lumiere", "hugo@lumiere.example").await, format!("{users}/import"));
    let file = "email,role\nfine@lumiere.example,\nboss@lumiere.example,ORG_ADMIN";
    manager.send("POST", &path, "text/csv", file).await.assert_refused(403, "row 3, column role");
    assert!(app.organization("lumiere").await.user_by_email("fine@lumiere.example").is_none());
    admin.post(&path, json!({})).await.assert_refused(415, "request");
    admin.send("POST", &path, "text/csv", vec![b'a'; 9 << 20]).await.assert_refused(413, "request");
    let described =
        &admin.get("/openapi.json").await.json()["paths"]["/v2/org/{org_id}/users/import"]["post"];
    assert!(described["requestBody"]["content"]["text/csv"].is_object(), "{described}");
}

#[tokio::test]
async fn the_console_imports_only_what_it_has_shown() {
    let app = TestApp::new().await;
    let ((admin, _), path) = (lumiere(&app).await, "/o/lumiere/import-users");
    let fingerprint =
        |page: &Reply| page.text().split_once("name=\"reviewed\" value=\"").unwrap().1[..16].to_owned();
    let shown = fingerprint(&admin.upload(path, &[("file", FILE)]).await);
    admin.post("/v2/user/awa@lumiere.example", json!({"first_name": "Ava"})).await.ok();
    let before = app.audited().await.len();

    let again = admin.upload(path, &[("text", FILE), ("reviewed", &shown)]).await;
    assert!(again.text().contains("has changed meanwhile") && again.text().contains("Import 3 users"));
    assert_eq!(app.audited().await.len(), before);
    let done = admin.upload(path, &[("text", FILE), ("reviewed", &fingerprint(&again))]).await;
    assert_eq!((done.status, done.header("location")), (303, "/o/lumiere/users"));
    assert_eq!(app.audited().await[before..], ["user.import"]);
    assert!(admin.upload(path, &[("file", &"a".repeat(9 << 20))]).await.text().contains("larger than 8 MB"));
}

#[tokio::test]
async fn an_upload_is_read_whenever_it_arrives_unless_it_is_cut_short_or_too_large() {
    let app = TestApp::new().await;
    let (admin, _) = lumiere(&app).await;
    let send = async |body: Body| admin.send("POST", "/o/lumiere/import-users", FORM, body).await.text();
    let whole = form(&[("file", FILE)]);

    let cut_short = whole[..whole.len() - 20].to_owned();
    assert!(send(cut_short.into()).await.contains("did not arrive whole"));
    assert!(send(form(&[("file", &"a".repeat(25 << 20))]).into()).await.contains("larger than 8 MB"));
    let absent_at_first = stream::once(async {
        tokio::task::yield_now().await;
        Ok::<_, Infallible>(whole)
    });
    assert!(send(Body::from_stream(absent_at_first)).await.contains("Import 2 users"));
}

#[test]
fn the_command_line_previews_imports_and_exports() {
    let shell = Shell::with_acme();
    let before = shell.ok("export users --org acme");
    let file = "email,roles\nana@example.com,Team lead\neve@example.com,\n";
    let printed = shell.write("users.csv", file).ok("import users --org acme users.csv --dry-run");
    assert!(
        printed.starts_with("~ ana@example.com (row 2)\n    Roles: added Team lead; removed Agent\n+ eve@"),
        "{printed}"
    );
    assert!(printed.contains("1 person gains") && printed.ends_with("Nothing was changed.\n"), "{printed}");
    shell.write("bad.csv", format!("{file}\nnobody,Boss\n")).assert_fails(
        "import users --org acme bad.csv",
        &["2 mistakes", "row 5, column roles", "row 5, column email"],
    );
    assert_eq!(shell.ok("export users --org acme"), before);

    assert_eq!(
        shell.ok("import users --org acme users.csv"),
        "Imported into acme: 1 user added, 1 changed, 0 unchanged.\n"
    );
    shell.write("export.csv", shell.ok("export users --org acme"));
    assert!(shell.ok("import users --org acme export.csv").starts_with("No changes"));
}

#[test]
fn catalogs_and_organizations_are_read_with_a_bom_utf16_or_crlf() {
    let (clean, shell) = (Shell::with_acme(), Shell::new());
    let as_json = |toml: &str| {
        serde_json::to_string_pretty(&toml::from_str::<serde_json::Value>(toml).unwrap()).unwrap()
    };
    let ways = |text: &str| {
        let windows = text.replace('\n', "\r\n");
        let marked = format!("\u{feff}{windows}");
        let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
        [
            little(&marked),
            little(&windows),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into(),
        ]
    };
    for (catalog, organization) in [(CATALOG.to_owned(), ACME.to_owned()), (as_json(CATALOG), as_json(ACME))]
    {
        for (catalog, organization) in ways(&catalog).into_iter().zip(ways(&organization)) {
            shell.write("catalog", catalog).ok("catalog load catalog");
            shell.write("organization", organization).ok("org apply organization");
            assert_eq!(shell.ok("org export acme"), clean.ok("org export acme"));
        }
    }
}

#[test]
fn a_character_that_only_looks_right_is_named() {
    let shell = Shell::new();
    shell
        .write("a.toml", "alias =\u{a0}'acme'")
        .assert_fails("org apply a.toml", &["a.toml:1:", "no-break space"]);
    shell.write("a.json", "{\n“alias”: 1}").assert_fails("org apply a.json", &["a.json:2:", "curly"]);
}
