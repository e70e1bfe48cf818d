//! The binary, run as an operator runs it.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const CATALOG: &str = include_str!("../../../examples/helpdesk/catalog.toml");
pub const ACME: &str = include_str!("../../../examples/helpdesk/acme.toml");

/// Runs the binary in a temporary folder.
pub struct Shell(TempDir);

impl Shell {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder whose database has the helpdesk catalog and the organization Acme.
    pub fn with_acme() -> Self {
        let shell = Self::new();
        shell.write("catalog.toml", CATALOG).ok("catalog load catalog.toml");
        shell.write("acme.toml", ACME).ok("org apply acme.toml");
        shell
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.0.path().join(name), contents).unwrap();
        self
    }

    pub fn folder(&self) -> &std::path::Path {
        self.0.path()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rolewright"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path())
            .env_remove("DATABASE_URL")
            .env_remove("RUST_LOG");
        command
    }

    /// The exit code, standard output and standard error.
    pub fn run(&self, arguments: &str) -> (i32, String, String) {
        let output = self.command(arguments).output().unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    /// Asserts that the command succeeds with no warning, and returns its output.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        let (code, output, errors) = self.run(arguments);
        let errors = Vec::from_iter(errors.lines().filter(|line| !line.contains("made a new database at")));
        assert_eq!((code, errors), (0, Vec::new()));
        output
    }

    /// Asserts that the command exits with 2, and that its error holds each of `expected`.
    #[track_caller]
    pub fn assert_fails(&self, arguments: &str, expected: &[&str]) {
        let (code, output, errors) = self.run(arguments);
        assert_eq!((code, output.as_str()), (2, ""));
        for part in expected {
            assert!(errors.contains(part), "{part} is not in {errors}");
        }
    }
}

#[test]
fn every_mistake_in_a_catalog_is_reported_at_once_by_line() {
    let toml = "name = 'bad'\n[[sections]]\nname = 's'\n[[sections.subsections]]\nname = 't'\npermissions = [\n\
        { name = 'a', depends_on = 'b' },\n{ name = 'b', depends_on = 'a' },\n{ name = 'a' },\n{ name = 'c', depends_on = 'z' },\n\
        { name = 'd', lable = 'D' },\n]\n[[roles]]\napi_id = 'r'\nname = 'R'\npermissions = ['y']\n";
    let expected = [
        "bad.toml:8:",
        "circular",
        "bad.toml:9:",
        "twice",
        "bad.toml:10:",
        "“z”",
        "bad.toml:11:",
        "“label”",
        "bad.toml:16:",
        "5 mistakes",
    ];
    let shell = Shell::new();
    shell.write("bad.toml", toml).assert_fails("catalog load bad.toml", &expected);
    let json = "{\n\"name\": \"bad\",\n\"sectons\": [],\n\"guards\": {\"read_roles\": \"x\"}\n}";
    shell
        .write("bad.json", json)
        .assert_fails("catalog check bad.json", &["bad.json:3:", "“sections”", "bad.json:4:"]);
    assert!(!shell.0.path().join("rolewright.db").exists());
}

#[test]
fn a_file_with_a_bom_crlf_or_utf16_reads_the_same() {
    let shell = Shell::with_acme();
    let windows = format!("\u{feff}{}", ACME.replace('\n', "\r\n"));
    for bytes in [windows.clone().into_bytes(), windows.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        assert!(shell.write("saved.toml", bytes).ok("org apply saved.toml").starts_with("No changes"));
    }
    shell
        .write("saved.toml", b"alias = 'acme'\nname = 'Acm\xe9'")
        .assert_fails("org apply saved.toml", &["saved.toml:2:", "UTF-8"]);
}

#[test]
fn a_dry_run_prints_the_differences_and_a_bad_file_changes_nothing() {
    let shell = Shell::with_acme();
    let before = shell.ok("org export acme");
    let change = "alias = 'acme'\n[[users]]\nemail = 'ana@example.com'\nroles = ['lead']\n[[users]]\nemail = 'eve@example.com'\n";
    let printed = shell.write("change.toml", change).ok("org apply change.toml --dry-run");
    assert!(
        printed
            .starts_with("~ user ana@example.com\n    roles: +\"lead\" -\"agent\"\n+ user eve@example.com\n"),
        "{printed}"
    );
    shell
        .write("change.toml", format!("{change}groups = ['Mars']\n"))
        .assert_fails("org apply change.toml", &["change.toml:7:", "Mars"]);
    assert_eq!(shell.ok("org export acme"), before);
}

