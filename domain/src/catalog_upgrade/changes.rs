//! How two versions of a catalog differ. Their ids mean nothing to each other, so all goes by name.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::MOST_NAMED;
use crate::model::catalog::{Catalog, Permission};
use crate::model::grants::Grants;
use crate::model::role::Assigned;
use crate::support::wording::join_list;

#[derive(Debug, Clone, Default, Serialize)]
pub struct CatalogChanges {
    pub added: Vec<String>,
    pub removed: Vec<String>,
    /// From the old name to the new.
    pub renamed: BTreeMap<String, String>,
    /// A sentence for each new dependency, deprecation and changed default.
    pub rules: Vec<String>,
    /// Whether a guard changes, or the roles that a built-in role assigns. `rules` says how.
    #[serde(skip)]
    pub changes_administration: bool,
}

/// What a permission of an earlier version is in `catalog`.
pub(super) fn successor<'a>(catalog: &'a Catalog, old: &Permission) -> Option<&'a Permission> {
    catalog.permission_named(&old.name).or_else(|| catalog.permission_once_named(&old.name))
}

/// What one role gives under two versions, by name.
#[derive(Debug, Default)]
pub(super) struct GrantChanges<'a> {
    gained: Vec<&'a str>,
    pub(super) lost: Vec<&'a str>,
    at_another_reach: Vec<&'a str>,
}

impl<'a> GrantChanges<'a> {
    pub(super) fn between(before: (&'a Catalog, &Grants), after: (&'a Catalog, &Grants)) -> Self {
        let mut changes = Self::default();
        let mut unmatched: BTreeMap<_, _> = after.1.iter().collect();
        for (id, reach) in before.1.iter() {
            let old = before.0.permission(id);
            let Some((new, now)) =
                successor(after.0, old).and_then(|new| Some((new, after.1.stated(new.id)?)))
            else {
                changes.lost.push(&old.name);
                continue;
            };
            unmatched.remove(&new.id);
            if now != reach && new.resource.is_some() {
                changes.at_another_reach.push(&new.name);
            }
        }
        changes.gained = unmatched.into_keys().map(|id| &*after.0.permission(id).name).collect();
        changes
    }

    /// "gains a and b; loses c", unless nothing changes.
    pub(super) fn phrase(&self) -> Option<String> {
        let parts = [
            ("gains", &self.gained),
            ("loses", &self.lost),
            ("has another reach for", &self.at_another_reach),
        ];
        let parts: Vec<String> = (parts.into_iter().filter(|(_, names)| !names.is_empty()))
            .map(|(verb, names)| format!("{verb} {}", join_list(names, MOST_NAMED)))
            .collect();
        (!parts.is_empty()).then(|| parts.join("; "))
    }
}

fn recipients(assigned: Option<Assigned>) -> &'static str {
    match assigned {
        Some(Assigned::Owner) => "to the owner",
        Some(Assigned::Everyone) => "to everyone",
        Some(Assigned::Default) => "to each new user",
        None => "only to those who are given it",
    }
}

impl CatalogChanges {
    pub fn between(before: &Catalog, after: &Catalog) -> Self {
        let mut changes = Self::default();
        let mut unmatched: BTreeMap<_, _> = after.permissions().map(|new| (new.id, &new.name)).collect();
        for old in before.permissions() {
            let Some(new) = successor(after, old) else {
                changes.removed.push(old.name.clone());
                continue;
            };
            unmatched.remove(&new.id);
            if new.name != old.name {
                changes.renamed.insert(old.name.clone(), new.name.clone());
            }
            let links = [
                ("now depends on", old.depends_on, new.depends_on),
                ("is now replaced by", old.replaced_by, new.replaced_by),
            ];
            for (verb, was, is) in links {
                let was = was.and_then(|id| successor(after, before.permission(id))).map(|it| it.id);
                if let Some(id) = is.filter(|_| is != was) {
                    changes.rules.push(format!("{} {verb} {}.", new.name, after.permission(id).name));
                }
            }
            if let Some(feature) = new.feature.as_ref().filter(|_| new.feature != old.feature) {
                changes.rules.push(format!("{} now needs the feature {feature}.", new.name));
            }
        }
        changes.added = unmatched.into_values().cloned().collect();
        changes.compare_defaults(before, after);
        changes.compare_types(before, after);
        changes.compare_guards(before, after);
        changes
    }

