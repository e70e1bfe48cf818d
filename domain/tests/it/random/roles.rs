//! Generates the entries of a valid role.

use indexmap::IndexMap;
use rolewright_domain::Reach;
use rolewright_domain::model::grants::{Entries, Validity};

use super::Rng;

/// Adds up to `count` random names and patterns to `entries`, along with their dependencies.
pub fn extended(rng: &mut Rng, validity: Validity<'_>, mut entries: Entries, count: u32) -> Entries {
    let catalog = validity.catalog;
    let fitting = catalog.permissions().filter(|one| validity.validate_entry(&one.name, None).is_ok());
    for _ in 0..count {
        let Some(permission) = rng.any(fitting.clone()) else { break };
        let name = &permission.name;
        let branches = name.match_indices(':').map(|(end, _)| format!("{}:*", &name[..end]));
        let entry = match rng.below(20) {
            0 => "*".into(),
            1..5 => rng.pick(branches),
            _ => name.clone(),
        };
        let reach = rng.maybe(75, |rng| rng.pick(Reach::ALL));
        let needed = catalog.dependency_chain(permission).skip(1).map(|needed| needed.name.clone());
        let mut wider = entries.clone();
        for entry in needed.chain([entry]).filter(|entry| validity.validate_entry(entry, None).is_ok()) {
            let stated = reach.filter(|_| validity.validate_entry(&entry, reach).is_ok());
            wider.insert(entry, stated);
        }
        if validity.unmet_dependencies(&wider, |_| true).is_empty() {
            entries = wider;
        }
    }
    entries
}

/// Splits entries into the two fields that files and edits have: the names, and the stated reaches.
pub fn names_and_reaches(entries: &Entries) -> (Vec<String>, IndexMap<String, Reach>) {
    let stated = entries.iter().filter_map(|(entry, reach)| Some((entry.clone(), (*reach)?)));
    (entries.keys().cloned().collect(), stated.collect())
}
