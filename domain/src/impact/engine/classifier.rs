//! Builds the [`Partition`] of one user after another, without visiting every record for every user.
//!
//! Each fact about a record reaches a user by a route, such as being in a group or being an owner. Each
//! user's routes are sorted with those that lead to the most records first, and users are visited in the
//! order of those lists. Going from one user to the next then undoes and applies only the routes in which
//! they differ: a large group is applied once for all its members, and each member adds only their own
//! records and smaller groups.

use std::cmp::Reverse;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::partition::{BundleId, Fact, FactId, State};
use super::{BorrowedRecord, Partition, States};
use crate::authority::Authority;
use crate::decision::Target;
use crate::model::group::GroupId;
use crate::model::reach::{Division, Reach};
use crate::model::resource::{Holder, Share};
use crate::model::user::UserId;

/// A property of a user from which facts about some records follow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Route<'a> {
    /// The user is this user, or a member of this group.
    Is(Holder),
    /// The user is in this group or one below it. This matters for types whose division extends upwards.
    Under(GroupId),
    /// The user's base role is confined to this tag.
    ConfinedTo(&'a str),
}

/// For each route that any of the users has, the bundles that it leads to, each with the fact that it adds.
type Routes<'a> = IndexMap<(State, Route<'a>), Vec<(BundleId, FactId)>, RandomState>;

/// Divides a set of records for each of a set of users in turn.
pub(crate) struct Classifier<'a> {
    partition: Partition<'a>,
    routes: Routes<'a>,
    /// Each user's routes as indexes into `routes`, with the widest first, and then the user. Sorted.
    users: Vec<(Vec<usize>, UserId)>,
}

impl<'a> Classifier<'a> {
    /// A record that is repeated counts once. With no `reader`, no record is hidden.
    pub(crate) fn new<E>(
        states: States<'a>,
        users: &[UserId],
        records: impl Iterator<Item = BorrowedRecord<'a>>,
        reader: Option<&Authority<'_>>,
        checkpoint: &impl Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut classifier =
            Self { partition: Partition::new(states), routes: Routes::default(), users: Vec::new() };
        for &user in users {
            checkpoint()?;
            let add = |route| classifier.routes.insert_full(route, Vec::new()).0;
            let routes = routes_of(states, user).into_iter().map(add).collect();
            classifier.users.push((routes, user));
        }
        classifier.add_records(states, records, reader, checkpoint)?;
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
        states: States<'a>,
        records: impl Iterator<Item = BorrowedRecord<'a>>,
        reader: Option<&Authority<'_>>,
        checkpoint: &impl Fn() -> Result<(), E>,
    ) -> Result<(), E> {
        let mut unshared_bundles = HashMap::default();
        let mut seen: IndexSet<BorrowedRecord<'a>, RandomState> = IndexSet::default();
        for borrowed in records.filter(|&record| seen.insert(record)) {
            checkpoint()?;
            let record = borrowed.to_record();
            let targets = states.map(|state| record.target(state));
            let mut new_bundle =
                || self.add_bundle(targets, reader.is_some_and(|reader| reader.name_of(&record).is_none()));
            let bundle = if targets.iter().flatten().any(|target| !target.shares.is_empty()) {
                new_bundle()
            } else {
                let key = targets.map(|it| it.map(|it| (it.kind, it.owners, it.groups, it.tags)));
                *unshared_bundles.entry(key).or_insert_with(new_bundle)
            };
            self.partition.add_record(bundle, borrowed);
        }
        Ok(())
    }

    /// Adds a bundle for records like this one, and connects it to the routes that lead to it.
    fn add_bundle(&mut self, targets: [Option<Target<'a>>; 2], is_hidden: bool) -> BundleId {
        let bundle = self.partition.add_bundle(targets.map(|target| Some(target?.kind)), is_hidden);
        for (state, target) in targets.iter().enumerate() {
            for (route, fact) in target.iter().flat_map(routes_to) {
                if let Some(leads_to) = self.routes.get_mut(&(state, route)) {
                    leads_to.push((bundle, self.partition.fact_id(state, fact)));
                }
            }
        }
        bundle
    }

    /// Visits the users in no particular order, and stops at the first error.
    pub(crate) fn for_each_user<E>(
        &mut self,
        mut visit: impl FnMut(UserId, &Partition<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.partition.undo_to(0);
        // The routes that are applied, each with the number of moves before it.
        let mut applied: Vec<(usize, usize)> = Vec::new();
        for (routes, user) in &self.users {
            let common = applied.iter().zip(routes).take_while(|((old, _), new)| old == *new).count();
            if let Some(&(_, move_count)) = applied.get(common) {
                self.partition.undo_to(move_count);
                applied.truncate(common);
            }
            for &route in &routes[common..] {
                applied.push((route, self.partition.move_count()));
                for &(bundle, fact) in &self.routes[route] {
                    self.partition.add_fact(bundle, fact);
                }
            }
            visit(*user, &self.partition)?;
        }
        Ok(())
    }
}

/// The routes that a user has, in each state.
fn routes_of(states: States<'_>, user: UserId) -> Vec<(State, Route<'_>)> {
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

/// The routes that lead to a record, each with the fact that it adds.
///
/// This mirrors `Target::is_within` and the evaluator's rules for tags and shares. A property test compares
/// them.
fn routes_to<'a>(target: &Target<'a>) -> Vec<(Route<'a>, Fact<'a>)> {
    let organization = target.organization;
    let mut routes = Vec::new();
    for &owner in target.owners {
        routes.push((Route::Is(Holder::User(owner)), Fact::Within(Reach::Own)));
    }
    for placed_in in target.effective_groups() {
        routes.push((Route::Is(Holder::Group(placed_in)), Fact::Within(Reach::Group)));
        let in_division = |route| (route, Fact::Within(Reach::Division));
        match organization.catalog().resource_type(target.kind).division {
            Division::Below => {
                let above = organization.ancestors(placed_in).iter();
                routes.extend(above.map(|&group| in_division(Route::Is(Holder::Group(group)))));
            }
            Division::Above => routes.push(in_division(Route::Under(placed_in))),
        }
    }
    routes.extend(target.tags.iter().map(|tag| (Route::ConfinedTo(tag), Fact::Tagged)));
    for Share { holder, assignment } in target.shares {
        routes.push((Route::Is(*holder), Fact::Shared(&assignment.role, assignment.until)));
    }
    routes
}
