//! Who gains and who loses by an upgrade. The evaluator is asked under both catalogs, for today and for each
//! moment at which a role or share ends.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use jiff::Timestamp;
use serde::Serialize;

use super::MOST_NAMED;
use super::changes::successor;
use crate::decision::{EvalContext, Evaluator, Target};
use crate::impact::classes::{BorrowedRecord, Class, ClassId, Classifier};
use crate::impact::{Profile, never_stop};
use crate::model::catalog::{Catalog, Permission};
use crate::model::reach::Reach;
use crate::model::role::RoleId;
use crate::model::user::UserId;
use crate::organization::Organization;
use crate::support::wording::{join_list, pluralize};

/// In the order in which they are told.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    Loses,
    Narrows,
    /// The same reach covers other records. Not all of them are stored here, so this counts as a loss.
    Shifts,
    LosesShared,
    LosesOperation,
    /// Its names are those of roles.
    LosesAssigning,
    Gains,
    Widens,
    GainsShared,
    GainsOperation,
    GainsAssigning,
}

impl Effect {
    pub fn takes_away(self) -> bool {
        self < Self::Gains
    }
}

/// Permissions, operations of the console or roles to assign, with which the same thing happens to the same people.
#[derive(Debug, Clone, Serialize)]
pub struct Finding {
    pub effect: Effect,
    pub names: Vec<String>,
    pub emails: Vec<String>,
}

impl Finding {
    pub fn sentence(&self) -> String {
        let (who, what) =
            (pluralize(self.emails.len(), "person", "people"), join_list(&self.names, MOST_NAMED));
        let s = if self.emails.len() == 1 { "s" } else { "" };
        let happens = match self.effect {
            Effect::Loses => format!("lose{s} {what}"),
            Effect::Narrows => format!("hold{s} {what} with a narrower reach"),
            Effect::Shifts => format!("hold{s} {what} on other records than before"),
            Effect::LosesShared => format!("lose{s} {what} on records shared with them"),
            Effect::LosesOperation => format!("lose{s} the right to {what}"),
            Effect::LosesAssigning => format!("can no longer assign {what}"),
            Effect::Gains => format!("gain{s} {what}"),
            Effect::Widens => format!("hold{s} {what} with a wider reach"),
            Effect::GainsShared => format!("gain{s} {what} on records shared with them"),
            Effect::GainsOperation => format!("gain{s} the right to {what}"),
            Effect::GainsAssigning => format!("can now assign {what}"),
        };
        format!("{who} {happens}: {}.", join_list(&self.emails, MOST_NAMED))
    }
}

/// A permission, or an operation's guard, before and after.
struct Versions<'a> {
    name: String,
    old: Option<&'a Permission>,
    new: Option<&'a Permission>,
}

type Shifts<'a> = BTreeSet<(Effect, &'a str)>;
/// One user before and after, at one moment.
type Pair<'a> = (Evaluator<'a>, Evaluator<'a>);

/// Compares one user after another. People with the same roles are compared once, and so are the shared records
/// that are alike for them.
struct Comparison<'a> {
    permissions: &'a [Versions<'a>],
    guards: &'a [Versions<'a>],
    /// For each set of roles that anyone holds at any moment, its place in `by_roles`.
    profiles: HashMap<[Profile<'a>; 2], usize>,
    by_roles: Vec<Shifts<'a>>,
    /// By the place of a set of roles, a class of records, and how many of its shares have ended.
    by_shares: HashMap<(usize, ClassId, usize), Shifts<'a>>,
    /// By the place of a set of roles, and the classes of records that are shared with the user at that moment.
    by_guards: HashMap<(usize, Vec<(ClassId, usize)>), Shifts<'a>>,
}

impl<'a> Comparison<'a> {
    fn place(&mut self, pair: Pair<'a>) -> usize {
        *self.profiles.entry([pair.0, pair.1].map(Profile::of)).or_insert_with(|| {
            let shifts = through_roles(pair, self.permissions).into_iter().chain(through_delegation(pair));
            self.by_roles.push(shifts.collect());
            self.by_roles.len() - 1
        })
    }

