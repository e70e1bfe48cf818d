//! Who may ask for a decision about whom.

use rolewright_domain::authority::decisions::{check_organization, check_subject, require_organization};
use rolewright_domain::{Refusal, RefusalKind};

use crate::world::World;

fn world() -> World {
    World::helpdesk(
        r#"users = [
            { email = "ana", roles = ["agent"] },
            { email = "ben", roles = ["office"] },
            { email = "cho", roles = ["office"], disabled = true },
        ]"#,
    )
}

fn ask(world: &World, key_user: Option<&str>, subject: Option<&str>) -> Result<(), Refusal> {
    check_subject(&world.org, key_user.map(|name| world.id(name)), subject, world.now)
}

#[test]
fn a_key_of_no_organization_must_name_one() {
    assert_eq!(require_organization(Some("acme")), Ok("acme"));
    assert_eq!(require_organization(None).unwrap_err().kind, RefusalKind::Invalid);
}

#[test]
fn a_key_of_one_organization_may_name_only_that_one() {
    let world = world();
    for named in [None, Some("acme"), Some("ACME")] {
        assert_eq!(check_organization(&world.org, named), Ok(()), "{named:?}");
    }
    for named in ["other", ""] {
        assert_eq!(check_organization(&world.org, Some(named)).unwrap_err().kind, RefusalKind::Forbidden);
    }
}

#[test]
fn a_user_may_ask_about_themselves_by_any_name() {
    let world = world();
    for name in ["ana", "ANA@example.com", &world.id("ana").to_string()] {
        assert_eq!(ask(&world, Some("ana"), Some(name)), Ok(()), "{name}");
    }
}

#[test]
fn a_user_is_refused_alike_for_another_user_an_unknown_one_and_everyone() {
    let world = world();
    let refusal = ask(&world, Some("ana"), Some("ben")).unwrap_err();
    assert_eq!(refusal.kind, RefusalKind::Forbidden);
    for subject in [Some("nobody"), None] {
        assert_eq!(ask(&world, Some("ana"), subject), Err(refusal.clone()), "{subject:?}");
    }
}

#[test]
fn a_role_manager_and_a_key_without_a_user_may_ask_about_anyone() {
    let world = world();
    for subject in [Some("ana"), Some("nobody"), None] {
        assert_eq!(ask(&world, Some("ben"), subject), Ok(()), "{subject:?}");
        assert_eq!(ask(&world, None, subject), Ok(()), "{subject:?}");
    }
}

#[test]
fn a_disabled_role_manager_may_not_ask_about_others() {
    assert_eq!(ask(&world(), Some("cho"), Some("ana")).unwrap_err().kind, RefusalKind::Forbidden);
}
