//! Imports and exports of random organizations.

use rolewright_domain::Command;
use rolewright_domain::command::{GroupEdit, RoleEdit, SetEdit, UserEdit};
use rolewright_domain::model::role::AssignmentInput;
use rolewright_domain::model::user::User;
use rolewright_domain::support::refusal::Problem;

use crate::random::{self, CLERK, Dice, Tally, Tenants};
use crate::world::*;

const AWKWARD: [&str; 18] = [
    "-",
    "'-",
    "''-",
    "'",
    "'t Hooft",
    "=1+1",
    "'=1",
    "+33",
    "@home",
    "=\"7\"",
    "a|b",
    "a\\|b",
    "end\\",
    "\"so\", he; said",
    "Zoé 李",
    "007",
    "all",
    "one until 2030-01-08",
];

/// A random organization that has lived a little, full of names that mean something in a cell.
fn awkward_world(dice: &mut Dice) -> World {
    let mut world = Tenants::new(dice).home;
    let name = |dice: &mut Dice| Some(dice.pick(AWKWARD).to_owned());
    for email in ["=a@example.com", "'b@example.com", "-@example.com", "c|d@example.com"] {
        let edit = UserEdit { email: Some(email.into()), ..UserEdit::default() };
        world.run(STAFF, Command::CreateUser { edit, invited: dice.chance(50) }).unwrap();
    }
    // A name that is taken is refused, which only leaves the old one.
    for group in ["A", "B", "C", "D"] {
        world.edit_group(STAFF, group, GroupEdit { name: name(dice), ..GroupEdit::default() }).ok();
    }
    for role in ["one", "two", "three"] {
        let name = if dice.chance(50) { name(dice) } else { Some(dice.pick(["one", "two", "TWO"]).into()) };
        world.edit_role(STAFF, role, RoleEdit { name, ..RoleEdit::default() }).ok();
    }
    for user in ["ana", "ben", "cy", "dee"] {
        if dice.chance(20) {
            world.edit_user(STAFF, user, role_until("two", "2030-03-01T18:30:05Z")).ok();
        }
        let edit = UserEdit {
            first_name: name(dice),
            last_name: name(dice),
            external_id: Some(name(dice)),
            ..UserEdit::default()
        };
        world.edit_user(STAFF, user, edit).ok();
    }
    world
}

fn users(world: &World) -> Vec<User> {
    let mut users = Vec::from_iter(world.org.users().map(|user| User {
        id: Default::default(),
        version: 0,
        ..User::clone(user)
    }));
    users.sort_by(|one, other| one.email.cmp(&other.email));
    users
}

#[test]
fn importing_an_export_changes_nothing() {
    let mut tally = Tally::default();
    random::cases(120, |dice| {
        let mut world = awkward_world(dice);
        for _ in 0..3 {
            let command = random::command(dice, &world.org);
            world.run(STAFF, command).ok();
        }
        let everything = world.exported(STAFF).unwrap();
        let active = world.org.users().filter(|user| !user.disabled).map(|user| user.id.to_string());
        for actor in Vec::from_iter(active.chain([STAFF.into()])) {
            let Some(file) = world.exported(&actor) else { continue };
            match world.import(&actor, &file) {
                Ok(plan) => assert!(plan.changes.is_empty(), "{file}\n{:?}", plan.changes),
                Err(refusal) => {
                    assert!(
                        fields(&refusal) == [""] && refusal.to_string().contains("may not add"),
                        "{refusal}"
                    );
                    continue;
                }
            }
            let hides_users = file.lines().count() < everything.lines().count();
            let hides_groups = file.lines().any(|line| !everything.contains(line));
            let met = [
                ("hidden users", hides_users),
                ("hidden groups", hides_groups),
                ("no pages", file.contains(",-,")),
            ];
            met.into_iter().filter(|&(_, met)| met).for_each(|(what, _)| tally.add(what));
        }
        [" until 2030", "\\|", "'-"]
            .into_iter()
            .filter(|it| everything.contains(it))
            .for_each(|it| tally.add(it));
    });
    tally.assert_met(3, &["hidden users", "hidden groups", "no pages", " until 2030", "\\|", "'-"]);
}

