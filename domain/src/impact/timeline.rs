//! Temporary access makes a change do different things at different times. A wider role that ends tomorrow
//! must not hide what someone gains or loses for good.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;

use super::Period;

/// Turns the differences between two states at each moment into the periods for which they last. The moments
/// must come in order, and the first is `None`, for now. The result is sorted.
pub(super) fn periods<T: Ord>(
    moments: impl IntoIterator<Item = (Option<Timestamp>, BTreeSet<T>)>,
) -> Vec<(T, Period)> {
    let mut began: BTreeMap<T, Option<Timestamp>> = BTreeMap::new();
    let mut periods = Vec::new();
    for (moment, differences) in moments {
        let over = began.extract_if(.., |difference, _| !differences.contains(difference));
        periods.extend(over.map(|(difference, from)| (difference, Period { from, until: moment })));
        for difference in differences {
            began.entry(difference).or_insert(moment);
        }
    }
    periods.extend(began.into_iter().map(|(difference, from)| (difference, Period { from, until: None })));
    periods.sort();
    periods
}
