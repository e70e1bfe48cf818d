//! Property tests on fixed catalogs, driven by proptest with a fixed seed: switching keeps access, and
//! commands do not escalate.

use std::cell::Cell;
use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rolewright_domain::command::{ResourceEdit, SetEdit, Successor, UserEdit};
use rolewright_domain::model::role::AssignmentInput;
use rolewright_domain::{Command, Reach};

use crate::world::*;

/// Runs `property` on `cases` inputs. `PROPTEST_CASES` overrides the number.
fn check<S: Strategy>(cases: u32, input: S, property: impl Fn(S::Value) -> Result<(), TestCaseError>) {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(2030), failure_persistence: None, ..Config::default() };
    if let Err(failure) = TestRunner::new(config).run(&input, property) {
        panic!("{failure}");
    }
}

/// The items whose bit is set.
fn some_of<'a>(items: impl IntoIterator<Item = &'a String>, bits: u64) -> Vec<String> {
    items
        .into_iter()
        .enumerate()
        .filter(|(index, _)| bits >> index & 1 == 1)
        .map(|(_, item)| item.clone())
        .collect()
}

#[test]
fn keeping_access_changes_no_decision_and_switching_back_restores_all() {
    let bits = || any::<u64>();
    let maybe = || proptest::option::of(any::<u64>());
    let input = ([bits(), bits()], vec(maybe(), 6), maybe(), [maybe(), maybe(), maybe()]);
    check(48, input, |(disabled_fields, pages, plan, overrides)| {
        let mut world = World::bakery("[legacy]\ncan_switch = true");
        let catalog = world.org.catalog().clone();
        let mapping = catalog.legacy.as_ref().unwrap();
        let independent = catalog.permissions().filter(|one| one.assignable && one.depends_on.is_none());
        for (role, bits) in catalog.builtin_roles().zip(overrides) {
            let Some(bits) = bits else { continue };
            let names = some_of(independent.clone().map(|permission| &permission.name), bits);
            let names: Vec<&str> = names.iter().map(String::as_str).collect();
            world.edit_role("admin", &role.api_id, permissions(&names)).unwrap();
        }
        let mut file = world.org.export();
        file.features = plan.map(|bits| Some(some_of(&catalog.features, bits)));
        let disabled_fields =
            disabled_fields.map(|bits| BTreeSet::from_iter(some_of(mapping.fields.keys(), bits)));
        file.legacy.as_mut().unwrap().disabled_fields =
            Some(mapping.field_roles.iter().cloned().zip(disabled_fields).collect());
        for (user, bits) in file.users.iter_mut().zip(pages) {
            user.sidebar_pages = Some(bits.map(|bits| some_of(mapping.pages.keys(), bits)));
        }
        world.apply_file(file, false).unwrap();

        let (decisions, export) = (world.decisions(), world.org.export());
        for keep_access in [false, true] {
            world.switch("admin", keep_access).unwrap();
            prop_assert!(!keep_access || world.decisions() == decisions, "the switch changed a decision");
            world.switch_back("admin").unwrap();
            prop_assert!(world.decisions() == decisions, "switching back changed a decision");
            prop_assert_eq!(&world.org.export(), &export);
        }
        // The access that the switch keeps must not depend on the plan at the time.
        let mut upgraded = world.clone();
        world.switch("admin", true).unwrap();
        for world in [&mut world, &mut upgraded] {
            world.apply(&format!("features = {:?}", Vec::from_iter(&catalog.features))).unwrap();
        }
        prop_assert!(world.decisions() == upgraded.decisions(), "a wider plan shows a difference");
        Ok(())
    });
}

/// The names that random commands draw on. The first user is the actor.
struct Names {
    users: &'static [&'static str],
    groups: &'static [&'static str],
    roles: &'static [&'static str],
    resources: &'static [&'static str],
    /// Each list is a valid role by itself.
    grants: &'static [&'static [&'static str]],
    /// Base roles, or in a catalog with none, resource roles.
    extras: &'static [&'static str],
}

