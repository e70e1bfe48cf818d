//! One-time links for a user: to accept an invitation, to sign in, or to choose a password.

use axum::http::Method;
use domain::Refusal;
use domain::model::user::{Status, UserId};
use domain::support::message::ApiMessage;
use store::identity::links::Purpose;

use super::{UserPath, find_user_to_write, stored_user};
use crate::api::support::{ApiRequest, Endpoint, NoBody, Path, Tenant};
use crate::api::v2::success::{Id, Success};
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(
            Method::POST,
            "/v2/user/{id}/invite",
            "A new link for someone who is still invited",
            invite,
        ),
        Endpoint::new(
            Method::POST,
            "/v2/user/{id}/sign_in_link",
            "A link that signs this user in once, within ten minutes",
            sign_in_link,
        ),
        Endpoint::new(
            Method::POST,
            "/v2/user/{id}/password_link",
            "A link with which this user chooses a password",
            password_link,
        ),
    ]
}

async fn link(
    request: &ApiRequest,
    (tenant, id): (Tenant<'_>, UserId),
    purpose: Purpose,
) -> ApiResult<Success> {
    let link =
        request.store().identity().issue_link(tenant.organization.id(), request.author, id, purpose).await?;
    Ok(Success { id: Some(Id::Text(id.to_string())), ..Success::default() }.with_link(&request.origin, &link))
}

async fn sign_in_link(request: ApiRequest, Path(path): Path<UserPath>, _: NoBody) -> ApiResult<Success> {
    link(&request, find_user_to_write(&request, &path.id, None).await?, Purpose::SignIn).await
}

async fn password_link(request: ApiRequest, Path(path): Path<UserPath>, _: NoBody) -> ApiResult<Success> {
    link(&request, find_user_to_write(&request, &path.id, None).await?, Purpose::SetPassword).await
}

async fn invite(request: ApiRequest, Path(path): Path<UserPath>, _: NoBody) -> ApiResult<Success> {
    let (tenant, id) = find_user_to_write(&request, &path.id, None).await?;
    if stored_user(&tenant, id)?.status() == Status::Active {
        let why = ApiMessage::NoInvitationToRenew;
        return Err(Refusal::conflict("", why).into());
    }
    link(&request, (tenant, id), Purpose::SetPassword).await
}
