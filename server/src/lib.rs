//! The `rolewright` binary: its command line, its HTTP API, and the server around the console.

pub mod api;
pub mod cli;
pub mod demo;
mod files;
pub mod web;
