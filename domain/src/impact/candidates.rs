//! Finds the users and records that a plan could affect, so that the cost of a preview depends on what the
//! plan touches and not on the size of the organization. Both sets may hold too many, but never too few.

use foldhash::HashSet;
use jiff::Timestamp;

use super::engine::{BorrowedRecord, RoleComparer, States, UserStates};
use crate::decision::Evaluator;
use crate::model::catalog::{ResourceType, ResourceTypeId};
use crate::model::change::{Change, Transition};
use crate::model::group::GroupId;
use crate::model::reach::{Division, Ownership, Reach};
use crate::model::resource::{Holder, Resource};
use crate::model::role::RoleId;
use crate::model::user::{User, UserId};
use crate::organization::Organization;

/// The users and records to compare. The same plan always gives them in the same order.
pub(super) struct Candidates<'a> {
    pub(super) users: Vec<UserId>,
    /// Leaves out the records on which a decision can change only because a role's reach does, and may repeat
    /// others. It is lazy, so that each record is classified while it is still in the processor's cache.
    pub(super) records: Box<dyn Iterator<Item = BorrowedRecord<'a>> + 'a>,
}

impl<'a> Candidates<'a> {
    pub(super) fn find<E>(
        states: States<'a>,
        changes: &'a [Change],
        changed_roles: HashSet<&RoleId>,
        roles: &mut RoleComparer<'a>,
        now: Timestamp,
        checkpoint: &impl Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut search = Search { states, found: Found::default() };
        for change in changes {
            checkpoint()?;
            search.note_change(change);
        }
        sorted(changed_roles).into_iter().for_each(|role| search.note_role(role));
        let changed_divisions = search.note_tree_moves();
        let users = search.users();
        for &user in &users {
            checkpoint()?;
            search.note_user(UserStates::of(states, user, now), roles, &changed_divisions);
        }
        Ok(Self { users, records: search.records() })
    }
}

/// The roles that may give or assign something different afterwards: those that the plan writes, and those
/// that list, in their `assigns`, a role that it creates or deletes.
pub(super) fn changed_roles<'a>(states: States<'a>, changes: &'a [Change]) -> HashSet<&'a RoleId> {
    let written = |change: &'a Change| match change {
        Change::Role(role) => Some(&role.before.as_ref().or(role.after.as_ref())?.id),
        _ => None,
    };
    let mut changed: HashSet<&RoleId> = changes.iter().filter_map(written).collect();
    let is_created_or_deleted = |id: &RoleId| states[0].role(id).is_some() != states[1].role(id).is_some();
    if changed.iter().any(|id| is_created_or_deleted(id)) {
        let roles = states[0].roles().into_iter();
        changed
            .extend(roles.filter(|role| role.assigns.iter().any(is_created_or_deleted)).map(|role| &role.id));
    }
    changed
}

/// A search for candidates. Its `note_` methods collect leads, which `users` and `records` then follow.
struct Search<'a> {
    states: States<'a>,
    found: Found<'a>,
}

/// What a search has learned so far.
#[derive(Default)]
struct Found<'a> {
    all_users: bool,
    all_records: bool,
    any_tag_changed: bool,
    /// These users, and the members of these groups, are candidates.
    holders: HashSet<Holder>,
    records: Vec<BorrowedRecord<'a>>,
    /// The records that are shared with these users and groups are candidates.
    share_holders: HashSet<Holder>,
    /// These users' own records are candidates, and so are the resources that take their groups from these
    /// users.
    owners: HashSet<UserId>,
    /// The groups that a user has joined or left.
    joined_or_left: HashSet<GroupId>,
    /// The groups that a record has entered or left, for types whose division extends downwards.
    entered_or_left_below: HashSet<GroupId>,
    /// The same, for types whose division extends upwards.
    entered_or_left_above: HashSet<GroupId>,
    /// The groups that have a new parent.
    moved: HashSet<GroupId>,
    /// The ancestors that those groups have gained or lost.
    ancestors_changed: HashSet<GroupId>,
    /// The group and division reaches that are held by users whose groups or divisions change.
    relative_reaches: HashSet<(ResourceTypeId, Reach)>,
    /// The ids of the role diffs that have been searched for those reaches.
    diffs_seen: HashSet<usize>,
}

impl<'a> Search<'a> {
    /// The types whose records are compared one by one.
    fn types(&self) -> impl Iterator<Item = &'a ResourceType> + use<'a> {
        let catalog = self.states[1].catalog();
        let intrinsic = [ResourceTypeId::USER, ResourceTypeId::GROUP].map(|id| catalog.resource_type(id));
        catalog.declared_types().chain(intrinsic)
    }

