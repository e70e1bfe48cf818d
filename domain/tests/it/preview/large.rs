//! Previews in organizations too large to list every affected user and record.

use std::cell::Cell;
use std::fmt::Write;

use rolewright_domain::command::{GroupEdit, SetEdit, UserEdit};
use rolewright_domain::impact::{Impact, MOST_RECORDS_IN_ALL, never_stop};
use rolewright_domain::model::role::AssignmentInput;
use rolewright_domain::plan::Plan;
use rolewright_domain::{Actor, Authority, Command};

use crate::world::{CRM, STAFF, TODAY, World, at, compile};

/// `reps` sales reps in the group Sales, each of whom owns five leads. The groups Head and Other each have a
/// manager.
fn sales(reps: usize) -> World {
    let mut file = r#"
        groups = [{ name = "Head" }, { name = "Sales", parent = "Head" }, { name = "Other" }]
        [[users]]
        email = "ada"
        roles = ["administrator"]
        [[users]]
        email = "head"
        roles = ["sales_manager"]
        groups = ["Head"]
        [[users]]
        email = "other"
        roles = ["sales_manager"]
        groups = ["Other"]
    "#
    .to_owned();
    for rep in 0..reps {
        writeln!(file, "[[users]]\nemail = 'rep{rep}'\nroles = ['sales_rep']\ngroups = ['Sales']").unwrap();
        for lead in 0..5 {
            writeln!(file, "[[resources]]\ntype = 'lead'\nid = '{rep:04}-{lead}'\nowners = ['rep{rep}']")
                .unwrap();
        }
    }
    World::new(&compile(CRM).unwrap(), &file)
}

fn deletion(world: &World) -> Plan {
    world.clone().run("ada", Command::DeleteGroup { id: world.group("Sales"), seen: None }).unwrap()
}

fn sentences(world: &World, reader: &str, plan: &Plan) -> Vec<String> {
    let reader = Authority::new(&world.org, Actor::User(world.id(reader)), world.now).unwrap();
    let Ok(impact) = Impact::for_reader(&reader, plan, world.now, &never_stop);
    impact.findings_within(12).iter().map(|finding| finding.sentence(&reader)).collect()
}

#[track_caller]
fn assert_one_has(sentences: &[String], parts: &[&str]) {
    let has_all = |sentence: &String| parts.iter().all(|part| sentence.contains(part));
    assert!(sentences.iter().any(has_all), "{parts:?} is not in {sentences:#?}");
}

fn records_listed(impact: &Impact) -> usize {
    impact.cohorts.iter().flat_map(|cohort| &cohort.shifts).map(|shift| shift.effect.records().len()).sum()
}

#[test]
fn deleting_a_large_group_counts_the_records_and_gives_a_few_examples() {
    let world = sales(300);
    let plan = deletion(&world);
    let impact = plan.impact(&world.org, world.now);
    assert_eq!(impact.people(), 301);
    assert!(impact.cohorts.len() <= 4 && records_listed(&impact) <= 100, "{}", impact.cohorts.len());
    let told = sentences(&world, "ada", &plan);
    assert_one_has(&told, &["301 people lose ", " on 1495 to 1500 leads each, such as 0000-0, "]);
    assert_one_has(&told, &["1 person loses ", " on 1500 leads, such as 0000-0, "]);
}

#[test]
fn short_lists_are_counted_too_once_there_are_too_many_of_them() {
    let [few, many] = [sales(100), sales(190)].map(|world| deletion(&world).impact(&world.org, world.now));
    assert!((100 * 495..=MOST_RECORDS_IN_ALL).contains(&records_listed(&few)));
    assert!(records_listed(&many) <= 100);
    let counts = many.cohorts[0].shifts.iter().filter_map(|shift| shift.records);
    assert_eq!(Vec::from_iter(counts.map(|count| (count.visible, count.is_complete))), [(945, false)]);
}

#[test]
fn the_fingerprint_covers_records_that_are_only_counted() {
    let mut world = sales(300);
    let impact = |world: &World| deletion(world).impact(&world.org, world.now);
    let shown = impact(&world);
    // Two reps swap a lead, so every count and every example stays as it was.
    world.set_owner("ada", "lead:0100-0", "rep200").unwrap();
    world.set_owner("ada", "lead:0200-0", "rep100").unwrap();
    let shifts = |impact: &Impact| Vec::from_iter(impact.cohorts.iter().map(|cohort| cohort.shifts.clone()));
    assert_eq!(shifts(&impact(&world)), shifts(&shown));
    assert_ne!(impact(&world).fingerprint(), shown.fingerprint());
}

#[test]
fn records_that_the_reader_may_not_see_are_neither_named_nor_counted() {
    for reps in [2, 300] {
        let mut world = sales(reps);
        world.set_owner("ada", "lead:0001-0", "other").unwrap();
        let members = Some(SetEdit::Adjust { add: vec![world.id("other")], remove: Vec::new() });
        let plan =
            world.clone().edit_group(STAFF, "Sales", GroupEdit { members, ..GroupEdit::default() }).unwrap();
        let told = sentences(&world, "other", &plan);
        assert_one_has(&told, &["1 person gains ", " on records that you cannot see."]);
        assert_one_has(&told, &[" on 0001-0."]);
        assert!(!told.concat().contains("0000-") && !told.concat().contains("1499"), "{told:#?}");
    }
}

#[test]
fn many_different_expiries_are_shown_as_a_range() {
    let mut world = sales(30);
    for rep in 0..30 {
        let until = Some(at(TODAY) + jiff::SignedDuration::from_hours(24 * (rep + 1)));
        let roles = Some(vec!["sales_rep".into(), AssignmentInput { api_id: "auditor".into(), until }]);
        world.edit_user(STAFF, &format!("rep{rep}"), UserEdit { roles, ..UserEdit::default() }).unwrap();
    }
    assert_one_has(
        &sentences(&world, "ada", &deletion(&world)),
        &["From dates between 2 January 2030 and 31 January 2030, 30 people lose ", " on 145 leads each"],
    );
}

#[test]
fn a_cancelled_preview_stops_at_the_next_checkpoint() {
    let checkpoints = |world: &World, allowed: usize| {
        let (staff, passed) = (Authority::new(&world.org, Actor::Vendor, world.now).unwrap(), Cell::new(0));
        let checkpoint =
            || if passed.replace(passed.get() + 1) < allowed { Ok(()) } else { Err("cancelled") };
        (Impact::for_author(&staff, &deletion(world), world.now, &checkpoint).is_ok(), passed.get())
    };
    let world = sales(250);
    let (finished, all) = checkpoints(&world, usize::MAX);
    assert!(finished && (250 + 1_250..250 * 20).contains(&all), "{all}");
    for allowed in [0, all / 2, all - 1] {
        assert_eq!(checkpoints(&world, allowed), (false, allowed + 1));
    }
}
