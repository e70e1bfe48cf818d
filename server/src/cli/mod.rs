//! The command line. Results go to standard output, and errors to standard error.

mod serve;

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Parser, Subcommand};
use store::Store;

/// A roles-and-permissions console for multi-tenant products.
#[derive(Debug, Parser)]
#[command(name = "rolewright", version)]
pub struct Cli {
    /// sqlite:FILE or postgres://…
    #[arg(
        long,
        global = true,
        env = "DATABASE_URL",
        hide_env_values = true,
        default_value = "sqlite:rolewright.db",
        value_name = "URL"
    )]
    database: String,

    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Serve the console and the API
    Serve(serve::Options),
    /// Serve a throwaway database of example organizations
    Demo(serve::Options),
}

/// Also what clap exits with. It leaves 1 free to mean "denied".
const ERROR: u8 = 2;

impl Cli {
    pub async fn run(self) -> ExitCode {
        self.dispatch().await.unwrap_or_else(|error| {
            eprintln!("error: {error:#}");
            ExitCode::from(ERROR)
        })
    }

    async fn dispatch(self) -> Result<ExitCode> {
        let open = async || Store::open(&self.database).await.context("could not open the database");
        match &self.command {
            Command::Serve(options) => serve::serve(open().await?, options).await?,
            Command::Demo(options) => serve::demo(options).await?,
        }
        Ok(ExitCode::SUCCESS)
    }
}