/// A cell that is still as it was exported is passed over, so this is what shows that each is read aright.
#[test]
fn an_export_brings_back_what_was_cleared() {
    let mut tally = Tally::default();
    random::cases(120, |dice| {
        let mut world = awkward_world(dice);
        let (file, expected) = (world.exported(STAFF).unwrap(), users(&world));
        for user in &expected {
            let cleared = UserEdit {
                first_name: Some(String::new()),
                last_name: Some(String::new()),
                external_id: Some(None),
                custom_role: Some(None),
                roles: Some(Vec::new()),
                groups: Some(SetEdit::Replace(Vec::new())),
                sidebar_pages: Some(None),
                disabled: Some(false),
                ..UserEdit::default()
            };
            // The last administrator stays as they are.
            world.edit_user(STAFF, &user.email, cleared).ok();
        }
        match world.import(STAFF, &file) {
            Ok(_) => {
                assert_eq!(users(&world), expected, "{file}");
                tally.add("restored");
            }
            // One role is named as another's API id, and the user no longer has either.
            Err(refusal) => {
                assert!(refusal.problems.iter().all(|it| it.message.contains("could mean")), "{refusal}")
            }
        }
    });
    tally.assert_met(50, &["restored"]);
}

/// A row, and the single edit that says the same.
fn random_row(dice: &mut Dice, world: &World, name: &str) -> ([String; 6], UserEdit) {
    let base =
        dice.maybe(20, |dice| dice.any(&world.org.catalog().base_roles)).flatten().map(|it| it.name.clone());
    let role = dice.maybe(30, |dice| dice.pick(["one", "two", "three", "senior", "manager"]));
    let groups = dice.maybe(60, |dice| dice.some(35, ["A", "B", "C", "D"]));
    let (last_name, disabled) =
        (dice.maybe(20, |_| "Roy".to_owned()), dice.maybe(10, |dice| dice.chance(50)));
    let cells = [
        format!("{name}@example.com"),
        last_name.clone().unwrap_or_default(),
        base.clone().unwrap_or_default(),
        role.unwrap_or_default().into(),
        groups
            .as_ref()
            .map(|groups| if groups.is_empty() { "-".into() } else { groups.join("|") })
            .unwrap_or_default(),
        disabled.map(|it| it.to_string()).unwrap_or_default(),
    ];
    let edit = UserEdit {
        last_name,
        base_role: base,
        roles: role.map(|role| vec![AssignmentInput::from(role)]),
        groups: groups.map(|groups| SetEdit::Replace(groups.iter().map(|name| world.group(name)).collect())),
        disabled,
        ..UserEdit::default()
    };
    (cells, edit)
}

/// Naming a group that one cannot see is refused even where it would change nothing.
fn is_unseen_group(problem: &Problem) -> bool {
    problem.message.contains("no group named")
}

#[test]
fn an_import_is_guarded_like_the_same_edits_one_by_one() {
    let mut tally = Tally::default();
    random::cases(100, |dice| {
        let start = Tenants::new(dice).home;
        for _ in 0..12 {
            let (mut by_hand, mut file, mut refused) =
                (start.clone(), "email,last_name,role,roles,groups,disabled".to_owned(), None);
            for (index, name) in
                dice.some(35, ["ana", "new", "ben", "cy", "newer", "dee"]).into_iter().enumerate()
            {
                let (cells, edit) = random_row(dice, &start, name);
                let made = match name.starts_with("new") {
                    true => by_hand.add_user(CLERK, name, edit),
                    false => by_hand.edit_user(CLERK, name, edit),
                };
                file = format!("{file}\n{}", cells.join(","));
                if let Err(refusal) = made {
                    refused = Some((index + 2, refusal));
                    break;
                }
            }
            let mut imported = start.clone();
            match (imported.import(CLERK, &file), refused) {
                (Ok(plan), None) => {
                    assert_eq!(users(&imported), users(&by_hand), "{file}");
                    tally.add(if plan.changes.is_empty() { "nothing" } else { "allowed" });
                }
                // The row that was refused asked for what was so already.
                (Ok(_), Some((_, refusal))) => {
                    assert_eq!(users(&imported), users(&by_hand), "{file}\n{refusal}")
                }
                (Err(refusal), Some((row, _))) => {
                    let is_there =
                        |it: &&Problem| it.field.is_empty() || it.field.starts_with(&format!("row {row}"));
                    assert!(
                        refusal.problems.iter().filter(|it| !is_there(it)).all(is_unseen_group),
                        "{file}\n{refusal}"
                    );
                    tally.add(if refusal.to_string().contains("would give") {
                        "escalation"
                    } else {
                        "refused"
                    });
                }
                (Err(refusal), None) => assert!(
                    fields(&refusal) == [""] || refusal.problems.iter().all(is_unseen_group),
                    "{file}\n{refusal}"
                ),
            }
        }
    });
    tally.assert_met(20, &["allowed", "refused", "escalation"]);
}
