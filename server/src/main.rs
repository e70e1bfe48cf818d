//! The entry point of the `rolewright` binary.

mod allocator;

use std::process::ExitCode;

use clap::Parser;

#[tokio::main]
async fn main() -> ExitCode {
    tokio::spawn(allocator::release_freed_memory());
    rolewright::cli::Cli::parse().run().await
}
