//! Connecting to Postgres, directly or through a pooler, and keeping its schema current.

use std::time::Duration;

use sqlx::any::AnyPoolOptions;
use sqlx::migrate::{MigrateError, Migrator};
use sqlx::{AnyConnection, Connection, Executor, Row};

use super::{Database, MIGRATOR, Pool, postgres_url};
use crate::{Error, Result};

/// Begins a write. Writers lock a row and then read what the previous writer committed, which needs this
/// isolation level, whatever the database's default is. The timeouts keep a server that was cut off from
/// holding its locks for hours.
pub(super) const BEGIN_WRITE: &str = "BEGIN ISOLATION LEVEL READ COMMITTED; \
     SET LOCAL idle_in_transaction_session_timeout = '2min'; SET LOCAL lock_timeout = '20s'";
pub(super) const BEGIN_SNAPSHOT: &str =
    "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL lock_timeout = '20s'";
/// The same isolation level and lock timeout, for queries outside a transaction. It is never sent through a
/// pooler, where it would affect other clients.
const SESSION_SETTINGS: &str =
    "SET default_transaction_isolation = 'read committed'; SET lock_timeout = '20s'";

/// Takes the lock that serializes migrations. The lock ends with its transaction, so it cannot be left behind
/// on a pooler's connection. The number is "rolewrgt" in ASCII.
const LOCK_MIGRATIONS: &str = "SELECT pg_advisory_xact_lock(8245928625791395700)";

const CONNECT_TIMEOUT: Duration = Duration::from_secs(15);

/// What a first connection learns about the database.
struct Server {
    is_behind_pooler: bool,
    encoding: String,
    has_schema: bool,
}

impl Server {
    /// Connects once, to read the encoding and to detect a pooler.
    ///
    /// sqlx sets `extra_float_digits` as it connects. A pooler opens its own connections to the server, so
    /// behind one that setting does not come from the client.
    async fn inspect(url: &str) -> sqlx::Result<Self> {
        let query = "SELECT current_setting('server_encoding') AS encoding,
             to_regclass('_sqlx_migrations') IS NOT NULL AS has_schema,
             (SELECT source <> 'client' FROM pg_settings WHERE name = 'extra_float_digits') AS is_pooled";
        let mut connection = AnyConnection::connect(url).await?;
        // Use a transaction, so that a pooler that does not allow them fails here rather than later.
        let mut transaction = connection.begin().await?;
        let row = transaction.fetch_one(query).await?;
        transaction.commit().await?;
        connection.close().await?;
        Ok(Self {
            is_behind_pooler: row.try_get("is_pooled")?,
            encoding: row.try_get("encoding")?,
            has_schema: row.try_get("has_schema")?,
        })
    }

    /// Refuses a new database that is not UTF-8. One that is in use already only gets a warning.
    fn check_encoding(&self) -> Result<()> {
        let encoding = &self.encoding;
        if encoding == "UTF8" {
            return Ok(());
        }
        let remedy = "CREATE DATABASE … ENCODING 'UTF8' TEMPLATE template0";
        if !self.has_schema {
            return Err(Error::Unsuitable(format!(
                "its encoding is {encoding}, and Rolewright needs UTF8 to store everyone's name. Create it with \
                 {remedy}"
            )));
        }
        tracing::warn!(
            "the database's encoding is {encoding}, not UTF8, so some names cannot be stored. To fix that, \
             restore a pg_dump of it into a database made with {remedy}"
        );
        Ok(())
    }
}

/// Returns the pool, and the URL for connections outside it.
pub(super) async fn open(url: &str, options: AnyPoolOptions) -> Result<(Pool, String)> {
    let mut url = postgres_url::parse(url)?;
    let inspected = tokio::time::timeout(CONNECT_TIMEOUT, Server::inspect(url.as_str())).await;
    let server = inspected.map_err(|_| no_answer())?.map_err(explain_failed_connection)?;
    server.check_encoding()?;
    let mut options = options.max_connections(10);
    if server.is_behind_pooler {
        // A named prepared statement would stay on a server connection that other clients use next.
        url.query_pairs_mut().append_pair("statement-cache-capacity", "0");
    } else {
        options = options.after_connect(|connection, _| {
            Box::pin(async move { connection.execute(SESSION_SETTINGS).await.map(drop) })
        });
    }
    let connections = options.connect_lazy(url.as_str())?;
    Ok((Pool { connections, is_behind_pooler: server.is_behind_pooler }, url.into()))
}

fn no_answer() -> Error {
    Error::Unsuitable(format!(
        "Postgres did not answer within {} seconds. Check its address and, behind PgBouncer, that the pool \
         has a free server connection",
        CONNECT_TIMEOUT.as_secs()
    ))
}

