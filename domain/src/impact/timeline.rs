//! Turns differences at single moments into the periods for which they last.
//!
//! Roles and shares can end, so one change can have different effects at different times. Comparing only
//! today would let a wider role that ends tomorrow hide what someone gains or loses permanently.

use std::collections::{BTreeMap, BTreeSet};

use super::Period;
use super::engine::Moment;

/// Each difference with each period for which it holds, sorted. The moments must come in order, starting with
/// now.
pub(super) fn periods<T: Ord>(moments: impl IntoIterator<Item = (Moment, BTreeSet<T>)>) -> Vec<(T, Period)> {
    let mut began: BTreeMap<T, Moment> = BTreeMap::new();
    let mut periods = Vec::new();
    for (moment, differences) in moments {
        let ended = began.extract_if(.., |difference, _| !differences.contains(difference));
        periods.extend(ended.map(|(difference, from)| (difference, Period { from, until: moment })));
        for difference in differences {
            began.entry(difference).or_insert(moment);
        }
    }
    periods.extend(began.into_iter().map(|(difference, from)| (difference, Period { from, until: None })));
    periods.sort();
    periods
}
