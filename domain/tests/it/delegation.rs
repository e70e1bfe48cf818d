//! Delegation: a role's holders may give the roles that it assigns, without holding them.

use rolewright_domain::Reach::{Division, Own};
use rolewright_domain::RefusalKind::{Forbidden, Invalid};
use rolewright_domain::command::{RoleEdit, SetEdit, Successor, UserEdit};
use rolewright_domain::decision::delegation::Giving;
use rolewright_domain::support::paging::Search;
use rolewright_domain::{Actor, Authority, Command};

use crate::world::*;

/// Hal is the help desk: he manages users and groups, assigns Agent, and holds nothing on tickets.
fn desk() -> World {
    World::helpdesk(
        r#"
        groups = [{ name = "Desk" }, { name = "North" }, { name = "South" }, { name = "Agents", roles = ["agent"] }]
        users = [
          { email = "root", roles = ["admin"] },
          { email = "hal", roles = ["help"], groups = ["Desk"] },
          { email = "eve", roles = ["office"] },
          { email = "ana", roles = ["agent"], groups = ["North"] },
          { email = "owen", roles = ["agent"], groups = ["North"] },
          { email = "lea", roles = ["lead"], groups = ["South"] },
          { email = "nil" },
        ]
        resources = [{ type = "ticket", id = "owens", owners = ["owen"] }, { type = "note", id = "memo" }]
        [[roles]]
        api_id = "help"
        name = "Help desk"
        permissions = ["user:*", "group:*"]
        assigns = ["agent"]
        [[roles]]
        api_id = "lead"
        name = "Lead"
        permissions = ["ticket:view", "ticket:delete"]
        reach = { "ticket:view" = "division", "ticket:delete" = "division" }
        [[roles]]
        api_id = "analyst"
        name = "Analyst"
        permissions = ["report:view"]"#,
    )
}

fn link(world: &mut World, actor: &str, user: &str) -> Planned {
    world.run(actor, Command::IssueLink { user: world.id(user) })
}

#[test]
fn a_delegate_gives_and_removes_a_role_without_holding_it() {
    let mut world = desk();
    world.edit_user("hal", "nil", roles(&["agent"])).unwrap();
    assert!(world.may("nil", "ticket:view", "owens") && !world.may("hal", "ticket:view", "owens"));
    world.edit_user("hal", "nil", roles(&[])).unwrap();
    world.add_user("hal", "new", roles(&["agent"])).unwrap();
    world.set_group_roles("hal", "North", &["agent"]).unwrap();
    world.set_group_roles("hal", "Agents", &[]).unwrap();
    world
        .edit_user("hal", "nil", roles(&["analyst"]))
        .refused(Forbidden, "Ask someone with the role Admin. Or ask for a role that assigns Analyst.");
}

#[test]
fn a_delegate_can_manage_the_holders_of_a_delegated_role() {
    let mut world = desk();
    world.join("hal", "ana", "South").unwrap();
    world.leave("hal", "ana", "North").unwrap();
    world.edit_user("hal", "ana", password()).unwrap();
    link(&mut world, "hal", "ana").unwrap();
    world.edit_user("hal", "ana", disabled(true)).unwrap();
    world.edit_user("hal", "ana", disabled(false)).unwrap();
    world.delete_user("hal", "ana").unwrap();
}

#[test]
fn a_delegate_cannot_manage_a_user_who_holds_more_than_the_delegated_roles() {
    let mut world = desk();
    world.edit_user("root", "ana", roles(&["agent", "analyst"])).unwrap();
    for edit in [password(), roles(&["analyst"]), roles(&[])] {
        world.edit_user("hal", "ana", edit).refused(Forbidden, "report:view");
    }
    world.edit_user("hal", "ana", disabled(true)).unwrap();
    world.edit_user("hal", "ana", disabled(false)).refused(Forbidden, "report:view");
}