    /// The places of the user's sets of roles, and what happens to them besides.
    fn compare(&mut self, today: Pair<'a>, shared: &[Class<'_>]) -> (BTreeSet<usize>, Shifts<'a>) {
        let (old, new) = today;
        let at =
            |at| [old, new].map(|state| Evaluator { lens: EvalContext { at, ..state.lens }, ..state }).into();
        let with_now = |endings: &mut dyn Iterator<Item = Timestamp>| -> BTreeSet<Timestamp> {
            endings.filter(|&until| until > old.lens.at).chain([old.lens.at]).collect()
        };
        let role_moments = with_now(&mut old.assignments().filter_map(|assignment| assignment.until));
        let places: BTreeSet<usize> = role_moments.iter().map(|&moment| self.place(at(moment))).collect();
        let shares_ended =
            |class: Class<'_>, moment| class.share_endings().filter(|&end| end <= moment).count();
        let mut personal = Shifts::new();
        for &class in shared {
            for moment in with_now(&mut class.share_endings().chain(role_moments.iter().copied())) {
                let key = (self.place(at(moment)), class.id, shares_ended(class, moment));
                let compare = || through_shares(at(moment), class, self.permissions);
                personal.extend(self.by_shares.entry(key).or_insert_with(compare).iter().copied());
            }
        }
        personal.retain(|&(effect, name)| {
            let implied_by = if effect.takes_away() { Effect::Loses } else { Effect::Gains };
            !places.iter().any(|&place| self.by_roles[place].contains(&(implied_by, name)))
        });
        // Only a guard on records can be passed through a share.
        let is_on_records =
            |guard: &Versions<'_>| guard.old.iter().chain(&guard.new).any(|it| it.resource.is_some());
        let shared = if self.guards.iter().any(is_on_records) { shared } else { &[] };
        let share_endings = shared.iter().flat_map(|class| class.share_endings());
        for moment in with_now(&mut share_endings.chain(role_moments.iter().copied())) {
            let classes = shared.iter().map(|&class| (class.id, shares_ended(class, moment))).collect();
            let key = (self.place(at(moment)), classes);
            let compare = || through_guards(at(moment), self.guards);
            personal.extend(self.by_guards.entry(key).or_insert_with(compare).iter().copied());
        }
        (places, personal)
    }
}

pub(super) fn findings(before: &Organization, after: &Organization, now: Timestamp) -> Vec<Finding> {
    let permissions = permissions(before.catalog(), after.catalog());
    let guards = changed_guards(before.catalog(), after.catalog());
    let mut comparison = Comparison {
        permissions: &permissions,
        guards: &guards,
        profiles: HashMap::default(),
        by_roles: Vec::new(),
        by_shares: HashMap::default(),
        by_guards: HashMap::default(),
    };
    let users: Vec<UserId> = before.users().map(|user| user.id).collect();
    let resources = before.catalog().declared_types().flat_map(|kind| before.resources(&kind.name));
    let shared = resources.filter(|resource| !resource.shares.is_empty());
    let shared = shared.map(|resource| BorrowedRecord::Resource(&resource.key));
    let mut cohorts: BTreeMap<(BTreeSet<usize>, Shifts<'_>), Vec<&String>> = BTreeMap::new();
    let Ok(mut classifier) = Classifier::new([before, after], &users, shared, None, &never_stop);
    let Ok(()) = classifier.for_each_user(|id, partition| {
        if let Some((user, later)) = before.user(id).zip(after.user(id)) {
            let pair = (Evaluator::new(before, user, now), Evaluator::new(after, later, now));
            let shared: Vec<Class<'_>> = partition.classes().filter(|class| class.is_shared()).collect();
            cohorts.entry(comparison.compare(pair, &shared)).or_default().push(&user.email);
        }
        never_stop()
    });

    let mut affected: BTreeMap<(Effect, &str), Vec<usize>> = BTreeMap::new();
    for (cohort, (places, personal)) in cohorts.keys().enumerate() {
        let by_roles = places.iter().flat_map(|&place| &comparison.by_roles[place]);
        for shift in by_roles.chain(personal).copied().collect::<Shifts<'_>>() {
            affected.entry(shift).or_default().push(cohort);
        }
    }
    let mut alike: BTreeMap<(Effect, Vec<usize>), Vec<String>> = BTreeMap::new();
    for ((effect, name), cohorts) in affected {
        alike.entry((effect, cohorts)).or_default().push(name.to_owned());
    }
    let people: Vec<Vec<&String>> = cohorts.into_values().collect();
    let mut findings = Vec::new();
    for ((effect, cohorts), names) in alike {
        let emails: BTreeSet<&String> = cohorts.iter().flat_map(|&cohort| &people[cohort]).copied().collect();
        findings.push(Finding { effect, names, emails: emails.into_iter().cloned().collect() });
    }
    findings.sort_by(|one, other| (one.effect, &one.names).cmp(&(other.effect, &other.names)));
    findings
}

