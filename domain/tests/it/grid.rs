//! The grid of who holds what in local-presence, kept as a file for people to review.

use std::fmt::Write;

use rolewright_domain::Reach;

use crate::world::*;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/fixtures/local-presence.grid.txt");
const KEY: &str = "\
What each base role may do in the local-presence catalog, with the default built-in roles and the full plan.

  yes       allowed; it concerns no particular record
  all       on everything in their organization
  division  on what they own, and in their groups and the groups below those
  group     on what they own, and in their groups
  own       on what they own: their businesses, or their own profile
  tagged    on businesses made visible to publishers, in every organization
  -         not allowed
";

fn grid() -> String {
    let world = World::bakery("");
    let catalog = world.org.catalog();
    let people = ["admin", "olga", "gus", "bea", "pablo"].map(|user| world.evaluator(user));
    let width = catalog.permissions().map(|permission| permission.label.chars().count()).max().unwrap() + 4;
    let mut text = KEY.to_owned();
    let mut row = |title: &str, cells: [&str; 5], name: &str| {
        let cells: String = cells.map(|cell| format!("{cell:<18}")).concat();
        writeln!(text, "{}", format!("{title:<width$}{cells}{name}").trim_end()).unwrap();
    };
    for section in &catalog.sections {
        row("", [""; 5], "");
        row(
            &section.label.to_uppercase(),
            people.map(|person| person.base_role.unwrap().label.as_str()),
            "Name in the API",
        );
        for subsection in &section.subsections {
            row(&subsection.label, [""; 5], "");
            for permission in subsection.permissions.iter().map(|&id| catalog.permission(id)) {
                let cells = people.map(|person| match person.reach(permission) {
                    None if person.reach_with_tags(permission).is_some() => "tagged",
                    None => "-",
                    Some(_) if permission.resource.is_none() => "yes",
                    Some(Reach::Organization) => "all",
                    Some(reach) => reach.name(),
                });
                row(&format!("  {}", permission.label), cells, &permission.name);
            }
        }
    }
    text
}

#[test]
fn the_grid_on_file_is_what_the_evaluator_decides() {
    let grid = grid();
    if std::env::var_os("ROLEWRIGHT_UPDATE_GRID").is_some() {
        std::fs::write(PATH, &grid).unwrap();
    }
    let advice = "If the change is meant, run the tests with ROLEWRIGHT_UPDATE_GRID=1 and review the file.";
    let on_file = std::fs::read_to_string(PATH).expect(advice);
    for (decided, reviewed) in grid.lines().zip(on_file.lines()) {
        assert_eq!(decided, reviewed, "{advice}");
    }
    assert_eq!(grid.lines().count(), on_file.lines().count(), "{advice}");
}
