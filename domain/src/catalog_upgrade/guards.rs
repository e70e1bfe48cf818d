//! Who gains and who loses an operation of the console because an upgrade gives it a different guard.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use foldhash::HashMap;

use super::Effect;
use super::access::Effects;
use crate::decision::Evaluator;
use crate::impact::engine::{Class, ClassId, RoleTimeline, UserStates, successor};
use crate::model::catalog::{Catalog, Permission};
use crate::model::reach::Reach;
use crate::support::message::{Message, Noun, UpgradeMessage};

/// The permission that guards an operation, before and after. `None` where the catalog names no guard for it.
pub(super) struct GuardChange<'a> {
    /// The words that complete "the right to …".
    pub(super) operation: Message,
    /// `operation` in English, which identifies it in a finding.
    pub(super) phrase: String,
    before: Option<&'a Permission>,
    after: Option<&'a Permission>,
}

/// The operations whose guard changes, sorted by phrase. For the others, the finding about the guard's
/// permission says enough.
///
/// One entry stands for all operations without a guard, since who may do those can change in any upgrade.
pub(super) fn changed<'a>(before: &'a Catalog, after: &'a Catalog) -> Vec<GuardChange<'a>> {
    let mut guards: BTreeMap<String, (Message, [Option<&Permission>; 2])> = BTreeMap::new();
    for (side, catalog, other) in [(0, before, after), (1, after, before)] {
        let mut note = |operation: Message, guard| {
            guards.entry(operation.to_string()).or_insert((operation, [None, None])).1[side] = Some(guard);
        };
        catalog.guards().for_each(|(operation, guard)| note(operation.term(), guard));
        for kind in catalog.declared_types().filter(|kind| other.declared_type(&kind.name).is_some()) {
            for (operation, &id) in &kind.guards {
                note(operation.term(Noun::Labelled { label: kind.name.clone() }), catalog.permission(id));
            }
        }
    }
    guards.retain(|_, (_, [old, new])| {
        old.map(|old| successor(after, old).map(|it| it.id)) != new.map(|new| Some(new.id))
    });
    let unguarded = Message::from(UpgradeMessage::UnguardedOperations);
    guards.insert(unguarded.to_string(), (unguarded, [None, None]));
    let guards = guards.into_iter();
    guards
        .map(|(phrase, (operation, [before, after]))| GuardChange { operation, phrase, before, after })
        .collect()
}

/// Finds the operations that a user gains or loses, and caches them for users with the same roles and shares.
pub(super) struct GuardComparer<'a> {
    guards: &'a [GuardChange<'a>],
    /// Whether any of the guards applies to records. Only such a guard can be passed through a share.
    shares_matter: bool,
    /// By the id of the user's role diff, and each class of shared records with its number of ended shares.
    cache: HashMap<(usize, Vec<(ClassId, usize)>), Effects<'a>>,
}

impl<'a> GuardComparer<'a> {
    pub(super) fn new(guards: &'a [GuardChange<'a>]) -> Self {
        let mut permissions = guards.iter().flat_map(|guard| [guard.before, guard.after]).flatten();
        Self { guards, shares_matter: permissions.any(|it| it.resource.is_some()), cache: HashMap::default() }
    }

    /// Compares now, and after each of the user's roles and shares ends. `shared` are the records shared with
    /// them.
    pub(super) fn compare(
        &mut self,
        user: UserStates<'_>,
        timeline: &RoleTimeline,
        shared: &[Class<'_>],
    ) -> Effects<'a> {
        let shared = if self.shares_matter { shared } else { &[] };
        let mut effects = Effects::new();
        for moment in user.moments(shared.iter().flat_map(|class| class.share_endings())) {
            let (user, guards) = (user.at(moment), self.guards);
            let classes = shared.iter().map(|class| (class.id, class.ended_shares(user))).collect();
            let compare = || guards.iter().filter_map(|guard| effect(user, guard)).collect();
            effects
                .extend(self.cache.entry((timeline.at(moment).id, classes)).or_insert_with(compare).iter());
        }
        effects
    }
}

fn effect<'a>(user: UserStates<'_>, guard: &'a GuardChange<'_>) -> Option<(Effect, &'a str)> {
    match extent(&user.after?, guard.after).cmp(&extent(&user.before?, guard.before)) {
        Ordering::Less => Some((Effect::LosesOperation, &guard.phrase)),
        Ordering::Greater => Some((Effect::GainsOperation, &guard.phrase)),
        Ordering::Equal => None,
    }
}

/// How far a user passes a guard: `None` if nowhere, and `Some(None)` if only where no role's reach is
/// needed, as on a shared record. It stops at [`Reach::Organization`], since a console manages only its own
/// organization.
fn extent(user: &Evaluator<'_>, guard: Option<&Permission>) -> Option<Option<Reach>> {
    match guard {
        _ if user.user.disabled => None,
        None => user.holds_pattern("*", Reach::Organization).then_some(Some(Reach::Organization)),
        Some(guard) => {
            user.holds_somewhere(guard).then(|| user.reach_with_tags(guard).min(Some(Reach::Organization)))
        }
    }
}
