//! An index for a command that moves many users between groups.
//!
//! Whoever joins a group comes into the reach of its members, and none of those may gain by it what the actor
//! lacks. Asking every member for every newcomer would cost their product, so this knows whom to ask.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::authority::Authority;
use crate::catalog::{PermissionId, ResourceTypeId};
use crate::decision::{Evaluator, Lens, Target};
use crate::group::GroupId;
use crate::organization::Organization;
use crate::reach::{Ownership, Reach};
use crate::user::{User, UserId};

pub(super) struct Onlookers {
    /// The permissions on what follows a user that the actor does not hold throughout the organization.
    in_doubt: Vec<PermissionId>,
    /// The members who hold one of those with a reach that depends on groups. It may name too many.
    members: HashMap<(GroupId, PermissionId), BTreeSet<UserId>>,
}

impl Onlookers {
    /// `None` for the vendor, whom no guard binds.
    pub(super) fn of(actor: &Authority<'_>, organization: &Organization) -> Option<Self> {
        actor.user()?;
        let (catalog, holdings) = (organization.catalog(), actor.holdings(BTreeSet::new(), false));
        let following = catalog.declared_types().filter(|kind| kind.ownership == Ownership::User);
        let in_doubt = following.map(|kind| kind.id).chain([ResourceTypeId::USER]).flat_map(|kind| {
            let (anywhere, holdings) = (Target::bare(organization, kind), &holdings);
            let permissions = catalog.permissions_on(kind);
            permissions.filter(move |permission| {
                holdings.iter().any(|held| !held.allows(permission, Some(&anywhere)))
            })
        });
        let mut onlookers = Self {
            in_doubt: in_doubt.map(|permission| permission.id).collect(),
            members: HashMap::default(),
        };
        organization.users().for_each(|user| onlookers.note(actor, organization, user));
        Some(onlookers)
    }

    /// To be called whenever a user has changed.
    pub(super) fn note(&mut self, actor: &Authority<'_>, organization: &Organization, user: &User) {
        if self.in_doubt.is_empty() || user.groups.is_empty() {
            return;
        }
        for held in actor.holdings(BTreeSet::new(), false) {
            let expiries = Evaluator::through(organization, user, held.lens).expiries();
            for at in expiries.into_iter().chain([held.lens.at]) {
                let member = Evaluator::through(organization, user, Lens { at, ..held.lens });
                for &id in &self.in_doubt {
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
    pub(super) fn among(
        &self,
        groups: &BTreeSet<GroupId>,
        actor: &Authority<'_>,
        record: &Target<'_>,
    ) -> BTreeSet<UserId> {
        let (catalog, holdings) = (record.organization.catalog(), actor.holdings(BTreeSet::new(), false));
        let lacking = self.in_doubt.iter().filter(|&&id| {
            let permission = catalog.permission(id);
            permission.resource == Some(record.kind)
                && holdings.iter().any(|held| !held.allows(permission, Some(record)))
        });
        let keys = lacking.flat_map(|&id| groups.iter().map(move |&group| (group, id)));
        keys.filter_map(|key| self.members.get(&key)).flatten().copied().collect()
    }
}
