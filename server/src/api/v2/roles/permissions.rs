//! The catalog's permissions, as the tree of sections that the role editor shows.

use axum::http::Method;
use domain::Reach;
use domain::model::catalog::{Operation, Permission, Section, Subsection};
use domain::support::message::Noun;
use serde::Serialize;
use utoipa::ToSchema;

use crate::api::support::{ApiRequest, Endpoint, NoBody};
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(
            Method::GET,
            "/v2/permissions",
            "The permissions that a role can be given",
            permissions,
        )
        .unpaged_list(),
    ]
}

#[derive(Debug, Serialize, ToSchema)]
struct PermissionTree {
    sections: Vec<TreeSection>,
}

#[derive(Debug, Serialize, ToSchema)]
struct TreeSection {
    name: String,
    label: String,
    order: i64,
    subsections: Vec<TreeSubsection>,
}

#[derive(Debug, Serialize, ToSchema)]
struct TreeSubsection {
    name: String,
    label: String,
    order: i64,
    permissions: Vec<TreePermission>,
}

#[derive(Debug, Serialize, ToSchema)]
struct TreePermission {
    name: String,
    label: String,
    description: String,
    order: i64,
    feature: Option<String>,
    depends_on: Option<String>,
    disabled_for_roles: Vec<String>,
    /// Set on a deprecated permission.
    replaced_by: Option<String>,
    /// The type that it applies to. Null for a capability.
    resource: Option<String>,
    /// The reaches that a role may state for it.
    reaches: Vec<&'static str>,
}

async fn permissions(request: ApiRequest, (): (), _: NoBody) -> ApiResult<PermissionTree> {
    let tenant = request.tenant(None).await?;
    let organization = tenant.reader(Operation::ReadRoles, Noun::ListOfPermissions)?.organization;
    let catalog = organization.catalog();
    let permission = |permission: &Permission| TreePermission {
        name: permission.name.clone(),
        label: permission.label.clone(),
        description: permission.description.clone(),
        order: permission.order,
        feature: permission.feature.clone(),
        depends_on: permission.depends_on.map(|id| catalog.permission(id).name.clone()),
        disabled_for_roles: permission.disabled_for_roles.clone(),
        replaced_by: permission.replaced_by.map(|id| catalog.permission(id).name.clone()),
        resource: permission.resource.map(|kind| catalog.resource_type(kind).name.clone()),
        reaches: catalog.statable_reaches(permission).map(Reach::name).collect(),
    };
    let subsection = |Subsection { name, label, order, permissions }: &Subsection| {
        let offered = permissions
            .iter()
            .map(|&id| catalog.permission(id))
            .filter(|found| found.assignable && organization.plan_includes(found));
        let permissions: Vec<TreePermission> = offered.map(permission).collect();
        (!permissions.is_empty()).then(|| TreeSubsection {
            name: name.clone(),
            label: label.clone(),
            order: *order,
            permissions,
        })
    };
    let section = |Section { name, label, order, subsections, .. }: &Section| {
        let subsections: Vec<TreeSubsection> = subsections.iter().filter_map(subsection).collect();
        (!subsections.is_empty()).then(|| TreeSection {
            name: name.clone(),
            label: label.clone(),
            order: *order,
            subsections,
        })
    };
    Ok(PermissionTree { sections: catalog.sections.iter().filter_map(section).collect() })
}
