//! Random catalogs, organizations and commands, which are the same in every run.
//!
//! ```ignore
//! random::cases(50, |dice| {
//!     let mut world = Tenants::new(dice).home;
//!     let command = random::command(dice, &world.org);
//!     world.run(CLERK, command).ok();
//! });
//! ```

mod catalog;
mod command;
mod dice;
mod organization;
mod roles;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rolewright_domain::command::RoleEdit;
use rolewright_domain::files::organization::OrganizationFile;
use rolewright_domain::model::catalog::file::CatalogFile;
use rolewright_domain::{Catalog, Timestamp};

pub use self::command::command;
pub use self::dice::Dice;
use crate::world::{NEXT_WEEK, STAFF, TODAY, World, at};

/// The first user of every organization. They usually pass the console's guards, and hold only some of the rest.
pub const CLERK: &str = "clerk";
/// When temporary roles and shares end.
const ENDINGS: [&str; 2] = [NEXT_WEEK, "2030-02-01"];

/// Today, and each moment at which a random role or share may end.
pub fn moments() -> [Timestamp; 3] {
    [TODAY, ENDINGS[0], ENDINGS[1]].map(at)
}

/// Tries a property with each of `count` seeds. `PROPTEST_CASES` asks for more, and `ROLEWRIGHT_SEED` for one.
pub fn cases(count: u64, mut property: impl FnMut(&mut Dice)) {
    let number = |name: &str| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let all = 0..number("PROPTEST_CASES").unwrap_or(count);
    for seed in number("ROLEWRIGHT_SEED").map_or(all, |seed| seed..seed + 1) {
        let tried = catch_unwind(AssertUnwindSafe(|| property(&mut Dice::new(seed))));
        assert!(tried.is_ok(), "ROLEWRIGHT_SEED={seed} repeats this case");
    }
}

/// Two organizations of one random catalog.
pub struct Tenants {
    pub catalog: CatalogFile,
    pub home: World,
    pub neighbour: World,
}

impl Tenants {
    pub fn new(dice: &mut Dice) -> Self {
        let file = catalog::catalog(dice);
        let catalog = Arc::new(Catalog::compile(&file).unwrap());
        let [home, neighbour] = [(1, "home"), (2, "neighbour")].map(|(id, alias)| {
            let mut world = World::unborn(&catalog, id);
            let mut file = organization::organization(dice, &catalog, alias);
            // The plan shrinks afterwards, so that roles can hold what is outside it, unless that is a lock-out.
            let plan = OrganizationFile {
                alias: alias.into(),
                features: file.features.take(),
                ..OrganizationFile::default()
            };
            world.apply_file(file, false).unwrap();
            world.apply_file(plan, false).ok();
            world
        });
        Self { catalog: file, home, neighbour }
    }

    /// Lets some of the home organization's roles assign others.
    pub fn delegate(&mut self, dice: &mut Dice) {
        let editable =
            self.home.org.roles().into_iter().filter(|it| !it.is_locked() && it.resource.is_none());
        for api_id in Vec::from_iter(editable.map(|role| role.api_id.clone())) {
            let assigns = Some(command::some_roles(dice, &self.home.org));
            self.home.edit_role(STAFF, &api_id, RoleEdit { assigns, ..RoleEdit::default() }).unwrap();
        }
    }
}

/// Counts what a property has met, so that it cannot pass by meeting nothing.
#[derive(Debug, Default)]
pub struct Tally(BTreeMap<String, usize>);

impl Tally {
    pub fn add(&mut self, what: &str) {
        *self.0.entry(what.into()).or_default() += 1;
    }

    #[track_caller]
    pub fn assert_met(&self, times: usize, expected: &[&str]) {
        for what in expected {
            let met = self.0.get(*what).copied().unwrap_or(0);
            assert!(met >= times, "“{what}” came up too seldom for this to show anything: {self:#?}");
        }
    }
}
