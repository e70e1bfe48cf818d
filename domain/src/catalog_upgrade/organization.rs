//! What an upgrade does to one organization: to its roles, to its users' access, and whether its data fits at
//! all.

use std::collections::BTreeSet;

use jiff::Timestamp;
use serde::Serialize;

use super::changes::GrantChanges;
use super::{Finding, access, listed};
use crate::model::catalog::Catalog;
use crate::model::grants::RoleOwner;
use crate::model::role::{Origin, Role};
use crate::organization::Organization;
use crate::plan::locks_out;
use crate::support::message::{Message, UpgradeMessage};
use crate::support::text::fold;

/// One organization's part of the report on an upgrade.
#[derive(Debug, Clone, Default, Serialize)]
pub struct OrganizationReport {
    pub alias: String,
    /// A sentence for each thing that must be changed before the upgrade, whatever the operator agrees to.
    pub obstacles: Vec<String>,
    /// A sentence for each thing that happens to its custom roles and overrides.
    pub roles: Vec<String>,
    /// Whether one of those roles gives less than it did, even if nobody has it today.
    pub weakens_a_role: bool,
    /// Who gains and who loses access. Losses come first.
    pub findings: Vec<Finding>,
    /// Whether the organization loses its last administrator.
    pub locks_out: bool,
    /// The typed form of each of `obstacles`.
    #[serde(skip)]
    pub obstacle_messages: Vec<Message>,
    /// The typed form of each of `roles`.
    #[serde(skip)]
    pub role_messages: Vec<Message>,
}

impl OrganizationReport {
    /// `after` has the new catalog, and has [followed](crate::Command::FollowCatalog) it.
    pub fn of(before: &Organization, after: &Organization, now: Timestamp) -> Self {
        let obstacle_messages = obstacles(before, after.catalog());
        let mut report = Self {
            alias: before.settings().alias.clone(),
            obstacles: obstacle_messages.iter().map(Message::to_string).collect(),
            obstacle_messages,
            ..Self::default()
        };
        if !report.obstacles.is_empty() {
            return report;
        }
        for old in before.roles() {
            if matches!(old.origin, Origin::Custom | Origin::Overridden) {
                report.compare_role(before.catalog(), old, after);
            }
        }
        Self { findings: access::findings(before, after, now), locks_out: locks_out(before, after), ..report }
    }

    fn compare_role(&mut self, earlier: &Catalog, old: &Role, after: &Organization) {
        let (catalog, role) = (&**after.catalog(), || old.name.clone());
        let Some(new) = after.role(&old.id).filter(|new| !new.is_locked()) else {
            self.weakens_a_role = true;
            return self.add_role_change(UpgradeMessage::OverrideDropped { role: role() });
        };
        let changes = GrantChanges::between((earlier, &old.grants), (catalog, &new.grants));
        self.weakens_a_role |= !changes.lost.is_empty();
        if let Some(changes) = changes.message() {
            self.add_role_change(UpgradeMessage::RoleChanged { role: role(), changes });
        }
        let renamed = new.entries.keys().filter(|it| !old.entries.contains_key(*it));
        if let Some(permissions) = listed(renamed.map(String::as_str)) {
            self.add_role_change(UpgradeMessage::RoleNamesPermissions { role: role(), permissions });
        }
        let defaults = earlier.builtin_role(&old.id).zip(catalog.builtin_role(&old.id));
        if let Some((was, is)) = defaults.filter(|_| new.origin == Origin::Overridden)
            && (was.assigns != is.assigns
                || GrantChanges::between((earlier, &was.grants), (catalog, &is.grants)).message().is_some())
        {
            self.add_role_change(UpgradeMessage::OverrideKept { role: role() });
        }
        let missing = |catalog: &Catalog, role: &Role| {
            let validity = catalog.validity(RoleOwner::Organization, role.resource.as_deref());
            validity.unmet_dependencies(&role.entries, |_| true)
        };
        let known = missing(earlier, old);
        for problem in missing(catalog, new).into_iter().filter(|problem| !known.contains(problem)) {
            self.add_role_change(UpgradeMessage::RoleLacksDependency { role: role(), problem });
        }
    }

    fn add_role_change(&mut self, message: UpgradeMessage) {
        self.roles.push(message.to_string());
        self.role_messages.push(message.into());
    }

    /// Whether any user or role loses access.
    pub fn takes_away(&self) -> bool {
        self.weakens_a_role || self.findings.iter().any(|finding| finding.effect.takes_away())
    }

    /// Whether the upgrade does not affect this organization.
    pub fn is_empty(&self) -> bool {
        self.obstacles.is_empty() && self.roles.is_empty() && self.findings.is_empty() && !self.locks_out
    }

    /// Everything that the report says, with the most serious first.
    pub fn messages(&self) -> Vec<Message> {
        let (obstacles, roles) = (self.obstacle_messages.iter().cloned(), self.role_messages.iter().cloned());
        obstacles.chain(self.access_messages()).chain(roles).collect()
    }

    /// [`Self::messages`] in English.
    pub fn sentences(&self) -> Vec<String> {
        let access = self.access_messages().map(|message| message.to_string());
        self.obstacles.iter().cloned().chain(access).chain(self.roles.iter().cloned()).collect()
    }

    fn access_messages(&self) -> impl Iterator<Item = Message> {
        let lockout = self.locks_out.then(|| UpgradeMessage::NoAdministratorLeft.into());
        lockout.into_iter().chain(self.findings.iter().map(Finding::message))
    }
}

/// The organization's data that `catalog` has no place for. Records of a dropped type would vanish, and users
/// of a dropped base role would lose the limits that it sets.
fn obstacles(organization: &Organization, catalog: &Catalog) -> Vec<Message> {
    let mut obstacles = Vec::new();
    for kind in organization.catalog().declared_types().map(|kind| &kind.name) {
        if catalog.declared_type(kind).is_none() && organization.resources(kind).next().is_some() {
            obstacles.push(UpgradeMessage::TypeInUse { resource_type: kind.clone() });
        }
    }
    let base_roles: BTreeSet<&String> = organization.users().flat_map(|user| &user.base_role).collect();
    for base in base_roles.into_iter().filter(|base| catalog.base_role(base).is_none()) {
        obstacles.push(UpgradeMessage::BaseRoleInUse { name: base.into() });
    }
    if organization.legacy().is_some() && catalog.legacy.is_none() {
        obstacles.push(UpgradeMessage::LegacyInUse);
    }
    for own in organization.roles().into_iter().filter(|role| !role.is_builtin()) {
        let clashes = |it: &&Role| fold(&it.api_id) == fold(&own.api_id) || fold(&it.name) == fold(&own.name);
        if let Some(builtin) = catalog.builtin_roles().find(clashes) {
            obstacles
                .push(UpgradeMessage::RoleClashes { role: own.name.clone(), builtin: builtin.name.clone() });
        }
    }
    obstacles.into_iter().map(Message::from).collect()
}
