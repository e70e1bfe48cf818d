//! The `rolewright` binary: its command line, its HTTP API, and the server around the console.
//!
//! Each module uses only those above it in this table.
//!
//! | Module | Holds |
//! | --- | --- |
//! | `log_target` | The names under which the server logs |
//! | [`http`] | The listener, middleware, errors, metrics and static assets |
//! | [`api`] | The endpoints, and the OpenAPI document that is generated from them |
//! | [`router`] | The console, the API and the middleware, assembled into one service |
//! | `jobs` | The list of periodic jobs |
//! | `files` | The reader of catalog and organization files |
//! | [`demo`] | The demo's data |
//! | [`cli`] | The commands, among them `serve` |

pub mod api;
pub mod cli;
mod compat;
pub mod demo;
mod files;
pub mod http;
mod jobs;
mod log_target;
pub mod router;

#[doc(hidden)]
pub use self::compat::web;
