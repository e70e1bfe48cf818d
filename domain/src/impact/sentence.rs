//! A finding in words: "14 people lose Reply to negative reviews; 3 keep it through Review Manager".

use std::collections::BTreeSet;

use jiff::Timestamp;

use super::{Effect, Finding, RecordRange};
use crate::authority::Authority;
use crate::decision::record_ref::RecordRef;
use crate::model::catalog::Catalog;
use crate::model::reach::Reach;
use crate::support::time;
use crate::support::wording::{join_list, pluralize};

impl Finding {
    /// Records that the reader may not see are neither named nor counted.
    pub fn sentence(&self, reader: &Authority<'_>) -> String {
        let catalog = reader.organization.catalog();
        let labels: Vec<&str> = self.permissions.iter().map(|&id| &*catalog.permission(id).label).collect();
        let what = join_list(&labels, Self::MOST_NAMED);
        let who = pluralize(self.users.len(), "person", "people");
        let s = if self.users.len() == 1 { "s" } else { "" };
        // Access only ever ends with time, so a gain that starts later is something that no longer ends.
        let gain = if self.period.from.is_some() { "still hold" } else { "gain" };
        let latest = self.latest.unwrap_or(self.period);
        let mut sentence =
            self.period.from.map(|from| format!("From {}, ", dates(from, latest.from))).unwrap_or_default();
        sentence += &match &self.effect {
            None => format!("Nobody loses {what}"),
            Some(Effect::Loses) => format!("{who} lose{s} {what}"),
            Some(Effect::Gains(_)) => format!("{who} {gain}{s} {what}"),
            Some(Effect::Changes { from, to }) => {
                let way = if to > from { "wider" } else { "narrower" };
                let [from, to] = [*from, *to].map(|reach| catalog.labels.reach(reach));
                format!("{who} hold{s} {what} with a {way} reach: {to} instead of {from}")
            }
            Some(Effect::LosesOn(records)) => format!("{who} lose{s} {what} on {}", self.on(reader, records)),
            Some(Effect::GainsOn(records)) => {
                format!("{who} {gain}{s} {what} on {}", self.on(reader, records))
            }
        };
        let mut terms: Vec<String> = Vec::new();
        // The whole organization is what a reader assumes, so it goes without saying.
        if let Some(Effect::Gains(Some(reach))) = self.effect
            && reach != Reach::Organization
        {
            terms.push(catalog.labels.reach(reach).into());
        }
        match self.latest {
            Some(latest) if latest == self.period => terms.push("the dates differ by record".into()),
            _ => terms.extend(self.period.until.map(|until| format!("until {}", dates(until, latest.until)))),
        }
        if !terms.is_empty() {
            sentence += &format!(" ({})", terms.join(", "));
        }
        let them = if labels.len() == 1 { "it" } else { "them" };
        let keeping: usize = self.kept.iter().map(|(_, users)| users.len()).sum();
        if keeping > 0 {
            let roles: BTreeSet<&str> = self.kept.iter().map(|(through, _)| through.as_str()).collect();
            let roles = join_list(&Vec::from_iter(roles), Self::MOST_NAMED);
            sentence += &format!("; {} {them} through {roles}", pluralize(keeping, "keeps", "keep"));
        }
        sentence + "."
    }

    /// The words that complete "on …".
    fn on(&self, reader: &Authority<'_>, records: &[RecordRef]) -> String {
        let mut names: Vec<String> = records.iter().filter_map(|record| reader.name_of(record)).collect();
        names.sort();
        let (visible, has_hidden) = match self.records {
            None => (join_list(&names, Self::MOST_NAMED), names.len() < records.len()),
            Some(range) => (self.counted(reader.organization.catalog(), range, &names), range.has_hidden),
        };
        match (visible.is_empty(), has_hidden) {
            (true, _) => "records that you cannot see".into(),
            (false, true) => format!("{visible}, and on records that you cannot see"),
            (false, false) => visible,
        }
    }

    /// "995 leads each, such as Acme and Brill". Empty if the reader sees none of the records.
    fn counted(
        &self,
        catalog: &Catalog,
        RecordRange { least, most, .. }: RecordRange,
        names: &[String],
    ) -> String {
        let number = match least {
            _ if most == 0 => return String::new(),
            _ if least == most => most.to_string(),
            0 => format!("up to {most}"),
            _ => format!("{least} to {most}"),
        };
        let types: BTreeSet<_> =
            self.permissions.iter().filter_map(|&id| catalog.permission(id).resource).collect();
        let noun =
            match (types.first().filter(|_| types.len() == 1).map(|&id| catalog.resource_type(id)), most) {
                (Some(kind), 1) => kind.noun(),
                (Some(kind), _) => kind.plural.to_lowercase(),
                (None, 1) => "record".into(),
                (None, _) => "records".into(),
            };
        let each = if self.users.len() > 1 { " each" } else { "" };
        match names {
            [] => format!("{number} {noun}{each}"),
            names => format!("{number} {noun}{each}, such as {}", join_list(names, Self::MOST_NAMED)),
        }
    }
}

/// One date, or the range of dates up to `last`.
fn dates(first: Timestamp, last: Option<Timestamp>) -> String {
    match last.filter(|&last| last != first) {
        Some(last) => {
            format!("dates between {} and {}", time::day_or_minute(first), time::day_or_minute(last))
        }
        None => time::day_or_minute(first),
    }
}
