//! Resources of the type `business`, in the shape of Partoo's API: one flat object, with the catalog's fields
//! at the top level.

use std::collections::{BTreeMap, BTreeSet};

use axum::http::Method;
use domain::authority::list_filter::ResourceFilter;
use domain::command::{ResourceEdit, SetEdit};
use domain::model::group::GroupId;
use domain::model::resource::{Holder, NAME_FIELD, Resource, ResourceKey};
use domain::model::user::UserId;
use domain::support::message::{ApiMessage, Noun};
use domain::support::paging::Search;
use domain::{Authority, Command, Organization, Refusal};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::{IntoParams, ToSchema};

use super::unset::{self, UnsetList};
use super::{catalog_fields, visible_placement};
use crate::api::support::{
    ApiRequest, Endpoint, IGNORED, IgnoredKeys, NoBody, PageQuery, Path, PathParameters, Query, SearchQuery,
    Tenant, VersionQuery, filter_value, filter_values, schema_requiring,
};
use crate::api::v2::fields::rename_fields;
use crate::api::v2::list::{listed, paged_list};
use crate::api::v2::reserved_ids::SEARCH;
use crate::api::v2::success::Success;
use crate::http::error::ApiResult;

pub const BUSINESS: &str = "business";

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(Method::POST, "/v2/business", "Create a business", create).body::<NewBusiness>(),
        Endpoint::new(Method::GET, "/v2/business/search", "List businesses", search),
        Endpoint::new(Method::GET, "/v2/business/{id}", "Read a business", read),
        Endpoint::new(
            Method::POST,
            "/v2/business/{id}",
            "Change a business. Each field needs its own permission",
            update,
        )
        .previewable(),
        Endpoint::new(Method::DELETE, "/v2/business/{id}", "Delete a business", delete).previewable(),
    ]
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub struct BusinessPath {
    /// The business.
    pub id: String,
}

impl PathParameters for BusinessPath {
    const NOUN: Noun = Noun::Record;
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct BusinessQuery {
    /// Ids, with commas between.
    ids: Option<String>,
    /// Codes, with commas between, in any case.
    code: Option<String>,
    /// The whole name of a city, in any case.
    city: Option<String>,
    /// Group ids or names, with commas between. A business matches if it is directly in any of them.
    groups: Option<String>,
}

impl BusinessQuery {
    fn filter(&self, organization: &Organization) -> Result<ResourceFilter<'_>, Refusal> {
        // A business shows its groups by id, so a number is an id here, whatever a group is named.
        let group =
            |name: &str| name.parse::<GroupId>().ok().or_else(|| Some(organization.group_by_name(name)?.id));
        let groups = filter_values("groups", self.groups.as_deref())?;
        let mut filter = ResourceFilter::default();
        filter.ids = filter_values("ids", self.ids.as_deref())?.map(BTreeSet::from_iter);
        filter.groups = groups.map(|names| names.into_iter().filter_map(group).collect());
        if let Some(codes) = filter_values("code", self.code.as_deref())? {
            filter.require_field("code", codes);
        }
        if let Some(city) = filter_value("city", self.city.as_deref())? {
            filter.require_field("city", [city]);
        }
        Ok(filter)
    }
}

/// The ids of the businesses that a user owns or a group holds, as far as the caller may see them.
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
    /// Present if the owners or the groups were never set.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unset: Vec<UnsetList>,
    tags: Vec<String>,
    version: u64,
    #[serde(flatten)]
    fields: BTreeMap<String, Value>,
}

paged_list!(BusinessList { businesses: Business });

/// The business as the caller sees it. One of another organization has no visible owners or groups.
fn show(authority: &Authority<'_>, organization: &Organization, resource: &Resource) -> Business {
    let known = organization
        .catalog()
        .legacy
        .iter()
        .flat_map(|mapping| mapping.fields.keys())
        .filter(|field| *field != NAME_FIELD);
    let (owners, groups) = visible_placement(authority, resource);
    Business {
        id: resource.key.id.to_string(),
        org_id: organization.id().0,
        name: resource.name.clone(),
        owners: owners.iter().map(|owner| owner.id.to_string()).collect(),
        groups: groups.iter().map(|group| group.id.0).collect(),
        unset: unset::of(resource),
        tags: resource.tags.clone(),
        version: resource.version,
        fields: known
            .map(|field| (field.clone(), resource.fields.get(field).cloned().unwrap_or_default()))
            .collect(),
    }
}

/// Any other key is one of the catalog's fields, such as `city`. Null clears it.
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
    /// As a read shows it. An empty `owners` or `groups` that is named here stays unset.
    unset: Option<Vec<UnsetList>>,
    /// Only staff can change these.
    tags: Option<Vec<String>>,
    version: Option<u64>,
    #[serde(flatten)]
    fields: BTreeMap<String, Value>,
}

