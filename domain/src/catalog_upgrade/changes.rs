//! How two versions of a catalog differ. Ids are positions in one version, so everything is matched by name.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::listed;
use crate::impact::engine::successor;
use crate::model::catalog::{Catalog, Permission};
use crate::model::grants::Grants;
use crate::model::role::{Assigned, Role};
use crate::support::message::{Listed, Message, UpgradeMessage};

/// The differences between two versions of a catalog, whichever organizations use it.
#[derive(Debug, Clone, Default, Serialize)]
pub struct CatalogChanges {
    /// The names of the new permissions.
    pub added: Vec<String>,
    pub removed: Vec<String>,
    /// From the old name to the new.
    pub renamed: BTreeMap<String, String>,
    /// A sentence for each new dependency, deprecation and changed default.
    pub rules: Vec<String>,
    /// The typed form of each of `rules`.
    #[serde(skip)]
    pub rule_messages: Vec<Message>,
    /// Whether a guard changes, or the roles that a built-in role assigns. `rules` says how.
    #[serde(skip)]
    pub changes_administration: bool,
}

/// How the permissions of one role differ between two versions of a catalog.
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

    /// A phrase such as "gains a and b; loses c". `None` if nothing changes.
    pub(super) fn message(&self) -> Option<Message> {
        let [gained, lost, other_reach] =
            [&self.gained, &self.lost, &self.at_another_reach].map(|names| listed(names.iter().copied()));
        let is_changed = gained.is_some() || lost.is_some() || other_reach.is_some();
        is_changed.then(|| UpgradeMessage::GrantChanges { gained, lost, other_reach }.into())
    }
}

impl CatalogChanges {
    pub fn between(before: &Catalog, after: &Catalog) -> Self {
        let mut changes = Self::default();
        changes.compare_permissions(before, after);
        changes.compare_builtin_roles(before, after);
        changes.compare_base_roles(before, after);
        changes.compare_types(before, after);
        changes.compare_guards(before, after);
        changes
    }

    /// A message for each difference.
    pub fn messages(&self) -> Vec<Message> {
        self.name_messages().chain(self.rule_messages.iter().cloned()).collect()
    }

    /// [`Self::messages`] in English.
    pub fn sentences(&self) -> Vec<String> {
        self.name_messages().map(|message| message.to_string()).chain(self.rules.iter().cloned()).collect()
    }

    /// The messages for the permissions that are added, removed and renamed.
    fn name_messages(&self) -> impl Iterator<Item = Message> {
        const MOST_LISTED: usize = 50;
        let [added, removed] = [&self.added, &self.removed]
            .map(|names| (!names.is_empty()).then(|| Listed::new(names.iter().cloned(), MOST_LISTED)));
        let added = added.map(|permissions| UpgradeMessage::PermissionsAdded { permissions });
        let removed = removed.map(|permissions| UpgradeMessage::PermissionsRemoved { permissions });
        let renamed = (self.renamed.iter())
            .map(|(old, new)| UpgradeMessage::PermissionRenamed { old: old.into(), new: new.into() });
        added.into_iter().chain(removed).chain(renamed).map(Message::from)
    }

    fn add_rule(&mut self, message: UpgradeMessage) {
        self.rules.push(message.to_string());
        self.rule_messages.push(message.into());
    }

    fn compare_permissions(&mut self, before: &Catalog, after: &Catalog) {
        let mut unmatched: BTreeMap<_, _> = after.permissions().map(|new| (new.id, &new.name)).collect();
        for old in before.permissions() {
            let Some(new) = successor(after, old) else {
                self.removed.push(old.name.clone());
                continue;
            };
            unmatched.remove(&new.id);
            if new.name != old.name {
                self.renamed.insert(old.name.clone(), new.name.clone());
            }
            // The name of the permission that a link leads to afterwards, if it led elsewhere before.
            let new_target = |link: fn(&Permission) -> Option<_>| {
                let was = link(old).and_then(|id| successor(after, before.permission(id))).map(|it| it.id);
                link(new).filter(|&id| Some(id) != was).map(|id| (&after.permission(id).name).into())
            };
            let permission = || (&new.name).into();
            if let Some(other) = new_target(|it| it.depends_on) {
                self.add_rule(UpgradeMessage::NewDependency { permission: permission(), other });
            }
            if let Some(other) = new_target(|it| it.replaced_by) {
                self.add_rule(UpgradeMessage::NewReplacement { permission: permission(), other });
            }
            if let Some(feature) = new.feature.clone().filter(|_| new.feature != old.feature) {
                self.add_rule(UpgradeMessage::NewFeature { permission: permission(), feature });
            }
        }
        self.added = unmatched.into_values().cloned().collect();
    }

