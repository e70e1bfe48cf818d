//! Reports on all the roles of an organization: the permission matrix, and hints on what to clean up.

use axum::http::Method;
use domain::model::catalog::Operation;
use domain::reports::matrix::{Cell, Column, Matrix, MatrixFilter, MatrixRow};
use domain::reports::role_hints::Hint;
use domain::support::message::Noun;
use domain::{Command, Refusal};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::RolePath;
use crate::api::support::{ApiRequest, Endpoint, NoBody, PageQuery, Path, Query, SearchQuery, VersionQuery};
use crate::api::v2::list::{listed, paged_list};
use crate::api::v2::success::Success;
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(
            Method::GET,
            "/v2/org/{org_id}/matrix",
            "Roles against permissions; with two roles, a comparison",
            matrix,
        ),
        Endpoint::new(
            Method::GET,
            "/v2/org/{org_id}/role_hints",
            "What could be tidied among the roles",
            hints,
        ),
        Endpoint::new(
            Method::POST,
            "/v2/org/{org_id}/custom_role/{api_id}/replace_deprecated",
            "Put the replacement of each deprecated permission in its place",
            replace_deprecated,
        )
        .previewable(),
    ]
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct MatrixQuery {
    /// API ids, with commas between. A base role is written “base:NAME”. The default is all.
    roles: Option<String>,
    /// Leaves out the permissions on which the roles agree.
    only_differences: Option<bool>,
}

#[derive(Debug, Serialize, ToSchema)]
struct MatrixLine {
    permission: String,
    label: String,
    section: String,
    /// For each role: no, yes, a reach, open (to everyone), shared (on what is shared with it), outside_plan or below_system.
    #[schema(value_type = HashMap<String, String>)]
    roles: IndexMap<String, &'static str>,
}

paged_list!(MatrixLines { permissions: MatrixLine });

async fn matrix(
    request: ApiRequest,
    (Query(options), Query(search), Query(page)): (Query<MatrixQuery>, Query<SearchQuery>, Query<PageQuery>),
    _: NoBody,
) -> ApiResult<MatrixLines> {
    let tenant = request.tenant(None).await?;
    let authority = tenant.reader(Operation::ReadRoles, Noun::ListOfRoles)?;
    let columns: Vec<Column<'_>> = match &options.roles {
        Some(keys) => {
            keys.split(',').map(|key| authority.column(key.trim())).collect::<Result<_, Refusal>>()?
        }
        None => authority.columns()?,
    };
    let only_differences = options.only_differences.unwrap_or(false);
    let matrix = Matrix::new(
        &tenant.organization,
        columns,
        &MatrixFilter { search: search.words(), section: "", only_differences },
    );
    let show = |MatrixRow { section, permission, .. }: MatrixRow<'_>| MatrixLine {
        permission: permission.name.clone(),
        label: permission.label.clone(),
        section: section.name.clone(),
        roles: matrix
            .columns
            .iter()
            .map(|column| column.key())
            .zip(matrix.cells(permission).map(Cell::name))
            .collect(),
    };
    Ok(listed(page.of(matrix.rows.clone()), show).into())
}

#[derive(Debug, Serialize, ToSchema)]
struct RoleHint {
    /// no_holders, identical, deprecated, outside_plan, look_alike_roles, look_alike_groups or look_alike_users.
    kind: &'static str,
    sentence: String,
    /// By API id.
    roles: Vec<String>,
    permissions: Vec<String>,
    /// By id.
    users: Vec<String>,
    /// By id.
    groups: Vec<i64>,
}

paged_list!(RoleHintList { hints: RoleHint });

async fn hints(request: ApiRequest, Query(page): Query<PageQuery>, _: NoBody) -> ApiResult<RoleHintList> {
    let tenant = request.tenant(None).await?;
    let hints = tenant.reader(Operation::ReadRoles, Noun::ListOfRoles)?.hints(request.store().now())?;
    let show = |hint: Hint<'_>| RoleHint {
        kind: hint.name(),
        sentence: hint.sentence(),
        roles: hint.roles().iter().map(|role| role.api_id.clone()).collect(),
        users: hint.users().iter().map(|user| user.id.to_string()).collect(),
        groups: hint.groups().iter().map(|group| group.id.0).collect(),
        permissions: hint.permissions().iter().map(|permission| permission.name.clone()).collect(),
    };
    Ok(listed(page.of(hints), show).into())
}

async fn replace_deprecated(
    request: ApiRequest,
    (Path(path), Query(seen)): (Path<RolePath>, Query<VersionQuery>),
    _: NoBody,
) -> ApiResult<Success> {
    let tenant = request.tenant(None).await?;
    let role = tenant.authority()?.role(&path.api_id)?;
    let edit = role.replacing_deprecated(tenant.organization.catalog());
    // The edit is made from the role as it was read here, so it must not overwrite a newer one.
    let seen = seen.version.or(Some(role.version));
    Ok(tenant.commit(Command::UpdateRole { api_id: role.api_id.clone(), seen, edit }).await?.into())
}
