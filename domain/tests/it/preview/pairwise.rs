//! A preview works on sets of users and records. These tests compare it with evaluating every pair by brute
//! force.

use std::collections::{BTreeMap, BTreeSet};

use rolewright_domain::command::{GroupEdit, SetEdit};
use rolewright_domain::decision::record_ref::RecordRef;
use rolewright_domain::files::organization::{
    AssignmentFile, GroupFile, OrganizationFile, ResourceFile, ShareFile, UserFile,
};
use rolewright_domain::impact::{Effect, Impact, MOST_RECORDS_IN_A_LIST, Period, never_stop};
use rolewright_domain::model::catalog::{Permission, PermissionId, ResourceTypeId};
use rolewright_domain::model::user::UserId;
use rolewright_domain::plan::Plan;
use rolewright_domain::{Actor, Authority, Command, Evaluator, Organization, Reach, Timestamp};

use crate::random::{self, CLERK, Coverage, Rng, Tenants};
use crate::world::{NEXT_WEEK, STAFF, World};

/// The records on which each user gains (or else loses) each permission in each period.
type OnRecords = BTreeMap<(UserId, PermissionId, bool, Period), BTreeSet<RecordRef>>;

/// A random organization with more groups, people in several of them, and `records` more records of one type.
fn crowded(rng: &mut Rng, records: usize) -> World {
    let mut world = Tenants::new(rng).home;
    let catalog = world.org.catalog().clone();
    let mut names = Vec::from_iter(["A", "B", "C", "D"].map(str::to_owned));
    let mut file = OrganizationFile { alias: "home".into(), ..OrganizationFile::default() };
    for name in ["E", "F", "G"] {
        let parent = Some(Some(rng.pick(names.clone())));
        file.groups.push(GroupFile { name: name.into(), parent, roles: None });
        names.push(name.into());
    }
    let base = catalog.base_roles.iter().find(|base| base.is_customizable()).map(|base| base.name.clone());
    for number in 0..5 {
        let role = rng.pick(["one", "two", "three"]).to_owned();
        let role = match rng.chance(30) {
            true => AssignmentFile::Temporary { role, until: NEXT_WEEK.into() },
            false => AssignmentFile::Lasting(role),
        };
        file.users.push(UserFile {
            email: format!("extra{number}@example.com"),
            role: base.clone(),
            roles: Some(vec![role]),
            groups: Some(rng.some(30, names.clone())),
            ..UserFile::default()
        });
    }
    let emails: Vec<String> = file.users.iter().map(|user| user.email.clone()).collect();
    let kind = &rng.pick(catalog.declared_types()).name;
    for number in 0..records {
        let share =
            |group| ShareFile { user: None, group: Some(group), role: format!("{kind}_guest"), until: None };
        // Make most records identical, so that one list can exceed its limit.
        let is_typical = rng.chance(if records > MOST_RECORDS_IN_A_LIST { 95 } else { 30 });
        file.resources.push(ResourceFile {
            kind: kind.clone(),
            id: format!("extra{number}"),
            owners: Some(if is_typical { emails[..1].to_vec() } else { rng.some(25, emails.clone()) }),
            groups: Some(if is_typical { vec!["G".into()] } else { rng.some(15, names.clone()) }),
            shares: (!is_typical).then(|| rng.some(5, names.clone()).into_iter().map(share).collect()),
            ..ResourceFile::default()
        });
    }
    world.apply_file(file, false).unwrap();
    world
}

/// Deletes a group, moves one, or changes its members.
fn group_command(rng: &mut Rng, org: &Organization) -> Command {
    let groups: BTreeSet<_> = org.groups().map(|group| group.id).collect();
    let users: BTreeSet<_> = org.users().map(|user| user.id).collect();
    let id = rng.pick(groups.clone());
    let edit = match rng.below(3) {
        0 => return Command::DeleteGroup { id, seen: None },
        1 => GroupEdit { parent: Some(rng.maybe(80, |rng| rng.pick(groups))), ..GroupEdit::default() },
        _ => GroupEdit { members: Some(SetEdit::Replace(rng.some(40, users))), ..GroupEdit::default() },
    };
    Command::UpdateGroup { id, seen: None, edit }
}

/// The reach at which roles give a permission: `None` if they do not, and `Some(None)` for a capability.
fn held(user: Option<Evaluator<'_>>, permission: &Permission) -> Option<Option<Reach>> {
    Some(user?.holding(permission, &BTreeSet::new())?.reach)
}

