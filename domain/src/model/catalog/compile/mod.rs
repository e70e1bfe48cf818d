//! Checks a catalog file, reporting every error by its path, and indexes it.

mod grid;
mod limits;
mod renames;
mod roles;

use foldhash::{HashMap, HashSet};

use super::file::{CatalogFile, LegacyMappingFile, PermissionFile};
use super::{
    Catalog, LegacyMapping, Permission, PermissionId, ResourceType, ResourceTypeId, Section, Subsection,
    operation,
};
use crate::model::reach::{Division, Ownership};
use crate::model::role::RoleId;
use crate::support::refusal::{Problems, Refusal};
use crate::support::wording::{humanize, quote};
use crate::support::{text, validate};

/// The order of the first item in a list that states none.
const FIRST_ORDER: i64 = 100;
/// Deciding follows dependencies by recursion.
const LONGEST_CHAIN: usize = 32;

pub(super) struct Compiler<'a> {
    pub(super) file: &'a CatalogFile,
    pub(super) catalog: Catalog,
    pub(super) problems: Problems,
    /// The path and source of each permission, by id.
    pub(super) sources: Vec<(String, &'a PermissionFile)>,
    type_ids: HashMap<String, ResourceTypeId>,
    base_role_names: HashSet<&'a str>,
}

impl Catalog {
    /// Compiles a catalog of any size, so that one which is stored always opens.
    pub fn compile(file: &CatalogFile) -> Result<Self, Refusal> {
        Compiler::with_permissions(file).finish()
    }

    /// Compiles a catalog that is about to be loaded. It must also keep within the [limits](crate::support::limits), and
    /// have no roles whose names look the same.
    pub fn compile_new(file: &CatalogFile) -> Result<Self, Refusal> {
        limits::check_counts_and_lengths(file)?;
        let mut compiler = Compiler::with_permissions(file);
        compiler.check_grant_count()?;
        compiler.check_decision_steps();
        compiler.check_look_alike_roles();
        compiler.finish()
    }
}

impl<'a> Compiler<'a> {
    /// The first half: everything that roles refer to.
    fn with_permissions(file: &'a CatalogFile) -> Self {
        let catalog = Catalog {
            name: file.name.clone(),
            label: label_or(&file.label, &file.name),
            description: file.description.clone().unwrap_or_default(),
            labels: file.labels.clone(),
            has_base_roles: !file.base_roles.is_empty(),
            ..Catalog::default()
        };
        let mut compiler = Self {
            file,
            catalog,
            problems: Problems::default(),
            sources: Vec::new(),
            type_ids: HashMap::default(),
            base_role_names: file.base_roles.iter().map(|base| base.name.as_str()).collect(),
        };
        compiler.exact_identifier("name", &file.name);
        compiler.resource_types();
        compiler.sections();
        compiler.links();
        compiler.former_names();
        compiler.cycles();
        compiler.catalog.index_permissions();
        compiler
    }

    fn finish(mut self) -> Result<Catalog, Refusal> {
        self.builtin_roles();
        self.catalog.index_roles();
        self.base_roles();
        self.guards();
        if let Some(legacy) = &self.file.legacy {
            self.legacy(legacy);
        }
        self.problems.finish().map(|()| self.catalog)
    }

    /// Names that are the same outright are reported with their roles.
    fn check_look_alike_roles(&mut self) {
        let mut first_with_key = HashMap::default();
        for (index, role) in self.file.roles.iter().enumerate() {
            let first = *first_with_key.entry(text::name_key(&role.name)).or_insert(&role.name);
            if text::fold(first) != text::fold(&role.name) {
                let [name, first] = [&role.name, first].map(|name| quote(&text::reveal(name)));
                let message = format!("{name} looks the same as {first}. Rename one of the two roles.");
                self.problems.add(format!("roles[{index}].name"), message);
            }
        }
    }
}

pub(super) fn label_or(label: &Option<String>, name: &str) -> String {
    label.clone().unwrap_or_else(|| humanize(name))
}

