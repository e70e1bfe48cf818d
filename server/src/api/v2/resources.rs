//! Resources of any type, one at a time or in bulk.

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::http::Method;
use domain::catalog::ResourceType;
use domain::command::{ResourceEdit, ShareEdit};
use domain::group::Group;
use domain::organization::file::{ResourceFile, ShareFile};
use domain::refusal::Problems;
use domain::resource::{Holder, ResourceKey};
use domain::user::User;
use domain::{Authority, Command, Organization, Refusal};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use super::{Success, list, listed};
use crate::api::BATCH_SIZE;
use crate::api::call::Call;
use crate::api::endpoint::{Endpoint, NoBody, Object};
use crate::api::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    const ALL: &str = "/v2/org/{org_id}/resources/{type}";
    const ONE: &str = "/v2/org/{org_id}/resources/{type}/{id}";
    vec![
        Endpoint::new(Method::GET, ALL, "List the resources of a type", search)
            .query(&["query", "page", "per_page"]),
        Endpoint::new(Method::POST, ALL, "Create a resource", create),
        Endpoint::new(Method::GET, ONE, "Read a resource", read),
        Endpoint::new(Method::POST, ONE, "Change a resource", update).previewable(),
        Endpoint::new(Method::DELETE, ONE, "Delete a resource", delete).previewable().query(&["version"]),
        Endpoint::new(
            Method::POST,
            &format!("{ONE}/shares"),
            "Give and take shares, leaving the others as they are",
            share,
        )
        .previewable(),
        Endpoint::new(
            Method::POST,
            "/v2/org/{org_id}/resources",
            "Create, change and delete many resources: all or nothing",
            bulk,
        )
        .previewable(),
    ]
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
    tags: Vec<String>,
    shares: Vec<Share>,
    fields: BTreeMap<String, Value>,
    version: u64,
}

list!(ResourceList { resources: Resource });

/// The owners and groups that the caller may see.
pub fn visible_placement<'a>(
    authority: &Authority<'a>,
    resource: &domain::resource::Resource,
) -> (Vec<&'a Arc<User>>, Vec<&'a Arc<Group>>) {
    let owners = resource
        .owners
        .iter()
        .filter_map(|&id| authority.organization.user(id))
        .filter(|owner| authority.sees_user(owner));
    (owners.collect(), resource.groups.iter().filter_map(|&id| authority.group(id).ok()).collect())
}

fn show(authority: &Authority<'_>, resource: &domain::resource::Resource) -> Resource {
    let organization = authority.organization;
    let (owners, groups) = visible_placement(authority, resource);
    let shares = resource.shares.iter().filter(|share| match share.holder {
        Holder::User(id) => organization.user(id).is_some_and(|user| authority.sees_user(user)),
        Holder::Group(id) => authority.group(id).is_ok(),
    });
    let shares = shares.filter_map(|share| organization.export_share(share));
    Resource {
        kind: resource.key.kind.to_string(),
        id: resource.key.id.to_string(),
        org_id: organization.id().0,
        name: resource.name.clone(),
        owners: owners.iter().map(|owner| owner.public_id()).collect(),
        groups: groups.iter().map(|group| group.name.clone()).collect(),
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
    /// Only staff can change these.
    tags: Option<Vec<String>>,
    #[schema(value_type = Option<Vec<Share>>)]
    shares: Option<Vec<Object<Share>>>,
    /// Only those named are changed. Null clears one.
    fields: Option<BTreeMap<String, Value>>,
    version: Option<u64>,
}

impl ResourceInput {
    fn edit(self, organization: &Organization) -> Result<ResourceEdit, Refusal> {
        let shares = self.shares.map(|shares| shares.into_iter().map(|Object(share)| share.into()).collect());
        let file = ResourceFile {
            name: self.name,
            owners: self.owners,
            groups: self.groups,
            tags: self.tags,
            shares,
            ..ResourceFile::default()
        };
        Ok(ResourceEdit { fields: self.fields.unwrap_or_default(), ..file.edit(organization)? })
    }

    fn key(&self) -> Result<ResourceKey, Refusal> {
        let required = |field: &str| Refusal::invalid(field, "This is required.");
        Ok(ResourceKey::new(
            self.kind.as_deref().ok_or_else(|| required("type"))?,
            self.id.as_deref().ok_or_else(|| required("id"))?,
        ))
    }
}

#[derive(Debug, Deserialize, ToSchema)]
struct Bulk {
    /// Each is created, or changed if it exists.
    #[schema(value_type = Option<Vec<ResourceInput>>)]
    resources: Option<Vec<Object<ResourceInput>>>,
    /// Each needs only its type and id.
    #[schema(value_type = Option<Vec<ResourceInput>>)]
    delete: Option<Vec<Object<ResourceInput>>>,
}

fn kind<'a>(call: &Call, authority: &Authority<'a>) -> Result<&'a ResourceType, Refusal> {
    authority.resource_type(call.text("type"))
}

