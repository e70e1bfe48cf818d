//! API keys: listing, creating and revoking them.

use axum::http::Method;
use domain::authority::keys::{KeyId, KeyKind};
use domain::support::message::{ApiMessage, Noun};
use domain::{OrganizationId, Refusal};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::fields::parse_time;
use super::list::{listed, paged_list};
use super::success::{Id, Success};
use crate::api::support::{ApiRequest, Endpoint, NoBody, PageQuery, Path, PathParameters, Query};
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(Method::GET, "/v2/keys", "List keys", search),
        Endpoint::new(Method::POST, "/v2/keys", "Create a key, which is shown once", create),
        Endpoint::new(Method::DELETE, "/v2/keys/{key_id}", "Revoke a key", revoke).global(),
    ]
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct KeyPath {
    /// The key.
    #[param(minimum = 1)]
    key_id: i64,
}

impl PathParameters for KeyPath {
    const NOUN: Noun = Noun::Key;
}

#[derive(Debug, Serialize, ToSchema)]
struct Key {
    id: i64,
    name: String,
    /// user, staff or decisions.
    kind: &'static str,
    org_id: Option<i64>,
    user_id: Option<String>,
    /// The key that it was made with. Revoking that one ends this one too, unless that is a rotation or this is
    /// a decision key.
    made_with: Option<i64>,
    created_at: String,
    expires_at: Option<String>,
    /// Accurate to a minute.
    last_used_at: Option<String>,
}

paged_list!(KeyList { keys: Key });

#[derive(Debug, Clone, Copy, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Kind {
    User,
    Staff,
    Decisions,
}

#[derive(Debug, Deserialize, ToSchema)]
struct KeyInput {
    name: String,
    /// The default is `user`. The others are for staff.
    kind: Option<Kind>,
    /// With a staff key: the organization of a user's key, or the only one that a decision key may ask about.
    org_id: Option<i64>,
    /// By id, external id or email. The default is the caller; only staff can name someone else.
    user: Option<String>,
    /// A date or an RFC 3339 time.
    expires_at: Option<String>,
}

async fn search(request: ApiRequest, Query(page): Query<PageQuery>, _: NoBody) -> ApiResult<KeyList> {
    let keys = match (request.author.user(), request.org_id) {
        (None, None) => request.store().identity().all_keys(request.author).await?,
        _ => request.store().identity().keys(&request.tenant(None).await?.authority()?).await?,
    };
    let show = |key: domain::authority::keys::Key| Key {
        id: key.id.0,
        name: key.name,
        kind: key.kind.name(),
        org_id: key.kind.organization().map(|id| id.0),
        user_id: key.kind.user().map(String::from),
        made_with: key.made_with.map(|id| id.0),
        created_at: key.created_at.to_string(),
        expires_at: key.expires_at.map(|at| at.to_string()),
        last_used_at: key.last_used_at.map(|at| at.to_string()),
    };
    Ok(listed(page.of(keys), show).into())
}

async fn create(request: ApiRequest, (): (), input: KeyInput) -> ApiResult<Success> {
    // Both `org_id` and `user` narrow a key, so neither may be dropped.
    let in_body = input.org_id.map(OrganizationId);
    if request.org_id.zip(in_body).is_some_and(|(in_query, in_body)| in_query != in_body) {
        return Err(Refusal::invalid("org_id", ApiMessage::QueryAndBodyDisagree).into());
    }
    let organization = request.org_id.or(in_body);
    if organization.is_none() && request.author.user().is_none() {
        request.key_checker().refuse_other_names_for_org_id()?;
    }
    let kind = match input.kind.unwrap_or(Kind::User) {
        Kind::Staff | Kind::Decisions if input.user.is_some() => {
            let why = ApiMessage::OnlyUserKeysHaveUser;
            return Err(Refusal::invalid("user", why).into());
        }
        Kind::Staff if organization.is_some() => {
            let why = ApiMessage::StaffKeysHaveNoOrganization;
            return Err(Refusal::invalid("org_id", why).into());
        }
        Kind::Staff => KeyKind::Staff,
        Kind::Decisions => KeyKind::Decisions(organization),
        Kind::User => {
            let tenant = request.tenant(input.org_id).await?;
            let authority = tenant.authority()?;
            let user = match &input.user {
                Some(name) => authority.user_named(name)?.id,
                None => {
                    authority.user().ok_or_else(|| Refusal::invalid("user", ApiMessage::KeyUserRequired))?.id
                }
            };
            KeyKind::User(tenant.organization.id(), user)
        }
    };
    let expires_at = parse_time("expires_at", input.expires_at.as_deref())?;
    let (key, token) =
        request.store().identity().create_key(request.author, kind, &input.name, expires_at).await?;
    Ok(Success {
        id: Some(Id::Number(key.id.0)),
        key: Some(token),
        expires_at: expires_at.map(|at| at.to_string()),
        ..Success::default()
    })
}

async fn revoke(request: ApiRequest, Path(path): Path<KeyPath>, _: NoBody) -> ApiResult<Success> {
    let key = request.store().identity().revoke_key(request.author, KeyId(path.key_id)).await?.0;
    Ok(Success { id: Some(Id::Number(key.id.0)), ..Success::default() })
}
