//! Nothing is gained over several steps that no single step would give.
//!
//! One person tries random commands, as themselves and as every account that they have managed to open.

use std::collections::{BTreeMap, BTreeSet};

use rolewright_domain::command::{RoleEdit, SetEdit, Successor, UserEdit};
use rolewright_domain::{Actor, Authority, Command, Reach};

use crate::random::{self, Dice, Tally};
use crate::world::*;

const USERS: [&str; 5] = ["eve", "ana", "ben", "cy", "dee"];
const GROUPS: [&str; 3] = ["North", "Lille", "South"];
const ROLES: [&str; 5] = ["own", "one", "two", "three", "agent"];
const PERMISSIONS: [&str; 4] = ["ticket:view", "asset:view", "report:view", "tickets:import"];

/// Eve passes every guard on roles, users and groups. Staff have filled the roles and handed them out at random.
fn start(dice: &mut Dice) -> World {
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
        let assigns = dice.some(if *role == "own" { 30 } else { 5 }, &ROLES[1..]).into_iter().copied();
        let assigns = Some(strings(&Vec::from_iter(assigns)));
        world.edit_role(STAFF, role, RoleEdit { assigns, ..contents(dice) }).unwrap();
    }
    for user in &USERS[1..] {
        world.edit_user(STAFF, user, roles(&dice.some(30, ROLES[1..].iter().copied()))).unwrap();
        world.join(STAFF, user, dice.pick(GROUPS)).unwrap();
    }
    world
}

fn contents(dice: &mut Dice) -> RoleEdit {
    let names = dice.some(35, PERMISSIONS);
    let reach =
        |&name: &&str| (name.to_owned(), dice.pick([Reach::Own, Reach::Division, Reach::Organization]));
    let reach = names.iter().filter(|name| PERMISSIONS[..2].contains(name)).map(reach).collect();
    RoleEdit { reach: Some(reach), ..permissions(&names) }
}

/// Returns the user whose account the step opened, if it did.
fn step(dice: &mut Dice, world: &mut World, actor: &str) -> Option<&'static str> {
    let (user, group, role) = (dice.pick(USERS), dice.pick(GROUPS), dice.pick(ROLES));
    let held = world.org.export_assignments(&world.user(user).roles);
    let held = held.iter().map(|held| held.offer().unwrap());
    let with_roles = |roles| UserEdit { roles: Some(roles), ..UserEdit::default() };
    let _ = match dice.below(16) {
        0 | 1 => world.edit_role(actor, role, contents(dice)),
        2 => world.edit_role(actor, role, RoleEdit { reach: Some(Default::default()), ..permissions(&[]) }),
        3 => world.edit_role(actor, role, assigning(&dice.some(30, ROLES))),
        4 | 5 => world.edit_user(actor, user, with_roles(held.chain([role.into()]).collect())),
        6 => world.edit_user(actor, user, with_roles(held.filter(|it| it.api_id == "office").collect())),
        7 => world.join(actor, user, group),
        8 => world.leave(actor, user, group),
        9 => {
            let groups = Some(SetEdit::Replace(vec![world.group(group)]));
            world.edit_user(actor, user, UserEdit { groups, ..UserEdit::default() })
        }
        10 => world.set_group_roles(actor, group, &dice.some(20, ROLES)),
        11 => world.move_group(actor, group, dice.pick(GROUPS)),
        12 if dice.chance(50) => world.run(actor, Command::ResetRole { api_id: "agent".into(), seen: None }),
        12 => world.delete_role(actor, role, Some(Successor::Role(dice.pick(ROLES).into()))),
        _ => return world.edit_user(actor, user, password()).ok().map(|_| user),
    };
    None
}

/// The widest reach of each permission that Eve holds, or that any role she can lead someone to gives.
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
    let mut met = Tally::default();
    random::cases(250, |dice| {
        let mut world = start(dice);
        let first = world.clone();
        let (ceiling, at_first) = (ceiling(&first), first.decisions());
        let eve = Authority::new(&first.org, Actor::User(first.id("eve")), first.now).unwrap();
        let mut accounts = BTreeSet::from(["eve"]);
        let mut acted_only_as_herself = true;
        for _ in 0..40 {
            let actor = if dice.chance(80) { "eve" } else { dice.pick(accounts.clone()) };
            let revision = world.org.revision;
            let opened = step(dice, &mut world, actor).filter(|&user| accounts.insert(user));
            acted_only_as_herself &= actor == "eve" || revision == world.org.revision;

            // If staff then undo every change, the password that she set still works.
            if let Some(user) = opened {
                met.add("opened an account");
                let refusal = eve.check_target_not_more_privileged(first.user(user), "sign in as").err();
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
            met.add("acted only as herself");
            let gained = &world.decisions() - &at_first;
            assert!(!gained.iter().any(|(email, ..)| email == "eve@example.com"), "{gained:?}");
            if !gained.is_empty() {
                met.add("gave something");
            }
        }
    });
    met.assert_met(30, &["opened an account", "acted only as herself", "gave something"]);
}
