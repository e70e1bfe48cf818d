//! Applying, exporting and pruning organization files.

use rolewright_domain::RefusalKind::{Conflict, Invalid};
use rolewright_domain::command::{ResourceEdit, Successor};
use rolewright_domain::files::organization::{ResourceFile, ShareFile};
use rolewright_domain::model::resource::Holder;
use rolewright_domain::{Actor, Authority, Command};

use crate::world::*;

const DESK: &str = r#"
    name = "Acme"
    features = []
    roles = [
      { api_id = "agent", permissions = ["ticket:view"], reach = { "ticket:view" = "group" } },
      { api_id = "analyst", name = "Analyst", description = "Counts", permissions = ["report:view", "report:export"] },
      { api_id = "guest", name = "Guest", resource = "ticket", permissions = ["ticket:view"] },
    ]
    groups = [{ name = "Paris", parent = "France", roles = ["agent"] }, { name = "France" }]
    users = [
      { email = "root", roles = ["admin"] },
      { email = "ana", first_name = "Ana", groups = ["Paris"], roles = [{ role = "analyst", until = "2030-01-08" }] },
      { email = "ben", disabled = true },
    ]
    [[resources]]
    type = "ticket"
    id = "one"
    owners = ["ana@example.com"]
    tags = ["urgent"]
    shares = [{ group = "France", role = "guest" }, { user = "ben", role = "ticket_reader", until = "2030-01-08" }]"#;

/// Asserts that the export, through both TOML and JSON, changes nothing when applied to its own organization,
/// and recreates it exactly when applied to an empty one.
#[track_caller]
fn assert_round_trip(world: &World) {
    let export = world.org.export();
    let through_toml = toml::from_str(&toml::to_string(&export).unwrap()).unwrap();
    let through_json = serde_json::from_str(&serde_json::to_string(&export).unwrap()).unwrap();
    for file in [through_toml, through_json] {
        assert_eq!(world.clone().apply_file(Clone::clone(&file), true).unwrap().changes, []);
        let mut copy = World::empty(world.org.catalog(), 2);
        copy.apply_file(file, false).unwrap();
        assert_eq!(copy.org.export(), export);
        assert_eq!(copy.decisions(), world.decisions());
    }
}

#[test]
fn an_export_round_trips() {
    assert_round_trip(&World::helpdesk(DESK));
    assert_round_trip(&World::with_system_roles(DESK));
}

#[test]
fn an_export_round_trips_at_every_stage_of_the_migration() {
    let mut world = World::bakery("[legacy]\ndisabled_fields = { GROUP_MANAGER = ['city'] }");
    world
        .apply(
            r#"users = [{ email = "bea", sidebar_pages = ["posts"] }]
            resources = [{ type = "business", id = "lille", fields = { city = "Lille", categories = ["bakery"] } }]"#,
        )
        .unwrap();
    assert_round_trip(&world);
    world.switch(STAFF, true).unwrap();
    assert_round_trip(&world);
    world.reset_role(STAFF, "group_manager").unwrap();
    assert_round_trip(&world);
}

#[test]
fn an_export_round_trips_when_its_first_user_is_disabled_and_not_the_owner() {
    let mut world = World::with_system_roles(DESK);
    world.edit_user(STAFF, "ana", disabled(true)).unwrap();
    assert_round_trip(&world);
}

#[test]
fn an_export_round_trips_after_a_resource_was_created_with_shares() {
    let mut world = World::helpdesk(DESK);
    let shares = Some(vec![
        (Holder::Group(world.group("Paris")), "note_reader".into()),
        (Holder::User(world.id("root")), until("note_author", NEXT_WEEK)),
    ]);
    let edit = ResourceEdit { shares, ..ResourceEdit::default() };
    world.run("root", Command::CreateResource { kind: "note".into(), id: None, edit }).unwrap();
    assert_round_trip(&world);
}

#[test]
fn an_export_round_trips_after_a_share_passed_to_a_role_that_its_holder_had() {
    let mut world = World::helpdesk(DESK);
    let shares =
        Some(["guest", "ticket_reader"].map(|role| (Holder::User(world.id("ana")), role.into())).to_vec());
    world.edit_resource("root", "ticket:one", ResourceEdit { shares, ..ResourceEdit::default() }).unwrap();
    world.delete_role("root", "guest", Some(Successor::Role("ticket_reader".into()))).unwrap();
    assert_round_trip(&world);
}

