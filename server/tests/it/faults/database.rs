//! A test's own connection to the database, with which it inspects rows and blocks writers.

use sqlx::{AnyConnection, AssertSqlSafe, Connection, Row};
use tokio::runtime::{Builder, Runtime};

pub struct Database {
    connection: Option<AnyConnection>,
    runtime: Runtime,
    pub is_sqlite: bool,
}

impl Database {
    pub fn open(url: &str) -> Self {
        sqlx::any::install_default_drivers();
        let runtime = Builder::new_current_thread().enable_all().build().unwrap();
        let connection = Some(runtime.block_on(AnyConnection::connect(url)).unwrap());
        Self { connection, runtime, is_sqlite: url.starts_with("sqlite:") }
    }

    fn attempt(&mut self, sql: &str) -> sqlx::Result<()> {
        self.runtime
            .block_on(sqlx::raw_sql(AssertSqlSafe(sql)).execute(self.connection.as_mut().unwrap()))
            .map(drop)
    }

    pub fn execute(&mut self, sql: &str) {
        self.attempt(sql).unwrap();
    }

    /// Prepares no statement, so that it also works through PgBouncer.
    fn rows(&mut self, sql: &str) -> Vec<sqlx::any::AnyRow> {
        let rows = sqlx::raw_sql(AssertSqlSafe(sql)).fetch_all(self.connection.as_mut().unwrap());
        self.runtime.block_on(rows).unwrap()
    }

    pub fn count(&mut self, rows: &str) -> usize {
        self.rows(&format!("SELECT COUNT(*) FROM {rows}"))[0].get::<i64, _>(0) as usize
    }

    /// The first column of each row.
    pub fn texts(&mut self, sql: &str) -> Vec<String> {
        self.rows(sql).iter().map(|row| row.get(0)).collect()
    }

    /// Gives an empty database the schema of an earlier version.
    pub fn migrate_to(&mut self, version: i64) {
        let migrator = sqlx::migrate!("../migrations");
        self.runtime.block_on(migrator.run_to(version, self.connection.as_mut().unwrap())).unwrap();
    }

    /// How many audit entries record this action as done.
    pub fn entries(&mut self, action: &str) -> usize {
        self.count(&format!("audit WHERE refused = 0 AND action = '{action}'"))
    }

    /// Whether another connection is in the middle of a write to an organization.
    pub fn is_being_written(&mut self) -> bool {
        let lock = match self.is_sqlite {
            true => "PRAGMA busy_timeout = 0; BEGIN IMMEDIATE; ROLLBACK",
            false => "SELECT id FROM organizations FOR NO KEY UPDATE NOWAIT",
        };
        self.attempt(lock).is_err()
    }

    /// Until [`Self::release`], writers wait: on Postgres at their last step, and on SQLite at their first.
    pub fn block_writers(&mut self) {
        self.execute(if self.is_sqlite {
            "BEGIN IMMEDIATE"
        } else {
            "BEGIN; SELECT * FROM audit_head FOR UPDATE"
        });
    }

    pub fn release(&mut self) {
        self.execute("ROLLBACK");
    }

    /// How many connections are waiting for a lock. Postgres only.
    pub fn waiting_writers(&mut self) -> usize {
        self.execute("SELECT pg_stat_clear_snapshot()");
        self.count("pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'")
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        self.connection.take().map(|connection| self.runtime.block_on(connection.close()));
    }
}
