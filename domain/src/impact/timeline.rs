//! Temporary access makes a change do different things at different times. A wider role that ends tomorrow
//! must not hide what someone gains or loses for good.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;

use super::{Effect, Period, Shift};
use crate::catalog::PermissionId;
use crate::record::Record;

type Difference = (PermissionId, Effect);

/// Gathers the differences between two states at each moment, into the periods for which they last.
#[derive(Debug, Default)]
pub(super) struct Timeline {
    /// Each with the moment at which it began; `None` is now.
    current: BTreeMap<Difference, Option<Timestamp>>,
    ended: Vec<(Difference, Period)>,
}

impl Timeline {
    /// Moments must come in order. Each difference is about one record at most.
    pub(super) fn observe(&mut self, moment: Option<Timestamp>, differences: BTreeSet<Difference>) {
        let over = self.current.extract_if(.., |difference, _| !differences.contains(difference));
        self.ended.extend(over.map(|(difference, from)| (difference, Period { from, until: moment })));
        for difference in differences {
            self.current.entry(difference).or_insert(moment);
        }
    }

    /// In order, with the records of one permission and period together.
    pub(super) fn shifts(self) -> Vec<Shift> {
        let lasting =
            self.current.into_iter().map(|(difference, from)| (difference, Period { from, until: None }));
        let mut shifts = Vec::new();
        let mut on_records: BTreeMap<(PermissionId, Period, bool), Vec<Record>> = BTreeMap::new();
        for ((permission, effect), period) in self.ended.into_iter().chain(lasting) {
            match effect {
                Effect::GainsOn(records) => {
                    on_records.entry((permission, period, true)).or_default().extend(records)
                }
                Effect::LosesOn(records) => {
                    on_records.entry((permission, period, false)).or_default().extend(records)
                }
                effect => shifts.push(Shift { permission, effect, period }),
            }
        }
        shifts.extend(on_records.into_iter().map(|((permission, period, gained), records)| Shift {
            permission,
            effect: if gained { Effect::GainsOn(records) } else { Effect::LosesOn(records) },
            period,
        }));
        shifts.sort();
        shifts
    }
}
