//! Privilege escalation: a user cannot give anyone access that the user does not hold. Each test tries one
//! way of doing so.

use rolewright_domain::Command;
use rolewright_domain::Reach::{Division, Organization, Own, System};
use rolewright_domain::RefusalKind::Forbidden;
use rolewright_domain::command::{ResourceEdit, SetEdit, Successor, UserEdit};

use crate::world::*;

/// Eve runs the office: roles, users and groups. Of the tickets she sees only those of the North.
fn office() -> World {
    World::helpdesk(
        r#"
        groups = [
          { name = "North" }, { name = "Lille", parent = "North" }, { name = "South" },
          { name = "Admins", roles = ["admin"] }, { name = "Auditors" },
        ]
        users = [
          { email = "root", groups = ["Admins"] },
          { email = "eve", groups = ["North"], roles = ["office", "lead"] },
          { email = "lou", groups = ["Lille"] },
          { email = "sam", groups = ["South"] },
          { email = "ana", roles = ["analyst"] },
        ]
        resources = [
          { type = "ticket", id = "north", owners = ["lou"] },
          { type = "ticket", id = "south", owners = ["sam"] },
          { type = "ticket", id = "audited", shares = [{ group = "Auditors", role = "ticket_reader" }] },
        ]
        [[roles]]
        api_id = "lead"
        name = "Lead"
        permissions = ["ticket:view", "ticket:assign", "ticket:share"]
        reach = { "ticket:view" = "division", "ticket:assign" = "division", "ticket:share" = "division" }
        [[roles]]
        api_id = "analyst"
        name = "Analyst"
        permissions = ["report:view"]
        [[roles]]
        api_id = "cleaner"
        name = "Cleaner"
        permissions = ["ticket:view", "ticket:delete"]
        reach = { "ticket:view" = "own", "ticket:delete" = "own" }"#,
    )
}

#[test]
fn cannot_escalate_by_joining_a_stronger_group() {
    let mut world = office();
    world.join("eve", "eve", "Admins").refused(Forbidden, "members: This would give");
    let groups = Some(SetEdit::Replace(vec![world.group("Admins")]));
    world
        .edit_user("eve", "lou", UserEdit { groups, ..UserEdit::default() })
        .refused(Forbidden, "groups: This would give");
}

#[test]
fn cannot_escalate_by_joining_a_group_that_widens_a_reach_or_has_a_share() {
    office().join("eve", "eve", "South").refused(Forbidden, "beyond your own reach");
    office().join("eve", "lou", "Auditors").refused(Forbidden, "on a shared ticket");
}

#[test]
fn cannot_escalate_by_bringing_an_owner_into_ones_group() {
    office().join("eve", "sam", "Lille").refused(Forbidden, "ticket:view");
    office().join("eve", "lou", "North").unwrap();
}

#[test]
fn cannot_escalate_by_putting_a_role_on_a_group() {
    office().set_group_roles("eve", "North", &["admin"]).refused(Forbidden, "This would give");
    office().set_group_roles("eve", "Auditors", &["analyst"]).refused(Forbidden, "report:view");
    office().set_group_roles("eve", "South", &["lead"]).refused(Forbidden, "beyond your own reach");
    office().set_group_roles("eve", "Lille", &["lead"]).unwrap();
}

#[test]
fn cannot_escalate_by_moving_a_group() {
    let mut world = office();
    world.move_group("eve", "South", "Lille").refused(Forbidden, "parent_id: This would give");
    world.move_group("root", "South", "Lille").unwrap();
    assert!(world.may("eve", "ticket:view", "south"));
}

#[test]
fn cannot_escalate_by_editing_ones_own_role() {
    let edit = |entries| office().edit_role("eve", "lead", reaching(entries));
    edit(&[("ticket:view", Division), ("ticket:edit", Own)]).refused(Forbidden, "ticket:edit");
    edit(&[("ticket:view", Organization)]).refused(Forbidden, "beyond your own reach");
    edit(&[("ticket:*", Own)]).refused(Forbidden, "This would give");
    edit(&[("ticket:view", Own)]).unwrap();
}

#[test]
fn cannot_escalate_by_a_pattern_even_when_all_that_it_covers_today_is_held() {
    let mut world = office();
    world.create_role("eve", "Keys", permissions(&["key:*"])).refused(Forbidden, "the pattern “key:*”");
    world.create_role("eve", "People", permissions(&["user:*"])).unwrap();
    world
        .create_role("root", "Everywhere", reaching(&[("user:*", System)]))
        .refused(Forbidden, "beyond your own reach");
}

#[test]
fn cannot_escalate_by_duplicating_resetting_or_handing_over_a_role() {
    let mut world = office();
    world
        .create_role("eve", "Copy", permissions(&world.entries("analyst")))
        .refused(Forbidden, "report:view");
    world.edit_role("eve", "agent", permissions(&[])).unwrap();
    world.reset_role("eve", "agent").refused(Forbidden, "This would give");
    world.delete_role("eve", "lead", Some(Successor::Role("admin".into()))).refused(Forbidden, "reassign_to");
}

