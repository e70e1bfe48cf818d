//! What belongs to no organization: the staff and the catalogs.

use axum::http::Method;
use serde::{Deserialize, Serialize};
use store::{CatalogEntry, CatalogOrigin, StaffId};
use utoipa::ToSchema;

use super::{Id, PAGED, Success, list, listed};
use crate::api::call::Call;
use crate::api::endpoint::{Endpoint, NoBody};
use crate::api::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(Method::GET, "/v2/staff", "List the staff", search).query(PAGED),
        Endpoint::new(Method::POST, "/v2/staff", "Invite a staff member", invite),
        Endpoint::new(Method::POST, "/v2/staff/{staff_id}", "Disable or enable a staff member", update),
        Endpoint::new(
            Method::POST,
            "/v2/staff/{staff_id}/password_link",
            "A link with which they choose a password",
            password_link,
        ),
        Endpoint::new(Method::GET, "/v2/catalogs", "List the catalogs", catalogs).query(PAGED),
    ]
}

#[derive(Debug, Serialize, ToSchema)]
struct StaffMember {
    id: i64,
    email: String,
    name: String,
    status: &'static str,
}

list!(StaffList { staff: StaffMember });

#[derive(Debug, Deserialize, ToSchema)]
struct StaffInvitation {
    email: String,
    name: String,
}

#[derive(Debug, Deserialize, ToSchema)]
struct StaffInput {
    disabled: bool,
}

#[derive(Debug, Serialize, ToSchema)]
struct Catalog {
    name: String,
    label: String,
    shipped: bool,
    permissions: usize,
    organizations: u64,
}

list!(CatalogList { catalogs: Catalog });

fn about(StaffId(id): StaffId) -> Success {
    Success { id: Some(Id::Number(id)), ..Success::default() }
}

async fn search(call: Call, _: NoBody) -> ApiResult<StaffList> {
    let staff = call.paged(call.store().staff(call.author).await?)?;
    Ok(listed(staff, |member| StaffMember {
        id: member.id.0,
        email: member.email,
        name: member.name,
        status: member.status.name(),
    })
    .into())
}

async fn invite(call: Call, input: StaffInvitation) -> ApiResult<Success> {
    let (member, link) = call.store().invite_staff(call.author, &input.email, &input.name).await?;
    Ok(about(member.id).with_link(&call.origin, &link))
}

async fn update(call: Call, input: StaffInput) -> ApiResult<Success> {
    let id = StaffId(call.id("staff_id", "staff member")?);
    Ok(about(call.store().set_staff_disabled(call.author, id, input.disabled).await?.id))
}

async fn password_link(call: Call, _: NoBody) -> ApiResult<Success> {
    let id = StaffId(call.id("staff_id", "staff member")?);
    Ok(about(id).with_link(&call.origin, &call.store().issue_staff_link(call.author, id).await?))
}

async fn catalogs(call: Call, _: NoBody) -> ApiResult<CatalogList> {
    call.author.require_vendor()?;
    let show = |CatalogEntry { catalog, origin, organizations }: CatalogEntry| Catalog {
        name: catalog.name.clone(),
        label: catalog.label.clone(),
        shipped: origin == CatalogOrigin::Shipped,
        permissions: catalog.permissions().len(),
        organizations,
    };
    Ok(listed(call.paged(call.store().catalogs().await?)?, show).into())
}