fn order_or(order: Option<i64>, position: usize) -> i64 {
    order.unwrap_or(FIRST_ORDER + position as i64)
}

impl<'a> Compiler<'a> {
    pub(super) fn exact_identifier(&mut self, path: &str, name: &str) {
        if self.problems.check(path, validate::identifier(name)).is_some_and(|trimmed| trimmed != name) {
            self.problems.add(path, format!("{} has a space at its start or end.", quote(name)));
        }
    }

    pub(super) fn unique(&mut self, seen: &mut HashSet<String>, path: &str, name: &str) {
        if name.is_empty() {
            self.problems.add(path, "Enter a name.");
        } else if !seen.insert(text::fold(name)) {
            self.problems.add(path, format!("{} is used twice.", quote(name)));
        }
    }

    fn resolve(&mut self, path: &str, name: &str) -> Option<PermissionId> {
        let found = self.catalog.permission_named(name).map(|permission| permission.id);
        self.problems
            .check(path, found.ok_or_else(|| format!("There is no permission named {}.", quote(name))))
    }

    pub(super) fn known_base_roles(&mut self, path: &str, names: &[String]) {
        for (index, name) in names.iter().enumerate() {
            if !self.base_role_names.contains(name.as_str()) {
                self.problems
                    .add(format!("{path}[{index}]"), format!("There is no base role named {}.", quote(name)));
            }
        }
    }

    fn add_type(&mut self, name: &str, ownership: Ownership) -> &mut ResourceType {
        let index = self.catalog.resource_types.len();
        self.type_ids.entry(name.to_owned()).or_insert(ResourceTypeId(index as u32));
        self.catalog.resource_types.push(ResourceType {
            id: ResourceTypeId(index as u32),
            name: name.to_owned(),
            label: humanize(name),
            plural: format!("{}s", humanize(name)),
            ownership,
            owner_property: "owner".into(),
            division: Division::Below,
            creator_role: None,
            guards: Default::default(),
        });
        &mut self.catalog.resource_types[index]
    }

    fn resource_types(&mut self) {
        self.add_type("user", Ownership::User);
        self.add_type("group", Ownership::Group);
        self.add_type("organization", Ownership::Organization);
        for (index, source) in self.file.resource_types.iter().enumerate() {
            let path = format!("resource_types[{index}].name");
            self.exact_identifier(&path, &source.name);
            match self.type_ids.get(&source.name).map(|id| id.is_intrinsic()) {
                Some(true) => {
                    self.problems.add(path, format!("Every catalog has the type “{}” already.", source.name))
                }
                Some(false) => self.problems.add(path, format!("{} is used twice.", quote(&source.name))),
                None => {}
            }
            let kind = self.add_type(&source.name, source.ownership);
            kind.label = label_or(&source.label, &source.name);
            kind.plural = source.plural.clone().unwrap_or_else(|| format!("{}s", kind.label));
            kind.division = source.division;
            kind.creator_role = source.creator_role.as_deref().map(|api_id| RoleId::Builtin(api_id.into()));
            if let Some(property) = &source.owner_property {
                kind.owner_property.clone_from(property);
            }
        }
    }

    fn sections(&mut self) {
        let mut section_names = HashSet::default();
        for (position, section) in self.file.sections.iter().enumerate() {
            let path = format!("sections[{position}]");
            self.unique(&mut section_names, &format!("{path}.name"), &section.name);
            self.grid(&path, section);
            let mut subsection_names = HashSet::default();
            let mut subsections = Vec::new();
            for (position, subsection) in section.subsections.iter().enumerate() {
                let path = format!("{path}.subsections[{position}]");
                self.unique(&mut subsection_names, &format!("{path}.name"), &subsection.name);
                let mut permissions: Vec<PermissionId> = (subsection.permissions.iter().enumerate())
                    .filter_map(|(position, source)| self.permission(&path, position, source))
                    .collect();
                permissions.sort_by_key(|&id| self.catalog.permission(id).order);
                subsections.push(Subsection {
                    name: subsection.name.clone(),
                    label: label_or(&subsection.label, &subsection.name),
                    order: order_or(subsection.order, position),
                    permissions,
                });
            }
            subsections.sort_by_key(|subsection| subsection.order);
            self.catalog.sections.push(Section {
                name: section.name.clone(),
                label: label_or(&section.label, &section.name),
                order: order_or(section.order, position),
                actions: section.actions.clone(),
                subsections,
            });
        }
        self.catalog.sections.sort_by_key(|section| section.order);
    }