fn permissions<'a>(before: &'a Catalog, after: &'a Catalog) -> Vec<Versions<'a>> {
    let kept = before.permissions().map(|old| (Some(old), successor(after, old)));
    let matched: BTreeSet<_> = kept.clone().filter_map(|(_, new)| Some(new?.id)).collect();
    let added = after.permissions().filter(|new| !matched.contains(&new.id)).map(|new| (None, Some(new)));
    let versions = |(old, new): (Option<&'a Permission>, Option<&'a Permission>)| {
        Some(Versions { name: new.or(old)?.name.clone(), old, new })
    };
    kept.chain(added).filter_map(versions).collect()
}

/// Where a guard stays the same, what happens to its permission says it all.
fn changed_guards<'a>(before: &'a Catalog, after: &'a Catalog) -> Vec<Versions<'a>> {
    let mut guards: BTreeMap<String, [Option<&Permission>; 2]> = BTreeMap::new();
    for (side, catalog, other) in [(0, before, after), (1, after, before)] {
        let mut note = |phrase: String, guard| guards.entry(phrase).or_default()[side] = Some(guard);
        catalog.guards().for_each(|(operation, guard)| note(operation.phrase().into(), guard));
        for kind in catalog.declared_types().filter(|kind| other.declared_type(&kind.name).is_some()) {
            for (operation, &id) in &kind.guards {
                note(format!("{} {}", operation.phrase(), kind.name), catalog.permission(id));
            }
        }
    }
    guards.retain(|_, [old, new]| {
        old.map(|old| successor(after, old).map(|it| it.id)) != new.map(|new| Some(new.id))
    });
    guards.insert("do whatever has no guard".into(), [None, None]);
    guards.into_iter().map(|(name, [old, new])| Versions { name, old, new }).collect()
}

fn through_roles<'a>((old, new): Pair<'_>, permissions: &'a [Versions<'_>]) -> Vec<(Effect, &'a str)> {
    let effect = |versions: &'a Versions<'_>| {
        let held = |state: &Evaluator<'_>, permission: Option<&Permission>| {
            let widest = state.holding(permission?, &BTreeSet::new())?.reach.unwrap_or(Reach::System);
            let is_open = permission?.resource.is_some_and(|kind| state.is_open(kind));
            Some((widest, if is_open { Some(widest) } else { state.reach(permission?) }))
        };
        let effect = match (held(&old, versions.old), held(&new, versions.new)) {
            (None, None) => return None,
            (Some(_), None) => Effect::Loses,
            (None, Some(_)) => Effect::Gains,
            (Some(was), Some(is)) if is.0 < was.0 || is.1 < was.1 => Effect::Narrows,
            (Some(was), Some(is)) if covers_others((old, versions.old?, was), (new, versions.new?, is)) => {
                Effect::Shifts
            }
            (Some(was), Some(is)) if was != is => Effect::Widens,
            _ => return None,
        };
        Some((effect, versions.name.as_str()))
    };
    permissions.iter().filter_map(effect).collect()
}

