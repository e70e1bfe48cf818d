use axum::http::Method;
use domain::command::{GroupEdit, SetEdit};
use domain::group::GroupId;
use domain::organization::file::{AssignmentFile, nullable};
use domain::resource::Holder;
use domain::user::UserId;
use domain::{Authority, Command, Refusal};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::businesses::{BUSINESS, held_by};
use super::{Assignment, SEARCH, Success, list, listed, offers, renamed};
use crate::api::call::{Call, Tenant};
use crate::api::endpoint::{Endpoint, NoBody};
use crate::api::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(Method::GET, "/v2/groups", "List groups", search).query(SEARCH),
        Endpoint::new(Method::POST, "/v2/groups", "Create a group", create).previewable(),
        Endpoint::new(Method::GET, "/v2/groups/{group_id}", "Read a group", read),
        Endpoint::new(Method::POST, "/v2/groups/{group_id}", "Change or move a group", update).previewable(),
        Endpoint::new(
            Method::DELETE,
            "/v2/groups/{group_id}",
            "Delete a group. Those below it move up",
            delete,
        )
        .previewable()
        .query(&["version"]),
    ]
}

#[derive(Debug, Serialize, ToSchema)]
struct Group {
    id: i64,
    org_id: i64,
    parent_id: Option<i64>,
    name: String,
    #[schema(value_type = Vec<Assignment>)]
    roles: Vec<AssignmentFile>,
    user_ids: Vec<String>,
    business_ids: Vec<String>,
    version: u64,
}

list!(GroupList { groups: Group });

fn show(authority: &Authority<'_>, group: &domain::group::Group) -> Group {
    let organization = authority.organization;
    Group {
        id: group.id.0,
        org_id: organization.id().0,
        parent_id: group.parent.map(|parent| parent.0),
        name: group.name.clone(),
        roles: organization.export_assignments(&group.roles),
        user_ids: organization
            .members(group.id)
            .filter(|user| authority.sees_user(user))
            .map(|user| user.id.to_string())
            .collect(),
        business_ids: held_by(authority, Holder::Group(group.id)),
        version: group.version,
    }
}

/// A new group needs a name.
#[derive(Debug, Deserialize, ToSchema)]
struct GroupInput {
    /// Needed to create one with a staff key.
    org_id: Option<i64>,
    name: Option<String>,
    /// Null moves it to the top.
    #[serde(default, deserialize_with = "nullable")]
    #[schema(value_type = Option<i64>)]
    parent_id: Option<Option<GroupId>>,
    #[schema(value_type = Option<Vec<Assignment>>)]
    roles: Option<Vec<AssignmentFile>>,
    /// Its members. The list replaces the old one.
    #[schema(value_type = Option<Vec<String>>)]
    user_ids: Option<Vec<UserId>>,
    business_ids: Option<Vec<String>>,
    version: Option<u64>,
}

impl GroupInput {
    fn edit(self) -> Result<GroupEdit, Refusal> {
        let holds =
            self.business_ids.map(|ids| (BUSINESS.into(), SetEdit::Replace(ids))).into_iter().collect();
        Ok(GroupEdit {
            name: self.name,
            parent: self.parent_id,
            roles: offers(self.roles)?,
            members: self.user_ids.map(SetEdit::Replace),
            holds,
        })
    }
}

const FIELDS: &[(&str, &str)] = &[("members", "user_ids")];

async fn named(call: &Call) -> ApiResult<(Tenant<'_>, GroupId)> {
    let id = call.id("group_id", "group")?;
    Ok((call.tenant_or(None, call.store().organization_of_group(id)).await?, id))
}

async fn search(call: Call, _: NoBody) -> ApiResult<GroupList> {
    let tenant = call.tenant(None).await?;
    let authority = tenant.authority()?;
    Ok(listed(call.paged(authority.groups(&call.search()))?, |group| show(&authority, group)).into())
}

async fn read(call: Call, _: NoBody) -> ApiResult<Group> {
    let (tenant, id) = named(&call).await?;
    let authority = tenant.authority()?;
    Ok(show(&authority, authority.group(id)?))
}

async fn create(call: Call, input: GroupInput) -> ApiResult<Success> {
    let tenant = call.tenant(input.org_id).await?;
    Ok(renamed(tenant.commit(Command::CreateGroup(input.edit()?)).await, FIELDS)?.into())
}

async fn update(call: Call, input: GroupInput) -> ApiResult<Success> {
    let (tenant, id) = named(&call).await?;
    Ok(renamed(
        tenant.commit(Command::UpdateGroup { id, seen: input.version, edit: input.edit()? }).await,
        FIELDS,
    )?
    .into())
}

async fn delete(call: Call, _: NoBody) -> ApiResult<Success> {
    let (tenant, id) = named(&call).await?;
    Ok(tenant.commit(Command::DeleteGroup { id, seen: call.parsed("version")? }).await?.into())
}
