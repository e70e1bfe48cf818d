use axum::http::Method;
use domain::list_filter::UserFilter;
use domain::resource::Holder;
use domain::user::{Status, UserId};
use domain::{Authority, Command, Refusal};
use serde::{Deserialize, Serialize};
use store::links::Purpose;
use utoipa::{IntoParams, ToSchema};

use super::shadowed::{self, ME};
use super::user_input::{UserInput, status_named};
use super::{Assignment, Id, Success, assignments, list, listed, renamed};
use crate::api::body::NoBody;
use crate::api::call::{Call, Tenant, Written};
use crate::api::endpoint::Endpoint;
use crate::api::error::ApiResult;
use crate::api::parameters::{
    PageQuery, Path, Query, SearchQuery, VersionQuery, filter_value, filter_values, one_of,
};
use crate::api::preview::FINGERPRINT;
use crate::api::schema::schema_requiring;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(Method::POST, "/v2/user", "Create a user", create).body::<NewUser>().previewable(),
        Endpoint::new(Method::GET, "/v2/user/me", "The user whose key this is", me),
        Endpoint::new(Method::POST, "/v2/user/me", "Change the user whose key this is", update_me)
            .previewable(),
        Endpoint::new(Method::GET, "/v2/user/search", "List users", search),
        Endpoint::new(Method::GET, "/v2/user/{id}", "Read a user, by id, external id or email", read),
        Endpoint::new(Method::POST, "/v2/user/{id}", "Change a user", update).previewable(),
        Endpoint::new(Method::DELETE, "/v2/user/{id}", "Delete a user", delete).previewable(),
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

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub struct UserPath {
    /// The user, by id, external id or email.
    pub id: String,
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct UserQuery {
    /// The whole address, in any case.
    email: Option<String>,
    /// The whole external id.
    external_id: Option<String>,
    /// Base roles, with commas between.
    role: Option<String>,
    /// API ids, with commas between. It matches `custom_role`, and not the list `roles`.
    custom_role: Option<String>,
    /// Any of active, invited and disabled, with commas between.
    status: Option<String>,
    /// Only those who are disabled, or only those who are not.
    #[param(value_type = Option<bool>)]
    disabled: Option<String>,
}

impl UserQuery {
    fn filter(&self) -> Result<UserFilter<'_>, Refusal> {
        // Partoo's clients write True and False.
        let flag = |word: &str| {
            one_of(
                "disabled",
                &word.to_lowercase(),
                &[true, false],
                |flag| if flag { "true" } else { "false" },
            )
        };
        let statuses = filter_values("status", self.status.as_deref())?;
        Ok(UserFilter {
            email: filter_value("email", self.email.as_deref())?,
            external_id: filter_value("external_id", self.external_id.as_deref())?,
            base_roles: filter_values("role", self.role.as_deref())?,
            custom_roles: filter_values("custom_role", self.custom_role.as_deref())?,
            statuses: statuses.map(|words| words.into_iter().map(status_named).collect()).transpose()?,
            disabled: self.disabled.as_deref().map(flag).transpose()?,
        })
    }
}

/// What a client may expect to filter users by, though a user has no field of that name.
pub const OTHER_USER_FILTERS: [&str; 9] =
    ["active", "enabled", "invited", "group", "name", "username", "user", "permission", "base_role"];

#[derive(Debug, Serialize, ToSchema)]
pub struct User {
    id: String,
    org_id: i64,
    email: String,
    first_name: String,
    last_name: String,
    external_id: Option<String>,
    /// The base role.
    role: Option<String>,
    custom_role: Option<String>,
    roles: Vec<Assignment>,
    sidebar_pages: Vec<String>,
    /// The businesses that they own.
    business_ids: Vec<String>,
    /// Their groups, each in a list of its own.
    accesses: Vec<Vec<i64>>,
    /// active, invited or disabled.
    status: &'static str,
    disabled: bool,
    version: u64,
}