#[test]
fn one_file_hands_over_the_ownership_and_disables_the_former_owner() {
    let mut world = World::with_system_roles(DESK);
    world
        .apply(r#"users = [{ email = "root", disabled = true }]"#)
        .refused(Conflict, "owner cannot be disabled");
    world
        .apply(r#"users = [{ email = "root", disabled = true }, { email = "ana", roles = ["owner"] }]"#)
        .unwrap();
    assert_eq!(world.org.owner().unwrap().id, world.id("ana"));
}

#[test]
fn an_absent_key_is_unchanged_and_a_list_replaces_the_old_one() {
    let mut world = World::helpdesk(DESK);
    let mut expected = world.org.export();
    world.apply(r#"users = [{ email = "ana", groups = ["France"] }]"#).unwrap();
    expected.users[0].groups = Some(strings(&["France"]));
    assert_eq!(world.org.export(), expected);
}

#[test]
fn a_known_external_id_follows_a_change_of_email() {
    let mut world = World::helpdesk(DESK);
    let id = world.id("ana");
    world.apply(r#"users = [{ email = "anna@example.com", external_id = "ana" }]"#).unwrap();
    assert_eq!((world.id("anna"), world.org.user_count()), (id, 3));
}

#[test]
fn a_tree_can_be_turned_upside_down_in_one_file() {
    let mut world = World::helpdesk(DESK);
    world
        .apply(r#"groups = [{ name = "France", parent = "Paris" }, { name = "Paris", parent = "" }]"#)
        .unwrap();
    assert_eq!(world.org.lineage(world.group("France")).last(), Some(world.group("Paris")));
}

#[test]
fn every_faulty_entry_of_a_list_is_reported_with_its_path() {
    let users = r#"users = [
      { email = "a", groups = ["Atlantis"] }, { email = "fine" }, { email = "b", roles = ["wizard"] },
      { email = "FINE@example.com" }, { email = "not an@email" },
    ]"#;
    let refusal = World::helpdesk(DESK).apply(users).refused(Invalid, "");
    assert_eq!(fields(&refusal), ["users[0].groups", "users[2].roles", "users[3].email", "users[4].email"]);
    World::helpdesk(DESK).apply("catalog = 'crm'").refused(Invalid, "cannot change");
}

#[test]
fn pruning_removes_what_is_not_listed_but_not_the_last_administrator() {
    let mut world = World::helpdesk(DESK);
    world.prune(r#"users = [{ email = "ben" }]"#).refused(Conflict, "nobody who can manage roles");
    world.prune(r#"users = [{ email = "root" }]"#).unwrap();
    let left = world.org.export();
    assert_eq!([left.users.len(), left.groups.len(), left.roles.len(), left.resources.len()], [1, 0, 0, 0]);
}

#[test]
fn pruning_keeps_the_role_overrides_that_the_switch_created() {
    let file =
        format!("{BAKERY}\n[legacy]\nswitched = true\ndisabled_fields = {{ BUSINESS_MANAGER = ['siret'] }}");
    let mut world = World::bakery("[legacy]");
    world.prune(&file).unwrap();
    assert!(!world.may("bea", "business_edit_siret", "lille"));
    assert_eq!(world.prune(&file).unwrap().changes, []);
}

#[test]
fn a_file_names_groups_only_by_name_and_the_api_also_by_id() {
    let mut world = World::helpdesk(DESK);
    let id = world.group("Paris");
    for entry in [
        format!("users = [{{ email = 'ben', groups = ['{id}'] }}]"),
        format!("groups = [{{ name = 'Lyon', parent = '{id}' }}]"),
        format!("resources = [{{ type = 'ticket', id = 'one', groups = ['{id}'] }}]"),
        format!(
            "resources = [{{ type = 'ticket', id = 'one', shares = [{{ group = '{id}', role = 'guest' }}] }}]"
        ),
    ] {
        world.apply(&entry).refused(Invalid, &format!("There is no group named “{id}”."));
    }
    world.import(STAFF, &format!("email,groups\nben@example.com,{id}")).refused(Invalid, "no group named");

    let share = ShareFile { group: Some(id.to_string()), role: "guest".into(), ..ShareFile::default() };
    assert_eq!(share.to_input(&world.org).unwrap().0, Holder::Group(id));
    let resource = ResourceFile { groups: Some(vec![id.to_string()]), ..ResourceFile::default() };
    assert_eq!(resource.edit(&world.org).unwrap().groups.unwrap().applied_to(&[]), [id]);
}

#[test]
fn a_file_names_roles_only_by_api_id() {
    let mut world = World::helpdesk(DESK);
    world
        .apply("roles = [{ api_id = 'trap', name = 'reader' }, { api_id = 'reader', name = 'Viewer' }]")
        .unwrap();
    world.apply("users = [{ email = 'ben', roles = ['reader'] }]").unwrap();
    assert_eq!(world.user("ben").roles[0].role, world.org.role_by_api_id("reader").unwrap().id);
    world
        .apply("users = [{ email = 'ben', roles = ['Viewer'] }]")
        .refused(Invalid, "no role with the API id");
    world.import(STAFF, "email,roles\nana@example.com,reader").refused(Invalid, "could mean");
}

#[test]
fn pruning_keeps_a_role_whose_api_id_has_a_stray_space() {
    let mut world = World::helpdesk(DESK);
    for _ in 0..2 {
        world.prune("roles = [{ api_id = 'desk ', name = 'Desk' }]\nusers = [{ email = 'root' }]").unwrap();
        assert!(world.org.role_by_api_id("desk").is_some());
    }
}

const DELEGATING: &str = r#"roles = [
  { api_id = "desk", name = "Desk", assigns = ["senior", "agent", "desk"] },
  { api_id = "senior", name = "Senior", assigns = ["desk"] },
  { api_id = "agent", assigns = ["senior"] },
]"#;

fn assigns(world: &World, api_id: &str) -> Vec<String> {
    let mut api_ids = world.org.assigned_api_ids(world.org.role_by_api_id(api_id).unwrap());
    api_ids.sort();
    api_ids
}

#[test]
fn a_role_may_assign_a_later_one_or_one_that_assigns_it_back() {
    let mut world = World::helpdesk(DESK);
    world.apply(DELEGATING).unwrap();
    assert_eq!(assigns(&world, "desk"), ["agent", "desk", "senior"]);
    assert_round_trip(&world);
    assert_eq!(world.apply("roles = [{ api_id = 'desk' }]").unwrap().changes, []);
    world.apply("roles = [{ api_id = 'desk', assigns = ['nobody'] }]").refused(Invalid, "roles[0].assigns");
    world.apply("roles = [{ api_id = 'desk', assigns = [] }]").unwrap();
    assert!(assigns(&world, "desk").is_empty());
    assert_round_trip(&world);
}

#[test]
fn pruning_removes_roles_that_assign_each_other_and_takes_them_off_other_lists() {
    let mut world = World::helpdesk(DESK);
    world.apply(DELEGATING).unwrap();
    let mut all_gone = world.clone();
    all_gone.prune("users = [{ email = 'root' }]").unwrap();
    assert_eq!(all_gone.org.export().roles, []);

    world.prune("roles = [{ api_id = 'desk' }]\nusers = [{ email = 'root' }]").unwrap();
    assert_eq!(assigns(&world, "desk"), ["agent", "desk"]);
    assert_round_trip(&world);
}

#[test]
fn an_export_distinguishes_unset_owners_and_groups_from_empty_ones() {
    let mut world = World::helpdesk("");
    world
        .apply("resources = [{ type = 'asset', id = 'a' }, { type = 'asset', id = 'b', owners = [] }]")
        .unwrap();
    let stated = |world: &World| {
        Vec::from_iter(
            world.org.export().resources.iter().map(|it| (it.owners.is_some(), it.groups.is_some())),
        )
    };
    assert_eq!(stated(&world), [(false, false), (true, false)]);
    assert_round_trip(&world);
    world
        .apply("resources = [{ type = 'asset', id = 'a', groups = [] }, { type = 'asset', id = 'b' }]")
        .unwrap();
    assert_eq!(stated(&world), [(false, true), (true, false)]);
}

#[test]
fn hints_about_duplicate_and_unused_roles_take_delegation_into_account() {
    let world = World::helpdesk(
        "roles = [{ api_id = 'desk', name = 'Desk', assigns = ['temp'] }, { api_id = 'temp', name = 'Temp' }]",
    );
    let hints = Authority::new(&world.org, Actor::Vendor, world.now).unwrap().hints(world.now).unwrap();
    assert_eq!(Vec::from_iter(hints.iter().map(|hint| hint.sentence())), ["Nobody holds Desk."]);
}