#[test]
fn a_delegate_can_manage_a_user_who_holds_part_of_a_delegated_role() {
    let mut world = desk();
    world.create_role("root", "Trainee", reaching(&[("ticket:view", Division)])).unwrap();
    world.edit_user("hal", "nil", roles(&["trainee"])).refused(Forbidden, "ticket:view");
    world.edit_user("root", "nil", roles(&["trainee"])).unwrap();
    world.join("hal", "nil", "North").unwrap();
    for edit in [password(), disabled(true), disabled(false), roles(&["agent"])] {
        world.edit_user("hal", "nil", edit).unwrap();
    }
}

#[test]
fn a_delegate_still_needs_the_guard_on_the_target_user() {
    let mut world = desk();
    let scoped = reaching(&[("user:view", rolewright_domain::Reach::Organization), ("user:edit", Division)]);
    world.edit_role("root", "help", scoped).unwrap();
    world.edit_user("hal", "nil", roles(&["agent"])).refused(Forbidden, "yours does not reach that far");
    world.join("root", "nil", "Desk").unwrap();
    world.edit_user("hal", "nil", roles(&["agent"])).unwrap();
}

#[test]
fn a_delegate_cannot_give_a_delegated_role_to_themselves() {
    let mut world = desk();
    world.edit_user("hal", "hal", roles(&["help", "agent"])).refused(Forbidden, "to other people only");
    world.join("hal", "hal", "Agents").refused(Forbidden, "ticket:view");
    world.set_group_roles("hal", "Desk", &["agent"]).refused(Forbidden, "ticket:view");
    world.edit_user("root", "hal", roles(&["help", "office"])).unwrap();
    world.create_role("hal", "Blank", RoleEdit::default()).unwrap();
    world.edit_user("hal", "hal", roles(&["help", "office", "blank"])).unwrap();
    world
        .delete_role("hal", "blank", Some(Successor::Role("agent".into())))
        .refused(Forbidden, "ticket:view");
    world.edit_role("hal", "blank", permissions(&["ticket:view"])).refused(Forbidden, "ticket:view");
}

#[test]
fn a_delegate_cannot_move_a_records_owner_into_their_own_reach() {
    let mut world = desk();
    world.edit_user("root", "hal", roles(&["help", "lead"])).unwrap();
    world.join("hal", "owen", "Desk").refused(Forbidden, "on the records of owen@example.com");
    world.join("hal", "owen", "South").unwrap();
    assert!(world.may("lea", "ticket:delete", "owens") && !world.may("hal", "ticket:delete", "owens"));
}

#[test]
fn a_temporary_delegate_cannot_give_a_role_beyond_their_own_expiry() {
    let mut world = desk();
    let offers = vec!["office".into(), until("help", NEXT_WEEK)];
    world.edit_user("root", "hal", UserEdit { roles: Some(offers), ..UserEdit::default() }).unwrap();
    world.edit_user("hal", "nil", roles(&["agent"])).refused(Forbidden, "for longer than you hold it");
    world.join("hal", "nil", "Agents").refused(Forbidden, "for longer than you hold it");
    world.edit_user("hal", "ana", password()).refused(Forbidden, "ticket:view");
    world.edit_user("hal", "nil", role_until("agent", NEXT_WEEK)).unwrap();
    world.edit_user("hal", "ana", roles(&[])).unwrap();
    world.edit_user("hal", "ana", password()).refused(Forbidden, "you may assign Agent only until");
    world.edit_user("hal", "owen", disabled(true)).unwrap();
    world.edit_user("hal", "owen", disabled(false)).refused(Forbidden, "once your own access ends on");
}

