//! Property tests of the migration assistant's guarantees, on seeded random legacy organizations.
//!
//! The oracle is [`World::decisions`], which evaluates every user, permission and record one by one.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rolewright_domain::impact::Effect;
use rolewright_domain::legacy_migration::{HeldRole, Step};
use rolewright_domain::model::role::Role;
use rolewright_domain::{Catalog, Command, Organization};

use crate::migration::report;
use crate::world::*;

const BASE_ROLES: [&str; 6] =
    ["BUSINESS_MANAGER", "GROUP_MANAGER", "ORG_MANAGER", "BUSINESS_MANAGER", "ORG_ADMIN", "PUBLISHER"];
const GROUPS: [&str; 3] = ["North", "Lille", "South"];

#[derive(Debug, Clone)]
struct Person {
    base_role: usize,
    group: usize,
    pages: Option<u64>,
    disabled: bool,
    /// Selects the role prepared for them: 0 a custom role, 1 a further role, 2 a temporary one, 3 a share.
    /// Higher values mean none.
    prepared_role: u8,
}

/// The random choices that define one organization. Each `u64` is a bitmask that selects items from a list.
#[derive(Debug, Clone)]
struct Scenario {
    people: Vec<Person>,
    disabled_fields: [u64; 2],
    plan: Option<u64>,
    overrides: [Option<u64>; 3],
    prepared_role: u64,
    group_with_role: Option<usize>,
}

fn scenarios() -> impl Strategy<Value = Scenario> {
    let bits = any::<u64>;
    // A few sets of pages recur, so that some users share one.
    let pages = option::weighted(0.8, prop_oneof![bits(), 0..3u64]);
    let person = (0..BASE_ROLES.len(), 0..GROUPS.len(), pages, prop::bool::weighted(0.1), 0..14u8).prop_map(
        |(base_role, group, pages, disabled, prepared_role)| Person {
            base_role,
            group,
            pages,
            disabled,
            prepared_role,
        },
    );
    let overrides = [(); 3].map(|()| option::weighted(0.3, bits()));
    (
        vec(person, 3..9),
        [bits(), bits()],
        option::of(bits()),
        overrides,
        bits(),
        option::weighted(0.3, 0..GROUPS.len()),
    )
        .prop_map(|(people, disabled_fields, plan, overrides, prepared_role, group_with_role)| {
            Scenario { people, disabled_fields, plan, overrides, prepared_role, group_with_role }
        })
}

fn some_of<T>(items: impl IntoIterator<Item = T>, bits: u64) -> Vec<T> {
    items
        .into_iter()
        .enumerate()
        .filter(|(index, _)| bits >> (index % 64) & 1 == 1)
        .map(|(_, item)| item)
        .collect()
}

fn valid_permissions(catalog: &Catalog, bits: u64) -> Vec<&String> {
    let picked = some_of(catalog.permissions().filter(|permission| permission.assignable), bits);
    let whole = picked.into_iter().flat_map(|permission| catalog.dependency_chain(permission));
    let names: BTreeSet<&String> = whole.filter(|link| link.assignable).map(|link| &link.name).collect();
    names.into_iter().collect()
}

