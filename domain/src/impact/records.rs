//! What a plan does on single records: a share ends, an owner changes, or a group moves in the tree.
//!
//! Asking about every user and every record would cost their product. So this gathers the pairs whose
//! decision could have changed, and asks the evaluator about those.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{Effect, Pair};
use crate::catalog::{PermissionId, ResourceTypeId};
use crate::change::{Change, Transition};
use crate::decision::{Evaluator, Target};
use crate::group::GroupId;
use crate::organization::Organization;
use crate::reach::{Division, Ownership, Reach};
use crate::record::Record;
use crate::resource::{Holder, Resource};
use crate::user::UserId;

pub(super) struct RecordComparison<'a> {
    before: &'a Organization,
    after: &'a Organization,
    /// The groups whose divisions a move in the tree has changed, upwards or downwards.
    redrawn: BTreeSet<GroupId>,
    resource_role_changed: bool,
    /// For each user, the changed records that may have entered or left their reach.
    moved: HashMap<UserId, BTreeSet<Record>>,
    retagged: Vec<Record>,
}

fn record_of(resource: &Resource) -> Record {
    Record::Resource(resource.key.clone())
}

/// A user's own record and what they own, which count as being in their groups.
fn following(organization: &Organization, user: UserId) -> impl Iterator<Item = Record> {
    let catalog = organization.catalog();
    let owned = organization.resources_held_by(Holder::User(user)).filter(|resource| {
        catalog.declared_type(&resource.key.kind).is_some_and(|kind| kind.ownership == Ownership::User)
    });
    owned.map(|resource| record_of(resource)).chain([Record::User(user)])
}

/// The groups whose members cover a target with group reach, and those whose members do with division reach.
fn watching(target: &Target<'_>) -> [BTreeSet<GroupId>; 2] {
    let tree = target.organization;
    let divisions = match tree.catalog().resource_type(target.kind).division {
        Division::Below => target.homes().flat_map(|home| tree.lineage(home)).collect(),
        Division::Above => target.homes().flat_map(|home| tree.levels_from(home)).flatten().collect(),
    };
    [target.homes().collect(), divisions]
}

impl<'a> RecordComparison<'a> {
    pub(super) fn new(before: &'a Organization, after: &'a Organization, changes: &[Change]) -> Self {
        let mut comparison = Self {
            before,
            after,
            redrawn: BTreeSet::new(),
            resource_role_changed: false,
            moved: HashMap::default(),
            retagged: Vec::new(),
        };
        for change in changes {
            comparison.note(change);
        }
        comparison
    }

    fn note(&mut self, change: &Change) {
        match change {
            Change::Role(Transition { before, after }) => {
                self.resource_role_changed |= before.iter().chain(after).any(|role| role.resource.is_some());
            }
            Change::Group(Transition { before: Some(old), after: Some(new) }) if old.parent != new.parent => {
                let trees = [self.before, self.after];
                let [was, is] = trees.map(|tree| BTreeSet::from_iter(tree.ancestors(new.id).iter().copied()));
                self.redrawn.extend(&was ^ &is);
                self.redrawn.extend(trees.iter().flat_map(|tree| tree.levels_from(new.id)).flatten());
            }
            Change::User(Transition { before: Some(old), after })
                if after.as_ref().is_none_or(|new| new.groups != old.groups) =>
            {
                following(self.before, old.id).for_each(|record| self.note_moved(&record));
            }
            Change::Resource(Transition { before: Some(old), after: Some(new) }) => {
                self.note_moved(&record_of(old));
                self.retagged.extend((old.tags != new.tags).then(|| record_of(old)));
            }
            _ => {}
        }
    }

    fn note_moved(&mut self, record: &Record) {
        let (Some(old), Some(new)) = (record.target(self.before), record.target(self.after)) else { return };
        let mut holders: BTreeSet<Holder> = BTreeSet::new();
        for (old, new) in watching(&old).iter().zip(&watching(&new)) {
            holders.extend(old.symmetric_difference(new).copied().map(Holder::Group));
        }
        for target in [old, new] {
            holders.extend(target.owners.iter().copied().map(Holder::User));
            holders.extend(target.shares.iter().map(|share| share.holder));
        }
        for holder in holders {
            let users: Vec<UserId> = match holder {
                Holder::User(id) => vec![id],
                Holder::Group(id) => self.before.member_ids(id).chain(self.after.member_ids(id)).collect(),
            };
            for user in users {
                self.moved.entry(user).or_default().insert(record.clone());
            }
        }
    }

