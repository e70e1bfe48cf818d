//! Postgres as it is found in production: other defaults, limited roles, TLS and PgBouncer.
#![cfg(unix)]

mod pgbouncer;
mod tls;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread;

use serde_json::json;

use crate::command_line::Shell;
use crate::faults::cluster::{Server, TestCluster};
use crate::faults::database::Database;
use crate::harness::PASSWORD;

/// A server that one of the scripts runs until this is dropped.
struct Service {
    url: String,
    script: Child,
}

impl Service {
    fn start(script: &str, variables: &[(&str, &str)]) -> Self {
        let mut command = Command::new(format!("{}/../scripts/{script}", env!("CARGO_MANIFEST_DIR")));
        command.arg("--driven").envs(variables.iter().copied()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut script = command.spawn().unwrap();
        let url = BufReader::new(script.stdout.as_mut().unwrap()).lines().next().expect("it starts").unwrap();
        Self { url, script }
    }
}

impl Drop for Service {
    /// Waiting closes the script's input, which stops it.
    fn drop(&mut self) {
        self.script.wait().ok();
    }
}

fn shared_server() -> String {
    std::env::var("ROLEWRIGHT_TEST_POSTGRES").expect("ROLEWRIGHT_TEST_POSTGRES names a server")
}

/// The URL of a new, empty database on the shared server.
fn create_database(options: &str) -> String {
    let name = format!("test_{:x}", getrandom::u64().unwrap());
    Database::open(&format!("{}/postgres", shared_server()))
        .execute(&format!("CREATE DATABASE {name} {options}"));
    format!("{}/{name}", shared_server())
}

fn database_name(url: &str) -> &str {
    url.rsplit('/').next().unwrap()
}

fn make_serializable(url: &str) {
    let name = database_name(url);
    Database::open(url)
        .execute(&format!("ALTER DATABASE {name} SET default_transaction_isolation = 'serializable'"));
}

/// Writes in transactions, and the single statements of signing in, from eight clients on two servers.
fn assert_concurrent_work_succeeds(cluster: &TestCluster) {
    let servers = [cluster.serve(), cluster.serve()];
    servers[0].set_password("ana@example.com", PASSWORD);
    thread::scope(|scope| {
        for (client, server) in servers.iter().cycle().take(8).enumerate() {
            scope.spawn(move || {
                server.anonymous().sign_in("ana@example.com", PASSWORD).ok();
                for number in 0..10 {
                    let group = json!({"org_id": 1, "name": format!("Group {client}-{number}")});
                    server.staff.post("/v2/groups", group).ok();
                }
            });
        }
    });
    assert_eq!(cluster.database().count("groups"), 82);
    servers[0].staff.set_posting_allowed(false).ok();
    assert_eq!(servers[1].staff.decision_after_a_second(), Some(false));
    cluster.assert_chain_is_intact();
}

#[test]
#[ignore = "needs Postgres: run make test"]
fn writes_succeed_whatever_the_default_isolation_level() {
    let cluster = TestCluster::postgres();
    make_serializable(&cluster.url);
    assert_concurrent_work_succeeds(&cluster);
}

#[test]
#[ignore = "needs Postgres: run make test"]
fn a_running_server_keeps_working_when_a_newer_one_adds_columns() {
    let cluster = TestCluster::postgres();
    let server = cluster.serve();
    let work = |server: &Server, round: usize| {
        cluster.apply(&format!("alias = 'acme'\ngroups = [{{ name = 'Round {round}' }}]"));
        server.staff.post("/v2/groups", json!({"org_id": 1, "name": format!("Own {round}")})).ok();
        server.staff.post("/v2/keys", json!({"name": "New", "kind": "decisions", "org_id": 1})).ok();
        server
            .staff
            .post("/v2/staff", json!({"name": "Sam", "email": format!("sam{round}@example.com")}))
            .ok();
        for path in ["keys", "keys?org_id=1", "staff", "org/search", "user/search?org_id=1"] {
            server.staff.get(&format!("/v2/{path}")).ok();
        }
    };
    (0..3).for_each(|round| work(&server, round));
    let mut database = cluster.database();
    // Of a type that the driver cannot read, so that any query that selects it fails.
    for table in database.texts("SELECT tablename::text FROM pg_tables WHERE schemaname = 'public'") {
        database.execute(&format!("ALTER TABLE {table} ADD COLUMN added_later TIMESTAMPTZ DEFAULT now()"));
    }
    (3..6).for_each(|round| work(&server, round));
    cluster.assert_chain_is_intact();
    assert!(cluster.run("audit export --org acme").contains("Round 5"));
}

#[test]
#[ignore = "needs Postgres: run make test"]
fn a_database_that_is_not_utf8_is_refused_unless_it_is_in_use() {
    let (shell, url) = (Shell::new(), create_database("ENCODING 'LATIN1' TEMPLATE template0"));
    shell.assert_fails(&format!("key list --database {url}"), &["LATIN1", "ENCODING 'UTF8'"]);
    assert_eq!(Database::open(&url).count("pg_tables WHERE schemaname = 'public'"), 0);

    Database::open(&url).migrate_to(4);
    let apply = |name: &str| {
        shell.write("org.toml", format!("alias = 'acme'\ncatalog = 'crm'\nname = '{name}'"));
        shell.run(&format!("org apply org.toml --database {url}"))
    };
    let (code, _, errors) = apply("Zoë");
    assert!(code == 0 && errors.starts_with("warning: ") && errors.contains("LATIN1"), "{errors}");
    let (code, _, errors) = apply("Łukasz");
    assert!(code == 2 && errors.contains("cannot store one of these characters"), "{errors}");
}

#[test]
#[ignore = "needs Postgres: run make test"]
fn a_database_role_without_ddl_rights_can_serve_a_current_schema() {
    let (shell, url) = (Shell::new(), create_database(""));
    let role = format!("app_{}", database_name(&url));
    let limited = url.replace("//rolewright@", &format!("//{role}@"));
    let mut owner = Database::open(&url);
    owner.execute(&format!("CREATE ROLE {role} LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC"));
    let start = format!("key list --database {limited}");
    shell.assert_fails(&start, &["from version 0", "rolewright migrate"]);

    owner.migrate_to(4);
    let grant = format!("GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO {role}");
    owner.execute(&grant);
    shell.assert_fails(&start, &["from version 4", "changed nothing", "rolewright migrate"]);

    shell.ok(&format!("migrate --database {url}"));
    shell.assert_fails(&start, &["GRANT SELECT, INSERT, UPDATE, DELETE ON list_versions"]);
    owner.execute(&grant);
    let cluster = TestCluster::at(limited);
    let server = cluster.serve();
    server.staff.set_posting_allowed(false).ok();
    assert_eq!(server.staff.cy_may_post(), Some(false));
}

#[test]
#[ignore = "needs Postgres: run make test"]
fn a_migration_that_cannot_get_its_lock_says_so_and_gives_up() {
    let url = create_database("");
    let mut other = Database::open(&url);
    other.migrate_to(4);
    other.execute("BEGIN; SELECT COUNT(*) FROM api_keys");
    let command = format!("key list --database {url}");
    Shell::new().assert_fails(&command, &["still waiting", "Another connection is holding a table"]);
    other.release();
    assert_eq!(other.count("_sqlx_migrations"), 4);
    assert_eq!(Shell::new().run(&command).0, 0);
}