    fn permission(
        &mut self,
        parent: &str,
        position: usize,
        source: &'a PermissionFile,
    ) -> Option<PermissionId> {
        let path = format!("{parent}.permissions[{position}]");
        let name = &source.name;
        if name.is_empty() || name.contains(|c: char| c == '*' || c.is_whitespace() || c.is_control()) {
            let message =
                format!("{} cannot name a permission: use some text with no space or star.", quote(name));
            self.problems.add(format!("{path}.name"), message);
            return None;
        }
        if self.catalog.permission_ids.contains_key(name) {
            self.problems
                .add(format!("{path}.name"), format!("The permission {} is declared twice.", quote(name)));
            return None;
        }
        let resource = source.resource.as_deref().and_then(|kind| {
            let found = self.type_ids.get(kind).copied();
            let found = found.ok_or_else(|| format!("There is no resource type named {}.", quote(kind)));
            self.problems.check(format!("{path}.resource"), found)
        });
        self.known_base_roles(&format!("{path}.disabled_for_roles"), &source.disabled_for_roles);
        let id = PermissionId(self.catalog.permissions.len() as u32);
        self.catalog.features.extend(source.feature.clone());
        self.catalog.permission_ids.insert(name.clone(), id);
        self.catalog.permissions.push(Permission {
            id,
            name: name.clone(),
            label: source.label.clone().unwrap_or_else(|| name.clone()),
            description: source.description.clone().unwrap_or_default(),
            order: order_or(source.order, position),
            feature: source.feature.clone(),
            depends_on: None,
            replaced_by: None,
            disabled_for_roles: source.disabled_for_roles.clone(),
            assignable: source.assignable.unwrap_or(true),
            resource,
            legacy_field: None,
            legacy_page: None,
        });
        self.sources.push((path, source));
        Some(id)
    }

    fn links(&mut self) {
        for (index, (path, source)) in self.sources.clone().into_iter().enumerate() {
            let kind = self.catalog.permissions[index].resource;
            let mut link = |key: &str, name: &Option<String>, may_be_capability: bool| {
                let path = format!("{path}.{key}");
                let other = self.resolve(&path, name.as_deref()?)?;
                let other = self.catalog.permission(other);
                if other.resource != kind && !(may_be_capability && other.resource.is_none()) {
                    let message = format!("“{}” and “{}” apply to different types.", source.name, other.name);
                    self.problems.add(path, message);
                }
                Some(other.id)
            };
            let depends_on = link("depends_on", &source.depends_on, true);
            let replaced_by = link("replaced_by", &source.replaced_by, false);
            let permission = &mut self.catalog.permissions[index];
            (permission.depends_on, permission.replaced_by) = (depends_on, replaced_by);
        }
    }

    /// Reports each circle once, and cuts it so that the remaining checks can follow links.
    fn cycles(&mut self) {
        let mut heights = vec![None; self.catalog.permissions.len()];
        for index in 0..heights.len() {
            self.measure(PermissionId(index as u32), &mut Vec::new(), &mut heights);
        }
    }

