//! A management request: who makes it, and in which organization.

use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use domain::{Authority, Command, Organization, OrganizationId, Refusal};
use governor::clock::Clock;
use store::{Author, Committed, Store};

use super::Api;
use super::endpoint::Contract;
use super::error::{ApiError, ApiResult};
use super::key::bearer;
use super::parameters::{
    OrganizationPath, OrganizationQuery, Pairs, Parameters, Path, PreviewQuery, Query, RawParameters,
};
use super::preview::Preview;
use super::unused::{Ignored, Inspection};

/// A management request, with a user's key or a staff key.
pub struct Call {
    api: Arc<Api>,
    contract: Arc<Contract>,
    pub author: Author,
    pub origin: String,
    /// The organization that the path or the query names.
    pub org_id: Option<OrganizationId>,
    preview: PreviewQuery,
    /// What was sent and has no effect. A handler adds to it before it writes anything.
    pub ignored: Arc<Ignored>,
}

/// Identifies the author of a management request, and counts it against their rate limit.
pub async fn admit(api: &Api, parts: &Parts) -> ApiResult<Author> {
    let bearer = bearer(&api.store, &parts.headers).await?;
    let author = if parts.method.is_safe() { bearer.author()? } else { api.store.admit_key(bearer).await? };
    match api.limiter.check_key(&author.to_string()) {
        Ok(()) => Ok(author),
        Err(limit) => Err(ApiError::too_many(limit.wait_time_from(api.limiter.clock().now()).as_secs() + 1)),
    }
}

pub fn query_of(parts: &Parts) -> Pairs {
    form_urlencoded::parse(parts.uri.query().unwrap_or_default().as_bytes()).into_owned().collect()
}

fn organization_in(raw: &RawParameters) -> Result<Option<OrganizationId>, Refusal> {
    let Query(OrganizationQuery { org_id: in_query }) = Query::read(raw)?;
    if !raw.path.iter().any(|(name, _)| name == "org_id") {
        return Ok(in_query.map(OrganizationId));
    }
    let Path(OrganizationPath { org_id }) = Path::read(raw)?;
    if in_query.is_some_and(|other| other != org_id) {
        return Err(Refusal::invalid("org_id", "The path and the query name different organizations."));
    }
    Ok(Some(OrganizationId(org_id)))
}

impl Call {
    /// Also returns the parameters that the route knows, for its handler to read.
    pub async fn begin(
        api: Arc<Api>,
        contract: Arc<Contract>,
        parts: &mut Parts,
    ) -> ApiResult<(Self, RawParameters)> {
        let author = admit(&api, parts).await?;
        let path = axum::extract::Path::<Pairs>::from_request_parts(parts, &()).await;
        let path = path.map_err(|_| Refusal::not_found("record"))?.0;
        if contract.is_write && parts.headers.get("if-match").is_some_and(|tag| tag != "*") {
            let why =
                "This API has no entity tags. Send the “version” that you read instead. Nothing was done.";
            return Err(Refusal::invalid("If-Match", why).into());
        }
        let ignored = Arc::new(Ignored::for_request(&parts.headers));
        let query = Inspection::new(&contract, &ignored).query(query_of(parts))?;
        let raw = RawParameters { path, query };
        let (org_id, Query(preview)) = (organization_in(&raw)?, Query::<PreviewQuery>::read(&raw)?);
        let origin = app::origin(api.public_url.as_deref(), &parts.headers);
        Ok((Self { api, contract, author, origin, org_id, preview, ignored }, raw))
    }

    pub fn inspection(&self) -> Inspection<'_> {
        Inspection::new(&self.contract, &self.ignored)
    }

    pub fn store(&self) -> &Store {
        &self.api.store
    }

    pub fn is_dry_run(&self) -> bool {
        self.preview.dry_run == Some(true)
    }

    pub fn fingerprint(&self) -> Option<&str> {
        self.preview.fingerprint.as_deref()
    }

    /// Ties a command to the dry run whose fingerprint the caller has sent, if they have.
    pub fn as_previewed(&self, command: Command) -> Command {
        match self.fingerprint() {
            Some(fingerprint) => {
                Command::Previewed { fingerprint: fingerprint.into(), command: Box::new(command) }
            }
            None => command,
        }
    }

    /// The organization named by `org_id` in the URL, or else in the body; or else the caller's own.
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
        let id = match self.org_id.or(in_body.map(OrganizationId)).or(self.author.user().map(|(own, _)| own))
        {
            Some(id) => id,
            None => locate.await?,
        };
        if !self.contract.method.is_safe() && !self.is_dry_run() {
            self.store().admit_to(self.author, id).await?;
        }
        self.author.actor_in(id)?;
        self.ignored.add_if("org_id", in_body.is_some_and(|named| named != id.0))?;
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
        if !self.call.is_dry_run() {
            return store.commit(self.organization.id(), author, &command).await.map(Written::Committed);
        }
        Preview::of_command(store, &self.organization, author, command).await.map(Written::Previewed)
    }
}

#[derive(Debug)]
pub enum Written {
    Committed(Committed),
    Previewed(Preview),
}
