//! The evaluator, which holds the rules of an access decision. Enforcement, explanations, searches and
//! previews all use it.

use std::collections::BTreeSet;

use jiff::Timestamp;

use super::{Denial, Grant, Source, Target};
use crate::model::catalog::{BaseRole, Permission, PermissionId, ResourceTypeId};
use crate::model::group::GroupId;
use crate::model::reach::{Division, Reach};
use crate::model::resource::Holder;
use crate::model::role::{Assignment, Role};
use crate::model::user::User;
use crate::organization::Organization;

/// The conditions under which a user's access is evaluated. Checks and previews vary them to ask about
/// another time or mode.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct EvalContext {
    /// The time against which expiries are checked.
    pub at: Timestamp,
    /// Whether to decide by the legacy settings instead of by roles.
    pub legacy: bool,
    /// Whether to count dormant access too: evaluates as if the user were enabled, the plan had every
    /// feature, and the organization were not a system organization.
    pub as_if_live: bool,
}

/// Decides what one user may do, in one snapshot of their organization. It is cheap to create and to copy.
#[derive(Debug, Clone, Copy)]
pub struct Evaluator<'a> {
    pub organization: &'a Organization,
    pub user: &'a User,
    pub base_role: Option<&'a BaseRole>,
    /// The time and mode for which access is evaluated.
    pub lens: EvalContext,
}

impl<'a> Evaluator<'a> {
    /// An evaluator for the user's actual access at `now`.
    #[inline]
    pub fn new(organization: &'a Organization, user: &'a User, now: Timestamp) -> Self {
        Self::with_context(
            organization,
            user,
            EvalContext { at: now, legacy: organization.in_legacy_mode(), as_if_live: false },
        )
    }

    /// An evaluator for the user's access under the given conditions.
    #[inline]
    pub fn with_context(organization: &'a Organization, user: &'a User, context: EvalContext) -> Self {
        Self { organization, user, base_role: organization.base_role_of(user), lens: context }
    }

    /// Whether the user may use `permission` on `target`. [`Self::decide`] also gives the reason.
    #[inline]
    pub fn allows(&self, permission: &Permission, target: Option<&Target<'_>>) -> bool {
        self.decide(permission, target).is_ok()
    }

    /// Returns the grant that allows `permission` on `target`, or the first rule that denies it. A capability
    /// ignores `target`.
    ///
    /// A deprecated permission is also allowed if its replacement is.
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

    /// Checks the two conditions that no grant overrides: the user is enabled, and the plan includes the
    /// permission.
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

    /// Whether narrower reaches and shares are ignored, as they are in a system organization.
    #[inline]
    pub(crate) fn only_system_counts(&self) -> bool {
        self.organization.settings().system && !self.lens.as_if_live
    }

    /// Whether every user may act on resources of this type without a role.
    pub fn is_open(&self, kind: ResourceTypeId) -> bool {
        self.organization.is_open(kind)
    }

    /// The first grant of `permission` that applies to `target`. Roles are tried before shares.
    fn grant_on(&self, permission: &Permission, target: &Target<'_>) -> Option<Grant<'a>> {
        if self.is_open(target.kind) {
            return Some(Grant { source: Source::Unowned, reach: None });
        }
        self.find_grant(permission, |source, reach| {
            self.covers(source, reach, target).then_some(Grant { source, reach: Some(reach) })
        })
        .or_else(|| self.share_on(permission, target))
    }

    /// Whether a grant from `source` at `reach` applies to `target`, taking the source's tag into account.
    #[inline]
    pub(crate) fn covers(&self, source: Source<'_>, reach: Reach, target: &Target<'_>) -> bool {
        source.only_tagged().is_none_or(|tag| target.tags.iter().any(|own| own == tag))
            && self.reaches(reach, target)
    }

    /// The first unexpired share of `target` that gives the user `permission`.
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

    /// Whether a share can give this user `permission` at all.
    pub(crate) fn shares_count(&self, permission: &Permission) -> bool {
        self.roles_apply() && !self.is_excluded_by_base_role(permission) && !self.only_system_counts()
    }

    /// Whether `holder` is this user or one of their groups.
    pub fn is(&self, holder: Holder) -> bool {
        holder.includes(self.user.id, &self.user.groups)
    }

    /// Everyone through whom the user can receive a share: each of their groups, and the user.
    pub fn holders(&self) -> impl Iterator<Item = Holder> + use<'a> {
        self.user.groups.iter().copied().map(Holder::Group).chain([Holder::User(self.user.id)])
    }