/// A kind of command, and the numbers that choose what it names.
type Step = (u8, [usize; 4]);

fn run_step(world: &mut World, pool: &Names, actor: &str, (kind, [a, b, c, d]): Step) -> Planned {
    fn pick<T: Copy>(items: &[T], number: usize) -> T {
        items[number % items.len()]
    }
    let (user, group) = (pick(pool.users, a), pick(pool.groups, b));
    let (role, resource, extra) = (pick(pool.roles, c), pick(pool.resources, b), pick(pool.extras, c));
    let offer = |api_id| if d % 3 == 0 { until(api_id, NEXT_WEEK) } else { AssignmentInput::from(api_id) };
    let has_base_roles = !world.org.catalog().base_roles.is_empty();
    match kind {
        0..=2 => {
            let names = [pick(pool.grants, a), pick(pool.grants, b)].concat();
            let entries: Vec<_> = names.iter().map(|&name| (name, pick(&Reach::ALL[..4], d))).collect();
            world.edit_role(
                actor,
                role,
                if has_base_roles { permissions(&names) } else { reaching(&entries) },
            )
        }
        3..=5 => {
            let held = world.org.export_assignments(&world.user(user).roles);
            let offers = held.iter().map(|held| held.to_input().unwrap()).chain([offer(role)]).collect();
            world.edit_user(actor, user, UserEdit { roles: Some(offers), ..UserEdit::default() })
        }
        6 => world.edit_user(actor, user, custom_role((d % 2 == 0).then_some(role))),
        7 | 8 => world.join(actor, user, group),
        9 => world.leave(actor, user, group),
        10 => world.move_group(actor, group, pick(pool.groups, c)),
        11 => world.set_group_roles(actor, group, &[role]),
        12 | 13 => world.set_owner(actor, resource, user),
        14 => {
            let groups = Some(SetEdit::Replace(vec![world.group(pick(pool.groups, c))]));
            world.edit_resource(actor, resource, ResourceEdit { groups, ..ResourceEdit::default() })
        }
        15 if has_base_roles => world.edit_user(actor, user, base_role(extra)),
        15 => world.share(actor, resource, user, offer(extra)),
        16 => world.edit_user(actor, pick(&pool.users[1..], a), disabled(d % 2 == 0)),
        17 => {
            let groups = Some(SetEdit::Replace(vec![world.group(group)]));
            world.add_user(actor, &format!("new{a}"), UserEdit { groups, ..roles(&[role]) })
        }
        18 if d % 2 == 0 => world.run(actor, Command::ResetRole { api_id: role.into(), seen: None }),
        _ => world.delete_role(actor, role, Some(Successor::Role(pick(pool.roles, d).into()))),
    }
}

/// Staff make random changes, and then the first user tries random commands. Asserts that nobody gains what
/// that user lacked.
fn assert_no_escalation(cases: u32, start: &World, pool: &Names) {
    let steps = |kinds: u8, most: usize| vec((0..kinds, [0..60usize, 0..60, 0..60, 0..60]), most / 2..most);
    let (actor, gains) = (pool.users[0], Cell::new(0));
    let giver = format!("{actor}@example.com");
    let now_and_later = |world: &World| {
        let mut later = world.clone();
        later.now = at(NEXT_WEEK);
        [world.decisions(), later.decisions()]
    };
    check(cases, (steps(17, 30), steps(19, 30)), |(by_staff, by_user)| {
        let mut world = start.clone();
        for step in by_staff {
            run_step(&mut world, pool, STAFF, step).ok();
        }
        let mut before = now_and_later(&world);
        for step in by_user {
            let known: Vec<String> = world.org.users().map(|user| user.email.clone()).collect();
            let Ok(plan) = run_step(&mut world, pool, actor, step) else { continue };
            if plan.changes.is_empty() {
                continue;
            }
            let after = now_and_later(&world);
            let at_first = &before[0];
            for (before, after) in before.iter().zip(&after) {
                for (user, permission, record) in after.difference(before) {
                    // Nobody held anything on a new record, and one's own profile comes with a base role.
                    let is_new = record.contains('@') && !known.contains(record);
                    let exempt = is_new || (permission == "profile_update" && record == user);
                    // The right to assign a record is enough to hand it to anyone else.
                    let is_handed_on = (12..=14).contains(&step.0)
                        && *user != giver
                        && [("ticket:assign", record.as_str()), ("business_create", "")].iter().any(
                            |&(assign, on)| at_first.contains(&(giver.clone(), assign.into(), on.into())),
                        );
                    let held = before.contains(&(giver.clone(), permission.clone(), record.clone()));
                    prop_assert!(
                        exempt || is_handed_on || held,
                        "{}: {user} gained {permission} on {record}",
                        plan.outcome.summary
                    );
                    gains.set(gains.get() + 1);
                }
            }
            before = after;
        }
        Ok(())
    });
    assert!(gains.get() > cases, "too little was given for this to show anything");
}

