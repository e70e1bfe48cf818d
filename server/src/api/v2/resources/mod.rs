//! Resources of any type, one at a time.

pub mod bulk;
pub mod businesses;
mod unset;

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::http::Method;
use domain::command::{ResourceEdit, ShareEdit};
use domain::files::organization::{ResourceFile, ShareFile};
use domain::model::catalog::ResourceType;
use domain::model::group::Group;
use domain::model::resource::{Holder, ResourceKey};
use domain::model::user::User;
use domain::support::message::{InputMessage, Noun};
use domain::{Authority, Command, Organization, Refusal};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::{IntoParams, ToSchema};

use self::unset::UnsetList;
use super::list::{listed, paged_list};
use super::success::Success;
use crate::api::support::{
    ApiRequest, Endpoint, NoBody, Object, PageQuery, Path, PathParameters, Query, SearchQuery, VersionQuery,
};
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    const ALL: &str = "/v2/org/{org_id}/resources/{type}";
    const ONE: &str = "/v2/org/{org_id}/resources/{type}/{id}";
    vec![
        Endpoint::new(Method::GET, ALL, "List the resources of a type", search),
        Endpoint::new(Method::POST, ALL, "Create a resource", create),
        Endpoint::new(Method::GET, ONE, "Read a resource", read),
        Endpoint::new(Method::POST, ONE, "Change a resource", update).previewable(),
        Endpoint::new(Method::DELETE, ONE, "Delete a resource", delete).previewable(),
        Endpoint::new(
            Method::POST,
            &format!("{ONE}/shares"),
            "Give and take shares, leaving the others as they are",
            share,
        )
        .previewable(),
    ]
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct TypePath {
    /// A resource type of the catalog.
    #[serde(rename = "type")]
    kind: String,
}

impl PathParameters for TypePath {
    const NOUN: Noun = Noun::ResourceType;
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub struct ResourcePath {
    /// A resource type of the catalog.
    #[serde(rename = "type")]
    pub kind: String,
    /// The record.
    pub id: String,
}

impl PathParameters for ResourcePath {
    const NOUN: Noun = Noun::Resource;
}

impl ResourcePath {
    fn key(&self) -> ResourceKey {
        ResourceKey::new(&self.kind, &self.id)
    }
}

/// The names of the fields that the catalog gives to a type.
pub fn catalog_fields<'a>(
    organization: &'a Organization,
    kind: &'a ResourceType,
) -> impl Iterator<Item = &'a str> {
    let catalog = organization.catalog();
    let fields = catalog.legacy.iter().flat_map(|mapping| mapping.fields.keys()).map(String::as_str);
    fields.filter(|field| catalog.field_permission(kind.id, field).is_some())
}

/// A resource role, given to a user or a group on one resource.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
struct Share {
    user: Option<String>,
    group: Option<String>,
    role: String,
    until: Option<String>,
}

impl From<Share> for ShareFile {
    fn from(Share { user, group, role, until }: Share) -> Self {
        Self { user, group, role, until }
    }
}

#[derive(Debug, Serialize, ToSchema)]
struct Resource {
    #[serde(rename = "type")]
    kind: String,
    id: String,
    org_id: i64,
    name: String,
    /// By external id, or else id.
    owners: Vec<String>,
    /// By name.
    groups: Vec<String>,
    /// Present if the owners or the groups were never set.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unset: Vec<UnsetList>,
    tags: Vec<String>,
    shares: Vec<Share>,
    fields: BTreeMap<String, Value>,
    version: u64,
}

paged_list!(ResourceList { resources: Resource });

/// The resource's owners and groups, as far as the caller may see them.
pub fn visible_placement<'a>(
    authority: &Authority<'a>,
    resource: &domain::model::resource::Resource,
) -> (Vec<&'a Arc<User>>, Vec<&'a Arc<Group>>) {
    let owners = resource
        .owners
        .iter()
        .filter_map(|&id| authority.organization.user(id))
        .filter(|owner| authority.knows_user(owner));
    let groups = resource.groups.iter().filter_map(|&id| authority.organization.group(id));
    (owners.collect(), groups.filter(|group| authority.knows_group(group)).collect())
}

