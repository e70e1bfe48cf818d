//! Valid roles, built-in roles, deleting and renaming, and the roles that the system assigns.

use rolewright_domain::Command;
use rolewright_domain::Reach::{Group, Organization, Own};
use rolewright_domain::RefusalKind::{Conflict, Forbidden, Invalid, Outdated};
use rolewright_domain::command::{ResourceEdit, RoleEdit, Successor, UserEdit};
use rolewright_domain::model::change::ChangeTarget;
use rolewright_domain::model::role::Origin;

use crate::world::*;

fn desk() -> World {
    World::helpdesk(
        r#"
        roles = [
          { api_id = "analyst", name = "Analyst", permissions = ["report:view", "report:export"] },
          { api_id = "guest", name = "Guest", resource = "ticket", permissions = ["ticket:view"] },
        ]
        groups = [{ name = "Finance" }]
        users = [{ email = "root", roles = ["admin"] }, { email = "ana" }, { email = "ben", groups = ["Finance"] }]
        resources = [{ type = "ticket", id = "one" }]"#,
    )
}

fn named(name: &str, api_id: &str) -> RoleEdit {
    RoleEdit { name: Some(name.into()), api_id: Some(api_id.into()), ..RoleEdit::default() }
}

#[test]
fn a_role_names_only_known_assignable_permissions_with_their_dependencies() {
    for (entry, words) in [
        ("ticket:fly", "no permission named"),
        ("billing:manage", "only with a base role or a built-in"),
        ("ticket:edit", "needs “ticket:view”"),
        ("ticket:*:typo", "whole last segment"),
        ("ticket*", "whole last segment"),
        ("tick:*", "matches no permission"),
    ] {
        desk().create_role("root", "New", permissions(&[entry])).refused(Invalid, words);
    }
    desk().create_role("root", "Empty", permissions(&[])).unwrap();
}

#[test]
fn a_role_states_only_offered_reaches_and_none_narrower_for_a_dependency() {
    let create = |entries| desk().create_role("root", "New", reaching(entries));
    create(&[("queue:view", Own)]).refused(Invalid, "does not offer");
    create(&[("report:view", Own)]).refused(Invalid, "has no reach");
    create(&[("ticket:view", Own), ("ticket:edit", Group)]).refused(Invalid, "at least as wide");
    create(&[("ticket:view", Organization), ("ticket:edit", Group)]).unwrap();
    World::bakery("")
        .create_role("admin", "New", reaching(&[("posts", Own)]))
        .refused(Invalid, "reach of its own");
}

#[test]
fn all_errors_in_a_role_are_reported_together() {
    let edit = RoleEdit { api_id: Some("no spaces".into()), ..permissions(&["unknown"]) };
    assert_eq!(
        fields(&desk().create_role("root", " ", edit).refused(Invalid, "")),
        ["name", "api_id", "permissions"]
    );
}

#[test]
fn names_and_api_ids_are_unique_in_any_case_with_built_ins_included() {
    let mut world = desk();
    world.run("root", Command::CreateRole(named("Équipe", "team"))).unwrap();
    for (name, api_id, field) in [
        ("éQUIPE", "x", "name:"),
        ("X", "TEAM", "api_id:"),
        ("AGENT", "x", "name:"),
        ("X", "Agent", "api_id:"),
    ] {
        world.run("root", Command::CreateRole(named(name, api_id))).refused(Conflict, field);
        world.edit_role("root", "analyst", named(name, api_id)).refused(Conflict, field);
    }
}

#[test]
fn permissions_outside_the_plan_are_kept_and_cannot_be_added() {
    let mut world = desk();
    world.apply("features = []").unwrap();
    world.edit_role("root", "analyst", permissions(&["report:view", "note:create"])).unwrap();
    assert!(world.entries("analyst").contains(&"report:export"));
    world.create_role("root", "New", permissions(&["report:view", "report:export"])).refused(Invalid, "plan");
}

#[test]
fn a_kept_permission_outside_the_plan_does_not_block_an_edit() {
    let catalog = r#"name = "test"
        sections = [{ name = "all", subsections = [{ name = "all", permissions = [
          { name = "read" }, { name = "bill", feature = "billing", assignable = false },
        ] }] }]
        roles = [{ api_id = "clerk", name = "Clerk", editable = true, permissions = ["bill"] }]"#;
    let mut world = World::new(&compile(catalog).unwrap(), "features = []");
    world.edit_role(STAFF, "clerk", permissions(&["read"])).unwrap();
    assert_eq!(world.entries("clerk"), ["read", "bill"]);
}

