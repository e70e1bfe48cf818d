//! What an upgrade does to one organization.

use std::collections::BTreeSet;

use jiff::Timestamp;
use serde::Serialize;

use super::MOST_NAMED;
use super::access::{self, Finding};
use super::changes::GrantChanges;
use crate::model::catalog::Catalog;
use crate::model::grants::RoleOwner;
use crate::model::role::{Origin, Role};
use crate::organization::Organization;
use crate::plan::locks_out;
use crate::support::text::fold;
use crate::support::wording::join_list;

#[derive(Debug, Clone, Default, Serialize)]
pub struct OrganizationReport {
    pub alias: String,
    /// What must be changed first, whatever the operator agrees to.
    pub obstacles: Vec<String>,
    /// A sentence for each thing that happens to its custom roles and overrides.
    pub roles: Vec<String>,
    /// Whether one of those gives less than it did, even if nobody uses it today.
    pub weakens_a_role: bool,
    /// Losses first.
    pub findings: Vec<Finding>,
    pub locks_out: bool,
}

impl OrganizationReport {
    /// `after` has the new catalog, and has [followed](crate::Command::FollowCatalog) it.
    pub fn of(before: &Organization, after: &Organization, now: Timestamp) -> Self {
        let alias = before.settings().alias.clone();
        let mut report = Self { alias, obstacles: obstacles(before, after.catalog()), ..Self::default() };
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
        let (catalog, name) = (&**after.catalog(), &old.name);
        let Some(new) = after.role(&old.id).filter(|new| !new.is_locked()) else {
            self.weakens_a_role = true;
            return self.roles.push(format!("The override of {name} no longer applies."));
        };
        let changes = GrantChanges::between((earlier, &old.grants), (catalog, &new.grants));
        self.weakens_a_role |= !changes.lost.is_empty();
        self.roles.extend(changes.phrase().map(|phrase| format!("The role {name} {phrase}.")));
        let renamed: Vec<&String> = new.entries.keys().filter(|it| !old.entries.contains_key(*it)).collect();
        if !renamed.is_empty() {
            self.roles.push(format!("The role {name} now names {}.", join_list(&renamed, MOST_NAMED)));
        }
        let defaults = earlier.builtin_role(&old.id).zip(catalog.builtin_role(&old.id));
        if let Some((was, is)) = defaults.filter(|_| new.origin == Origin::Overridden)
            && (was.assigns != is.assigns
                || GrantChanges::between((earlier, &was.grants), (catalog, &is.grants)).phrase().is_some())
        {
            self.roles.push(format!("The override of {name} stays. A reset gives the new default."));
        }
        let missing = |catalog: &Catalog, role: &Role| {
            let validity = catalog.validity(RoleOwner::Organization, role.resource.as_deref());
            validity.missing_dependencies(&role.entries, |_| true)
        };
        let known = missing(earlier, old);
        let unmet = missing(catalog, new).into_iter().filter(|sentence| !known.contains(sentence));
        self.roles.extend(unmet.map(|sentence| format!("The role {name} lacks a dependency: {sentence}")));
    }

    pub fn takes_away(&self) -> bool {
        self.weakens_a_role || self.findings.iter().any(|finding| finding.effect.takes_away())
    }

    pub fn is_empty(&self) -> bool {
        self.obstacles.is_empty() && self.roles.is_empty() && self.findings.is_empty() && !self.locks_out
    }

    /// The gravest first.
    pub fn sentences(&self) -> Vec<String> {
        let lockout = self
            .locks_out
            .then(|| "Nobody is left who can manage roles, or nobody who can assign them.".to_owned());
        let findings = self.findings.iter().map(Finding::sentence);
        self.obstacles.iter().cloned().chain(lockout).chain(findings).chain(self.roles.clone()).collect()
    }
}

/// Records of a type that is gone would vanish, and users of a base role that is gone would lose its bounds.
fn obstacles(organization: &Organization, catalog: &Catalog) -> Vec<String> {
    let mut obstacles = Vec::new();
    for kind in organization.catalog().declared_types().map(|kind| &kind.name) {
        if catalog.declared_type(kind).is_none() && organization.resources(kind).next().is_some() {
            obstacles
                .push(format!("Records of the type “{kind}” are stored. Delete them before it is dropped."));
        }
    }
    let base_roles: BTreeSet<&String> = organization.users().flat_map(|user| &user.base_role).collect();
    for base in base_roles.into_iter().filter(|base| catalog.base_role(base).is_none()) {
        obstacles.push(format!("Users have the base role “{base}”. Give them another before it is dropped."));
    }
    if organization.legacy().is_some() && catalog.legacy.is_none() {
        obstacles
            .push("It has legacy data. Let its deadline pass before the legacy mapping is dropped.".into());
    }
    for own in organization.roles().into_iter().filter(|role| !role.is_builtin()) {
        let clashes = |it: &&Role| fold(&it.api_id) == fold(&own.api_id) || fold(&it.name) == fold(&own.name);
        obstacles.extend(catalog.builtin_roles().find(clashes).map(|builtin| {
            format!(
                "The role {} has the name or API id of the built-in role {}. Rename it first.",
                own.name, builtin.name
            )
        }));
    }
    obstacles
}