#[test]
fn a_users_owned_and_shared_records_block_only_taking_over_their_account() {
    let mut world = desk();
    world.share(STAFF, "note:memo", "ana", "note_reader".into()).unwrap();
    for (user, words) in [("owen", "on a ticket that they own"), ("ana", "on a shared note")] {
        let email = UserEdit { email: Some("other@example.com".into()), ..UserEdit::default() };
        let external_id = UserEdit { external_id: Some(Some("other".into())), ..UserEdit::default() };
        for edit in [password(), email, external_id] {
            world.edit_user("hal", user, edit).refused(Forbidden, words);
        }
        link(&mut world, "hal", user).refused(Forbidden, words);
        let mut other = world.clone();
        let groups = Some(SetEdit::Replace(vec![other.group("South")]));
        for edit in [disabled(true), disabled(false), UserEdit { groups, ..UserEdit::default() }, roles(&[])]
        {
            other.edit_user("hal", user, edit).unwrap();
        }
        other.edit_user("hal", user, password()).refused(Forbidden, words);
        other.edit_user("hal", user, roles(&["agent"])).unwrap();
    }
}

#[test]
fn writing_a_role_requires_holding_everything_that_it_assigns() {
    let mut world = desk();
    world.create_role("eve", "Hirer", assigning(&["analyst"])).refused(Forbidden, "assigns: This would give");
    world.create_role("root", "Middle", assigning(&["analyst"])).unwrap();
    world
        .create_role("eve", "Top", assigning(&["middle"]))
        .refused(Forbidden, "by assigning the role Analyst");
    world.edit_user("root", "eve", roles(&["office", "analyst"])).unwrap();
    world.create_role("eve", "Top", assigning(&["middle"])).unwrap();

    // The right to assign a role is no right to write it into another.
    world.edit_user("root", "hal", roles(&["help", "office"])).unwrap();
    world.edit_role("hal", "top", assigning(&["middle", "agent"])).refused(Forbidden, "ticket:view");
}

#[test]
fn giving_a_role_or_managing_its_holder_counts_everything_that_it_assigns() {
    let mut world = desk();
    world.edit_user("eve", "nil", roles(&["help"])).refused(Forbidden, "by assigning the role Agent");
    world.set_group_roles("eve", "North", &["help"]).refused(Forbidden, "by assigning the role Agent");
    world.edit_user("eve", "hal", password()).refused(Forbidden, "by assigning the role Agent");
    world.edit_user("hal", "nil", roles(&["help"])).unwrap();
    world.edit_user("hal", "nil", password()).unwrap();
}

#[test]
fn a_delegate_can_give_only_the_directly_listed_roles() {
    let mut world = desk();
    world.create_role("root", "Middle", assigning(&["analyst", "middle"])).unwrap();
    world.edit_role("root", "help", assigning(&["middle"])).unwrap();
    world.edit_user("hal", "nil", roles(&["analyst"])).refused(Forbidden, "report:view");
    world.edit_user("hal", "nil", roles(&["middle"])).unwrap();
    world.edit_user("hal", "nil", password()).unwrap();
}

#[test]
fn delegation_cannot_carry_a_relative_reach_outside_the_authors_own() {
    let mut world = desk();
    world.create_role("root", "Blank", RoleEdit::default()).unwrap();
    world.edit_user("root", "lea", roles(&["lead", "office", "blank"])).unwrap();
    world.edit_role("lea", "blank", assigning(&["lead"])).refused(Forbidden, "beyond your own reach");

    world.create_role("root", "Junior", RoleEdit::default()).unwrap();
    world.edit_role("root", "blank", assigning(&["junior"])).unwrap();
    world
        .edit_role("lea", "junior", reaching(&[("ticket:view", Own)]))
        .refused(Forbidden, "beyond your own reach");
}

#[test]
fn the_assigns_list_follows_a_renamed_role_and_drops_a_deleted_one() {
    let mut world = desk();
    let assigned = |world: &World| world.org.assigned_api_ids(world.org.role_by_api_id("help").unwrap());
    world.edit_role("root", "help", assigning(&["analyst"])).unwrap();
    world
        .edit_role("root", "analyst", RoleEdit { api_id: Some("reader".into()), ..RoleEdit::default() })
        .unwrap();
    assert_eq!(assigned(&world), ["reader"]);
    world.delete_role("eve", "reader", None).refused(Forbidden, "Help desk is in use");
    world.delete_role("root", "reader", None).unwrap();
    world.create_role("root", "Reader", permissions(&["report:view"])).unwrap();
    assert!(world.org.role_by_api_id("help").unwrap().assigns.is_empty());
    world.edit_user("hal", "nil", roles(&["reader"])).refused(Forbidden, "report:view");
}

