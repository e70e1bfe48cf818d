//! Compares the decisions on stored records in the two states, by asking about one record of each class.

use foldhash::HashMap;

use super::{Class, ClassId, MatchId, PermissionMatches, RoleDiff, UserStates};
use crate::decision::{Evaluator, Target};
use crate::model::catalog::{Permission, ResourceTypeId};

/// A decision that differs between the two states: the permission, and whether it is allowed afterwards.
pub(crate) type DecisionChange = (MatchId, bool);

/// Finds the decisions that change on a class of records, and caches them for users with the same roles.
pub(crate) struct RecordComparer<'a> {
    permissions: &'a PermissionMatches<'a>,
    /// The permissions that apply to a record, by its type before and after.
    by_type: HashMap<[ResourceTypeId; 2], Vec<MatchId>>,
    /// By the id of a [`RoleDiff`], the class, and how many of the user's shares on it have ended.
    cache: HashMap<(usize, ClassId, usize), Vec<DecisionChange>>,
}

impl<'a> RecordComparer<'a> {
    pub(crate) fn new(permissions: &'a PermissionMatches<'a>) -> Self {
        Self { permissions, by_type: HashMap::default(), cache: HashMap::default() }
    }

    pub(crate) fn clear_cache(&mut self) {
        self.cache.clear();
    }

    /// The decisions on `class` that differ at the moment at which `user` is evaluated. `roles` is the user's
    /// diff at that moment.
    pub(crate) fn compare(
        &mut self,
        user: UserStates<'_>,
        roles: &RoleDiff,
        class: Class<'_>,
    ) -> &[DecisionChange] {
        let Self { permissions, by_type, cache } = self;
        cache.entry((roles.id, class.id, class.ended_shares(user))).or_insert_with(|| {
            let Some(id) = user.evaluators().next().map(|state| state.user.id) else { return Vec::new() };
            class.with_sample(id, |targets| {
                // Nobody gains or loses access to a record that is itself created or deleted.
                let [Some(old), Some(new)] = targets else { return Vec::new() };
                let types = [old.kind, new.kind];
                let applicable = by_type.entry(types).or_insert_with(|| applying_to(types, permissions));
                let change = |&id: &MatchId| {
                    let had = allows(user.before, permissions[id].before, &old);
                    let has = allows(user.after, permissions[id].after, &new);
                    (had != has).then_some((id, has))
                };
                applicable.iter().filter_map(change).collect()
            })
        })
    }
}

/// The permissions that apply to a record in either state, given its type in each.
fn applying_to([old, new]: [ResourceTypeId; 2], permissions: &PermissionMatches<'_>) -> Vec<MatchId> {
    let applicable =
        permissions.iter().filter(|(_, one)| applies(one.before, old) || applies(one.after, new));
    applicable.map(|(id, _)| id).collect()
}

fn applies(permission: Option<&Permission>, kind: ResourceTypeId) -> bool {
    permission.is_some_and(|permission| permission.resource == Some(kind))
}

/// False where the user or the permission does not exist, and for a capability, which is on no record.
fn allows(user: Option<Evaluator<'_>>, permission: Option<&Permission>, target: &Target<'_>) -> bool {
    applies(permission, target.kind)
        && user.zip(permission).is_some_and(|(user, permission)| user.allows(permission, Some(target)))
}
