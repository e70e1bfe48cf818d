//! Emails and names that look the same but differ, and the ways in which a file can disable a user.

use domain::authority::keys::KeyKind;
use rolewright::router;
use serde_json::json;
use sqlx::{AnyConnection, AssertSqlSafe, Connection};
use store::Store;

use crate::command_line::Shell;
use crate::harness::{PASSWORD, TestApp};

/// A database of release 0.1.0 that holds pairs of look-alike names. `pairs.toml` beside it is its source.
const STORED_PAIRS: &[u8] = include_bytes!("look_alikes/pairs-0.1.0.sqlite");
const HIDDEN_ANA: &str = "ana@example.com\u{200b}";

fn stored_pairs_keep_working(shell: &Shell, database: &str) {
    let ok = |arguments: &str| shell.ok(&format!("{arguments} --database {database}"));
    let apply = |file: &str| {
        shell.write("file.toml", format!("alias = 'acme'\n{file}"));
        shell.run(&format!("org apply file.toml --database {database}"))
    };
    let applied = |file: &str| {
        let (code, output, errors) = apply(file);
        assert!(code == 0 && output.starts_with("Applied 1 change"), "{file}: {output}{errors}");
    };
    let exports_reports = |user: &str| {
        shell.run(&format!("check --org acme {user} report:export --database {database}")).0 == 0
    };

    for (first, second) in [
        ("ANA@example.com", HIDDEN_ANA),
        ("u-1", "u-1\u{200b}"),
        ("uta@bücher.example", "uta@xn--bcher-kva.example"),
    ] {
        assert!(!exports_reports(first) && exports_reports(second), "{first}");
    }
    for format in ["toml", "json"] {
        shell.write("export", ok(&format!("org export acme --format {format}")));
        assert!(ok("org apply export --prune").starts_with("No changes"));
    }
    shell.write("users.csv", ok("export users --org acme"));
    assert!(ok("import users --org acme users.csv").starts_with("No changes"));

    let (code, _, errors) = apply("users = [{ email = '\u{202a}ana@example.com', disabled = true }]");
    assert!(code == 2 && errors.contains("“ana@example.com” or “ana@example.com[U+200B]”"), "{errors}");

    applied(&format!("users = [{{ email = '{HIDDEN_ANA}', disabled = true }}]"));
    assert!(!exports_reports(HIDDEN_ANA));
    ok("check --org acme ana@example.com ticket:view ticket:1");
    applied("users = [{ email = 'ana@example.com', first_name = 'Ana' }]");
    applied("groups = [{ name = 'New\u{a0}York', roles = ['agent'] }]");
    applied("roles = [{ api_id = 'lead2', name = 'Team\u{a0}lead', description = 'The other one' }]");
    applied("roles = [{ api_id = 'lead2', name = 'Reporter' }]");
    applied("users = [{ email = 'anna@example.com', external_id = 'u-1' }]");

    // With the first one renamed, the plain spelling names the other, and a file can repair her address.
    applied("users = [{ email = 'ana@example.com', disabled = false }]");
    assert!(exports_reports("ana@example.com") && !ok("export users --org acme").contains(HIDDEN_ANA));
    ok("audit verify");
}

#[test]
fn stored_pairs_keep_working_on_sqlite() {
    stored_pairs_keep_working(Shell::new().write("old.db", STORED_PAIRS), "sqlite:old.db");
}

#[tokio::test]
#[ignore = "needs Postgres: run make test"]
async fn stored_pairs_keep_working_on_postgres() {
    let server = std::env::var("ROLEWRIGHT_TEST_POSTGRES").expect("ROLEWRIGHT_TEST_POSTGRES names a server");
    let name = format!("test_{:x}", getrandom::u64().unwrap());
    sqlx::any::install_default_drivers();
    let mut connection = AnyConnection::connect(&format!("{server}/postgres")).await.unwrap();
    sqlx::raw_sql(AssertSqlSafe(format!("CREATE DATABASE {name}"))).execute(&mut connection).await.unwrap();

    let (shell, database) = (Shell::new(), format!("{server}/{name}"));
    shell.write("old.db", STORED_PAIRS).ok("audit verify --database sqlite:old.db");
    shell.ok(&format!("copy-to-postgres {database} --database sqlite:old.db"));
    stored_pairs_keep_working(&shell, &database);
}

