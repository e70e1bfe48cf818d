//! Roles: listing, creating, copying, changing, resetting and deleting them.

pub mod history;
pub mod permissions;
pub mod reports;

use axum::http::Method;
use domain::command::{RoleEdit, Successor};
use domain::files::organization::nullable;
use domain::model::catalog::Operation;
use domain::model::change::ChangeTarget;
use domain::model::role::{Assigned, Origin};
use domain::support::message::{ApiMessage, Noun};
use domain::{Command, Organization, Reach, Refusal};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use store::commit::Committed;
use utoipa::{IntoParams, ToSchema};

use super::list::{listed, paged_list};
use super::success::{Status, Success};
use crate::api::support::{
    ApiRequest, Endpoint, IgnoredKeys, NoBody, OptionalBody, PageQuery, Path, PathParameters, Preview, Query,
    SearchQuery, VersionQuery, Written, schema_requiring,
};
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    let mut endpoints = Vec::new();
    for root in ["/v2/org/{org_id}/custom_role", "/v2/custom_role"] {
        let one = format!("{root}/{{api_id}}");
        endpoints.extend([
            Endpoint::new(Method::GET, root, "List the built-in and custom roles", search),
            Endpoint::new(Method::POST, root, "Create a role", create).body::<NewRole>().previewable(),
            Endpoint::new(Method::POST, &format!("{one}/duplicate"), "Create a copy of a role", duplicate)
                .previewable(),
            Endpoint::new(Method::GET, &one, "Read a role", read),
            Endpoint::new(Method::POST, &one, "Change a role, or override a built-in one", update)
                .previewable(),
            Endpoint::new(Method::DELETE, &one, "Delete a role", delete).previewable(),
            Endpoint::new(
                Method::POST,
                &format!("{one}/reset"),
                "Reset a built-in role to its default",
                reset,
            )
            .previewable(),
        ]);
    }
    endpoints
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub struct RolePath {
    /// The role.
    pub api_id: String,
}

