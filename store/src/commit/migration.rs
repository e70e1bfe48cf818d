//! Previews of the switch. They look at every user, so they run off the threads that answer requests.

use std::collections::BTreeMap;
use std::sync::Arc;

use domain::catalog::Operation;
use domain::impact::Impact;
use domain::migration::{Action, Report, Step};
use domain::organization::Settings;
use domain::{Authority, Organization, OrganizationId};

use crate::{Author, Result, Store};

impl Store {
    /// How many people's access a plain switch would change, in each organization that has one to make.
    /// It loads them and plans their switches, so ask only about those that are shown.
    pub async fn affected_by_switch(
        &self,
        reader: Author,
        shown: &[Settings],
    ) -> Result<BTreeMap<OrganizationId, usize>> {
        reader.require_vendor()?;
        let mut affected = BTreeMap::new();
        for settings in shown.iter().filter(|settings| Action::Switch.command(settings).is_ok()) {
            let counted = async {
                let organization = self.organization(settings.id).await?;
                let people = |impact: &Impact, _: &Authority<'_>| impact.people();
                Ok(self.preview_impact(&organization, reader, Step::Switch.command(None), people).await??)
            };
            // One that cannot be switched must not keep staff from seeing the others.
            let counted: Result<usize> = counted.await;
            match counted {
                Ok(people) => affected.extend([(settings.id, people)]),
                Err(error) => {
                    tracing::warn!(organization = %settings.id, %error, "could not preview the switch")
                }
            }
        }
        Ok(affected)
    }

    /// What a step would do. Whoever manages roles may look, also before staff allow the switch.
    pub async fn migration_report(
        &self,
        reader: Author,
        organization: &Arc<Organization>,
        step: Step,
    ) -> Result<Report> {
        let actor = reader.actor_in(organization.id())?;
        Authority::new(organization, actor, self.now())?.require(Operation::ManageRoles)?;
        let (store, organization) = (self.clone(), organization.clone());
        self.run_preview(organization.id(), move |checkpoint| {
            let plan = store.preview_on(&organization, Author::CommandLine, &step.command(None))?;
            let now = store.now();
            Report::for_reader(&Authority::new(&organization, actor, now)?, &plan, now, &|| {
                checkpoint.check()
            })
        })
        .await
    }
}
