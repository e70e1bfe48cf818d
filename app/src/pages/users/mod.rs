//! Users: the list, the form for one user, their account's status, and CSV import and export.

mod access_fields;
mod account_status;
pub mod export;
mod form;
mod import;
mod list;
mod list_columns;
mod rights;

use crate::shell::Route;

pub fn routes() -> Vec<Route> {
    vec![
        Route::org_page("/o/{alias}/users", list::page),
        Route::org_page("/o/{alias}/new-user", form::new),
        Route::org_page("/o/{alias}/users/{id}", form::edit),
        Route::org_page("/o/{alias}/users/{id}/disable", account_status::confirm_disable),
        Route::org_page("/o/{alias}/users/{id}/delete", account_status::confirm_delete),
        Route::org_async("/o/{alias}/users.csv", export::download),
        Route::org_page("/o/{alias}/import-users", import::page),
        Route::org_upload("/o/{alias}/import-users", import::receive),
    ]
}
