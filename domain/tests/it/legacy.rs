//! The legacy permission system: its settings, switching to custom roles, switching back, and the deadline.

use rolewright_domain::RefusalKind::{Conflict, Forbidden, Invalid, Outdated};
use rolewright_domain::command::{RoleEdit, UserEdit};
use rolewright_domain::model::legacy::MigrationStatus;
use rolewright_domain::{Command, impact};

use crate::world::*;

/// Business managers may not edit the name or the SIRET, and Bea and Sam see only the page for posts.
fn legacy() -> World {
    let mut world = World::bakery(
        "[legacy]\ncan_switch = true\ndisabled_fields = { BUSINESS_MANAGER = ['name', 'siret'] }",
    );
    for user in ["bea", "sam"] {
        world.edit_user("admin", user, pages(&["posts"])).unwrap();
    }
    world
}

fn pages(names: &[&str]) -> UserEdit {
    UserEdit { sidebar_pages: Some(Some(strings(names))), ..UserEdit::default() }
}

fn disable(base_role: &str, field: &str) -> Command {
    Command::SetBusinessFields { seen: None, disabled: [(base_role.into(), [field.into()].into())].into() }
}

fn custom_roles(world: &World) -> Vec<&str> {
    world.org.roles().into_iter().filter(|role| !role.is_builtin()).map(|role| role.name.as_str()).collect()
}

#[test]
fn a_disabled_business_field_applies_to_one_base_role() {
    let world = legacy();
    assert!(
        world.may("bea", "business_edit_city", "lille") && world.may("gus", "business_edit_siret", "lille")
    );
    assert_eq!(
        world.why("bea", "business_edit_siret", "lille"),
        "The field SIRET is turned off in Business Fields."
    );
}

#[test]
fn removing_a_page_denies_dependent_permissions_but_does_not_affect_admins() {
    let mut world = legacy();
    assert!(world.may("bea", "posts", "lille"));
    assert!(
        world.why("bea", "review_flag", "lille").ends_with("Reviews is not among the user's Sidebar Pages.")
    );
    for user in ["admin", "olga"] {
        world.edit_user("admin", user, pages(&[])).unwrap();
    }
    assert!(world.may("admin", "posts", "lille") && !world.may("olga", "posts", "lille"));
}

#[test]
fn only_admins_edit_the_legacy_settings_and_only_with_known_names() {
    let mut world = legacy();
    world.run("olga", disable("GROUP_MANAGER", "city")).refused(Forbidden, "role_manage");
    world.edit_user("olga", "bea", pages(&["messages"])).refused(Forbidden, "sidebar_pages");
    world.run("admin", disable("ORG_MANAGER", "city")).refused(Invalid, "has no Business Fields");
    world.run("admin", disable("GROUP_MANAGER", "colour")).refused(Invalid, "no field named");
    world.edit_user("admin", "bea", pages(&["games"])).refused(Invalid, "no page named");
}

#[test]
fn a_manager_cannot_give_a_page_that_they_lack() {
    let mut world = legacy();
    world.edit_user("admin", "olga", pages(&["posts"])).unwrap();
    world.add_user("olga", "new", UserEdit::default()).refused(Forbidden, "This would give");
    world.add_user("olga", "new", pages(&["posts"])).unwrap();
}

#[test]
fn prepared_roles_have_no_effect_until_the_switch() {
    let mut world = legacy();
    let before = world.decisions();
    world.create_role("admin", "Inbox", permissions(&["messages"])).unwrap();
    world.edit_user("admin", "bea", custom_role(Some("inbox"))).unwrap();
    world.edit_role("admin", "org_manager", permissions(&[])).unwrap();
    world.set_group_roles("admin", "South", &["inbox"]).unwrap();
    assert_eq!(world.decisions(), before);

    world.switch("admin", true).unwrap();
    assert!(world.may("bea", "messages", "lille") && !world.may("bea", "posts", "lille"));
    assert!(world.may("sam", "messages", "nice") && world.may("sam", "posts", "nice"));
}

#[test]
fn admins_can_switch_only_if_staff_allow_it_and_staff_always_can() {
    let mut world = World::bakery("[legacy]");
    world.switch("admin", false).refused(Forbidden, "Ask support");
    world.switch(STAFF, false).unwrap();
    world.switch_back("admin").refused(Forbidden, "Ask support");
    legacy().switch("olga", false).refused(Forbidden, "role_manage");
}

