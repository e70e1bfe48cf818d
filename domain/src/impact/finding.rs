//! An impact in sentences: "14 people lose Reply to negative reviews; 3 keep it through Review Manager".

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{Effect, Impact, Period, by_name};
use crate::authority::Authority;
use crate::catalog::PermissionId;
use crate::moment;
use crate::reach::Reach;
use crate::record::Record;
use crate::text::{count, enumerate, enumerate_some};
use crate::user::User;

/// Permissions with which the same thing happens to the same people.
#[derive(Debug, Clone)]
pub struct Finding {
    /// `None` where all who would lose them keep them.
    pub effect: Option<Effect>,
    pub period: Period,
    pub permissions: Vec<PermissionId>,
    /// By name.
    pub users: Vec<Arc<User>>,
    /// Those who would lose them but for another role, with that role's label.
    pub kept: Vec<(String, Vec<Arc<User>>)>,
}

/// Places in the impact's cohorts or keepers. Equal places are equal people, and are cheap to compare.
type Places = Vec<usize>;
type Happening = (Effect, Period);
type KeptThrough<'a> = BTreeMap<&'a str, Places>;

impl Impact {
    /// Losses first, then changes, then gains.
    pub fn findings(&self) -> Vec<Finding> {
        let mut affected: BTreeMap<(PermissionId, Happening), Places> = BTreeMap::new();
        for (place, cohort) in self.cohorts.iter().enumerate() {
            for shift in &cohort.shifts {
                // A loss ends only where the access would have ended anyway, which is not worth telling.
                let is_loss = matches!(shift.effect, Effect::Loses | Effect::LosesOn(_));
                let period = Period { until: shift.period.until.filter(|_| !is_loss), ..shift.period };
                affected.entry((shift.permission, (shift.effect.clone(), period))).or_default().push(place);
            }
        }
        let mut kept: BTreeMap<PermissionId, KeptThrough<'_>> = BTreeMap::new();
        for (place, keepers) in self.keepers.iter().enumerate() {
            for (permission, through) in &keepers.kept {
                kept.entry(*permission).or_default().entry(through).or_default().push(place);
            }
        }
        let mut alike: BTreeMap<(Option<Happening>, Places, KeptThrough<'_>), Vec<PermissionId>> =
            BTreeMap::new();
        for ((permission, happening), places) in affected {
            let takes_away = matches!(happening.0, Effect::Loses | Effect::Changes { .. });
            let kept = takes_away.then(|| kept.remove(&permission)).flatten().unwrap_or_default();
            alike.entry((Some(happening), places, kept)).or_default().push(permission);
        }
        for (permission, kept) in kept {
            alike.entry((None, Places::new(), kept)).or_default().push(permission);
        }
        let finding =
            |((happening, places, kept), permissions): ((Option<Happening>, Places, KeptThrough<'_>), _)| {
                Finding {
                    period: happening.as_ref().map(|&(_, period)| period).unwrap_or_default(),
                    effect: happening.map(|(effect, _)| effect),
                    permissions,
                    users: people(&places, |place| &self.cohorts[place].users),
                    kept: (kept.into_iter())
                        .map(|(through, places)| {
                            (through.into(), people(&places, |place| &self.keepers[place].users))
                        })
                        .collect(),
                }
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
        let who = count(self.users.len(), "person", "people");
        let s = if self.users.len() == 1 { "s" } else { "" };
        // Access only ever ends with time, so a gain that starts later is something that no longer ends.
        let gain = if self.period.from.is_some() { "still hold" } else { "gain" };
        // The whole organization is what a reader assumes, so it goes without saying.
        let mut terms: Vec<String> = Vec::new();
        if let Some(Effect::Gains(Some(reach))) =
            self.effect.as_ref().filter(|effect| **effect != Effect::Gains(Some(Reach::Organization)))
        {
            terms.push(catalog.labels.reach(*reach).into());
        }
        terms.extend(self.period.until.map(|until| format!("until {}", moment::day_or_minute(until))));
        let mut sentence = self
            .period
            .from
            .map(|from| format!("From {}, ", moment::day_or_minute(from)))
            .unwrap_or_default();
        sentence += &match &self.effect {
            None => format!("Nobody loses {what}"),
            Some(Effect::Loses) => format!("{who} lose{s} {what}"),
            Some(Effect::Gains(_)) => format!("{who} {gain}{s} {what}"),
            Some(Effect::Changes { from, to }) => {
                let way = if to > from { "wider" } else { "narrower" };
                let [from, to] = [*from, *to].map(|reach| catalog.labels.reach(reach));
                format!("{who} hold{s} {what} with a {way} reach: {to} instead of {from}")
            }
            Some(Effect::LosesOn(records)) => format!("{who} lose{s} {what} on {}", names(reader, records)),
            Some(Effect::GainsOn(records)) => format!("{who} {gain}{s} {what} on {}", names(reader, records)),
        };
        if !terms.is_empty() {
            sentence += &format!(" ({})", terms.join(", "));
        }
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

fn names(reader: &Authority<'_>, records: &[Record]) -> String {
    let mut named: Vec<String> = records.iter().filter_map(|record| reader.name_of(record)).collect();
    if named.is_empty() {
        return count(records.len(), "record", "records");
    }
    named.sort();
    named.truncate(Finding::MOST_NAMED);
    enumerate_some(&named, records.len())
}
