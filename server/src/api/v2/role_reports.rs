//! The roles taken together: their matrix, and what could be tidied.

use axum::http::Method;
use domain::catalog::Operation;
use domain::matrix::{Cell, Column, Matrix, MatrixFilter, MatrixRow};
use domain::tidying::Hint;
use domain::{Command, Refusal};
use indexmap::IndexMap;
use serde::Serialize;
use utoipa::ToSchema;

use super::{PAGED, Success, list, listed};
use crate::api::call::Call;
use crate::api::endpoint::{Endpoint, NoBody};
use crate::api::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(
            Method::GET,
            "/v2/org/{org_id}/matrix",
            "Roles against permissions; with two roles, a comparison",
            matrix,
        )
        .query(&["roles", "only_differences", "query", "page", "per_page"]),
        Endpoint::new(
            Method::GET,
            "/v2/org/{org_id}/role_hints",
            "What could be tidied among the roles",
            hints,
        )
        .query(PAGED),
        Endpoint::new(
            Method::POST,
            "/v2/org/{org_id}/custom_role/{api_id}/replace_deprecated",
            "Put the replacement of each deprecated permission in its place",
            replace_deprecated,
        )
        .query(&["version"])
        .previewable(),
    ]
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

list!(MatrixLines { permissions: MatrixLine });

async fn matrix(call: Call, _: NoBody) -> ApiResult<MatrixLines> {
    let tenant = call.tenant(None).await?;
    let authority = tenant.reader(Operation::ReadRoles, "list of roles")?;
    let columns: Vec<Column<'_>> = match call.optional("roles") {
        Some(keys) => {
            keys.split(',').map(|key| authority.column(key.trim())).collect::<Result<_, Refusal>>()?
        }
        None => authority.columns()?,
    };
    let only_differences = call.parsed("only_differences")?.unwrap_or(false);
    let matrix = Matrix::new(
        &tenant.organization,
        columns,
        &MatrixFilter { search: call.search(), section: "", only_differences },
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
    Ok(listed(call.paged(matrix.rows.clone())?, show).into())
}

#[derive(Debug, Serialize, ToSchema)]
struct RoleHint {
    /// no_holders, identical, deprecated or outside_plan.
    kind: &'static str,
    sentence: String,
    /// By API id.
    roles: Vec<String>,
    permissions: Vec<String>,
}

list!(RoleHintList { hints: RoleHint });

async fn hints(call: Call, _: NoBody) -> ApiResult<RoleHintList> {
    let tenant = call.tenant(None).await?;
    let hints = tenant.reader(Operation::ReadRoles, "list of roles")?.hints(call.store().now())?;
    let show = |hint: Hint<'_>| RoleHint {
        kind: hint.name(),
        sentence: hint.sentence(),
        roles: hint.roles().iter().map(|role| role.api_id.clone()).collect(),
        permissions: hint.permissions().iter().map(|permission| permission.name.clone()).collect(),
    };
    Ok(listed(call.paged(hints)?, show).into())
}

async fn replace_deprecated(call: Call, _: NoBody) -> ApiResult<Success> {
    let tenant = call.tenant(None).await?;
    let role = tenant.authority()?.role(call.text("api_id"))?;
    let edit = role.replacing_deprecated(tenant.organization.catalog());
    // The edit is made from the role as it was read here, so it must not overwrite a newer one.
    let seen = call.parsed("version")?.or(Some(role.version));
    Ok(tenant.commit(Command::UpdateRole { api_id: role.api_id.clone(), seen, edit }).await?.into())
}