    /// What is confined to a tag follows no index.
    pub(super) fn may_concern_anyone(&self) -> bool {
        !self.retagged.is_empty()
            && self.after.catalog().base_roles.iter().any(|base| base.only_tagged.is_some())
    }

    /// Those into or out of whose reach a record may have moved.
    pub(super) fn holders(&self) -> impl Iterator<Item = Holder> {
        let users = self.moved.keys().copied().map(Holder::User);
        users.chain(self.redrawn.iter().copied().map(Holder::Group))
    }

    /// Whether anything but the user's own roles could change a decision about them.
    pub(super) fn may_concern(&self, user: UserId, pair: Pair<'_>) -> bool {
        self.scope_may_differ(pair)
            || self.resource_role_changed
            || !self.retagged.is_empty()
            || self.moved.contains_key(&user)
    }

    fn scope_may_differ(&self, pair: Pair<'_>) -> bool {
        let Some((old, new)) = pair.before.zip(pair.after) else { return false };
        old.user.groups != new.user.groups || old.user.groups.iter().any(|group| self.redrawn.contains(group))
    }

    /// Every decision about a stored record that changes, apart from some that a change of reach explains.
    pub(super) fn compare(
        &self,
        user: UserId,
        pair: Pair<'_>,
        roles_touched: bool,
    ) -> BTreeSet<(PermissionId, Effect)> {
        let mut flips = BTreeSet::new();
        for record in self.candidates(user, pair, roles_touched) {
            let (Some(old), Some(new)) = (record.target(self.before), record.target(self.after)) else {
                continue;
            };
            for permission in self.after.catalog().permissions_on(new.kind) {
                let had = pair.before.is_some_and(|before| before.allows(permission, Some(&old)));
                let has = pair.after.is_some_and(|after| after.allows(permission, Some(&new)));
                if had != has {
                    let effect = if has { Effect::GainsOn } else { Effect::LosesOn };
                    flips.insert((permission.id, effect(vec![record.clone()])));
                }
            }
        }
        flips
    }

    fn candidates(&self, user: UserId, pair: Pair<'_>, roles_touched: bool) -> BTreeSet<Record> {
        let mut records = self.moved.get(&user).cloned().unwrap_or_default();
        let scope_may_differ = self.scope_may_differ(pair);
        for state in [pair.before, pair.after].into_iter().flatten() {
            if roles_touched || self.resource_role_changed || scope_may_differ {
                let shared =
                    state.holders().flat_map(|holder| state.organization.resources_shared_with(holder));
                records.extend(shared.map(|resource| record_of(resource)));
            }
            // What is confined to a tag follows no index, and few people have such a base role.
            if state.base_role.is_some_and(|base| base.only_tagged.is_some()) {
                records.extend(self.retagged.iter().cloned());
                if roles_touched || scope_may_differ {
                    records.extend(self.kinds().flat_map(|kind| Record::all(self.after, kind)));
                }
            }
        }
        if let Some((before, after)) = pair.before.zip(pair.after).filter(|_| scope_may_differ) {
            for kind in self.kinds() {
                self.gather_scope_change(before, after, kind, &mut records);
            }
        }
        records
    }

    fn kinds(&self) -> impl Iterator<Item = ResourceTypeId> {
        let declared = self.after.catalog().declared_types().map(|kind| kind.id);
        declared.chain([ResourceTypeId::USER, ResourceTypeId::GROUP])
    }

    /// Adds the records of the groups that a relative reach covers in one state and not in the other.
    fn gather_scope_change(
        &self,
        before: Evaluator<'_>,
        after: Evaluator<'_>,
        kind: ResourceTypeId,
        records: &mut BTreeSet<Record>,
    ) {
        let permissions = self.after.catalog().permissions_on(kind);
        let reaches: BTreeSet<Reach> = permissions
            .filter_map(|permission| before.reach(permission).min(after.reach(permission)))
            .filter(|reach| reach.is_relative())
            .collect();
        let groups: BTreeSet<GroupId> = (reaches.into_iter())
            .flat_map(|reach| &before.groups_in_reach(reach, kind) ^ &after.groups_in_reach(reach, kind))
            .collect();
        for (group, tree) in groups.into_iter().flat_map(|group| [(group, self.before), (group, self.after)])
        {
            let held = tree.resources_held_by(Holder::Group(group)).map(|resource| record_of(resource));
            let of_members = tree.members(group).flat_map(|member| following(tree, member.id));
            let is_of_kind = |record: &Record| record.target(tree).is_some_and(|target| target.kind == kind);
            records.extend(held.chain(of_members).chain([Record::Group(group)]).filter(is_of_kind));
        }
    }
}
