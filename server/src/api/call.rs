//! Who is calling. A handler's first argument says what kind of caller it needs.

use std::collections::HashMap;
use std::str::FromStr;
use std::sync::Arc;

use axum::extract::{FromRequestParts, Path};
use axum::http::request::Parts;
use axum::http::{HeaderMap, header};
use domain::impact::Impact;
use domain::listing::{Paged, Search};
use domain::{Authority, Command, Organization, OrganizationId, Refusal};
use governor::clock::Clock;
use store::keys::Bearer;
use store::{Author, Committed, Store};

use super::Api;
use super::error::{ApiError, ApiResult};
use super::preview::{DRY_RUN, FINGERPRINT, Preview};

const PER_PAGE: usize = 30;
const MOST_PER_PAGE: usize = 100;

/// Whose conventions a body is read by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    AuthZen,
    Management,
}

pub trait Caller: Sized + Send + 'static {
    const NEEDS_KEY: bool = true;
    const DIALECT: Dialect = Dialect::Management;

    fn identify(api: Arc<Api>, parts: &mut Parts) -> impl Future<Output = ApiResult<Self>> + Send;
}

pub async fn bearer(store: &Store, headers: &HeaderMap) -> ApiResult<Bearer> {
    let text = |name: &str| headers.get(name).and_then(|value| value.to_str().ok());
    let authorization = text(header::AUTHORIZATION.as_str()).and_then(|value| value.split_once(' '));
    let token = authorization
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
        .map(|(_, token)| token)
        .or_else(|| text("x-apikey"));
    let token = token
        .ok_or_else(|| ApiError::unauthenticated("Send a key in Authorization: Bearer, or in x-APIKey."))?;
    let bearer = store.bearer(token.trim()).await?;
    bearer.ok_or_else(|| {
        ApiError::unauthenticated("This key is unknown, expired or revoked, or its user is disabled.")
    })
}

/// Anyone at all.
pub struct Stranger {
    pub origin: String,
}

impl Caller for Stranger {
    const NEEDS_KEY: bool = false;

    async fn identify(api: Arc<Api>, parts: &mut Parts) -> ApiResult<Self> {
        Ok(Self { origin: app::origin(api.public_url.as_deref(), &parts.headers) })
    }
}

/// A management request, with a user's key or a staff key.
pub struct Call {
    api: Arc<Api>,
    pub author: Author,
    pub origin: String,
    is_write: bool,
    /// From the path, and else from the query.
    params: HashMap<String, String>,
}

impl Caller for Call {
    async fn identify(api: Arc<Api>, parts: &mut Parts) -> ApiResult<Self> {
        let (bearer, is_write) = (bearer(&api.store, &parts.headers).await?, !parts.method.is_safe());
        let author = if is_write { api.store.admit_key(bearer).await? } else { bearer.author()? };
        if let Err(limit) = api.limiter.check_key(&author.to_string()) {
            return Err(ApiError::too_many(limit.wait_time_from(api.limiter.clock().now()).as_secs() + 1));
        }
        let query = form_urlencoded::parse(parts.uri.query().unwrap_or_default().as_bytes());
        let mut params: HashMap<String, String> = query.into_owned().collect();
        let path = Path::<HashMap<String, String>>::from_request_parts(parts, &()).await;
        params.extend(path.map_err(|_| Refusal::not_found("record"))?.0);
        Ok(Self {
            origin: app::origin(api.public_url.as_deref(), &parts.headers),
            api,
            author,
            is_write,
            params,
        })
    }
}

impl Call {
    pub fn store(&self) -> &Store {
        &self.api.store
    }

    pub fn optional(&self, name: &str) -> Option<&str> {
        self.params.get(name).map(String::as_str)
    }

    pub fn text(&self, name: &str) -> &str {
        self.optional(name).unwrap_or_default()
    }

    pub fn parsed<T: FromStr>(&self, name: &str) -> Result<Option<T>, Refusal> {
        let parse = |text: &str| {
            text.parse().map_err(|_| {
                Refusal::invalid(name, format!("{} is not a valid value.", domain::text::quote(text)))
            })
        };
        self.optional(name).map(parse).transpose()
    }

