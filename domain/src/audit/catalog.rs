//! Compares two versions of a catalog.

use super::difference::Comparison;
use super::{ChangeDescription, Difference, Verb, role_differences};
use crate::model::catalog::Catalog;

/// Describes the loading of a catalog: what changed among the things that organizations use.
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
