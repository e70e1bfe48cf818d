//! A root certificate is used wherever libpq would use it.

use std::process::Command;

use super::Service;
use crate::command_line::Shell;

/// Writes two authorities, `right.crt` and `wrong.crt`, and a certificate from the first for another host name.
fn make_certificates(shell: &Shell) {
    let new_key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes";
    shell.write("extensions", "subjectAltName = DNS:database.example");
    for arguments in [
        format!("req -x509 {new_key} -subj /CN=Right -keyout right.key -out right.crt"),
        format!("req -x509 {new_key} -subj /CN=Wrong -keyout wrong.key -out wrong.crt"),
        format!("req {new_key} -subj /CN=database.example -keyout server.key -out server.csr"),
        "x509 -req -in server.csr -CA right.crt -CAkey right.key -set_serial 1 -extfile extensions -out server.crt".into(),
    ] {
        let made = Command::new("openssl").args(arguments.split(' ')).current_dir(shell.folder()).output().unwrap();
        assert!(made.status.success(), "{}", String::from_utf8_lossy(&made.stderr));
    }
}

#[test]
#[ignore = "needs Postgres and OpenSSL: run make test"]
fn require_verifies_the_certificate_when_there_is_a_root() {
    let shell = Shell::new();
    make_certificates(&shell);
    let folder = shell.folder().to_str().unwrap();
    let postgres = Service::start("with-postgres", &[("ROLEWRIGHT_TEST_CERTIFICATES", folder)]);
    // `refusal` is part of the error, or empty if it should connect.
    let check = |query: &str, variables: &[(&str, &str)], refusal: &str| {
        let mut command = shell.command(&format!("key list --database {}/postgres?{query}", postgres.url));
        command.env("HOME", folder).env_remove("PGSSLMODE").env_remove("PGSSLROOTCERT");
        let output = command.envs(variables.iter().copied()).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        let is_right = output.status.success() == refusal.is_empty() && errors.contains(refusal);
        assert!(is_right, "{query} {variables:?}: {errors}");
    };
    let untrusted = "invalid peer certificate";
    for (root, refusal) in [("right.crt", ""), ("wrong.crt", untrusted), ("missing.crt", "Check the paths")] {
        for spelling in
            ["sslmode=require&sslrootcert", "ssl-mode=REQUIRE&ssl-root-cert", "sslmode=require&ssl-ca"]
        {
            check(&format!("{spelling}={root}"), &[], refusal);
        }
        check(&format!("sslrootcert={root}"), &[("PGSSLMODE", "require")], refusal);
        check("sslmode=require", &[("PGSSLROOTCERT", root)], refusal);
        check("", &[("PGSSLMODE", "require"), ("PGSSLROOTCERT", root)], refusal);
    }
    check("sslmode=require", &[], "");
    check("sslmode=require&sslrootcert=right.crt", &[("PGSSLROOTCERT", "wrong.crt")], "");
    check("sslmode=verify-full&sslrootcert=right.crt", &[("PGSSLMODE", "require")], untrusted);
    check("sslmode=require&sslrootcert=system", &[], "verify-full");
    check("", &[("PGSSLMODE", "required")], "must be disable");

    std::fs::create_dir(shell.folder().join(".postgresql")).unwrap();
    for (root, refusal) in [("right.crt", ""), ("wrong.crt", untrusted)] {
        std::fs::copy(shell.folder().join(root), shell.folder().join(".postgresql/root.crt")).unwrap();
        check("sslmode=require", &[], refusal);
    }
}