#[tokio::test]
async fn stored_pairs_get_hints_and_each_signs_in_as_themselves() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("old.db"), STORED_PAIRS).unwrap();
    let mut app = TestApp::with(router::Settings::default()).await;
    app.store = Store::open(&format!("sqlite:{}/old.db", folder.path().display())).await.unwrap();
    app.router = router::build(app.store.clone(), router::Settings::default());
    let (admin, acme) = (app.person("acme", "root@example.com").await, app.organization("acme").await);
    let id = |email: &str| acme.user_by_email(email).unwrap().id;

    let hints = admin.get(&format!("/v2/org/{}/role_hints", acme.id())).await.ok();
    let hints = hints["hints"].as_array().unwrap();
    let count = |kind: &str| hints.iter().filter(|hint| hint["kind"] == kind).count();
    assert_eq!(["look_alike_users", "look_alike_groups", "look_alike_roles"].map(count), [4, 1, 1]);
    assert_eq!(hints[0]["users"], json!([id("ana@example.com"), id(HIDDEN_ANA)]));
    for (page, shown) in
        [("users", "ana@example.com[U+200B]"), ("groups", "New[U+00A0]York"), ("roles", "Team[U+00A0]lead")]
    {
        assert!(admin.get(&format!("/o/acme/{page}")).await.text().contains(shown), "{page}");
    }

    for email in ["ana@example.com", HIDDEN_ANA] {
        app.set_password("acme", email).await;
    }
    for email in ["ana@example.com", HIDDEN_ANA] {
        let proofs = app.store.identity().verify_password(email, PASSWORD, None).await.unwrap();
        let accounts = Vec::from_iter(proofs.iter().map(|proof| proof.account));
        assert_eq!(accounts, [store::Account::User(acme.id(), id(email))]);
    }
}

#[tokio::test]
async fn a_look_alike_names_the_same_user_on_every_route() {
    let app = TestApp::new().await;
    let (staff, org) = (app.key(KeyKind::Staff).await, app.organization("lumiere").await.id());
    let create = async |email: &str| {
        staff.post("/v2/user", json!({ "org_id": org, "email": email, "role": "ORG_ADMIN" })).await
    };
    let id = create("\u{feff}uta@bücher.example").await.ok()["id"].clone();
    app.set_password("lumiere", "uta@bücher.example").await;

    for email in ["uta@xn--bcher-kva.example", "\u{202a}UTA@bücher.example\u{202c}", "“uta@bücher.example”"]
    {
        create(email).await.assert_refused(409, "email");
        let query: String = form_urlencoded::byte_serialize(email.as_bytes()).collect();
        for parameter in ["query", "email"] {
            let found = staff.get(&format!("/v2/user/search?org_id={org}&{parameter}={query}")).await.ok();
            assert_eq!((&found["count"], &found["users"][0]["id"]), (&json!(1), &id), "{parameter}={email}");
            assert_eq!(found["users"][0]["email"], "uta@bücher.example");
        }
        let question = json!({
            "subject": { "type": "user", "id": email },
            "action": { "name": "posts" },
            "resource": { "type": "business", "id": "marais" },
            "context": { "organization": "lumiere" },
        });
        assert_eq!(staff.post("/access/v1/evaluation", question).await.ok()["decision"], true, "{email}");
        assert_eq!(
            app.store.identity().verify_password(email, PASSWORD, None).await.unwrap().len(),
            1,
            "{email}"
        );
    }
}

