//! Previews: a command is planned as a commit would plan it, and its effect is reported instead of stored.
//!
//! Working out the effect can look at every user and record, so it runs off the threads that answer requests.

use std::collections::BTreeMap;
use std::sync::Arc;

use domain::files::users_csv::Import;
use domain::impact::Impact;
use domain::legacy_migration::{Action, Report, Step};
use domain::model::catalog::Operation;
use domain::model::settings::Settings;
use domain::plan::{ExpiringKey, ImportPreview, Plan};
use domain::{Authority, Command, Organization, OrganizationId, Refusal};
use tokio::runtime::Handle;

use crate::actor::key_chain;
use crate::db::blocking::{Cancellation, has_other_workers};
use crate::{Author, Error, Result, Store};

/// The first id for groups that a preview creates. It is far above any real id, and is never stored.
const FIRST_GROUP_ID: i64 = i64::MAX / 2;

/// The previews that report more than [`Store::preview`] does.
#[derive(Debug, Clone, Copy)]
pub struct Previews<'a> {
    store: &'a Store,
}

impl Store {
    /// Previews of impact, of imports and of the switch from the legacy system.
    pub fn previews(&self) -> Previews<'_> {
        Previews { store: self }
    }

    /// Returns the plan that [`Self::commit`] would carry out now, and stores nothing.
    pub async fn preview(
        &self,
        organization: OrganizationId,
        author: Author,
        command: &Command,
    ) -> Result<Plan> {
        author.actor_in(organization)?;
        let (store, snapshot, command) =
            (self.clone(), self.organization(organization).await?, command.clone());
        self.previews().run(organization, move |_| store.previews().plan(&snapshot, author, &command)).await
    }
}

impl Previews<'_> {
    /// Plans a command on a snapshot that the caller holds, on the calling thread.
    pub fn plan(self, organization: &Organization, author: Author, command: &Command) -> Result<Plan> {
        self.store.writer().plan(organization, author, command, FIRST_GROUP_ID)
    }

    /// Runs `work` on a thread of its own, in the organization's queue of previews.
    pub async fn run<T: Send + 'static>(
        self,
        organization: OrganizationId,
        work: impl FnOnce(&Cancellation) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.store.shared.previews.run(organization, work).await
    }

    /// Plans a command without committing it, and gives `show` its impact and the author's authority.
    ///
    /// The inner error is the command's own refusal. The outer one means that there is no verdict.
    pub async fn impact<T: Send + 'static>(
        self,
        organization: &Arc<Organization>,
        author: Author,
        command: Command,
        show: impl FnOnce(&Impact, &Authority<'_>) -> T + Send + 'static,
    ) -> Result<Result<T, Refusal>> {
        let (store, snapshot, key) = (
            self.store.clone(),
            organization.clone(),
            key_chain::expiring_key(self.store.pool(), author).await?,
        );
        let work = move |cancellation: &Cancellation| {
            store.previews().compute_impact(&snapshot, author, key.as_ref(), &command, cancellation, show)
        };
        self.run(organization.id(), work).await
    }

    /// As [`Self::impact`], for a caller that cannot await, such as a page that is being rendered.
    pub fn impact_blocking<T: Send + 'static>(
        self,
        organization: &Arc<Organization>,
        author: Author,
        command: Command,
        show: impl FnOnce(&Impact, &Authority<'_>) -> T + Send + 'static,
    ) -> Result<Result<T, Refusal>> {
        if !has_other_workers() {
            return self.compute_impact(organization, author, None, &command, &Cancellation::never(), show);
        }
        let preview = self.impact(organization, author, command, show);
        tokio::task::block_in_place(|| Handle::current().block_on(preview))
    }

    fn compute_impact<T>(
        self,
        organization: &Organization,
        author: Author,
        key: Option<&ExpiringKey>,
        command: &Command,
        cancellation: &Cancellation,
        show: impl FnOnce(&Impact, &Authority<'_>) -> T,
    ) -> Result<Result<T, Refusal>> {
        let plan = match self.plan(organization, author, command) {
            Err(Error::Refused(refusal)) => return Ok(Err(refusal)),
            planned => planned?,
        };
        if let Some(Err(refusal)) = key.map(|key| key.check_plan(command, &plan.changes)) {
            return Ok(Err(refusal));
        }
        let now = self.store.now();
        let authority = Authority::new(organization, author.actor_in(organization.id())?, now)?;
        let impact = Impact::for_author(&authority, &plan, now, &|| cancellation.check())?;
        Ok(Ok(show(&impact, &authority)))
    }

    /// What an import of users would do, row by row.
    pub async fn import(
        self,
        organization: Arc<Organization>,
        author: Author,
        import: Import,
    ) -> Result<ImportPreview> {
        let store = self.store.clone();
        self.run(organization.id(), move |cancellation| {
            let (table, now) = (import.table.clone(), store.now());
            let plan = store.previews().plan(&organization, author, &import.into())?;
            let actor = Authority::new(&organization, author.actor_in(organization.id())?, now)?;
            ImportPreview::for_author(&table, &actor, &plan, now, &|| cancellation.check())
        })
        .await
    }

    /// How many people's access a plain switch would change, in each organization that has one to make.
    /// It loads them and plans their switches, so ask only about those that are shown.
    pub async fn affected_by_switch(
        self,
        reader: Author,
        shown: &[Settings],
    ) -> Result<BTreeMap<OrganizationId, usize>> {
        reader.require_vendor()?;
        let mut affected = BTreeMap::new();
        for settings in shown.iter().filter(|settings| Action::Switch.command(settings).is_ok()) {
            let counted = async {
                let organization = self.store.organization(settings.id).await?;
                let people = |impact: &Impact, _: &Authority<'_>| impact.people();
                Ok(self.impact(&organization, reader, Step::Switch.command(None), people).await??)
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

    /// What a step of the migration would do. Anyone who manages roles may see it, even before staff allow
    /// the switch.
    pub async fn migration_report(
        self,
        reader: Author,
        organization: &Arc<Organization>,
        step: Step,
    ) -> Result<Report> {
        let actor = reader.actor_in(organization.id())?;
        Authority::new(organization, actor, self.store.now())?.require(Operation::ManageRoles)?;
        let (store, organization) = (self.store.clone(), organization.clone());
        self.run(organization.id(), move |cancellation| {
            let plan = store.previews().plan(&organization, Author::CommandLine, &step.command(None))?;
            let now = store.now();
            Report::for_reader(&Authority::new(&organization, actor, now)?, &plan, now, &|| {
                cancellation.check()
            })
        })
        .await
    }
}
