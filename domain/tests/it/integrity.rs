//! Invariants that hold for every actor, staff included: no lockout, no cycles in the group tree, no dangling
//! references and no lost updates.

use rolewright_domain::Command;
use rolewright_domain::RefusalKind::{Conflict, Forbidden, Invalid, NotFound, Outdated};
use rolewright_domain::command::{GroupEdit, ResourceEdit, SetEdit, SettingsEdit, Successor, UserEdit};
use rolewright_domain::model::group::GroupId;
use rolewright_domain::model::resource::{Holder, ResourceKey};
use rolewright_domain::model::user::UserId;
use rolewright_domain::support::limits;

use crate::world::*;

const LOCK_OUT: &str = "nobody who can manage roles";

fn desk() -> World {
    World::helpdesk(
        r#"
        roles = [{ api_id = "chief", name = "Chief", permissions = ["*"] }]
        groups = [{ name = "Top" }, { name = "Middle", parent = "Top" }, { name = "Bottom", parent = "Middle" }]
        users = [{ email = "root", roles = ["chief"] }, { email = "ana", groups = ["Middle"] }]
        resources = [{ type = "ticket", id = "one", owners = ["ana"], groups = ["Middle"] }]"#,
    )
}

#[test]
fn not_even_staff_can_remove_the_last_administrator() {
    for actor in ["root", STAFF] {
        let mut world = desk();
        world.edit_user(actor, "root", roles(&[])).refused(Conflict, LOCK_OUT);
        world.edit_user(actor, "root", disabled(true)).refused(Conflict, LOCK_OUT);
        world.edit_user(actor, "root", role_until("chief", "2999-01-01")).refused(Conflict, LOCK_OUT);
        world.delete_user(actor, "root").refused(Conflict, LOCK_OUT);
        world.edit_role(actor, "chief", permissions(&["user:*"])).refused(Conflict, LOCK_OUT);
        world.delete_role(actor, "chief", Some(Successor::Nothing)).refused(Conflict, LOCK_OUT);
    }
}

#[test]
fn an_administrator_by_membership_counts_and_is_protected() {
    let mut world = desk();
    world.set_group_roles("root", "Middle", &["chief"]).unwrap();
    world.delete_user("ana", "root").unwrap();
    world.leave("ana", "ana", "Middle").refused(Conflict, LOCK_OUT);
    world.set_group_roles("ana", "Middle", &[]).refused(Conflict, LOCK_OUT);
    world
        .run("ana", Command::DeleteGroup { id: world.group("Middle"), seen: None })
        .refused(Conflict, LOCK_OUT);
}

#[test]
fn an_invited_disabled_or_temporary_administrator_does_not_count() {
    let mut world = desk();
    world.edit_user("root", "ana", role_until("chief", "2999-01-01")).unwrap();
    world.add_user("root", "gone", UserEdit { disabled: Some(true), ..roles(&["chief"]) }).unwrap();
    let edit = UserEdit { email: Some("new@example.com".into()), ..roles(&["chief"]) };
    world.run("root", Command::CreateUser { edit, invited: true }).unwrap();
    world.edit_user("root", "root", roles(&[])).refused(Conflict, LOCK_OUT);

    world.run("root", Command::RedeemLink { user: world.id("new") }).unwrap();
    world.edit_user("root", "root", roles(&[])).unwrap();
}