#[test]
fn a_user_is_disabled_however_the_file_spells_it() {
    for (name, contents) in [
        ("marks.csv", "email,disabled\n\u{202a}cho@example.com\u{202c},true"),
        ("quoted.csv", "email,disabled\n'cho@example.com',true"),
        ("blocked.csv", "email,Block credential\ncho@example.com,True"),
        ("german.csv", "E-Mail;Aktiv\ncho@example.com;Nein"),
        (
            "pasted.json",
            r#"{"alias": "acme", "users": [{"email": "cho@example.com\u200b", "disabled": true}]}"#,
        ),
    ] {
        let shell = Shell::with_acme();
        let command = if name.ends_with(".csv") { "import users --org acme" } else { "org apply" };
        assert_eq!(shell.write(name, contents).run(&format!("{command} {name}")).0, 0, "{name}");
        let users = shell.ok("export users --org acme");
        let rows = Vec::from_iter(users.lines().filter(|row| row.contains("cho@")));
        assert_eq!(rows, ["cho@example.com,,,cho,,,agent,Tokyo,,true"], "{name}");
    }
}

#[test]
fn a_dry_run_counts_a_record_once_and_follows_it_through_a_rename() {
    let shell = Shell::with_acme();
    shell.write(
        "ticket.toml",
        "alias = 'acme'\nresources = [{ type = 'ticket', id = '1', owners = ['cho'] }]",
    );
    shell.ok("org apply ticket.toml");
    for (file, expected) in [
        (
            "users = [{ email = 'c@example.com', external_id = 'cho' }]",
            "~ user cho@example.com\n    email: \"cho@example.com\" -> \"c@example.com\"\nIn all: 1 user changed.\n",
        ),
        (
            "groups = [{ name = 'TOKYO' }]",
            "~ group Tokyo\n    name: \"Tokyo\" -> \"TOKYO\"\nIn all: 1 group changed.\n",
        ),
        (
            "roles = [{ api_id = 'agent', permissions = ['ticket:view'] }]",
            "~ role agent\n    permissions: -\"ticket:close\"\n    reach: {\"ticket:close\":\"own\"} -> null\n\
             In all: 1 role changed.\n",
        ),
        (
            "resources = [{ type = 'ticket', id = '1', groups = [] }]",
            "~ resource ticket:1\n    groups: []\nIn all: 1 resource changed.\n",
        ),
    ] {
        shell.write("change.toml", format!("alias = 'acme'\n{file}"));
        let printed = shell.ok("org apply change.toml --dry-run");
        assert!(
            printed.starts_with(expected) && printed.ends_with("Dry run: nothing was changed.\n"),
            "{printed}"
        );
    }
    shell.write("plan.toml", "alias = 'acme'\nfeatures = []");
    assert!(shell.ok("org apply plan.toml --dry-run").contains("1 person loses Export reports"));
    shell.write(
        "two.toml",
        "alias = 'acme'\ngroups = [{ name = 'Lima', parent = 'Peru' }, { name = 'Peru' }]",
    );
    assert!(shell.ok("org apply two.toml --dry-run").contains("In all: 2 groups added."));
    assert!(shell.ok("org apply two.toml").starts_with("Applied 2 changes"));
}

#[test]
fn suspicious_input_is_accepted_with_a_note() {
    let shell = Shell::with_acme();
    let ended = "alias = 'acme'\nusers = [{ email = 'ben@example.com', roles = [{ role = 'lead', until = 2001-01-01 }] }]";
    for (command, contents, note) in [
        (
            "import users --org acme",
            "email,roles\ncho@example.com,agent until 2001-01-01",
            "has passed in row 2",
        ),
        ("import users --org acme", "email,last_name\ncho@example.com,Sch?n", "lost its accents"),
        ("org apply", ended, "has passed for “ben@example.com”"),
    ] {
        let (code, _, notes) = shell.write("file", contents).run(&format!("{command} file"));
        assert!(code == 0 && notes.starts_with("note: ") && notes.contains(note), "{notes}");
    }
}

#[test]
fn a_file_names_groups_only_by_name() {
    let shell = Shell::with_acme();
    shell.write("move.toml", "alias = 'acme'\nusers = [{ email = 'cho@example.com', groups = ['2'] }]");
    shell.assert_fails("org apply move.toml", &["There is no group named “2”."]);
    // `check` describes a record as a request does, so there an id still counts.
    let check =
        |group: &str| shell.run(&format!("check --org acme ben ticket:delete ticket:9 --group {group}"));
    assert_eq!((check("2").0, check("2").1), (0, check("Paris").1));
}
