//! Divides records into the classes that the evaluator cannot tell apart for a user.
//!
//! A decision about a record depends only on its type, the narrowest reach that covers it for the user,
//! whether it carries their base role's tag, and what is shared with them on it. Records that agree in these
//! facts are one class, and the evaluator need be asked about only one of them.
//!
//! Classifying every record for every user would cost their product. Instead, each fact comes to a user by a
//! route, such as being in a group or being an owner. Each user's routes are sorted with the widest first,
//! and users are visited in the order of those lists. Going from one user to the next then undoes and applies
//! only the routes in which they differ: a large group is applied once for all its members, and each member
//! adds only their own records and smaller groups.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};
use jiff::Timestamp;

use super::digest;
use crate::authority::Authority;
use crate::decision::Target;
use crate::decision::record_ref::RecordRef;
use crate::model::catalog::ResourceTypeId;
use crate::model::group::GroupId;
use crate::model::reach::{Division, Reach};
use crate::model::resource::{Holder, ResourceKey, Share};
use crate::model::role::{Assignment, RoleId};
use crate::model::user::UserId;
use crate::organization::Organization;

/// An index into a pair of states: 0 is before the change, and 1 after it.
type State = usize;
pub(crate) type ClassId = usize;

/// A borrowed [`RecordRef`]. A preview handles many records and lists few, so it copies only those that it lists.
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

