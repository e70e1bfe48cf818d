//! One suite, run on SQLite and on Postgres.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

/// Makes two tests of each story, one for each engine.
macro_rules! on_both_engines {
    ($($story:ident),* $(,)?) => {$(
        mod $story {
            #[tokio::test]
            async fn sqlite() {
                super::$story(crate::site::Site::sqlite().await).await;
            }

            #[tokio::test]
            #[ignore = "needs Postgres: run make test"]
            async fn postgres() {
                super::$story(crate::site::Site::postgres().await).await;
            }
        }
    )*};
}

mod access;
mod audit;
mod batches;
mod copies;
mod history;
mod lists;
mod refusals;
mod site;
mod upgrades;
mod writes;