    /// Whether roles and shares apply to the user. They do not in legacy mode, or if the user's base role
    /// cannot be customized.
    #[inline]
    pub(crate) fn roles_apply(&self) -> bool {
        !self.lens.legacy && self.base_role.is_none_or(BaseRole::is_customizable)
    }

    /// Whether the catalog disables `permission` for the user's base role. If so, no role or share can grant
    /// it; only the base role's own permissions count.
    #[inline]
    pub fn is_excluded_by_base_role(&self, permission: &Permission) -> bool {
        self.base_role.is_some_and(|base| permission.disabled_for_roles.contains(&base.name))
    }

    /// The role of an assignment, or `None` if the assignment has expired or the role is gone.
    #[inline]
    pub(crate) fn assigned(&self, assignment: &Assignment) -> Option<&'a Role> {
        assignment.holds_at(self.lens.at).then(|| self.organization.role(&assignment.role))?
    }

    /// Calls `visit` on each source of the user's permissions until it returns `Some`: first the base role,
    /// then their own roles, then their groups' roles.
    ///
    /// Shares are not visited, because they are stored on resources.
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

    /// The reach of a role entry that does not state one.
    #[inline]
    pub(crate) fn default_reach(&self) -> Reach {
        self.base_role.map_or(Reach::Organization, |base| base.default_reach)
    }

    /// Calls `visit` on each effective grant of `permission` until it returns `Some`. Skips grants that are
    /// withheld from the user, or whose reach does not apply.
    #[inline]
    pub(crate) fn find_grant<T>(
        &self,
        permission: &Permission,
        mut visit: impl FnMut(Source<'a>, Reach) -> Option<T>,
    ) -> Option<T> {
        self.find_source(|source| {
            let reach = source.contents()?.1.reach(permission.id, self.default_reach())?;
            let is_withheld = match source {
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
            if counts && !is_withheld { visit(source, reach) } else { None }
        })
    }

    /// Whether `reach` covers `target` for this user. Only system reach extends to other organizations.
    #[inline]
    pub(crate) fn reaches(&self, reach: Reach, target: &Target<'_>) -> bool {
        let is_same_organization = target.organization.id() == self.organization.id();
        reach == Reach::System
            || (is_same_organization && target.is_within(reach, self.user.id, &self.user.groups))
    }

    /// The widest reach at which the user can use `permission`, ignoring shares and grants that are limited
    /// to a tag. A capability that they hold counts as `System`.
    pub fn reach(&self, permission: &Permission) -> Option<Reach> {
        self.widest(permission, false)
    }

    /// Like [`Self::reach`], but also counts grants that are limited to a tag.
    pub fn reach_with_tags(&self, permission: &Permission) -> Option<Reach> {
        self.widest(permission, true)
    }

    fn widest(&self, permission: &Permission, with_tags: bool) -> Option<Reach> {
        self.widest_through(permission, with_tags, &|_| true)
    }

    /// The widest reach of `permission`, using only the sources that `counts` accepts. Its replacement can
    /// widen the result, and its dependency can narrow it.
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

    /// Whether the user may use `permission` on any resource, including one that does not exist yet.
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

    /// The groups that a relative reach (own, group or division) covers for this user, on resources of type
    /// `kind`.
    pub fn groups_in_reach(&self, reach: Reach, kind: ResourceTypeId) -> BTreeSet<GroupId> {
        let (organization, user_groups) = (self.organization, self.user.groups.iter().copied());
        match (reach, organization.catalog().resource_type(kind).division) {
            (Reach::Own, _) => BTreeSet::new(),
            (Reach::Group, _) => user_groups.collect(),
            (_, Division::Below) => {
                user_groups.flat_map(|group| organization.levels_from(group)).flatten().collect()
            }
            (_, Division::Above) => user_groups.flat_map(|group| organization.lineage(group)).collect(),
        }
    }

    /// The role assignments of the user and of their groups, including expired ones.
    pub(crate) fn assignments(&self) -> impl Iterator<Item = &'a Assignment> + use<'a> {
        let organization = self.organization;
        let groups = self.user.groups.iter().filter_map(move |&id| organization.group(id));
        self.user.roles.iter().chain(groups.flat_map(|group| &group.roles))
    }

    /// The future times at which one of the user's roles or shares expires.
    pub fn expiries(&self) -> BTreeSet<Timestamp> {
        let shares = (self.holders().flat_map(|holder| self.organization.resources_shared_with(holder)))
            .flat_map(|resource| &resource.shares)
            .filter(|share| self.is(share.holder))
            .map(|share| &share.assignment);
        let assignments = self.assignments().chain(shares);
        assignments.filter_map(|assignment| assignment.until).filter(|&until| until > self.lens.at).collect()
    }
}
