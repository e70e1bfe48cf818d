//! Turns records into words: names for ids, and labels for the catalog's names.

use std::collections::{BTreeMap, BTreeSet};

use super::difference::Comparison;
use super::records::{Given, given, holder, identify, references, shares};
use super::{ChangeDescription, Difference, EntryContext, Verb, key, name_in, net, role_states};
use crate::Reach;
use crate::model::catalog::Catalog;
use crate::model::change::{Change, ChangeTarget, Transition};
use crate::model::grants::Pattern;
use crate::model::group::Group;
use crate::model::legacy::MigrationStatus;
use crate::model::resource::Resource;
use crate::model::role::{RoleId, RoleRecord};
use crate::model::settings::Settings;
use crate::model::user::User;
use crate::organization::Organization;
use crate::support::time;
use crate::support::wording::{humanize, pluralize};

/// An entry's changes. `organization` is as it is today: it lends its catalog's labels, and any name that the
/// entry did not keep.
pub fn describe(
    changes: &[Change],
    annex: &EntryContext,
    organization: Option<&Organization>,
) -> Vec<ChangeDescription> {
    let mut described = organization.map_or_else(Vec::new, |organization| {
        let (changes, catalog) = (net(changes), organization.catalog());
        let mut names = annex.names.clone();
        names.extend(changes.iter().filter_map(identify).map(|(subject, name)| (key(&subject), name)));
        let defaults =
            [annex.defaults.clone(), EntryContext::of_defaults(&changes, catalog).defaults].concat();
        let words = ChangeFormatter {
            organization,
            catalog,
            annex: EntryContext { names, defaults, notes: Vec::new() },
        };
        changes.iter().filter_map(|change| words.change(change)).collect()
    });
    for note in &annex.notes {
        match described.iter_mut().find(|change| change.object == note.object) {
            Some(change) => change.differences.extend(note.differences.iter().cloned()),
            None => described.push(note.clone()),
        }
    }
    described
}

/// A catalog knows only its built-in roles by name. [`role_differences_in`] names the others too.
pub fn role_differences(
    catalog: &Catalog,
    before: Option<&RoleRecord>,
    after: Option<&RoleRecord>,
) -> Vec<Difference> {
    let name =
        |id: &RoleId| catalog.builtin_role(id).map_or("A custom role".into(), |role| role.name.clone());
    compare_roles(catalog, before, after, name)
}

pub fn role_differences_in(
    organization: &Organization,
    before: Option<&RoleRecord>,
    after: Option<&RoleRecord>,
) -> Vec<Difference> {
    let name =
        |id: &RoleId| organization.role(id).map_or("A role that is gone".into(), |role| role.name.clone());
    compare_roles(organization.catalog(), before, after, name)
}

fn compare_roles(
    catalog: &Catalog,
    before: Option<&RoleRecord>,
    after: Option<&RoleRecord>,
    role_name: impl Fn(&RoleId) -> String,
) -> Vec<Difference> {
    let mut compared = Comparison::new(before, after);
    compared.value("Name", |role| role.name.clone());
    compared.value("API id", |role| role.api_id.clone());
    compared.value("Description", |role| role.description.clone());
    compared.value("Shared on one", |role| {
        role.resource.as_deref().map(|kind| noun(catalog, kind)).unwrap_or_default()
    });

    let label = entry_labels(catalog);
    let is_resource_role = compared.states().any(|role| role.resource.is_some());
    let unstated = catalog.unstated_reach().filter(|_| !is_resource_role);
    let stated =
        |entry: &str| after.and_then(|role| role.entries.get(entry)).or_else(|| before?.entries.get(entry));
    let with_reach = |entry: &&str| match stated(entry).copied().flatten() {
        Some(reach) => format!("{} ({})", label(entry), catalog.labels.reach(reach)),
        None => label(entry),
    };
    for (heading, patterns) in [("Permissions", false), ("Patterns", true)] {
        let of_this_sort = |entry: &&str| Pattern::parse(entry).is_some() == patterns;
        compared.list(
            heading,
            |role| role.entries.keys().map(String::as_str).filter(of_this_sort).collect(),
            with_reach,
        );
    }
    compared.list("Can assign", |role| role.assigns.clone(), role_name);
    let word =
        |reach: Option<Reach>| reach.map_or("The holder's default", |reach| catalog.labels.reach(reach));
    for (entry, old) in before.iter().flat_map(|role| &role.entries) {
        let Some(new) = after.and_then(|role| role.entries.get(entry)) else { continue };
        let (old, new) = (old.or(unstated), new.or(unstated));
        if old != new {
            compared.found.push(Difference::value(
                format!("Reach of {}", label(entry)),
                word(old),
                word(new),
            ));
        }
    }
    compared.found
}