fn show(authority: &Authority<'_>, resource: &domain::model::resource::Resource) -> Resource {
    let organization = authority.organization;
    let (owners, groups) = visible_placement(authority, resource);
    let shares = resource.shares.iter().filter(|share| match share.holder {
        Holder::User(id) => organization.user(id).is_some_and(|user| authority.knows_user(user)),
        Holder::Group(id) => organization.group(id).is_some_and(|group| authority.knows_group(group)),
    });
    let shares = shares.filter_map(|share| organization.export_share(share));
    Resource {
        kind: resource.key.kind.to_string(),
        id: resource.key.id.to_string(),
        org_id: organization.id().0,
        name: resource.name.clone(),
        owners: owners.iter().map(|owner| owner.public_id()).collect(),
        groups: groups.iter().map(|group| group.name.clone()).collect(),
        unset: unset::of(resource),
        tags: resource.tags.clone(),
        shares: shares
            .map(|ShareFile { user, group, role, until }| Share { user, group, role, until })
            .collect(),
        fields: resource.fields.clone(),
        version: resource.version,
    }
}

#[derive(Debug, Deserialize, ToSchema)]
struct ResourceInput {
    /// Only in bulk, where it is required.
    #[serde(rename = "type")]
    kind: Option<String>,
    /// For a new resource; without it, one is made. In bulk it is required.
    id: Option<String>,
    name: Option<String>,
    /// By id, external id or email.
    owners: Option<Vec<String>>,
    /// By name or id.
    groups: Option<Vec<String>>,
    /// As a read shows it. An empty `owners` or `groups` that is named here stays unset.
    unset: Option<Vec<UnsetList>>,
    /// Only staff can change these.
    tags: Option<Vec<String>>,
    #[schema(value_type = Option<Vec<Share>>)]
    shares: Option<Vec<Object<Share>>>,
    /// Only those named are changed. Null clears one.
    fields: Option<BTreeMap<String, Value>>,
    /// If given, the change is refused unless the resource is still at this version.
    version: Option<u64>,
    #[schema(read_only, value_type = Option<i64>)]
    org_id: Option<Value>,
}

impl ResourceInput {
    /// The edit that this input asks for. `key` is the resource to change, or `None` if it is certainly new.
    fn edit(self, organization: &Organization, key: Option<&ResourceKey>) -> Result<ResourceEdit, Refusal> {
        let shares = self.shares.map(|shares| shares.into_iter().map(|Object(share)| share.into()).collect());
        let file = ResourceFile {
            name: self.name,
            owners: self.owners,
            groups: self.groups,
            tags: self.tags,
            shares,
            ..ResourceFile::default()
        };
        let mut edit = ResourceEdit { fields: self.fields.unwrap_or_default(), ..file.edit(organization)? };
        unset::keep(&mut edit, self.unset.as_deref(), organization, key);
        Ok(edit)
    }

    fn has_other_org_id(&self, organization: &Organization) -> bool {
        self.org_id.as_ref().is_some_and(|sent| *sent != organization.id().0)
    }

    /// The keys that were sent to set a value. A deletion ignores them.
    fn edited_keys(&self) -> impl Iterator<Item = &'static str> {
        let sent = [
            ("name", self.name.is_some()),
            ("owners", self.owners.is_some()),
            ("groups", self.groups.is_some()),
            ("tags", self.tags.is_some()),
            ("shares", self.shares.is_some()),
            ("fields", self.fields.is_some()),
        ];
        sent.into_iter().filter_map(|(key, is_sent)| is_sent.then_some(key))
    }

    fn key(&self) -> Result<ResourceKey, Refusal> {
        let required = |field: &str| Refusal::invalid(field, InputMessage::Required);
        Ok(ResourceKey::new(
            self.kind.as_deref().ok_or_else(|| required("type"))?,
            self.id.as_deref().ok_or_else(|| required("id"))?,
        ))
    }
}

