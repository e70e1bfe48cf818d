//! `audit verify` and `audit export`.

use std::io::{ErrorKind, Write};

use anyhow::Result;
use clap::{Args, Subcommand};
use domain::support::wording::pluralize;
use domain::{Actor, Authority};
use futures_util::TryStreamExt;
use store::Author;
use store::audit::{Checkpoint, Filter, FilterInput, Format, Log, Verdict};

use super::database::{Database, find_organization};

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Check the hash chain. Exits with 0 if it is intact, 1 if it is broken, and 2 on an error
    Verify {
        /// An entry that the log must still hold, as an earlier run printed it. Can be repeated
        #[arg(long, value_name = "NUMBER:HASH")]
        expect: Vec<Checkpoint>,
    },
    /// Print a log as CSV or JSON Lines, oldest first
    Export(Box<Export>),
}

#[derive(Debug, Args)]
pub struct Export {
    /// The organization whose log it is
    #[arg(long, value_name = "ALIAS", required_unless_present = "staff")]
    org: Option<String>,
    /// The staff's log instead
    #[arg(long, conflicts_with = "org")]
    staff: bool,
    /// csv or jsonl
    #[arg(long, default_value = "csv")]
    format: Format,
    /// An email, part of a name, or "staff"
    #[arg(long)]
    person: Option<String>,
    /// user:EMAIL, group:ID, role:API_ID, TYPE:ID, or part of a name
    #[arg(long)]
    object: Option<String>,
    /// An action such as role.restore, or its first word
    #[arg(long)]
    kind: Option<String>,
    /// done or refused
    #[arg(long)]
    outcome: Option<String>,
    /// The first day, or an RFC 3339 time
    #[arg(long, value_name = "DATE")]
    from: Option<String>,
    /// The last day, or an RFC 3339 time
    #[arg(long, value_name = "DATE")]
    to: Option<String>,
}

impl Command {
    /// Returns whether the command succeeded, and the text to print. An export has streamed its own output.
    pub async fn run(&self, database: &Database) -> Result<(bool, String)> {
        match self {
            Self::Export(export) => export.run(database).await.map(|()| (true, String::new())),
            Self::Verify { expect } => {
                Ok(match database.open_existing().await?.audit().verify(expect).await? {
                    Verdict::Intact(Checkpoint { sequence: 0, .. }) => {
                        (true, "The audit log is empty.\n".into())
                    }
                    Verdict::Intact(last) => {
                        let entries = pluralize(last.sequence.unsigned_abs() as usize, "entry", "entries");
                        (true, format!("The audit log is intact: {entries}.\nLast entry: {last}\n"))
                    }
                    Verdict::Broken(flaw) => (false, format!("The audit log is broken. {flaw}\n")),
                })
            }
        }
    }
}

impl Export {
    async fn run(&self, database: &Database) -> Result<()> {
        let store = database.open_existing().await?;
        let log = match &self.org {
            Some(alias) => Log::of(&Authority::new(
                &*find_organization(&store, alias).await?,
                Actor::Vendor,
                store.now(),
            )?)?,
            None => Log::of_staff(Author::CommandLine)?,
        };
        let input = FilterInput {
            person: self.person.as_deref(),
            object: self.object.as_deref(),
            kind: self.kind.as_deref(),
            outcome: self.outcome.as_deref(),
            from: self.from.as_deref(),
            to: self.to.as_deref(),
        };
        let filter = Filter::from_input(&log, input)?;
        let mut chunks = store.audit().export(log, filter, self.format).await?;
        while let Some(chunk) = chunks.try_next().await? {
            match std::io::stdout().write_all(&chunk) {
                // The reader, such as `head`, has closed the pipe. That is not an error.
                Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
                written => written?,
            }
        }
        Ok(())
    }
}