    fn note_change(&mut self, change: &'a Change) {
        match change {
            Change::Organization(_) => self.found.all_users = true,
            Change::User(Transition { before, after }) => {
                self.found.holders.extend(before.iter().chain(after).map(|user| Holder::User(user.id)));
                if let Some(old) = before {
                    self.note_membership(old, after.as_ref().map_or(&[], |new| &new.groups));
                }
            }
            // A user who has a role or a group only afterwards has a change of their own, so the old state
            // suffices.
            Change::Group(Transition { before: Some(old), after }) => {
                if after.as_ref().is_none_or(|new| new.roles != old.roles) {
                    self.found.holders.insert(Holder::Group(old.id));
                }
                if after.as_ref().is_some_and(|new| new.parent != old.parent) {
                    self.found.moved.insert(old.id);
                }
            }
            Change::Resource(Transition { before: Some(old), .. }) => self.note_resource(old),
            Change::Role(_) | Change::Group(_) | Change::Resource(_) => {}
        }
    }

    fn note_membership(&mut self, old: &User, new_groups: &[GroupId]) {
        for group in in_one_only(old.groups.iter().copied(), new_groups.iter().copied()) {
            self.found.owners.insert(old.id);
            if self.found.joined_or_left.insert(group) {
                for kind in self.types().filter(|kind| kind.ownership == Ownership::User) {
                    self.note_entered_or_left(kind, group);
                }
            }
        }
    }

    fn note_entered_or_left(&mut self, kind: &ResourceType, group: GroupId) {
        match kind.division {
            Division::Below => self.found.entered_or_left_below.insert(group),
            Division::Above => self.found.entered_or_left_above.insert(group),
        };
    }

    fn note_resource(&mut self, resource: &'a Resource) {
        let record = record_of(resource);
        let [Some(old), Some(new)] = self.states.map(|state| record.to_record().target(state)) else {
            return;
        };
        for group in in_one_only(old.effective_groups(), new.effective_groups()) {
            self.note_entered_or_left(self.states[1].catalog().resource_type(new.kind), group);
        }
        let [old_owners, new_owners] = [old, new].map(|target| target.owners.iter().copied());
        self.found.holders.extend(in_one_only(old_owners, new_owners).into_iter().map(Holder::User));
        let [old_shares, new_shares] =
            [old, new].map(|target| target.shares.iter().map(|share| (share.holder, &share.assignment)));
        self.found.holders.extend(in_one_only(old_shares, new_shares).into_iter().map(|(holder, _)| holder));
        self.found.any_tag_changed |= old.tags != new.tags;
        self.found.records.push(record);
    }

    fn note_role(&mut self, id: &RoleId) {
        let before = self.states[0];
        let Some(role) = before.role(id) else { return };
        self.found.holders.extend(before.users_having(role).into_iter().map(|user| Holder::User(user.id)));
        for resource in before.resources_sharing_role(id) {
            let shares = resource.shares.iter().filter(|share| share.assignment.role == *id);
            self.found.holders.extend(shares.map(|share| share.holder));
            self.found.records.push(record_of(resource));
        }
    }

    /// Returns the groups whose divisions have changed, downwards or upwards.
    fn note_tree_moves(&mut self) -> HashSet<GroupId> {
        for &group in &self.found.moved {
            let [old, new] = self.states.map(|state| state.ancestors(group).iter().copied());
            self.found.ancestors_changed.extend(in_one_only(old, new));
        }
        let mut changed_divisions = self.found.ancestors_changed.clone();
        if self.types().any(|kind| kind.division == Division::Above) {
            changed_divisions.extend(self.with_descendants(&self.found.moved));
        }
        self.found.holders.extend(changed_divisions.iter().copied().map(Holder::Group));
        changed_divisions
    }

    fn users(&self) -> Vec<UserId> {
        let [before, after] = self.states;
        if self.found.all_users {
            return sorted(before.users().chain(after.users()).map(|user| user.id));
        }
        let reaching = (self.with_ancestors(&self.found.entered_or_left_below).into_iter())
            .chain(self.with_descendants(&self.found.entered_or_left_above));
        let mut holders = self.found.holders.clone();
        holders.extend(reaching.map(Holder::Group));
        let mut users = Vec::new();
        for holder in holders {
            match holder {
                Holder::User(id) => users.push(id),
                Holder::Group(id) => users.extend(before.member_ids(id)),
            }
        }
        if self.found.any_tag_changed {
            let is_confined =
                |user: &User| before.base_role_of(user).is_some_and(|it| it.only_tagged.is_some());
            users.extend(before.users().filter(|user| is_confined(user)).map(|user| user.id));
        }
        sorted(users)
    }

