//! The rules of the shipped app-platform catalog.

use rolewright_domain::Command;
use rolewright_domain::RefusalKind::{Conflict, Forbidden, Invalid, NotFound};
use rolewright_domain::command::{ResourceEdit, RoleEdit, UserEdit};
use rolewright_domain::model::change::ChangeTarget;

use crate::world::*;

/// Rolf, Uma and Gil are End-Users who each hold one further permission.
fn tools() -> World {
    World::new(
        &compile(APP_PLATFORM).unwrap(),
        r#"
        roles = [
          { api_id = "role_editor", name = "Role editor", permissions = ["roles:manage"] },
          { api_id = "user_manager", name = "User manager", permissions = ["org.users:manage"] },
          { api_id = "group_manager", name = "Group manager", permissions = ["groups:manage"] },
        ]
        groups = [{ name = "Support" }, { name = "Builders", roles = ["developer"] }]
        users = [
          { email = "olive", roles = ["owner"] },
          { email = "adam", roles = ["admin"] },
          { email = "dev", roles = ["developer"] },
          { email = "enid", roles = ["end_user"] },
          { email = "nil", roles = [], groups = ["Support"] },
          { email = "rolf", roles = ["end_user", "role_editor"] },
          { email = "uma", roles = ["end_user", "user_manager"] },
          { email = "gil", roles = ["end_user", "group_manager"] },
        ]
        resources = [{ type = "app", id = "desk" }]"#,
    )
}

fn transfer(world: &mut World, actor: &str, heir: &str) -> Planned {
    world.run(actor, Command::TransferOwnership { to: world.id(heir) })
}

/// Returns the new resource's id.
fn create(world: &mut World, actor: &str, kind: &str) -> Result<String, rolewright_domain::Refusal> {
    let command = Command::CreateResource { kind: kind.into(), id: None, edit: ResourceEdit::default() };
    let ChangeTarget::Resource(key) = world.run(actor, command)?.outcome.subject else {
        panic!("no resource")
    };
    Ok(key.id.to_string())
}

#[test]
fn the_four_organization_roles_are_locked() {
    for api_id in ["owner", "admin", "developer", "end_user"] {
        tools().edit_role("olive", api_id, permissions(&["org:read"])).refused(Invalid, "locked");
    }
}

#[test]
fn no_edit_can_change_the_owner() {
    let mut world = tools();
    for actor in ["olive", STAFF] {
        world.edit_user(actor, "adam", roles(&["owner"])).refused(Invalid, "only by a transfer");
        world.add_user(actor, "new", roles(&["owner"])).refused(Invalid, "only by a transfer");
        world.set_group_roles(actor, "Support", &["owner"]).refused(Invalid, "only by a transfer");
        world.delete_user(actor, "olive").refused(Conflict, "Transfer the ownership first");
        world.edit_user(actor, "olive", disabled(true)).refused(Conflict, "Transfer the ownership first");
        world.edit_user(actor, "olive", roles(&[])).unwrap();
        assert!(world.has("olive", "org:manage"));
    }
}

#[test]
fn only_the_owner_can_transfer_ownership_and_exactly_one_owner_remains() {
    let mut world = tools();
    transfer(&mut world, "adam", "adam").refused(Forbidden, "Only the owner");
    transfer(&mut world, "olive", "adam").unwrap();
    let owners = world.org.users().filter(|user| world.has(&user.email, "org:manage"));
    assert_eq!(Vec::from_iter(owners.map(|user| &user.email)), ["adam@example.com"]);
    transfer(&mut world, "olive", "olive").refused(Forbidden, "Only the owner");
}

#[test]
fn managing_roles_does_not_allow_assigning_them() {
    let mut world = tools();
    world.create_role("rolf", "Reader", permissions(&["org:read"])).unwrap();
    world.edit_user("rolf", "nil", roles(&["reader"])).refused(Forbidden, "org.users:manage");
    world.edit_user("rolf", "rolf", roles(&["reader"])).refused(Forbidden, "org.users:manage");
    world.set_group_roles("rolf", "Support", &["reader"]).refused(Forbidden, "groups:manage");
}

