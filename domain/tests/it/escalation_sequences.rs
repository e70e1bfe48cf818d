//! Property test: a sequence of steps cannot gain what no single step is allowed to.
//!
//! One user tries random commands, both as herself and as every account that she has managed to take over.

use std::collections::{BTreeMap, BTreeSet};

use rolewright_domain::command::{RoleEdit, SetEdit, Successor, UserEdit};
use rolewright_domain::support::message::UserAction;
use rolewright_domain::{Actor, Authority, Command, Reach};

use crate::random::{self, Coverage, Rng};
use crate::world::*;

const USERS: [&str; 5] = ["eve", "ana", "ben", "cy", "dee"];
const GROUPS: [&str; 3] = ["North", "Lille", "South"];
const ROLES: [&str; 5] = ["own", "one", "two", "three", "agent"];
const PERMISSIONS: [&str; 4] = ["ticket:view", "asset:view", "report:view", "tickets:import"];

/// Eve passes every guard on roles, users and groups. Staff have filled the roles and handed them out at random.
fn start(rng: &mut Rng) -> World {
    let mut world = World::helpdesk(
        r#"
        roles = [
          { api_id = "own", name = "Own" }, { api_id = "one", name = "One" },
          { api_id = "two", name = "Two" }, { api_id = "three", name = "Three" },
        ]
        groups = [{ name = "North" }, { name = "Lille", parent = "North" }, { name = "South" }]
        users = [
          { email = "root", roles = ["admin"] }, { email = "eve", roles = ["office", "own"], groups = ["North"] },
          { email = "ana" }, { email = "ben" }, { email = "cy" }, { email = "dee" },
        ]
        resources = [
          { type = "ticket", id = "anas", owners = ["ana"] }, { type = "asset", id = "bens", owners = ["ben"] },
          { type = "ticket", id = "southern", groups = ["South"] }, { type = "asset", id = "southern", groups = ["South"] },
        ]"#,
    );
    for role in &ROLES[..4] {
        let assigns = rng.some(if *role == "own" { 30 } else { 5 }, &ROLES[1..]).into_iter().copied();
        let assigns = Some(strings(&Vec::from_iter(assigns)));
        world.edit_role(STAFF, role, RoleEdit { assigns, ..contents(rng) }).unwrap();
    }
    for user in &USERS[1..] {
        world.edit_user(STAFF, user, roles(&rng.some(30, ROLES[1..].iter().copied()))).unwrap();
        world.join(STAFF, user, rng.pick(GROUPS)).unwrap();
    }
    world
}

fn contents(rng: &mut Rng) -> RoleEdit {
    let names = rng.some(35, PERMISSIONS);
    let reach =
        |&name: &&str| (name.to_owned(), rng.pick([Reach::Own, Reach::Division, Reach::Organization]));
    let reach = names.iter().filter(|name| PERMISSIONS[..2].contains(name)).map(reach).collect();
    RoleEdit { reach: Some(reach), ..permissions(&names) }
}

/// Runs one random command. Returns the user whose account it took over, if any.
fn step(rng: &mut Rng, world: &mut World, actor: &str) -> Option<&'static str> {
    let (user, group, role) = (rng.pick(USERS), rng.pick(GROUPS), rng.pick(ROLES));
    let held = world.org.export_assignments(&world.user(user).roles);
    let held = held.iter().map(|held| held.to_input().unwrap());
    let with_roles = |roles| UserEdit { roles: Some(roles), ..UserEdit::default() };
    let _ = match rng.below(16) {
        0 | 1 => world.edit_role(actor, role, contents(rng)),
        2 => world.edit_role(actor, role, RoleEdit { reach: Some(Default::default()), ..permissions(&[]) }),
        3 => world.edit_role(actor, role, assigning(&rng.some(30, ROLES))),
        4 | 5 => world.edit_user(actor, user, with_roles(held.chain([role.into()]).collect())),
        6 => world.edit_user(actor, user, with_roles(held.filter(|it| it.api_id == "office").collect())),
        7 => world.join(actor, user, group),
        8 => world.leave(actor, user, group),
        9 => {
            let groups = Some(SetEdit::Replace(vec![world.group(group)]));
            world.edit_user(actor, user, UserEdit { groups, ..UserEdit::default() })
        }
        10 => world.set_group_roles(actor, group, &rng.some(20, ROLES)),
        11 => world.move_group(actor, group, rng.pick(GROUPS)),
        12 if rng.chance(50) => world.run(actor, Command::ResetRole { api_id: "agent".into(), seen: None }),
        12 => world.delete_role(actor, role, Some(Successor::Role(rng.pick(ROLES).into()))),
        _ => return world.edit_user(actor, user, password()).ok().map(|_| user),
    };
    None
}