/// Adds advice to the errors that a mistake in the configuration causes.
fn explain_failed_connection(error: sqlx::Error) -> Error {
    let text = error.to_string();
    let advice = if text.contains("unsupported startup parameter: extra_float_digits") {
        "In pgbouncer.ini, set ignore_startup_parameters = extra_float_digits"
    } else if text.contains("statement pooling mode") {
        "In pgbouncer.ini, set pool_mode = transaction"
    } else if text.contains("invalid peer certificate") {
        "The server's certificate must be signed by the authority in sslrootcert (or PGSSLROOTCERT, or \
         ~/.postgresql/root.crt), and must not itself be an authority's certificate"
    } else if matches!(&error, sqlx::Error::Io(cause) if cause.kind() == std::io::ErrorKind::NotFound) {
        "Check the paths of the socket and of sslrootcert, sslcert and sslkey"
    } else {
        return error.into();
    };
    Error::Unsuitable(format!("{text}. {advice}"))
}

/// The version of the schema, or 0 if there is none. It only reads, so it needs no right to change tables.
async fn schema_version(connection: &mut AnyConnection) -> Result<i64> {
    let exists = sqlx::query_scalar::<_, bool>("SELECT to_regclass('_sqlx_migrations') IS NOT NULL");
    if !exists.fetch_one(&mut *connection).await? {
        return Ok(0);
    }
    let applied =
        sqlx::query_as("SELECT version, checksum FROM _sqlx_migrations WHERE success ORDER BY version");
    let applied: Vec<(i64, Vec<u8>)> = applied.fetch_all(connection).await?;
    for (version, checksum) in &applied {
        let known = MIGRATOR.iter().find(|known| known.version == *version).ok_or(Error::NewerSchema)?;
        if *known.checksum != **checksum {
            return Err(Error::Migration(MigrateError::VersionMismatch(*version)));
        }
    }
    Ok(applied.last().map_or(0, |(version, _)| *version))
}

/// Applies the migrations that are due, all or none.
pub(super) async fn migrate(database: &Database) -> Result<()> {
    let latest = MIGRATOR.iter().map(|migration| migration.version).max().unwrap_or(0);
    let mut write = database.write().await?;
    let current = schema_version(&mut write).await?;
    if current < latest {
        write.execute(LOCK_MIGRATIONS).await.map_err(|error| match error.into() {
            Error::Locked => Error::Unsuitable(
                "another process has been migrating it for 20 seconds. Try again when that one is done"
                    .into(),
            ),
            other => other,
        })?;
        // Turn off sqlx's own lock, which belongs to the connection and has no time limit.
        let mut migrator = Migrator::with_migrations(MIGRATOR.iter().cloned().collect());
        migrator.set_locking(false);
        let migrated = migrator.run_direct(None, &mut *write, false).await;
        migrated.map_err(|error| explain_failed_migration(error, current, latest))?;
    }
    check_privileges(&mut write).await?;
    write.commit().await
}

/// Refuses a role that has no right at all on some table, as after a migration that added one. The server
/// would start, and then fail each request that needs that table.
async fn check_privileges(connection: &mut AnyConnection) -> Result<()> {
    let tables = MIGRATOR.iter().flat_map(|migration| migration.sql.as_str().lines());
    let tables = tables.filter_map(|line| line.strip_prefix("CREATE TABLE ")?.split(' ').next());
    let denied = sqlx::query_scalar(
        "SELECT name FROM unnest(string_to_array($1, ',')) AS name
         WHERE NOT has_table_privilege(to_regclass(name), 'SELECT, INSERT, UPDATE, DELETE')",
    );
    let denied: Vec<String> = denied.bind(Vec::from_iter(tables).join(",")).fetch_all(connection).await?;
    if denied.is_empty() {
        return Ok(());
    }
    Err(Error::Unsuitable(format!(
        "this role may not use every table. As their owner, run GRANT SELECT, INSERT, UPDATE, DELETE ON {} TO \
         this role",
        denied.join(", ")
    )))
}

fn explain_failed_migration(error: MigrateError, current: i64, latest: i64) -> Error {
    let (MigrateError::Execute(cause) | MigrateError::ExecuteMigration(cause, _)) = &error else {
        return error.into();
    };
    let Some(cause) = cause.as_database_error() else { return error.into() };
    let advice = match cause.code().as_deref() {
        // insufficient_privilege, and invalid_schema_name for a role that may use no schema.
        Some("42501" | "3F000") => {
            "Run `rolewright migrate` once as a role that owns the tables and may create them, then start again"
        }
        // lock_not_available
        Some("55P03") => "Another connection is holding a table; try again when it is done",
        _ => return error.into(),
    };
    Error::Unsuitable(format!(
        "its schema must be migrated from version {current} to {latest}, which failed and changed nothing: {}. \
         {advice}",
        cause.message()
    ))
}
