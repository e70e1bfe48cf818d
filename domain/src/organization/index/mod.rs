//! The indexes of an organization, which its snapshots share until one of them changes.

pub(crate) mod cow_map;
pub(crate) mod entries;
pub(crate) mod group_tree;
pub(crate) mod multimap;
pub(crate) mod names;
pub(crate) mod reach_cache;
pub(crate) mod sorted_list;
