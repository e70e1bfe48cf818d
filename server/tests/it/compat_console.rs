//! Names every public item of the released `app` crate by its released path, so that removing one fails to compile.

#![allow(deprecated, unused_imports)]

use app::answer::{Answer, Direction, Done, Failure, Review, ReviewLine, Secret};
use app::islands::copy::{CopyButton, CopyButtonProps};
use app::islands::picker::{
    Choice, Found, Kind, Picker, PickerModel, PickerProps, SearchChoices, search_choices,
};
use app::islands::role_editor::{
    Branch, EditorModel, Entry, RoleEditor, RoleEditorProps, Saving, UNFOLD, parse_line,
};

#[test]
fn released_response_types_keep_their_names_and_methods() {
    let secret = Secret { label: "Key".into(), value: "rw_1".into(), advice: String::new() };
    let answer: Answer = Ok(Done::notice("Saved.").then("/account").showing(secret));
    assert!(matches!(answer, Ok(Done { location: Some(_), notice: Some(_), secret: Some(_) })));

    let failure = Failure::from(domain::Refusal::not_found("page"));
    assert_eq!(failure.http_status(), 404);
    assert_eq!(failure.into_refusal().kind, domain::RefusalKind::NotFound);
    let _ = |failure: Failure| match failure {
        Failure::SignedOut | Failure::Unavailable | Failure::Refused(_) | Failure::Unreviewed(_) => None,
        Failure::Throttled(text) | Failure::DiskFull(text) => Some::<String>(text),
    };
}

#[test]
fn released_island_helpers_keep_their_names() {
    let entry = Entry { name: "reports.read".into(), ..Entry::default() };
    assert_eq!(parse_line(&entry.line(domain::Reach::Organization)), (entry.label(), None));
    assert!(entry.row(true).fixed);
}

/// Never called: it only has to compile.
#[allow(dead_code)]
fn released_server_items(store: store::Store, authority: &domain::Authority<'_>) {
    use app::{Console, DemoAccount, origin, router, routes, users_file_headers};
    use axum::http::{HeaderMap, HeaderName, Method};

    let demo_accounts = &[DemoAccount { who: "", email: "", password: "" }];
    let _: axum::Router =
        router(Console { store, public_url: None, assets: "", has_bundle: false, demo_accounts });
    let _: Vec<(Method, &'static str)> = routes();
    let _: String = origin(None, &HeaderMap::new());
    let _: [(HeaderName, String); 2] = users_file_headers(authority.organization);
    let _: Found = Found::search(authority, &Kind::Users, "");
}
