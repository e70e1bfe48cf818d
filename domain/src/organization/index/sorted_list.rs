//! Records kept in the order in which they are listed, so that no request sorts them.
//!
//! They are held in runs that snapshots share. What a search or a reach looks at is copied out of a run's
//! records when first needed, so that a list reads straight through memory instead of visiting each record.

use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use foldhash::HashSet;
use memchr::memmem::Finder;

use crate::model::group::{Group, GroupId};
use crate::model::resource::Resource;
use crate::model::user::{User, UserId};
use crate::support::paging::Search;
use crate::support::text::search_key;

/// One bit for each record of a run.
type Bitmask = u128;
const LONGEST_RUN: usize = Bitmask::BITS as usize;

pub(crate) trait Listed {
    /// What a search looks in.
    fn texts(&self) -> Vec<&str>;
    /// Its owners and groups, as a [`Target`](crate::decision::Target) has them.
    fn placement(&self) -> (&[UserId], &[GroupId]);
}

impl Listed for User {
    fn texts(&self) -> Vec<&str> {
        vec![&self.first_name, &self.last_name, &self.email, self.external_id.as_deref().unwrap_or("")]
    }

    fn placement(&self) -> (&[UserId], &[GroupId]) {
        (std::slice::from_ref(&self.id), &[])
    }
}

impl Listed for Group {
    fn texts(&self) -> Vec<&str> {
        vec![&self.name]
    }

    fn placement(&self) -> (&[UserId], &[GroupId]) {
        (&[], std::slice::from_ref(&self.id))
    }
}

impl Listed for Resource {
    fn texts(&self) -> Vec<&str> {
        vec![&self.name, &self.key.id]
    }

    fn placement(&self) -> (&[UserId], &[GroupId]) {
        (&self.owners, &self.groups)
    }
}

/// The records that have one of these owners, are in one of these groups, or are one of these.
#[derive(Debug)]
pub(crate) struct Subset<T> {
    pub(crate) owners: HashSet<UserId>,
    pub(crate) groups: HashSet<GroupId>,
    /// By address, which can be compared without visiting the record.
    pub(crate) records: HashSet<*const T>,
}

/// `K` must tell any two records apart.
#[derive(Debug, Clone)]
pub(crate) struct SortedList<T, K> {
    /// None is empty.
    runs: Arc<Vec<Arc<Run<T>>>>,
    key: fn(&T) -> K,
}

#[derive(Debug)]
struct Run<T> {
    records: Vec<Arc<T>>,
    text: OnceLock<Text>,
    placements: OnceLock<Placements>,
}

/// A line of [`search_key`] text for each record, and where each ends.
#[derive(Debug, Default)]
struct Text {
    lines: String,
    ends: Vec<u32>,
}

#[derive(Debug, Default)]
struct Placements {
    owners: Holders<UserId>,
    groups: Holders<GroupId>,
}

/// Each owner or each group of a run, and the place of its record.
#[derive(Debug, Default)]
struct Holders<I> {
    ids: Vec<I>,
    places: Vec<u8>,
}

impl<I: Copy + Eq + Hash> Holders<I> {
    fn add(&mut self, ids: &[I], place: u8) {
        self.ids.extend(ids);
        self.places.resize(self.ids.len(), place);
    }

    fn among(&self, wanted: &HashSet<I>) -> Bitmask {
        // Often the reader is the only owner, and then nothing need be hashed.
        match wanted.iter().next() {
            None => 0,
            Some(only) if wanted.len() == 1 => self.marking(|id| id == only),
            Some(_) => self.marking(|id| wanted.contains(id)),
        }
    }

    fn marking(&self, is_wanted: impl Fn(&I) -> bool) -> Bitmask {
        let found = self.ids.iter().zip(&self.places).filter(|(id, _)| is_wanted(id));
        marked(found.map(|(_, &place)| place.into()))
    }
}

impl<T: Listed, K: Ord> SortedList<T, K> {
    pub(crate) fn ordered_by(key: fn(&T) -> K) -> Self {
        Self { runs: Arc::default(), key }
    }

    pub(crate) fn set(&mut self, listed: bool, record: &Arc<T>) {
        let (key, wanted) = (self.key, (self.key)(record));
        let runs = Arc::make_mut(&mut self.runs);
        let index = runs.partition_point(|run| key(&run.records[0]) <= wanted).saturating_sub(1);
        let mut records = match runs.get_mut(index) {
            Some(run) => match Arc::get_mut(run) {
                Some(unshared) => std::mem::take(&mut unshared.records),
                None => run.records.clone(),
            },
            None => Vec::new(),
        };
        match (records.binary_search_by_key(&wanted, |own| key(own)), listed) {
            (Ok(place), true) => records[place] = record.clone(),
            (Err(place), true) => records.insert(place, record.clone()),
            (Ok(place), false) => drop(records.remove(place)),
            (Err(_), false) => {}
        }
        let overflow =
            records.split_off(if records.len() > LONGEST_RUN { LONGEST_RUN / 2 } else { records.len() });
        let replacements = [records, overflow].into_iter().filter(|records| !records.is_empty());
        runs.splice(index..runs.len().min(index + 1), replacements.map(|records| Arc::new(Run::of(records))));
    }