#[test]
fn only_manually_assignable_roles_can_be_delegated() {
    let mut world = World::with_system_roles(r#"users = [{ email = "root" }]"#);
    for (api_id, words) in [
        ("nothing", "no role with the API id"),
        ("owner", "only by a transfer"),
        ("member", "Every user has"),
        ("note_reader", "only by sharing"),
    ] {
        world.create_role("root", "Help", assigning(&[api_id])).refused(Invalid, words);
        let role = format!("[[roles]]\napi_id = 'help'\nname = 'Help'\nassigns = ['{api_id}']");
        assert!(compile(&format!("{HELPDESK}\n{role}")).unwrap_err().to_string().contains("assigns[0]"));
    }
    let on_notes = RoleEdit { resource: Some("note".into()), ..assigning(&["agent"]) };
    world.create_role("root", "Help", on_notes).refused(Invalid, "cannot assign other roles");
    world.edit_role("root", "office", assigning(&["agent"])).refused(Invalid, "locked");
}

#[test]
fn an_override_that_changes_only_assigns_is_kept_until_it_is_reset() {
    let mut world = desk();
    let agent = |world: &World| world.org.assigned_api_ids(world.org.role_by_api_id("agent").unwrap());
    world.edit_role("root", "agent", assigning(&["analyst"])).unwrap();
    world.edit_role("root", "agent", permissions(&["ticket:view"])).unwrap();
    assert_eq!(agent(&world), ["analyst"]);
    world.reset_role("root", "agent").unwrap();
    assert!(agent(&world).is_empty());
}

#[test]
fn a_form_offers_the_roles_that_can_be_given() {
    let world = desk();
    let hal = Authority::new(&world.org, Actor::User(world.id("hal")), world.now).unwrap();
    let offered =
        |giving| Vec::from_iter(hal.givable_roles(&Search::default(), giving).map(|it| it.api_id.clone()));
    assert_eq!(offered(Giving::ToOthers), ["agent", "help"]);
    assert_eq!(offered(Giving::ToSelf), ["help"]);
    assert!(offered(Giving::InRole).is_empty());
}

#[test]
fn inviting_with_the_default_role_works_once_that_role_is_delegated() {
    let mut world = World::with_system_roles(
        r#"roles = [{ api_id = "help", name = "Help", permissions = ["user:*"] }]
        users = [{ email = "root" }, { email = "hal", roles = ["help"] }]"#,
    );
    let edit = UserEdit { email: Some("new@example.com".into()), ..UserEdit::default() };
    let invite = Command::CreateUser { edit, invited: true };
    world.run("hal", invite.clone()).refused(Forbidden, "a role that assigns Starter");
    world.edit_role("root", "help", assigning(&["starter"])).unwrap();
    world.run("hal", invite).unwrap();
    world.run("hal", Command::RedeemLink { user: world.id("new") }).unwrap();
    assert!(world.has("new", "report:view"));
}

#[test]
fn a_sales_manager_hires_a_rep_in_a_unit_below_theirs() {
    let mut world = World::new(
        &compile(CRM).unwrap(),
        r#"roles = [{ api_id = "hiring", name = "Hiring", permissions = ["users:manage", "units:manage"] }]
        groups = [{ name = "Europe" }, { name = "Iberia", parent = "Europe" }]
        users = [{ email = "max", roles = ["sales_manager", "hiring"], groups = ["Europe"] }]
        resources = [{ type = "email_template", id = "iberian", groups = ["Iberia"] }]"#,
    );
    let groups = Some(SetEdit::Replace(vec![world.group("Iberia")]));
    world.add_user("max", "ines", UserEdit { groups, ..roles(&["sales_rep"]) }).unwrap();
    assert!(world.may("ines", "email_template:view", "iberian"));
    assert!(!world.may("max", "email_template:view", "iberian"));
}