async fn search(
    request: ApiRequest,
    (Path(path), Query(search), Query(page)): (Path<TypePath>, Query<SearchQuery>, Query<PageQuery>),
    _: NoBody,
) -> ApiResult<ResourceList> {
    let tenant = request.tenant(None).await?;
    let authority = tenant.authority()?;
    let kind = authority.resource_type(&path.kind)?;
    request.key_checker().refuse_filters_on(catalog_fields(&tenant.organization, kind))?;
    Ok(listed(page.of(authority.resources(kind, &search.words())), |found| show(&authority, found)).into())
}

async fn read(request: ApiRequest, Path(path): Path<ResourcePath>, _: NoBody) -> ApiResult<Resource> {
    let tenant = request.tenant(None).await?;
    let authority = tenant.authority()?;
    Ok(show(&authority, authority.resource(authority.resource_type(&path.kind)?, &path.id)?))
}

async fn create(
    request: ApiRequest,
    Path(path): Path<TypePath>,
    mut input: ResourceInput,
) -> ApiResult<Success> {
    let tenant = request.tenant(None).await?;
    let kind = tenant.authority()?.resource_type(&path.kind)?.name.clone();
    request.ignored.add_if("type", input.kind.as_ref().is_some_and(|sent| *sent != kind))?;
    request.ignored.add_if("org_id", input.has_other_org_id(&tenant.organization))?;
    request.ignored.add_if("version", input.version.is_some())?;
    let (id, edit) = (input.id.take(), input.edit(&tenant.organization, None)?);
    Ok(tenant.commit(Command::CreateResource { kind, id, edit }).await?.into())
}

async fn update(
    request: ApiRequest,
    Path(path): Path<ResourcePath>,
    input: ResourceInput,
) -> ApiResult<Success> {
    let tenant = request.tenant(None).await?;
    request.ignored.add_if("type", input.kind.as_ref().is_some_and(|sent| *sent != path.kind))?;
    request.ignored.add_if("id", input.id.as_ref().is_some_and(|sent| *sent != path.id))?;
    request.ignored.add_if("org_id", input.has_other_org_id(&tenant.organization))?;
    request
        .ignored
        .add_if("unset", unset::is_outdated(input.unset.as_deref(), &tenant.organization, &path.key()))?;
    let (seen, edit) = (input.version, input.edit(&tenant.organization, Some(&path.key()))?);
    Ok(tenant.commit(Command::UpdateResource { key: path.key(), seen, edit }).await?.into())
}

async fn delete(
    request: ApiRequest,
    (Path(path), Query(seen)): (Path<ResourcePath>, Query<VersionQuery>),
    _: NoBody,
) -> ApiResult<Success> {
    let command = Command::DeleteResource { key: path.key(), seen: seen.version };
    Ok(request.tenant(None).await?.commit(command).await?.into())
}

#[derive(Debug, Deserialize, ToSchema)]
struct SharesInput {
    /// Giving a share that exists sets its end date.
    #[schema(value_type = Option<Vec<Share>>)]
    add: Option<Vec<Object<Share>>>,
    #[schema(value_type = Option<Vec<Share>>)]
    remove: Option<Vec<Object<Share>>>,
}

async fn share(
    request: ApiRequest,
    Path(path): Path<ResourcePath>,
    input: SharesInput,
) -> ApiResult<Success> {
    let tenant = request.tenant(None).await?;
    for (index, Object(share)) in input.remove.iter().flatten().enumerate() {
        request.ignored.add_all(share.until.as_ref().map(|_| format!("remove[{index}].until")))?;
    }
    let parse = |field: &str, shares: Option<Vec<Object<Share>>>| {
        let parsed = shares
            .into_iter()
            .flatten()
            .map(|Object(share)| ShareFile::from(share).to_input(&tenant.organization));
        parsed.collect::<Result<Vec<_>, _>>().map_err(|why| Refusal::invalid(field, why))
    };
    let remove =
        parse("remove", input.remove)?.into_iter().map(|(holder, offer)| (holder, offer.api_id)).collect();
    let edit = ShareEdit { remove, add: parse("add", input.add)? };
    Ok(tenant.commit(Command::Share { key: path.key(), edit }).await?.into())
}