    /// In order. No `subset` means all.
    pub(crate) fn select(&self, search: &Search, subset: Option<&Subset<T>>) -> Vec<&Arc<T>> {
        let words: Vec<Finder<'_>> = search.words().iter().map(Finder::new).collect();
        let mut selected = Vec::new();
        for run in self.runs.iter() {
            let mut marks = words.iter().fold(Bitmask::MAX, |marks, word| run.containing(word, marks));
            if let Some(subset) = subset.filter(|_| marks != 0) {
                marks &= run.within(subset);
            }
            if marks == Bitmask::MAX {
                selected.extend(&run.records);
                continue;
            }
            while marks != 0 {
                selected.push(&run.records[marks.trailing_zeros() as usize]);
                marks &= marks - 1;
            }
        }
        selected
    }

    /// Puts a few records in this order.
    pub(crate) fn sort(&self, records: &mut [&Arc<T>]) {
        records.sort_by_cached_key(|record| (self.key)(record));
    }
}

fn marked(places: impl Iterator<Item = usize>) -> Bitmask {
    places.fold(0, |marks, place| marks | 1 << place)
}

impl<T: Listed> Run<T> {
    fn of(records: Vec<Arc<T>>) -> Self {
        Self { records, text: OnceLock::new(), placements: OnceLock::new() }
    }

    fn containing(&self, word: &Finder<'_>, among: Bitmask) -> Bitmask {
        if among == 0 {
            return 0;
        }
        let Text { lines, ends } = self.text.get_or_init(|| {
            let mut text = Text::default();
            for record in &self.records {
                text.lines += &search_key(&record.texts().join(" "));
                text.lines.push('\n');
                text.ends.push(text.lines.len() as u32);
            }
            text.lines.shrink_to_fit();
            text
        });
        let (mut marks, mut place, mut from): (Bitmask, usize, usize) = (0, 0, 0);
        while let Some(offset) = word.find(&lines.as_bytes()[from..]) {
            while ends[place] as usize <= from + offset {
                place += 1;
            }
            marks |= 1 << place;
            from = ends[place] as usize;
        }
        marks & among
    }

    fn within(&self, subset: &Subset<T>) -> Bitmask {
        let Placements { owners, groups } = self.placements.get_or_init(|| {
            let mut placements = Placements::default();
            for (record, place) in self.records.iter().zip(0..) {
                let (owners, groups) = record.placement();
                placements.owners.add(owners, place);
                placements.groups.add(groups, place);
            }
            placements
        });
        let is_named = |&place: &usize| subset.records.contains(&Arc::as_ptr(&self.records[place]));
        let named = if subset.records.is_empty() { 0..0 } else { 0..self.records.len() };
        owners.among(&subset.owners) | groups.among(&subset.groups) | marked(named.filter(is_named))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn it_selects_what_a_scan_does_and_leaves_its_copies_alone() {
        let mut dice = fastrand::Rng::with_seed(1);
        let mut roster = SortedList::ordered_by(|group: &Group| group.id);
        let (mut plain, mut copies) = (BTreeMap::new(), Vec::new());
        let groups = (0..1_000).step_by(3).map(GroupId).collect();
        let subset = Subset { owners: HashSet::default(), groups, records: HashSet::default() };
        let check = |roster: &SortedList<Group, GroupId>, plain: &BTreeMap<GroupId, Arc<Group>>| {
            for (words, subset) in [("", None), ("ÉQ 7", None), ("", Some(&subset)), ("12", Some(&subset))] {
                let search = Search::new(words);
                let scanned = plain.values().filter(|group| {
                    search.matches(&group.texts()) && subset.is_none_or(|it| it.groups.contains(&group.id))
                });
                assert_eq!(roster.select(&search, subset), Vec::from_iter(scanned));
            }
        };
        for step in 0..4_000 {
            let group = Arc::new(Group {
                id: GroupId(dice.i64(0..1_000)),
                name: format!("Équipe {step}"),
                ..Group::default()
            });
            let listed = step < 2_000 && dice.u8(..5) > 0;
            roster.set(listed, &group);
            if listed {
                plain.insert(group.id, group)
            } else {
                plain.remove(&group.id)
            };
            if step % 400 == 0 {
                copies.push((roster.clone(), plain.clone()));
            } else if step % 100 == 0 {
                check(&roster, &plain);
            }
        }
        assert!(copies.iter().any(|(roster, _)| roster.runs.len() > 4));
        copies.iter().for_each(|(roster, plain)| check(roster, plain));
    }
}
