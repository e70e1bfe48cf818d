//! The context that every management handler is given: who is calling, and about which organization.

use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use domain::support::message::{ApiMessage, Noun};
use domain::{Command, OrganizationId, Refusal};
use store::{Author, Store};

use super::caller::authorize_management;
use super::parameters::{
    OrganizationPath, OrganizationQuery, Pairs, Parameters, Path, PreviewQuery, Query, RawParameters,
    query_pairs,
};
use super::spec::EndpointSpec;
use super::state::ApiState;
use super::tenant::Tenant;
use super::unknown_keys::{IgnoredKeys, KeyChecker};
use crate::http::error::ApiResult;

/// An authenticated management request, made with a user's key or a staff key.
pub struct ApiRequest {
    api: Arc<ApiState>,
    spec: Arc<EndpointSpec>,
    pub author: Author,
    /// The scheme and host of this server, for the links in a reply.
    pub origin: String,
    /// The organization that the path or the query names.
    pub org_id: Option<OrganizationId>,
    preview: PreviewQuery,
    /// The keys and parameters that were sent and have no effect. A handler adds to it before it writes.
    pub ignored: Arc<IgnoredKeys>,
}

/// The `org_id` of the path or the query. If both have one, they must agree.
fn organization_in(raw: &RawParameters) -> Result<Option<OrganizationId>, Refusal> {
    let Query(OrganizationQuery { org_id: in_query }) = Query::read(raw)?;
    if !raw.path.iter().any(|(name, _)| name == "org_id") {
        return Ok(in_query.map(OrganizationId));
    }
    let Path(OrganizationPath { org_id }) = Path::read(raw)?;
    if in_query.is_some_and(|other| other != org_id) {
        return Err(Refusal::invalid("org_id", ApiMessage::PathAndQueryDisagree));
    }
    Ok(Some(OrganizationId(org_id)))
}

impl ApiRequest {
    /// Authenticates the caller and checks the query string. Also returns the parameters that the endpoint
    /// knows, for its handler to parse.
    pub async fn begin(
        api: Arc<ApiState>,
        spec: Arc<EndpointSpec>,
        parts: &mut Parts,
    ) -> ApiResult<(Self, RawParameters)> {
        let author = authorize_management(&api, parts).await?;
        let path = axum::extract::Path::<Pairs>::from_request_parts(parts, &()).await;
        let path = path.map_err(|_| Refusal::no_such(Noun::Record))?.0;
        if spec.is_write && parts.headers.get("if-match").is_some_and(|tag| tag != "*") {
            let why = ApiMessage::NoEntityTags;
            return Err(Refusal::invalid("If-Match", why).into());
        }
        let ignored = Arc::new(IgnoredKeys::for_request(&parts.headers));
        let query = KeyChecker::new(&spec, &ignored).query(query_pairs(parts))?;
        let raw = RawParameters { path, query };
        let (org_id, Query(preview)) = (organization_in(&raw)?, Query::<PreviewQuery>::read(&raw)?);
        let origin = app::origin(api.public_url.as_deref(), &parts.headers);
        Ok((Self { api, spec, author, origin, org_id, preview, ignored }, raw))
    }

    pub fn key_checker(&self) -> KeyChecker<'_> {
        KeyChecker::new(&self.spec, &self.ignored)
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

    /// If the caller has sent a dry run's fingerprint, makes the command conditional on it.
    pub fn as_previewed(&self, command: Command) -> Command {
        match self.fingerprint() {
            Some(fingerprint) => command.confirmed_by(fingerprint.into()),
            None => command,
        }
    }

    /// The organization that the request is about: the `org_id` in the URL, else the one in the body, else
    /// the caller's own. Refuses a caller who has no access to it.
    pub async fn tenant(&self, in_body: Option<i64>) -> ApiResult<Tenant<'_>> {
        let unnamed = async { Err(Refusal::invalid("org_id", ApiMessage::OrganizationRequired).into()) };
        self.tenant_or(in_body, unnamed).await
    }

    /// Like [`Self::tenant`], but if a staff key names no organization, `locate` finds it from the record's
    /// id.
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
        if !self.spec.method.is_safe() && !self.is_dry_run() {
            self.store().audit().authorize_organization(self.author, id).await?;
        }
        self.author.actor_in(id)?;
        self.ignored.add_if("org_id", in_body.is_some_and(|named| named != id.0))?;
        Ok(Tenant { request: self, organization: self.store().organization(id).await? })
    }
}
