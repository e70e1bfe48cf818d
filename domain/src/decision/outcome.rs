//! The outcome of a decision: the [`Grant`] that allows it, or the [`Denial`] that explains why not.

use crate::model::catalog::{BaseRole, PermissionId};
use crate::model::grants::{Entries, Grants};
use crate::model::group::Group;
use crate::model::reach::Reach;
use crate::model::resource::Holder;
use crate::model::role::Role;

/// Where a grant comes from.
#[derive(Debug, Clone, Copy)]
pub enum Source<'a> {
    /// The fixed permissions of the user's base role.
    BaseRole(&'a BaseRole),
    /// In legacy mode: the catalog's default for the user's built-in role, minus what the legacy settings
    /// withhold.
    Legacy(&'a Role),
    /// A role that the user holds directly, or that everyone holds.
    Role(&'a Role),
    /// A role of a group that the user is a direct member of.
    GroupRole(&'a Group, &'a Role),
    /// A resource role, shared on the target with the user or one of their groups.
    Share(Holder, &'a Role),
    /// The resource's type has no ownership, so it is open to every user.
    Unowned,
}

impl<'a> Source<'a> {
    /// The source's entries as written, and the grants that they expand to.
    pub(crate) fn contents(self) -> Option<(&'a Entries, &'a Grants)> {
        match self {
            Self::BaseRole(base) => Some((&base.entries, &base.grants)),
            Self::Legacy(role) | Self::Role(role) | Self::GroupRole(_, role) | Self::Share(_, role) => {
                Some((&role.entries, &role.grants))
            }
            Self::Unowned => None,
        }
    }

    /// The tag that a resource must have for this source to apply to it, if any.
    pub fn only_tagged(self) -> Option<&'a str> {
        if let Self::BaseRole(base) = self { base.only_tagged.as_deref() } else { None }
    }
}

/// The reason that a permission is allowed: where it comes from, and at what reach.
#[derive(Debug, Clone, Copy)]
pub struct Grant<'a> {
    pub source: Source<'a>,
    /// `None` where reach does not apply: for a capability, a share or an open type.
    pub reach: Option<Reach>,
}

/// The reason that a permission is denied: the first rule that failed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Denial {
    /// The user is disabled.
    Disabled,
    /// The permission needs a feature that the organization's plan lacks.
    OutsidePlan,
    /// The resource is unknown, or not of the permission's type.
    WrongResource,
    /// The permission depends on this one, which is denied.
    Dependency(PermissionId),
    /// No role or share grants the permission on this resource.
    NoGrant,
}
