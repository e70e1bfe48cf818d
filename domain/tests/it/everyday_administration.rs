//! The checks do not get in the way of everyday administration, and a refusal says whom to ask.

use rolewright_domain::RefusalKind::{Conflict, Forbidden, Invalid, NotFound};
use rolewright_domain::command::{GroupEdit, ResourceEdit, SetEdit, UserEdit};
use rolewright_domain::decision::Target;
use rolewright_domain::decision::search::ResourceProperties;
use rolewright_domain::support::paging::Search;
use rolewright_domain::{Actor, Authority, Command};

use crate::world::*;

fn authority<'w>(world: &'w World, user: &str) -> Authority<'w> {
    Authority::new(&world.org, Actor::User(world.id(user)), world.now).unwrap()
}

/// An organization in which Uno holds exactly these permissions. The first user is the owner, if there is one.
fn holding(catalog: &str, names: &[&str], more: &str) -> World {
    let mut world = World::new(
        &compile(catalog).unwrap(),
        &format!(
            r#"roles = [{{ api_id = "only", name = "Only", permissions = {names:?} }}, {{ api_id = "blank", name = "Blank" }}]
            groups = [{{ name = "Team" }}]
            users = [
              {{ email = "first" }}, {{ email = "uno", roles = ["only"] }},
              {{ email = "ana", roles = ["blank"], groups = ["Team"] }},
            ]"#
        ),
    );
    world.apply(more).unwrap();
    world
}

const LEAD: &str = r#"users = [{ email = "rep", roles = ["sales_rep"] }]
    resources = [{ type = "lead", id = "one", owners = ["ana"] }]"#;

fn renamed() -> ResourceEdit {
    ResourceEdit { name: Some("Renamed".into()), ..ResourceEdit::default() }
}

#[test]
fn permissions_outside_the_plan_do_not_block_giving_a_role_to_others() {
    let mut world = World::bakery("");
    let catalog = world.org.catalog().clone();
    let on_offer = catalog.builtin_roles().next().unwrap().entries.keys().filter(|name| *name != "posts");
    world
        .edit_role("admin", "org_manager", permissions(&Vec::from_iter(on_offer.map(String::as_str))))
        .unwrap();
    world.add_user("olga", "new", UserEdit::default()).refused(Forbidden, "posts");

    let plan = Vec::from_iter(catalog.features.iter().filter(|feature| *feature != "posts"));
    world.apply(&format!("features = {plan:?}")).unwrap();
    world.add_user("olga", "new", UserEdit::default()).unwrap();
    for edit in [password(), base_role("GROUP_MANAGER"), disabled(true), disabled(false)] {
        world.edit_user("olga", "bea", edit).unwrap();
    }
    world.move_group("olga", "South", "North").unwrap();
    world.edit_user("olga", "olga", roles(&["group_manager"])).refused(Forbidden, "posts");
}

#[test]
fn creating_a_record_for_someone_needs_only_the_right_to_create() {
    let mut world = holding(CRM, &["lead:create"], LEAD);
    let edit = ResourceEdit { owners: Some(SetEdit::Replace(vec![world.id("rep")])), ..renamed() };
    world.run("uno", Command::CreateResource { kind: "lead".into(), id: None, edit: edit.clone() }).unwrap();
    assert!(!world.reached("rep", "lead:edit").is_empty() && world.reached("uno", "lead:view").is_empty());

    // A rep creates only their own.
    let edit = ResourceEdit { owners: Some(SetEdit::Replace(vec![world.id("ana")])), ..edit };
    world
        .run("rep", Command::CreateResource { kind: "lead".into(), id: None, edit })
        .refused(Forbidden, "lead:create");
}

#[test]
fn assigning_a_record_needs_only_the_right_to_assign_unless_its_author_would_gain() {
    let mut world = holding(CRM, &["lead:assign"], LEAD);
    world.set_owner("uno", "lead:one", "rep").unwrap();
    assert!(world.may("rep", "lead:edit", "one"));
    world.edit_user(STAFF, "uno", roles(&["only", "sales_rep"])).unwrap();
    world.set_owner("uno", "lead:one", "uno").refused(Forbidden, "This would give you");
}

#[test]
fn a_right_to_change_a_record_lists_it_in_the_console_without_granting_view() {
    for permission in ["lead:edit", "lead:delete", "lead:assign"] {
        let world = holding(CRM, &[permission], LEAD);
        let (uno, leads) = (authority(&world, "uno"), world.org.catalog().declared_type("lead").unwrap());
        assert!(uno.lists(leads) && uno.resource(leads, "one").is_ok());
        assert_eq!(uno.resources(leads, &Search::default()).len(), 1);
        assert_eq!(uno.users(&Search::default()).len(), 1, "{permission} does not open the directory");
        assert_eq!(uno.knows_user(world.user("rep")), permission == "lead:assign");
        assert!(!world.may("uno", "lead:view", "one"));
    }
    holding(CRM, &["lead:edit"], LEAD).edit_resource("uno", "lead:one", renamed()).unwrap();
    holding(CRM, &["lead:create"], LEAD)
        .edit_resource("uno", "lead:one", renamed())
        .refused(NotFound, "lead");
}

