//! An organization's settings, its owner, and API keys.

mod api_keys;
mod ownership;
mod settings;

use crate::shell::Route;

pub fn routes() -> Vec<Route> {
    vec![
        Route::org_page("/o/{alias}/organization", settings::page),
        Route::org_page("/o/{alias}/organization/transfer", ownership::dialog),
        Route::org_async("/o/{alias}/keys", api_keys::of_organization),
        Route::staff("/staff/keys", api_keys::of_staff),
        Route::signed_in("/keys/{id}/revoke", api_keys::confirm_revoke),
    ]
}
