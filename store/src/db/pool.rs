//! The connection pool, which also works through a pooler such as PgBouncer.
//!
//! sqlx prepares a statement and runs it in two exchanges. Outside a transaction, a pooler may send those to
//! different servers. So behind one, each query gets a transaction of its own.

use std::time::Duration;

use futures_util::future::BoxFuture;
use futures_util::stream::{self, BoxStream};
use futures_util::{FutureExt, StreamExt, TryFutureExt, TryStreamExt};
use sqlx::any::{AnyQueryResult, AnyRow, AnyStatement, AnyTypeInfo};
use sqlx::{Any, AnyPool, Describe, Either, Execute, Executor, SqlStr, Transaction};

use super::postgres;

/// How long `BEGIN` may wait behind a pooler. One with no free server connection would keep it waiting for
/// minutes.
const POOLER_TIMEOUT: Duration = Duration::from_secs(20);

/// sqlx's pool, wrapped so that behind a pooler each query runs in a transaction.
#[derive(Debug)]
pub(crate) struct Pool {
    pub(super) connections: AnyPool,
    pub(super) is_behind_pooler: bool,
}

impl Pool {
    pub(super) async fn begin(&self, statement: &'static str) -> sqlx::Result<Transaction<'static, Any>> {
        let begin = self.connections.begin_with(statement);
        if !self.is_behind_pooler {
            return begin.await;
        }
        tokio::time::timeout(POOLER_TIMEOUT, begin).await.unwrap_or(Err(sqlx::Error::PoolTimedOut))
    }
}

impl<'p> Executor<'p> for &'p Pool {
    type Database = Any;

    fn fetch_many<'e, 'q: 'e, E>(
        self,
        query: E,
    ) -> BoxStream<'e, sqlx::Result<Either<AnyQueryResult, AnyRow>>>
    where
        'p: 'e,
        E: 'q + Execute<'q, Any>,
    {
        if !self.is_behind_pooler {
            return self.connections.fetch_many(query);
        }
        let results = async move {
            let mut transaction = self.begin(postgres::BEGIN_WRITE).await?;
            let results: Vec<_> = transaction.fetch_many(query).try_collect().await?;
            transaction.commit().await?;
            Ok(stream::iter(results).map(Ok))
        };
        results.try_flatten_stream().boxed()
    }

    fn fetch_optional<'e, 'q: 'e, E>(self, query: E) -> BoxFuture<'e, sqlx::Result<Option<AnyRow>>>
    where
        'p: 'e,
        E: 'q + Execute<'q, Any>,
    {
        if !self.is_behind_pooler {
            return self.connections.fetch_optional(query);
        }
        async move { self.fetch(query).try_next().await }.boxed()
    }

    fn prepare_with<'e>(
        self,
        sql: SqlStr,
        parameters: &'e [AnyTypeInfo],
    ) -> BoxFuture<'e, sqlx::Result<AnyStatement>>
    where
        'p: 'e,
    {
        self.connections.prepare_with(sql, parameters)
    }

    fn describe<'e>(self, sql: SqlStr) -> BoxFuture<'e, sqlx::Result<Describe<Any>>>
    where
        'p: 'e,
    {
        self.connections.describe(sql)
    }
}