#[test]
fn cannot_escalate_by_supplying_the_dependency_of_a_dormant_permission() {
    let mut world = office();
    world
        .apply(
            r#"roles = [
              { api_id = "exporter", name = "Exporter", resource = "note", permissions = ["note:export"] },
              { api_id = "blank", name = "Blank" },
            ]
            users = [{ email = "eve", roles = ["office", "analyst"] }, { email = "lou", roles = ["blank"] }]
            resources = [{ type = "note", id = "memo", shares = [{ user = "lou", role = "exporter" }] }]"#,
        )
        .unwrap();
    world.edit_role("eve", "blank", permissions(&["report:view"])).refused(Forbidden, "note:export");
    world.edit_user("eve", "lou", roles(&["analyst"])).refused(Forbidden, "note:export");
}

#[test]
fn cannot_escalate_by_widening_a_role_that_is_held_outside_ones_reach() {
    let mut world = office();
    world
        .apply(
            r#"roles = [{ api_id = "blank", name = "Blank" }]
        users = [{ email = "sam", roles = ["blank"] }]"#,
        )
        .unwrap();
    world
        .edit_role("eve", "blank", reaching(&[("ticket:view", Own)]))
        .refused(Forbidden, "beyond your own reach");
}

#[test]
fn cannot_escalate_by_a_role_whose_holders_base_role_reaches_further() {
    let catalog = r#"name = "test"
        resource_types = [{ name = "site", ownership = "user" }]
        sections = [{ name = "all", subsections = [{ name = "all", permissions = [{ name = "read", resource = "site" }] }] }]
        roles = [{ api_id = "roamer", name = "Roamer", editable = true }]
        base_roles = [
          { name = "ADMIN", permissions = ["*"] },
          { name = "ROAMER", default_reach = "system", builtin_role = "roamer" },
        ]"#;
    let users = r#"users = [{ email = "root", role = "ADMIN" }, { email = "rob", role = "ROAMER" }]"#;
    let mut world = World::new(&compile(catalog).unwrap(), users);
    world.edit_role("root", "roamer", permissions(&["read"])).refused(Forbidden, "beyond your own reach");
}

#[test]
fn cannot_escalate_by_creating_inviting_or_importing_a_stronger_user() {
    let mut world = office();
    let create = |name: &str, role: &str, invited| Command::CreateUser {
        edit: UserEdit { email: Some(format!("{name}@example.com")), ..roles(&[role]) },
        invited,
    };
    world.run("eve", create("new", "admin", false)).refused(Forbidden, "roles: This would give");
    world.run("eve", create("new", "admin", true)).refused(Forbidden, "roles: This would give");
    let commands = vec![create("fine", "office", false), create("strong", "analyst", false)];
    let refusal = world.run("eve", Command::Batch { name: "rows", commands }).refused(Forbidden, "");
    assert_eq!(fields(&refusal), ["rows[1].roles"]);
    world
        .run("eve", Command::Apply { file: Box::new(world.org.export()), prune: false })
        .refused(Forbidden, "staff");
}

#[test]
fn cannot_escalate_through_a_disabled_user_or_a_permission_outside_the_plan() {
    let mut world = office();
    world
        .add_user("eve", "asleep", UserEdit { disabled: Some(true), ..roles(&["analyst"]) })
        .refused(Forbidden, "report:view");
    world
        .apply(
            r#"roles = [{ api_id = "exporter", name = "Exporter", permissions = ["report:*"] }]
            users = [{ email = "eve", roles = ["office", "analyst"] }]"#,
        )
        .unwrap();
    world.apply("features = []").unwrap();
    world
        .edit_user("eve", "eve", roles(&["office", "analyst", "exporter"]))
        .refused(Forbidden, "report:export");
    world.edit_user("eve", "lou", roles(&["exporter"])).refused(Forbidden, "the pattern “report:*”");
}

#[test]
fn cannot_escalate_by_taking_over_a_stronger_user() {
    let mut world = office();
    let email = UserEdit { email: Some("eve2@example.com".into()), ..UserEdit::default() };
    let external_id = UserEdit { external_id: Some(Some("eve2".into())), ..UserEdit::default() };
    for edit in [email, external_id, roles(&[])] {
        world.edit_user("eve", "ana", edit.clone()).refused(Forbidden, "who holds what you do not");
        world.clone().edit_user("eve", "lou", edit).unwrap();
    }
    world.run("eve", Command::IssueLink { user: world.id("ana") }).refused(Forbidden, "get a link for");
    world.delete_user("eve", "ana").refused(Forbidden, "delete");
    world.leave("eve", "root", "Admins").refused(Forbidden, "who holds what you do not");
}

