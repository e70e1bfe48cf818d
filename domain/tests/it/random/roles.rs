//! The contents of a valid role.

use indexmap::IndexMap;
use rolewright_domain::Reach;
use rolewright_domain::model::grants::{Entries, Validity};

use super::Dice;

/// `entries` with up to `count` more names and patterns, and whatever those depend on.
pub fn extended(dice: &mut Dice, validity: Validity<'_>, mut entries: Entries, count: u32) -> Entries {
    let catalog = validity.catalog;
    let fitting = catalog.permissions().filter(|one| validity.check_entry(&one.name, None).is_ok());
    for _ in 0..count {
        let Some(permission) = dice.any(fitting.clone()) else { break };
        let name = &permission.name;
        let branches = name.match_indices(':').map(|(end, _)| format!("{}:*", &name[..end]));
        let entry = match dice.below(20) {
            0 => "*".into(),
            1..5 => dice.pick(branches),
            _ => name.clone(),
        };
        let reach = dice.maybe(75, |dice| dice.pick(Reach::ALL));
        let needed = catalog.dependency_chain(permission).skip(1).map(|needed| needed.name.clone());
        let mut wider = entries.clone();
        for entry in needed.chain([entry]).filter(|entry| validity.check_entry(entry, None).is_ok()) {
            let stated = reach.filter(|_| validity.check_entry(&entry, reach).is_ok());
            wider.insert(entry, stated);
        }
        if validity.missing_dependencies(&wider, |_| true).is_empty() {
            entries = wider;
        }
    }
    entries
}

/// As a file and an edit give them: the names, and the reaches that are stated.
pub fn spelled_out(entries: &Entries) -> (Vec<String>, IndexMap<String, Reach>) {
    let stated = entries.iter().filter_map(|(entry, reach)| Some((entry.clone(), (*reach)?)));
    (entries.keys().cloned().collect(), stated.collect())
}