list!(UserList { users: User });

/// Memberships and businesses that the caller cannot see are left out, and a write leaves them as they are.
fn show(authority: &Authority<'_>, user: &domain::user::User) -> User {
    let organization = authority.organization;
    let pages = organization.catalog().legacy.iter().flat_map(|mapping| mapping.pages.keys());
    User {
        id: user.id.to_string(),
        org_id: organization.id().0,
        email: user.email.clone(),
        first_name: user.first_name.clone(),
        last_name: user.last_name.clone(),
        external_id: user.external_id.clone(),
        role: user.base_role.clone(),
        custom_role: user
            .custom_role
            .as_ref()
            .and_then(|id| organization.role(id))
            .map(|role| role.api_id.clone()),
        roles: assignments(organization, &user.roles),
        sidebar_pages: pages.filter(|page| user.has_page(page)).map(|page| page.to_lowercase()).collect(),
        business_ids: super::businesses::held_by(authority, Holder::User(user.id)),
        accesses: user
            .groups
            .iter()
            .filter(|&&id| organization.group(id).is_some_and(|group| authority.sees_membership(user, group)))
            .map(|id| vec![id.0])
            .collect(),
        status: user.status().name(),
        disabled: user.disabled,
        version: organization.user_version(user),
    }
}

schema_requiring!(NewUser = UserInput, ["email"]);

const FIELDS: &[(&str, &str)] = &[("groups", "accesses")];

pub async fn named<'a>(call: &'a Call, name: &str, org_id: Option<i64>) -> ApiResult<(Tenant<'a>, UserId)> {
    let locate = async {
        call.store().organization_of_user(name.parse().map_err(|_| Refusal::not_found("user"))?).await
    };
    let tenant = call.tenant_or(org_id, locate).await?;
    let id = tenant.authority()?.user_named(name)?.id;
    Ok((tenant, id))
}

/// As [`named`], for a write. Someone with a user's key who writes `me` may well mean themselves.
async fn named_to_write<'a>(
    call: &'a Call,
    name: &str,
    org_id: Option<i64>,
) -> ApiResult<(Tenant<'a>, UserId)> {
    if let Some((_, own)) = call.author.user().filter(|_| name == ME) {
        shadowed::check_user(&call.tenant(org_id).await?.organization, ME, Some(own))?;
    }
    named(call, name, org_id).await
}

fn stored<'a>(tenant: &'a Tenant<'_>, id: UserId) -> Result<&'a domain::user::User, Refusal> {
    tenant.organization.user(id).map(|user| &**user).ok_or_else(|| Refusal::not_found("user"))
}

async fn commit(
    call: &Call,
    tenant: &Tenant<'_>,
    command: Command,
    password: Option<String>,
) -> ApiResult<Success> {
    let committed = match password {
        Some(password) if !call.is_dry_run() => {
            let (id, command) = (tenant.organization.id(), call.as_previewed(command));
            call.store()
                .commit_with_password(id, call.author, &command, &password)
                .await
                .map(Written::Committed)
        }
        _ => tenant.commit(command).await,
    };
    Ok(renamed(committed, FIELDS)?.into())
}

async fn create(call: Call, (): (), input: UserInput) -> ApiResult<Success> {
    let (tenant, password) = (call.tenant(input.org_id).await?, input.password.clone());
    let (edit, invited) = input.creation(&tenant.organization, &call.ignored)?;
    if invited && call.fingerprint().is_some() {
        return Err(Refusal::invalid(FINGERPRINT, "An invitation cannot be tied to a dry run.").into());
    }
    if !invited || call.is_dry_run() {
        return commit(&call, &tenant, Command::CreateUser { edit, invited }, password).await;
    }
    let (committed, link) =
        renamed(call.store().invite(tenant.organization.id(), call.author, edit).await, FIELDS)?;
    Ok(Success::from(committed).with_link(&call.origin, &link))
}

