//! The rules of the shipped building-automation catalog.

use rolewright_domain::RefusalKind::{Forbidden, Invalid};
use rolewright_domain::command::UserEdit;

use crate::world::*;

const TENANT_OWNER: &str = "rol_mAdN91g5jh41yrwO";
const CONSOLE_USER: &str = "rol_BjYA2HwGRnfaFhuV";
const TECHNICIAN: &str = "rol_9t7sUEmXhoXG0JIn";

/// Tom is a technician who also manages roles.
fn campus() -> World {
    let text = format!(
        r#"roles = [{{ api_id = "lead", name = "Lead", permissions = ["user:roles:update", "user:account:read"] }}]
        users = [{{ email = "olive" }}, {{ email = "tom", roles = ["{TECHNICIAN}", "lead"] }}, {{ email = "nil" }}]"#
    );
    World::new(&compile(BUILDING_AUTOMATION).unwrap(), &text)
}

#[test]
fn the_two_automatic_roles_cannot_be_assigned_or_removed() {
    let mut world = campus();
    assert!(world.has("olive", "tenant:account:delete"));
    world.edit_user("olive", "nil", roles(&[TENANT_OWNER])).refused(Invalid, "only by a transfer");
    world.edit_user("olive", "nil", custom_role(Some(CONSOLE_USER))).refused(Invalid, "Every user has");
    world.add_user("olive", "new", UserEdit::default()).unwrap();
    world.edit_user("olive", "new", roles(&[])).unwrap();
    assert!(world.has("new", "user:self:read") && !world.has("new", "user:self:update"));
}

#[test]
fn a_pattern_can_be_granted_by_a_holder_of_it_or_of_a_wider_one() {
    let mut world = campus();
    world.create_role("tom", "Rooms", permissions(&["sites:room:*"])).unwrap();
    world.edit_user("tom", "nil", roles(&["rooms"])).unwrap();
    assert!(world.has("nil", "sites:room:delete") && !world.has("nil", "sites:floor:read"));
    world.edit_role("tom", "rooms", permissions(&["tenant:quota:*"])).refused(Forbidden, "the pattern");
    world.edit_role("olive", "rooms", permissions(&["site:*"])).refused(Invalid, "matches no permission");
}

#[test]
fn each_list_scope_comes_with_its_read_scope_but_not_the_reverse() {
    let mut world = campus();
    world.create_role("olive", "One", permissions(&[])).unwrap();
    world.edit_user("olive", "nil", roles(&["one"])).unwrap();
    let catalog = world.org.catalog().clone();
    let lists: Vec<_> = catalog.permissions().filter(|one| one.action() == "list").collect();
    assert_eq!(lists.len(), 7);
    for list in lists {
        let read = list.name.replace(":list", ":read");
        world.edit_role("olive", "one", permissions(&[&read])).unwrap();
        assert!(world.has("nil", &list.name));
        world.edit_role("olive", "one", permissions(&[&list.name])).unwrap();
        assert!(!world.has("nil", &read));
    }
}