#[test]
fn a_built_in_role_keeps_its_name_and_cannot_be_deleted() {
    let mut world = desk();
    let edit = RoleEdit { description: Some("Mine".into()), ..named("Mine", "mine") };
    assert_eq!(
        fields(&world.edit_role("root", "agent", edit).refused(Invalid, "")),
        ["name", "api_id", "description"]
    );
    world.delete_role("root", "agent", Some(Successor::Nothing)).refused(Invalid, "cannot be deleted");
    world.edit_role("root", "office", permissions(&[])).refused(Invalid, "locked");
    world.reset_role("root", "analyst").refused(Invalid, "Only a built-in");
}

#[test]
fn an_editable_built_in_is_overridden_and_reset() {
    let mut world = World::bakery("");
    let before = world.decisions();
    world.edit_role("admin", "business_manager", permissions(&["posts"])).unwrap();
    assert_eq!(world.org.role_by_api_id("business_manager").unwrap().origin, Origin::Overridden);
    assert!(world.may("bea", "posts", "lille") && !world.may("bea", "messages", "lille"));
    world.reset_role("admin", "business_manager").unwrap();
    assert_eq!(
        world.org.role_by_api_id("business_manager").unwrap().origin,
        Origin::Builtin { editable: true }
    );
    assert_eq!(world.decisions(), before);
}

#[test]
fn an_override_equal_to_the_default_is_dropped() {
    let mut world = desk();
    world.edit_role("root", "agent", permissions(&["ticket:view", "ticket:edit", "report:view"])).unwrap();
    world.edit_role("root", "agent", permissions(&["ticket:edit", "ticket:view"])).unwrap();
    assert_eq!(world.org.role_by_api_id("agent").unwrap().origin, Origin::Builtin { editable: true });
}

#[test]
fn renaming_a_role_changes_no_decision() {
    let mut world = desk();
    world.edit_user("root", "ana", roles(&["analyst"])).unwrap();
    world.set_group_roles("root", "Finance", &["analyst"]).unwrap();
    world.share("root", "ticket:one", "ana", "guest".into()).unwrap();
    let before = world.decisions();
    world.edit_role("root", "analyst", named("Controller", "controller")).unwrap();
    world.edit_role("root", "guest", named("Visitor", "visitor")).unwrap();
    world.run("root", Command::CreateRole(named("Analyst", "analyst"))).unwrap();
    assert_eq!(world.decisions(), before);
}

#[test]
fn a_role_made_again_under_the_same_name_has_no_holders() {
    let mut world = desk();
    world.edit_user("root", "ana", roles(&["analyst"])).unwrap();
    let old = world.org.role_by_api_id("analyst").unwrap().id.clone();
    world.delete_role("root", "analyst", Some(Successor::Nothing)).unwrap();
    world.create_role("root", "Analyst", permissions(&["report:view"])).unwrap();
    assert_ne!(world.org.role_by_api_id("analyst").unwrap().id, old);
    assert!(!world.has("ana", "report:view"));
}

#[test]
fn the_refusal_to_delete_a_held_role_names_the_holder() {
    let mut world = desk();
    world.set_group_roles("root", "Finance", &["analyst"]).unwrap();
    world.delete_role("root", "analyst", None).refused(Conflict, "the group Finance");

    let mut world = desk();
    let edit = UserEdit { email: Some("new@example.com".into()), ..roles(&["analyst"]) };
    world.run("root", Command::CreateUser { edit, invited: true }).unwrap();
    world.delete_role("root", "analyst", None).refused(Conflict, "new@example.com");

    world.share("root", "ticket:one", "ana", "guest".into()).unwrap();
    world.delete_role("root", "guest", None).refused(Conflict, "a share of one");
}

