//! Partoo's view of the resources of the type `business`: one flat object, with its fields at the top.

use std::collections::BTreeMap;

use axum::http::Method;
use domain::command::{ResourceEdit, SetEdit};
use domain::group::GroupId;
use domain::listing::Search;
use domain::resource::{Holder, NAME_FIELD, Resource, ResourceKey};
use domain::user::UserId;
use domain::{Authority, Command, Organization, Refusal};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use super::{SEARCH, Success, list, listed, renamed};
use crate::api::call::{Call, Tenant};
use crate::api::endpoint::{Endpoint, NoBody};
use crate::api::error::ApiResult;

pub const BUSINESS: &str = "business";

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(Method::POST, "/v2/business", "Create a business", create),
        Endpoint::new(Method::GET, "/v2/business/search", "List businesses", search).query(SEARCH),
        Endpoint::new(Method::GET, "/v2/business/{id}", "Read a business", read).query(&["org_id"]),
        Endpoint::new(
            Method::POST,
            "/v2/business/{id}",
            "Change a business. Each field needs its own permission",
            update,
        )
        .previewable()
        .query(&["org_id"]),
        Endpoint::new(Method::DELETE, "/v2/business/{id}", "Delete a business", delete)
            .previewable()
            .query(&["org_id", "version"]),
    ]
}

/// The ids of the businesses that a user owns, or that are in a group, of those that the caller may see.
pub fn held_by(authority: &Authority<'_>, holder: Holder) -> Vec<String> {
    let Ok(kind) = authority.resource_type(BUSINESS) else { return Vec::new() };
    let held = authority.organization.resources_held_by(holder);
    held.filter(|resource| *resource.key.kind == *BUSINESS && authority.sees_resource(kind, resource))
        .map(|resource| resource.key.id.to_string())
        .collect()
}

/// It also has every field of the catalog, which is null if it is empty.
#[derive(Debug, Serialize, ToSchema)]
struct Business {
    id: String,
    org_id: i64,
    name: String,
    owners: Vec<String>,
    groups: Vec<i64>,
    tags: Vec<String>,
    version: u64,
    #[serde(flatten)]
    fields: BTreeMap<String, Value>,
}

list!(BusinessList { businesses: Business });

/// The owners and groups of another organization's business are not visible, and so are left out.
fn show(authority: &Authority<'_>, organization: &Organization, resource: &Resource) -> Business {
    let known = organization
        .catalog()
        .legacy
        .iter()
        .flat_map(|mapping| mapping.fields.keys())
        .filter(|field| *field != NAME_FIELD);
    let (owners, groups) = super::resources::visible_placement(authority, resource);
    Business {
        id: resource.key.id.to_string(),
        org_id: organization.id().0,
        name: resource.name.clone(),
        owners: owners.iter().map(|owner| owner.id.to_string()).collect(),
        groups: groups.iter().map(|group| group.id.0).collect(),
        tags: resource.tags.clone(),
        version: resource.version,
        fields: known
            .map(|field| (field.clone(), resource.fields.get(field).cloned().unwrap_or_default()))
            .collect(),
    }
}

/// Any other key is one of the catalog's fields, such as `city`. Null clears it. A new business needs a name.
#[derive(Debug, Deserialize, ToSchema)]
struct BusinessInput {
    /// For a new business. Without it, one is made.
    id: Option<String>,
    /// Needed to create one with a staff key.
    org_id: Option<i64>,
    name: Option<String>,
    #[schema(value_type = Option<Vec<String>>)]
    owners: Option<Vec<UserId>>,
    #[schema(value_type = Option<Vec<i64>>)]
    groups: Option<Vec<GroupId>>,
    /// Only staff can change these.
    tags: Option<Vec<String>>,
    version: Option<u64>,
    #[serde(flatten)]
    fields: BTreeMap<String, Value>,
}

impl BusinessInput {
    fn edit(self) -> ResourceEdit {
        let (owners, groups) = (self.owners.map(SetEdit::Replace), self.groups.map(SetEdit::Replace));
        ResourceEdit { name: self.name, owners, groups, tags: self.tags, shares: None, fields: self.fields }
    }
}

pub async fn named(call: &Call, org_id: Option<i64>) -> ApiResult<(Tenant<'_>, ResourceKey)> {
    let tenant =
        call.tenant_or(org_id, call.store().organization_of_resource(BUSINESS, call.text("id"))).await?;
    Ok((tenant, ResourceKey::new(BUSINESS, call.text("id"))))
}

async fn search(call: Call, _: NoBody) -> ApiResult<BusinessList> {
    let (tenant, search) = (call.tenant(None).await?, call.search());
    let authority = tenant.authority()?;
    let kind = authority.resource_type(BUSINESS)?;
    let elsewhere = call.store().resources_elsewhere(&authority, kind, None, &search).await?;
    let at_home =
        authority.resources(kind, &search).into_iter().map(|business| (&tenant.organization, business));
    let found =
        at_home.chain(elsewhere.iter().map(|foreign| (&foreign.organization, &foreign.resource))).collect();
    Ok(listed(call.paged(found)?, |(organization, business)| show(&authority, organization, business)).into())
}

async fn read(call: Call, _: NoBody) -> ApiResult<Business> {
    let (tenant, key) = named(&call, None).await?;
    let authority = tenant.authority()?;
    let kind = authority.resource_type(BUSINESS)?;
    match authority.resource(kind, &key.id) {
        Ok(business) => Ok(show(&authority, &tenant.organization, business)),
        Err(unknown) => match &call
            .store()
            .resources_elsewhere(&authority, kind, Some(&key.id), &Search::default())
            .await?[..]
        {
            [] => Err(unknown.into()),
            [only] => Ok(show(&authority, &only.organization, &only.resource)),
            _ => Err(Refusal::invalid(
                "id",
                "Several organizations have a business with this id. Use the search.",
            )
            .into()),
        },
    }
}

async fn create(call: Call, mut input: BusinessInput) -> ApiResult<Success> {
    let tenant = call.tenant(input.org_id).await?;
    if input.id.as_deref().is_some_and(|id| id.trim() == "search") {
        return Err(Refusal::invalid("id", "“search” is a route here, so it cannot be an id.").into());
    }
    input.name.get_or_insert_default();
    let command = Command::CreateResource { kind: BUSINESS.into(), id: input.id.take(), edit: input.edit() };
    Ok(renamed(tenant.commit(command).await, &[("type", "request")])?.into())
}

async fn update(call: Call, input: BusinessInput) -> ApiResult<Success> {
    let (tenant, key) = named(&call, input.org_id).await?;
    Ok(tenant.commit(Command::UpdateResource { key, seen: input.version, edit: input.edit() }).await?.into())
}

async fn delete(call: Call, _: NoBody) -> ApiResult<Success> {
    let (tenant, key) = named(&call, None).await?;
    Ok(tenant.commit(Command::DeleteResource { key, seen: call.parsed("version")? }).await?.into())
}
