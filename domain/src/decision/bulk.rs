//! Filters and sorts a whole list of users by their access, evaluating once for each role set where possible.

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt, HashSet};
use jiff::Timestamp;

use super::{Evaluator, Target};
use crate::model::catalog::Permission;
use crate::model::user::User;
use crate::organization::Organization;
use crate::organization::index::entries::UserEntry;
use crate::organization::index::reach_cache::CachedReach;

impl Organization {
    /// Keeps the users who may use at least one permission on `target`.
    pub(crate) fn retain_with_access(
        &self,
        users: &mut Vec<&Arc<User>>,
        target: &Target<'_>,
        now: Timestamp,
    ) {
        let permissions: Vec<&Permission> = self.catalog().permissions_on(target.kind).collect();
        let is_same_organization = std::ptr::eq(target.organization, self);
        let mut widest_reach = self.memoize_by_role_set(|entry| {
            let reaches = permissions.iter().map(|permission| self.cached_reach(entry, permission, now));
            reaches.max().unwrap_or(CachedReach::NotHeld)
        });
        self.retain_users(users, |entry| {
            let reach = Some(widest_reach(entry)).filter(|_| is_same_organization);
            reach.and_then(|reach| reach.decide(entry, target)).unwrap_or_else(|| {
                let evaluator = Evaluator::new(self, &entry.user, now);
                permissions.iter().any(|permission| evaluator.allows(permission, Some(target)))
            })
        });
    }

    /// Keeps the users whose roles give `permission` at any reach, and those for whom `otherwise` is true.
    pub(crate) fn retain_holders<'a>(
        &'a self,
        users: &mut Vec<&Arc<User>>,
        permission: &Permission,
        now: Timestamp,
        otherwise: impl Fn(&'a Arc<User>) -> bool,
    ) {
        self.retain_users(users, |entry| {
            let is_held = match self.cached_reach(entry, permission, now) {
                CachedReach::Held(_) => true,
                CachedReach::NotHeld => false,
                CachedReach::Uncacheable => {
                    Evaluator::new(self, &entry.user, now).effective_reach(permission).is_some()
                }
            };
            is_held || otherwise(&entry.user)
        });
    }

    /// Sorts `users` by `key`, keeping the order of equal ones. The key must depend only on a user's roles,
    /// because it is computed once for each role set.
    pub fn sort_by_roles<K: Ord>(&self, users: &mut [&Arc<User>], key: impl Fn(&User) -> K) {
        // Compute one key for each role set, and note which key each user has.
        let mut keys: Vec<K> = Vec::new();
        let key_index_of = self.memoize_by_role_set(|entry| {
            keys.push(key(&entry.user));
            keys.len() - 1
        });
        let addresses = self.users.values().map(|entry| Arc::as_ptr(&entry.user));
        let mut key_indexes: HashMap<*const User, usize> = HashMap::with_capacity(self.users.len());
        key_indexes.extend(addresses.zip(self.users.values().map(key_index_of)));

        // Rank the keys, then bucket the users by rank. The last bucket is for users not in this snapshot.
        let mut sorted = Vec::from_iter(&keys);
        sorted.sort_unstable();
        let ranks: Vec<usize> = keys.iter().map(|key| sorted.partition_point(|&other| other < key)).collect();
        let mut buckets: Vec<Vec<&Arc<User>>> = vec![Vec::new(); ranks.len() + 1];
        for &user in users.iter() {
            let rank = key_indexes.get(&Arc::as_ptr(user)).map_or(ranks.len(), |&index| ranks[index]);
            buckets[rank].push(user);
        }
        users.copy_from_slice(&buckets.concat());
    }

    /// Keeps the users whose entry satisfies `keep`. It scans the entries, which are contiguous in memory, and
    /// matches them to `users` by address, so that it need not read the scattered user records.
    fn retain_users<'a>(&'a self, users: &mut Vec<&Arc<User>>, mut keep: impl FnMut(&'a UserEntry) -> bool) {
        let kept: Vec<&UserEntry> = self.users.values().filter(|entry| keep(entry)).collect();
        let kept: HashSet<*const User> = kept.into_iter().map(|entry| Arc::as_ptr(&entry.user)).collect();
        users.retain(|user| kept.contains(&Arc::as_ptr(user)));
    }
}