#[test]
fn switching_changes_only_the_field_permissions_of_built_in_roles() {
    let mut world = legacy();
    world
        .edit_role(
            "admin",
            "business_manager",
            permissions(&["business_edit", "business_edit_siret", "posts"]),
        )
        .unwrap();
    world.switch("admin", false).unwrap();
    let has = |name| world.entries("business_manager").contains(&name);
    assert_eq!(
        ["business_edit_city", "business_edit_siret", "posts", "messages"].map(has),
        [true, false, true, false]
    );
    world.run("admin", disable("GROUP_MANAGER", "city")).refused(Conflict, "has switched");

    world.switch_back("admin").unwrap();
    assert_eq!(world.entries("business_manager"), ["business_edit", "business_edit_siret", "posts"]);
}

#[test]
fn a_plain_switch_drops_sidebar_pages_and_the_preview_lists_who_gains() {
    let mut world = legacy();
    let before = world.org.clone();
    let plan = world.switch("admin", false).unwrap();
    assert!(world.may("bea", "messages", "lille") && !world.may("bea", "business_edit_name", "lille"));
    let cohorts = plan.impact(&before, world.now).cohorts;
    let listed: Vec<_> = cohorts.iter().flat_map(|cohort| &cohort.users).map(|user| user.id).collect();
    assert_eq!(listed, [world.id("bea"), world.id("sam")]);
    assert!(
        cohorts
            .iter()
            .flat_map(|cohort| &cohort.shifts)
            .all(|shift| matches!(shift.effect, impact::Effect::Gains(_)))
    );
}

#[test]
fn keeping_access_generates_one_role_for_each_distinct_set_of_permissions() {
    let mut world = legacy();
    let before = world.decisions();
    world.switch("admin", true).unwrap();
    assert_eq!(world.decisions(), before);
    assert_eq!(custom_roles(&world), ["Business Manager with only Posts"]);
    assert!(world.switch("admin", true).unwrap().changes.is_empty());
}

#[test]
fn switching_back_restores_everything_and_removes_the_generated_roles() {
    let mut world = legacy();
    let (decisions, file) = (world.decisions(), world.org.export());
    world.switch("admin", true).unwrap();
    world.switch_back("admin").unwrap();
    assert_eq!((world.decisions(), world.org.export()), (decisions, file));
}

#[test]
fn switching_back_keeps_later_role_edits_but_makes_them_inactive() {
    let mut world = legacy();
    let before = world.decisions();
    world.switch("admin", true).unwrap();
    let edit = RoleEdit { name: Some("Poster".into()), ..permissions(&["messages"]) };
    world.edit_role("admin", "business_manager_with_only_posts", edit).unwrap();
    world.edit_role("admin", "business_manager", permissions(&["posts"])).unwrap();
    world.switch_back("admin").unwrap();
    assert_eq!(world.decisions(), before);
    assert_eq!(custom_roles(&world), ["Poster"]);
    assert_eq!(world.entries("business_manager"), ["posts"]);
}

#[test]
fn a_switch_from_an_outdated_preview_is_refused() {
    let mut world = legacy();
    let seen = Some(world.org.revision);
    world.edit_user("admin", "gus", pages(&[])).unwrap();
    world.run("admin", Command::Switch { seen, keep_access: false }).refused(Outdated, "version");
}

#[test]
fn the_deadline_switches_the_organization_and_deletes_its_legacy_settings() {
    let mut world = legacy();
    let before = world.decisions();
    world.now = at("2030-06-30T23:59:59Z");
    assert!(world.run(STAFF, Command::EndLegacy).unwrap().changes.is_empty());

    world.now = at("2030-07-01");
    world.run(STAFF, Command::EndLegacy).unwrap();
    assert_eq!(world.org.migration_status(), MigrationStatus::Migrated);
    assert_eq!(world.decisions(), before);
    assert_eq!(world.user("bea").sidebar_pages, None);
    world.switch_back(STAFF).refused(Forbidden, "for good");
    world.apply("[legacy]").refused(Invalid, "for good");
    assert!(world.run(STAFF, Command::EndLegacy).unwrap().changes.is_empty());
}

#[test]
fn the_deadline_leaves_an_earlier_switch_as_it_was() {
    let mut world = legacy();
    world.switch("admin", false).unwrap();
    let switched = world.decisions();
    world.now = at("2031-01-01");
    world.run(STAFF, Command::EndLegacy).unwrap();
    assert_eq!(world.decisions(), switched);
    assert!(custom_roles(&world).is_empty() && world.org.legacy().is_none());
}
