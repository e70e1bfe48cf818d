//! How far and for how long a user holds a permission, and through what.

use std::collections::BTreeSet;

use jiff::Timestamp;

use super::{EvalContext, Evaluator, Grant, Source, Target};
use crate::model::catalog::Permission;
use crate::model::reach::Reach;
use crate::model::role::{Assignment, Role};

/// A permission as someone's roles give it. Shares are apart from this, since each is on one record.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Holding {
    /// `None` for a capability.
    pub reach: Option<Reach>,
    /// When it ends, or shrinks to a narrower reach.
    pub until: Option<Timestamp>,
}

impl<'a> Evaluator<'a> {
    /// The widest reach, counting what is confined to a tag and what is open to all.
    pub(crate) fn effective_reach(&self, permission: &Permission) -> Option<Reach> {
        match permission.resource.filter(|&kind| self.is_open(kind)) {
            Some(kind) => {
                self.allows(permission, Some(&Target::bare(self.organization, kind))).then_some(Reach::System)
            }
            None => self.reach_with_tags(permission),
        }
    }

    /// `expiries` are [the user's](Self::expiries), which a caller with many permissions finds once.
    pub fn holding(&self, permission: &Permission, expiries: &BTreeSet<Timestamp>) -> Option<Holding> {
        let reach = self.effective_reach(permission)?;
        let has_shrunk = |&at: &Timestamp| {
            Self { lens: EvalContext { at, ..self.lens }, ..*self }.effective_reach(permission) < Some(reach)
        };
        Some(Holding {
            reach: permission.resource.map(|_| reach),
            until: expiries.iter().copied().find(has_shrunk),
        })
    }

    /// Every role that gives the permission or its replacement, the widest first.
    pub fn grants(&self, permission: &Permission) -> Vec<Grant<'a>> {
        if permission.resource.is_some_and(|kind| self.is_open(kind)) {
            return vec![Grant { source: Source::Unowned, reach: None }];
        }
        let catalog = self.organization.catalog();
        let mut grants: Vec<Grant<'a>> = Vec::new();
        self.find_grant(permission, |source, reach| {
            grants.push(Grant { source, reach: permission.resource.map(|_| reach) });
            None::<()>
        });
        if let Some(replacement) = permission.replaced_by {
            let mut further = self.grants(catalog.permission(replacement));
            further.retain(|new| !grants.iter().any(|old| old.covers(new)));
            grants.extend(further);
        }
        grants.sort_by_key(|grant| std::cmp::Reverse(grant.reach));
        grants
    }

    /// Every share of a record that gives the user the permission or its replacement.
    pub fn shares_giving(&self, permission: &Permission, target: &Target<'_>) -> Vec<Grant<'a>> {
        let replacements = || self.organization.catalog().replacements(permission);
        let gives = |share| {
            let alone = Target { shares: std::slice::from_ref(share), ..*target };
            replacements().find_map(|named| self.share_on(named, &alone))
        };
        target.shares.iter().filter_map(gives).collect()
    }

    /// Every role and share that gives a permission on a record. Empty if it is denied all the same.
    pub fn grants_on(&self, permission: &Permission, target: &Target<'_>) -> Vec<Grant<'a>> {
        let mut grants = self.grants(permission);
        grants.retain(|grant| grant.reach.is_none_or(|reach| self.covers(grant.source, reach, target)));
        grants.extend(self.shares_giving(permission, target));
        if self.allows(permission, Some(target)) { grants } else { Vec::new() }
    }

    /// When the user stops having a role or share. `target` is the record that a share is on.
    pub fn end_of(&self, source: Source<'_>, target: Option<&Target<'_>>) -> Option<Timestamp> {
        let of_role = |assignments: &[Assignment], role: &Role| {
            assignments.iter().find(|one| one.role == role.id)?.until
        };
        match source {
            Source::Role(role)
                if self.organization.main_role_of(self.user).is_none_or(|main| main.id != role.id) =>
            {
                of_role(&self.user.roles, role)
            }
            Source::GroupRole(group, role) => of_role(&group.roles, role),
            Source::Share(holder, role) => {
                let mut shares = target?.shares.iter();
                shares
                    .find(|share| share.holder == holder && share.assignment.role == role.id)?
                    .assignment
                    .until
            }
            _ => None,
        }
    }
}

impl Grant<'_> {
    /// Whether it comes the same way as `other`, and reaches at least as far.
    pub(crate) fn covers(&self, other: &Grant<'_>) -> bool {
        let same_source = match (self.source, other.source) {
            (Source::BaseRole(one), Source::BaseRole(other)) => one.name == other.name,
            (Source::Role(one) | Source::Legacy(one), Source::Role(other) | Source::Legacy(other)) => {
                one.id == other.id
            }
            (Source::GroupRole(group, one), Source::GroupRole(other_group, other)) => {
                group.id == other_group.id && one.id == other.id
            }
            (Source::Unowned, Source::Unowned) => true,
            _ => false,
        };
        same_source && self.reach >= other.reach
    }
}

impl Source<'_> {
    /// A few words that complete "through …". They name no group, which a reader may be unable to see.
    pub fn label(self) -> String {
        match self {
            Self::BaseRole(base) => format!("{} (base role)", base.label),
            Self::Legacy(role) => format!("{} (legacy settings)", role.name),
            Self::Role(role) | Self::GroupRole(_, role) => role.name.clone(),
            Self::Share(_, role) => format!("{} (shared)", role.name),
            Self::Unowned => "Open to everyone".into(),
        }
    }
}
