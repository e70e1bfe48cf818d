//! Compares what a user's roles give in the two states: the reach of each permission, and the roles that they
//! may assign. Users with the same roles are compared once.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::{MatchId, Moment, PermissionMatch, PermissionMatches, UserStates};
use crate::decision::{Evaluator, Source};
use crate::model::catalog::Permission;
use crate::model::group::GroupId;
use crate::model::reach::Reach;
use crate::model::role::RoleId;

/// How far a user's roles give one permission. A capability counts as [`Reach::System`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct HeldReach {
    pub(crate) widest: Reach,
    /// The reach on records without a tag. It is less than `widest` only for a base role that is confined to
    /// a tag.
    pub(crate) untagged: Option<Reach>,
}

impl HeldReach {
    fn of(user: &Evaluator<'_>, permission: &Permission) -> Option<Self> {
        let widest = user.effective_reach(permission)?;
        let tags_matter = user.base_role.is_some_and(|base| base.only_tagged.is_some())
            && !permission.resource.is_some_and(|kind| user.is_open(kind));
        Some(Self { widest, untagged: if tags_matter { user.reach(permission) } else { Some(widest) } })
    }

    fn includes(self, is_wanted: fn(Reach) -> bool) -> bool {
        is_wanted(self.widest) || self.untagged.is_some_and(is_wanted)
    }
}

/// A permission that a user's roles give differently in the two states.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ReachChange {
    pub(crate) permission: MatchId,
    pub(crate) before: Option<HeldReach>,
    pub(crate) after: Option<HeldReach>,
    /// Whether a new catalog changes which records the reach covers.
    pub(crate) is_redefined: bool,
}

/// How what a user's roles give differs between the two states, at one moment.
#[derive(Debug, Default)]
pub(crate) struct RoleDiff {
    /// Users with the same roles share a diff, so this can key a cache.
    pub(crate) id: usize,
    /// Whether the change touches any of the user's roles. If not, nothing is compared and the lists are
    /// empty.
    is_touched: bool,
    /// Sorted by permission, with at most one for each.
    pub(crate) changes: Vec<ReachChange>,
    /// The permissions that have the same widest reach in both states.
    pub(crate) retained: Vec<MatchId>,
    /// Each role that the user can newly assign (`true`) or can no longer assign (`false`).
    pub(crate) assignable: Vec<(bool, RoleId)>,
}

impl RoleDiff {
    pub(crate) fn change_of(&self, permission: MatchId) -> Option<&ReachChange> {
        let index = self.changes.binary_search_by_key(&permission, |change| change.permission).ok()?;
        Some(&self.changes[index])
    }
}

/// A user's [`RoleDiff`] now, and after each of their roles ends.
#[derive(Debug)]
pub(crate) struct RoleTimeline {
    /// Users with the same roles and end dates share a timeline, so this can key a cache.
    pub(crate) id: usize,
    /// In order of time. The first is for now.
    pub(crate) diffs: Vec<(Moment, Rc<RoleDiff>)>,
}

impl RoleTimeline {
    /// Whether the change touches any of the user's roles, at any moment.
    pub(crate) fn is_touched(&self) -> bool {
        self.diffs.iter().any(|(_, diff)| diff.is_touched)
    }

    /// The diff that applies at a moment.
    pub(crate) fn at(&self, moment: Moment) -> &RoleDiff {
        let begun = self.diffs.partition_point(|(from, _)| *from <= moment);
        &self.diffs[begun - 1].1
    }
}

/// Everything about a user that decides what their roles give at one moment. It holds no dates, so that users
/// whose roles end on different days still have equal sets.
#[derive(Debug, PartialEq, Eq, Hash)]
struct RoleSet<'a> {
    disabled: bool,
    base_role: &'a Option<String>,
    custom_role: &'a Option<RoleId>,
    /// Each with the group that it comes through, if any.
    roles: Vec<(Option<GroupId>, &'a RoleId)>,
    sidebar_pages: &'a Option<Vec<String>>,
}

impl<'a> RoleSet<'a> {
    fn of(Evaluator { organization, user, lens, .. }: Evaluator<'a>) -> Self {
        let groups = user.groups.iter().filter_map(|&id| organization.group(id));
        let of_groups = groups.flat_map(|group| group.roles.iter().map(|role| (Some(group.id), role)));
        let assignments = user.roles.iter().map(|role| (None, role)).chain(of_groups);
        Self {
            disabled: user.disabled,
            base_role: &user.base_role,
            custom_role: &user.custom_role,
            roles: assignments
                .filter(|(_, assignment)| assignment.holds_at(lens.at))
                .map(|(group, assignment)| (group, &assignment.role))
                .collect(),
            sidebar_pages: &user.sidebar_pages,
        }
    }
}

