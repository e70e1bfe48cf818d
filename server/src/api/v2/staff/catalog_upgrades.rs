//! Previews the upgrade of a catalog to the version that this binary ships. Only the command line can apply
//! it.

use axum::http::Method;
use domain::Refusal;
use domain::catalog_upgrade::OrganizationReport;
use domain::support::message::Noun;
use serde::{Deserialize, Serialize};
use store::catalogs::Divergence;
use store::catalogs::upgrade::{Source, Upgrade};
use utoipa::{IntoParams, ToSchema};

use crate::api::support::{ApiRequest, Endpoint, NoBody, Path, PathParameters};
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    let summary = "Whether a shipped upgrade is waiting, and what it would do";
    vec![Endpoint::new(Method::GET, "/v2/catalogs/{name}/upgrade", summary, show).global()]
}

#[derive(Debug, Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct CatalogPath {
    /// The catalog.
    name: String,
}

impl PathParameters for CatalogPath {
    const NOUN: Noun = Noun::Catalog;
}

#[derive(Debug, Default, Serialize, ToSchema)]
struct CatalogUpgrade {
    waiting: bool,
    /// For `catalog upgrade --expect`.
    fingerprint: Option<String>,
    changes: Vec<String>,
    organizations: Vec<UpgradedOrganization>,
}

#[derive(Debug, Serialize, ToSchema)]
struct UpgradedOrganization {
    alias: String,
    takes_access_away: bool,
    locks_out: bool,
    changes: Vec<String>,
}

async fn show(request: ApiRequest, Path(path): Path<CatalogPath>, _: NoBody) -> ApiResult<CatalogUpgrade> {
    request.author.require_vendor()?;
    let (store, name) = (request.store(), path.name.as_str());
    if !store.catalog_registry().list().await?.iter().any(|entry| entry.catalog.name == name) {
        return Err(Refusal::no_such(Noun::Catalog).into());
    }
    if !matches!(store.catalog_registry().divergence(name).await?, Some(Divergence::Waiting { .. })) {
        return Ok(CatalogUpgrade::default());
    }
    let Upgrade { report, fingerprint, .. } =
        store.catalog_registry().preview_upgrade(request.author, Source::Shipped(name)).await?;
    let organization = |report: &OrganizationReport| UpgradedOrganization {
        alias: report.alias.clone(),
        takes_access_away: report.takes_away(),
        locks_out: report.locks_out,
        changes: report.sentences(),
    };
    Ok(CatalogUpgrade {
        waiting: true,
        fingerprint: Some(fingerprint),
        changes: report.changes.sentences(),
        organizations: report.organizations.iter().map(organization).collect(),
    })
}
