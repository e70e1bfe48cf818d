//! Enforces the size limits on a catalog that is being loaded. Each is checked before the work that it bounds.

use super::Compiler;
use crate::model::catalog::file::CatalogFile;
use crate::model::catalog::{Catalog, PermissionId};
use crate::support::limits;
use crate::support::message::{CatalogMessage, Quoted};
use crate::support::refusal::{Problems, Refusal};

pub(super) fn check_counts_and_lengths(file: &CatalogFile) -> Result<(), Refusal> {
    let permissions = || {
        let subsections = file.sections.iter().flat_map(|section| &section.subsections);
        subsections.flat_map(|subsection| &subsection.permissions)
    };
    let mut problems = Problems::default();
    let mut check_count =
        |key: &str, count: usize, most: usize, message: fn(usize, usize) -> CatalogMessage| {
            if count > most {
                problems.add(key, message(most, count));
            }
        };
    check_count("sections", permissions().count(), limits::CATALOG_PERMISSIONS, |most, count| {
        CatalogMessage::TooManyPermissions { most, count }
    });
    check_count(
        "resource_types",
        file.resource_types.len(),
        limits::CATALOG_RESOURCE_TYPES,
        |most, count| CatalogMessage::TooManyResourceTypes { most, count },
    );
    check_count("roles", file.roles.len(), limits::FILE_ROLES, |most, count| CatalogMessage::TooManyRoles {
        most,
        count,
    });
    check_count("base_roles", file.base_roles.len(), limits::CATALOG_BASE_ROLES, |most, count| {
        CatalogMessage::TooManyBaseRoles { most, count }
    });

    // Error messages repeat these names, so one very long name could multiply into gigabytes of errors.
    let mut check_lengths = |key: &str, names: Vec<&String>| {
        let most = limits::CATALOG_NAME_LENGTH;
        if let Some(name) = names.into_iter().find(|name| name.chars().count() > most) {
            problems.add(key, CatalogMessage::NameTooLong { most, name: Quoted::new(name) });
        }
    };
    check_lengths("sections", permissions().flat_map(|one| one.label.iter().chain([&one.name])).collect());
    check_lengths("sections", file.sections.iter().flat_map(|section| section.actions.keys()).collect());
    check_lengths("resource_types", file.resource_types.iter().map(|kind| &kind.name).collect());
    let of_roles = file.roles.iter().flat_map(|role| role.resource.iter().chain([&role.name, &role.api_id]));
    check_lengths("roles", of_roles.collect());
    check_lengths("base_roles", file.base_roles.iter().map(|base| &base.name).collect());
    if let Some(legacy) = &file.legacy {
        check_lengths("legacy", legacy.pages.keys().chain(legacy.field_categories.keys()).collect());
    }
    problems.finish()
}

impl Catalog {
    /// Refuses the roles of one file if they would fill the memory once their patterns are expanded.
    pub(crate) fn check_grant_count<'e>(
        &self,
        entries: impl IntoIterator<Item = &'e String>,
    ) -> Result<(), Refusal> {
        let (count, most) = (self.count_grants(entries), limits::FILE_GRANTS);
        if count <= most {
            return Ok(());
        }
        Err(Refusal::invalid("roles", CatalogMessage::TooManyGrants { most, count }))
    }
}

impl Compiler<'_> {
    pub(super) fn check_grant_count(&self) -> Result<(), Refusal> {
        let of_roles = self.file.roles.iter().flat_map(|role| &role.permissions);
        let of_base_roles = self.file.base_roles.iter().flat_map(|base| &base.permissions);
        self.catalog.check_grant_count(of_roles.chain(of_base_roles))
    }

    /// Bounds the cost of one decision. A decision follows both links of a permission, so its cost can double with
    /// each step of a chain.
    pub(super) fn check_decision_steps(&mut self) {
        let (mut known, most) = (vec![None; self.sources.len()], limits::CATALOG_DECISION_STEPS);
        let mut permissions = self.catalog.permissions();
        if let Some(costly) = permissions.find(|one| decision_steps(&self.catalog, one.id, &mut known) > most)
        {
            let message =
                CatalogMessage::TooManyDecisionSteps { permission: Quoted::new(&costly.name), most };
            self.problems.add(&self.sources[costly.id.index()].0, message);
        }
    }
}

/// How many permissions a decision of `id` may consult. `known` caches the results. Cycles and overlong chains
/// have already been cut, so the recursion is shallow.
fn decision_steps(catalog: &Catalog, id: PermissionId, known: &mut [Option<usize>]) -> usize {
    if let Some(steps) = known[id.index()] {
        return steps;
    }
    let permission = catalog.permission(id);
    let links = permission.depends_on.into_iter().chain(permission.replaced_by);
    let steps = links.map(|next| decision_steps(catalog, next, known)).fold(1, usize::saturating_add);
    known[id.index()] = Some(steps);
    steps
}