/// Makes the [`RoleTimeline`] of one user after another, and caches the results by set of roles.
pub(crate) struct RoleComparer<'a> {
    permissions: &'a PermissionMatches<'a>,
    /// The roles that may give something different afterwards. `None` if any role may.
    changed_roles: Option<HashSet<&'a RoleId>>,
    diffs: HashMap<[Option<RoleSet<'a>>; 2], Rc<RoleDiff>>,
    timelines: HashMap<Vec<(Moment, usize)>, Rc<RoleTimeline>>,
}

impl<'a> RoleComparer<'a> {
    /// Compares the roles of every user. A change of catalog or of settings needs this.
    pub(crate) fn for_all_roles(permissions: &'a PermissionMatches<'a>) -> Self {
        Self { permissions, changed_roles: None, diffs: HashMap::default(), timelines: HashMap::default() }
    }

    /// Skips the users who have the same roles in both states, unless one of those is among `changed`.
    pub(crate) fn for_changed_roles(
        permissions: &'a PermissionMatches<'a>,
        changed: HashSet<&'a RoleId>,
    ) -> Self {
        Self { changed_roles: Some(changed), ..Self::for_all_roles(permissions) }
    }

    pub(crate) fn timeline(&mut self, user: UserStates<'a>) -> Rc<RoleTimeline> {
        let diffs: Vec<_> = user.moments([]).into_iter().map(|at| (at, self.diff(user.at(at)))).collect();
        let key = diffs.iter().map(|(moment, diff)| (*moment, diff.id)).collect();
        let id = self.timelines.len();
        self.timelines.entry(key).or_insert_with(|| Rc::new(RoleTimeline { id, diffs })).clone()
    }

    fn diff(&mut self, user: UserStates<'a>) -> Rc<RoleDiff> {
        let role_sets = [user.before, user.after].map(|state| state.map(RoleSet::of));
        if let Some(known) = self.diffs.get(&role_sets) {
            return known.clone();
        }
        let is_touched = role_sets[0] != role_sets[1] || self.has_changed_role(user);
        let found = if is_touched { self.compare(user) } else { RoleDiff::default() };
        let diff = Rc::new(RoleDiff { id: self.diffs.len(), is_touched, ..found });
        self.diffs.insert(role_sets, diff.clone());
        diff
    }

    fn has_changed_role(&self, user: UserStates<'_>) -> bool {
        let Some(changed) = &self.changed_roles else { return true };
        let find_changed = |source: Source<'_>| match source {
            Source::Role(role) | Source::GroupRole(_, role) => changed.get(&role.id),
            _ => None,
        };
        user.before.is_some_and(|before| before.find_source(find_changed).is_some())
    }

    fn compare(&self, user: UserStates<'_>) -> RoleDiff {
        let [could, can] = [user.before, user.after]
            .map(|state| state.as_ref().map(Evaluator::assignable_roles).unwrap_or_default());
        let assignable = could.symmetric_difference(&can).map(|id| (can.contains(id), id.clone())).collect();
        let mut diff = RoleDiff { assignable, ..RoleDiff::default() };
        for (id, permission) in self.permissions.iter() {
            let [before, after] = [(&user.before, permission.before), (&user.after, permission.after)]
                .map(|(state, permission)| HeldReach::of(state.as_ref()?, permission?));
            let mut is_redefined = false;
            if let Some((old, new)) = before.zip(after) {
                is_redefined =
                    self.permissions.catalog_changed() && covers_other_records(user, permission, new);
                diff.retained.extend((old.widest == new.widest).then_some(id));
            }
            if before != after || is_redefined {
                diff.changes.push(ReachChange { permission: id, before, after, is_redefined });
            }
        }
        diff
    }
}

/// Whether a new catalog changes the meaning of the reach that a user holds afterwards: the permission's
/// type, that type's ownership or division, or the tag to which the user's base role is confined.
fn covers_other_records(user: UserStates<'_>, permission: &PermissionMatch<'_>, held: HeldReach) -> bool {
    let (Some(before), Some(after)) = (user.before, user.after) else { return false };
    let [old_type, new_type] = [(before, permission.before), (after, permission.after)]
        .map(|(state, permission)| Some(state.organization.catalog().resource_type(permission?.resource?)));
    let Some(new_type) = new_type else { return false };
    let Some(old_type) = old_type else { return true };
    let [old_tag, new_tag] = [before, after].map(|state| state.base_role.map(|base| &base.only_tagged));
    let ownership_changed =
        new_type.ownership != old_type.ownership || new_type.owner_property != old_type.owner_property;
    new_type.name != old_type.name
        || (held.untagged != Some(held.widest) && old_tag != new_tag)
        || (held.includes(|reach| reach == Reach::Division) && new_type.division != old_type.division)
        || (held.includes(|reach| reach < Reach::Organization) && ownership_changed)
}
