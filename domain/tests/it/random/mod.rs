//! Random catalogs, organizations and commands, which are the same in every run.
//!
//! ```ignore
//! random::cases(50, |rng| {
//!     let mut world = Tenants::new(rng).home;
//!     let command = random::command(rng, &world.org);
//!     world.run(CLERK, command).ok();
//! });
//! ```

mod catalog;
mod command;
mod organization;
mod rng;
mod roles;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rolewright_domain::command::RoleEdit;
use rolewright_domain::files::organization::OrganizationFile;
use rolewright_domain::model::catalog::file::CatalogFile;
use rolewright_domain::{Catalog, Timestamp};

pub use self::command::command;
pub use self::rng::Rng;
use crate::world::{NEXT_WEEK, STAFF, TODAY, World, at};

/// The first user of every random organization. They usually pass the console's guards, but hold only some of
/// the other permissions.
pub const CLERK: &str = "clerk";
/// The dates on which temporary roles and shares expire.
const EXPIRIES: [&str; 2] = [NEXT_WEEK, "2030-02-01"];

/// Today, and each time at which a random role or share may expire.
pub fn moments() -> [Timestamp; 3] {
    [TODAY, EXPIRIES[0], EXPIRIES[1]].map(at)
}

/// Runs `property` with each of `count` seeds. `PROPTEST_CASES` overrides the count, and `ROLEWRIGHT_SEED`
/// runs a single seed.
pub fn cases(count: u64, mut property: impl FnMut(&mut Rng)) {
    let number = |name: &str| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let all = 0..number("PROPTEST_CASES").unwrap_or(count);
    for seed in number("ROLEWRIGHT_SEED").map_or(all, |seed| seed..seed + 1) {
        let tried = catch_unwind(AssertUnwindSafe(|| property(&mut Rng::new(seed))));
        assert!(tried.is_ok(), "ROLEWRIGHT_SEED={seed} repeats this case");
    }
}

/// Two random organizations on one random catalog.
pub struct Tenants {
    pub catalog: CatalogFile,
    pub home: World,
    pub neighbour: World,
}

impl Tenants {
    pub fn new(rng: &mut Rng) -> Self {
        let file = catalog::catalog(rng);
        let catalog = Arc::new(Catalog::compile(&file).unwrap());
        let [home, neighbour] = [(1, "home"), (2, "neighbour")].map(|(id, alias)| {
            let mut world = World::empty(&catalog, id);
            let mut file = organization::organization(rng, &catalog, alias);
            // Narrow the plan in a second step, so that roles can hold permissions outside it. That step may
            // be refused as a lockout, which is fine.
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
    pub fn delegate(&mut self, rng: &mut Rng) {
        let editable =
            self.home.org.roles().into_iter().filter(|it| !it.is_locked() && it.resource.is_none());
        for api_id in Vec::from_iter(editable.map(|role| role.api_id.clone())) {
            let assigns = Some(command::some_roles(rng, &self.home.org));
            self.home.edit_role(STAFF, &api_id, RoleEdit { assigns, ..RoleEdit::default() }).unwrap();
        }
    }
}

/// Counts how often a property test reaches each interesting case, so that it cannot pass vacuously.
#[derive(Debug, Default)]
pub struct Coverage(BTreeMap<String, usize>);

impl Coverage {
    pub fn add(&mut self, what: &str) {
        *self.0.entry(what.into()).or_default() += 1;
    }

    /// Asserts that each of the `expected` cases was reached at least `times` times.
    #[track_caller]
    pub fn assert_reached(&self, times: usize, expected: &[&str]) {
        for what in expected {
            let count = self.0.get(*what).copied().unwrap_or(0);
            assert!(count >= times, "“{what}” came up too seldom for this to show anything: {self:#?}");
        }
    }
}
