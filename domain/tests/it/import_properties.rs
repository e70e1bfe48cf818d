//! Property tests of importing and exporting users, on random organizations.

use rolewright_domain::Command;
use rolewright_domain::command::{GroupEdit, RoleEdit, SetEdit, UserEdit};
use rolewright_domain::model::role::AssignmentInput;
use rolewright_domain::model::user::User;
use rolewright_domain::support::refusal::Problem;

use crate::random::{self, CLERK, Coverage, Rng, Tenants};
use crate::world::*;

const SPECIAL_CSV_NAMES: [&str; 18] = [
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

/// A random organization full of names that have a special meaning in a spreadsheet cell.
fn world_with_special_csv_names(rng: &mut Rng) -> World {
    let mut world = Tenants::new(rng).home;
    let name = |rng: &mut Rng| Some(rng.pick(SPECIAL_CSV_NAMES).to_owned());
    for email in ["=a@example.com", "'b@example.com", "-@example.com", "c|d@example.com"] {
        let edit = UserEdit { email: Some(email.into()), ..UserEdit::default() };
        world.run(STAFF, Command::CreateUser { edit, invited: rng.chance(50) }).unwrap();
    }
    // A duplicate name is refused, which just leaves the old name in place.
    for group in ["A", "B", "C", "D"] {
        world.edit_group(STAFF, group, GroupEdit { name: name(rng), ..GroupEdit::default() }).ok();
    }
    for role in ["one", "two", "three"] {
        let name = if rng.chance(50) { name(rng) } else { Some(rng.pick(["one", "two", "TWO"]).into()) };
        world.edit_role(STAFF, role, RoleEdit { name, ..RoleEdit::default() }).ok();
    }
    for user in ["ana", "ben", "cy", "dee"] {
        if rng.chance(20) {
            world.edit_user(STAFF, user, role_until("two", "2030-03-01T18:30:05Z")).ok();
        }
        let edit = UserEdit {
            first_name: name(rng),
            last_name: name(rng),
            external_id: Some(name(rng)),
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
    let mut coverage = Coverage::default();
    random::cases(120, |rng| {
        let mut world = world_with_special_csv_names(rng);
        for _ in 0..3 {
            let command = random::command(rng, &world.org);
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
            let cases = [
                ("hidden users", hides_users),
                ("hidden groups", hides_groups),
                ("no pages", file.contains(",-,")),
            ];
            cases.into_iter().filter(|&(_, occurred)| occurred).for_each(|(what, _)| coverage.add(what));
        }
        [" until 2030", "\\|", "'-"]
            .into_iter()
            .filter(|it| everything.contains(it))
            .for_each(|it| coverage.add(it));
    });
    coverage.assert_reached(3, &["hidden users", "hidden groups", "no pages", " until 2030", "\\|", "'-"]);
}

/// An import skips cells that match the current export. Clearing the users first forces every cell to be
/// parsed.
#[test]
fn importing_an_export_restores_cleared_users() {
    let mut coverage = Coverage::default();
    random::cases(120, |rng| {
        let mut world = world_with_special_csv_names(rng);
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
            // Clearing the last administrator is refused, which is fine.
            world.edit_user(STAFF, &user.email, cleared).ok();
        }
        match world.import(STAFF, &file) {
            Ok(_) => {
                assert_eq!(users(&world), expected, "{file}");
                coverage.add("restored");
            }
            // One role's name is another's API id, and the user has neither any more, so the cell is
            // ambiguous.
            Err(refusal) => {
                assert!(refusal.problems.iter().all(|it| it.message.contains("could mean")), "{refusal}")
            }
        }
    });
    coverage.assert_reached(50, &["restored"]);
}

/// A random row, and the equivalent single edit.
fn random_row(rng: &mut Rng, world: &World, name: &str) -> ([String; 6], UserEdit) {
    let base =
        rng.maybe(20, |rng| rng.any(&world.org.catalog().base_roles)).flatten().map(|it| it.name.clone());
    let role = rng.maybe(30, |rng| rng.pick(["one", "two", "three", "senior", "manager"]));
    let groups = rng.maybe(60, |rng| rng.some(35, ["A", "B", "C", "D"]));
    let (last_name, disabled) = (rng.maybe(20, |_| "Roy".to_owned()), rng.maybe(10, |rng| rng.chance(50)));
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

/// Whether the problem is a group that the actor cannot see. Naming one is refused even if it would change
/// nothing.
fn is_unseen_group(problem: &Problem) -> bool {
    problem.message.contains("no group named")
}

#[test]
fn an_import_is_guarded_like_the_same_edits_one_by_one() {
    let mut coverage = Coverage::default();
    random::cases(100, |rng| {
        let start = Tenants::new(rng).home;
        for _ in 0..12 {
            let (mut by_hand, mut file, mut refused) =
                (start.clone(), "email,last_name,role,roles,groups,disabled".to_owned(), None);
            for (index, name) in
                rng.some(35, ["ana", "new", "ben", "cy", "newer", "dee"]).into_iter().enumerate()
            {
                let (cells, edit) = random_row(rng, &start, name);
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
                    coverage.add(if plan.changes.is_empty() { "nothing" } else { "allowed" });
                }
                // The edit that was refused would have changed nothing, so the import skipped its row.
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
                    coverage.add(if refusal.to_string().contains("would give") {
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
    coverage.assert_reached(20, &["allowed", "refused", "escalation"]);
}
