//! Every address of the console. A page's kind decides who gets as far as its code.

use std::sync::Arc;

use axum::Router;
use axum::extract::{DefaultBodyLimit, Request};
use axum::http::Method;
use axum::response::Response;
use axum::routing::{MethodRouter, get, post};
use domain::Refusal;

use crate::actions;
use crate::answer::Failure;
use crate::pages::{
    access, account, audit, elsewhere, groups, home, keys, legacy, link, migration, organization, ownership,
    resources, roles, sign_in, staff, users,
};
use crate::ui::Shown;
use crate::visit::{Console, Place, Viewer, Visit};

type Route = (&'static str, MethodRouter<Console>);

fn signed_in<F: Future<Output = Response> + Send>(
    page: impl Fn(Viewer) -> F + Send + Sync + 'static,
) -> MethodRouter<Console> {
    let page = Arc::new(page);
    get(|visit: Visit| async move {
        match visit.viewer().await {
            Ok(viewer) => page(viewer).await,
            Err(failure) => visit.fail(failure),
        }
    })
}

fn for_staff<F: Future<Output = Response> + Send + 'static>(page: fn(Viewer) -> F) -> MethodRouter<Console> {
    signed_in(move |viewer| async move {
        match viewer.author().require_vendor() {
            Ok(()) => page(viewer).await,
            Err(refusal) => viewer.show(|| Err(refusal.into())),
        }
    })
}

/// A page of the organization that the address names, for those who may enter it.
fn inside_with<F: Future<Output = Response> + Send>(
    page: impl Fn(Place) -> F + Copy + Send + Sync + 'static,
) -> MethodRouter<Console> {
    signed_in(move |viewer| async move {
        match viewer.enter_alias(viewer.param("alias")).await {
            Ok(place) => page(place).await,
            Err(failure) => viewer.show(|| Err(failure)),
        }
    })
}

/// As [`inside_with`], for a page that needs nothing but the organization's snapshot.
fn inside(page: fn(&Place) -> Shown) -> MethodRouter<Console> {
    inside_with(move |place| async move { place.show(|| page(&place)) })
}