/// The expected result, from evaluating every user, permission, record and time. Leaves out differences that
/// a change of reach already explains.
fn pairwise(before: &Organization, after: &Organization, now: Timestamp) -> OnRecords {
    let moments: Vec<Timestamp> = random::moments().into_iter().filter(|&at| at >= now).collect();
    let users: BTreeSet<UserId> = before.users().chain(after.users()).map(|user| user.id).collect();
    let mut found = OnRecords::new();
    for permission in after.catalog().permissions() {
        let Some(kind) = permission.resource.filter(|&kind| kind != ResourceTypeId::ORGANIZATION) else {
            continue;
        };
        let records = RecordRef::all(before, kind);
        let targets: Vec<_> =
            records.iter().filter_map(|it| Some((it, it.target(before)?, it.target(after)?))).collect();
        for &user in &users {
            let at = |&at: &Timestamp| {
                let [old, new] = [before, after].map(|org| Some(Evaluator::new(org, org.user(user)?, at)));
                (old, new, held(new, permission).cmp(&held(old, permission)))
            };
            let states: Vec<_> = moments.iter().map(at).collect();
            for (record, old_target, new_target) in &targets {
                let flip = |&(old, new, reach): &(Option<Evaluator<'_>>, Option<Evaluator<'_>>, _)| {
                    let had = old.is_some_and(|old| old.allows(permission, Some(old_target)));
                    let has = new.is_some_and(|new| new.allows(permission, Some(new_target)));
                    (had != has && has.cmp(&had) != reach).then_some(has)
                };
                let mut start = 0;
                for run in Vec::from_iter(states.iter().map(flip)).chunk_by(PartialEq::eq) {
                    let from = (start > 0).then(|| moments[start]);
                    start += run.len();
                    let period = Period { from, until: moments.get(start).copied() };
                    if let Some(gained) = run[0] {
                        found
                            .entry((user, permission.id, gained, period))
                            .or_default()
                            .insert((*record).clone());
                    }
                }
            }
        }
    }
    found
}

fn assert_matches(impact: &Impact, expected: &OnRecords, reader: &Authority<'_>, coverage: &mut Coverage) {
    let mut shown = 0;
    for cohort in &impact.cohorts {
        for (shift, count) in cohort.shifts.iter().filter_map(|shift| Some((shift, shift.records?))) {
            let listed = BTreeSet::from_iter(shift.effect.records().iter().cloned());
            for user in &cohort.users {
                let gained = matches!(shift.effect, Effect::GainsOn(_));
                let all = &expected[&(user.id, shift.permission, gained, shift.period)];
                let visible: BTreeSet<RecordRef> =
                    all.iter().filter(|it| reader.name_of(it).is_some()).cloned().collect();
                assert_eq!((count.visible, count.has_hidden), (visible.len(), visible.len() < all.len()));
                assert_eq!(count.is_complete, all.len() <= MOST_RECORDS_IN_A_LIST);
                if count.is_complete {
                    assert_eq!(&listed, all);
                } else {
                    assert!(listed.is_subset(&visible) && listed.len() == visible.len().min(4));
                }
                coverage.add(if count.is_complete { "listed" } else { "counted" });
                coverage.add(if count.has_hidden { "hidden" } else { "visible" });
                coverage.add(if shift.period == Period::default() { "lasting" } else { "dated" });
                shown += 1;
            }
        }
    }
    assert_eq!(shown, expected.len(), "{expected:#?}");
}

/// Checks a plan's impact for staff and for two users, and returns it with the pairwise result.
fn check(world: &World, plan: &Plan, coverage: &mut Coverage) -> (Impact, OnRecords) {
    let (impact, expected) =
        (plan.impact(&world.org, world.now), pairwise(&world.org, &plan.after, world.now));
    assert_matches(
        &impact,
        &expected,
        &Authority::new(&world.org, Actor::Vendor, world.now).unwrap(),
        coverage,
    );
    for reader in [CLERK, "extra1"] {
        let reader = Authority::new(&world.org, Actor::User(world.id(reader)), world.now).unwrap();
        let Ok(for_reader) = Impact::for_reader(&reader, plan, world.now, &never_stop);
        assert_matches(&for_reader, &expected, &reader, coverage);
        assert_eq!(for_reader.fingerprint(), impact.fingerprint());
    }
    (impact, expected)
}

#[test]
fn a_preview_lists_exactly_the_records_that_brute_force_finds() {
    let mut coverage = Coverage::default();
    random::cases(30, |rng| {
        let world = crowded(rng, 12);
        let mut by_fingerprint = BTreeMap::new();
        for _ in 0..10 {
            let one = |rng: &mut Rng| match rng.chance(50) {
                true => group_command(rng, &world.org),
                false => random::command(rng, &world.org),
            };
            let commands = (0..=rng.below(3)).map(|_| one(rng)).collect();
            let Ok(plan) = world.clone().run(STAFF, Command::Batch { name: "steps", commands }) else {
                continue;
            };
            let (impact, expected) = check(&world, &plan, &mut coverage);
            let earlier = by_fingerprint.entry(impact.fingerprint()).or_insert_with(|| expected.clone());
            assert_eq!(*earlier, expected, "two different changes have one fingerprint");
        }
    });
    coverage.assert_reached(50, &["listed", "hidden", "visible", "lasting", "dated"]);
}

#[test]
fn the_counts_and_examples_of_long_lists_are_exact() {
    let mut coverage = Coverage::default();
    random::cases(8, |rng| {
        let world = crowded(rng, MOST_RECORDS_IN_A_LIST + 150);
        let members = Some(SetEdit::Replace(world.org.users().map(|user| user.id).collect()));
        let edit = GroupEdit { members, ..GroupEdit::default() };
        for command in
            [Command::UpdateGroup { id: world.group("G"), seen: None, edit }, group_command(rng, &world.org)]
        {
            if let Ok(plan) = world.clone().run(STAFF, command) {
                check(&world, &plan, &mut coverage);
            }
        }
    });
    coverage.assert_reached(4, &["counted"]);
}