    /// Notes the unchanged records on which a decision could differ because the user's roles or groups
    /// change.
    fn note_user(
        &mut self,
        user: UserStates<'a>,
        roles: &mut RoleComparer<'a>,
        changed_divisions: &HashSet<GroupId>,
    ) {
        let timeline = roles.timeline(user);
        let coverage_changes = user.before.zip(user.after).is_some_and(|(old, new)| {
            old.user.groups != new.user.groups
                || old.user.groups.iter().any(|group| changed_divisions.contains(group))
        });
        if !coverage_changes && !timeline.is_touched() {
            return;
        }
        for state in user.evaluators() {
            self.found.share_holders.extend(state.holders());
            // No index leads from a tag to its records, and few people have such a base role.
            self.found.all_records |= state.base_role.is_some_and(|base| base.only_tagged.is_some());
        }
        for (moment, diff) in timeline.diffs.iter().filter(|_| coverage_changes) {
            if let UserStates { before: Some(old), after: Some(new) } = user.at(*moment)
                && self.found.diffs_seen.insert(diff.id)
            {
                self.found.relative_reaches.extend(relative_reaches(old, new));
            }
        }
    }

    /// The groups that a group or division reach may cover in one state and not in the other.
    fn groups_with_changed_coverage(&self) -> HashSet<GroupId> {
        let Found { relative_reaches, joined_or_left, moved, ancestors_changed, .. } = &self.found;
        let mut groups = joined_or_left.clone();
        let holds_division = |direction: Division| {
            self.types().any(|kind| {
                kind.division == direction && relative_reaches.contains(&(kind.id, Reach::Division))
            })
        };
        if holds_division(Division::Below) {
            groups.extend(self.with_descendants(&(joined_or_left | moved)));
        }
        if holds_division(Division::Above) {
            groups.extend(self.with_ancestors(joined_or_left).union(ancestors_changed));
        }
        groups
    }

    fn records(mut self) -> Box<dyn Iterator<Item = BorrowedRecord<'a>> + 'a> {
        let before = self.states[0];
        if self.found.all_records {
            let resources = before.catalog().declared_types().flat_map(|kind| before.resources(&kind.name));
            let all = (before.users().map(|user| BorrowedRecord::User(user.id)))
                .chain(before.groups().map(|group| BorrowedRecord::Group(group.id)))
                .chain(resources.map(|resource| record_of(resource)));
            return Box::new(sorted(all).into_iter());
        }
        // A record that has changed is a candidate already, so the indexes of the state before suffice.
        if !self.found.relative_reaches.is_empty() {
            for group in sorted(self.groups_with_changed_coverage()) {
                let held = before.resources_held_by(Holder::Group(group)).map(|resource| record_of(resource));
                self.found.records.extend(held.chain([BorrowedRecord::Group(group)]));
                self.found.owners.extend(before.member_ids(group));
            }
        }
        let Found { records, owners, share_holders, .. } = self.found;
        let follows_owners = move |resource: &Resource| {
            let kind = before.catalog().declared_type(&resource.key.kind);
            kind.is_some_and(|kind| kind.ownership == Ownership::User)
        };
        let following = sorted(owners).into_iter().flat_map(move |owner| {
            let owned = before.resources_held_by(Holder::User(owner)).filter(move |it| follows_owners(it));
            owned.map(|resource| record_of(resource)).chain([BorrowedRecord::User(owner)])
        });
        let shared =
            sorted(share_holders).into_iter().flat_map(|holder| before.resources_shared_with(holder));
        Box::new(records.into_iter().chain(following).chain(shared.map(|resource| record_of(resource))))
    }

    /// These groups and all that are above them, in either state.
    fn with_ancestors(&self, groups: &HashSet<GroupId>) -> HashSet<GroupId> {
        let in_state = |state: &'a Organization| groups.iter().flat_map(move |&group| state.lineage(group));
        self.states.into_iter().flat_map(in_state).collect()
    }

    /// These groups and all that are below them, in either state.
    fn with_descendants(&self, groups: &HashSet<GroupId>) -> HashSet<GroupId> {
        let (mut found, mut unvisited) = (groups.clone(), Vec::from_iter(groups.iter().copied()));
        while let Some(parent) = unvisited.pop() {
            let children = self.states.iter().flat_map(|state| state.children(Some(parent)));
            unvisited.extend(children.map(|child| child.id).filter(|&child| found.insert(child)));
        }
        found
    }
}

/// The reaches that depend on a user's groups, and that they hold both before and after.
fn relative_reaches(old: Evaluator<'_>, new: Evaluator<'_>) -> impl Iterator<Item = (ResourceTypeId, Reach)> {
    let permissions = new.organization.catalog().permissions();
    permissions
        .filter_map(move |one| Some((one.resource?, old.reach(one).min(new.reach(one))?)))
        .filter(|(_, reach)| matches!(reach, Reach::Group | Reach::Division))
}

fn record_of(resource: &Resource) -> BorrowedRecord<'_> {
    BorrowedRecord::Resource(&resource.key)
}

/// The symmetric difference.
fn in_one_only<T: Copy + Eq + std::hash::Hash>(
    one: impl Iterator<Item = T>,
    other: impl Iterator<Item = T>,
) -> Vec<T> {
    let (one, other): (HashSet<T>, HashSet<T>) = (one.collect(), other.collect());
    one.symmetric_difference(&other).copied().collect()
}

/// Sorted, without duplicates.
fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}
