//! Finds the roles and shares that were prepared for the switch: given already, but without effect in legacy
//! mode.

use foldhash::HashSet;
use jiff::Timestamp;

use crate::model::catalog::BaseRole;
use crate::model::resource::Holder;
use crate::model::role::Role;
use crate::model::user::User;
use crate::organization::Organization;

/// The roles and shares of one organization that will take effect when it switches.
#[derive(Debug)]
pub struct Preparations<'a> {
    organization: &'a Organization,
    now: Timestamp,
    /// The users and groups that have a share. Collected once, so that a group's shares are not read for each
    /// member.
    shared_with: HashSet<Holder>,
}

impl<'a> Preparations<'a> {
    pub fn of(organization: &'a Organization, now: Timestamp) -> Self {
        let resources =
            organization.catalog().declared_types().flat_map(|kind| organization.resources(&kind.name));
        let shares = resources.flat_map(|resource| &resource.shares);
        let shared_with =
            shares.filter(|share| share.assignment.holds_at(now)).map(|share| share.holder).collect();
        Self { organization, now, shared_with }
    }

    /// Whether any role or share is prepared for this user.
    pub fn concern(&self, user: &User) -> bool {
        !self.roles_of(user).is_empty() || self.has_shares(user)
    }

    /// The roles prepared for a user, directly or through a group, by name and without duplicates.
    pub fn roles_of(&self, user: &User) -> Vec<&'a Role> {
        if !self.apply_to(user) {
            return Vec::new();
        }
        let of_groups =
            user.groups.iter().filter_map(|&id| self.organization.group(id)).flat_map(|group| &group.roles);
        let assigned = user.roles.iter().chain(of_groups).filter(|assignment| assignment.holds_at(self.now));
        let ids = user.custom_role.iter().chain(assigned.map(|assignment| &assignment.role));
        let mut roles: Vec<&Role> = ids.filter_map(|id| self.organization.role(id)).collect();
        roles.sort_by(|one, other| one.name.cmp(&other.name));
        roles.dedup_by(|one, other| one.id == other.id);
        roles
    }

    /// Whether a share is prepared for a user, directly or through a group.
    pub fn has_shares(&self, user: &User) -> bool {
        let mut holders = user.groups.iter().copied().map(Holder::Group).chain([Holder::User(user.id)]);
        self.apply_to(user) && holders.any(|holder| self.shared_with.contains(&holder))
    }

    /// Whether the user's base role allows roles and shares.
    fn apply_to(&self, user: &User) -> bool {
        self.organization.base_role_of(user).is_none_or(BaseRole::is_customizable)
    }
}