impl Scenario {
    /// Returns the organization, and the emails of the users who have a prepared role.
    fn build(&self) -> (World, BTreeSet<String>) {
        static CATALOG: LazyLock<Arc<Catalog>> = LazyLock::new(|| compile(LOCAL_PRESENCE).unwrap());
        let (catalog, mapping) = (&*CATALOG, CATALOG.legacy.as_ref().unwrap());
        let mut file = format!(
            "[[roles]]\napi_id = 'extra'\nname = 'Extra'\npermissions = {:?}
             [[roles]]\napi_id = 'guest'\nname = 'Guest'\nresource = 'business'\npermissions = ['posts', 'messages']
             [[users]]\nemail = 'admin'\nrole = 'ORG_ADMIN'\n",
            valid_permissions(catalog, self.prepared_role)
        );
        for (role, bits) in catalog.builtin_roles().zip(self.overrides) {
            let Some(bits) = bits else { continue };
            file += &format!(
                "[[roles]]\napi_id = '{}'\npermissions = {:?}\n",
                role.api_id,
                valid_permissions(catalog, bits)
            );
        }
        for (index, name) in GROUPS.iter().enumerate() {
            file += &format!("[[groups]]\nname = '{name}'\n");
            file += if *name == "Lille" { "parent = 'North'\n" } else { "" };
            file += if self.group_with_role == Some(index) { "roles = ['extra']\n" } else { "" };
        }
        let mut prepared = BTreeSet::new();
        for (index, person) in self.people.iter().enumerate() {
            let (base_role, group) = (BASE_ROLES[person.base_role], GROUPS[person.group]);
            let is_manager = base_role.ends_with("_MANAGER");
            let prepared_role =
                is_manager.then_some(person.prepared_role).filter(|&prepared_role| prepared_role < 4);
            file += &format!(
                "[[users]]\nemail = 'u{index}'\nrole = '{base_role}'\ngroups = ['{group}']\ndisabled = {}\n",
                person.disabled
            );
            file.extend(
                person
                    .pages
                    .map(|bits| format!("sidebar_pages = {:?}\n", some_of(mapping.pages.keys(), bits))),
            );
            file += match prepared_role {
                Some(0) => "custom_role = 'extra'\n",
                Some(1) => "roles = ['extra']\n",
                Some(2) => "roles = [{ role = 'extra', until = '2030-02-01' }]\n",
                _ => "",
            };
            file += &format!(
                "[[resources]]\ntype = 'business'\nid = 'b{index}'\nowners = ['u{index}']\ngroups = ['{group}']\n"
            );
            if prepared_role == Some(3) {
                file += &format!(
                    "[[resources]]\ntype = 'business'\nid = 's{index}'\nshares = [{{ user = 'u{index}', role = 'guest' }}]\n"
                );
            }
            if prepared_role.is_some() || (is_manager && self.group_with_role == Some(person.group)) {
                prepared.insert(format!("u{index}@example.com"));
            }
        }
        file += "[legacy]\ncan_switch = true\n[legacy.disabled_fields]\n";
        for (base_role, bits) in mapping.field_roles.iter().zip(self.disabled_fields) {
            file += &format!("{base_role} = {:?}\n", some_of(mapping.fields.keys(), bits));
        }
        let mut world = World::new(catalog, &file);
        if let Some(bits) = self.plan {
            world.apply(&format!("features = {:?}", some_of(&catalog.features, bits))).unwrap();
        }
        (world, prepared)
    }
}

