//! Describes changed records field by field, with names in place of ids and the catalog's labels in place of
//! its names.

use std::collections::BTreeSet;

use super::difference::Comparison;
use super::records::{TimedRole, holder, identify, references, shares, timed_roles};
use super::roles::{compare_roles, type_label};
use super::{ChangeDescription, Difference, EntryContext, Verb, key, name_in, net, role_states};
use crate::model::catalog::Catalog;
use crate::model::change::{Change, ChangeTarget, Transition};

use crate::model::group::Group;
use crate::model::legacy::MigrationStatus;
use crate::model::resource::Resource;

use crate::model::settings::Settings;
use crate::model::user::User;
use crate::organization::Organization;
use crate::support::time;
use crate::support::wording::{humanize, pluralize};

/// Describes an entry's changes. `organization` is the current snapshot: it supplies the catalog's labels,
/// and any name that the entry did not store.
pub fn describe(
    changes: &[Change],
    context: &EntryContext,
    organization: Option<&Organization>,
) -> Vec<ChangeDescription> {
    let mut described = organization.map_or_else(Vec::new, |organization| {
        let (changes, catalog) = (net(changes), organization.catalog());
        let mut names = context.names.clone();
        names.extend(changes.iter().filter_map(identify).map(|(target, name)| (key(&target), name)));
        let defaults =
            [context.defaults.clone(), EntryContext::of_defaults(&changes, catalog).defaults].concat();
        let formatter = ChangeFormatter {
            organization,
            catalog,
            context: EntryContext { names, defaults, notes: Vec::new() },
        };
        changes.iter().filter_map(|change| formatter.change(change)).collect()
    });
    for note in &context.notes {
        match described.iter_mut().find(|change| change.object == note.object) {
            Some(change) => change.differences.extend(note.differences.iter().cloned()),
            None => described.push(note.clone()),
        }
    }
    described
}

/// Describes the changes of one entry.
struct ChangeFormatter<'a> {
    organization: &'a Organization,
    catalog: &'a Catalog,
    context: EntryContext,
}