    fn compare_builtin_roles(&mut self, before: &Catalog, after: &Catalog) {
        for new in after.builtin_roles() {
            let role = || new.name.clone();
            let Some(old) = before.builtin_role(&new.id) else {
                self.add_rule(UpgradeMessage::BuiltinAdded { role: role(), api_id: (&new.api_id).into() });
                continue;
            };
            if let Some(changes) =
                GrantChanges::between((before, &old.grants), (after, &new.grants)).message()
            {
                self.add_rule(UpgradeMessage::DefaultChanged { role: role(), changes });
            }
            if old.assigns != new.assigns {
                self.changes_administration = true;
                let assigned = new.assigns.iter().filter_map(|id| after.builtin_role(id));
                self.add_rule(match listed(assigned.map(|role| role.name.as_str())) {
                    Some(roles) => UpgradeMessage::DefaultAssigns { role: role(), roles },
                    None => UpgradeMessage::DefaultAssignsNothing { role: role() },
                });
            }
            if old.assigned != new.assigned {
                self.add_rule(recipients(new));
            }
        }
        for old in before.builtin_roles().filter(|old| after.builtin_role(&old.id).is_none()) {
            self.add_rule(UpgradeMessage::BuiltinRemoved {
                role: old.name.clone(),
                api_id: (&old.api_id).into(),
            });
        }
    }

    fn compare_base_roles(&mut self, before: &Catalog, after: &Catalog) {
        for new in &after.base_roles {
            let name = (&new.name).into();
            let Some(old) = before.base_role(&new.name) else {
                self.add_rule(UpgradeMessage::BaseRoleAdded { name });
                continue;
            };
            if let Some(changes) =
                GrantChanges::between((before, &old.grants), (after, &new.grants)).message()
            {
                self.add_rule(UpgradeMessage::BaseRoleChanged { name, changes });
            }
        }
        for old in before.base_roles.iter().filter(|old| after.base_role(&old.name).is_none()) {
            self.add_rule(UpgradeMessage::BaseRoleRemoved { name: (&old.name).into() });
        }
    }

    fn compare_types(&mut self, before: &Catalog, after: &Catalog) {
        for new in after.declared_types() {
            let Some(old) = before.declared_type(&new.name) else { continue };
            if old.ownership != new.ownership {
                self.add_rule(UpgradeMessage::NewOwnership { resource_type: new.name.clone() });
            }
            if old.division != new.division {
                self.add_rule(UpgradeMessage::NewDivision { resource_type: new.name.clone() });
            }
        }
    }

    fn compare_guards(&mut self, before: &Catalog, after: &Catalog) {
        let changed = after.guards().filter(|&(operation, new)| {
            before.guard(operation).and_then(|old| successor(after, old)).is_none_or(|old| old.id != new.id)
        });
        let changed: BTreeSet<_> = changed.map(|(operation, new)| (operation.key(), &new.name)).collect();
        for (operation, permission) in changed {
            self.changes_administration = true;
            self.add_rule(UpgradeMessage::NewGuard { operation, permission: permission.into() });
        }
    }
}

/// Says who gets a built-in role without being given it.
fn recipients(builtin: &Role) -> UpgradeMessage {
    let role = builtin.name.clone();
    match builtin.assigned {
        Some(Assigned::Owner) => UpgradeMessage::GoesToOwner { role },
        Some(Assigned::Everyone) => UpgradeMessage::GoesToEveryone { role },
        Some(Assigned::Default) => UpgradeMessage::GoesToNewUsers { role },
        None => UpgradeMessage::GoesToAssignees { role },
    }
}
