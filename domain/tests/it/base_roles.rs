//! What each base role of local-presence sees and may change.

use rolewright_domain::RefusalKind::{Forbidden, Invalid, NotFound};
use rolewright_domain::command::{GroupEdit, ResourceEdit, SettingsEdit, UserEdit};
use rolewright_domain::support::paging::Search;
use rolewright_domain::{Actor, Authority, Command};

use crate::world::*;

const PEOPLE: [&str; 5] = ["admin", "olga", "gus", "bea", "pablo"];

/// The people whose attempt at `action` is allowed. Each tries it on a fresh copy of the organization.
#[track_caller]
fn who_can(action: impl Fn(&mut World, &str) -> Planned) -> String {
    let world = World::bakery("");
    let can = |actor: &&str| match action(&mut world.clone(), actor) {
        Ok(_) => true,
        Err(refusal) if matches!(refusal.kind, Forbidden | NotFound) => false,
        Err(refusal) => panic!("{actor}: {refusal}"),
    };
    PEOPLE.into_iter().filter(can).collect::<Vec<_>>().join(" ")
}

fn field(name: &str) -> ResourceEdit {
    ResourceEdit { fields: [(name.to_owned(), "New".into())].into(), ..ResourceEdit::default() }
}

fn settings(edit: SettingsEdit) -> Command {
    Command::UpdateSettings { seen: None, edit }
}

#[test]
fn only_the_admin_changes_roles_and_the_organization() {
    assert_eq!(who_can(|world, actor| world.create_role(actor, "New", permissions(&["posts"]))), "admin");
    assert_eq!(who_can(|world, actor| world.edit_role(actor, "group_manager", permissions(&[]))), "admin");
    let rename = SettingsEdit { name: Some("New".into()), ..SettingsEdit::default() };
    assert_eq!(who_can(|world, actor| world.run(actor, settings(rename.clone()))), "admin");
}

#[test]
fn only_staff_change_the_alias_plan_system_flag_and_migration_terms() {
    let mut world = World::bakery("[legacy]");
    for edit in [
        SettingsEdit { alias: Some("new".into()), ..SettingsEdit::default() },
        SettingsEdit { features: Some(Some(Vec::new())), ..SettingsEdit::default() },
        SettingsEdit { system: Some(true), ..SettingsEdit::default() },
        SettingsEdit { can_switch: Some(true), ..SettingsEdit::default() },
        SettingsEdit { ends_at: Some(at("2040-01-01")), ..SettingsEdit::default() },
    ] {
        world.run("admin", settings(edit.clone())).refused(Forbidden, "Only support staff");
        assert_eq!(world.clone().run(STAFF, settings(edit)).unwrap().changes.len(), 1);
    }
}

#[test]
fn a_user_can_give_only_the_base_roles_that_their_own_assigns() {
    for (given, givers) in [
        ("ORG_ADMIN", ""),
        ("ORG_MANAGER", "admin"),
        ("GROUP_MANAGER", "admin olga"),
        ("BUSINESS_MANAGER", "admin olga"),
        ("PUBLISHER", ""),
    ] {
        assert_eq!(who_can(|world, actor| world.add_user(actor, "new", base_role(given))), givers, "{given}");
    }
    assert_eq!(
        who_can(|world, actor| world.edit_user(actor, "sam", base_role("GROUP_MANAGER"))),
        "admin olga"
    );
    assert_eq!(who_can(|world, actor| world.edit_user(actor, "sam", base_role("ORG_MANAGER"))), "admin");
}

#[test]
fn org_admins_and_org_managers_manage_users_and_groups() {
    assert_eq!(who_can(|world, actor| world.edit_user(actor, "bea", disabled(true))), "admin olga");
    assert_eq!(who_can(|world, actor| world.delete_user(actor, "bea")), "admin olga");
    assert_eq!(
        who_can(|world, actor| world.run(actor, Command::IssueLink { user: world.id("bea") })),
        "admin olga"
    );
    assert_eq!(
        who_can(|world, actor| world.run(actor, Command::IssueLink { user: world.id("admin") })),
        "admin"
    );
    assert_eq!(who_can(|world, actor| world.join(actor, "sam", "Lille")), "admin olga");
    assert_eq!(who_can(|world, actor| world.move_group(actor, "South", "North")), "admin olga");
    let create = Command::CreateGroup(GroupEdit { name: Some("West".into()), ..GroupEdit::default() });
    assert_eq!(who_can(|world, actor| world.run(actor, create.clone())), "admin olga");
}