#[test]
fn managing_users_allows_giving_users_the_roles_that_one_holds() {
    let mut world = tools();
    world.edit_user("uma", "nil", roles(&["end_user"])).unwrap();
    world.edit_user("uma", "nil", roles(&["developer"])).refused(Forbidden, "which you do not hold");
    world.set_group_roles("uma", "Support", &["end_user"]).refused(Forbidden, "groups:manage");
    world.create_role("uma", "Reader", permissions(&["org:read"])).refused(Forbidden, "roles:manage");
}

#[test]
fn managing_groups_allows_giving_groups_the_roles_that_one_holds() {
    let mut world = tools();
    world.set_group_roles("gil", "Support", &["end_user"]).unwrap();
    assert!(world.has("nil", "org:read"));
    world.set_group_roles("gil", "Support", &["developer"]).refused(Forbidden, "which you do not hold");
    world.edit_user("gil", "nil", roles(&["end_user"])).refused(Forbidden, "org.users:manage");
}

#[test]
fn the_roles_of_a_user_and_of_their_groups_add_up() {
    let mut world = tools();
    world.join("adam", "rolf", "Builders").unwrap();
    assert!(world.has("rolf", "apps:create") && world.has("rolf", "roles:manage"));
}

#[test]
fn a_new_user_defaults_to_developer_if_the_inviter_can_give_that_role() {
    let mut world = tools();
    world.add_user("adam", "plain", UserEdit::default()).unwrap();
    world.add_user("adam", "guest", roles(&["end_user"])).unwrap();
    assert!(world.has("plain", "apps:create") && !world.has("guest", "apps:create"));
    world.add_user("uma", "other", UserEdit::default()).refused(Forbidden, "which you do not hold");
}

#[test]
fn a_creator_is_the_admin_of_that_one_resource() {
    let mut world = tools();
    for kind in ["app", "integration", "job", "workflow"] {
        create(&mut world, "enid", kind).refused(Forbidden, &format!("{kind}s:create"));
        let (own, other) =
            (create(&mut world, "dev", kind).unwrap(), create(&mut world, "adam", kind).unwrap());
        let catalog = world.org.catalog();
        for permission in catalog.permissions_on(catalog.declared_type(kind).unwrap().id) {
            assert!(world.may("dev", &permission.name, &own) && !world.may("dev", &permission.name, &other));
        }
    }
}

#[test]
fn only_an_apps_admin_shares_it() {
    let mut world = tools();
    world.share("dev", "app:desk", "enid", "app_end_user".into()).refused(NotFound, "app");
    world.share("adam", "app:desk", "dev", "app_developer".into()).unwrap();
    world.share("dev", "app:desk", "enid", "app_end_user".into()).refused(Forbidden, "apps:share");
    world.share("adam", "app:desk", "dev", "app_admin".into()).unwrap();
    world.share("dev", "app:desk", "enid", "app_end_user".into()).unwrap();
    assert!(world.may("enid", "apps:view", "desk") && !world.may("enid", "apps:update", "desk"));
}

#[test]
fn a_custom_resource_role_is_shared_like_a_built_in_one() {
    let mut world = tools();
    let reviewer = RoleEdit { resource: Some("app".into()), ..permissions(&["apps:view", "apps:preview"]) };
    world.create_role("rolf", "Reviewer", reviewer.clone()).refused(Forbidden, "apps:view");
    world.create_role("adam", "Reviewer", reviewer).unwrap();
    world.share("adam", "app:desk", "enid", "reviewer".into()).unwrap();
    assert!(world.may("enid", "apps:preview", "desk") && !world.may("enid", "apps:deploy", "desk"));
}