fn key(call: &Call) -> ResourceKey {
    ResourceKey::new(call.text("type"), call.text("id"))
}

async fn search(call: Call, _: NoBody) -> ApiResult<ResourceList> {
    let tenant = call.tenant(None).await?;
    let authority = tenant.authority()?;
    Ok(listed(call.paged(authority.resources(kind(&call, &authority)?, &call.search()))?, |found| {
        show(&authority, found)
    })
    .into())
}

async fn read(call: Call, _: NoBody) -> ApiResult<Resource> {
    let tenant = call.tenant(None).await?;
    let authority = tenant.authority()?;
    Ok(show(&authority, authority.resource(kind(&call, &authority)?, call.text("id"))?))
}

async fn create(call: Call, mut input: ResourceInput) -> ApiResult<Success> {
    let tenant = call.tenant(None).await?;
    let kind = kind(&call, &tenant.authority()?)?.name.clone();
    Ok(tenant
        .commit(Command::CreateResource {
            kind,
            id: input.id.take(),
            edit: input.edit(&tenant.organization)?,
        })
        .await?
        .into())
}

async fn update(call: Call, input: ResourceInput) -> ApiResult<Success> {
    let tenant = call.tenant(None).await?;
    Ok(tenant
        .commit(Command::UpdateResource {
            key: key(&call),
            seen: input.version,
            edit: input.edit(&tenant.organization)?,
        })
        .await?
        .into())
}

async fn delete(call: Call, _: NoBody) -> ApiResult<Success> {
    let command = Command::DeleteResource { key: key(&call), seen: call.parsed("version")? };
    Ok(call.tenant(None).await?.commit(command).await?.into())
}

#[derive(Debug, Deserialize, ToSchema)]
struct SharesInput {
    /// Giving a share that exists sets its end date.
    #[schema(value_type = Option<Vec<Share>>)]
    add: Option<Vec<Object<Share>>>,
    #[schema(value_type = Option<Vec<Share>>)]
    remove: Option<Vec<Object<Share>>>,
}

async fn share(call: Call, input: SharesInput) -> ApiResult<Success> {
    let tenant = call.tenant(None).await?;
    let offers = |field: &str, shares: Option<Vec<Object<Share>>>| {
        let offers = shares
            .into_iter()
            .flatten()
            .map(|Object(share)| ShareFile::from(share).offer(&tenant.organization));
        offers.collect::<Result<Vec<_>, String>>().map_err(|why| Refusal::invalid(field, why))
    };
    let remove =
        offers("remove", input.remove)?.into_iter().map(|(holder, offer)| (holder, offer.api_id)).collect();
    let edit = ShareEdit { remove, add: offers("add", input.add)? };
    Ok(tenant.commit(Command::Share { key: key(&call), edit }).await?.into())
}

async fn bulk(call: Call, bulk: Bulk) -> ApiResult<Success> {
    let tenant = call.tenant(None).await?;
    let (puts, deletes) = (bulk.resources.unwrap_or_default(), bulk.delete.unwrap_or_default());
    if puts.len() + deletes.len() > BATCH_SIZE {
        return Err(Refusal::invalid(
            "resources",
            format!("One request may change at most {BATCH_SIZE} resources."),
        )
        .into());
    }
    let mut problems = Problems::default();
    let mut batch = |name: &'static str,
                     inputs: Vec<Object<ResourceInput>>,
                     command: &dyn Fn(ResourceInput) -> Result<Command, Refusal>| {
        let commands = inputs.into_iter().enumerate().filter_map(|(index, Object(input))| {
            command(input)
                .map_err(|refusal| problems.absorb(refusal.within(&format!("{name}[{index}]"))))
                .ok()
        });
        Command::Batch { name, commands: commands.collect() }
    };
    let puts = batch("resources", puts, &|input| match (input.key()?, input.version) {
        (key, None) => Ok(Command::PutResource { key, edit: input.edit(&tenant.organization)? }),
        (key, seen) => Ok(Command::UpdateResource { key, seen, edit: input.edit(&tenant.organization)? }),
    });
    let deletes = batch("delete", deletes, &|input| {
        Ok(Command::DeleteResource { key: input.key()?, seen: input.version })
    });
    problems.finish()?;
    Ok(tenant
        .commit(Command::Together {
            action: "resource.bulk",
            summary: "Changed resources in bulk",
            commands: vec![puts, deletes],
        })
        .await?
        .into())
}
