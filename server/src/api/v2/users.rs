use axum::http::Method;
use domain::command::{SetEdit, UserEdit};
use domain::group::GroupId;
use domain::organization::file::{AssignmentFile, nullable};
use domain::resource::Holder;
use domain::user::UserId;
use domain::{Authority, Command, Refusal};
use serde::{Deserialize, Serialize};
use store::links::Purpose;
use utoipa::ToSchema;

use super::businesses::BUSINESS;
use super::{Assignment, Id, SEARCH, Success, list, listed, offers, renamed};
use crate::api::call::{Call, Tenant, Written};
use crate::api::endpoint::{Endpoint, NoBody};
use crate::api::error::ApiResult;
use crate::api::preview::FINGERPRINT;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(Method::POST, "/v2/user", "Create a user", create).previewable(),
        Endpoint::new(Method::GET, "/v2/user/me", "The user whose key this is", me),
        Endpoint::new(Method::POST, "/v2/user/me", "Change the user whose key this is", update).previewable(),
        Endpoint::new(Method::GET, "/v2/user/search", "List users", search).query(SEARCH),
        Endpoint::new(Method::GET, "/v2/user/{id}", "Read a user, by id, external id or email", read)
            .query(&["org_id"]),
        Endpoint::new(Method::POST, "/v2/user/{id}", "Change a user", update)
            .previewable()
            .query(&["org_id"]),
        Endpoint::new(Method::DELETE, "/v2/user/{id}", "Delete a user", delete)
            .previewable()
            .query(&["org_id", "version"]),
        Endpoint::new(
            Method::POST,
            "/v2/user/{id}/sign_in_link",
            "A link that signs this user in once, within ten minutes",
            sign_in_link,
        )
        .query(&["org_id"]),
        Endpoint::new(
            Method::POST,
            "/v2/user/{id}/password_link",
            "A link with which this user chooses a password",
            password_link,
        )
        .query(&["org_id"]),
    ]
}

#[derive(Debug, Serialize, ToSchema)]
struct User {
    id: String,
    org_id: i64,
    email: String,
    first_name: String,
    last_name: String,
    external_id: Option<String>,
    /// The base role.
    role: Option<String>,
    custom_role: Option<String>,
    #[schema(value_type = Vec<Assignment>)]
    roles: Vec<AssignmentFile>,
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

/// Groups and businesses that the caller cannot see are left out, and a write leaves them as they are.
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
        roles: organization.export_assignments(&user.roles),
        sidebar_pages: pages.filter(|page| user.has_page(page)).map(|page| page.to_lowercase()).collect(),
        business_ids: super::businesses::held_by(authority, Holder::User(user.id)),
        accesses: user
            .groups
            .iter()
            .filter(|&&id| authority.group(id).is_ok())
            .map(|id| vec![id.0])
            .collect(),
        status: user.status().name(),
        disabled: user.disabled,
        version: user.version,
    }
}

/// A new user needs an email.
#[derive(Debug, Deserialize, ToSchema)]
struct UserInput {
    /// Needed with a staff key.
    org_id: Option<i64>,
    email: Option<String>,
    first_name: Option<String>,
    last_name: Option<String>,
    #[serde(default, deserialize_with = "nullable")]
    #[schema(value_type = Option<String>)]
    external_id: Option<Option<String>>,
    password: Option<String>,
    /// The base role. A new user with none gets the narrowest.
    role: Option<String>,
    /// Null returns them to their base role's built-in role.
    #[serde(default, deserialize_with = "nullable")]
    #[schema(value_type = Option<String>)]
    custom_role: Option<Option<String>>,
    #[schema(value_type = Option<Vec<Assignment>>)]
    roles: Option<Vec<AssignmentFile>>,
    /// Null is all pages. Ignored once the organization has no legacy data.
    #[serde(default, deserialize_with = "nullable")]
    #[schema(value_type = Option<Vec<String>>)]
    sidebar_pages: Option<Option<Vec<String>>>,
    business_ids: Option<Vec<String>>,
    accesses: Option<Vec<Vec<i64>>>,
    disabled: Option<bool>,
    /// For a new user: answers with a link, and leaves them invited until they use it.
    invite: Option<bool>,
    /// If given, the change is refused unless the user is still at this version.
    version: Option<u64>,
}

