//! Through PgBouncer in transaction mode.

use std::thread;

use super::{Service, assert_concurrent_work_succeeds, create_database, database_name, make_serializable};
use crate::command_line::Shell;
use crate::faults::cluster::TestCluster;
use crate::faults::database::Database;

#[test]
#[ignore = "needs Postgres and PgBouncer: run make test"]
fn concurrent_work_succeeds_and_leaves_no_state_on_pooled_connections() {
    let (pgbouncer, direct) = (Service::start("with-pgbouncer", &[]), create_database(""));
    make_serializable(&direct);
    let pooled = format!("{}/{}", pgbouncer.url, database_name(&direct));
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                let (code, _, errors) = Shell::new().run(&format!("key list --database {pooled}"));
                assert_eq!(code, 0, "{errors}");
            });
        }
    });
    assert_concurrent_work_succeeds(&TestCluster::at(pooled.clone()));

    let here = "(SELECT oid FROM pg_database WHERE datname = current_database())";
    assert_eq!(
        Database::open(&direct).count(&format!("pg_locks WHERE locktype = 'advisory' AND database = {here}")),
        0
    );
    let mut next_client = Database::open(&pooled);
    for _ in 0..3 {
        assert_eq!(next_client.count("pg_prepared_statements"), 0);
        assert_eq!(next_client.texts("SHOW lock_timeout"), ["0"]);
    }
}

#[test]
#[ignore = "needs Postgres and PgBouncer: run make test"]
fn a_misconfiguration_is_reported_with_the_setting_to_change() {
    let ignore = "ignore_startup_parameters = extra_float_digits";
    let by_statement = format!("{ignore}\npool_mode = statement");
    for (settings, advice) in [("", ignore), (&by_statement, "pool_mode = transaction")] {
        let pgbouncer = Service::start("with-pgbouncer", &[("PGBOUNCER_SETTINGS", settings)]);
        Shell::new().assert_fails(&format!("key list --database {}/postgres", pgbouncer.url), &[advice]);
    }
}

#[test]
#[ignore = "needs Postgres and PgBouncer: run make test"]
fn a_full_pool_is_reported() {
    let pgbouncer = Service::start("with-pgbouncer", &[]);
    let pooled = format!("{}/{}", pgbouncer.url, database_name(&create_database("")));
    let mut others = [(); 3].map(|()| Database::open(&pooled));
    others.iter_mut().for_each(|other| other.execute("BEGIN"));
    let expected = ["still waiting", "did not answer within", "free server connection"];
    Shell::new().assert_fails(&format!("key list --database {pooled}"), &expected);
}
