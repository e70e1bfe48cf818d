//! A partition of records into classes, each of which gets the same decisions for one user.
//!
//! A decision about a record depends only on its type, the narrowest reach that covers it for the user,
//! whether it carries the tag of their base role, and what is shared with them on it. Records that agree in
//! these facts form one class, so the evaluator needs to be asked about only one of them.

use std::collections::BTreeSet;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};
use jiff::Timestamp;

use super::{States, UserStates, digest};
use crate::decision::Target;
use crate::decision::record_ref::RecordRef;
use crate::model::catalog::ResourceTypeId;
use crate::model::group::GroupId;
use crate::model::reach::Reach;
use crate::model::resource::{Holder, ResourceKey, Share};
use crate::model::role::{Assignment, RoleId};
use crate::model::user::UserId;

/// An index into [`States`]: 0 is before the change, and 1 is after it.
pub(super) type State = usize;
// Positions in the lists of one partition.
pub(super) type BundleId = usize;
pub(super) type FactId = usize;
pub(crate) type ClassId = usize;

/// A borrowed [`RecordRef`]. A preview handles many records and lists few, so it copies only those that it
/// lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum BorrowedRecord<'a> {
    User(UserId),
    Group(GroupId),
    Resource(&'a ResourceKey),
}

impl BorrowedRecord<'_> {
    pub(crate) fn to_record(self) -> RecordRef {
        match self {
            Self::User(id) => RecordRef::User(id),
            Self::Group(id) => RecordRef::Group(id),
            Self::Resource(key) => RecordRef::Resource(key.clone()),
        }
    }
}

/// Something that is true of a user and a record, and that a decision can depend on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fact<'a> {
    /// This reach covers the record for the user.
    Within(Reach),
    /// The record has the tag to which the user's base role is confined.
    Tagged,
    /// The record is shared with the user as this role, until this time.
    Shared(&'a RoleId, Option<Timestamp>),
}

/// All the facts about a user and a record, in one state.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Relation<'a> {
    /// `None` if the record does not exist in this state.
    kind: Option<ResourceTypeId>,
    narrowest_reach: Reach,
    is_tagged: bool,
    shares: BTreeSet<(&'a RoleId, Option<Timestamp>)>,
}

/// What the records of one class have in common.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct ClassKey<'a> {
    relations: [Relation<'a>; 2],
    /// The reader may not see these records. They get a class of their own, so that they are counted
    /// separately.
    is_hidden: bool,
}

/// The size of a set of records, and a digest of it that does not depend on how the set was divided.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct SetSummary {
    pub(crate) count: usize,
    digest: u64,
}

impl SetSummary {
    pub(crate) fn plus(self, other: Self) -> Self {
        Self { count: self.count + other.count, digest: self.digest.wrapping_add(other.digest) }
    }

    fn minus(self, other: Self) -> Self {
        Self { count: self.count - other.count, digest: self.digest.wrapping_sub(other.digest) }
    }
}

/// Records with the same type, owners, groups and tags, which are in the same class for every user.
struct Bundle<'a> {
    records: Vec<BorrowedRecord<'a>>,
    summary: SetSummary,
    class: ClassId,
    /// Its index among the bundles of that class.
    position: usize,
}

#[derive(Default)]
struct ClassContents {
    bundles: Vec<BundleId>,
    summary: SetSummary,
}

/// The records, divided into classes for one user. Adding a fact moves a bundle to another class, and moves
/// can be undone, so one partition serves each user in turn.
pub(crate) struct Partition<'a> {
    states: States<'a>,
    bundles: Vec<Bundle<'a>>,
    classes: IndexMap<ClassKey<'a>, ClassContents, RandomState>,
    /// The classes that hold any record.
    occupied: BTreeSet<ClassId>,
    facts: IndexSet<(State, Fact<'a>), RandomState>,
    /// Caches the class that results from adding a fact to a class.
    transitions: HashMap<(ClassId, FactId), ClassId>,
    /// Each move that has been made: the bundle, and its class and position before.
    undo_log: Vec<(BundleId, ClassId, usize)>,
}

impl<'a> Partition<'a> {
    pub(super) fn new(states: States<'a>) -> Self {
        Self {
            states,
            bundles: Vec::new(),
            classes: IndexMap::default(),
            occupied: BTreeSet::new(),
            facts: IndexSet::default(),
            transitions: HashMap::default(),
            undo_log: Vec::new(),
        }
    }

    /// Adds an empty bundle for records of these types, before and after. It starts in the class that has no
    /// facts.
    pub(super) fn add_bundle(&mut self, kinds: [Option<ResourceTypeId>; 2], is_hidden: bool) -> BundleId {
        let relations = kinds.map(|kind| Relation {
            kind,
            narrowest_reach: Reach::Organization,
            is_tagged: false,
            shares: BTreeSet::new(),
        });
        let (bundle, class) = (self.bundles.len(), self.class_for(ClassKey { relations, is_hidden }));
        self.bundles.push(Bundle { records: Vec::new(), summary: SetSummary::default(), class, position: 0 });
        self.put_in(bundle, class, self.classes[class].bundles.len());
        bundle
    }

    pub(super) fn add_record(&mut self, bundle: BundleId, record: BorrowedRecord<'a>) {
        let (bundle, one) = (&mut self.bundles[bundle], SetSummary { count: 1, digest: digest(record) });
        bundle.records.push(record);
        bundle.summary = bundle.summary.plus(one);
        let contents = &mut self.classes[bundle.class];
        contents.summary = contents.summary.plus(one);
    }

