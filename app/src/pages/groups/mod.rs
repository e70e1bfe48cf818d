//! Groups: the tree, the form for one group, and moving and deleting one.

mod delete;
mod form;
mod list;
mod members;
mod move_dialog;

use std::sync::Arc;

use domain::model::group::Group;
use domain::support::message::Noun;
use domain::{Authority, Refusal};

use crate::request::OrgContext;
use crate::shell::Route;

pub fn routes() -> Vec<Route> {
    vec![
        Route::org_page("/o/{alias}/groups", list::page),
        Route::org_page("/o/{alias}/new-group", form::new),
        Route::org_page("/o/{alias}/groups/{id}", form::edit),
        Route::org_page("/o/{alias}/groups/{id}/move", move_dialog::dialog),
        Route::org_page("/o/{alias}/groups/{id}/delete", delete::confirm_delete),
    ]
}

/// The catalog's word for a group, in lower case.
fn noun(ctx: &OrgContext) -> String {
    ctx.organization.catalog().labels.group_noun().to_lowercase()
}

/// The group that the path's `{id}` names, if the viewer may see it.
fn group_from_path<'a>(ctx: &OrgContext, authority: &Authority<'a>) -> Result<&'a Arc<Group>, Refusal> {
    authority.group(ctx.param("id").parse().map_err(|_| Refusal::no_such(Noun::Group))?)
}
