//! The migration assistant: naming the roles that it generates, its guarantee to keep access, and its report.

use std::sync::Arc;

use rolewright_domain::Command;
use rolewright_domain::RefusalKind::{Conflict, Invalid, Outdated};
use rolewright_domain::impact::Cohort;
use rolewright_domain::legacy_migration::{Action, Due, Report, Step};
use rolewright_domain::model::legacy::MigrationStatus;
use rolewright_domain::model::user::User;

use crate::world::*;

const POSTS: &str = "business_manager_with_only_posts";
const MESSAGES: &str = "group_manager_with_only_messages";
const LEGACY: &str = "[legacy]\ncan_switch = true\ndisabled_fields = { BUSINESS_MANAGER = ['siret'] }";
const PAGES: &str = "users = [
    { email = 'bea', sidebar_pages = ['posts'] }, { email = 'sam', sidebar_pages = ['posts'] },
    { email = 'gus', sidebar_pages = ['messages'] }]";

fn legacy() -> World {
    let mut world = World::bakery(LEGACY);
    world.apply(PAGES).unwrap();
    world
}

fn naming(names: &[(&str, &str)]) -> Command {
    Command::SwitchNamingRoles {
        seen: None,
        names: names.iter().map(|&(id, name)| (id.into(), name.into())).collect(),
    }
}

pub fn report(world: &World, step: Step) -> Report {
    Report::of(&world.org, &world.clone().run(STAFF, step.command(None)).unwrap(), world.now)
}

fn who(users: &[Arc<User>]) -> String {
    users.iter().map(|user| user.public_id()).collect::<Vec<_>>().join(" ")
}

fn groups(cohorts: &[Cohort]) -> Vec<String> {
    cohorts.iter().map(|cohort| who(&cohort.users)).collect()
}

#[test]
fn the_report_groups_people_by_change_and_shows_the_built_ins() {
    let world = legacy();
    let plain = report(&world, Step::Switch);
    assert_eq!(groups(&plain.changed), ["bea sam", "gus"]);
    assert_eq!((plain.people_affected(), plain.compared, plain.made.len()), (3, 6, 0));
    let siret = world.org.catalog().permission_named("business_edit_siret").unwrap().id;
    let builtins: Vec<_> =
        plain.builtins.iter().map(|one| (&*one.role.api_id, &one.removed[..], one.holders)).collect();
    assert_eq!(
        builtins,
        [("org_manager", &[][..], 1), ("group_manager", &[], 1), ("business_manager", &[siret], 2)]
    );

    let keeping = report(&world, Step::SwitchKeepingAccess);
    let made: Vec<_> = keeping.made.iter().map(|held| (&*held.role.api_id, who(&held.holders))).collect();
    assert_eq!(made, [(POSTS, "bea sam".into()), (MESSAGES, "gus".into())]);
    assert_eq!(keeping.people_affected(), 0);
}

#[test]
fn users_with_prepared_roles_are_reported_separately_even_if_nothing_changes() {
    let mut world = legacy();
    world.create_role("admin", "Inbox", permissions(&["messages"])).unwrap();
    world.set_group_roles("admin", "South", &["inbox"]).unwrap();
    world.edit_user("admin", "olga", roles(&["inbox"])).unwrap();
    world.edit_user("admin", "bea", role_until("inbox", NEXT_WEEK)).unwrap();
    // No role applies to an admin, and Bea's has ended.
    world.join("admin", "admin", "South").unwrap();
    world.now = at(NEXT_WEEK);

    let plain = report(&world, Step::Switch);
    assert_eq!((plain.people_changed(), groups(&plain.prepared)), (2, strings(&["sam", "olga"])));
    let keeping = report(&world, Step::SwitchKeepingAccess);
    assert_eq!(
        (
            keeping.people_changed(),
            keeping.prepared.iter().map(|cohort| cohort.users.len()).sum::<usize>(),
            keeping.people_affected()
        ),
        (0, 2, 1)
    );

    world.switch("admin", true).unwrap();
    let back = report(&world, Step::SwitchBack);
    assert_eq!(
        (back.removed.len(), back.people_changed(), groups(&back.prepared)),
        (2, 0, strings(&["sam", "olga"]))
    );
}

#[test]
fn renamed_generated_roles_keep_their_api_ids_and_are_removed_by_switching_back() {
    let mut world = legacy();
    let file = world.org.export();
    world.run("admin", naming(&[(POSTS, "  Poster ")])).unwrap();
    let name = |api_id| world.org.role_by_api_id(api_id).unwrap().name.clone();
    assert_eq!([POSTS, MESSAGES].map(name), ["Poster", "Group Manager with only Messages"]);
    world.switch_back("admin").unwrap();
    assert_eq!(world.org.export(), file);
}

