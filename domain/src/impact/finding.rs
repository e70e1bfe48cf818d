//! An impact in sentences: "14 people lose Reply to negative reviews; 3 keep it through Review Manager".

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{Effect, Impact, by_name};
use crate::authority::Authority;
use crate::catalog::{Catalog, PermissionId};
use crate::holding::Holding;
use crate::reach::Reach;
use crate::record::Record;
use crate::text::{count, enumerate, enumerate_some};
use crate::user::User;

/// Permissions with which the same thing happens to the same people.
#[derive(Debug, Clone)]
pub struct Finding {
    /// `None` where all who would lose them keep them.
    pub effect: Option<Effect>,
    pub permissions: Vec<PermissionId>,
    /// By name.
    pub users: Vec<Arc<User>>,
    /// Those who would lose them but for another role, with that role's label.
    pub kept: Vec<(String, Vec<Arc<User>>)>,
}

/// Places in the impact's cohorts or keepers. Equal places are equal people, and are cheap to compare.
type Places = Vec<usize>;
type KeptThrough<'a> = BTreeMap<&'a str, Places>;

impl Impact {
    /// Losses first, then changes, then gains.
    pub fn findings(&self) -> Vec<Finding> {
        let mut affected: BTreeMap<(PermissionId, Effect), Places> = BTreeMap::new();
        for (place, cohort) in self.cohorts.iter().enumerate() {
            for shift in &cohort.shifts {
                // A loss is told alike whatever its reach was.
                let effect = match &shift.effect {
                    Effect::Loses(_) => Effect::Loses(Holding { reach: None, until: None }),
                    other => other.clone(),
                };
                affected.entry((shift.permission, effect)).or_default().push(place);
            }
        }
        let mut kept: BTreeMap<PermissionId, KeptThrough<'_>> = BTreeMap::new();
        for (place, keepers) in self.keepers.iter().enumerate() {
            for (permission, through) in &keepers.kept {
                kept.entry(*permission).or_default().entry(through).or_default().push(place);
            }
        }
        let mut alike: BTreeMap<(Option<Effect>, Places, KeptThrough<'_>), Vec<PermissionId>> =
            BTreeMap::new();
        for ((permission, effect), places) in affected {
            let takes_away = matches!(effect, Effect::Loses(_) | Effect::Changes { .. });
            let kept = takes_away.then(|| kept.remove(&permission)).flatten().unwrap_or_default();
            alike.entry((Some(effect), places, kept)).or_default().push(permission);
        }
        for (permission, kept) in kept {
            alike.entry((None, Places::new(), kept)).or_default().push(permission);
        }
        let finding = |((effect, places, kept), permissions): ((_, Places, KeptThrough<'_>), _)| Finding {
            effect,
            permissions,
            users: people(&places, |place| &self.cohorts[place].users),
            kept: (kept.into_iter())
                .map(|(through, places)| {
                    (through.into(), people(&places, |place| &self.keepers[place].users))
                })
                .collect(),
        };
        let mut findings: Vec<Finding> = alike.into_iter().map(finding).collect();
        findings.sort_by_key(|finding| finding.effect.is_none());
        findings
    }

    pub fn headline(&self) -> String {
        match self.people() {
            0 => "Nobody's access changes.".into(),
            people => format!("The access of {} changes.", count(people, "person", "people")),
        }
    }
}

fn people<'a>(places: &[usize], at: impl Fn(usize) -> &'a [Arc<User>]) -> Vec<Arc<User>> {
    by_name(places.iter().flat_map(|&place| at(place)).cloned().collect())
}

impl Finding {
    /// A sentence names this many permissions or records, and counts the rest.
    pub const MOST_NAMED: usize = 4;

    /// Records that the reader may not see are counted, and not named.
    pub fn sentence(&self, reader: &Authority<'_>) -> String {
        let catalog = reader.organization.catalog();
        let labels: Vec<&str> = self.permissions.iter().map(|&id| &*catalog.permission(id).label).collect();
        let what = enumerate(&labels, Self::MOST_NAMED);
        let one = self.users.len() == 1;
        let who = count(self.users.len(), "person", "people");
        let (lose, gain, hold) = if one { ("loses", "gains", "holds") } else { ("lose", "gain", "hold") };
        let mut sentence = match &self.effect {
            None => format!("Nobody loses {what}"),
            Some(Effect::Loses(_)) => format!("{who} {lose} {what}"),
            Some(Effect::Gains(holding)) => format!("{who} {gain} {what}{}", aside(catalog, *holding)),
            Some(Effect::Changes { from, to }) => {
                format!("{who} {hold} {what} {}", change(catalog, *from, *to))
            }
            Some(Effect::LosesOn(records)) => format!("{who} {lose} {what} on {}", names(reader, records)),
            Some(Effect::GainsOn(records)) => format!("{who} {gain} {what} on {}", names(reader, records)),
        };
        let them = if labels.len() == 1 { "it" } else { "them" };
        let keeping: usize = self.kept.iter().map(|(_, users)| users.len()).sum();
        if keeping > 0 {
            let roles: BTreeSet<&str> = self.kept.iter().map(|(through, _)| through.as_str()).collect();
            let roles = enumerate(&Vec::from_iter(roles), Self::MOST_NAMED);
            sentence += &format!("; {} {them} through {roles}", count(keeping, "keeps", "keep"));
        }
        sentence + "."
    }
}

/// The whole organization is what a reader assumes, so it goes without saying.
fn aside(catalog: &Catalog, holding: Holding) -> String {
    let reach = holding.reach.filter(|&reach| reach != Reach::Organization);
    match (Holding { reach, ..holding }).terms(catalog) {
        terms if terms.is_empty() => terms,
        terms => format!(" ({terms})"),
    }
}

fn change(catalog: &Catalog, from: Holding, to: Holding) -> String {
    if from.reach != to.reach {
        let way = if to.reach > from.reach { "wider" } else { "narrower" };
        return format!("with a {way} reach: {} instead of {}", to.terms(catalog), from.terms(catalog));
    }
    let [from, to] = [from, to].map(|holding| match holding.until {
        Some(_) => Holding { reach: None, ..holding }.terms(catalog),
        None => "for good".into(),
    });
    format!("{to} instead of {from}")
}

fn names(reader: &Authority<'_>, records: &[Record]) -> String {
    let mut named: Vec<String> = records.iter().filter_map(|record| reader.name_of(record)).collect();
    if named.is_empty() {
        return count(records.len(), "record", "records");
    }
    named.sort();
    named.truncate(Finding::MOST_NAMED);
    enumerate_some(&named, records.len())
}
