//! The `rolewright` binary: its command line, its HTTP API, and the server around the console.
//!
//! The modules are listed lowest first, and each imports only from those before it.

mod log_target;

pub mod http;

pub mod api;

pub mod router;

mod jobs;

mod files;

pub mod demo;

pub mod cli;

mod compat;

#[doc(hidden)]
pub use self::compat::web;