/// Runs `property` on random scenarios. It returns whether its case could have revealed a bug, and over a
/// third must have. `PROPTEST_CASES` overrides the number of cases.
fn check(property: impl Fn(World, BTreeSet<String>) -> Result<bool, TestCaseError>) {
    let cases = std::env::var("PROPTEST_CASES").map_or(32, |cases| cases.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(2030),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..Config::default()
    };
    let meaningful = Cell::new(0);
    let result = TestRunner::new(config).run(&scenarios(), |scenario| {
        let (world, prepared) = scenario.build();
        property(world, prepared)
            .map(|is_meaningful| meaningful.set(meaningful.get() + u32::from(is_meaningful)))
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(meaningful.get() * 3 > cases, "only {} of {cases} cases could show anything", meaningful.get());
}

fn people_in<'a>(decisions: impl Iterator<Item = &'a (String, String, String)>) -> BTreeSet<String> {
    decisions.map(|(email, ..)| email.clone()).collect()
}

/// Enables every user and every feature.
fn with_dormant_access(mut world: World) -> World {
    let mut file = world.org.export();
    file.features = Some(None);
    file.users.iter_mut().for_each(|user| user.disabled = Some(false));
    world.apply_file(file, false).unwrap();
    world
}

#[test]
fn keeping_access_changes_decisions_only_for_users_with_prepared_roles() {
    check(|before, prepared| {
        let mut after = before.clone();
        let switched = after.switch("admin", true);
        prop_assert!(switched.is_ok(), "{}", switched.unwrap_err());
        let made_roles = after.org.roles().iter().any(|role| role.generated);
        for (before, after) in
            [(before.clone(), after.clone()), (with_dormant_access(before), with_dormant_access(after))]
        {
            let changed = people_in(before.decisions().symmetric_difference(&after.decisions()));
            prop_assert!(changed.is_subset(&prepared), "changed {changed:?}, prepared {prepared:?}");
        }
        Ok(made_roles)
    });
}

#[test]
fn switching_back_restores_every_decision_and_record() {
    check(|mut world, _| {
        let (decisions, file) = (world.decisions(), world.org.export());
        let made = report(&world, Step::SwitchKeepingAccess).made;
        let names =
            made.iter().enumerate().map(|(index, held)| (held.role.api_id.clone(), format!("Team {index}")));
        for command in
            [Step::Switch.command(None), Command::SwitchNamingRoles { seen: None, names: names.collect() }]
        {
            world.run("admin", command).unwrap();
            world.switch_back("admin").unwrap();
            prop_assert!(world.decisions() == decisions, "a decision differs");
            prop_assert!(world.org.export() == file, "a record differs");
        }
        Ok(!made.is_empty())
    });
}

fn permission_names(organization: &Organization, role: &Role) -> BTreeSet<String> {
    role.grants.permissions().map(|id| organization.catalog().permission(id).name.clone()).collect()
}

/// A role's API id, name, permissions and holders.
type RoleFacts = (String, String, BTreeSet<String>, BTreeSet<String>);

fn roles_only_in(one: &Organization, other: &Organization) -> BTreeSet<RoleFacts> {
    let facts = |role: &Role| {
        let holders = one.users().filter(|user| one.user_has_role(user, role)).map(|user| user.email.clone());
        (role.api_id.clone(), role.name.clone(), permission_names(one, role), holders.collect())
    };
    one.roles().into_iter().filter(|role| other.role_by_api_id(&role.api_id).is_none()).map(facts).collect()
}

/// Commits a step, and asserts that it did what its report predicted. Returns whether any access changed.
fn commit_as_reported(
    world: &mut World,
    step: Step,
    prepared: &BTreeSet<String>,
) -> Result<bool, TestCaseError> {
    let (report, before) = (report(world, step), world.clone());
    world.run("admin", step.command(Some(report.revision))).unwrap();
    let (catalog, old, new) = (before.org.catalog(), before.decisions(), world.decisions());

    let flips = |from: &BTreeSet<(String, String, String)>, to, gained| -> BTreeSet<_> {
        from.difference(to)
            .map(|(email, permission, _)| (email.clone(), permission.clone(), gained))
            .collect()
    };
    let mut reported = BTreeSet::new();
    for cohort in report.cohorts() {
        for shift in cohort.shifts.iter().filter(|shift| shift.period.from.is_none()) {
            let gained = match &shift.effect {
                Effect::Gains(_) | Effect::GainsOn(_) => true,
                Effect::Loses | Effect::LosesOn(_) => false,
                Effect::Changes { from, to } => to > from,
            };
            let permission = &catalog.permission(shift.permission).name;
            reported.extend(cohort.users.iter().map(|user| (user.email.clone(), permission.clone(), gained)));
        }
    }
    prop_assert_eq!(&reported, &(&flips(&new, &old, true) | &flips(&old, &new, false)));

    let apart = report.prepared.iter().flat_map(|cohort| &cohort.users).map(|user| user.email.clone());
    prop_assert_eq!(&apart.collect::<BTreeSet<_>>(), prepared);
    prop_assert!(
        report.changed.iter().flat_map(|cohort| &cohort.users).all(|user| !prepared.contains(&user.email))
    );

    let facts = |HeldRole { role, holders }: &HeldRole| {
        let holders = holders.iter().map(|user| user.email.clone()).collect();
        (role.api_id.clone(), role.name.clone(), permission_names(&before.org, role), holders)
    };
    prop_assert_eq!(
        report.made.iter().map(facts).collect::<BTreeSet<RoleFacts>>(),
        roles_only_in(&world.org, &before.org)
    );
    prop_assert_eq!(
        report.removed.iter().map(facts).collect::<BTreeSet<RoleFacts>>(),
        roles_only_in(&before.org, &world.org)
    );

    prop_assert_eq!(report.builtins.len(), catalog.builtin_roles().count());
    for change in &report.builtins {
        let [old, new] = [&before.org, &world.org]
            .map(|state| state.role(&change.role.id).unwrap().grants.permissions().collect::<BTreeSet<_>>());
        prop_assert_eq!(&change.added, &Vec::from_iter(&new - &old));
        prop_assert_eq!(&change.removed, &Vec::from_iter(&old - &new));
    }
    Ok(!reported.is_empty())
}

#[test]
fn the_report_equals_what_the_commit_does_in_both_directions() {
    check(|mut world, prepared| {
        let mut changed = false;
        for step in [Step::Switch, Step::SwitchBack, Step::SwitchKeepingAccess, Step::SwitchBack] {
            changed |= commit_as_reported(&mut world, step, &prepared)?;
        }
        Ok(changed && !prepared.is_empty())
    });
}