#[test]
fn a_right_to_change_roles_users_or_groups_lists_only_those() {
    for (permission, expected) in [
        ("roles:manage", [true, false, false]),
        ("org.users:manage", [false, true, false]),
        ("groups:manage", [false, false, true]),
        ("groups.members:manage", [false, false, true]),
        ("groups.members:read", [false, false, true]),
    ] {
        let world = holding(APP_PLATFORM, &[permission], "");
        let (uno, all) = (authority(&world, "uno"), Search::default());
        let found = [uno.roles(&all).is_ok(), uno.users(&all).len() == 3, uno.groups(&all).len() == 1];
        assert_eq!(found, expected, "{permission}");
    }
    holding(APP_PLATFORM, &["groups.members:manage"], "").join("uno", "first", "Team").unwrap();
}

#[test]
fn seeing_members_needs_its_own_permission_and_hidden_members_are_not_removed() {
    let mut world = holding(APP_PLATFORM, &["groups:manage", "org.users:manage"], "");
    let team = world.org.group_by_name("Team").unwrap().clone();
    assert!(!authority(&world, "uno").sees_members_of(&team));
    let no_members = GroupEdit { members: Some(SetEdit::Replace(Vec::new())), ..GroupEdit::default() };
    let no_groups = UserEdit { groups: Some(SetEdit::Replace(Vec::new())), ..UserEdit::default() };
    assert!(world.edit_group("uno", "Team", no_members).unwrap().changes.is_empty());
    assert!(world.edit_user("uno", "ana", no_groups).unwrap().changes.is_empty());
    world.join("uno", "ana", "Team").refused(Forbidden, "groups.members:manage");

    let world = holding(APP_PLATFORM, &["groups.members:read"], "");
    let uno = authority(&world, "uno");
    assert!(
        uno.sees_members_of(&team)
            && uno.knows_user(world.user("ana"))
            && !uno.knows_user(world.user("first"))
    );
}

#[test]
fn the_right_to_read_keys_does_not_allow_revoking_them() {
    let mut world = holding(APP_PLATFORM, &["access_tokens:read"], "");
    let user = Some(world.id("ana"));
    assert!(authority(&world, "uno").sees_key_of(user));
    world
        .run("uno", Command::RevokeKey { user, name: "Script".into() })
        .refused(Forbidden, "access_tokens:manage");
}

#[test]
fn deleting_a_group_and_removing_a_role_have_their_own_permissions() {
    let delete =
        |world: &mut World| world.run("uno", Command::DeleteGroup { id: world.group("Team"), seen: None });
    let with = |permission| holding(BUILDING_AUTOMATION, &[permission], "");
    delete(&mut with("user:group:update")).refused(Forbidden, "user:group:delete");
    delete(&mut with("user:group:delete")).unwrap();

    for edit in [roles(&[]), role_until("blank", NEXT_WEEK)] {
        with("user:roles:update")
            .edit_user("uno", "ana", edit.clone())
            .refused(Forbidden, "user:roles:remove");
        with("user:roles:remove").edit_user("uno", "ana", edit).unwrap();
    }
    let both = || roles(&["blank", "only"]);
    with("user:roles:remove").edit_user("uno", "ana", both()).refused(Forbidden, "user:roles:update");
    with("user:roles:update").edit_user("uno", "ana", both()).unwrap();
}

#[test]
fn missing_delete_and_remove_guards_fall_back_to_the_update_guards() {
    let mut world = holding(HELPDESK, &["group:edit", "user:edit"], "");
    world.edit_user("uno", "ana", roles(&[])).unwrap();
    world.run("uno", Command::DeleteGroup { id: world.group("Team"), seen: None }).unwrap();
}

#[test]
fn the_right_to_invite_covers_pending_invitations_but_no_other_user() {
    let mut world = holding(BUILDING_AUTOMATION, &["user:account:create"], "");
    let edit = UserEdit { email: Some("new@example.com".into()), ..UserEdit::default() };
    world.run("uno", Command::CreateUser { edit, invited: true }).unwrap();
    let listed = authority(&world, "uno").users(&Search::default());
    assert_eq!(Vec::from_iter(listed.iter().map(|user| &user.email)), ["new@example.com", "uno@example.com"]);
    world.delete_user("uno", "ana").refused(NotFound, "user");
    let withdrawn = world.delete_user("uno", "new").unwrap();
    assert_eq!(withdrawn.outcome.summary, "Withdrew the invitation of new@example.com");
}

#[test]
fn the_owner_gives_a_pattern_and_keeps_a_role_after_a_transfer() {
    let mut world = holding(APP_PLATFORM, &[], "");
    world.create_role("first", "Apps", permissions(&["apps:*"])).unwrap();
    let transfer = |role: &str| Command::TransferOwnershipKeeping { to: world.id("ana"), role: role.into() };
    let (keeping_admin, keeping_owner) = (transfer("admin"), transfer("owner"));
    world.run("first", keeping_owner).refused(Invalid, "keep_role");
    world.run("uno", keeping_admin.clone()).refused(Forbidden, "Only the owner");
    world.run("first", keeping_admin).unwrap();
    assert!(
        world.has("ana", "org:manage")
            && world.has("first", "roles:manage")
            && !world.has("first", "org:manage")
    );
}

