//! Who may do what, and the reason that is given.

use rolewright_domain::Reach::{self, Division, Group, Organization, Own, System};
use rolewright_domain::decision::{Denial, Target};

use crate::world::*;

/// Ana is in France, below Europe and above Paris. She holds `entry` at `reach`.
fn ana_with(entry: &str, reach: Reach) -> World {
    let mut world = World::helpdesk(
        r#"
        groups = [
          { name = "Europe" }, { name = "France", parent = "Europe" },
          { name = "Paris", parent = "France" }, { name = "Spain", parent = "Europe" },
        ]
        users = [
          { email = "ana", groups = ["France"] }, { email = "peer", groups = ["France"] },
          { email = "junior", groups = ["Paris"] }, { email = "boss", groups = ["Europe"] },
        ]
        resources = [
          { type = "ticket", id = "anas", owners = ["ana"] },
          { type = "ticket", id = "bosses", owners = ["boss"] },
          { type = "ticket", id = "french", groups = ["France"] },
          { type = "ticket", id = "juniors", owners = ["junior"] },
          { type = "ticket", id = "peers", owners = ["boss", "peer"] },
          { type = "asset", id = "anas", owners = ["ana"], groups = ["Spain"] },
          { type = "asset", id = "french", groups = ["France"] },
          { type = "asset", id = "parisian", groups = ["Paris"] },
          { type = "asset", id = "peers", owners = ["peer"] },
          { type = "queue", id = "europe", groups = ["Europe"] },
          { type = "queue", id = "france", groups = ["France"] },
          { type = "queue", id = "paris", groups = ["Paris"] },
          { type = "policy", id = "europe", groups = ["Europe"] },
          { type = "policy", id = "france", groups = ["France"] },
          { type = "policy", id = "paris", groups = ["Paris"] },
          { type = "policy", id = "spain", groups = ["Spain"] },
          { type = "invoice", id = "march" },
          { type = "country", id = "fr" },
        ]"#,
    );
    world.create_role(STAFF, "Tested", reaching(&[(entry, reach)])).unwrap();
    world.edit_user(STAFF, "ana", roles(&["tested"])).unwrap();
    world
}

fn reached(permission: &str, reach: Reach) -> String {
    ana_with(permission, reach).reached("ana", permission)
}

#[test]
fn a_user_owned_resource_counts_as_being_in_its_owners_groups() {
    assert_eq!(reached("ticket:view", Own), "anas");
    assert_eq!(reached("ticket:view", Group), "anas french peers");
    assert_eq!(reached("ticket:view", Division), "anas french juniors peers");
    assert_eq!(reached("ticket:view", Organization), "anas bosses french juniors peers");
}

#[test]
fn owners_and_groups_can_be_independent() {
    assert_eq!(reached("asset:view", Own), "anas");
    assert_eq!(reached("asset:view", Group), "anas french");
    assert_eq!(reached("asset:view", Division), "anas french parisian");
    assert_eq!(reached("asset:view", Organization), "anas french parisian peers");
}

#[test]
fn division_reach_extends_down_the_tree_unless_the_type_says_above() {
    assert_eq!(reached("queue:view", Group), "france");
    assert_eq!(reached("queue:view", Division), "france paris");
    assert_eq!(reached("policy:view", Group), "france");
    assert_eq!(reached("policy:view", Division), "europe france");
}

#[test]
fn users_and_groups_are_resources_too() {
    let world = ana_with("*", Division);
    let users = ["ana", "peer", "junior", "boss"].map(|user| world.may("ana", "user:view", user));
    assert_eq!(users, [true, true, true, false]);
    let groups = ["France", "Paris", "Europe"].map(|group| world.may("ana", "group:view", group));
    assert_eq!(groups, [true, true, false]);
}

#[test]
fn only_system_reach_crosses_organizations_and_never_catalogs() {
    let tenant = r#"resources = [{ type = "invoice", id = "theirs" }]"#;
    let (local, global) = (ana_with("invoice:view", Organization), ana_with("invoice:view", System));
    assert!(local.may("ana", "invoice:view", "march"));
    assert!(!local.may_in(&local.neighbour(tenant), "ana", "invoice:view", "theirs"));
    assert!(global.may_in(&global.neighbour(tenant), "ana", "invoice:view", "theirs"));

    let mut stranger = World::empty(&compile(&HELPDESK.replace("\"helpdesk\"", "\"other\"")).unwrap(), 3);
    stranger.apply(tenant).unwrap();
    assert!(!global.may_in(&stranger, "ana", "invoice:view", "theirs"));
}

