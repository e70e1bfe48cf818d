//! The console.
//!
//! Pages are rendered on the server, and every form is a plain form that posts to a server function. Only
//! the [`islands`] are compiled for the browser and hydrated, so the bundle stays small as pages are added.
//! No rule lives here: pages ask `domain` what to show, and server functions hand commands to `store`.

#![recursion_limit = "256"]

pub mod answer;
pub mod islands;

#[cfg(feature = "ssr")]
mod actions;
#[cfg(feature = "ssr")]
mod choices;
#[cfg(feature = "ssr")]
mod draft;
#[cfg(feature = "ssr")]
mod flash;
#[cfg(feature = "ssr")]
mod pages;
#[cfg(feature = "ssr")]
mod review;
#[cfg(feature = "ssr")]
mod routes;
#[cfg(feature = "ssr")]
mod ui;
#[cfg(feature = "ssr")]
mod visit;

#[cfg(feature = "ssr")]
pub use self::{
    pages::users::export::users_file_headers,
    routes::{router, routes},
    visit::{Console, DemoAccount, origin},
};
