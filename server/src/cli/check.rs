//! `check`: makes one decision and prints its reason.

use anyhow::{Context, Result};
use clap::Args;
use domain::Evaluator;
use domain::decision::Target;
use domain::decision::search::ResourceProperties;
use domain::support::wording::quote;

use super::database::{Database, find_organization};

#[derive(Debug, Args)]
pub struct Check {
    #[arg(long, value_name = "ALIAS")]
    org: String,
    /// An email, external id or id
    user: String,
    permission: String,
    /// Not needed for a capability
    #[arg(value_name = "TYPE:ID")]
    resource: Option<String>,
    /// Describes a resource that is not stored: one of its owners. Can be repeated
    #[arg(long, value_name = "USER")]
    owner: Vec<String>,
    /// Describes a resource that is not stored: one of its groups. Can be repeated
    #[arg(long, value_name = "NAME")]
    group: Vec<String>,
    /// The organization that the resource is in, if that is not the user's
    #[arg(long, value_name = "ALIAS")]
    resource_org: Option<String>,
}

impl Check {
    /// Whether it is allowed, and why. As in the API, an unknown user, permission or resource is a denial.
    pub async fn run(&self, database: &Database) -> Result<(bool, String)> {
        let resource = self.resource.as_deref().map(|text| {
            text.split_once(':').context("write the resource as TYPE:ID, such as business:marais")
        });
        let (resource, store) = (resource.transpose()?, database.open().await?);
        let home = find_organization(&store, &self.org).await?;
        let location = find_organization(&store, self.resource_org.as_deref().unwrap_or(&self.org)).await?;
        let Some(user) = home.user_named(&self.user) else {
            return Ok((false, format!("There is no user {} in {}.", quote(&self.user), self.org)));
        };
        let Some(permission) = home.catalog().permission_named(&self.permission) else {
            return Ok((false, format!("There is no permission named {}.", quote(&self.permission))));
        };
        let is_described = !self.owner.is_empty() || !self.group.is_empty() || self.resource_org.is_some();
        let description = is_described.then(|| ResourceProperties::new(&location, &self.owner, &self.group));
        let target = resource.and_then(|(kind, id)| Target::find(&location, kind, id, description.as_ref()));
        let evaluator = Evaluator::new(&home, user, store.now());
        Ok((evaluator.allows(permission, target.as_ref()), evaluator.explain(permission, target.as_ref())))
    }
}
