//! The server from outside: its HTTP routes in process, and its command line as a real process.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod audit;
mod authzen;
mod command_line;
#[cfg(unix)]
mod faults;
mod guide;
mod harness;
mod management;
mod migration;
mod operations;
mod previews;
mod routes;
mod spreadsheet;
mod web;