    /// The length of the longest chain of links that starts at `id`.
    fn measure(
        &mut self,
        id: PermissionId,
        trail: &mut Vec<PermissionId>,
        heights: &mut [Option<usize>],
    ) -> usize {
        let index = id.0 as usize;
        if let Some(height) = heights[index] {
            return height;
        }
        trail.push(id);
        let mut height = 1;
        let Permission { depends_on, replaced_by, .. } = self.catalog.permissions[index];
        for (key, next) in [("depends_on", depends_on), ("replaced_by", replaced_by)] {
            let Some(next) = next else { continue };
            let message = if let Some(start) = trail.iter().position(|&earlier| earlier == next) {
                let circle = trail[start..].iter().chain([&next]);
                let names: Vec<&str> = circle.map(|&id| self.catalog.permission(id).name.as_str()).collect();
                format!("The dependency is circular: {}.", names.join(" → "))
            } else if trail.len() < LONGEST_CHAIN && self.measure(next, trail, heights) < LONGEST_CHAIN {
                height = height.max(1 + heights[next.0 as usize].unwrap_or(0));
                continue;
            } else {
                format!("A chain of dependencies may be at most {LONGEST_CHAIN} permissions long.")
            };
            self.problems.add(format!("{}.{key}", self.sources[index].0), message);
            let permission = &mut self.catalog.permissions[index];
            (permission.depends_on, permission.replaced_by) = (None, None);
        }
        trail.pop();
        heights[index] = Some(height);
        height
    }

    fn guards(&mut self) {
        for (&operation, name) in &self.file.guards {
            if let Some(id) = self.resolve(&format!("guards.{}", operation::key(operation)), name) {
                self.catalog.guards.insert(operation, id);
            }
        }
        for (index, source) in self.file.resource_types.iter().enumerate() {
            let slot = ResourceTypeId::ORGANIZATION.0 as usize + 1 + index;
            for (&operation, name) in &source.guards {
                let path = format!("resource_types[{index}].guards.{}", operation::key(operation));
                if let Some(id) = self.resolve(&path, name) {
                    self.catalog.resource_types[slot].guards.insert(operation, id);
                }
            }
        }
    }

    fn legacy(&mut self, source: &LegacyMappingFile) {
        if self.file.base_roles.is_empty() {
            self.problems.add("legacy", "A legacy mapping needs base roles.");
        }
        self.known_base_roles("legacy.field_roles", &source.field_roles);
        for (index, name) in source.field_roles.iter().enumerate() {
            let Some(base) = self.catalog.base_role(name) else { continue };
            let builtin = base.builtin_role.as_ref().and_then(|id| self.catalog.builtin_role(id));
            if builtin.is_none_or(|role| role.is_locked()) {
                let message = format!("“{name}” needs an editable built-in role for the switch to rewrite.");
                self.problems.add(format!("legacy.field_roles[{index}]"), message);
            }
        }
        let mut mapping =
            LegacyMapping { field_roles: source.field_roles.clone(), ..LegacyMapping::default() };
        for (field, name) in &source.fields {
            let path = format!("legacy.fields.{field}");
            let Some(id) = self.resolve(&path, name) else { continue };
            if self.catalog.permissions[id.0 as usize].legacy_field.replace(field.clone()).is_some() {
                self.problems.add(path, format!("“{name}” stands for two fields."));
            }
            mapping.fields.insert(field.clone(), id);
        }
        for (page, names) in &source.pages {
            let page_name = page.to_uppercase();
            let mut permissions = Vec::new();
            for (index, name) in names.iter().enumerate() {
                let path = format!("legacy.pages.{page}[{index}]");
                let Some(id) = self.resolve(&path, name) else { continue };
                if self.catalog.permissions[id.0 as usize].legacy_page.replace(page_name.clone()).is_some() {
                    self.problems.add(path, format!("“{name}” belongs to two pages."));
                }
                permissions.push(id);
            }
            mapping.pages.insert(page_name, permissions);
        }
        let mut unplaced: HashSet<&String> = source.fields.keys().collect();
        for (category, fields) in &source.field_categories {
            for (index, field) in fields.iter().enumerate() {
                if !unplaced.remove(field) {
                    let message = format!("{} is not a field, or is in two categories.", quote(field));
                    self.problems.add(format!("legacy.field_categories.{category}[{index}]"), message);
                }
            }
        }
        mapping.field_categories.clone_from(&source.field_categories);
        if !unplaced.is_empty() {
            let in_order = source.fields.keys().filter(|field| unplaced.contains(field));
            mapping.field_categories.entry("other".into()).or_default().extend(in_order.cloned());
        }
        self.catalog.legacy = Some(mapping);
    }
}