impl BusinessInput {
    /// The edit that this input asks for. `key` is the business to change, or `None` for a new one.
    fn edit(
        mut self,
        organization: &Organization,
        key: Option<&ResourceKey>,
        ignored: &IgnoredKeys,
    ) -> Result<ResourceEdit, Refusal> {
        // A read that is sent back may hold its own list of ignored parameters, which is not a field.
        ignored.add_if(IGNORED, self.fields.remove(IGNORED).is_some())?;
        let (owners, groups) = (self.owners.map(SetEdit::Replace), self.groups.map(SetEdit::Replace));
        let mut edit = ResourceEdit {
            name: self.name,
            owners,
            groups,
            tags: self.tags,
            shares: None,
            fields: self.fields,
        };
        let sent = self.unset.as_deref();
        ignored.add_if("unset", key.is_some_and(|key| unset::is_outdated(sent, organization, key)))?;
        unset::keep(&mut edit, sent, organization, key);
        Ok(edit)
    }
}

schema_requiring!(NewBusiness = BusinessInput, ["name"]);

/// The business's organization and key. A staff key need not name the organization.
pub async fn find_business<'a>(
    request: &'a ApiRequest,
    id: &str,
    org_id: Option<i64>,
) -> ApiResult<(Tenant<'a>, ResourceKey)> {
    let tenant =
        request.tenant_or(org_id, request.store().directory().organization_of_resource(BUSINESS, id)).await?;
    Ok((tenant, ResourceKey::new(BUSINESS, id)))
}

async fn search(
    request: ApiRequest,
    (Query(search), Query(fields), Query(page)): (Query<SearchQuery>, Query<BusinessQuery>, Query<PageQuery>),
    _: NoBody,
) -> ApiResult<BusinessList> {
    let tenant = request.tenant(None).await?;
    let (words, filter) = (search.words(), fields.filter(&tenant.organization)?);
    let authority = tenant.authority()?;
    let kind = authority.resource_type(BUSINESS)?;
    request.key_checker().refuse_filters_on(catalog_fields(&tenant.organization, kind).chain([BUSINESS]))?;
    let foreign_businesses =
        request.store().directory().resources_elsewhere(&authority, kind, None, &words).await?;
    let own = authority.resources(kind, &words).into_iter().map(|business| (&tenant.organization, business));
    let found = own
        .chain(foreign_businesses.iter().map(|foreign| (&foreign.organization, &foreign.resource)))
        .filter(|(_, business)| filter.matches(&authority, business))
        .collect();
    Ok(listed(page.of(found), |(organization, business)| show(&authority, organization, business)).into())
}

async fn read(request: ApiRequest, Path(path): Path<BusinessPath>, _: NoBody) -> ApiResult<Business> {
    let (tenant, key) = find_business(&request, &path.id, None).await?;
    let authority = tenant.authority()?;
    let kind = authority.resource_type(BUSINESS)?;
    match authority.resource(kind, &key.id) {
        Ok(business) => Ok(show(&authority, &tenant.organization, business)),
        Err(unknown) => match &request
            .store()
            .directory()
            .resources_elsewhere(&authority, kind, Some(&key.id), &Search::default())
            .await?[..]
        {
            [] => Err(unknown.into()),
            [only] => Ok(show(&authority, &only.organization, &only.resource)),
            _ => Err(Refusal::invalid("id", ApiMessage::BusinessAmbiguous).into()),
        },
    }
}

async fn create(request: ApiRequest, (): (), mut input: BusinessInput) -> ApiResult<Success> {
    let tenant = request.tenant(input.org_id).await?;
    if input.id.as_deref().is_some_and(|id| id.trim() == SEARCH) {
        return Err(Refusal::invalid("id", ApiMessage::BusinessIdReserved).into());
    }
    request.ignored.add_if("version", input.version.is_some())?;
    input.name.get_or_insert_default();
    let command = Command::CreateResource {
        kind: BUSINESS.into(),
        id: input.id.take(),
        edit: input.edit(&tenant.organization, None, &request.ignored)?,
    };
    Ok(rename_fields(tenant.commit(command).await, &[("type", "request")])?.into())
}

async fn update(
    request: ApiRequest,
    Path(path): Path<BusinessPath>,
    input: BusinessInput,
) -> ApiResult<Success> {
    let (tenant, key) = find_business(&request, &path.id, input.org_id).await?;
    request.ignored.add_if("id", input.id.as_ref().is_some_and(|id| *id != path.id))?;
    let (seen, edit) = (input.version, input.edit(&tenant.organization, Some(&key), &request.ignored)?);
    Ok(tenant.commit(Command::UpdateResource { key, seen, edit }).await?.into())
}

async fn delete(
    request: ApiRequest,
    (Path(path), Query(seen)): (Path<BusinessPath>, Query<VersionQuery>),
    _: NoBody,
) -> ApiResult<Success> {
    let (tenant, key) = find_business(&request, &path.id, None).await?;
    Ok(tenant.commit(Command::DeleteResource { key, seen: seen.version }).await?.into())
}
