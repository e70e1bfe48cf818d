use domain::Refusal;
use sqlx::migrate::MigrateError;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The caller's mistake. Nothing was changed.
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("Too many attempts. Try again in {}.", domain::text::count(.seconds.div_ceil(60) as usize, "minute", "minutes"))]
    Throttled { seconds: u64 },
    #[error("Too many people are signing in at once. Try again in a moment.")]
    Busy,
    #[error("The database's disk is full, so nothing was saved.")]
    DiskFull,
    #[error(
        "Another change has held the database for too long, so nothing was saved. Try again in a moment."
    )]
    Locked,
    #[error("the database URL must be sqlite:FILE or postgres://…")]
    UnknownEngine,
    #[error("this database was written by a newer version of Rolewright, and was left untouched")]
    NewerSchema,
    /// A file or database that the operator named cannot serve as asked.
    #[error("{0}")]
    Unsuitable(String),
    #[error("the database could not be migrated: {0}")]
    Migration(MigrateError),
    #[error("the database failed: {0}")]
    Database(sqlx::Error),
    #[error("the database did not answer in time")]
    Unconfirmed,
    #[error("stored data could not be read: {0}")]
    Unreadable(String),
    #[error("the system failed: {0}")]
    System(String),
}

// Not `#[from]`, which would also make it the source, and have its text printed twice.
impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        match error.as_database_error().and_then(|error| error.code()).as_deref() {
            // SQLITE_FULL, SQLITE_IOERR_SHMSIZE, and Postgres's disk_full.
            Some("13" | "4874" | "53100") => Self::DiskFull,
            // SQLITE_BUSY, and Postgres's lock_not_available.
            Some("5" | "55P03") => Self::Locked,
            // Postgres's untranslatable_character.
            Some("22P05") => Self::Refused(Refusal::invalid(
                "",
                "The database cannot store one of these characters, because its encoding is not UTF-8. Leave \
                 the character out, or ask whoever runs this server to convert the database.",
            )),
            _ => Self::Database(error),
        }
    }
}

impl From<MigrateError> for Error {
    fn from(error: MigrateError) -> Self {
        match error {
            MigrateError::VersionMissing(_) => Self::NewerSchema,
            other => Self::Migration(other),
        }
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Unreadable(error.to_string())
    }
}

impl From<tower_sessions::session::Error> for Error {
    fn from(error: tower_sessions::session::Error) -> Self {
        Self::System(error.to_string())
    }
}