impl UserInput {
    fn edit(self) -> Result<UserEdit, Refusal> {
        let group = |access: Vec<i64>| match access[..] {
            [id] => Ok(GroupId(id)),
            _ => Err(Refusal::invalid(
                "accesses",
                "Each entry must hold exactly one group id, as in [[1], [2]].",
            )),
        };
        Ok(UserEdit {
            email: self.email,
            first_name: self.first_name,
            last_name: self.last_name,
            external_id: self.external_id,
            base_role: self.role,
            custom_role: self.custom_role,
            roles: offers(self.roles)?,
            groups: self
                .accesses
                .map(|accesses| accesses.into_iter().map(group).collect())
                .transpose()?
                .map(SetEdit::Replace),
            owns: self.business_ids.map(|ids| (BUSINESS.into(), SetEdit::Replace(ids))).into_iter().collect(),
            sidebar_pages: self.sidebar_pages,
            disabled: self.disabled,
            sets_password: self.password.is_some(),
            skips_default_role: false,
        })
    }
}

const FIELDS: &[(&str, &str)] = &[("groups", "accesses")];

pub async fn named(call: &Call, org_id: Option<i64>) -> ApiResult<(Tenant<'_>, UserId)> {
    let tenant = call
        .tenant_or(org_id, async { call.store().organization_of_user(call.id("id", "user")?).await })
        .await?;
    let name = match call.author.user() {
        Some((_, own)) if call.optional("id").is_none() => own.to_string(),
        _ => call.text("id").to_owned(),
    };
    let id = tenant.authority()?.user_named(&name)?.id;
    Ok((tenant, id))
}

async fn commit(
    call: &Call,
    tenant: &Tenant<'_>,
    command: Command,
    password: Option<String>,
) -> ApiResult<Success> {
    let committed = match password {
        Some(password) if !call.is_dry_run()? => {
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

async fn create(call: Call, input: UserInput) -> ApiResult<Success> {
    let (tenant, password) = (call.tenant(input.org_id).await?, input.password.clone());
    match (input.invite, &password) {
        (Some(true), Some(_)) => {
            Err(Refusal::invalid("password", "Someone who is invited chooses their own password.").into())
        }
        (Some(true), None) if call.optional(FINGERPRINT).is_some() => {
            Err(Refusal::invalid(FINGERPRINT, "An invitation cannot be tied to a dry run.").into())
        }
        (Some(true), None) if !call.is_dry_run()? => {
            let (committed, link) = renamed(
                call.store().invite(tenant.organization.id(), call.author, input.edit()?).await,
                FIELDS,
            )?;
            Ok(Success::from(committed).with_link(&call.origin, &link))
        }
        _ => {
            commit(&call, &tenant, Command::CreateUser { edit: input.edit()?, invited: false }, password)
                .await
        }
    }
}

async fn update(call: Call, input: UserInput) -> ApiResult<Success> {
    let ((tenant, id), password) = (named(&call, input.org_id).await?, input.password.clone());
    commit(&call, &tenant, Command::UpdateUser { id, seen: input.version, edit: input.edit()? }, password)
        .await
}

async fn delete(call: Call, _: NoBody) -> ApiResult<Success> {
    let (tenant, id) = named(&call, None).await?;
    Ok(tenant.commit(Command::DeleteUser { id, seen: call.parsed("version")? }).await?.into())
}

async fn read(call: Call, _: NoBody) -> ApiResult<User> {
    let (tenant, id) = named(&call, None).await?;
    Ok(show(&tenant.authority()?, tenant.organization.user(id).ok_or_else(|| Refusal::not_found("user"))?))
}

async fn me(call: Call, _: NoBody) -> ApiResult<User> {
    let no_user = || Refusal::not_found("user behind a staff key");
    let tenant = call.tenant(Some(call.author.user().ok_or_else(no_user)?.0.0)).await?;
    let authority = tenant.authority()?;
    Ok(show(&authority, authority.user().ok_or_else(no_user)?))
}

async fn search(call: Call, _: NoBody) -> ApiResult<UserList> {
    let tenant = call.tenant(None).await?;
    let authority = tenant.authority()?;
    Ok(listed(call.paged(authority.users(&call.search()))?, |user| show(&authority, user)).into())
}

async fn link(call: Call, purpose: Purpose) -> ApiResult<Success> {
    let (tenant, id) = named(&call, None).await?;
    let link = call.store().issue_link(tenant.organization.id(), call.author, id, purpose).await?;
    Ok(Success { id: Some(Id::Text(id.to_string())), ..Success::default() }.with_link(&call.origin, &link))
}

async fn sign_in_link(call: Call, _: NoBody) -> ApiResult<Success> {
    link(call, Purpose::SignIn).await
}

async fn password_link(call: Call, _: NoBody) -> ApiResult<Success> {
    link(call, Purpose::SetPassword).await
}