/// Someone's permission, with its widest reach, and its reach on records that carry no tag.
type Held<'a> = (Evaluator<'a>, &'a Permission, (Reach, Option<Reach>));

/// Whether the meaning of a reach that is no narrower has changed: the type, its ownership, or the tag.
fn covers_others((old, was, _): Held<'_>, (new, is, (widest, untagged)): Held<'_>) -> bool {
    let Some(kind) = is.resource.map(|id| new.organization.catalog().resource_type(id)) else { return false };
    let Some(earlier) = was.resource.map(|id| old.organization.catalog().resource_type(id)) else {
        return true;
    };
    let rests_on = |is_it: fn(Reach) -> bool| is_it(widest) || untagged.is_some_and(is_it);
    let [old_tag, new_tag] = [old, new].map(|state| state.base_role.map(|base| base.only_tagged.clone()));
    kind.name != earlier.name
        || (untagged != Some(widest) && old_tag != new_tag)
        || (rests_on(|reach| reach == Reach::Division) && kind.division != earlier.division)
        || (rests_on(|reach| reach < Reach::Organization)
            && (kind.ownership != earlier.ownership || kind.owner_property != earlier.owner_property))
}

fn through_delegation<'a>((old, new): Pair<'a>) -> Vec<(Effect, &'a str)> {
    let (could, can) = (old.assignable_roles(), new.assignable_roles());
    let shift = |id: &RoleId| match can.contains(id) {
        true => Some((Effect::GainsAssigning, new.organization.role(id)?.name.as_str())),
        false => Some((Effect::LosesAssigning, old.organization.role(id)?.name.as_str())),
    };
    could.symmetric_difference(&can).filter_map(shift).collect()
}

fn through_shares<'a>((old, new): Pair<'_>, class: Class<'_>, permissions: &'a [Versions<'_>]) -> Shifts<'a> {
    let allows = |state: &Evaluator<'_>, permission: Option<&Permission>, target: Option<Target<'_>>| {
        permission.zip(target).is_some_and(|(permission, target)| {
            permission.resource == Some(target.kind) && state.allows(permission, Some(&target))
        })
    };
    class.with_sample(old.user.id, |[old_target, new_target]| {
        let shift = |versions: &'a Versions<'_>| {
            let (had, has) = (allows(&old, versions.old, old_target), allows(&new, versions.new, new_target));
            let effect = if has { Effect::GainsShared } else { Effect::LosesShared };
            (had != has).then_some((effect, versions.name.as_str()))
        };
        permissions.iter().filter_map(shift).collect()
    })
}

fn through_guards<'a>((old, new): Pair<'_>, guards: &'a [Versions<'_>]) -> Shifts<'a> {
    // Nothing is wider than the organization for a step in its own console.
    let extent = |state: &Evaluator<'_>, guard: Option<&Permission>| match guard {
        _ if state.user.disabled => None,
        None => state.holds_pattern("*", Reach::Organization).then_some(Some(Reach::Organization)),
        Some(guard) => {
            state.holds_somewhere(guard).then(|| state.reach_with_tags(guard).min(Some(Reach::Organization)))
        }
    };
    let effect = |guard: &'a Versions<'_>| match extent(&new, guard.new).cmp(&extent(&old, guard.old)) {
        Ordering::Less => Some((Effect::LosesOperation, guard.name.as_str())),
        Ordering::Greater => Some((Effect::GainsOperation, guard.name.as_str())),
        Ordering::Equal => None,
    };
    guards.iter().filter_map(effect).collect()
}