#[test]
fn names_for_generated_roles_are_validated_together_like_any_role_name() {
    let mut world = legacy();
    let mut refusal =
        |names: &[(&str, &str)], kind, words| world.run("admin", naming(names)).refused(kind, words);
    let both = refusal(&[(POSTS, " "), (MESSAGES, "a\nb")], Invalid, "Enter a name");
    assert_eq!(both.problems.len(), 2);
    refusal(&[(POSTS, &"x".repeat(201))], Invalid, "at most 200");
    let taken = refusal(&[(POSTS, "ORG MANAGER")], Conflict, "already a role named “Org Manager”");
    assert_eq!(fields(&taken), [format!("role_names.{POSTS}")]);
    refusal(&[(POSTS, "Équipe"), (MESSAGES, "équipe")], Conflict, "Another of the new roles");
    refusal(&[(POSTS, "Group Manager with only Messages")], Conflict, "Another of the new roles");
    refusal(&[("org_manager", "Boss")], Invalid, "makes no role");
    world
        .run("admin", Command::SwitchNamingRoles { seen: Some(1), names: [].into() })
        .refused(Outdated, "version");

    let swapped =
        [(POSTS, "Group Manager with only Messages"), (MESSAGES, "Business Manager with only Posts")];
    world.run("admin", naming(&swapped)).unwrap();
    assert_eq!(world.org.role_by_name(swapped[0].1).unwrap().api_id, POSTS);
}

#[test]
fn a_suggested_name_avoids_those_in_use_and_names_each_kind_of_holder() {
    let mut world = World::bakery("[legacy]");
    world
        .apply("users = [{ email = 'bea', sidebar_pages = [] }, { email = 'gus', sidebar_pages = [] }]")
        .unwrap();
    let name = "Business Manager or Group Manager with no pages";
    world.create_role("admin", name, permissions(&[])).unwrap();
    let made = report(&world, Step::SwitchKeepingAccess).made;
    assert_eq!(made.iter().map(|held| held.role.name.clone()).collect::<Vec<_>>(), [format!("{name} (2)")]);
}

#[test]
fn a_switch_that_cannot_keep_access_is_refused_but_the_deadline_still_migrates() {
    let for_all = "[[roles]]\napi_id = 'all'\nname = 'All'\nassigned = 'everyone'\npermissions = ['posts']";
    let catalog = compile(&format!("{LOCAL_PRESENCE}\n{for_all}")).unwrap();
    let mut world = World::new(&catalog, &format!("{BAKERY}\n{LEGACY}"));
    world.apply(PAGES).unwrap();
    world.switch("admin", true).refused(Conflict, "“Publish posts” (posts) would still change for 1 person");
    world.run(STAFF, naming(&[])).refused(Conflict, "cannot be kept");

    world.now = at("2031-01-01");
    world.run(STAFF, Command::EndLegacy).unwrap();
    assert_eq!(world.org.migration_status(), MigrationStatus::Migrated);
    assert!(!world.may("bea", "messages", "lille"));
}

#[test]
fn a_deadline_falls_in_exactly_one_due_period() {
    let world = legacy();
    let legacy = world.org.legacy().unwrap();
    let cases = [
        ("2030-06-30T23:59:59Z", Due::Week, 1),
        ("2030-06-24", Due::Week, 7),
        ("2030-06-23T23:59:59Z", Due::Month, 8),
        ("2030-06-01", Due::Month, 30),
        ("2030-05-31", Due::Quarter, 31),
        ("2030-04-01", Due::Later, 91),
    ];
    for (now, due, days) in cases {
        assert_eq!((legacy.due(at(now)), legacy.days_left(at(now))), (due, days), "{now}");
    }
}

#[test]
fn a_staff_action_is_not_repeated_and_never_brings_a_deadline_forward() {
    let mut world = legacy();
    let postpone = |date| Action::parse("postpone", Some(date), at(TODAY));
    postpone(TODAY).refused(Invalid, "in the future");
    Action::parse("postpone", None, world.now).refused(Invalid, "Enter the new deadline");
    Action::parse("allow", Some(NEXT_WEEK), world.now).refused(Invalid, "Only a postponement");
    assert!(postpone(NEXT_WEEK).unwrap().command(world.org.settings()).is_err());

    for action in
        [Action::Forbid, Action::Allow, postpone("2031-01-01").unwrap(), Action::SwitchKeepingAccess]
    {
        let command = action.command(world.org.settings()).unwrap();
        assert!(!world.run(STAFF, command).unwrap().changes.is_empty());
        assert!(action.command(world.org.settings()).is_err(), "{action:?}");
    }
    assert_eq!(world.org.legacy().unwrap().ends_at, at("2031-01-01"));
}