impl PathParameters for RolePath {
    const NOUN: Noun = Noun::Role;
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct SuccessorQuery {
    /// For a role in use: the API id of the role that its holders get, or “-” for none.
    reassign_to: Option<String>,
}

#[derive(Debug, Serialize, ToSchema)]
struct Role {
    name: String,
    api_id: String,
    description: String,
    permissions: Vec<String>,
    #[schema(value_type = HashMap<String, String>)]
    reach: IndexMap<String, Reach>,
    /// The API ids of the roles that its holders may give to others without holding them.
    assigns: Vec<String>,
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

paged_list!(RoleList { custom_roles: Role });

fn show(organization: &Organization, role: &domain::model::role::Role) -> Role {
    Role {
        name: role.name.clone(),
        api_id: role.api_id.clone(),
        description: role.description.clone(),
        permissions: role.entries.keys().cloned().collect(),
        reach: role.stated_reaches(),
        assigns: organization.assigned_api_ids(role),
        resource: role.resource.clone(),
        is_builtin: role.is_builtin(),
        locked: role.is_locked(),
        assigned: role.assigned,
        org_id: matches!(role.origin, Origin::Overridden | Origin::Custom).then_some(organization.id().0),
        version: role.version,
    }
}

#[derive(Debug, Deserialize, ToSchema)]
struct RoleInput {
    /// Needed with a staff key, unless the URL names the organization.
    org_id: Option<i64>,
    name: Option<String>,
    api_id: Option<String>,
    description: Option<String>,
    /// Names and patterns. The list replaces the old one.
    permissions: Option<Vec<String>>,
    /// For any entry of `permissions`: own, group, division, organization or system.
    #[schema(value_type = Option<HashMap<String, String>>)]
    reach: Option<IndexMap<String, Reach>>,
    /// The API ids of the roles that its holders may give to others. The list replaces the old one.
    assigns: Option<Vec<String>>,
    /// For a new role that is given by sharing: the type of resource.
    #[serde(default, deserialize_with = "nullable")]
    #[schema(value_type = Option<String>)]
    resource: Option<Option<String>>,
    /// If given, the change is refused unless the role is still at this version.
    version: Option<u64>,
    #[schema(read_only, value_type = Option<bool>)]
    is_builtin: Option<Value>,
    #[schema(read_only, value_type = Option<bool>)]
    locked: Option<Value>,
    #[schema(read_only, value_type = Option<String>)]
    assigned: Option<Value>,
}

schema_requiring!(NewRole = RoleInput, ["name"]);

impl RoleInput {
    /// The edit that this input asks for. `shown` is the role to change, as a read returns it, or `None` for
    /// a new role.
    fn edit(self, shown: Option<&Role>, ignored: &IgnoredKeys) -> Result<RoleEdit, Refusal> {
        if shown.is_some_and(|role| !role.locked) && self.locked == Some(Value::Bool(true)) {
            return Err(Refusal::invalid("locked", ApiMessage::CannotLockRole));
        }
        let assigned = shown.map_or(Value::Null, |role| json!(role.assigned));
        ignored.add_unless_same(
            "is_builtin",
            self.is_builtin.as_ref(),
            shown.is_some_and(|role| role.is_builtin),
        )?;
        ignored.add_unless_same("locked", self.locked.as_ref(), shown.is_some_and(|role| role.locked))?;
        ignored.add_unless_same("assigned", self.assigned.as_ref(), assigned)?;
        ignored.add_if("version", shown.is_none() && self.version.is_some())?;
        ignored.add_if(
            "resource",
            self.resource == Some(None) && shown.is_some_and(|role| role.resource.is_some()),
        )?;
        let Self { name, api_id, description, permissions, reach, resource, assigns, .. } = self;
        Ok(RoleEdit { api_id, name, description, resource: resource.flatten(), permissions, reach, assigns })
    }
}

async fn search(
    request: ApiRequest,
    (Query(search), Query(page)): (Query<SearchQuery>, Query<PageQuery>),
    _: NoBody,
) -> ApiResult<RoleList> {
    let tenant = request.tenant(None).await?;
    let roles = tenant.reader(Operation::ReadRoles, Noun::ListOfRoles)?.roles(&search.words())?;
    Ok(listed(page.of(roles), |role| show(&tenant.organization, role)).into())
}

async fn read(request: ApiRequest, Path(path): Path<RolePath>, _: NoBody) -> ApiResult<Role> {
    let tenant = request.tenant(None).await?;
    Ok(show(&tenant.organization, tenant.authority()?.role(&path.api_id)?))
}

async fn create(request: ApiRequest, (): (), input: RoleInput) -> ApiResult<Success> {
    let tenant = request.tenant(input.org_id).await?;
    Ok(tenant.commit(Command::CreateRole(input.edit(None, &request.ignored)?)).await?.into())
}

async fn update(request: ApiRequest, Path(path): Path<RolePath>, input: RoleInput) -> ApiResult<Success> {
    let tenant = request.tenant(input.org_id).await?;
    // If the caller cannot read the role, the planner refuses the write, and says why.
    let shown = tenant.authority()?.role(&path.api_id).ok().map(|role| show(&tenant.organization, role));
    let (seen, edit) = (input.version, input.edit(shown.as_ref(), &request.ignored)?);
    Ok(tenant.commit(Command::UpdateRole { api_id: path.api_id, seen, edit }).await?.into())
}

#[derive(Debug, Default, Deserialize, ToSchema)]
struct DuplicateInput {
    /// Needed with a staff key, unless the URL names the organization.
    org_id: Option<i64>,
    /// The default is the original's, with a number: “Editor - 2”.
    name: Option<String>,
    /// The default is the original's, with a number: “editor_2”.
    api_id: Option<String>,
    description: Option<String>,
}

/// The new role. In a dry run, only `status` and `dry_run` are set.
#[derive(Debug, Default, Serialize, ToSchema)]
struct DuplicatedRole {
    status: Status,
    api_id: Option<String>,
    name: Option<String>,
    description: Option<String>,
    /// Without the original's permissions that are outside the plan, or that only a built-in role can have.
    permissions: Option<Vec<String>>,
    assigns: Option<Vec<String>>,
    org_id: Option<i64>,
    is_builtin: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    dry_run: Option<Preview>,
}

async fn duplicate(
    request: ApiRequest,
    Path(path): Path<RolePath>,
    OptionalBody(input): OptionalBody<DuplicateInput>,
) -> ApiResult<DuplicatedRole> {
    let tenant = request.tenant(input.org_id).await?;
    let copy = tenant.organization.copy_of_role(tenant.authority()?.role(&path.api_id)?);
    let edit = RoleEdit {
        name: input.name.or(copy.name),
        api_id: input.api_id.or(copy.api_id),
        description: input.description.or(copy.description),
        ..copy
    };
    let Committed { organization, subject, .. } = match tenant.commit(Command::CreateRole(edit)).await? {
        Written::Committed(committed) => committed,
        Written::Previewed(preview) => {
            return Ok(DuplicatedRole { dry_run: Some(preview), ..DuplicatedRole::default() });
        }
    };
    let made = match &subject {
        ChangeTarget::Role(id) => organization.role(id),
        _ => None,
    };
    let made = show(&organization, made.ok_or_else(|| Refusal::no_such(Noun::Role))?);
    Ok(DuplicatedRole {
        api_id: Some(made.api_id),
        name: Some(made.name),
        description: Some(made.description),
        permissions: Some(made.permissions),
        assigns: Some(made.assigns),
        org_id: made.org_id,
        ..DuplicatedRole::default()
    })
}

async fn reset(
    request: ApiRequest,
    (Path(path), Query(seen)): (Path<RolePath>, Query<VersionQuery>),
    _: NoBody,
) -> ApiResult<Success> {
    let command = Command::ResetRole { api_id: path.api_id, seen: seen.version };
    Ok(request.tenant(None).await?.commit(command).await?.into())
}

async fn delete(
    request: ApiRequest,
    (Path(path), Query(successor), Query(seen)): (Path<RolePath>, Query<SuccessorQuery>, Query<VersionQuery>),
    _: NoBody,
) -> ApiResult<Success> {
    let successor = successor
        .reassign_to
        .map(|api_id| if api_id == "-" { Successor::Nothing } else { Successor::Role(api_id) });
    let api_id = path.api_id;
    let command = Command::DeleteRole { api_id: api_id.clone(), seen: seen.version, successor };
    Ok(Success { api_id: Some(api_id), ..request.tenant(None).await?.commit(command).await?.into() })
}