#[test]
fn an_organization_with_no_administrator_can_still_be_changed() {
    World::helpdesk(r#"users = [{ email = "ana" }]"#).delete_user(STAFF, "ana").unwrap();
}

#[test]
fn a_group_never_becomes_its_own_ancestor() {
    let mut world = desk();
    for parent in ["Top", "Middle", "Bottom"] {
        world.move_group("root", "Top", parent).refused(Invalid, "under itself");
    }
    world
        .apply(r#"groups = [{ name = "A", parent = "B" }, { name = "B", parent = "A" }]"#)
        .refused(Invalid, "parent: A group cannot");
}

#[test]
fn the_group_tree_has_a_maximum_depth() {
    let chain: String =
        (1..limits::GROUP_DEPTH).map(|n| format!(r#"{{ name = "G{n}", parent = "G{}" }},"#, n - 1)).collect();
    let mut world =
        World::helpdesk(&format!(r#"groups = [{{ name = "Loose" }}, {{ name = "G0" }}, {chain}]"#));
    world.move_group(STAFF, "G0", "Loose").refused(Invalid, "at most");
}

#[test]
fn deleting_a_group_or_a_user_leaves_no_dangling_reference() {
    let mut world = desk();
    world.share("root", "ticket:one", "ana", "ticket_reader".into()).unwrap();
    world.run("root", Command::DeleteGroup { id: world.group("Middle"), seen: None }).unwrap();
    assert_eq!(world.org.group_by_name("Bottom").unwrap().parent, Some(world.group("Top")));
    assert!(world.user("ana").groups.is_empty());
    world.delete_user("root", "ana").unwrap();
    let ticket = world.org.resource("ticket", "one").unwrap();
    assert!(ticket.owners.is_empty() && ticket.groups.is_empty() && ticket.shares.is_empty());
}

#[test]
fn no_id_external_id_or_email_names_two_users() {
    let mut world = desk();
    let known_as = |id: &str| UserEdit { external_id: Some(Some(id.into())), ..UserEdit::default() };
    world.add_user("root", "ANA", UserEdit::default()).refused(Conflict, "email");
    for taken in ["ana", "Ana@example.com", &world.id("ana").to_string()] {
        world.add_user("root", "new", known_as(taken)).refused(Conflict, "external_id");
    }
    world.add_user("root", "new", known_as("Later@example.com")).unwrap();
    world.add_user("root", "later", UserEdit::default()).refused(Conflict, "email");
}

#[test]
fn every_kind_of_record_refuses_an_outdated_save() {
    let mut world = desk();
    let seen = Some(world.org.revision);
    world
        .apply(
            r#"name = "Renamed"
            groups = [{ name = "TOP" }]
            users = [{ email = "ana", first_name = "Ana" }]
            resources = [{ type = "ticket", id = "one", name = "One" }]"#,
        )
        .unwrap();
    let (user, group, key) = (world.id("ana"), world.group("Top"), ResourceKey::new("ticket", "one"));
    for command in [
        Command::UpdateSettings { seen, edit: SettingsEdit::default() },
        Command::UpdateUser { id: user, seen, edit: UserEdit::default() },
        Command::DeleteUser { id: user, seen },
        Command::UpdateGroup { id: group, seen, edit: GroupEdit::default() },
        Command::DeleteGroup { id: group, seen },
        Command::UpdateResource { key: key.clone(), seen, edit: ResourceEdit::default() },
        Command::DeleteResource { key, seen },
    ] {
        world.run("root", command).refused(Outdated, "version");
    }
}

#[test]
fn another_tenants_id_is_answered_like_an_unknown_one() {
    let world = desk();
    let other = world.neighbour(
        r#"groups = [{ name = "Theirs" }]
        users = [{ email = "them" }]"#,
    );
    let answers = |user: UserId, group: GroupId| {
        let ticket =
            |edit| Command::UpdateResource { key: ResourceKey::new("ticket", "one"), seen: None, edit };
        let top = |edit| Command::UpdateGroup { id: world.group("Top"), seen: None, edit };
        [
            Command::DeleteUser { id: user, seen: None },
            Command::IssueLink { user },
            Command::DeleteGroup { id: group, seen: None },
            top(GroupEdit { parent: Some(Some(group)), ..GroupEdit::default() }),
            top(GroupEdit { members: Some(SetEdit::Replace(vec![user])), ..GroupEdit::default() }),
            ticket(ResourceEdit { owners: Some(SetEdit::Replace(vec![user])), ..ResourceEdit::default() }),
            ticket(ResourceEdit { groups: Some(SetEdit::Replace(vec![group])), ..ResourceEdit::default() }),
            ticket(ResourceEdit {
                shares: Some(vec![(Holder::User(user), "ticket_reader".into())]),
                ..ResourceEdit::default()
            }),
        ]
        .map(|command| {
            let refusal = world.clone().run("root", command).map(drop).unwrap_err();
            (refusal.kind, refusal.to_string().replace(&user.to_string(), "").replace(&group.to_string(), ""))
        })
    };
    assert_eq!(answers(other.id("them"), other.group("Theirs")), answers(UserId(7), GroupId(7)));
}

#[test]
fn hidden_records_are_not_found_and_a_disabled_user_cannot_act() {
    let mut world = desk();
    world.delete_user("ana", "root").refused(NotFound, "no such user");
    world.set_owner("ana", "ticket:one", "ana").refused(NotFound, "no such ticket");
    world.edit_user("root", "ana", UserEdit { disabled: Some(true), ..roles(&["chief"]) }).unwrap();
    world.create_role("ana", "New", permissions(&[])).refused(Forbidden, "no longer active");
}

#[test]
fn an_operation_with_no_guard_needs_the_star_pattern() {
    let mut world = desk();
    world.edit_user("root", "ana", roles(&["office"])).unwrap();
    let edit = SettingsEdit { name: Some("New".into()), ..SettingsEdit::default() };
    world
        .run("ana", Command::UpdateSettings { seen: None, edit: edit.clone() })
        .refused(Forbidden, "every permission");
    world.run("root", Command::UpdateSettings { seen: None, edit }).unwrap();
}
