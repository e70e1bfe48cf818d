//! Runs the commands of docs/integration.md, and expects the output that it shows.
#![cfg(unix)]

use std::net::TcpListener;
use std::path::Path;
use std::process::Command;

const GUIDE: &str = include_str!("../../../docs/integration.md");

fn blocks(language: &str) -> String {
    GUIDE
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

#[test]
fn the_integration_guide_works_as_written() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples"),
        folder.path().join("examples"),
    )
    .unwrap();
    let [ours, theirs] = [(); 2]
        .map(|()| TcpListener::bind("127.0.0.1:0").unwrap())
        .map(|free| free.local_addr().unwrap().to_string());
    let commands = blocks("sh").replace("127.0.0.1:3000", &ours).replace("127.0.0.1:8000", &theirs);
    let binaries = Path::new(env!("CARGO_BIN_EXE_rolewright")).parent().unwrap();
    let run = Command::new("bash")
        .args(["-ec", &format!("trap 'kill $(jobs -p) 2>/dev/null || true' EXIT\n{commands}")])
        .current_dir(folder.path())
        .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()))
        .env("no_proxy", "127.0.0.1")
        .env_remove("DATABASE_URL")
        .output()
        .unwrap();
    let (printed, errors) = (String::from_utf8_lossy(&run.stdout), String::from_utf8_lossy(&run.stderr));
    assert!(run.status.success(), "{printed}\n{errors}");

    let (shown, mut rest) = (blocks("text"), &*printed);
    assert!(shown.lines().count() >= 8);
    for line in shown.lines() {
        rest = rest
            .split_once(line.trim_end_matches('…'))
            .unwrap_or_else(|| panic!("“{line}” is not in its place in:\n{printed}"))
            .1;
    }
}