/// A permission is told by its label, and also by its name where another has the same label.
fn entry_labels(catalog: &Catalog) -> impl Fn(&str) -> String {
    let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
    for permission in catalog.permissions() {
        *uses.entry(&permission.label).or_default() += 1;
    }
    move |entry| match catalog.permission_named(entry) {
        Some(permission) if uses.get(permission.label.as_str()) == Some(&1) => permission.label.clone(),
        Some(permission) => format!("{} ({entry})", permission.label),
        None if entry == "*" => "Everything (*)".into(),
        None if Pattern::parse(entry).is_some() => {
            format!("Everything under {}", entry.trim_end_matches(":*"))
        }
        None => entry.into(),
    }
}

fn noun(catalog: &Catalog, kind: &str) -> String {
    catalog.declared_type(kind).map_or_else(|| humanize(kind), |kind| kind.label.clone())
}

/// What loading a catalog did to the things that organizations use.
pub fn catalog_change(before: Option<&Catalog>, after: &Catalog) -> ChangeDescription {
    let mut compared = Comparison::new(before, Some(after));
    let plain = |name: &&String| (*name).clone();
    compared.value("Label", |catalog| catalog.label.clone());
    compared.list("Permissions", |catalog| catalog.permissions().map(|it| &it.name).collect(), plain);
    compared.list("Features", |catalog| catalog.features.iter().collect(), plain);
    compared.list("Resource types", |catalog| catalog.declared_types().map(|it| &it.name).collect(), plain);
    compared.list("Base roles", |catalog| catalog.base_roles.iter().map(|it| &it.name).collect(), plain);
    compared.list("Built-in roles", |catalog| catalog.builtin_roles().map(|it| &it.name).collect(), plain);
    for role in after.builtin_roles() {
        let Some(old) = before.and_then(|catalog| catalog.builtin_role(&role.id)) else { continue };
        let named = |it: Difference| Difference { label: format!("{}: {}", role.name, it.label), ..it };
        compared.found.extend(role_differences(after, Some(old), Some(role)).into_iter().map(named));
    }
    let verb = Verb::between(before, Some(after));
    ChangeDescription::new(format!("catalog:{}", after.name), "Catalog", &after.name, verb, compared.found)
}

struct ChangeFormatter<'a> {
    organization: &'a Organization,
    catalog: &'a Catalog,
    annex: EntryContext,
}

fn compare<T>(change: &Transition<T>, fill: impl FnOnce(&mut Comparison<'_, T>)) -> (Verb, Vec<Difference>) {
    let (before, after) = (change.before.as_deref(), change.after.as_deref());
    let mut compared = Comparison::new(before, after);
    fill(&mut compared);
    (Verb::between(before, after), compared.found)
}

impl ChangeFormatter<'_> {
    fn change(&self, change: &Change) -> Option<ChangeDescription> {
        let (subject, name) = identify(change)?;
        let (verb, differences) = match change {
            Change::Organization(it) => compare(it, |compared| self.settings(compared)),
            Change::Group(it) => compare(it, |compared| self.group(compared)),
            Change::User(it) => compare(it, |compared| self.user(compared)),
            Change::Resource(it) => compare(it, |compared| self.resource(compared)),
            Change::Role(it) => {
                let Transition { before, after } = role_states(it, &self.annex.defaults);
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
            ..ChangeDescription::new(key(&subject), &self.noun(&subject), &name, verb, differences)
        })
    }

    fn noun(&self, subject: &ChangeTarget) -> String {
        match subject {
            ChangeTarget::Organization => "Organization".into(),
            ChangeTarget::Role(_) => "Role".into(),
            ChangeTarget::User(_) => "User".into(),
            ChangeTarget::Group(_) => "Group".into(),
            ChangeTarget::Resource(key) => noun(self.catalog, &key.kind),
        }
    }

    fn name(&self, subject: ChangeTarget) -> String {
        let known =
            self.annex.names.get(&key(&subject)).cloned().or_else(|| name_in(self.organization, &subject));
        known.unwrap_or_else(|| format!("A {} that is gone", self.noun(&subject).to_lowercase()))
    }

    fn role(&self, (role, until): &Given) -> String {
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
        compared.list("Roles", |it| given(&it.roles), |role| self.role(role));
    }

    fn user(&self, compared: &mut Comparison<'_, User>) {
        compared.value("Email", |it| it.email.clone());
        compared.value("Base role", |it| {
            it.base_role.as_deref().map(|base| self.base_role(base)).unwrap_or_default()
        });
        compared.value("Custom role", |it| {
            it.custom_role.clone().map(|id| self.name(ChangeTarget::Role(id))).unwrap_or_default()
        });
        compared.list("Roles", |it| given(&it.roles), |role| self.role(role));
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
        // Setting a list that is empty changes no member, but a request's description no longer counts.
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
