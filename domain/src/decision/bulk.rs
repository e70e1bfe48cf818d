//! Questions about every user at once, answered a profile at a time.

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt, HashSet};
use jiff::Timestamp;

use super::cached::answer;
use super::{Evaluator, Target};
use crate::model::catalog::Permission;
use crate::model::user::User;
use crate::organization::Organization;
use crate::organization::index::entries::UserEntry;
use crate::organization::index::reach_cache::{NOT_HELD, VARIES};

impl Organization {
    /// Keeps those who may use any permission on one of this organization's records.
    pub(crate) fn retain_with_access(
        &self,
        users: &mut Vec<&Arc<User>>,
        target: &Target<'_>,
        now: Timestamp,
    ) {
        let of_type: Vec<&Permission> = self.catalog().permissions_on(target.kind).collect();
        let is_at_home = std::ptr::eq(target.organization, self);
        let mut widest = self.by_profile(|handle| {
            let standings = of_type.iter().map(|permission| self.standing(handle, permission, now));
            standings.max_by_key(|&standing| (standing == VARIES, standing)).unwrap_or(NOT_HELD)
        });
        self.retain(users, |handle| {
            let standing = Some(widest(handle)).filter(|&standing| is_at_home && standing != VARIES);
            standing.and_then(|standing| answer(standing, handle, target)).unwrap_or_else(|| {
                let evaluator = Evaluator::new(self, &handle.user, now);
                of_type.iter().any(|permission| evaluator.allows(permission, Some(target)))
            })
        });
    }

    /// Keeps those whose roles give a permission at any reach, and those whom `otherwise` keeps.
    pub(crate) fn retain_holders<'a>(
        &'a self,
        users: &mut Vec<&Arc<User>>,
        permission: &Permission,
        now: Timestamp,
        otherwise: impl Fn(&'a Arc<User>) -> bool,
    ) {
        self.retain(users, |handle| {
            let is_held = match self.standing(handle, permission, now) {
                VARIES => Evaluator::new(self, &handle.user, now).effective_reach(permission).is_some(),
                standing => standing != NOT_HELD,
            };
            is_held || otherwise(&handle.user)
        });
    }

    /// A stable sort by a key that depends only on a user's roles, and so is worked out once for all alike.
    pub fn sort_by_roles<K: Ord>(&self, users: &mut [&Arc<User>], key: impl Fn(&User) -> K) {
        let mut keys: Vec<K> = Vec::new();
        let place_of = self.by_profile(|handle| {
            keys.push(key(&handle.user));
            keys.len() - 1
        });
        let addresses = self.users.values().map(|handle| Arc::as_ptr(&handle.user));
        let mut places: HashMap<*const User, usize> = HashMap::with_capacity(self.users.len());
        places.extend(addresses.zip(self.users.values().map(place_of)));
        let mut sorted = Vec::from_iter(&keys);
        sorted.sort_unstable();
        let ranks: Vec<usize> = keys.iter().map(|own| sorted.partition_point(|&other| other < own)).collect();
        let mut ranked: Vec<Vec<&Arc<User>>> = vec![Vec::new(); ranks.len() + 1];
        for &user in users.iter() {
            ranked[places.get(&Arc::as_ptr(user)).map_or(ranks.len(), |&place| ranks[place])].push(user);
        }
        users.copy_from_slice(&ranked.concat());
    }

    /// Reads the handles, which lie together, rather than the users' records, which do not.
    fn retain<'a>(&'a self, users: &mut Vec<&Arc<User>>, mut keeps: impl FnMut(&'a UserEntry) -> bool) {
        let kept: Vec<&UserEntry> = self.users.values().filter(|handle| keeps(handle)).collect();
        let kept: HashSet<*const User> = kept.into_iter().map(|handle| Arc::as_ptr(&handle.user)).collect();
        users.retain(|user| kept.contains(&Arc::as_ptr(user)));
    }
}
