//! The command line. Results go to standard output, and errors to standard error.

mod audit;
mod catalog;
mod check;
mod copies;
mod key;
mod org;
mod serve;
mod spreadsheet;
mod staff;
mod upgrade;
mod warnings;

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, Result};
use clap::{Args, CommandFactory, Parser, Subcommand};
use domain::Organization;
use store::Store;
use tokio::sync::OnceCell;

/// A roles-and-permissions console for multi-tenant products.
#[derive(Debug, Parser)]
#[command(name = "rolewright", version)]
pub struct Cli {
    #[command(flatten)]
    database: Database,

    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Args)]
struct Database {
    /// sqlite:FILE or postgres://…
    #[arg(
        long = "database",
        global = true,
        env = "DATABASE_URL",
        hide_env_values = true,
        default_value = "sqlite:rolewright.db",
        value_name = "URL"
    )]
    url: String,

    #[arg(skip)]
    opened: OnceCell<Store>,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Serve the console and the API
    Serve(serve::Options),
    /// Serve a throwaway database of example organizations
    Demo(serve::Options),
    /// Load, upgrade, check and list catalogs
    #[command(subcommand)]
    Catalog(catalog::Command),
    /// Apply and export organization files
    #[command(subcommand)]
    Org(org::Command),
    /// Read users from a spreadsheet
    #[command(subcommand)]
    Import(spreadsheet::Import),
    /// Write users for a spreadsheet
    #[command(subcommand)]
    Export(spreadsheet::Export),
    /// Create, list and revoke API keys
    #[command(subcommand)]
    Key(key::Command),
    /// Print a decision and its reason. Exits with 0 if allowed, 1 if denied, and 2 on an error
    Check(check::Check),
    /// Verify and export the audit log
    #[command(subcommand)]
    Audit(audit::Command),
    /// List the staff, and recover a lost password
    #[command(subcommand)]
    Staff(staff::Command),
    /// Bring the database's schema up to date, and do nothing else
    Migrate,
    /// Copy a live SQLite database to a new file
    Backup { file: PathBuf },
    /// Copy a whole installation from SQLite to an empty Postgres database
    CopyToPostgres {
        /// postgres://…
        #[arg(value_name = "URL")]
        destination: String,
    },
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
}

const DENIED: u8 = 1;
/// Also what clap exits with.
const ERROR: u8 = 2;

impl Cli {
    pub async fn run(self) -> ExitCode {
        let outcome = self.dispatch().await;
        if let Some(store) = self.database.opened.get() {
            store.close().await;
        }
        outcome.unwrap_or_else(|error| {
            eprintln!("error: {error:#}");
            ExitCode::from(ERROR)
        })
    }

    async fn dispatch(&self) -> Result<ExitCode> {
        let database = &self.database;
        let mut exit = ExitCode::SUCCESS;
        if !matches!(self.command, Command::Serve(_) | Command::Demo(_)) {
            warnings::print_to_stderr();
        }
        let output = match &self.command {
            Command::Serve(options) => return serve::serve(database, options).await.map(|()| exit),
            Command::Demo(options) => return serve::demo(options).await.map(|()| exit),
            Command::Catalog(command) => command.run(database).await?,
            Command::Org(command) => command.run(database).await?,
            Command::Import(command) => command.run(database).await?,
            Command::Export(command) => command.run(database).await?,
            Command::Key(command) => command.run(database).await?,
            Command::Audit(command) => {
                let (is_sound, output) = command.run(database).await?;
                exit = if is_sound { exit } else { ExitCode::FAILURE };
                output
            }
            Command::Staff(command) => command.run(database).await?,
            Command::Migrate => {
                database.open().await.map(|_| "The database's schema is up to date.\n".into())?
            }
            Command::Backup { file } => copies::back_up(database, file).await?,
            Command::CopyToPostgres { destination } => copies::to_postgres(database, destination).await?,
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Self::command(), "rolewright", &mut script);
                String::from_utf8(script)?
            }
            Command::Check(check) => {
                let (allowed, reason) = check.run(database).await?;
                exit = if allowed { exit } else { ExitCode::from(DENIED) };
                format!("{}: {reason}\n", if allowed { "allowed" } else { "denied" })
            }
        };
        match std::io::stdout().write_all(output.as_bytes()) {
            // A reader such as `head` has seen enough.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(exit),
        }
    }
}

impl Database {
    async fn connect(&self) -> Result<Store> {
        Store::open(&self.url).await.map_err(|error| anyhow::anyhow!("could not open the database: {error}"))
    }

    /// Only when a command gets as far as needing it, so that a bad file creates no database.
    async fn open(&self) -> Result<Store> {
        self.opened.get_or_try_init(|| self.connect()).await.cloned()
    }

    async fn open_existing(&self) -> Result<Store> {
        store::require_installation(&self.url).await?;
        self.open().await
    }
}

async fn organization(store: &Store, alias: &str) -> Result<Arc<Organization>> {
    let id = store
        .organization_id(alias)
        .await?
        .with_context(|| format!("there is no organization with the alias {alias}"))?;
    Ok(store.organization(id).await?)
}

fn table<const N: usize>(head: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let rows: Vec<[String; N]> = [head.map(str::to_owned)].into_iter().chain(rows).collect();
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>()
    };
    rows.iter().map(|row| format!("{}\n", line(row).trim_end())).collect()
}
