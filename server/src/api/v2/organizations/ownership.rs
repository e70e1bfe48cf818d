//! Reading and transferring the ownership of an organization.

use axum::http::Method;
use domain::model::catalog::Operation;
use domain::support::message::{ApiMessage, Noun};
use domain::{Command, Refusal};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::api::support::{ApiRequest, Endpoint, NoBody};
use crate::api::v2::success::Success;
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    const OWNER: &str = "/v2/org/{org_id}/owner";
    vec![
        Endpoint::new(Method::GET, OWNER, "The holder of the owner's role", read),
        Endpoint::new(Method::POST, OWNER, "Transfer the ownership (its owner, or staff)", transfer)
            .previewable(),
    ]
}

#[derive(Debug, Serialize, ToSchema)]
struct Owner {
    id: String,
    email: String,
}

async fn read(request: ApiRequest, (): (), _: NoBody) -> ApiResult<Owner> {
    let tenant = request.tenant(None).await?;
    let authority = tenant.reader(Operation::ReadOrganization, Noun::Organization)?;
    let owner = tenant.organization.owner().filter(|owner| authority.sees_user(owner));
    let owner = owner.ok_or_else(|| Refusal::no_such(Noun::Owner))?;
    Ok(Owner { id: owner.id.to_string(), email: owner.email.clone() })
}

#[derive(Debug, Deserialize, ToSchema)]
struct Transfer {
    /// The new owner, by id, external id or email.
    to: String,
    /// Must be true, except in a dry run: only the new owner can undo this.
    confirm: Option<bool>,
    /// The API id of a role that the former owner is given, so that they are not left with nothing.
    keep_role: Option<String>,
}

async fn transfer(request: ApiRequest, (): (), input: Transfer) -> ApiResult<Success> {
    let tenant = request.tenant(None).await?;
    let to = tenant.authority()?.user_named(&input.to)?.id;
    if input.confirm != Some(true) && !request.is_dry_run() {
        return Err(Refusal::invalid("confirm", ApiMessage::TransferUnconfirmed).into());
    }
    let command = match input.keep_role {
        Some(role) => Command::TransferOwnershipKeeping { to, role },
        None => Command::TransferOwnership { to },
    };
    Ok(tenant.commit(command).await?.into())
}
