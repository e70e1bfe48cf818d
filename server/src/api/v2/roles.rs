use axum::http::Method;
use domain::catalog::{Operation, Permission, Section, Subsection};
use domain::command::{RoleEdit, Successor};
use domain::role::{Assigned, Origin};
use domain::{Command, Organization, Reach};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{SEARCH, Success, list, listed};
use crate::api::call::Call;
use crate::api::endpoint::{Endpoint, NoBody};
use crate::api::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    let mut endpoints = vec![
        Endpoint::new(
            Method::GET,
            "/v2/permissions",
            "The permissions that a role can be given",
            permissions,
        )
        .query(&["org_id"]),
    ];
    for root in ["/v2/org/{org_id}/custom_role", "/v2/custom_role"] {
        let one = format!("{root}/{{api_id}}");
        endpoints.extend([
            Endpoint::new(Method::GET, root, "List the built-in and custom roles", search).query(SEARCH),
            Endpoint::new(Method::POST, root, "Create a role", create).previewable(),
            Endpoint::new(Method::GET, &one, "Read a role", read),
            Endpoint::new(Method::POST, &one, "Change a role, or override a built-in one", update)
                .previewable(),
            Endpoint::new(Method::DELETE, &one, "Delete a role", delete)
                .previewable()
                .query(&["reassign_to", "version"]),
            Endpoint::new(
                Method::POST,
                &format!("{one}/reset"),
                "Reset a built-in role to its default",
                reset,
            )
            .previewable()
            .query(&["version"]),
        ]);
    }
    endpoints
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

async fn permissions(call: Call, _: NoBody) -> ApiResult<PermissionTree> {
    let tenant = call.tenant(None).await?;
    let organization = tenant.reader(Operation::ReadRoles, "list of permissions")?.organization;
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

#[derive(Debug, Serialize, ToSchema)]
struct Role {
    name: String,
    api_id: String,
    description: String,
    permissions: Vec<String>,
    #[schema(value_type = HashMap<String, String>)]
    reach: IndexMap<String, Reach>,
    /// Set on a role that is given by sharing a resource of this type.
    resource: Option<String>,
    is_builtin: bool,
    /// A built-in role that cannot be overridden.
    locked: bool,
    /// owner, everyone or default, for a role that the system assigns.
    #[schema(value_type = Option<String>)]
    assigned: Option<Assigned>,
    /// Null for a built-in role that is at its default.
    org_id: Option<i64>,
    version: u64,
}

list!(RoleList { custom_roles: Role });

fn show(organization: &Organization, role: &domain::role::Role) -> Role {
    Role {
        name: role.name.clone(),
        api_id: role.api_id.clone(),
        description: role.description.clone(),
        permissions: role.entries.keys().cloned().collect(),
        reach: role.stated_reaches(),
        resource: role.resource.clone(),
        is_builtin: role.is_builtin(),
        locked: role.is_locked(),
        assigned: role.assigned,
        org_id: matches!(role.origin, Origin::Overridden | Origin::Custom).then_some(organization.id().0),
        version: role.version,
    }
}

/// A new role needs a name.
#[derive(Debug, Deserialize, ToSchema)]
struct RoleInput {
    name: Option<String>,
    api_id: Option<String>,
    description: Option<String>,
    /// Names and patterns. The list replaces the old one.
    permissions: Option<Vec<String>>,
    /// For any entry of `permissions`: own, group, division, organization or system.
    #[schema(value_type = Option<HashMap<String, String>>)]
    reach: Option<IndexMap<String, Reach>>,
    resource: Option<String>,
    /// If given, the change is refused unless the role is still at this version.
    version: Option<u64>,
}

impl RoleInput {
    fn edit(self) -> RoleEdit {
        let Self { name, api_id, description, permissions, reach, resource, version: _ } = self;
        RoleEdit { api_id, name, description, resource, permissions, reach, assigns: None }
    }
}

async fn search(call: Call, _: NoBody) -> ApiResult<RoleList> {
    let tenant = call.tenant(None).await?;
    let roles = tenant.reader(Operation::ReadRoles, "list of roles")?.roles(&call.search())?;
    Ok(listed(call.paged(roles)?, |role| show(&tenant.organization, role)).into())
}

async fn read(call: Call, _: NoBody) -> ApiResult<Role> {
    let tenant = call.tenant(None).await?;
    Ok(show(&tenant.organization, tenant.authority()?.role(call.text("api_id"))?))
}

async fn create(call: Call, input: RoleInput) -> ApiResult<Success> {
    Ok(call.tenant(None).await?.commit(Command::CreateRole(input.edit())).await?.into())
}

async fn update(call: Call, input: RoleInput) -> ApiResult<Success> {
    let command =
        Command::UpdateRole { api_id: call.text("api_id").into(), seen: input.version, edit: input.edit() };
    Ok(call.tenant(None).await?.commit(command).await?.into())
}

async fn reset(call: Call, _: NoBody) -> ApiResult<Success> {
    let command = Command::ResetRole { api_id: call.text("api_id").into(), seen: call.parsed("version")? };
    Ok(call.tenant(None).await?.commit(command).await?.into())
}

async fn delete(call: Call, _: NoBody) -> ApiResult<Success> {
    let successor = call
        .optional("reassign_to")
        .map(|heir| if heir == "-" { Successor::Nothing } else { Successor::Role(heir.into()) });
    let api_id = call.text("api_id").to_owned();
    let command = Command::DeleteRole { api_id: api_id.clone(), seen: call.parsed("version")?, successor };
    Ok(Success { api_id: Some(api_id), ..call.tenant(None).await?.commit(command).await?.into() })
}