#[test]
fn a_type_without_ownership_is_open_except_in_a_system_organization() {
    let mut world = ana_with("country:view", System);
    assert!(world.may("peer", "country:view", "fr"));
    world.apply("system = true").unwrap();
    assert!(!world.may("peer", "country:view", "fr"));
    assert!(world.may("ana", "country:view", "fr"));
}

#[test]
fn a_system_organization_counts_only_system_reach_and_capabilities() {
    let mut world = ana_with("*", Organization);
    world.apply("system = true").unwrap();
    assert_eq!(world.reached("ana", "ticket:view"), "");
    assert!(world.why("ana", "ticket:view", "anas").contains("system organization"));
    assert!(world.has("ana", "report:view"));
    world.edit_role(STAFF, "tested", reaching(&[("*", System)])).unwrap();
    assert!(world.may("ana", "ticket:view", "bosses"));
}

#[test]
fn a_pattern_covers_whole_segments() {
    let world = ana_with("ticket:*", Organization);
    assert!(world.may("ana", "ticket:delete", "bosses"));
    assert!(!world.has("ana", "tickets:import"));
}

#[test]
fn a_pattern_gives_nothing_where_its_reach_is_not_offered() {
    let world = ana_with("*", Own);
    assert_eq!(world.reached("ana", "ticket:edit"), "anas");
    assert_eq!(world.reached("ana", "queue:view"), "");
    assert_eq!(world.reached("ana", "invoice:view"), "");
}

#[test]
fn only_the_vendors_patterns_cover_unassignable_permissions() {
    let mut world = ana_with("*", Organization);
    world.edit_role(STAFF, "agent", permissions(&["*"])).unwrap();
    world.edit_user(STAFF, "peer", roles(&["agent"])).unwrap();
    world.edit_user(STAFF, "boss", roles(&["admin"])).unwrap();
    assert_eq!(["ana", "peer", "boss"].map(|user| world.has(user, "billing:manage")), [false, false, true]);
}

#[test]
fn a_replacement_satisfies_the_deprecated_name_but_not_the_reverse() {
    assert_eq!(ana_with("ticket:view", Own).reached("ana", "case:read"), "anas");
    assert_eq!(ana_with("case:read", Own).reached("ana", "ticket:view"), "");
}

#[test]
fn a_permission_outside_the_plan_is_denied_whatever_the_roles() {
    let mut world = ana_with("*", Organization);
    assert!(world.has("ana", "report:export"));
    world.apply("features = []").unwrap();
    assert!(!world.has("ana", "report:export") && world.has("ana", "report:view"));
    assert_eq!(world.why("ana", "report:export", ""), "The organization's plan does not include Reports.");
}

#[test]
fn a_disabled_user_may_do_nothing() {
    let mut world = ana_with("ticket:*", Organization);
    world.edit_user(STAFF, "ana", disabled(true)).unwrap();
    assert!(world.decisions().iter().all(|(user, ..)| user != "ana@example.com"));
    assert_eq!(world.why("ana", "country:view", "fr"), "The user is disabled.");
}

#[test]
fn a_resource_must_be_known_and_of_the_permissions_type() {
    let world = ana_with("*", Organization);
    let (catalog, ana) = (world.org.catalog(), world.evaluator("ana"));
    let decide = |name: &str, target| ana.decide(catalog.permission_named(name).unwrap(), target).err();
    let organization = Target::organization(&world.org);
    assert_eq!(decide("ticket:view", None), Some(Denial::WrongResource));
    assert_eq!(decide("ticket:view", Some(&organization)), Some(Denial::WrongResource));
    assert_eq!(decide("report:view", Some(&organization)), None);
}

#[test]
fn a_described_resource_is_judged_like_a_stored_one() {
    let world = ana_with("ticket:view", Group);
    let view = world.org.catalog().permission_named("ticket:view").unwrap();
    let owned_by = |owner: &str| {
        let target =
            Target { owners: &[world.id(owner)], ..Target::bare(&world.org, view.resource.unwrap()) };
        world.evaluator("ana").allows(view, Some(&target))
    };
    assert!(owned_by("peer") && !owned_by("junior"));
}

