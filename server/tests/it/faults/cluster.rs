//! [`TestCluster`]: a database with the organization Acme, and any number of server processes on it.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use super::client::Client;
use super::database::Database;
use crate::command_line::Shell;

pub const BINARY: &str = env!("CARGO_BIN_EXE_rolewright");
const ACME: &str = r#"
    alias = "acme"
    catalog = "local-presence"
    roles = [{ api_id = "poster", name = "Poster", permissions = ["posts"] }, { api_id = "spare", name = "Spare" }]
    groups = [{ name = "North" }, { name = "South" }]
    users = [
      { email = "ana@example.com", role = "ORG_ADMIN" }, { email = "ben@example.com", role = "ORG_ADMIN" },
      { email = "cy@example.com", custom_role = "poster" }, { email = "dee@example.com" },
    ]
    resources = [{ type = "business", id = "shop", owners = ["cy@example.com"] }]"#;

/// One database, filled through the command line, on which a test starts servers.
pub struct TestCluster {
    pub url: String,
    pub staff_key: String,
    shell: Shell,
    folder: TempDir,
}

/// A server process. Dropping it kills it with SIGKILL.
pub struct Server {
    pub process: Child,
    pub address: String,
    pub staff: Client,
}

impl TestCluster {
    pub fn sqlite() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self::on(format!("sqlite:{}/test.db", folder.path().display()), folder)
    }

    pub fn postgres() -> Self {
        Self::on_postgres(
            &std::env::var("ROLEWRIGHT_TEST_POSTGRES").expect("ROLEWRIGHT_TEST_POSTGRES names a server"),
        )
    }

    pub fn on_postgres(server: &str) -> Self {
        let name = format!("test_{:x}", getrandom::u64().unwrap());
        Database::open(&format!("{server}/postgres")).execute(&format!("CREATE DATABASE {name}"));
        Self::at(format!("{server}/{name}"))
    }

    /// A cluster on a database that already exists.
    pub fn at(url: String) -> Self {
        Self::on(url, tempfile::tempdir().unwrap())
    }

    fn on(url: String, folder: TempDir) -> Self {
        let mut cluster = Self { url, staff_key: String::new(), shell: Shell::new(), folder };
        cluster.apply(ACME);
        cluster.staff_key = cluster.run("key create --staff");
        cluster
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    #[track_caller]
    pub fn run(&self, arguments: &str) -> String {
        self.shell.ok(&format!("{arguments} --database {}", self.url)).trim().into()
    }

    pub fn apply(&self, file: &str) {
        self.shell.write("organization.toml", file);
        self.run("org apply organization.toml");
    }

    pub fn export(&self, alias: &str) -> Value {
        self.run(&format!("org export {alias} --format json")).parse().unwrap()
    }

    #[track_caller]
    pub fn assert_chain_is_intact(&self) {
        assert!(self.run("audit verify").contains("is intact"));
    }

    pub fn database(&self) -> Database {
        Database::open(&self.url)
    }

    pub fn serve(&self) -> Server {
        self.serve_on(&self.url)
    }

    pub fn serve_on(&self, url: &str) -> Server {
        self.start(&mut Command::new(BINARY), url)
    }

    /// Starts a server on `url`. `command` must end with the binary, since the server's arguments are
    /// appended.
    pub fn start(&self, command: &mut Command, url: &str) -> Server {
        self.start_logging(command, url, None)
    }

    /// As [`Self::start`]. With a file, the server logs everything there.
    pub fn start_logging(&self, command: &mut Command, url: &str, log: Option<File>) -> Server {
        command.args(["serve", "--listen", "127.0.0.1:0", "--database", url]);
        command.env("RUST_LOG", if log.is_some() { "trace" } else { "off" });
        let mut process =
            command.stdout(Stdio::piped()).stderr(log.map_or(Stdio::null(), Stdio::from)).spawn().unwrap();
        let mut lines = BufReader::new(process.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let address = lines.find_map(|line| Some(line.split_once(" is at http://")?.1.to_owned()));
        let address = address.expect("the server starts");
        Server { process, staff: Client::new(&address).with("x-apikey", &self.staff_key), address }
    }
}

impl Server {
    pub fn anonymous(&self) -> Client {
        Client::new(&self.address)
    }

    pub fn set_password(&self, email: &str, password: &str) {
        let link =
            self.staff.post(&format!("/v2/user/{email}/password_link?org_id=1"), serde_json::json!({})).ok();
        let token = link["url"].as_str().unwrap().rsplit('/').next().unwrap();
        let form = format!("token={token}&password={password}&password_again={password}");
        self.anonymous().form("/actions/link/redeem", &form).ok();
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}
