//! The `rolewright` binary: its command line, and the HTTP server around the console.

pub mod cli;
pub mod demo;
pub mod web;