fn pages() -> Vec<Route> {
    vec![
        ("/", signed_in(sign_in::start)),
        ("/sign-in", get(sign_in::page)),
        ("/sign-in/choose", get(sign_in::choice_page)),
        ("/link/{token}", get(link::page)),
        ("/account", signed_in(account::page)),
        ("/o/{alias}", inside(home::page)),
        ("/o/{alias}/roles", inside(roles::list)),
        ("/o/{alias}/new-role", inside(roles::new)),
        ("/o/{alias}/matrix", inside(roles::matrix::page)),
        ("/o/{alias}/matrix.csv", inside_with(roles::matrix::download)),
        ("/o/{alias}/compare", inside(roles::matrix::compare)),
        ("/o/{alias}/permissions/{name}", inside(access::holders::of_permission)),
        ("/o/{alias}/checker", inside_with(access::checker::page)),
        ("/o/{alias}/roles/{api_id}", inside(roles::edit)),
        ("/o/{alias}/roles/{api_id}/replace-deprecated", inside(roles::confirm_replace)),
        ("/o/{alias}/roles/{api_id}/reset", inside(roles::confirm_reset)),
        ("/o/{alias}/roles/{api_id}/delete", inside(roles::confirm_delete)),
        ("/o/{alias}/roles/{api_id}/history", inside_with(roles::history::list)),
        ("/o/{alias}/roles/{api_id}/history/{number}", inside_with(roles::history::version)),
        ("/o/{alias}/roles/{api_id}/history/{number}/restore", inside_with(roles::history::confirm_restore)),
        ("/o/{alias}/users", inside(users::list)),
        ("/o/{alias}/users.csv", inside_with(users::export::download)),
        ("/o/{alias}/import-users", inside(users::import::page)),
        ("/o/{alias}/new-user", inside(users::new)),
        ("/o/{alias}/users/{id}", inside(users::edit)),
        ("/o/{alias}/users/{id}/access", inside(access::user::page)),
        ("/o/{alias}/users/{id}/disable", inside(users::confirm_disable)),
        ("/o/{alias}/users/{id}/delete", inside(users::confirm_delete)),
        ("/o/{alias}/groups", inside(groups::list)),
        ("/o/{alias}/new-group", inside(groups::new)),
        ("/o/{alias}/groups/{id}", inside(groups::edit)),
        ("/o/{alias}/groups/{id}/move", inside(groups::move_dialog)),
        ("/o/{alias}/groups/{id}/delete", inside(groups::confirm_delete)),
        ("/o/{alias}/resources/{type}", inside(resources::list)),
        ("/o/{alias}/new/{type}", inside(resources::new)),
        ("/o/{alias}/resources/{type}/{id}", inside(resources::edit)),
        ("/o/{alias}/resources/{type}/{id}/share", inside(resources::sharing::dialog)),
        ("/o/{alias}/resources/{type}/{id}/access", inside(access::holders::of_resource)),
        ("/o/{alias}/resources/{type}/{id}/delete", inside(resources::confirm_delete)),
        ("/o/{alias}/elsewhere/{type}", inside_with(elsewhere::list)),
        ("/o/{alias}/elsewhere/{type}/{owner}/{id}", inside_with(elsewhere::page)),
        ("/o/{alias}/organization", inside(organization::page)),
        ("/o/{alias}/organization/transfer", inside(ownership::dialog)),
        ("/o/{alias}/migration", inside_with(migration::page)),
        ("/o/{alias}/migration/{step}/people", inside_with(migration::people::page)),
        ("/o/{alias}/migration/{step}/roles/{api_id}", inside_with(migration::people::of_role)),
        ("/o/{alias}/business-fields", inside(legacy::business_fields)),
        ("/o/{alias}/sidebar-pages", inside(legacy::sidebar_pages)),
        ("/o/{alias}/keys", inside_with(keys::of_organization)),
        ("/o/{alias}/audit", inside_with(audit::list)),
        ("/o/{alias}/audit/export", inside_with(audit::export)),
        ("/o/{alias}/audit/{sequence}", inside_with(audit::entry)),
        ("/keys/{id}/revoke", signed_in(keys::confirm_revoke)),
        ("/staff", for_staff(staff::directory::list)),
        ("/staff/new-organization", for_staff(staff::directory::new)),
        ("/staff/organizations/{id}", for_staff(staff::terms::page)),
        ("/staff/new-batch", for_staff(staff::bulk::confirm)),
        ("/staff/batches", for_staff(staff::batches::list)),
        ("/staff/batches/{id}", for_staff(staff::batches::page)),
        ("/staff/catalogs", for_staff(staff::catalogs::list)),
        ("/staff/catalogs/{name}", for_staff(staff::catalogs::page)),
        ("/staff/team", for_staff(staff::team::page)),
        ("/staff/keys", for_staff(keys::of_staff)),
        ("/staff/audit", for_staff(audit::list)),
        ("/staff/audit/export", for_staff(audit::export)),
        ("/staff/audit/{sequence}", for_staff(audit::entry)),
    ]
}

/// The forms that carry a file, and so cannot go through a server function.
fn uploads() -> Vec<Route> {
    let import = post(|visit: Visit, request: Request| async move {
        let viewer = match visit.viewer().await {
            Ok(viewer) => viewer,
            Err(failure) => return visit.fail(failure),
        };
        match viewer.enter_alias(viewer.param("alias")).await {
            Ok(place) => users::import::receive(place, request).await,
            Err(failure) => viewer.show(|| Err(failure)),
        }
    });
    // It bounds its body itself, so as to say that a file is too large.
    vec![("/o/{alias}/import-users", import.layer(DefaultBodyLimit::disable()))]
}

fn server_functions() -> impl Iterator<Item = &'static str> {
    leptos::server_fn::axum::server_fn_paths().map(|(path, _)| path)
}

/// The method and path of every page and server function.
pub fn routes() -> Vec<(Method, &'static str)> {
    let pages = pages().into_iter().map(|(path, _)| (Method::GET, path));
    let forms = uploads().into_iter().map(|(path, _)| path).chain(server_functions());
    pages.chain(forms.map(|path| (Method::POST, path))).collect()
}

/// Needs a session layer around it.
pub fn router(console: Console) -> Router {
    let all =
        pages().into_iter().chain(uploads()).chain(server_functions().map(|path| (path, post(actions::run))));
    let not_found = |visit: Visit| async move {
        let failure = Failure::from(Refusal::not_found("page"));
        match visit.viewer().await {
            Ok(viewer) => viewer.show(|| Err(failure)),
            Err(_) => visit.fail(failure),
        }
    };
    all.fold(Router::new(), |router, (path, handler)| router.route(path, handler))
        .fallback(not_found)
        .with_state(console)
}
