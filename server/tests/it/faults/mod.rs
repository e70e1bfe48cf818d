//! Real processes, and things going wrong around them. No test here depends on how fast the machine is.

/// Makes two tests of each story, one for each engine.
macro_rules! on_both_engines {
    ($($story:ident),* $(,)?) => {$(
        mod $story {
            use crate::faults::cluster::TestCluster;

            #[test]
            fn sqlite() {
                super::$story(TestCluster::sqlite());
            }

            #[test]
            #[ignore = "needs Postgres: run make test"]
            fn postgres() {
                super::$story(TestCluster::postgres());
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

/// Waits for something that must happen. The limit only keeps a failure from hanging.
#[track_caller]
pub fn eventually(what: &str, mut has_happened: impl FnMut() -> bool) {
    let started = Instant::now();
    while !has_happened() {
        assert!(started.elapsed() < Duration::from_secs(90), "never happened: {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}