/// A way in which facts about records come to hold for a user.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Route<'a> {
    /// They are this user, or a member of this group.
    Is(Holder),
    /// They are in this group or one below it. This matters for types whose division runs upwards.
    Under(GroupId),
    /// Their base role is confined to this tag.
    ConfinedTo(&'a str),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Fact<'a> {
    Within(Reach),
    Tagged,
    Shared(&'a RoleId, Option<Timestamp>),
}

/// All that a decision can know about a user and a record, in one state.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Relation<'a> {
    /// `None` if the record does not exist in this state.
    kind: Option<ResourceTypeId>,
    narrowest_reach: Reach,
    is_tagged: bool,
    shares: BTreeSet<(&'a RoleId, Option<Timestamp>)>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct ClassKey<'a> {
    relations: [Relation<'a>; 2],
    /// The reader may not see these records. They are a class apart so that they can be counted apart.
    is_hidden: bool,
}

/// The size of a set of records, and a digest of it that does not depend on how the set was divided.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tally {
    pub(crate) count: usize,
    digest: u64,
}

impl Tally {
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
    tally: Tally,
    class: ClassId,
    /// Its index among the bundles of that class.
    position: usize,
}

#[derive(Default)]
struct Contents {
    bundles: Vec<usize>,
    tally: Tally,
}

/// The records, divided into classes for one user.
pub(crate) struct Partition<'a> {
    states: [&'a Organization; 2],
    bundles: Vec<Bundle<'a>>,
    classes: IndexMap<ClassKey<'a>, Contents, RandomState>,
    occupied: BTreeSet<ClassId>,
    facts: IndexSet<(State, Fact<'a>), RandomState>,
    /// Caches the class that results from adding a fact to a class.
    transitions: HashMap<(ClassId, usize), ClassId>,
    /// Each move that has been made: the bundle, and its class and position before.
    undo_log: Vec<(usize, ClassId, usize)>,
}

impl<'a> Partition<'a> {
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

    fn class_with(&mut self, class: ClassId, fact: usize) -> ClassId {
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

    fn add_fact(&mut self, bundle: usize, fact: usize) {
        let Bundle { class, position, .. } = self.bundles[bundle];
        let next = self.class_with(class, fact);
        if next != class {
            self.undo_log.push((bundle, class, position));
            self.take_out(bundle);
            self.put_in(bundle, next, self.classes[next].bundles.len());
        }
    }

    /// Restores the order within each class too, so that people who are alike get the same examples.
    fn undo_to(&mut self, log_length: usize) {
        while self.undo_log.len() > log_length
            && let Some((bundle, class, position)) = self.undo_log.pop()
        {
            self.take_out(bundle);
            self.put_in(bundle, class, position);
        }
    }

    fn take_out(&mut self, bundle: usize) {
        let Bundle { class, position, tally, .. } = self.bundles[bundle];
        let contents = &mut self.classes[class];
        contents.tally = contents.tally.minus(tally);
        contents.bundles.swap_remove(position);
        if let Some(&displaced) = contents.bundles.get(position) {
            self.bundles[displaced].position = position;
        } else if contents.bundles.is_empty() {
            self.occupied.remove(&class);
        }
    }

    fn put_in(&mut self, bundle: usize, class: ClassId, position: usize) {
        let contents = &mut self.classes[class];
        let last = contents.bundles.len();
        if last == 0 {
            self.occupied.insert(class);
        }
        contents.tally = contents.tally.plus(self.bundles[bundle].tally);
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
    contents: &'a Contents,
    partition: &'a Partition<'a>,
}

impl<'a> Class<'a> {
    pub(crate) fn tally(self) -> Tally {
        self.contents.tally
    }

    pub(crate) fn is_hidden(self) -> bool {
        self.key.is_hidden
    }

    pub(crate) fn is_shared(self) -> bool {
        self.key.relations.iter().any(|relation| !relation.shares.is_empty())
    }

    /// Whether the user stands to these records in the same way before and after.
    pub(crate) fn is_unchanged(self) -> bool {
        self.key.relations[0] == self.key.relations[1]
    }

    /// The end dates of the user's shares on these records.
    pub(crate) fn share_endings(self) -> impl Iterator<Item = Timestamp> {
        self.key.relations.iter().flat_map(|relation| &relation.shares).filter_map(|&(_, until)| until)
    }

    pub(crate) fn records(self) -> impl Iterator<Item = RecordRef> {
        let bundles = self.contents.bundles.iter().map(move |&bundle| &self.partition.bundles[bundle]);
        bundles.flat_map(|bundle| bundle.records.iter().map(|record| record.to_record()))
    }

    /// Calls `ask` with one of the records, before and after, as a target for decisions about `user`. Other
    /// people's shares are left off it, because each decision would scan them, and there may be thousands.
    pub(crate) fn with_sample<T>(self, user: UserId, ask: impl FnOnce([Option<Target<'_>>; 2]) -> T) -> T {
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

/// For each route that any of the users has, the bundles that it leads to, each with the fact that it adds.
type Routes<'a> = IndexMap<(State, Route<'a>), Vec<(usize, usize)>, RandomState>;

/// Divides a set of records for each of a set of users in turn.
pub(crate) struct Classifier<'a> {
    partition: Partition<'a>,
    routes: Routes<'a>,
    /// Each user after the indexes of their routes, which have the widest first. Sorted.
    users: Vec<(Vec<usize>, UserId)>,
}

impl<'a> Classifier<'a> {
    /// A record that is repeated counts once. With no `reader`, none is hidden.
    pub(crate) fn new<E>(
        states: [&'a Organization; 2],
        users: &[UserId],
        records: impl Iterator<Item = BorrowedRecord<'a>>,
        reader: Option<&Authority<'_>>,
        checkpoint: &impl Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        let partition = Partition {
            states,
            bundles: Vec::new(),
            classes: IndexMap::default(),
            occupied: BTreeSet::new(),
            facts: IndexSet::default(),
            transitions: HashMap::default(),
            undo_log: Vec::new(),
        };
        let mut classifier = Self { partition, routes: Routes::default(), users: Vec::new() };
        for &user in users {
            checkpoint()?;
            let add = |route| classifier.routes.insert_full(route, Vec::new()).0;
            let routes = routes_of(states, user).into_iter().map(add).collect();
            classifier.users.push((routes, user));
        }
        classifier.add_records(records, reader, checkpoint)?;
        let Self { routes, users, .. } = &mut classifier;
        for (own, _) in users.iter_mut() {
            own.retain(|&route| !routes[route].is_empty());
            own.sort_unstable_by_key(|&route| (Reverse(routes[route].len()), route));
            own.dedup();
        }
        users.sort_unstable();
        Ok(classifier)
    }

    fn add_records<E>(
        &mut self,
        records: impl Iterator<Item = BorrowedRecord<'a>>,
        reader: Option<&Authority<'_>>,
        checkpoint: &impl Fn() -> Result<(), E>,
    ) -> Result<(), E> {
        let mut known = HashMap::default();
        let mut first_classes = Vec::new();
        let mut seen: IndexSet<BorrowedRecord<'a>, RandomState> = IndexSet::default();
        for borrowed in records.filter(|&record| seen.insert(record)) {
            checkpoint()?;
            let record = borrowed.to_record();
            let targets = self.partition.states.map(|state| record.target(state));
            let has_shares = targets.iter().flatten().any(|target| !target.shares.is_empty());
            let new = self.partition.bundles.len();
            let bundle = match targets.map(|it| it.map(|it| (it.kind, it.owners, it.groups, it.tags))) {
                _ if has_shares => new,
                key => *known.entry(key).or_insert(new),
            };
            if bundle == new {
                let is_hidden = reader.is_some_and(|reader| reader.name_of(&record).is_none());
                first_classes.push(self.add_bundle(targets, is_hidden));
            }
            let bundle = &mut self.partition.bundles[bundle];
            bundle.records.push(borrowed);
            bundle.tally = bundle.tally.plus(Tally { count: 1, digest: digest(borrowed) });
        }
        for (bundle, class) in first_classes.into_iter().enumerate() {
            self.partition.put_in(bundle, class, self.partition.classes[class].bundles.len());
        }
        Ok(())
    }

    /// Returns the class that it is in for a user who has no route to it.
    fn add_bundle(&mut self, targets: [Option<Target<'a>>; 2], is_hidden: bool) -> ClassId {
        let bundle = self.partition.bundles.len();
        for (state, target) in targets.iter().enumerate() {
            for (route, fact) in target.iter().flat_map(routes_to) {
                if let Some(leads_to) = self.routes.get_mut(&(state, route)) {
                    leads_to.push((bundle, self.partition.facts.insert_full((state, fact)).0));
                }
            }
        }
        let relations = targets.map(|target| Relation {
            kind: target.map(|target| target.kind),
            narrowest_reach: Reach::Organization,
            is_tagged: false,
            shares: BTreeSet::new(),
        });
        let class = self.partition.class_for(ClassKey { relations, is_hidden });
        let records = Vec::new();
        self.partition.bundles.push(Bundle { records, tally: Tally::default(), class, position: 0 });
        class
    }

    /// Visits the users in no particular order, and stops at the first error.
    pub(crate) fn for_each_user<E>(
        &mut self,
        mut visit: impl FnMut(UserId, &Partition<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.partition.undo_to(0);
        // Each route that is applied, with the length of the undo log before it.
        let mut applied: Vec<(usize, usize)> = Vec::new();
        for (routes, user) in &self.users {
            let common = applied.iter().zip(routes).take_while(|((old, _), new)| old == *new).count();
            if let Some(&(_, log_length)) = applied.get(common) {
                self.partition.undo_to(log_length);
                applied.truncate(common);
            }
            for &route in &routes[common..] {
                applied.push((route, self.partition.undo_log.len()));
                for &(bundle, fact) in &self.routes[route] {
                    self.partition.add_fact(bundle, fact);
                }
            }
            visit(*user, &self.partition)?;
        }
        Ok(())
    }
}

fn routes_of(states: [&Organization; 2], user: UserId) -> Vec<(State, Route<'_>)> {
    let mut routes = Vec::new();
    for (state, organization) in states.into_iter().enumerate() {
        let Some(user) = organization.user(user) else { continue };
        let groups = user.groups.iter().copied();
        let holders = groups.clone().map(Holder::Group).chain([Holder::User(user.id)]);
        let above = groups.flat_map(|group| organization.lineage(group));
        let tag = organization.base_role_of(user).and_then(|base| base.only_tagged.as_deref());
        let own = holders.map(Route::Is).chain(above.map(Route::Under)).chain(tag.map(Route::ConfinedTo));
        routes.extend(own.map(|route| (state, route)));
    }
    routes
}

/// Mirrors [`Target::is_within`] and the evaluator's rules for tags and shares. A property test compares them.
fn routes_to<'a>(target: &Target<'a>) -> Vec<(Route<'a>, Fact<'a>)> {
    let organization = target.organization;
    let mut routes = Vec::new();
    for &owner in target.owners {
        routes.push((Route::Is(Holder::User(owner)), Fact::Within(Reach::Own)));
    }
    for home in target.effective_groups() {
        routes.push((Route::Is(Holder::Group(home)), Fact::Within(Reach::Group)));
        let in_division = |route| (route, Fact::Within(Reach::Division));
        match organization.catalog().resource_type(target.kind).division {
            Division::Below => {
                let above = organization.ancestors(home).iter();
                routes.extend(above.map(|&group| in_division(Route::Is(Holder::Group(group)))));
            }
            Division::Above => routes.push(in_division(Route::Under(home))),
        }
    }
    routes.extend(target.tags.iter().map(|tag| (Route::ConfinedTo(tag), Fact::Tagged)));
    for Share { holder, assignment } in target.shares {
        routes.push((Route::Is(*holder), Fact::Shared(&assignment.role, assignment.until)));
    }
    routes
}