#[test]
fn a_stronger_user_cannot_be_enabled_and_can_be_disabled_only_if_they_do_not_manage_roles() {
    let mut world = office();
    world.edit_user("eve", "root", disabled(true)).refused(Forbidden, "disable");
    world.edit_user("eve", "ana", disabled(true)).unwrap();
    world.edit_user("eve", "ana", disabled(false)).refused(Forbidden, "enable");
}

#[test]
fn users_can_create_keys_only_for_themselves() {
    let mut world = office();
    let (eve, lou) = (world.id("eve"), world.id("lou"));
    let key = |user| Command::IssueKey { user, name: "Script".into() };
    world.run("eve", key(Some(eve))).unwrap();
    world.run("root", key(Some(lou))).refused(Forbidden, "someone else");
    world.run("root", key(None)).refused(Forbidden, "decision key");
    world.run("lou", key(Some(lou))).refused(Forbidden, "key:manage");
}

#[test]
fn a_relative_reach_is_passed_on_only_within_that_reach() {
    office().edit_user("eve", "lou", roles(&["lead"])).unwrap();
    office().edit_user("eve", "sam", roles(&["lead"])).refused(Forbidden, "beyond your own reach");
}

#[test]
fn cannot_escalate_by_changing_an_owner() {
    let mut world = office();
    world.set_owner("eve", "ticket:north", "sam").refused(Forbidden, "ticket:assign");
    world.clone().set_owner("eve", "ticket:north", "eve").unwrap();
    world.edit_user("root", "eve", roles(&["office", "lead", "cleaner"])).unwrap();
    world.set_owner("eve", "ticket:north", "eve").refused(Forbidden, "ticket:delete");
}

#[test]
fn cannot_escalate_by_making_oneself_the_owner_of_a_record_whose_share_is_about_to_end() {
    let mut world = office();
    world.edit_user("root", "eve", roles(&["office", "lead", "cleaner"])).unwrap();
    world.share("root", "ticket:north", "eve", until("ticket_keeper", NEXT_WEEK)).unwrap();
    world.set_owner("eve", "ticket:north", "eve").refused(Forbidden, "ticket:delete");
}

#[test]
fn cannot_escalate_by_sharing() {
    let mut world = office();
    world.share("eve", "ticket:north", "eve", "ticket_keeper".into()).refused(Forbidden, "ticket:edit");
    world.share("eve", "ticket:north", "sam", "ticket_reader".into()).unwrap();
}

#[test]
fn cannot_escalate_by_choosing_a_resource_id_or_setting_a_tag() {
    let mut world = World::bakery("");
    let tags = ResourceEdit { tags: Some(strings(&["presence_management"])), ..ResourceEdit::default() };
    world.edit_resource("admin", "business:lille", tags).refused(Forbidden, "tags");
    world.edit_role("admin", "org_manager", permissions(&["business_create"])).unwrap();
    let create = |id| Command::CreateResource { kind: "business".into(), id, edit: ResourceEdit::default() };
    world.run("olga", create(Some("elsewhere".into()))).refused(Forbidden, "Choosing an id");
    world.run("olga", create(None)).unwrap();
}

#[test]
fn temporary_access_cannot_be_given_for_longer_than_it_is_held() {
    let mut world = office();
    let offers = vec!["office".into(), until("analyst", NEXT_WEEK), until("lead", NEXT_WEEK)];
    world.edit_user("root", "eve", UserEdit { roles: Some(offers), ..UserEdit::default() }).unwrap();
    let longer = "for longer than you hold it";
    world.edit_user("eve", "eve", roles(&["office", "analyst"])).refused(Forbidden, longer);
    world.edit_user("eve", "lou", role_until("analyst", "2030-01-09")).refused(Forbidden, longer);
    world.set_group_roles("eve", "North", &["analyst"]).refused(Forbidden, longer);
    world.create_role("eve", "Copy", permissions(&["report:view"])).refused(Forbidden, longer);
    world.share("eve", "ticket:north", "sam", "ticket_reader".into()).refused(Forbidden, longer);
    world.run("eve", Command::IssueLink { user: world.id("ana") }).refused(Forbidden, "report:view");

    world.edit_user("eve", "lou", role_until("analyst", NEXT_WEEK)).unwrap();
    world.share("eve", "ticket:north", "sam", until("ticket_reader", NEXT_WEEK)).unwrap();
}

#[test]
fn cannot_escalate_by_removing_a_restrictive_custom_role() {
    let mut world = World::bakery(
        r#"roles = [{ api_id = "hr", name = "HR", permissions = ["user_update"] }, { api_id = "blank", name = "Blank" }]"#,
    );
    world.edit_user("admin", "olga", custom_role(Some("hr"))).unwrap();
    world.edit_user("admin", "bea", custom_role(Some("blank"))).unwrap();
    world.edit_user("olga", "olga", custom_role(None)).refused(Forbidden, "This would give");
    world.edit_user("olga", "bea", custom_role(None)).refused(Forbidden, "This would give");
}
