//! Finds a thing by what someone called it.

use foldhash::HashMap;

use crate::support::text::{fold, name_key};

/// From the closest to the loosest. The first that matches anything decides.
const SPELLINGS: [fn(&str) -> String; 4] = [str::to_owned, fold, |name| name_key(name).into(), unspaced];

pub(super) struct Names<T>([HashMap<String, Vec<T>>; SPELLINGS.len()]);

impl<T: Copy + PartialEq> Names<T> {
    pub(super) fn new<'n>(names: impl IntoIterator<Item = (&'n str, T)>) -> Self {
        let mut indexes = SPELLINGS.map(|_| HashMap::<String, Vec<T>>::default());
        for (name, thing) in names {
            for (index, spell) in indexes.iter_mut().zip(SPELLINGS) {
                let things = index.entry(spell(name)).or_default();
                if !things.contains(&thing) {
                    things.push(thing);
                }
            }
        }
        Self(indexes)
    }

    /// All that it could mean, in the order in which they were given.
    pub(super) fn meanings(&self, name: &str) -> &[T] {
        self.0
            .iter()
            .zip(SPELLINGS)
            .find_map(|(index, spell)| index.get(&spell(name)))
            .map_or(&[], Vec::as_slice)
    }
}

/// In plain letters, and without spaces, hyphens and underscores, except where "1-2" would become "12".
fn unspaced(name: &str) -> String {
    let mut joined = String::new();
    for word in name_key(name).split([' ', '-', '_']) {
        if joined.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            joined.push(' ');
        }
        joined.push_str(word);
    }
    joined
}
