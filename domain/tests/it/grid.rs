//! Golden tests: each shipped catalog's grid of roles against permissions must match a file that people can
//! review.

use std::fmt::Write;

use rolewright_domain::decision::Target;
use rolewright_domain::model::catalog::Permission;
use rolewright_domain::model::role::Role;
use rolewright_domain::{Catalog, Evaluator, Reach};

use crate::world::*;

/// The minimum width of a column, including its gap.
const COLUMN: usize = 18;

/// A row for each permission that is `shown`, under its section and subsection.
fn table(
    catalog: &Catalog,
    titles: &[&str],
    shown: impl Fn(&Permission) -> bool,
    cell: impl Fn(usize, &Permission) -> String,
) -> String {
    let width = catalog.permissions().map(|permission| permission.label.chars().count()).max().unwrap() + 4;
    let mut text = String::new();
    let mut row = |title: &str, cells: &[String], name: &str| {
        let padded = |(cell, title): (&String, &&str)| format!("{cell:<0$}", COLUMN.max(title.len() + 2));
        let cells: String = cells.iter().zip(titles).map(padded).collect();
        writeln!(text, "{}", format!("{title:<width$}{cells}{name}").trim_end()).unwrap();
    };
    let listed =
        |ids: &[_]| Vec::from_iter(ids.iter().map(|&id| catalog.permission(id)).filter(|one| shown(one)));
    for section in &catalog.sections {
        let subsections = section.subsections.iter().map(|one| (&one.label, listed(&one.permissions)));
        for (position, (label, permissions)) in
            subsections.filter(|(_, listed)| !listed.is_empty()).enumerate()
        {
            if position == 0 {
                row("", &[], "");
                row(&section.label.to_uppercase(), &strings(titles), "Name in the API");
            }
            row(label, &[], "");
            for permission in permissions {
                let cells: Vec<String> = (0..titles.len()).map(|column| cell(column, permission)).collect();
                let note = if permission.replaced_by.is_some() { " (deprecated)" } else { "" };
                row(&format!("  {}", permission.label), &cells, &format!("{}{note}", permission.name));
            }
        }
    }
    text
}

fn cell(person: &Evaluator<'_>, permission: &Permission) -> String {
    let labels = &person.organization.catalog().labels;
    match person.reach(permission) {
        _ if permission.resource.is_some_and(|kind| person.is_open(kind)) => "open",
        None if person.reach_with_tags(permission).is_some() => "tagged",
        None => "-",
        Some(_) if permission.resource.is_none() => "yes",
        Some(reach) if labels.organization.is_some() => labels.reach(reach),
        Some(Reach::Organization) => "all",
        Some(reach) => reach.name(),
    }
    .into()
}

/// What a user with just one built-in role may do, and then what each resource role adds on a shared record.
fn builtin_roles(catalog: &str) -> String {
    let catalog = compile(catalog).unwrap();
    let on = |kind: Option<&String>| {
        Vec::from_iter(catalog.builtin_roles().filter(|role| role.resource.as_ref() == kind))
    };
    let (roles, mut world) = (on(None), World::empty(&catalog, 1));
    let user =
        |role: &Role, roles: &[&String]| format!("[[users]]\nemail = {:?}\nroles = {roles:?}\n", role.api_id);
    world.apply(&roles.iter().map(|role| user(role, &[&role.api_id])).collect::<String>()).unwrap();
    let mut text = table(
        &catalog,
        &names(&roles),
        |_| true,
        |column, permission| cell(&world.evaluator(&roles[column].api_id), permission),
    );
    for kind in catalog.declared_types() {
        let roles = on(Some(&kind.name));
        if roles.is_empty() {
            continue;
        }
        let shares: String =
            roles.iter().map(|role| format!("{{ user = {0:?}, role = {0:?} }},", role.api_id)).collect();
        let users: String = roles.iter().map(|role| user(role, &[])).collect();
        world
            .apply(&format!(
                "{users}[[resources]]\ntype = {:?}\nid = 'shared'\nshares = [{shares}]",
                kind.name
            ))
            .unwrap();
        let shared = Target::stored(&world.org, kind, "shared");
        writeln!(text, "\n\nWhat a share of one {} gives on it, to someone with no other role.", kind.noun())
            .unwrap();
        text += &table(
            &catalog,
            &names(&roles),
            |one| one.resource == Some(kind.id),
            |column, permission| {
                if world.evaluator(&roles[column].api_id).allows(permission, shared.as_ref()) {
                    "yes"
                } else {
                    "-"
                }
                .into()
            },
        );
    }
    text
}

fn names<'a>(roles: &[&'a Role]) -> Vec<&'a str> {
    roles.iter().map(|role| role.name.as_str()).collect()
}

#[track_caller]
fn assert_matches_golden_file(catalog: &str, key: &str, table: &str) {
    let path = format!("{}/tests/it/fixtures/{catalog}.grid.txt", env!("CARGO_MANIFEST_DIR"));
    let grid = format!("{key}{table}");
    if std::env::var_os("ROLEWRIGHT_UPDATE_GRID").is_some() {
        std::fs::write(&path, &grid).unwrap();
    }
    let advice = "If the change is meant, run the tests with ROLEWRIGHT_UPDATE_GRID=1 and review the file.";
    let on_file = std::fs::read_to_string(path).expect(advice);
    for (decided, reviewed) in grid.lines().zip(on_file.lines()) {
        assert_eq!(decided, reviewed, "{advice}");
    }
    assert_eq!(grid.lines().count(), on_file.lines().count(), "{advice}");
}

#[test]
fn local_presence_decisions_match_the_golden_file() {
    let key = "\
What each base role may do in the local-presence catalog, with the default built-in roles and the full plan.

  yes       allowed; it concerns no particular record
  all       on everything in their organization
  division  on what they own, and in their groups and the groups below those
  group     on what they own, and in their groups
  own       on what they own: their businesses, or their own profile
  tagged    on businesses made visible to publishers, in every organization
  -         not allowed
";
    let world = World::bakery("");
    let people = ["admin", "olga", "gus", "bea", "pablo"].map(|user| world.evaluator(user));
    let titles = people.map(|person| person.base_role.unwrap().label.as_str());
    let table =
        table(world.org.catalog(), &titles, |_| true, |column, permission| cell(&people[column], permission));
    assert_matches_golden_file("local-presence", key, &table);
}

#[test]
fn app_platform_decisions_match_the_golden_file() {
    let key = "\
What each organization role may do in the app-platform catalog. The roles that a share gives follow below.

  yes  allowed
  all  on every one in their organization, whether or not it is shared with them
  -    not allowed, unless a share gives it
";
    assert_matches_golden_file("app-platform", key, &builtin_roles(APP_PLATFORM));
}

#[test]
fn building_automation_decisions_match_the_golden_file() {
    let key = "\
What each built-in role may do in the building-automation catalog. Every user has Console User as well, so each
column includes it. A deprecated scope comes with the one that replaces it.

  yes  allowed
  -    not allowed
";
    assert_matches_golden_file("building-automation", key, &builtin_roles(BUILDING_AUTOMATION));
}

#[test]
fn crm_decisions_match_the_golden_file() {
    let key = "\
What each built-in role may do in the crm catalog, outside a system organization.

  yes            allowed; it concerns no particular record
  Organization   on every record in their organization
  Division       as Business Unit, and in the units below theirs; for email templates, above theirs
  Business Unit  on what they own, what is in their units, and the leads and opportunities of colleagues there
  User           on what they own
  open           nobody owns these records, so every user may, even with no role
  -              not allowed
";
    assert_matches_golden_file("crm", key, &builtin_roles(CRM));
}
