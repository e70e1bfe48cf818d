//! An index for a command that moves many users between groups.
//!
//! Whoever joins a group comes into the reach of its members, and none of those may gain by it what the actor
//! lacks. Asking every member for every newcomer would cost their product, so this knows whom to ask.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::authority::Authority;
use crate::decision::{EvalContext, Evaluator, Target};
use crate::model::catalog::{PermissionId, ResourceTypeId};
use crate::model::group::GroupId;
use crate::model::reach::{Ownership, Reach};
use crate::model::user::{User, UserId};
use crate::organization::Organization;

pub(crate) struct ExposureIndex {
    /// The permissions on what follows a user that the actor does not hold throughout the organization.
    unchecked_permissions: Vec<PermissionId>,
    /// The members who hold one of those with a reach that depends on groups. It may name too many.
    members: HashMap<(GroupId, PermissionId), BTreeSet<UserId>>,
}

impl ExposureIndex {
    /// `None` for the vendor, whom no guard binds.
    pub(crate) fn of(actor: &Authority<'_>, organization: &Organization) -> Option<Self> {
        actor.user()?;
        let (catalog, holdings) =
            (organization.catalog(), actor.evaluators_over_time(BTreeSet::new(), false));
        let following = catalog.declared_types().filter(|kind| kind.ownership == Ownership::User);
        let unchecked_permissions =
            following.map(|kind| kind.id).chain([ResourceTypeId::USER]).flat_map(|kind| {
                let (anywhere, holdings) = (Target::bare(organization, kind), &holdings);
                let permissions = catalog.permissions_on(kind);
                permissions.filter(move |permission| {
                    holdings.iter().any(|held| !held.allows(permission, Some(&anywhere)))
                })
            });
        let mut onlookers = Self {
            unchecked_permissions: unchecked_permissions.map(|permission| permission.id).collect(),
            members: HashMap::default(),
        };
        organization.users().for_each(|user| onlookers.note(actor, organization, user));
        Some(onlookers)
    }

    /// To be called whenever a user has changed.
    pub(crate) fn note(&mut self, actor: &Authority<'_>, organization: &Organization, user: &User) {
        if self.unchecked_permissions.is_empty() || user.groups.is_empty() {
            return;
        }
        for held in actor.evaluators_over_time(BTreeSet::new(), false) {
            let expiries = Evaluator::with_context(organization, user, held.lens).expiries();
            for at in expiries.into_iter().chain([held.lens.at]) {
                let member = Evaluator::with_context(organization, user, EvalContext { at, ..held.lens });
                for &id in &self.unchecked_permissions {
                    if matches!(
                        member.reach(organization.catalog().permission(id)),
                        Some(Reach::Group | Reach::Division)
                    ) {
                        for &group in &user.groups {
                            self.members.entry((group, id)).or_default().insert(user.id);
                        }
                    }
                }
            }
        }
    }

    /// The members of these groups who might gain on a record what the actor may not do on it.
    pub(crate) fn among(
        &self,
        groups: &BTreeSet<GroupId>,
        actor: &Authority<'_>,
        record: &Target<'_>,
    ) -> BTreeSet<UserId> {
        let (catalog, holdings) =
            (record.organization.catalog(), actor.evaluators_over_time(BTreeSet::new(), false));
        let lacking = self.unchecked_permissions.iter().filter(|&&id| {
            let permission = catalog.permission(id);
            permission.resource == Some(record.kind)
                && holdings.iter().any(|held| !held.allows(permission, Some(record)))
        });
        let keys = lacking.flat_map(|&id| groups.iter().map(move |&group| (group, id)));
        keys.filter_map(|key| self.members.get(&key)).flatten().copied().collect()
    }
}
