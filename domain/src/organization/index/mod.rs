//! The data structures behind an [`Organization`](super::Organization).
//!
//! All are copy-on-write, so that successive snapshots share most of their memory, and laid out so that a
//! decision or a list causes few cache misses.

pub(crate) mod cow_map;
pub(crate) mod entries;
pub(crate) mod group_tree;
pub(crate) mod multimap;
pub(crate) mod names;
pub(crate) mod reach_cache;
pub(crate) mod sorted_list;
