//! Who gains and who loses by an upgrade. The evaluator is asked under both catalogs, for today and for each
//! moment at which a role or share ends.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use jiff::Timestamp;
use serde::Serialize;

use super::MOST_NAMED;
use super::changes::successor;
use crate::catalog::{Catalog, Permission};
use crate::decision::{Evaluator, Lens, Target};
use crate::organization::Organization;
use crate::reach::Reach;
use crate::text::{count, enumerate};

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
    Gains,
    Widens,
    GainsShared,
    GainsOperation,
}

impl Effect {
    pub fn takes_away(self) -> bool {
        self < Self::Gains
    }
}

/// Permissions, or operations of the console, with which the same thing happens to the same people.
#[derive(Debug, Clone, Serialize)]
pub struct Finding {
    pub effect: Effect,
    pub names: Vec<String>,
    pub emails: Vec<String>,
}

impl Finding {
    pub fn sentence(&self) -> String {
        let (who, what) = (count(self.emails.len(), "person", "people"), enumerate(&self.names, MOST_NAMED));
        let s = if self.emails.len() == 1 { "s" } else { "" };
        let happens = match self.effect {
            Effect::Loses => format!("lose{s} {what}"),
            Effect::Narrows => format!("hold{s} {what} with a narrower reach"),
            Effect::Shifts => format!("hold{s} {what} on other records than before"),
            Effect::LosesShared => format!("lose{s} {what} on records shared with them"),
            Effect::LosesOperation => format!("lose{s} the right to {what}"),
            Effect::Gains => format!("gain{s} {what}"),
            Effect::Widens => format!("hold{s} {what} with a wider reach"),
            Effect::GainsShared => format!("gain{s} {what} on records shared with them"),
            Effect::GainsOperation => format!("gain{s} the right to {what}"),
        };
        format!("{who} {happens}: {}.", enumerate(&self.emails, MOST_NAMED))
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

pub(super) fn findings(before: &Organization, after: &Organization, now: Timestamp) -> Vec<Finding> {
    let permissions = permissions(before.catalog(), after.catalog());
    let guards = changed_guards(before.catalog(), after.catalog());
    // People with the same roles are compared once.
    let mut profiles = HashMap::default();
    let mut by_roles: Vec<Shifts<'_>> = Vec::new();
    let mut cohorts: BTreeMap<(usize, Shifts<'_>), Vec<&String>> = BTreeMap::new();
    for user in before.users() {
        let Some(later) = after.user(user.id) else { continue };
        let (old, new) = (Evaluator::new(before, user, now), Evaluator::new(after, later, now));
        let at = |at| [old, new].map(|state| Evaluator { lens: Lens { at, ..state.lens }, ..state }).into();
        let pairs: Vec<Pair<'_>> = [now].into_iter().chain(old.expiries()).map(at).collect();
        let groups = user.groups.iter().filter_map(|&id| before.group(id));
        let roles: Vec<_> = user.roles.iter().chain(groups.flat_map(|group| &group.roles)).collect();
        let profile = (user.disabled, &user.base_role, &user.custom_role, &user.sidebar_pages, roles);
        let place = *profiles.entry(profile).or_insert_with(|| {
            by_roles.push(pairs.iter().flat_map(|&pair| through_roles(pair, &permissions)).collect());
            by_roles.len() - 1
        });
        let mut personal = Shifts::new();
        for &pair in &pairs {
            personal.extend(through_shares(pair, &permissions, &by_roles[place]));
            personal.extend(through_guards(pair, &guards));
        }
        cohorts.entry((place, personal)).or_default().push(&user.email);
    }

    let mut affected: BTreeMap<(Effect, &str), Vec<usize>> = BTreeMap::new();
    for (cohort, (place, personal)) in cohorts.keys().enumerate() {
        by_roles[*place].union(personal).for_each(|&shift| affected.entry(shift).or_default().push(cohort));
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

fn through_shares<'a>(
    (old, new): Pair<'_>,
    permissions: &'a [Versions<'_>],
    by_roles: &Shifts<'a>,
) -> Vec<(Effect, &'a str)> {
    let mut shifts = Vec::new();
    for resource in old.holders().flat_map(|holder| old.organization.resources_shared_with(holder)) {
        let [old_target, new_target] = [old.organization, new.organization].map(|state| {
            Target::stored(state, state.catalog().declared_type(&resource.key.kind)?, &resource.key.id)
        });
        for versions in permissions {
            let allows =
                |state: &Evaluator<'_>, permission: Option<&Permission>, target: Option<Target<'_>>| {
                    permission.zip(target).is_some_and(|(permission, target)| {
                        permission.resource == Some(target.kind) && state.allows(permission, Some(&target))
                    })
                };
            let (had, has) = (allows(&old, versions.old, old_target), allows(&new, versions.new, new_target));
            let (effect, implied_by) = match has.cmp(&had) {
                Ordering::Less => (Effect::LosesShared, Effect::Loses),
                Ordering::Greater => (Effect::GainsShared, Effect::Gains),
                Ordering::Equal => continue,
            };
            if !by_roles.contains(&(implied_by, versions.name.as_str())) {
                shifts.push((effect, versions.name.as_str()));
            }
        }
    }
    shifts
}

fn through_guards<'a>((old, new): Pair<'_>, guards: &'a [Versions<'_>]) -> Vec<(Effect, &'a str)> {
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
