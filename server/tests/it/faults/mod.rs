//! Fault tests: real server processes under crashes, outages, races and overload. None depends on the speed
//! of the machine.

/// Makes two tests of each `fn(TestCluster)`: one on SQLite and one on Postgres.
macro_rules! on_both_engines {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            use crate::faults::cluster::TestCluster;

            #[test]
            fn sqlite() {
                super::$test(TestCluster::sqlite());
            }

            #[test]
            #[ignore = "needs Postgres: run make test"]
            fn postgres() {
                super::$test(TestCluster::postgres());
            }
        }
    )*};
}

pub(crate) use on_both_engines;

pub mod client;
pub mod cluster;
mod crashes;
pub mod database;
mod floods;
mod outages;
mod races;
mod relay;
mod servers;

use std::time::{Duration, Instant};

/// Polls until a condition holds. The time limit only keeps a failing test from hanging.
#[track_caller]
pub fn eventually(what: &str, mut has_happened: impl FnMut() -> bool) {
    let started = Instant::now();
    while !has_happened() {
        assert!(started.elapsed() < Duration::from_secs(90), "never happened: {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}
