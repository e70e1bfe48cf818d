//! Resolves the names in a decision request to organizations and records, and checks that the caller may ask.

use std::sync::Arc;

use domain::authority::decisions;
use domain::decision::Target;
use domain::decision::search::ResourceProperties;
use domain::model::catalog::{Permission, ResourceTypeId};
use domain::{Evaluator, Organization, Timestamp};

use super::messages::EvaluationWithDefaults;
use crate::api::support::DecisionCaller;
use crate::http::error::ApiResult;

/// The only type of subject.
pub const USER: &str = "user";

/// The snapshots and the time that a decision is made against.
pub struct DecisionContext {
    /// The subject's organization.
    pub home: Arc<Organization>,
    /// The resource's organization. `None` if it does not exist, or uses another catalog than the subject's.
    pub location: Option<Arc<Organization>>,
    /// The owners and groups that the request gives for a resource that is not stored.
    description: Option<ResourceProperties>,
    pub now: Timestamp,
}

impl DecisionCaller {
    async fn organization_by_alias(&self, alias: &str) -> ApiResult<Option<Arc<Organization>>> {
        match self.api.store.directory().recent_organization_by_alias(alias).await {
            Err(store::Error::Refused(_)) => Ok(None),
            found => Ok(Some(found?)),
        }
    }

    /// The subject's organization: the key's own, or else the one that the request names.
    async fn subject_organization(&self, named: Option<&str>) -> ApiResult<Option<Arc<Organization>>> {
        let Some(own) = self.bearer.kind.organization() else {
            return self.organization_by_alias(decisions::require_organization(named)?).await;
        };
        let own = self.api.store.recent_organization(own).await?;
        decisions::check_organization(&own, named)?;
        Ok(Some(own))
    }

    /// Resolves an evaluation, or refuses a caller who may not ask about `subject`.
    ///
    /// `subject` is `None` in a search for subjects. Returns `None` if the subject's organization is unknown.
    pub async fn context(
        &self,
        evaluation: EvaluationWithDefaults<'_>,
        subject: Option<&str>,
    ) -> ApiResult<Option<DecisionContext>> {
        let kind = evaluation.resource_type()?;
        let Some(home) = self.subject_organization(evaluation.organization()).await? else { return Ok(None) };
        let now = self.api.store.now();
        decisions::check_subject(&home, self.bearer.kind.user(), subject, now)?;
        let Some(kind) = home.catalog().resource_type_named(kind) else {
            return Ok(Some(DecisionContext { home, location: None, description: None, now }));
        };

        let (owners, groups, stated) = (
            evaluation.names(&kind.owner_property)?,
            evaluation.names("groups")?,
            evaluation.names("organization")?,
        );
        let own_alias = evaluation.resource_id().ok().filter(|_| kind.id == ResourceTypeId::ORGANIZATION);
        let location =
            match own_alias.or(stated.as_ref().and_then(|aliases| aliases.first()).map(String::as_str)) {
                Some(alias) if alias != home.settings().alias => self.organization_by_alias(alias).await?,
                _ => Some(home.clone()),
            };
        let location = location.filter(|location| location.settings().catalog == home.settings().catalog);
        let is_described = owners.is_some() || groups.is_some() || stated.is_some();
        let description = (location.as_ref().filter(|_| is_described)).map(|location| {
            ResourceProperties::new(location, &owners.unwrap_or_default(), &groups.unwrap_or_default())
        });
        Ok(Some(DecisionContext { home, location, description, now }))
    }
}

impl DecisionContext {
    pub fn evaluator(&self, kind: &str, id: &str) -> Option<Evaluator<'_>> {
        self.home
            .user_named(id)
            .filter(|_| kind == USER)
            .map(|user| Evaluator::new(&self.home, user, self.now))
    }

    pub fn permission(&self, name: &str) -> Option<&Permission> {
        self.home.catalog().permission_named(name)
    }

    pub fn target(&self, kind: &str, id: &str) -> Option<Target<'_>> {
        Target::find(self.location.as_ref()?, kind, id, self.description.as_ref())
    }
}