#[test]
fn the_last_user_who_can_assign_roles_is_protected_even_if_another_can_edit_roles() {
    let more = r#"users = [{ email = "first", roles = ["administrator"] }]"#;
    for actor in ["first", STAFF] {
        let mut world = holding(CRM, &["roles:manage"], more);
        for edit in [roles(&[]), disabled(true), role_until("administrator", NEXT_WEEK)] {
            world.edit_user(actor, "first", edit).refused(Conflict, "nobody who can assign roles");
        }
        world.edit_role(actor, "blank", permissions(&["users:manage"])).unwrap();
        world.edit_user(actor, "first", roles(&[])).unwrap();
        world.edit_role(STAFF, "blank", permissions(&[])).refused(Conflict, "nobody who can assign roles");
    }
}

#[test]
fn a_refusal_says_who_can_do_it() {
    let mut world = World::bakery("");
    let cases = [
        (
            world.edit_user("admin", "admin", base_role("ORG_MANAGER")),
            "Only support staff can give that right.",
        ),
        (world.edit_user("admin", "olga", base_role("ORG_ADMIN")), "Ask support"),
        (world.add_user("olga", "new", base_role("ORG_MANAGER")), "Ask someone with the role Org Admin."),
        (
            world.add_user("gus", "new", UserEdit::default()),
            "Ask someone with the role Org Admin or Org Manager.",
        ),
        (world.add_user("gus", "new", UserEdit::default()), "to someone with the base role Group Manager"),
        (world.edit_user("olga", "admin", password()), "Ask someone with the role Org Admin."),
    ];
    for (planned, words) in cases {
        let refusal = planned.unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
}

#[test]
fn unset_owners_and_groups_are_taken_from_the_request() {
    let mut world = World::helpdesk(
        r#"users = [{ email = "ana", roles = ["agent"] }, { email = "bo" }]
        resources = [
          { type = "ticket", id = "shared", shares = [{ user = "bo", role = "ticket_reader" }] },
          { type = "ticket", id = "ownerless", owners = [] },
          { type = "ticket", id = "bos", owners = ["bo"] },
        ]"#,
    );
    let edits_as_owner = |world: &World, id: &str| {
        let described = ResourceProperties::new(&world.org, &strings(&["ana"]), &[]);
        let target = Target::find(&world.org, "ticket", id, Some(&described));
        let permission = world.org.catalog().permission_named("ticket:edit").unwrap();
        world.org.allows("ana", permission, target.as_ref(), world.now)
    };
    assert!(edits_as_owner(&world, "shared") && world.may("bo", "ticket:view", "shared"));
    assert!(!edits_as_owner(&world, "ownerless") && !edits_as_owner(&world, "bos"));

    world.delete_user(STAFF, "bo").unwrap();
    assert!(
        edits_as_owner(&world, "shared") && !edits_as_owner(&world, "bos"),
        "an emptied list stays empty"
    );
    world.apply(r#"resources = [{ type = "ticket", id = "shared", owners = [] }]"#).unwrap();
    assert!(!edits_as_owner(&world, "shared"));
}

#[test]
fn a_failed_guard_has_a_code_for_each_cause() {
    let mut world = World::bakery("");
    let code = |planned: Planned| planned.unwrap_err().problems[0].to_message().code();
    assert_eq!(code(world.edit_user("gus", "bea", disabled(true))), "access.missing_permission");
    assert_eq!(code(world.add_user("gus", "new", UserEdit::default())), "access.excluded_by_base_role");
    world.create_role("admin", "Regional", permissions(&["user_update"])).unwrap();
    world.edit_user("admin", "gus", custom_role(Some("regional"))).unwrap();
    assert_eq!(code(world.edit_user("gus", "sam", disabled(true))), "access.out_of_reach");
}

#[test]
fn the_holders_of_a_role_are_named_only_to_those_who_may_see_them() {
    let world = World::helpdesk(
        r#"groups = [{ name = "Desk", roles = ["agent"] }]
        users = [{ email = "root", roles = ["admin"] }, { email = "ana", roles = ["agent"] }, { email = "nil" }]
        resources = [{ type = "ticket", id = "T1", shares = [{ user = "ana", role = "ticket_reader" }] }]"#,
    );
    let holders = |reader: &str| {
        let roles = ["agent", "ticket_reader"].map(|api_id| world.org.role_by_api_id(api_id).unwrap());
        let holders = roles.into_iter().flat_map(|role| authority(&world, reader).describe_holders(role));
        Vec::from_iter(holders.map(|holder| holder.to_string()))
    };
    assert_eq!(holders("root"), ["ana@example.com", "the group Desk", "a share of T1 with ana@example.com"]);
    assert_eq!(holders("nil"), ["a user", "a group", "a share"]);
}