#[test]
fn the_holders_of_a_deleted_role_get_its_successor_with_the_same_expiry() {
    let mut world = desk();
    world.edit_user("root", "ana", role_until("analyst", NEXT_WEEK)).unwrap();
    world.set_group_roles("root", "Finance", &["analyst"]).unwrap();
    for unfit in ["analyst", "guest", "unknown"] {
        world
            .delete_role("root", "analyst", Some(Successor::Role(unfit.into())))
            .refused(Invalid, "reassign_to");
    }
    world.delete_role("root", "analyst", Some(Successor::Role("agent".into()))).unwrap();
    assert!(world.may("ana", "ticket:view", "one") && !world.has("ana", "report:view"));
    world.now = at(NEXT_WEEK);
    assert!(!world.may("ana", "ticket:view", "one") && world.may("ben", "ticket:view", "one"));
    assert_eq!(world.org.user_count(), 3);
}

#[test]
fn a_save_from_an_outdated_view_is_refused_and_the_revocation_stands() {
    let mut world = desk();
    for api_id in ["analyst", "agent"] {
        let seen = Some(world.org.role_by_api_id(api_id).unwrap().version);
        let save = |names| Command::UpdateRole { api_id: api_id.into(), seen, edit: permissions(names) };
        world.run("root", save(&[])).unwrap();
        world.run("root", save(&["report:view"])).refused(Outdated, "version");
        world.run("root", Command::ResetRole { api_id: api_id.into(), seen }).refused(Outdated, "version");
        assert!(world.entries(api_id).is_empty());
    }
}

#[test]
fn a_resource_role_is_given_only_by_sharing_its_own_type() {
    let mut world = desk();
    world.edit_user("root", "ana", roles(&["guest"])).refused(Invalid, "only by sharing");
    world.share("root", "ticket:one", "ana", "analyst".into()).refused(Invalid, "not a role on");
    world.share("root", "ticket:one", "ana", "note_reader".into()).refused(Invalid, "not a role on");
    world.edit_role("root", "guest", permissions(&["note:view"])).refused(Invalid, "does not apply");
}

fn owned() -> World {
    World::with_system_roles(
        r#"users = [{ email = "first" }, { email = "root", roles = ["admin"] }, { email = "ana" }]"#,
    )
}

#[test]
fn the_first_user_is_the_owner_until_a_transfer() {
    let mut world = owned();
    world.edit_user("first", "ana", roles(&["owner"])).refused(Invalid, "only by a transfer");
    world.edit_user("root", "first", roles(&[])).unwrap();
    world.edit_user("root", "first", disabled(true)).refused(Conflict, "disabled: The owner");
    world.delete_user("root", "first").refused(Conflict, "owner");
    world
        .run("root", Command::TransferOwnership { to: world.id("root") })
        .refused(Forbidden, "Only the owner");
    assert_eq!(world.org.owner().unwrap().id, world.id("first"));

    world.run("first", Command::TransferOwnership { to: world.id("ana") }).unwrap();
    assert!(world.has("ana", "billing:manage") && !world.has("first", "billing:manage"));
}

#[test]
fn the_owner_stays_the_owner_whatever_their_base_role() {
    let catalog =
        format!("{LOCAL_PRESENCE}\n[[roles]]\napi_id = 'owner'\nname = 'Owner'\nassigned = 'owner'");
    let mut world = World::new(&compile(&catalog).unwrap(), BAKERY);
    world.edit_user(STAFF, "admin", UserEdit { first_name: Some("Ada".into()), ..roles(&[]) }).unwrap();
    assert_eq!(world.org.owner().map(|owner| owner.id), Some(world.id("admin")));
}

#[test]
fn every_user_has_the_everyone_role_and_a_new_user_with_no_role_gets_the_default() {
    let mut world = owned();
    world.add_user("root", "plain", UserEdit::default()).unwrap();
    world.add_user("root", "agent", roles(&["agent"])).unwrap();
    assert!(world.has("plain", "note:create") && world.has("agent", "note:create"));
    assert!(world.has("plain", "report:view") && !world.has("agent", "report:view"));
}

#[test]
fn whoever_creates_a_resource_gets_its_creator_role() {
    let mut world = owned();
    let create = Command::CreateResource { kind: "note".into(), id: None, edit: ResourceEdit::default() };
    let ChangeTarget::Resource(key) = world.run("ana", create).unwrap().outcome.subject else { panic!() };
    assert!(world.may("ana", "note:share", &key.id) && !world.may("ana", "note:export", &key.id));
}
