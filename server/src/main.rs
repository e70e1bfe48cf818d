use std::process::ExitCode;

use clap::Parser;

/// glibc's allocator keeps the 19 MiB of nearly every password hash, so that sign-ins made the server grow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[tokio::main]
async fn main() -> ExitCode {
    rolewright::cli::Cli::parse().run().await
}