    fn compare_guards(&mut self, before: &Catalog, after: &Catalog) {
        let changed = after.guards().filter(|&(operation, new)| {
            before.guard(operation).and_then(|old| successor(after, old)).is_none_or(|old| old.id != new.id)
        });
        let sentences =
            changed.map(|(operation, new)| format!("The guard {} is now {}.", operation.key(), new.name));
        let sentences = BTreeSet::from_iter(sentences);
        self.changes_administration |= !sentences.is_empty();
        self.rules.extend(sentences);
    }

    fn compare_types(&mut self, before: &Catalog, after: &Catalog) {
        for new in after.declared_types() {
            let Some(old) = before.declared_type(&new.name) else { continue };
            let settings =
                [("ownership", old.ownership != new.ownership), ("division", old.division != new.division)];
            for (setting, _) in settings.into_iter().filter(|&(_, changed)| changed) {
                self.rules.push(format!("The type {} has another {setting}.", new.name));
            }
        }
    }

    fn compare_defaults(&mut self, before: &Catalog, after: &Catalog) {
        let phrase = |old, new| GrantChanges::between((before, old), (after, new)).phrase();
        for new in after.builtin_roles() {
            self.rules.extend(match before.builtin_role(&new.id) {
                None => Some(format!("The built-in role {} ({}) is new.", new.name, new.api_id)),
                Some(old) => phrase(&old.grants, &new.grants)
                    .map(|phrase| format!("The default of {} {phrase}.", new.name)),
            });
            if before.builtin_role(&new.id).is_some_and(|old| old.assigns != new.assigns) {
                let assigned = new.assigns.iter().filter_map(|id| after.builtin_role(id));
                let names = join_list(&Vec::from_iter(assigned.map(|role| &role.name)), MOST_NAMED);
                self.changes_administration = true;
                let names = if names.is_empty() { "no role" } else { &names };
                self.rules.push(format!("The default of {} now assigns {names}.", new.name));
            }
            if before.builtin_role(&new.id).is_some_and(|old| old.assigned != new.assigned) {
                self.rules.push(format!("{} now goes {}.", new.name, recipients(new.assigned)));
            }
        }
        let dropped = before.builtin_roles().filter(|old| after.builtin_role(&old.id).is_none());
        self.rules.extend(
            dropped.map(|old| format!("The built-in role {} ({}) is removed.", old.name, old.api_id)),
        );
        for new in &after.base_roles {
            self.rules.extend(match before.base_role(&new.name) {
                None => Some(format!("The base role {} is new.", new.name)),
                Some(old) => phrase(&old.grants, &new.grants)
                    .map(|phrase| format!("The base role {} {phrase}.", new.name)),
            });
        }
        let dropped = before.base_roles.iter().filter(|old| after.base_role(&old.name).is_none());
        self.rules.extend(dropped.map(|old| format!("The base role {} is removed.", old.name)));
    }

    pub fn sentences(&self) -> Vec<String> {
        const MOST_LISTED: usize = 50;
        let listed = [("Added", &self.added), ("Removed", &self.removed)];
        let listed = (listed.into_iter().filter(|(_, names)| !names.is_empty()))
            .map(|(verb, names)| format!("{verb}: {}.", join_list(names, MOST_LISTED)));
        let renamed = (self.renamed.iter())
            .map(|(old, new)| format!("Renamed: {old} to {new}. A check of the old name is denied."));
        listed.chain(renamed).chain(self.rules.iter().cloned()).collect()
    }
}
