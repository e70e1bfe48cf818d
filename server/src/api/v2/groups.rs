//! Groups: listing, creating, changing, moving and deleting them.

use axum::http::Method;
use domain::command::{GroupEdit, SetEdit};
use domain::files::organization::nullable;
use domain::model::group::GroupId;
use domain::model::resource::Holder;
use domain::model::user::UserId;
use domain::support::message::Noun;
use domain::{Authority, Command, Refusal};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::{IntoParams, ToSchema};

use super::assignment::{Assignment, parse_assignments, show_assignments};
use super::fields::rename_fields;
use super::list::{listed, paged_list};
use super::resources::businesses::{BUSINESS, held_by};
use super::success::Success;
use crate::api::support::{
    ApiRequest, Endpoint, NoBody, PageQuery, Path, PathParameters, Query, SearchQuery, Tenant, VersionQuery,
    schema_requiring,
};
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(Method::GET, "/v2/groups", "List groups", search),
        Endpoint::new(Method::POST, "/v2/groups", "Create a group", create).body::<NewGroup>().previewable(),
        Endpoint::new(Method::GET, "/v2/groups/{group_id}", "Read a group", read),
        Endpoint::new(Method::POST, "/v2/groups/{group_id}", "Change or move a group", update).previewable(),
        Endpoint::new(
            Method::DELETE,
            "/v2/groups/{group_id}",
            "Delete a group. Those below it move up",
            delete,
        )
        .previewable(),
    ]
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct GroupPath {
    /// The group.
    #[param(minimum = 1)]
    group_id: i64,
}

impl PathParameters for GroupPath {
    const NOUN: Noun = Noun::Group;
}

#[derive(Debug, Serialize, ToSchema)]
struct Group {
    id: i64,
    org_id: i64,
    parent_id: Option<i64>,
    name: String,
    roles: Vec<Assignment>,
    /// The members that the caller may see.
    user_ids: Vec<String>,
    business_ids: Vec<String>,
    version: u64,
}

paged_list!(GroupList { groups: Group });

fn show(authority: &Authority<'_>, group: &domain::model::group::Group) -> Group {
    let organization = authority.organization;
    let members = authority.sees_members_of(group).then(|| organization.members(group.id));
    Group {
        id: group.id.0,
        org_id: organization.id().0,
        parent_id: group.parent.map(|parent| parent.0),
        name: group.name.clone(),
        roles: show_assignments(organization, &group.roles),
        user_ids: (members.into_iter().flatten())
            .filter(|user| authority.knows_user(user))
            .map(|user| user.id.to_string())
            .collect(),
        business_ids: held_by(authority, Holder::Group(group.id)),
        version: organization.group_version(group),
    }
}

#[derive(Debug, Deserialize, ToSchema)]
struct GroupInput {
    /// Needed to create one with a staff key.
    org_id: Option<i64>,
    name: Option<String>,
    /// Null moves it to the top.
    #[serde(default, deserialize_with = "nullable")]
    #[schema(value_type = Option<i64>)]
    parent_id: Option<Option<GroupId>>,
    roles: Option<Vec<Assignment>>,
    /// Its members. The list replaces the old one.
    #[schema(value_type = Option<Vec<String>>)]
    user_ids: Option<Vec<UserId>>,
    business_ids: Option<Vec<String>>,
    /// If given, the change is refused unless the group is still at this version.
    version: Option<u64>,
    #[schema(read_only, value_type = Option<i64>)]
    id: Option<Value>,
}

schema_requiring!(NewGroup = GroupInput, ["name"]);

impl GroupInput {
    fn edit(self) -> Result<GroupEdit, Refusal> {
        let holds =
            self.business_ids.map(|ids| (BUSINESS.into(), SetEdit::Replace(ids))).into_iter().collect();
        Ok(GroupEdit {
            name: self.name,
            parent: self.parent_id,
            roles: parse_assignments(self.roles)?,
            members: self.user_ids.map(SetEdit::Replace),
            holds,
        })
    }
}

/// The fields that this API names differently from the domain.
const FIELD_NAMES: &[(&str, &str)] = &[("members", "user_ids")];

/// The group's organization and id. A staff key need not name the organization.
async fn find_group(request: &ApiRequest, path: GroupPath) -> ApiResult<(Tenant<'_>, GroupId)> {
    let id = GroupId(path.group_id);
    Ok((request.tenant_or(None, request.store().directory().organization_of_group(id)).await?, id))
}

async fn search(
    request: ApiRequest,
    (Query(search), Query(page)): (Query<SearchQuery>, Query<PageQuery>),
    _: NoBody,
) -> ApiResult<GroupList> {
    request.key_checker().refuse_filters_on(["group", "member"])?;
    let tenant = request.tenant(None).await?;
    let authority = tenant.authority()?;
    Ok(listed(page.of(authority.groups(&search.words())), |group| show(&authority, group)).into())
}

async fn read(request: ApiRequest, Path(path): Path<GroupPath>, _: NoBody) -> ApiResult<Group> {
    let (tenant, id) = find_group(&request, path).await?;
    let authority = tenant.authority()?;
    Ok(show(&authority, authority.group(id)?))
}

async fn create(request: ApiRequest, (): (), input: GroupInput) -> ApiResult<Success> {
    let tenant = request.tenant(input.org_id).await?;
    request.ignored.add_if("id", input.id.is_some())?;
    request.ignored.add_if("version", input.version.is_some())?;
    Ok(rename_fields(tenant.commit(Command::CreateGroup(input.edit()?)).await, FIELD_NAMES)?.into())
}

async fn update(request: ApiRequest, Path(path): Path<GroupPath>, input: GroupInput) -> ApiResult<Success> {
    let (tenant, id) = find_group(&request, path).await?;
    request.ignored.add_unless_same("id", input.id.as_ref(), id.0)?;
    request.ignored.add_if("org_id", input.org_id.is_some_and(|sent| sent != tenant.organization.id().0))?;
    Ok(rename_fields(
        tenant.commit(Command::UpdateGroup { id, seen: input.version, edit: input.edit()? }).await,
        FIELD_NAMES,
    )?
    .into())
}

async fn delete(
    request: ApiRequest,
    (Path(path), Query(seen)): (Path<GroupPath>, Query<VersionQuery>),
    _: NoBody,
) -> ApiResult<Success> {
    let (tenant, id) = find_group(&request, path).await?;
    Ok(tenant.commit(Command::DeleteGroup { id, seen: seen.version }).await?.into())
}
