//! Privilege escalation through steps that each look harmless: weakening a user before taking over their
//! account, saving a stale list, or naming a group like another's id.

use std::sync::Arc;

use rolewright_domain::Command;
use rolewright_domain::Reach::{Division, Own};
use rolewright_domain::RefusalKind::{Forbidden, Outdated};
use rolewright_domain::command::{GroupEdit, RoleEdit, SetEdit, ShareEdit, UserEdit};
use rolewright_domain::model::resource::{Holder, ResourceKey};
use rolewright_domain::model::role::RoleRecord;
use rolewright_domain::model::role_version::{RestoreScope, Version};

use crate::world::*;

/// Eve manages roles, users and groups, and sees the tickets of the North. Everyone else is stronger.
fn office() -> World {
    World::helpdesk(
        r#"
        groups = [{ name = "North" }, { name = "South" }, { name = "Nice", parent = "South" }]
        users = [
          { email = "root", roles = ["admin"] },
          { email = "eve", roles = ["office", "lead"], groups = ["North"] },
          { email = "ana", roles = ["analyst"] },
          { email = "sam", roles = ["lead"], groups = ["North", "South"] },
          { email = "abe", roles = ["agent"] },
          { email = "kim" },
        ]
        resources = [{ type = "ticket", id = "one", owners = ["eve"], shares = [{ user = "kim", role = "keeper" }] }]
        [[roles]]
        api_id = "lead"
        name = "Lead"
        permissions = ["ticket:view", "ticket:share"]
        reach = { "ticket:view" = "division", "ticket:share" = "division" }
        [[roles]]
        api_id = "analyst"
        name = "Analyst"
        permissions = ["report:view"]
        [[roles]]
        api_id = "keeper"
        name = "Keeper"
        resource = "ticket"
        permissions = ["ticket:view", "ticket:delete"]"#,
    )
}

const IN_USE: &str = "is in use, and you cannot take out of it what you could not give";

#[test]
fn cannot_remove_from_a_role_in_use_what_one_could_not_give() {
    let mut world = office();
    for role in ["analyst", "agent", "keeper"] {
        world.edit_role("eve", role, permissions(&[])).refused(Forbidden, IN_USE);
    }
    world.edit_role("eve", "lead", reaching(&[("ticket:view", Own)])).refused(Forbidden, IN_USE);
    world
        .edit_role("eve", "analyst", RoleEdit { name: Some("Reader".into()), ..RoleEdit::default() })
        .unwrap();

    world.edit_user("root", "ana", roles(&[])).unwrap();
    world.edit_role("eve", "analyst", permissions(&[])).unwrap();
    world.edit_user("root", "sam", roles(&[])).unwrap();
    world.edit_role("eve", "lead", reaching(&[("ticket:view", Division)])).unwrap();
}

#[test]
fn cannot_weaken_a_role_in_use_by_a_reset_or_a_restore() {
    let mut world = office();
    let wider = permissions(&["ticket:view", "ticket:edit", "report:view"]);
    world.edit_role("root", "agent", wider).unwrap();
    world.reset_role("eve", "agent").refused(Forbidden, "report:view");

    let analyst = world.org.role_by_api_id("analyst").unwrap();
    let role = Arc::new(RoleRecord { entries: Default::default(), ..RoleRecord::clone(analyst) });
    let version = Some(Box::new(Version { number: 1, made: None, before: None, role, is_current: false }));
    let restore =
        Command::RestoreRole { api_id: "analyst".into(), seen: None, version, extent: RestoreScope::Whole };
    world.run("eve", restore).refused(Forbidden, IN_USE);
}

#[test]
fn cannot_weaken_a_role_that_is_in_use_only_through_delegation() {
    let mut world = office();
    world.create_role("root", "Hirer", assigning(&["analyst"])).unwrap();
    world.edit_user("root", "ana", roles(&["hirer"])).unwrap();
    world.edit_role("eve", "hirer", assigning(&[])).refused(Forbidden, IN_USE);
    world.edit_role("eve", "analyst", permissions(&[])).refused(Forbidden, IN_USE);
}