fn team() -> World {
    World::helpdesk(
        r#"
        roles = [
          { api_id = "analyst", name = "Analyst", permissions = ["report:view"] },
          { api_id = "exporter", name = "Exporter", resource = "note", permissions = ["note:export"] },
        ]
        groups = [{ name = "Support", roles = ["agent"] }, { name = "Night", parent = "Support" }]
        users = [
          { email = "ana", groups = ["Support"], roles = [{ role = "analyst", until = "2030-01-08" }] },
          { email = "ben", groups = ["Night"] },
          { email = "cy" },
        ]
        [[resources]]
        type = "ticket"
        id = "one"
        shares = [
          { group = "Night", role = "ticket_reader" },
          { user = "cy", role = "ticket_keeper", until = "2030-01-08" },
        ]
        [[resources]]
        type = "ticket"
        id = "two"
        owners = ["ana"]
        [[resources]]
        type = "note"
        id = "memo"
        shares = [{ user = "ana", role = "exporter" }, { user = "ben", role = "exporter" }]"#,
    )
}

#[test]
fn a_groups_roles_go_to_its_direct_members_only() {
    assert!(team().may("ana", "ticket:view", "two"));
    assert!(!team().may("ben", "ticket:view", "two"));
}

#[test]
fn a_share_gives_its_role_on_one_resource() {
    let world = team();
    assert_eq!(world.reached("ben", "ticket:view"), "one");
    assert_eq!(world.reached("ben", "ticket:edit"), "");
    assert_eq!(world.reached("cy", "ticket:delete"), "one");
}

#[test]
fn a_dependency_is_required_and_may_come_from_any_source() {
    let world = team();
    assert!(world.may("ana", "note:export", "memo"));
    assert_eq!(
        world.why("ben", "note:export", "memo"),
        "It depends on “report:view”, which is denied. None of the user's roles gives it."
    );
}

#[test]
fn roles_and_shares_expire_to_the_second_without_a_cleanup_job() {
    let mut world = team();
    world.now = at("2030-01-07T23:59:59Z");
    assert!(world.has("ana", "report:view") && world.may("cy", "ticket:view", "one"));
    world.now = at(NEXT_WEEK);
    assert!(!world.has("ana", "report:view") && !world.may("cy", "ticket:view", "one"));
    assert_eq!(
        world.why("ana", "report:view", ""),
        "It was given by the role Analyst, which has expired. It ended on 8 January 2030."
    );
}

#[test]
fn an_explanation_names_the_grant_or_the_reach_that_falls_short() {
    let world = team();
    assert_eq!(
        world.why("ana", "ticket:edit", "two"),
        "It is given by the role Agent of the group Support, with the reach “Their own”."
    );
    assert!(world.why("ana", "ticket:edit", "one").ends_with("the reach “Their own” does not cover this."));
    assert_eq!(
        world.why("ben", "ticket:view", "one"),
        "It is given by a share with the group Night as Ticket reader."
    );
}

#[test]
fn an_entry_takes_the_default_reach_of_the_base_role() {
    let world = World::bakery("");
    let reached = ["admin", "olga", "gus", "bea", "pablo"].map(|user| world.reached(user, "posts"));
    assert_eq!(reached, ["arras lille nice", "arras lille nice", "arras lille", "lille", ""]);
}

#[test]
fn a_tagged_base_role_sees_tagged_resources_of_every_organization() {
    let world = World::bakery("");
    let other = world.neighbour(BAKERY);
    assert_eq!(world.reached("pablo", "business_read"), "nice");
    assert!(world.may_in(&other, "pablo", "business_read", "nice"));
    assert!(!world.may_in(&other, "pablo", "business_read", "lille"));
    assert!(!world.may_in(&other, "admin", "business_read", "nice"));
    assert!(world.why("pablo", "business_read", "lille").contains("only on resources tagged"));
}

#[test]
fn a_custom_role_replaces_the_built_in_but_cannot_give_what_the_base_role_excludes() {
    let mut world =
        World::bakery(r#"roles = [{ api_id = "hr", name = "HR", permissions = ["user_update"] }]"#);
    for user in ["gus", "bea"] {
        world.edit_user(STAFF, user, custom_role(Some("hr"))).unwrap();
    }
    assert_eq!(world.reached("gus", "posts"), "");
    assert_eq!(world.reached("gus", "business_read"), "arras lille");
    assert!(world.may("gus", "user_update", "bea") && !world.may("gus", "user_update", "sam"));
    assert_eq!(world.why("bea", "user_update", "bea"), "It never applies to the base role Business Manager.");
}
