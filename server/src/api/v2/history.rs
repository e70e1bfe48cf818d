//! The versions of a role, and restoring one.

use axum::http::Method;
use domain::history::{Extent, Version};
use domain::{Catalog, Reach};
use indexmap::IndexMap;
use serde::Serialize;
use utoipa::ToSchema;

use super::audit::{Difference, differences};
use super::{PAGED, Success, list, listed};
use crate::api::call::Call;
use crate::api::endpoint::{Endpoint, NoBody};
use crate::api::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    let mut endpoints = Vec::new();
    for root in ["/v2/org/{org_id}/custom_role", "/v2/custom_role"] {
        let history = format!("{root}/{{api_id}}/history");
        endpoints.extend([
            Endpoint::new(Method::GET, &history, "The versions of a role, newest first", search).query(PAGED),
            Endpoint::new(Method::GET, &format!("{history}/{{number}}"), "Read a version of a role", read),
            Endpoint::new(
                Method::POST,
                &format!("{history}/{{number}}/restore"),
                "Restore a version of a role",
                restore,
            )
            .query(&["version", "only_permissions"])
            .previewable(),
        ]);
    }
    endpoints
}

#[derive(Debug, Serialize, ToSchema)]
struct RoleVersion {
    /// Counted from 1 for each role. It is not the `version` that guards against lost updates.
    number: usize,
    is_current: bool,
    /// This and the next four are null for a built-in role's first version, which is the catalog's default.
    at: Option<String>,
    author: Option<String>,
    action: Option<String>,
    summary: Option<String>,
    /// The audit entry that made it.
    sequence: Option<i64>,
    name: String,
    api_id: String,
    description: String,
    permissions: Vec<String>,
    #[schema(value_type = HashMap<String, String>)]
    reach: IndexMap<String, Reach>,
    /// From the role as it was just before.
    differences: Vec<Difference>,
}

list!(RoleVersionList { versions: RoleVersion });

fn show(catalog: &Catalog, version: &Version) -> RoleVersion {
    let (made, role) = (version.made.as_ref(), &version.role);
    RoleVersion {
        number: version.number,
        is_current: version.is_current,
        at: made.map(|made| made.at.to_string()),
        author: made.map(|made| made.author.clone()),
        action: made.map(|made| made.action.clone()),
        summary: made.map(|made| made.summary.clone()),
        sequence: made.map(|made| made.sequence),
        name: role.name.clone(),
        api_id: role.api_id.clone(),
        description: role.description.clone(),
        permissions: role.entries.keys().cloned().collect(),
        reach: role.stated_reaches(),
        differences: differences(version.differences(catalog)),
    }
}

async fn search(call: Call, _: NoBody) -> ApiResult<RoleVersionList> {
    let (tenant, (page, per_page)) = (call.tenant(None).await?, call.page()?);
    let versions =
        call.store().role_history(&tenant.authority()?, call.text("api_id"), page, per_page).await?;
    Ok(listed(versions, |version| show(tenant.organization.catalog(), &version)).into())
}

async fn read(call: Call, _: NoBody) -> ApiResult<RoleVersion> {
    let (tenant, number) = (call.tenant(None).await?, call.id("number", "version")?);
    let version = call.store().role_version(&tenant.authority()?, call.text("api_id"), number).await?;
    Ok(show(tenant.organization.catalog(), &version))
}

async fn restore(call: Call, _: NoBody) -> ApiResult<Success> {
    let (tenant, number) = (call.tenant(None).await?, call.id("number", "version")?);
    let extent = Extent::permissions_if(call.parsed("only_permissions")? == Some(true));
    let (writer, seen) = (tenant.authority()?, call.parsed("version")?);
    let command = call.store().restoration(&writer, call.text("api_id"), number, extent, seen).await?;
    Ok(tenant.commit(command).await?.into())
}
