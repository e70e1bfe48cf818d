//! One suite, run on SQLite and on Postgres.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

/// Makes two tests of each story, one for each engine.
macro_rules! on_both_engines {
    ($($story:ident),* $(,)?) => {$(
        mod $story {
            #[tokio::test]
            async fn sqlite() {
                super::$story(crate::test_store::TestStore::sqlite().await).await;
            }

            #[tokio::test]
            #[ignore = "needs Postgres: run make test"]
            async fn postgres() {
                super::$story(crate::test_store::TestStore::postgres().await).await;
            }
        }
    )*};
}

mod audit;
mod backups;
mod batches;
mod identity;
mod lists;
mod refusals;
mod role_history;
mod test_store;
mod upgrades;
mod writes;
