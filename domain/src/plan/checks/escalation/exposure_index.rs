//! An index that speeds up the [exposure check](super::exposure) for a command that moves many users between
//! groups.
//!
//! A user who joins a group comes into the reach of its members. Checking every member for every user who
//! joins would take quadratic time, so the index lists only the members who could gain something that the
//! actor lacks.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::exposure::types_following_owner;
use crate::authority::Authority;
use crate::decision::{EvalContext, Evaluator, Target};
use crate::model::catalog::PermissionId;
use crate::model::group::GroupId;
use crate::model::reach::Reach;
use crate::model::user::{User, UserId};
use crate::organization::Organization;

/// The members of each group who have a Group or Division reach that matters to the exposure check.
pub(crate) struct ExposureIndex {
    /// The permissions, on the types that follow their owner, that the actor does not hold on every record.
    unchecked_permissions: Vec<PermissionId>,
    /// The members who hold one of those with Group or Division reach. Entries are never removed: a stale one
    /// only costs an extra check.
    members: HashMap<(GroupId, PermissionId), BTreeSet<UserId>>,
}

impl ExposureIndex {
    /// Indexes every user. Returns `None` for the vendor, whose writes are not checked.
    pub(crate) fn build(actor: &Authority<'_>, organization: &Organization) -> Option<Self> {
        actor.user()?;
        let (catalog, evaluators) =
            (organization.catalog(), actor.evaluators_over_time(BTreeSet::new(), false));
        let unchecked = types_following_owner(catalog).flat_map(|kind| {
            let (any_record, evaluators) = (Target::bare(organization, kind), &evaluators);
            catalog.permissions_on(kind).filter(move |permission| {
                evaluators.iter().any(|actor| !actor.allows(permission, Some(&any_record)))
            })
        });
        let mut index = Self {
            unchecked_permissions: unchecked.map(|permission| permission.id).collect(),
            members: HashMap::default(),
        };
        organization.users().for_each(|user| index.add_user(actor, organization, user));
        Some(index)
    }

    /// Indexes one user. It must be called again whenever that user changes.
    pub(crate) fn add_user(&mut self, actor: &Authority<'_>, organization: &Organization, user: &User) {
        if self.unchecked_permissions.is_empty() || user.groups.is_empty() {
            return;
        }
        for context in actor.evaluators_over_time(BTreeSet::new(), false).into_iter().map(|actor| actor.lens)
        {
            let expiries = Evaluator::with_context(organization, user, context).expiries();
            for at in expiries.into_iter().chain([context.at]) {
                let member = Evaluator::with_context(organization, user, EvalContext { at, ..context });
                for &id in &self.unchecked_permissions {
                    let reach = member.reach(organization.catalog().permission(id));
                    if matches!(reach, Some(Reach::Group | Reach::Division)) {
                        for &group in &user.groups {
                            self.members.entry((group, id)).or_default().insert(user.id);
                        }
                    }
                }
            }
        }
    }

    /// The members of `groups` who might gain something on `record` that the actor may not do on it.
    pub(super) fn members_who_might_gain(
        &self,
        groups: &BTreeSet<GroupId>,
        actor: &Authority<'_>,
        record: &Target<'_>,
    ) -> BTreeSet<UserId> {
        let evaluators = actor.evaluators_over_time(BTreeSet::new(), false);
        let lacking = self.unchecked_permissions.iter().filter(|&&id| {
            let permission = record.organization.catalog().permission(id);
            permission.resource == Some(record.kind)
                && evaluators.iter().any(|actor| !actor.allows(permission, Some(record)))
        });
        let keys = lacking.flat_map(|&id| groups.iter().map(move |&group| (group, id)));
        keys.filter_map(|key| self.members.get(&key)).flatten().copied().collect()
    }
}