async fn save(call: &Call, tenant: &Tenant<'_>, id: UserId, input: UserInput) -> ApiResult<Success> {
    let (seen, password) = (input.version, input.password.clone());
    let edit = input.update(&tenant.organization, stored(tenant, id)?, &call.ignored)?;
    commit(call, tenant, Command::UpdateUser { id, seen, edit }, password).await
}

async fn update(call: Call, Path(path): Path<UserPath>, input: UserInput) -> ApiResult<Success> {
    let (tenant, id) = named_to_write(&call, &path.id, input.org_id).await?;
    save(&call, &tenant, id, input).await
}

fn nobody_behind_the_key() -> Refusal {
    Refusal::not_found("user behind a staff key")
}

async fn update_me(call: Call, (): (), input: UserInput) -> ApiResult<Success> {
    let tenant = call.tenant_or(input.org_id, async { Err(nobody_behind_the_key().into()) }).await?;
    let own = call.author.user().map(|(_, own)| own);
    shadowed::check_user(&tenant.organization, ME, own)?;
    save(&call, &tenant, own.ok_or_else(nobody_behind_the_key)?, input).await
}

async fn delete(
    call: Call,
    (Path(path), Query(seen)): (Path<UserPath>, Query<VersionQuery>),
    _: NoBody,
) -> ApiResult<Success> {
    let (tenant, id) = named_to_write(&call, &path.id, None).await?;
    Ok(tenant.commit(Command::DeleteUser { id, seen: seen.version }).await?.into())
}

async fn read(call: Call, Path(path): Path<UserPath>, _: NoBody) -> ApiResult<User> {
    let (tenant, id) = named(&call, &path.id, None).await?;
    Ok(show(&tenant.authority()?, stored(&tenant, id)?))
}

async fn me(call: Call, (): (), _: NoBody) -> ApiResult<User> {
    let tenant = call.tenant_or(None, async { Err(nobody_behind_the_key().into()) }).await?;
    let authority = tenant.authority()?;
    Ok(show(&authority, authority.user().ok_or_else(nobody_behind_the_key)?))
}

async fn search(
    call: Call,
    (Query(search), Query(fields), Query(page)): (Query<SearchQuery>, Query<UserQuery>, Query<PageQuery>),
    _: NoBody,
) -> ApiResult<UserList> {
    call.inspection().refuse_filters_on(OTHER_USER_FILTERS)?;
    let tenant = call.tenant(None).await?;
    let authority = tenant.authority()?;
    let found = authority.users_matching(&search.words(), &fields.filter()?);
    Ok(listed(page.of(found), |user| show(&authority, user)).into())
}

async fn link(call: &Call, (tenant, id): (Tenant<'_>, UserId), purpose: Purpose) -> ApiResult<Success> {
    let link = call.store().issue_link(tenant.organization.id(), call.author, id, purpose).await?;
    Ok(Success { id: Some(Id::Text(id.to_string())), ..Success::default() }.with_link(&call.origin, &link))
}

async fn sign_in_link(call: Call, Path(path): Path<UserPath>, _: NoBody) -> ApiResult<Success> {
    link(&call, named_to_write(&call, &path.id, None).await?, Purpose::SignIn).await
}

async fn password_link(call: Call, Path(path): Path<UserPath>, _: NoBody) -> ApiResult<Success> {
    link(&call, named_to_write(&call, &path.id, None).await?, Purpose::SetPassword).await
}

async fn invite(call: Call, Path(path): Path<UserPath>, _: NoBody) -> ApiResult<Success> {
    let (tenant, id) = named_to_write(&call, &path.id, None).await?;
    if stored(&tenant, id)?.status() == Status::Active {
        let why = "This user is active, and has no invitation to renew. To let them choose a password, use \
                   POST /v2/user/{id}/password_link.";
        return Err(Refusal::conflict("", why).into());
    }
    link(&call, (tenant, id), Purpose::SetPassword).await
}