#[test]
fn an_export_reapplies_unchanged_and_rebuilds_the_organization_in_a_new_database() {
    let shell = Shell::new();
    shell.write("norvik.toml", include_str!("../../demo/norvik.toml")).ok("org apply norvik.toml");
    for format in ["toml", "json"] {
        let export = format!("org export norvik --format {format}");
        let exported = shell.ok(&export);
        assert!(shell.write("export", &exported).ok("org apply export --prune").starts_with("No changes"));
        let elsewhere = Shell::new();
        elsewhere.write("export", &exported).ok("org apply export");
        assert_eq!(elsewhere.ok(&export), exported);
    }
}

#[test]
fn check_gives_the_reason_and_an_exit_code() {
    let shell = Shell::with_acme();
    assert!(
        shell
            .ok("check --org acme ben ticket:close ticket:9 --owner ana")
            .starts_with("allowed: It is given by the role Team lead")
    );
    let (code, output, _) = shell.run("check --org acme ben ticket:close ticket:9 --owner cho");
    assert!(code == 1 && output.starts_with("denied:") && output.contains("reach"), "{output}");
    shell.assert_fails("check --org nowhere ben report:export", &["nowhere"]);
}

#[test]
fn a_key_is_printed_alone_listed_without_its_secret_and_revoked() {
    let shell = Shell::with_acme();
    let key = shell.ok("key create --org acme --user ana@example.com --name Sync");
    assert_eq!(key.split_whitespace().count(), 1);
    let listed = shell.ok("key list");
    assert!(listed.contains("Sync") && listed.contains("ana@example.com") && !listed.contains(key.trim()));
    shell.ok("key revoke 1");
    assert!(!shell.ok("key list").contains("Sync"));
}

#[cfg(unix)]
#[test]
fn serve_prints_a_first_link_logs_json_and_stops_cleanly() {
    let shell = Shell::new();
    let mut server = shell
        .command("serve --listen 127.0.0.1:0")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let link = BufReader::new(server.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap)
        .find(|line| line.contains("/link/"))
        .unwrap();
    let (address, token) = link.trim().strip_prefix("http://").unwrap().split_once("/link/").unwrap();
    let mut connection = std::net::TcpStream::connect(address).unwrap();
    write!(
        connection,
        "GET /link/{token} HTTP/1.1\r\nHost: x\r\nX-Request-ID: a\"b\r\nConnection: close\r\n\r\n"
    )
    .unwrap();
    let mut page = String::new();
    connection.read_to_string(&mut page).unwrap();

    assert!(
        Command::new("sh").args(["-c", &format!("kill -TERM {}", server.id())]).status().unwrap().success()
    );
    let stopped = server.wait_with_output().unwrap();
    assert!(stopped.status.success());
    assert!(page.contains("first staff account"));
    let log = String::from_utf8(stopped.stderr).unwrap();
    let entry: serde_json::Value =
        serde_json::from_str(log.lines().find(|line| line.contains("answered")).unwrap()).unwrap();
    assert_eq!(entry["span"]["request_id"], "a\"b");
    assert!(!log.contains(token));
}

#[test]
fn a_misspelt_required_key_does_not_hide_the_mistakes_after_it() {
    let bad = CATALOG
        .replace("ownership", "ownrship")
        .replace("depends_on = \"ticket:view\"", "depends_on = \"x\"");
    Shell::new()
        .write("bad.toml", bad)
        .assert_fails("catalog check bad.toml", &["“ownership”", "“x”", "3 mistakes"]);
}

#[test]
fn a_catalog_cannot_drop_a_type_or_base_role_that_is_in_use() {
    let shell = Shell::new();
    shell.write("norvik.toml", include_str!("../../demo/norvik.toml")).ok("org apply norvik.toml");
    let before = shell.ok("org export norvik");
    shell
        .write("less.toml", "name = 'local-presence'")
        .assert_fails("catalog load less.toml", &["“business”", "“ORG_ADMIN”"]);
    assert_eq!(shell.ok("org export norvik"), before);
}