    /// An id from the path. One that is malformed names nothing, like one that is unknown.
    pub fn id<T: FromStr>(&self, name: &str, noun: &str) -> Result<T, Refusal> {
        self.text(name).parse().map_err(|_| Refusal::not_found(noun))
    }

    pub fn is_dry_run(&self) -> Result<bool, Refusal> {
        Ok(self.parsed(DRY_RUN)?.unwrap_or(false))
    }

    /// Ties a command to the dry run whose fingerprint the caller has sent, if they have.
    pub fn as_previewed(&self, command: Command) -> Command {
        match self.optional(FINGERPRINT) {
            Some(fingerprint) => {
                Command::Previewed { fingerprint: fingerprint.into(), command: Box::new(command) }
            }
            None => command,
        }
    }

    pub fn search(&self) -> Search {
        Search::new(self.text("query"))
    }

    /// The page and its size. A size above the limit is cut down to it.
    pub fn page(&self) -> Result<(usize, usize), Refusal> {
        let number = |name: &str, default: usize| {
            self.parsed(name).map(|number| number.map_or(default, std::num::NonZeroUsize::get))
        };
        Ok((number("page", 1)?, number("per_page", PER_PAGE)?.min(MOST_PER_PAGE)))
    }

    pub fn paged<T>(&self, all: Vec<T>) -> Result<Paged<T>, Refusal> {
        self.page().map(|(page, per_page)| Paged::of(all, page, per_page))
    }

    /// The organization named by `org_id` in the path, the body or the query; or else the caller's own.
    pub async fn tenant(&self, in_body: Option<i64>) -> ApiResult<Tenant<'_>> {
        let unnamed = async {
            Err(Refusal::invalid("org_id", "A staff key must say which organization is meant.").into())
        };
        self.tenant_or(in_body, unnamed).await
    }

    /// As [`Self::tenant`], where a staff key that names none means the one that `locate` finds.
    pub async fn tenant_or(
        &self,
        in_body: Option<i64>,
        locate: impl Future<Output = store::Result<OrganizationId>>,
    ) -> ApiResult<Tenant<'_>> {
        let in_url = self.optional("org_id").map(|_| self.id("org_id", "organization")).transpose()?;
        let id = match in_url.or(in_body.map(OrganizationId)).or(self.author.user().map(|(own, _)| own)) {
            Some(id) => id,
            None => locate.await?,
        };
        if self.is_write && !self.is_dry_run()? {
            self.store().admit_to(self.author, id).await?;
        }
        self.author.actor_in(id)?;
        Ok(Tenant { call: self, organization: self.store().organization(id).await? })
    }
}

/// An organization that the caller may enter.
pub struct Tenant<'a> {
    call: &'a Call,
    pub organization: Arc<Organization>,
}

impl Tenant<'_> {
    pub fn authority(&self) -> Result<Authority<'_>, Refusal> {
        Authority::new(
            &self.organization,
            self.call.author.actor_in(self.organization.id())?,
            self.call.store().now(),
        )
    }

    /// To a caller who may not read it, a thing does not exist.
    pub fn reader(
        &self,
        operation: domain::catalog::Operation,
        noun: &str,
    ) -> Result<Authority<'_>, Refusal> {
        self.authority()
            .ok()
            .filter(|authority| authority.may(operation))
            .ok_or_else(|| Refusal::not_found(noun))
    }

    pub fn inspector(&self) -> Result<Authority<'_>, Refusal> {
        self.authority()
            .ok()
            .filter(Authority::may_inspect)
            .ok_or_else(|| Refusal::not_found("list of holders"))
    }

    /// In a dry run, the same plan is made and not committed.
    pub async fn commit(&self, command: Command) -> store::Result<Written> {
        let (store, author, command) = (self.call.store(), self.call.author, self.call.as_previewed(command));
        if !self.call.is_dry_run()? {
            return store.commit(self.organization.id(), author, &command).await.map(Written::Committed);
        }
        let plan = store.preview_on(&self.organization, author, &command)?;
        let impact = Impact::of(&self.organization, &plan, store.now());
        Ok(Written::Previewed(Preview::of(&impact, &self.authority()?)))
    }
}

#[derive(Debug)]
pub enum Written {
    Committed(Committed),
    Previewed(Preview),
}
