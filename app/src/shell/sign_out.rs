//! The server function behind the sidebar's sign-out button.

use leptos::prelude::*;

use crate::request::{RequestContext, paths};
use crate::response::{ActionResult, ActionSuccess};

#[server(prefix = "/actions", endpoint = "sign-out")]
pub async fn sign_out() -> ActionResult {
    RequestContext::current()?.session.flush().await?;
    Ok(ActionSuccess::default().then(paths::sign_in()))
}