fn compare<T>(change: &Transition<T>, fill: impl FnOnce(&mut Comparison<'_, T>)) -> (Verb, Vec<Difference>) {
    let (before, after) = (change.before.as_deref(), change.after.as_deref());
    let mut compared = Comparison::new(before, after);
    fill(&mut compared);
    (Verb::between(before, after), compared.found)
}

impl ChangeFormatter<'_> {
    fn change(&self, change: &Change) -> Option<ChangeDescription> {
        let (target, name) = identify(change)?;
        let (verb, differences) = match change {
            Change::Organization(it) => compare(it, |compared| self.settings(compared)),
            Change::Group(it) => compare(it, |compared| self.group(compared)),
            Change::User(it) => compare(it, |compared| self.user(compared)),
            Change::Resource(it) => compare(it, |compared| self.resource(compared)),
            Change::Role(it) => {
                let Transition { before, after } = role_states(it, &self.context.defaults);
                let (before, after) = (before.as_deref(), after.as_deref());
                (
                    Verb::between(before, after),
                    compare_roles(self.catalog, before, after, |id| {
                        self.name(ChangeTarget::Role(id.clone()))
                    }),
                )
            }
        };
        let mentions = references(change).iter().map(key).collect();
        Some(ChangeDescription {
            mentions,
            ..ChangeDescription::new(key(&target), &self.noun(&target), &name, verb, differences)
        })
    }

    fn noun(&self, target: &ChangeTarget) -> String {
        match target {
            ChangeTarget::Organization => "Organization".into(),
            ChangeTarget::Role(_) => "Role".into(),
            ChangeTarget::User(_) => "User".into(),
            ChangeTarget::Group(_) => "Group".into(),
            ChangeTarget::Resource(key) => type_label(self.catalog, &key.kind),
        }
    }

    /// A record's name at the time of the entry, or else its current name.
    fn name(&self, target: ChangeTarget) -> String {
        let known =
            self.context.names.get(&key(&target)).cloned().or_else(|| name_in(self.organization, &target));
        known.unwrap_or_else(|| format!("A {} that is gone", self.noun(&target).to_lowercase()))
    }

    fn role(&self, (role, until): &TimedRole) -> String {
        let until = until.map(|until| format!(", until {}", time::day_or_minute(until))).unwrap_or_default();
        self.name(ChangeTarget::Role(role.clone())) + &until
    }

    fn base_role(&self, name: &str) -> String {
        self.catalog.base_role(name).map_or_else(|| humanize(name), |base| base.label.clone())
    }

    fn settings(&self, compared: &mut Comparison<'_, Settings>) {
        let labels = &self.catalog.labels;
        compared.value("Name", |it| it.name.clone());
        compared.value("Alias", |it| it.alias.clone());
        compared.value("Catalog", |it| it.catalog.clone());
        compared.value("Plan", |it| {
            it.features
                .as_ref()
                .map_or("Every feature".into(), |plan| pluralize(plan.len(), "feature", "features"))
        });
        compared.list(
            "Features",
            |it| {
                Vec::from_iter(
                    it.features.clone().unwrap_or_else(|| self.catalog.features.iter().cloned().collect()),
                )
            },
            |feature| labels.feature(feature),
        );
        let yes_or_no = |yes: bool| String::from(if yes { "Yes" } else { "No" });
        if compared.states().any(|it| it.system) {
            compared.value("System organization", |it| yes_or_no(it.system));
        }
        if compared.states().all(|it| it.legacy.is_none()) {
            return;
        }
        compared.value("Access is decided by", |it| match MigrationStatus::of(it.legacy.as_ref()) {
            MigrationStatus::Legacy | MigrationStatus::Ready => "The legacy system".into(),
            MigrationStatus::Switched => "Custom roles, with a way back".into(),
            MigrationStatus::Migrated => "Custom roles, for good".into(),
        });
        compared.value("Admins may switch", |it| {
            it.legacy.iter().map(|legacy| yes_or_no(legacy.can_switch)).collect()
        });
        compared
            .value("Deadline", |it| it.legacy.iter().map(|legacy| time::minute(legacy.ends_at)).collect());
        let legacies = compared.states().filter_map(|it| it.legacy.as_ref());
        for base in BTreeSet::from_iter(legacies.flat_map(|legacy| legacy.disabled_fields.keys())) {
            compared.list(
                &format!("Fields closed to {}", self.base_role(base)),
                |it| {
                    it.legacy.iter().filter_map(|legacy| legacy.disabled_fields.get(base)).flatten().collect()
                },
                |field| labels.field(field),
            );
        }
    }

    fn group(&self, compared: &mut Comparison<'_, Group>) {
        compared.value("Name", |it| it.name.clone());
        compared
            .value("Parent", |it| it.parent.map(|id| self.name(ChangeTarget::Group(id))).unwrap_or_default());
        compared.list("Roles", |it| timed_roles(&it.roles), |role| self.role(role));
    }

    fn user(&self, compared: &mut Comparison<'_, User>) {
        compared.value("Email", |it| it.email.clone());
        compared.value("Base role", |it| {
            it.base_role.as_deref().map(|base| self.base_role(base)).unwrap_or_default()
        });
        compared.value("Custom role", |it| {
            it.custom_role.clone().map(|id| self.name(ChangeTarget::Role(id))).unwrap_or_default()
        });
        compared.list("Roles", |it| timed_roles(&it.roles), |role| self.role(role));
        compared.list("Groups", |it| it.groups.clone(), |&id| self.name(ChangeTarget::Group(id)));
        if compared.states().any(|it| it.sidebar_pages.is_some()) {
            let all = self.catalog.legacy.iter().flat_map(|mapping| mapping.pages.keys());
            compared.list(
                "Sidebar Pages",
                |it| all.clone().filter(|page| it.has_page(page)).collect(),
                |page| self.catalog.labels.page(page),
            );
        }
        compared.value("Status", |it| humanize(it.status().name()));
        compared.value("First name", |it| it.first_name.clone());
        compared.value("Last name", |it| it.last_name.clone());
        compared.value("External id", |it| it.external_id.clone().unwrap_or_default());
    }

    fn resource(&self, compared: &mut Comparison<'_, Resource>) {
        let labels = &self.catalog.labels;
        compared.value("Name", |it| it.name.clone());
        compared.list("Owners", |it| it.owners.clone(), |&id| self.name(ChangeTarget::User(id)));
        compared.list("Groups", |it| it.groups.clone(), |&id| self.name(ChangeTarget::Group(id)));
        // Setting an unset list to empty adds and removes nobody. It still matters, because decisions then
        // stop using the owners or groups that a request supplies.
        if compared.found.is_empty() && compared.states().count() == 2 {
            let source =
                |unset: bool| String::from(if unset { "The application's request" } else { "This record" });
            compared.value("Owners come from", |it| source(it.unset.owners));
            compared.value("Groups come from", |it| source(it.unset.groups));
        }
        compared.list("Shares", shares, |(to, role)| {
            format!("{} as {}", self.name(holder(*to)), self.role(role))
        });
        compared.list("Tags", |it| it.tags.clone(), |tag| labels.tag(tag));
        for field in BTreeSet::from_iter(compared.states().flat_map(|it| it.fields.keys())) {
            compared.value(&labels.field(field), |it| it.field_text(field));
        }
    }
}
