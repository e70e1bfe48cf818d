//! The state that all requests share.

use std::sync::Arc;

use store::Store;

/// What the console needs from the server that embeds it.
#[derive(Debug, Clone)]
pub struct AppState {
    pub store: Store,
    /// The scheme and host to put in links, such as `https://roles.example.com`. `None` uses the request's
    /// `Host` header.
    pub public_url: Option<Arc<str>>,
    /// The URL path of the folder with the stylesheet and the bundle. It changes with their contents.
    pub assets: &'static str,
    /// Whether the WebAssembly bundle was built. Without it, the islands stay plain HTML.
    pub has_bundle: bool,
    /// The accounts to offer on the sign-in page. Empty outside the demo.
    pub demo_accounts: &'static [DemoAccount],
}

/// An account that the demo's sign-in page offers with one click.
#[derive(Debug, Clone, Copy)]
pub struct DemoAccount {
    /// A short description of the person.
    pub who: &'static str,
    pub email: &'static str,
    pub password: &'static str,
}