#[test]
fn a_user_who_can_set_passwords_cannot_weaken_a_stronger_user_through_groups_or_shares() {
    let mut world = office();
    let stronger = "who holds what you do not";
    world.leave("eve", "sam", "South").refused(Forbidden, stronger);
    world.run("eve", Command::DeleteGroup { id: world.group("Nice"), seen: None }).unwrap();
    world
        .run("eve", Command::DeleteGroup { id: world.group("South"), seen: None })
        .refused(Forbidden, stronger);
    let edit = ShareEdit { remove: vec![(Holder::User(world.id("kim")), "keeper".into())], add: Vec::new() };
    let unshare = Command::Share { key: ResourceKey::new("ticket", "one"), edit };
    world.run("eve", unshare.clone()).refused(Forbidden, stronger);

    // Someone who cannot set a password gains nothing by it.
    world.create_role("root", "Organizer", permissions(&["group:*", "user:view"])).unwrap();
    world.edit_user("root", "eve", roles(&["organizer", "lead"])).unwrap();
    world.leave("eve", "sam", "South").unwrap();
    world.run("eve", unshare).unwrap();
}

#[test]
fn replacing_the_shares_keeps_those_of_hidden_users() {
    let mut world = office();
    let scoped = reaching(&[("user:view", Division), ("ticket:view", Division), ("ticket:share", Division)]);
    world.create_role("root", "Scoped", scoped).unwrap();
    world.edit_user("root", "eve", roles(&["scoped"])).unwrap();
    world.share("eve", "ticket:one", "sam", "ticket_reader".into()).unwrap();
    assert!(world.may("kim", "ticket:delete", "one"));
}

fn group_named(name: &str) -> GroupEdit {
    GroupEdit { name: Some(name.into()), ..GroupEdit::default() }
}

#[test]
fn only_staff_name_a_group_like_the_id_of_another() {
    let mut world = office();
    let south = world.group("South").to_string();
    let full_width: String =
        south.chars().filter_map(|digit| char::from_u32(digit as u32 + 0xfee0)).collect();
    for name in [
        south.clone(),
        full_width.clone(),
        format!(" 0{south}"),
        format!("+{south}"),
        format!("{south}\u{200b}"),
    ] {
        world
            .run("root", Command::CreateGroup(group_named(&name)))
            .refused(Forbidden, "the id of another group");
        world.edit_group("root", "North", group_named(&name)).refused(Forbidden, "Only support staff");
    }
    world.clone().edit_group("root", "South", group_named(&south)).unwrap();
    world.edit_group(STAFF, "North", group_named(&full_width)).unwrap();
    world.edit_group("root", &full_width, group_named(&south)).refused(Forbidden, "Only support staff");
    world.edit_group(STAFF, &full_width, group_named(&south)).unwrap();
    world.edit_group("root", &south, GroupEdit { parent: Some(None), ..group_named(&south) }).unwrap();
}

#[test]
fn a_new_group_skips_an_id_that_is_a_name() {
    let mut world = office();
    let next_but_one = (world.group("Nice").0 + 2).to_string();
    world.run("root", Command::CreateGroup(group_named(&next_but_one))).unwrap();
    world.run("root", Command::CreateGroup(group_named("West"))).unwrap();
    let west = world.group("West");
    assert_eq!(world.org.group_named(&west.to_string()).map(|group| group.id), Some(west));
}

#[test]
fn a_stale_list_of_members_does_not_undo_a_removal() {
    let mut world = office();
    let id = world.group("South");
    let shown = |world: &World| world.org.group_version(world.org.group(id).unwrap());
    let (seen, members) = (Some(shown(&world)), Some(SetEdit::Replace(vec![world.id("sam")])));
    world.leave("root", "sam", "South").unwrap();
    let stale = GroupEdit { members, ..GroupEdit::default() };
    world.run("root", Command::UpdateGroup { id, seen, edit: stale.clone() }).refused(Outdated, "version");
    world.clone().run("root", Command::UpdateGroup { id, seen, edit: group_named("Sud") }).unwrap();
    world.run("root", Command::UpdateGroup { id, seen: Some(shown(&world)), edit: stale }).unwrap();
}

#[test]
fn a_stale_list_of_records_does_not_undo_a_removal() {
    let mut world = office();
    let id = world.id("eve");
    let shown = |world: &World| world.org.user_version(world.user("eve"));
    let seen = Some(shown(&world));
    world.set_owner("root", "ticket:one", "ana").unwrap();
    let owns = [("ticket".to_owned(), SetEdit::Replace(strings(&["one"])))].into();
    let stale = UserEdit { owns, ..UserEdit::default() };
    world.run("root", Command::UpdateUser { id, seen, edit: stale.clone() }).refused(Outdated, "version");
    world.clone().run("root", Command::UpdateUser { id, seen, edit: disabled(true) }).unwrap();
    world.run("root", Command::UpdateUser { id, seen: Some(shown(&world)), edit: stale }).unwrap();
}
