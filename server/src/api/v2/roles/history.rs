//! The versions of a role, and restoring one.

use axum::http::Method;
use domain::model::role_version::{RestoreScope, Version};
use domain::support::message::Noun;
use domain::{Organization, Reach};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::RolePath;
use crate::api::support::{
    ApiRequest, Endpoint, NoBody, PageQuery, Path, PathParameters, Query, VersionQuery,
};
use crate::api::v2::audit::{Difference, differences};
use crate::api::v2::list::{listed, paged_list};
use crate::api::v2::success::Success;
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    let mut endpoints = Vec::new();
    for root in ["/v2/org/{org_id}/custom_role", "/v2/custom_role"] {
        let history = format!("{root}/{{api_id}}/history");
        endpoints.extend([
            Endpoint::new(Method::GET, &history, "The versions of a role, newest first", search),
            Endpoint::new(Method::GET, &format!("{history}/{{number}}"), "Read a version of a role", read),
            Endpoint::new(
                Method::POST,
                &format!("{history}/{{number}}/restore"),
                "Restore a version of a role",
                restore,
            )
            .previewable(),
        ]);
    }
    endpoints
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct VersionPath {
    /// The role.
    api_id: String,
    /// A version of the role, counted from 1.
    #[param(minimum = 1)]
    number: usize,
}

impl PathParameters for VersionPath {
    const NOUN: Noun = Noun::Version;
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct RestoreQuery {
    /// Keeps the role's name, API id and description as they are.
    only_permissions: Option<bool>,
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
    /// The API ids of the roles that it assigned, of those that still exist.
    assigns: Vec<String>,
    /// From the role as it was just before.
    differences: Vec<Difference>,
}

paged_list!(RoleVersionList { versions: RoleVersion });

fn show(organization: &Organization, version: &Version) -> RoleVersion {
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
        assigns: organization.assigned_api_ids(role),
        differences: differences(version.differences_in(organization)),
    }
}

async fn search(
    request: ApiRequest,
    (Path(path), Query(page)): (Path<RolePath>, Query<PageQuery>),
    _: NoBody,
) -> ApiResult<RoleVersionList> {
    let tenant = request.tenant(None).await?;
    let versions = request
        .store()
        .audit()
        .role_history(&tenant.authority()?, &path.api_id, page.number(), page.size())
        .await?;
    Ok(listed(versions, |version| show(&tenant.organization, &version)).into())
}

async fn read(request: ApiRequest, Path(path): Path<VersionPath>, _: NoBody) -> ApiResult<RoleVersion> {
    let tenant = request.tenant(None).await?;
    let version =
        request.store().audit().role_version(&tenant.authority()?, &path.api_id, path.number).await?;
    Ok(show(&tenant.organization, &version))
}

async fn restore(
    request: ApiRequest,
    (Path(path), Query(seen), Query(options)): (Path<VersionPath>, Query<VersionQuery>, Query<RestoreQuery>),
    _: NoBody,
) -> ApiResult<Success> {
    let tenant = request.tenant(None).await?;
    let extent = RestoreScope::permissions_if(options.only_permissions == Some(true));
    let (writer, seen) = (tenant.authority()?, seen.version);
    let command =
        request.store().audit().restore_command(&writer, &path.api_id, path.number, extent, seen).await?;
    Ok(tenant.commit(command).await?.into())
}