#[test]
fn editing_ones_own_profile_covers_names_and_password_but_not_email() {
    let name = UserEdit { first_name: Some("New".into()), ..UserEdit::default() };
    let email = UserEdit { email: Some("new@example.com".into()), ..UserEdit::default() };
    assert_eq!(who_can(|world, actor| world.edit_user(actor, actor, name.clone())), "admin olga gus bea");
    assert_eq!(who_can(|world, actor| world.edit_user(actor, "sam", name.clone())), "admin olga");
    assert_eq!(who_can(|world, actor| world.edit_user(actor, actor, email.clone())), "admin olga");
    assert_eq!(who_can(|world, actor| world.run(actor, Command::ChangePassword)), PEOPLE.join(" "));
}

#[test]
fn businesses_are_edited_within_reach_and_assigned_only_by_org_admins_and_org_managers() {
    let edit = |business| who_can(|world, actor| world.edit_resource(actor, business, field("city")));
    assert_eq!(edit("business:lille"), "admin olga gus bea");
    assert_eq!(edit("business:arras"), "admin olga gus");
    assert_eq!(edit("business:nice"), "admin olga");
    assert_eq!(who_can(|world, actor| world.set_owner(actor, "business:lille", "sam")), "admin olga");
    let create = Command::CreateResource { kind: "business".into(), id: None, edit: field("city") };
    assert_eq!(who_can(|world, actor| world.run(actor, create.clone())), "admin olga");
}

#[test]
fn each_field_needs_its_own_permission() {
    let mut world = World::bakery("");
    world
        .edit_role("admin", "business_manager", permissions(&["business_edit", "business_edit_city"]))
        .unwrap();
    world.edit_resource("bea", "business:lille", field("city")).unwrap();
    world.edit_resource("bea", "business:lille", field("siret")).refused(Forbidden, "siret:");
    world.edit_resource("bea", "business:lille", field("colour")).refused(Invalid, "no such field");
    let named = |name: &str| ResourceEdit { name: Some(name.into()), ..ResourceEdit::default() };
    world.edit_resource("bea", "business:lille", named("Mine")).refused(Forbidden, "name:");
    world.edit_resource("bea", "business:lille", named("Lille")).unwrap();
}

#[test]
fn a_custom_role_lets_a_group_manager_manage_their_own_people() {
    let mut world = World::bakery("");
    let names = [world.entries("group_manager"), vec!["user_update"]].concat();
    world.create_role("admin", "Regional", permissions(&names)).unwrap();
    world.edit_user("admin", "gus", custom_role(Some("regional"))).unwrap();
    world.edit_user("gus", "bea", custom_role(Some("group_manager"))).unwrap();
    world.edit_user("gus", "sam", disabled(true)).refused(Forbidden, "user_update");
    world
        .edit_user("gus", "bea", base_role("GROUP_MANAGER"))
        .refused(Forbidden, "may not give the base role");
}

#[test]
fn no_other_role_applies_to_an_admin_or_a_publisher() {
    let mut world = World::bakery("");
    for user in ["admin", "pablo"] {
        world.edit_user(STAFF, user, custom_role(Some("org_manager"))).refused(Invalid, "custom_role");
        world.edit_user(STAFF, user, roles(&["org_manager"])).refused(Invalid, "roles");
    }
    world.join(STAFF, "pablo", "South").unwrap();
    world.set_group_roles(STAFF, "South", &["org_manager"]).unwrap();
    assert_eq!(world.reached("pablo", "posts"), "");
}

#[test]
fn lists_contain_only_what_the_reader_may_see() {
    let world = World::bakery("");
    let counts = PEOPLE.map(|user| {
        let reader = Authority::new(&world.org, Actor::User(world.id(user)), world.now).unwrap();
        let (all, business) = (Search::default(), reader.resource_type("business").unwrap());
        [reader.users(&all).len(), reader.groups(&all).len(), reader.resources(business, &all).len()]
    });
    assert_eq!(counts, [[6, 3, 3], [6, 3, 3], [6, 2, 2], [6, 1, 1], [1, 0, 1]]);
}
