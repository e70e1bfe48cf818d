//! The one evaluator: enforcement, explanations, searches and previews all ask it.

use std::collections::BTreeSet;

use jiff::Timestamp;

use super::Target;
use crate::model::catalog::{BaseRole, Permission, PermissionId, ResourceTypeId};
use crate::model::grants::{Entries, Grants};
use crate::model::group::{Group, GroupId};
use crate::model::reach::{Division, Reach};
use crate::model::resource::Holder;
use crate::model::role::{Assignment, Role};
use crate::model::user::User;
use crate::organization::Organization;

/// Where a grant comes from.
#[derive(Debug, Clone, Copy)]
pub enum Source<'a> {
    BaseRole(&'a BaseRole),
    /// The catalog's default for a built-in role, less what the legacy controls withhold.
    Legacy(&'a Role),
    Role(&'a Role),
    GroupRole(&'a Group, &'a Role),
    Share(Holder, &'a Role),
    /// Records that nobody owns are open to all.
    Unowned,
}

impl<'a> Source<'a> {
    pub(crate) fn contents(self) -> Option<(&'a Entries, &'a Grants)> {
        match self {
            Self::BaseRole(base) => Some((&base.entries, &base.grants)),
            Self::Legacy(role) | Self::Role(role) | Self::GroupRole(_, role) | Self::Share(_, role) => {
                Some((&role.entries, &role.grants))
            }
            Self::Unowned => None,
        }
    }

    /// The tag to which it is confined.
    pub fn only_tagged(self) -> Option<&'a str> {
        if let Self::BaseRole(base) = self { base.only_tagged.as_deref() } else { None }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Grant<'a> {
    pub source: Source<'a>,
    /// `None` for a capability, a share and what is open to all.
    pub reach: Option<Reach>,
}

/// The first rule of the decision that failed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Denial {
    Disabled,
    OutsidePlan,
    /// The resource is unknown, or not of the permission's type.
    WrongResource,
    Dependency(PermissionId),
    NoGrant,
}

/// The circumstances in which a user is judged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct EvalContext {
    pub at: Timestamp,
    pub legacy: bool,
    /// Counts what is dormant: as if enabled, on the full plan, and in an ordinary organization.
    pub as_if_live: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Evaluator<'a> {
    pub organization: &'a Organization,
    pub user: &'a User,
    pub base_role: Option<&'a BaseRole>,
    pub lens: EvalContext,
}

impl<'a> Evaluator<'a> {
    #[inline]
    pub fn new(organization: &'a Organization, user: &'a User, now: Timestamp) -> Self {
        Self::with_context(
            organization,
            user,
            EvalContext { at: now, legacy: organization.in_legacy_mode(), as_if_live: false },
        )
    }

    #[inline]
    pub fn with_context(organization: &'a Organization, user: &'a User, lens: EvalContext) -> Self {
        Self { organization, user, base_role: organization.base_role_of(user), lens }
    }

    #[inline]
    pub fn allows(&self, permission: &Permission, target: Option<&Target<'_>>) -> bool {
        self.decide(permission, target).is_ok()
    }

    /// The grant that allows it, or the rule that does not. A capability ignores `target`.
    pub fn decide(&self, permission: &Permission, target: Option<&Target<'_>>) -> Result<Grant<'a>, Denial> {
        self.check_usable(permission)?;
        let target = match permission.resource {
            Some(kind) => Some(
                target
                    .filter(|target| self.shares_catalog_with(target) && target.kind == kind)
                    .ok_or(Denial::WrongResource)?,
            ),
            None => None,
        };
        let catalog = self.organization.catalog();
        if let Some(needed) = permission.depends_on
            && !self.allows(catalog.permission(needed), target)
        {
            return Err(Denial::Dependency(needed));
        }
        let granted = match target {
            Some(target) => self.grant_on(permission, target),
            None => self.find_grant(permission, |source, _| Some(Grant { source, reach: None })),
        };
        granted
            .or_else(|| self.decide(catalog.permission(permission.replaced_by?), target).ok())
            .ok_or(Denial::NoGrant)
    }

    #[inline]
    pub(crate) fn check_usable(&self, permission: &Permission) -> Result<(), Denial> {
        if self.lens.as_if_live {
            Ok(())
        } else if self.user.disabled {
            Err(Denial::Disabled)
        } else if self.organization.plan_includes(permission) {
            Ok(())
        } else {
            Err(Denial::OutsidePlan)
        }
    }

    #[inline]
    fn shares_catalog_with(&self, target: &Target<'_>) -> bool {
        target.organization.id() == self.organization.id()
            || target.organization.settings().catalog == self.organization.settings().catalog
    }

    #[inline]
    pub(crate) fn only_system_counts(&self) -> bool {
        self.organization.settings().system && !self.lens.as_if_live
    }

    /// Whether every user may act on records of this type, with no role at all.
    pub fn is_open(&self, kind: ResourceTypeId) -> bool {
        self.organization.is_open(kind)
    }

    fn grant_on(&self, permission: &Permission, target: &Target<'_>) -> Option<Grant<'a>> {
        if self.is_open(target.kind) {
            return Some(Grant { source: Source::Unowned, reach: None });
        }
        self.find_grant(permission, |source, reach| {
            self.covers(source, reach, target).then_some(Grant { source, reach: Some(reach) })
        })
        .or_else(|| self.share_on(permission, target))
    }

    #[inline]
    pub(crate) fn covers(&self, source: Source<'_>, reach: Reach, target: &Target<'_>) -> bool {
        source.only_tagged().is_none_or(|tag| target.tags.iter().any(|own| own == tag))
            && self.reaches(reach, target)
    }

    pub(crate) fn share_on(&self, permission: &Permission, target: &Target<'_>) -> Option<Grant<'a>> {
        if target.shares.is_empty()
            || !self.shares_count(permission)
            || target.organization.id() != self.organization.id()
        {
            return None;
        }
        target.shares.iter().filter(|share| self.is(share.holder)).find_map(|share| {
            let role = self.assigned(&share.assignment).filter(|role| role.grants.contains(permission.id))?;
            Some(Grant { source: Source::Share(share.holder, role), reach: None })
        })
    }

    pub(crate) fn shares_count(&self, permission: &Permission) -> bool {
        self.roles_apply() && !self.is_excluded_by_base_role(permission) && !self.only_system_counts()
    }

    /// Whether `holder` is this user or one of their groups.
    pub fn is(&self, holder: Holder) -> bool {
        holder.includes(self.user.id, &self.user.groups)
    }

    /// The user and each of their groups.
    pub fn holders(&self) -> impl Iterator<Item = Holder> + use<'a> {
        self.user.groups.iter().copied().map(Holder::Group).chain([Holder::User(self.user.id)])
    }

    #[inline]
    pub(crate) fn roles_apply(&self) -> bool {
        !self.lens.legacy && self.base_role.is_none_or(BaseRole::is_customizable)
    }

    /// Whether only their base role can give them this permission.
    #[inline]
    pub fn is_excluded_by_base_role(&self, permission: &Permission) -> bool {
        self.base_role.is_some_and(|base| permission.disabled_for_roles.contains(&base.name))
    }

    #[inline]
    pub(crate) fn assigned(&self, assignment: &Assignment) -> Option<&'a Role> {
        assignment.holds_at(self.lens.at).then(|| self.organization.role(&assignment.role))?
    }

    /// Offers each of the user's roles to `visit`, until it answers. Shares belong to resources instead.
    #[inline]
    pub fn find_source<T>(&self, mut visit: impl FnMut(Source<'a>) -> Option<T>) -> Option<T> {
        let (organization, user) = (self.organization, self.user);
        let builtin = self.base_role.and_then(|base| base.builtin_role.as_ref());
        if let Some(found) = self.base_role.and_then(|base| visit(Source::BaseRole(base))) {
            return Some(found);
        }
        if self.lens.legacy {
            return visit(Source::Legacy(organization.catalog().builtin_role(builtin?)?));
        }
        if !self.roles_apply() {
            return None;
        }
        let unconditional = user
            .custom_role
            .as_ref()
            .or(builtin)
            .into_iter()
            .chain(organization.catalog().roles_of_everyone());
        let own = unconditional.filter_map(|id| organization.role(id));
        own.chain(user.roles.iter().filter_map(|assignment| self.assigned(assignment)))
            .find_map(|role| visit(Source::Role(role)))
            .or_else(|| {
                user.groups.iter().filter_map(|&id| organization.group(id)).find_map(|group| {
                    group
                        .roles
                        .iter()
                        .find_map(|assignment| visit(Source::GroupRole(group, self.assigned(assignment)?)))
                })
            })
    }

    #[inline]
    pub(crate) fn default_reach(&self) -> Reach {
        self.base_role.map_or(Reach::Organization, |base| base.default_reach)
    }

    /// Offers each grant of `permission` that counts to `visit`, until it answers.
    #[inline]
    pub(crate) fn find_grant<T>(
        &self,
        permission: &Permission,
        mut visit: impl FnMut(Source<'a>, Reach) -> Option<T>,
    ) -> Option<T> {
        self.find_source(|source| {
            let reach = source.contents()?.1.reach(permission.id, self.default_reach())?;
            let held_back = match source {
                Source::BaseRole(_) => false,
                Source::Legacy(_) => {
                    self.is_excluded_by_base_role(permission)
                        || self
                            .organization
                            .legacy()
                            .is_some_and(|legacy| legacy.withholds(self.user, permission).is_some())
                }
                _ => self.is_excluded_by_base_role(permission),
            };
            let counts = permission.resource.is_none()
                || (self.organization.catalog().offers(permission, reach)
                    && (reach == Reach::System || !self.only_system_counts()));
            if counts && !held_back { visit(source, reach) } else { None }
        })
    }

    #[inline]
    pub(crate) fn reaches(&self, reach: Reach, target: &Target<'_>) -> bool {
        let is_at_home = target.organization.id() == self.organization.id();
        reach == Reach::System || (is_at_home && target.is_within(reach, self.user.id, &self.user.groups))
    }

    /// The widest reach at which the user can use a permission, leaving out shares and what is confined
    /// to a tag. A capability that is held counts as `System`.
    pub fn reach(&self, permission: &Permission) -> Option<Reach> {
        self.widest(permission, false)
    }

    /// As [`Self::reach`], counting what is confined to a tag as well.
    pub fn reach_with_tags(&self, permission: &Permission) -> Option<Reach> {
        self.widest(permission, true)
    }

    fn widest(&self, permission: &Permission, with_tags: bool) -> Option<Reach> {
        self.widest_through(permission, with_tags, &|_| true)
    }

    /// The widest reach that the sources which `count` give on their own.
    pub(crate) fn widest_through(
        &self,
        permission: &Permission,
        with_tags: bool,
        counts: &impl Fn(Source<'a>) -> bool,
    ) -> Option<Reach> {
        self.check_usable(permission).ok()?;
        let catalog = self.organization.catalog();
        let linked = |id: PermissionId| self.widest_through(catalog.permission(id), with_tags, counts);
        let mut widest = permission.replaced_by.and_then(linked);
        self.find_grant(permission, |source, reach| {
            let is_capability = permission.resource.is_none();
            if counts(source) && (is_capability || with_tags || source.only_tagged().is_none()) {
                widest = widest.max(Some(if is_capability { Reach::System } else { reach }));
            }
            None::<()>
        });
        permission.depends_on.map_or(widest, |needed| widest.min(linked(needed)))
    }

    /// Whether there is, or could be, any resource on which the user may use the permission.
    pub fn holds_somewhere(&self, permission: &Permission) -> bool {
        if self.reach_with_tags(permission).is_some() {
            return true;
        }
        let Some(kind) = permission.resource else { return false };
        let kind = self.organization.catalog().resource_type(kind);
        let mut shared = self.holders().flat_map(|holder| self.organization.resources_shared_with(holder));
        self.allows(permission, Some(&Target::bare(self.organization, kind.id)))
            || shared.any(|resource| {
                *resource.key.kind == kind.name
                    && self.allows(permission, Some(&Target::resource(self.organization, kind, resource)))
            })
    }

    /// The groups that a relative reach covers for this user.
    pub fn groups_in_reach(&self, reach: Reach, kind: ResourceTypeId) -> BTreeSet<GroupId> {
        let (tree, mine) = (self.organization, self.user.groups.iter().copied());
        match (reach, tree.catalog().resource_type(kind).division) {
            (Reach::Own, _) => BTreeSet::new(),
            (Reach::Group, _) => mine.collect(),
            (_, Division::Below) => mine.flat_map(|group| tree.levels_from(group)).flatten().collect(),
            (_, Division::Above) => mine.flat_map(|group| tree.lineage(group)).collect(),
        }
    }

    /// The roles that the user has been given, themselves or through a group, whether or not they have ended.
    pub(crate) fn assignments(&self) -> impl Iterator<Item = &'a Assignment> + use<'a> {
        let organization = self.organization;
        let groups = self.user.groups.iter().filter_map(move |&id| organization.group(id));
        self.user.roles.iter().chain(groups.flat_map(|group| &group.roles))
    }

    /// The moments to come at which one of the user's roles or shares ends.
    pub fn expiries(&self) -> BTreeSet<Timestamp> {
        let shares = (self.holders().flat_map(|holder| self.organization.resources_shared_with(holder)))
            .flat_map(|resource| &resource.shares)
            .filter(|share| self.is(share.holder))
            .map(|share| &share.assignment);
        let assignments = self.assignments().chain(shares);
        assignments.filter_map(|assignment| assignment.until).filter(|&until| until > self.lens.at).collect()
    }
}