    pub(super) fn fact_id(&mut self, state: State, fact: Fact<'a>) -> FactId {
        self.facts.insert_full((state, fact)).0
    }

    /// The classes that hold any record.
    pub(crate) fn classes(&self) -> impl Iterator<Item = Class<'_>> {
        self.occupied.iter().filter_map(|&id| {
            let (key, contents) = self.classes.get_index(id)?;
            Some(Class { id, key, contents, partition: self })
        })
    }

    fn class_for(&mut self, key: ClassKey<'a>) -> ClassId {
        let entry = self.classes.entry(key);
        let id = entry.index();
        entry.or_default();
        id
    }

    fn class_with(&mut self, class: ClassId, fact: FactId) -> ClassId {
        if let Some(&known) = self.transitions.get(&(class, fact)) {
            return known;
        }
        let (mut key, (state, added)) = (self.classes.keys()[class].clone(), self.facts[fact]);
        let relation = &mut key.relations[state];
        match added {
            Fact::Within(reach) => relation.narrowest_reach = relation.narrowest_reach.min(reach),
            Fact::Tagged => relation.is_tagged = true,
            Fact::Shared(role, until) => _ = relation.shares.insert((role, until)),
        }
        let next = self.class_for(key);
        self.transitions.insert((class, fact), next);
        next
    }

    /// Moves a bundle to the class in which this fact also holds.
    pub(super) fn add_fact(&mut self, bundle: BundleId, fact: FactId) {
        let Bundle { class, position, .. } = self.bundles[bundle];
        let next = self.class_with(class, fact);
        if next != class {
            self.undo_log.push((bundle, class, position));
            self.take_out(bundle);
            self.put_in(bundle, next, self.classes[next].bundles.len());
        }
    }

    /// How many moves have been made and not undone.
    pub(super) fn move_count(&self) -> usize {
        self.undo_log.len()
    }

    /// Undoes all but the first `move_count` moves. It restores the order within each class too, so that
    /// users with the same facts get the same examples.
    pub(super) fn undo_to(&mut self, move_count: usize) {
        while self.undo_log.len() > move_count
            && let Some((bundle, class, position)) = self.undo_log.pop()
        {
            self.take_out(bundle);
            self.put_in(bundle, class, position);
        }
    }

    fn take_out(&mut self, bundle: BundleId) {
        let Bundle { class, position, summary, .. } = self.bundles[bundle];
        let contents = &mut self.classes[class];
        contents.summary = contents.summary.minus(summary);
        contents.bundles.swap_remove(position);
        if let Some(&displaced) = contents.bundles.get(position) {
            self.bundles[displaced].position = position;
        } else if contents.bundles.is_empty() {
            self.occupied.remove(&class);
        }
    }

    fn put_in(&mut self, bundle: BundleId, class: ClassId, position: usize) {
        let contents = &mut self.classes[class];
        let last = contents.bundles.len();
        if last == 0 {
            self.occupied.insert(class);
        }
        contents.summary = contents.summary.plus(self.bundles[bundle].summary);
        contents.bundles.push(bundle);
        contents.bundles.swap(position, last);
        self.bundles[contents.bundles[last]].position = last;
        (self.bundles[bundle].class, self.bundles[bundle].position) = (class, position);
    }
}

/// Records about which every decision is the same for one user.
#[derive(Clone, Copy)]
pub(crate) struct Class<'a> {
    /// Two users with the same roles get the same decisions on their classes with the same id.
    pub(crate) id: ClassId,
    key: &'a ClassKey<'a>,
    contents: &'a ClassContents,
    partition: &'a Partition<'a>,
}

impl<'a> Class<'a> {
    pub(crate) fn summary(self) -> SetSummary {
        self.contents.summary
    }

    pub(crate) fn is_hidden(self) -> bool {
        self.key.is_hidden
    }

    pub(crate) fn is_shared(self) -> bool {
        self.key.relations.iter().any(|relation| !relation.shares.is_empty())
    }

    /// Whether the same facts hold for the user and these records before and after.
    pub(crate) fn is_unchanged(self) -> bool {
        self.key.relations[0] == self.key.relations[1]
    }

    /// The end dates of the user's shares on these records.
    pub(crate) fn share_endings(self) -> impl Iterator<Item = Timestamp> {
        self.key.relations.iter().flat_map(|relation| &relation.shares).filter_map(|&(_, until)| until)
    }

    /// How many of the user's shares on these records have ended by the time at which `user` is evaluated.
    pub(crate) fn ended_shares(self, user: UserStates<'_>) -> usize {
        self.share_endings().filter(|&end| Some(end) <= user.time()).count()
    }

    pub(crate) fn records(self) -> impl Iterator<Item = RecordRef> {
        let bundles = self.contents.bundles.iter().map(move |&bundle| &self.partition.bundles[bundle]);
        bundles.flat_map(|bundle| bundle.records.iter().map(|record| record.to_record()))
    }

    /// Calls `ask` with one of the records, before and after, as a target for decisions about `user`. Other
    /// people's shares are left off it, because each decision would scan them, and there may be thousands.
    pub(super) fn with_sample<T>(self, user: UserId, ask: impl FnOnce([Option<Target<'_>>; 2]) -> T) -> T {
        let share = |&(role, until): &(&RoleId, Option<Timestamp>)| Share {
            holder: Holder::User(user),
            assignment: Assignment { role: role.clone(), until },
        };
        let shares = self.key.relations.each_ref().map(|it| Vec::from_iter(it.shares.iter().map(share)));
        ask([0, 1].map(|state| {
            let target = self.records().next()?.target(self.partition.states[state])?;
            Some(Target { shares: &shares[state], ..target })
        }))
    }
}