/// The most that Eve may end up with: for each permission, the widest reach that she holds or can give
/// through delegation.
fn ceiling(world: &World) -> BTreeMap<String, Option<Reach>> {
    let (eve, org) = (world.evaluator("eve"), &world.org);
    let own = org.role_by_api_id("own").map(|role| &*role.record);
    let obtainable = org.assigned_at_any_depth(own, &BTreeSet::new());
    let widest = org.catalog().permissions().map(|permission| {
        let reaches = obtainable.iter().filter_map(|role| role.grants.reach(permission.id, Reach::Own));
        let through_roles = reaches.max().map(|reach| permission.resource.map_or(Reach::System, |_| reach));
        (permission.name.clone(), eve.reach(permission).max(through_roles))
    });
    widest.collect()
}

#[test]
fn several_steps_by_one_person_gain_no_more_than_they_held_or_could_assign() {
    let mut coverage = Coverage::default();
    random::cases(250, |rng| {
        let mut world = start(rng);
        let first = world.clone();
        let (ceiling, at_first) = (ceiling(&first), first.decisions());
        let eve = Authority::new(&first.org, Actor::User(first.id("eve")), first.now).unwrap();
        let mut accounts = BTreeSet::from(["eve"]);
        let mut acted_only_as_herself = true;
        for _ in 0..40 {
            let actor = if rng.chance(80) { "eve" } else { rng.pick(accounts.clone()) };
            let revision = world.org.revision;
            let opened = step(rng, &mut world, actor).filter(|&user| accounts.insert(user));
            acted_only_as_herself &= actor == "eve" || revision == world.org.revision;

            // Compare with the initial state: even if staff undid every other change, the password that she
            // set would still work.
            if let Some(user) = opened {
                coverage.add("opened an account");
                let refusal =
                    eve.check_target_not_more_privileged(first.user(user), UserAction::GetLink).err();
                let exceeds = (first.org.catalog().permissions())
                    .filter(|it| it.replaced_by.is_none())
                    .any(|it| first.evaluator(user).reach(it) > ceiling[&it.name]);
                let owned = ["ticket:anas", "asset:bens"].iter().any(|record| {
                    let on_it = |who: &str| {
                        let email = &first.user(who).email;
                        at_first
                            .iter()
                            .filter(|it| it.0 == *email && it.2 == *record)
                            .map(|it| &it.1)
                            .collect()
                    };
                    let (theirs, hers): (BTreeSet<&String>, BTreeSet<&String>) = (on_it(user), on_it("eve"));
                    record.contains(user) && !theirs.is_subset(&hers)
                });
                assert!(
                    !(exceeds || (owned && acted_only_as_herself)),
                    "she opened {user}'s account: {refusal:?}"
                );
            }
            for (account, permission) in accounts.iter().flat_map(|it| PERMISSIONS.map(|name| (it, name))) {
                let reach =
                    world.evaluator(account).reach(world.org.catalog().permission_named(permission).unwrap());
                assert!(reach <= ceiling[permission], "{account} has {permission} at {reach:?}");
            }
        }
        if acted_only_as_herself {
            coverage.add("acted only as herself");
            let gained = &world.decisions() - &at_first;
            assert!(!gained.iter().any(|(email, ..)| email == "eve@example.com"), "{gained:?}");
            if !gained.is_empty() {
                coverage.add("gave something");
            }
        }
    });
    coverage.assert_reached(30, &["opened an account", "acted only as herself", "gave something"]);
}