#[test]
fn no_commands_give_a_decision_that_their_author_lacked() {
    let world = World::helpdesk(
        r#"
        roles = [
          { api_id = "one", name = "One" }, { api_id = "two", name = "Two" }, { api_id = "three", name = "Three" },
          { api_id = "mover", name = "Mover", permissions = ["ticket:view", "ticket:assign", "ticket:share"], reach = { "ticket:view" = "division" } },
        ]
        groups = [{ name = "A" }, { name = "B", parent = "A" }, { name = "C" }, { name = "D", parent = "C" }]
        users = [
          { email = "eve", groups = ["A"], roles = ["office", "mover", "one"] },
          { email = "ana", groups = ["B"], roles = ["two"] }, { email = "ben", groups = ["C"], roles = ["three"] },
          { email = "cy", groups = ["D"] },
        ]
        resources = [
          { type = "ticket", id = "1", owners = ["ana"] }, { type = "ticket", id = "2", owners = ["ben"] },
          { type = "ticket", id = "3", owners = ["eve"] }, { type = "ticket", id = "4", groups = ["B"] },
          { type = "asset", id = "1", owners = ["ana"], groups = ["D"] }, { type = "asset", id = "2", groups = ["B"] },
          { type = "policy", id = "1", groups = ["A"] }, { type = "policy", id = "2", groups = ["C"] },
        ]"#,
    );
    let pool = Names {
        users: &["eve", "ana", "ben", "cy"],
        groups: &["A", "B", "C", "D"],
        roles: &["one", "two", "three", "agent"],
        resources: &["ticket:1", "ticket:2", "ticket:3", "ticket:4"],
        grants: &[
            &["ticket:view"],
            &["ticket:view", "ticket:delete"],
            &["ticket:*"],
            &["asset:view"],
            &["policy:*"],
            &["case:read"],
        ],
        extras: &["ticket_reader", "ticket_keeper"],
    };
    assert_no_escalation(128, &world, &pool);
}

#[test]
fn no_commands_give_a_decision_that_a_manager_with_a_base_role_lacked() {
    let mut world = World::bakery(
        r#"roles = [
          { api_id = "hr", name = "HR", permissions = ["user_create", "user_update", "group_update", "business_create", "posts"] },
          { api_id = "one", name = "One" }, { api_id = "two", name = "Two", permissions = ["posts"] },
        ]"#,
    );
    for builtin in ["org_manager", "group_manager", "business_manager"] {
        world.edit_role(STAFF, builtin, permissions(&["messages"])).unwrap();
    }
    world.edit_user(STAFF, "olga", roles(&["hr"])).unwrap();
    let pool = Names {
        users: &["olga", "gus", "bea", "sam"],
        groups: &["North", "Lille", "South"],
        roles: &["one", "two", "group_manager", "business_manager"],
        resources: &["business:lille", "business:arras", "business:nice"],
        grants: &[&["posts"], &["messages"], &["review_management", "review_flag"], &["user_update"], &[]],
        extras: &["ORG_MANAGER", "GROUP_MANAGER", "BUSINESS_MANAGER"],
    };
    assert_no_escalation(48, &world, &pool);
}
